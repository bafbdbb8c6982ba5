import assert from "node:assert/strict";
import { test } from "node:test";
import { matches } from "../../dsplab/_reader/static/cells.js";
import { VIEW, parked, revived } from "../../dsplab/_reader/static/views.js";

test("only the edition's own text matches, and each cell once", () => {
  const sources = ["a = 1\r\nb = 2\n", "c", "c", " d", "d; e", ""];
  assert.deepEqual(matches(sources, ["a = 1\nb = 2", "c", "d"]), [true, true, false, false, false, false]);
});

test("a parked widget leaves its still, and comes back only if the kernel holds it", () => {
  const output = { output_type: "display_data", data: { [VIEW]: { model_id: "w" }, "image/png": "…" }, metadata: { a: 1 } };
  const still = parked(output);
  assert.deepEqual(still.data, { "image/png": "…" });
  assert.equal(revived(still, new Set(["other"])), still);
  assert.deepEqual(revived(still, new Set(["w"])), output);
  assert.equal(parked(output, { "application/vnd.jupyter.widget-state+json": { state: { w: {} } } }), output);
});
