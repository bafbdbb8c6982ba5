// An explorer's setting as the fragment of an address: #explore/folding?f=5.5&fs=8+kHz
import { nearest } from "./pointer.js";
/** @import { Setting } from "./grid.js" */
/** @import { Control } from "./recording.js" */

/** @typedef {Pick<Control, "name" | "texts" | "values">[]} Controls */

const NUMBER = /^-?\d+(\.\d+)?(e[-+]?\d+)?$/;

/** @param {string} explorer */
const prefix = (explorer) => `#explore/${encodeURIComponent(explorer)}`;

/**
 * @param {string} fragment
 * @param {string} explorer
 */
export const leadsTo = (fragment, explorer) => fragment.split("?")[0] === prefix(explorer);

/**
 * It holds values, which mean the same on any grid.
 * @param {string} explorer
 * @param {Controls} controls
 * @param {Setting} setting
 */
export function fragmentFor(explorer, controls, setting) {
  const pairs = controls.map(({ name, texts, values }, k) => [name, String(values[setting[k]] ?? texts[setting[k]])]);
  return `${prefix(explorer)}?${new URLSearchParams(pairs)}`;
}

/**
 * The setting nearest to a link's values, and for each control whether it has that very value.
 * Nothing if the link is damaged: it must give each control one value that is within its range.
 * @param {string} fragment
 * @param {Controls} controls
 */
export function readFragment(fragment, controls) {
  const given = new URLSearchParams(fragment.replace(/^[^?]*/, ""));
  if ([...given].length !== controls.length) return undefined;
  const found = controls.map(({ name, texts, values }) => {
    const text = given.get(name) ?? "";
    if (!values.length) return { index: given.has(name) ? texts.indexOf(text) : -1, exact: true };
    const value = NUMBER.test(text) ? Number(text) : NaN;
    const index = value >= Math.min(...values) && value <= Math.max(...values) ? nearest(values, value) : -1;
    return { index, exact: values[index] === value };
  });
  if (found.some(({ index }) => index < 0)) return undefined;
  return { setting: found.map(({ index }) => index), exact: found.map(({ exact }) => exact) };
}
