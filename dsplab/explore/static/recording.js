// An explorer's states as _record.py stored them, loaded a piece at a time.
import { Grid } from "./grid.js";
import { stateIn } from "./pieces.js";
/** @import { Block, Setting } from "./grid.js" */
/** @import { Piece } from "./pieces.js" */
/** @import { Track } from "./soundtrack.js" */
/** @import { Slider } from "./wire.js" */

/**
 * `values` is empty unless the control slides over numbers.
 * @typedef {Slider & {
 *   name: string, kind: "slider" | "stepper" | "switch" | "choice" | "numbers", texts: string[], interval: number
 * }} Control
 */

/**
 * @typedef {object} Header
 * @property {Control[]} controls
 * @property {Setting} start
 * @property {[name: string, setting: Setting][]} presets
 * @property {Block[]} blocks
 * @property {number[]} order The controls, from the one that changes slowest as states are counted.
 * @property {[firstNumber: number, file: string][]} pieces
 * @property {Track} soundtrack
 */

export class Recording {
  /**
   * @param {Piece} first
   * @param {(file: string) => Promise<Piece>} fetchPiece
   */
  constructor(first, fetchPiece) {
    this.header = first.header;
    this.grid = new Grid(this.header);
    this.fetchPiece = fetchPiece;
    this.loaded = new Map([[this.header.pieces[0][1], first]]);
    /** @type {Map<string, Promise<unknown>>} */
    this.coming = new Map();
  }

  /** @param {number} number */
  fileOf(number) {
    return this.header.pieces[this.header.pieces.findLastIndex(([first]) => first <= number)][1];
  }

  /**
   * A recorded state, if its piece is here.
   * @param {Setting} setting
   */
  stateAt(setting) {
    const number = this.grid.number(setting);
    const piece = this.loaded.get(this.fileOf(number));
    return piece && stateIn(piece, number);
  }

  /**
   * Brings the piece that holds a recorded state. One that failed is tried again.
   * @param {Setting} setting
   */
  async load(setting) {
    const file = this.fileOf(this.grid.number(setting));
    if (this.loaded.has(file)) return;
    if (!this.coming.has(file)) {
      this.coming.set(file, this.fetchPiece(file).then((piece) => this.loaded.set(file, piece)).finally(() => this.coming.delete(file)));
    }
    await this.coming.get(file);
  }
}
