// From a mark's coordinates to pixels, and from pixels to SVG path data.
import { GAP, SPAN } from "./wire.js";

/** @typedef {[x: number, y: number]} Point */

/** @param {number} value */
const tenth = (value) => Math.round(value * 10) / 10;

/**
 * How far below the top of the axes box a y coordinate lies.
 * @param {number} y
 * @param {number} height
 */
export const pixelsDown = (y, height) => tenth(height - y * height / SPAN);

/**
 * Pixel positions within the axes box; null where the line has a gap.
 * @param {{ x: number, y: number, n: number }} mark
 * @param {Int16Array} pool
 * @param {number} width
 * @param {number} height
 * @returns {(Point | null)[]}
 */
export function pointsOf(mark, pool, width, height) {
  const points = new Array(mark.n);
  for (let i = 0; i < mark.n; i++) {
    const x = pool[mark.x + i];
    const y = pool[mark.y + i];
    points[i] = x === GAP || y === GAP ? null : [tenth(x * width / SPAN), pixelsDown(y, height)];
  }
  return points;
}

/**
 * @param {(Point | null)[]} points
 * @param {(x: number, y: number) => string} shape
 */
const each = (points, shape) => points.map((p) => (p ? shape(p[0], p[1]) : "")).join("");

/** @param {(Point | null)[]} points */
export const polyline = (points) => points.map((p, i) => (p ? `${points[i - 1] ? "L" : "M"}${p[0]} ${p[1]}` : "")).join("");

/**
 * @param {(Point | null)[]} points
 * @param {number} r
 */
export const circles = (points, r) => each(points, (x, y) => `M${x} ${y}m${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`);

/**
 * @param {(Point | null)[]} points
 * @param {number} baseline
 */
export const stems = (points, baseline) => each(points, (x, y) => `M${x} ${y}V${baseline}`);

/**
 * @param {(Point | null)[]} points
 * @param {number} r
 */
export const crosses = (points, r) => each(points, (x, y) => `M${x} ${y}m${-r} ${-r}l${2 * r} ${2 * r}m0 ${-2 * r}l${-2 * r} ${2 * r}`);

/**
 * The points come in threes: tail, head, gap.
 * @param {(Point | null)[]} points
 */
export function arrowheads(points) {
  let path = "";
  for (let i = 0; i + 1 < points.length; i += 3) {
    const [tail, head] = [points[i], points[i + 1]];
    if (!tail || !head || (tail[0] === head[0] && tail[1] === head[1])) continue;
    const angle = Math.atan2(tail[1] - head[1], tail[0] - head[0]);
    /** @param {number} turn */
    const barb = (turn) => `${tenth(head[0] + 8 * Math.cos(angle + turn))} ${tenth(head[1] + 8 * Math.sin(angle + turn))}`;
    path += `M${head[0]} ${head[1]}L${barb(0.4)}L${barb(-0.4)}Z`;
  }
  return path;
}
