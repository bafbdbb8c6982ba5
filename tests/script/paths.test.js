import assert from "node:assert/strict";
import { test } from "node:test";
import { arrowheads, circles, crosses, pixelsDown, pointsOf, polyline, stems } from "../../dsplab/explore/static/paths.js";

test("coordinates become pixels, with y downwards, to a tenth of a pixel", () => {
  const pool = Int16Array.of(7, 0, 2048, 4096, 1365, 0, 1024, 4096, -4096);
  assert.deepEqual(pointsOf({ x: 1, y: 5, n: 4 }, pool, 100, 200), [[0, 200], [50, 150], [100, 0], [33.3, 400]]);
  assert.equal(pixelsDown(3072, 200), 50);
});

test("a gap in either coordinate is a gap in the line", () => {
  const pool = Int16Array.of(-32768, 0, 0, 0, -32768, 0);
  assert.deepEqual(pointsOf({ x: 0, y: 3, n: 3 }, pool, 10, 10), [null, null, [0, 10]]);
});

test("a line lifts the pen at each gap", () => {
  assert.equal(polyline([null, [0, 1], [2, 3], null, null, [4, 5], [6, 7]]), "M0 1L2 3M4 5L6 7");
  assert.equal(polyline([]), "");
});

test("markers are centred on their points, and skip gaps", () => {
  assert.equal(circles([[10, 20], null], 3), "M10 20m-3 0a3 3 0 1 0 6 0a3 3 0 1 0 -6 0");
  assert.equal(crosses([null, [10, 20]], 2), "M10 20m-2 -2l4 4m0 -4l-4 4");
  assert.equal(stems([[1, 2], null, [3, 90]], 50), "M1 2V50M3 90V50");
});

test("an arrowhead's barbs point back along its shaft", () => {
  // 8 cos 0.4 = 7.37 and 8 sin 0.4 = 3.12
  const points = [[0, 0], [100, 0], null, [0, 50], [0, 10], null];
  assert.equal(arrowheads(points), "M100 0L92.6 -3.1L92.6 3.1ZM0 10L-3.1 17.4L3.1 17.4Z");
});

test("an arrow without a length or an end has no head", () => {
  assert.equal(arrowheads([[5, 5], [5, 5], null, [1, 1], null, null]), "");
});
