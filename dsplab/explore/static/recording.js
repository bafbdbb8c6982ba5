// Reads the states that _record.py stored.
/** @import { Frames, Mark, Panel, Scene, Slider } from "./wire.js" */
/** @import { StateSounds, Track } from "./soundtrack.js" */

/**
 * @typedef {Slider & {
 *   name: string, kind: "slider" | "stepper" | "switch" | "choice" | "numbers", texts: string[], indices: number[], interval: number
 * }} Control
 */

/**
 * @typedef {Omit<Scene, "panels" | "sounds"> & {
 *   panels: number[], frames: number[], sounds: StateSounds
 * }} StoredState
 */

/**
 * Whatever recurs is stored once, in a table, and named by its row.
 * @typedef {object} Recording
 * @property {Control[]} controls
 * @property {number[]} start A stop for each control.
 * @property {[name: string, stops: number[]][]} presets
 * @property {StoredState[]} states The whole grid; the last control changes fastest.
 * @property {(Omit<Panel, "marks"> & { marks: number[] })[]} panels
 * @property {Mark[]} marks
 * @property {Frames[]} frames
 * @property {Track} soundtrack
 * @property {Int16Array} pool
 */

/**
 * @param {string} base64
 * @returns {Promise<Recording>}
 */
export async function unpack(base64) {
  const packed = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const inflated = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(inflated).arrayBuffer());
  const start = 4 + new DataView(bytes.buffer).getUint32(0, true);
  const count = (bytes.length - start) / 2;
  const pool = new Int16Array(count);
  for (let i = 0, sum = 0; i < count; i++) {
    sum = (sum + (bytes[start + i] | (bytes[start + count + i] << 8))) & 0xffff;
    pool[i] = sum;
  }
  return { ...JSON.parse(new TextDecoder().decode(bytes.subarray(4, start))), pool };
}

/**
 * The scene for a stop of each control, with its frames and clips.
 * @param {Recording} data
 * @param {number[]} stops
 */
export function stateAt(data, stops) {
  const state = data.states[stops.reduce((number, stop, i) => number * data.controls[i].texts.length + stop, 0)];
  const panels = state.panels.map((n) => ({ ...data.panels[n], marks: data.panels[n].marks.map((m) => data.marks[m]) }));
  return { ...state, panels, frames: state.frames.map((n) => data.frames[n]) };
}
