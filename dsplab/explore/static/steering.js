// Turns the reader's moves into recorded states, and waits for those that are not here yet.
/** @import { Setting } from "./grid.js" */
/** @import { Recording } from "./recording.js" */

/** @typedef {NonNullable<ReturnType<Recording["stateAt"]>>} State */

/**
 * @typedef {object} Display
 * @property {(setting: Setting, state: State, snapped: number[]) => void} show `snapped` changed though the reader did not move them.
 * @property {(shown: Setting) => void} wait
 * @property {() => void} fail
 */

const LOOK_AHEAD = 24;

export class Steering {
  /**
   * @param {Recording} recording
   * @param {Display} display
   */
  constructor(recording, display) {
    this.recording = recording;
    this.display = display;
    this.shown = recording.header.start;
    /** What will be shown once it has loaded. */
    this.aim = this.shown;
    /** Where the reader left each control. One that had to snap goes back there when it can. */
    this.wish = this.shown;
    this.prepared = "";
  }

  /**
   * Sets every control.
   * @param {Setting} wish
   * @param {Setting} [expected] Controls that end up elsewhere count as snapped.
   */
  jump(wish, expected = wish) {
    this.wish = wish;
    const setting = /** @type {Setting} */ (this.recording.grid.resolve(wish));
    return this.go(setting, (k) => setting[k] !== expected[k]);
  }

  /**
   * Brings some controls as near as they go to these indices.
   * @param {Map<number, number>} targets
   */
  drag(targets) {
    const moved = [...targets.keys()];
    return this.move(this.recording.grid.resolve(this.wish.map((index, k) => targets.get(k) ?? index), moved), moved);
  }

  /**
   * Like `drag` for one control, which moves on even if it would be nearer where it is.
   * @param {number} k
   * @param {number} index
   */
  step(k, index) {
    const by = index - this.shown[k];
    // Keys that are pressed while a piece loads still add up.
    const from = (Math.abs(by) === 1 ? this.aim : this.shown)[k];
    if (!by) return this.drag(new Map([[k, index]]));
    return this.move(this.recording.grid.step(this.wish.with(k, index), k, from, by), [k]);
  }

  /**
   * @param {Setting | undefined} setting
   * @param {number[]} moved
   */
  move(setting = this.aim, moved) {
    this.wish = this.wish.map((index, k) => (moved.includes(k) ? setting[k] : index));
    const done = this.go(setting, (k) => !moved.includes(k) && setting[k] !== this.shown[k]);
    this.prepare(moved);
    return done;
  }

  /**
   * Starts to load what moving these controls will need.
   * @param {number[]} moved
   */
  prepare(moved) {
    const { recording, wish } = this;
    const key = String(wish.map((index, k) => (moved.includes(k) ? "" : index)));
    if (key === this.prepared || recording.loaded.size === recording.header.pieces.length) return;
    this.prepared = key;
    setTimeout(() => {
      for (const k of moved) {
        const last = recording.header.controls[k].texts.length - 1;
        const count = Math.min(last, LOOK_AHEAD);
        for (let i = 0; i <= count; i++) {
          const setting = /** @type {Setting} */ (recording.grid.resolve(wish.with(k, Math.round(i * last / count)), moved));
          recording.load(setting).catch(() => "reported if the reader goes there");
        }
      }
    });
  }

  /**
   * Says whether the state came to be shown. One that is here is shown before this returns.
   * @param {Setting} setting
   * @param {(k: number) => boolean} snaps
   */
  async go(setting, snaps) {
    const aim = (this.aim = [...setting]);
    let state = this.recording.stateAt(setting);
    if (!state) {
      this.display.wait(this.shown);
      await this.recording.load(setting).catch(() => "leaves no state");
      if (this.aim !== aim) return false;
      state = this.recording.stateAt(setting);
    }
    if (!state) {
      this.wish = this.aim = this.shown;
      this.display.fail();
      return false;
    }
    const snapped = [...setting.keys()].filter(snaps);
    this.shown = setting;
    this.display.show(setting, state, snapped);
    return true;
  }
}
