import assert from "node:assert/strict";
import { test } from "node:test";
import { ARROWS, dataAt, drag, handlePlace, nearest, nudge, shortNumber } from "../../dsplab/explore/static/pointer.js";

const FRAME = { size: [400, 200], box: [40, 20, 320, 160], limits: [[10, 1000], [-2, 2]], log: [true, false] };
const POLAR = { radius: ["r", 1], angle: ["degrees", 180 / Math.PI] };

function slidersAt(indices) {
  const values = { r: [0, 0.25, 0.5, 0.75], degrees: [0, 45, 90, 135, 180] };
  return { indices, describe: (name) => ({ values: values[name] }), index: (name) => indices[name], set: (to) => Object.assign(indices, to) };
}

test("nearest finds the closest value, in any order and beyond either end", () => {
  assert.deepEqual([-9, 2.9, 3, 3.1, 99].map((target) => nearest([1, 2, 4, 8], target)), [0, 1, 1, 2, 3]);
  assert.equal(nearest([8, -4, 2], -2), 1);
});

test("short numbers have three figures and a true minus sign", () => {
  assert.deepEqual([1234.5, -0.012345, 2, 0].map(shortNumber), ["1230", "−0.0123", "2", "0"]);
});

test("the pointer reads log and linear axes on a figure shown at twice its size", () => {
  const at = (clientX, clientY) => dataAt(FRAME, { left: 100, top: 50, width: 800 }, { clientX, clientY });
  assert.deepEqual(at(500, 170), { values: [100, 1], inside: true });
  assert.deepEqual(at(180, 410), { values: [10, -2], inside: true });
  assert.equal(at(179, 170).inside, false);
  assert.equal(at(500, 89).inside, false);
});

test("a handle sits on its point, or on the edge of the axes", () => {
  assert.deepEqual(handlePlace(FRAME, 1024, 1024), { left: 30, top: 70 });
  assert.deepEqual(handlePlace(FRAME, -500, 9000), { left: 10, top: 10 });
});

test("dragging a pole sets its radius and angle, from either half-plane", () => {
  for (const y of [0.36, -0.36]) {
    const sliders = slidersAt({ r: 0, degrees: 0 });
    drag(sliders, POLAR, [-0.35, y]);
    assert.deepEqual(sliders.indices, { r: 2, degrees: 3 });
  }
});

test("arrow keys move a handle the way that they point, and stop at the ends", () => {
  const after = (sets, key, r = 1) => {
    const sliders = slidersAt({ r, degrees: 2 });
    nudge(sliders, sets, ...ARROWS[key]);
    return [sliders.indices.r, sliders.indices.degrees];
  };
  assert.deepEqual(after(POLAR, "ArrowRight"), [1, 1]);
  assert.deepEqual(after(POLAR, "ArrowUp"), [2, 2]);
  assert.deepEqual(after(POLAR, "ArrowUp", 3), [3, 2]);
  assert.deepEqual(after(POLAR, "ArrowDown", 0), [0, 2]);
  assert.deepEqual(after({ y: ["r", -1] }, "ArrowUp"), [0, 2]);
  assert.deepEqual(after({ x: ["r", 1] }, "ArrowUp"), [2, 2]);
});
