// Finds the way among the states that _grid.py chose.
import { nearest } from "./pointer.js";
/** @import { Control } from "./recording.js" */

/** @typedef {number[]} Setting Each control's index among all the values that it has in JupyterLab. */
/** @typedef {number[][]} Block Some indices for each control. All their combinations are recorded. */

const ANOTHER_CHOICE = 1000; // further than any sliders can be apart

/** @param {number[][]} lists */
const combinations = (lists) => lists.reduce((count, list) => count * list.length, 1);

export class Grid {
  /** @param {{ controls: Pick<Control, "kind" | "texts">[], blocks: Block[], order: number[] }} header */
  constructor({ controls, blocks, order }) {
    this.controls = controls;
    this.blocks = blocks;
    this.order = order;
  }

  /**
   * A recorded state's first place in a count that runs through all the blocks.
   * @param {Setting} setting
   */
  number(setting) {
    let before = 0;
    for (const block of this.blocks) {
      if (block.every((stops, k) => stops.includes(setting[k]))) {
        return before + this.order.reduce((place, k) => place * block[k].length + block[k].indexOf(setting[k]), 0);
      }
      before += combinations(block);
    }
    throw new RangeError(`${setting} is not recorded`);
  }

  /**
   * How far apart two settings are, in some of the controls.
   * @param {Setting} a
   * @param {Setting} b
   * @param {number[]} which
   */
  distance(a, b, which) {
    return which.reduce((sum, k) => {
      const { kind, texts } = this.controls[k];
      if (kind === "slider" || kind === "stepper") return sum + ((a[k] - b[k]) / (texts.length - 1)) ** 2;
      return sum + (a[k] === b[k] ? 0 : ANOTHER_CHOICE);
    }, 0);
  }

  /**
   * The recorded state to show for a wish. The controls that were not moved stay as near to it as
   * lets the moved ones move at all; within that, the moved ones come as near as they can.
   * @param {Setting} wish
   * @param {number[]} [moved]
   * @param {(index: number) => boolean} [allowed] Where a moved control may end up.
   * @returns {Setting | undefined} Nothing only if `allowed` leaves nothing.
   */
  resolve(wish, moved = [], allowed = () => true) {
    const others = [...wish.keys()].filter((k) => !moved.includes(k));
    const offers = this.blocks.flatMap((block) => {
      const open = block.map((stops, k) => (moved.includes(k) ? stops.filter(allowed) : stops));
      if (!combinations(open)) return [];
      const setting = open.map((stops, k) => stops[nearest(stops, wish[k])]);
      const free = moved.every((k) => block[k].length > 1);
      return { setting, free, snap: this.distance(setting, wish, others), miss: this.distance(setting, wish, moved) };
    });
    const leastSnap = Math.min(...offers.filter(({ free }) => free).map(({ snap }) => snap));
    return offers.filter(({ snap }) => snap <= leastSnap).sort((a, b) => a.miss - b.miss || a.snap - b.snap)[0]?.setting;
  }

  /**
   * Like `resolve` for one moved control, which must get beyond `from`: a key always makes progress.
   * @param {Setting} wish
   * @param {number} k
   * @param {number} from
   * @param {number} direction
   */
  step(wish, k, from, direction) {
    return this.resolve(wish, [k], (index) => (index - from) * direction > 0);
  }
}
