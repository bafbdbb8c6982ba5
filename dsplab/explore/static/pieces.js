// Loads and reads one of the files that _pieces.py wrote.
/** @import { Header } from "./recording.js" */
/** @import { StateSounds } from "./soundtrack.js" */
/** @import { Frames, Mark, Panel, Scene } from "./wire.js" */

/**
 * Whatever recurs is stored once, in a table, and named by its row.
 * @typedef {object} Piece
 * @property {(Omit<Scene, "panels" | "sounds"> & { number: number, panels: number[], frames: number[], sounds: number })[]} states
 * @property {(Omit<Panel, "marks"> & { marks: number[] })[]} panels
 * @property {Mark[]} marks
 * @property {Frames[]} frames
 * @property {StateSounds[]} sounds
 * @property {Int16Array} pool
 * @property {Header} header In an explorer's first piece only.
 */

/** @typedef {HTMLScriptElement & { receive: (base64: string) => void }} PieceScript */

const PATIENCE_MS = 30000;

/**
 * @param {string} base64
 * @returns {Promise<Piece>}
 */
export async function unpack(base64) {
  const binary = atob(base64);
  const packed = new Uint8Array(binary.length);
  for (let i = 0; i < packed.length; i++) packed[i] = binary.charCodeAt(i);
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
 * What each file calls, as a global.
 * @param {PieceScript} script
 * @param {string} base64
 */
export const dsplabLoaded = (script, base64) => script.receive(base64);

/**
 * A script element, unlike fetch, also loads from file://.
 * @param {string} src
 */
export async function loadPiece(src) {
  const script = document.createElement("script");
  let timer;
  try {
    return await unpack(await new Promise((receive, reject) => {
      const fail = () => reject(new Error(`${src} did not load`));
      timer = setTimeout(fail, PATIENCE_MS);
      // An intact file has called `receive` before it counts as loaded.
      document.head.append(Object.assign(script, { src, receive, onerror: fail, onload: fail }));
    }));
  } finally {
    clearTimeout(timer);
    script.remove();
  }
}

/**
 * The scene with this number, with its frames and its pool.
 * @param {Piece} piece
 * @param {number} number
 */
export function stateIn(piece, number) {
  const state = piece.states.find((each) => each.number === number);
  if (!state) throw new RangeError(`state ${number} is not in its piece`);
  const panels = state.panels.map((n) => ({ ...piece.panels[n], marks: piece.panels[n].marks.map((m) => piece.marks[m]) }));
  return { ...state, panels, frames: state.frames.map((n) => piece.frames[n]), sounds: piece.sounds[state.sounds], pool: piece.pool };
}
