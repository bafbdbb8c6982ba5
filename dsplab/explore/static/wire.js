// Scenes as _wire.py sends them, to JupyterLab and to the site alike.

/** A coordinate is a position across the axes box, from 0 to SPAN. */
export const SPAN = 4096;
/** The coordinate of a point that is missing. */
export const GAP = -32768;

/**
 * @typedef {object} MarkBase
 * @property {number} x Where its x coordinates start in the pool.
 * @property {number} y Where its y coordinates start.
 * @property {number} n How many points it has.
 * @property {string} colour A name in the palette.
 * @property {string} label Its entry in the legend, or "".
 * @property {number} alpha
 * @property {number} width
 * @property {"solid" | "dashed" | "dotted"} dash
 */

/**
 * @typedef {MarkBase & (
 *   { kind: "line" | "arrow" | "area" }
 *   | { kind: "dot" | "ring" | "cross", size: number }
 *   | { kind: "stem", size: number, bottom: number }
 *   | { kind: "text", size: number, texts: string[], bold: boolean,
 *       ha: "left" | "center" | "right", va: "top" | "center" | "bottom" }
 *   | { kind: "image", png: string }
 * )} DrawnMark
 */

/** @typedef {Record<string, [slider: string, factor: number]>} Sets What a handle's x, y, radius or angle sets. */
/** @typedef {MarkBase & { kind: "handle", sets: Sets }} HandleMark */
/** @typedef {DrawnMark | HandleMark} Mark */
/** @typedef {{ title: string, description: string, marks: Mark[] }} Panel */
/** @typedef {[name: string, obstacle: string, recipe?: unknown]} Sound The obstacle says why it cannot be played, or is "". */
/** @typedef {{ panels: Panel[], readouts: [name: string, value: string][], sounds: Sound[], note: string }} Scene */

/**
 * A panel's empty axes, from _axes.py.
 * @typedef {object} Frame
 * @property {string} svg
 * @property {[width: number, height: number]} size
 * @property {[x: number, y: number, width: number, height: number]} box The part that the marks fill.
 * @property {[low: number, high: number][]} limits For x, then y.
 * @property {boolean[]} log For x, then y.
 * @property {boolean} axes Whether the axes are shown.
 */

/** @typedef {{ wide: Frame | null, narrow: Frame | null }} Frames A panel has at least one of them. */
/** @typedef {{ label: string, values: number[] }} Slider */
/** @typedef {Record<string, number>} Indices For each control, by name, which of its values it is at. */
