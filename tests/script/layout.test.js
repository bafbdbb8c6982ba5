import assert from "node:assert/strict";
import { test } from "node:test";
import { rowsOf } from "../../dsplab/explore/static/picture.js";
import { largestScale } from "../../dsplab/explore/static/stage.js";

test("the scale fits, and is within a hundredth of the largest that does", () => {
  for (const limit of [1, 1.004, 1.37, 2.4, 5]) {
    const scale = largestScale((trial) => trial <= limit, 2.5), best = Math.min(limit, 2.5);
    assert.ok(scale <= best && scale >= best / 1.01, `${scale} for ${limit}`);
  }
});

test("nothing is shrunk to fit", () => {
  assert.equal(largestScale((trial) => trial <= 0.9, 2), 0);
  assert.equal(largestScale(() => true, 0.5), 0);
});

test("rows break where the next item and its gap would overrun", () => {
  const rows = rowsOf([370, 370, 750, 370, 371, 900].map((width) => ({ width })), 750, 10);
  assert.deepEqual(rows.map((row) => row.width), [750, 750, 370, 371, 900]);
  assert.deepEqual(rowsOf([], 750, 10), []);
});
