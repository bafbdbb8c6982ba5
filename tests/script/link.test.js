import assert from "node:assert/strict";
import { test } from "node:test";
import { fragmentFor, leadsTo, readFragment } from "../../dsplab/explore/static/link.js";

const controls = [
  { name: "f", texts: ["−1", "tiny", "2.5", "1e21"], values: [-1, 1e-7, 2.5, 1e21] },
  { name: "kind", texts: ["a & b?", "<i>#=+</i>"], values: [] },
];

test("every setting survives being an address", () => {
  for (const setting of [[0, 0], [1, 1], [2, 0], [3, 1]]) {
    const { hash } = new URL(fragmentFor("größe", controls, setting), "file:///page.html");
    assert.deepEqual(readFragment(hash, controls), { setting, exact: [true, true] });
    assert.ok(leadsTo(hash, "größe") && !leadsTo(hash, "größ"));
  }
});

test("a link holds values, so it outlives a change of steps or of order", () => {
  const changed = [{ name: "kind", texts: ["new", "a & b?"], values: [] }, { name: "f", texts: ["0", "2", "4"], values: [0, 2, 4] }];
  assert.deepEqual(readFragment(fragmentFor("x", controls, [2, 0]), changed), { setting: [1, 1], exact: [true, false] });
});

test("a damaged link gives no setting", () => {
  const kind = "kind=a+%26+b%3F";
  assert.ok(readFragment(`#explore/x?f=2&${kind}`, controls));
  for (const query of ["", "f=2", "f=2&kind=a", "f=2&kind=%", `f=&${kind}`, `f=NaN&${kind}`, `f=0x2&${kind}`, `f=-2&${kind}`,
    `f=2&f=2&${kind}`, `g=2&${kind}`, `f=2&g=2&${kind}`]) {
    assert.equal(readFragment(`#explore/x?${query}`, controls), undefined, query);
  }
});
