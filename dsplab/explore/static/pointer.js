// Where the pointer is in a panel's data, and what dragging or nudging a handle does to the sliders.
import { SPAN } from "./wire.js";
/** @import { Frame, Indices, Sets, Slider } from "./wire.js" */

/**
 * The sliders as a figure sees them.
 * @typedef {object} Sliders
 * @property {(name: string) => Slider} describe
 * @property {(name: string) => number} index
 * @property {(indices: Indices) => void} set
 * @property {(name: string, index: number) => void} [step] Where values may be missing: like `set`, but it never stays put.
 */

/** @type {Record<string, [axis: string, direction: number] | undefined>} */
export const ARROWS = { ArrowRight: ["x", 1], ArrowLeft: ["x", -1], ArrowUp: ["y", 1], ArrowDown: ["y", -1] };

/**
 * The index of the value nearest to the target; the first, in a tie.
 * @param {number[]} values
 * @param {number} target
 */
export function nearest(values, target) {
  let best = 0;
  values.forEach((value, i) => {
    if (Math.abs(value - target) < Math.abs(values[best] - target)) best = i;
  });
  return best;
}

/** @param {number} value */
export const shortNumber = (value) => String(Number(value.toPrecision(3))).replace("-", "−");

/**
 * The data under the pointer, for a frame that is shown in `rect`.
 * @param {Frame} frame
 * @param {{ left: number, top: number, width: number }} rect
 * @param {{ clientX: number, clientY: number }} event
 */
export function dataAt({ box, size, limits, log }, rect, { clientX, clientY }) {
  const scale = size[0] / rect.width;
  const fractions = [((clientX - rect.left) * scale - box[0]) / box[2], 1 - ((clientY - rect.top) * scale - box[1]) / box[3]];
  const values = fractions.map((f, axis) => {
    const [low, high] = limits[axis];
    return log[axis] ? low * (high / low) ** f : low + (high - low) * f;
  });
  return { values, inside: fractions.every((f) => f >= 0 && f <= 1) };
}

/**
 * In per cent of the frame. A handle that is off the axes stays at their edge.
 * @param {Frame} frame
 * @param {number} x
 * @param {number} y
 */
export function handlePlace({ box, size }, x, y) {
  /** @param {number} position */
  const inside = (position) => Math.min(Math.max(position / SPAN, 0), 1);
  return { left: 100 * (box[0] + inside(x) * box[2]) / size[0], top: 100 * (box[1] + (1 - inside(y)) * box[3]) / size[1] };
}

/**
 * @param {Sliders} sliders
 * @param {Sets} sets
 * @param {number[]} data
 */
export function drag(sliders, sets, [x, y]) {
  /** @type {Record<string, number>} */
  const place = { x, y, radius: Math.hypot(x, y), angle: Math.abs(Math.atan2(y, x)) };
  /** @type {Indices} */
  const indices = {};
  for (const [coordinate, [name, factor]] of Object.entries(sets)) {
    indices[name] = nearest(sliders.describe(name).values, place[coordinate] * factor);
  }
  sliders.set(indices);
}

/**
 * @param {Sliders} sliders
 * @param {Sets} sets
 * @param {string} axis
 * @param {number} direction
 */
export function nudge(sliders, sets, axis, direction) {
  // In the upper half-plane, moving right lowers the angle.
  const polar = axis === "x" ? sets.angle && [sets.angle[0], -sets.angle[1]] : sets.radius;
  const [name, factor] = sets[axis] ?? polar ?? Object.values(sets)[0];
  const index = sliders.index(name) + direction * Math.sign(factor);
  if (index < 0 || index >= sliders.describe(name).values.length) return;
  if (sliders.step) sliders.step(name, index);
  else sliders.set({ [name]: index });
}
