// A scene's panels, readouts and note, laid out for the width of the page.
import { element, patchChildren, setText } from "../../_notebook/static/dom.js";
import { PanelView } from "./panel.js";
/** @import { Sliders } from "./pointer.js" */
/** @import { Frames, Scene } from "./wire.js" */

const TWO_COLUMNS = 560;

export class FigureView {
  /**
   * @param {Element} parent
   * @param {Sliders} sliders
   */
  constructor(parent, sliders) {
    this.sliders = sliders;
    this.root = element("div", "dsp-figure", parent);
    this.grid = element("div", "dsp-panels", this.root);
    this.readouts = element("dl", "dsp-readouts", this.root);
    this.note = element("p", "dsp-note", this.root);
    this.note.setAttribute("role", "status");
    /** @type {PanelView[]} */
    this.panels = [];
    this.observer = new ResizeObserver(([entry]) => {
      const { width } = entry.contentRect;
      if (!width || width < TWO_COLUMNS === this.narrow) return;
      this.narrow = width < TWO_COLUMNS;
      // Redrawing inside the observer would resize what it observes.
      requestAnimationFrame(() => this.shown && this.draw(...this.shown));
    });
    this.narrow = parent.clientWidth > 0 && parent.clientWidth < TWO_COLUMNS;
    this.observer.observe(this.root);
  }

  /**
   * @param {Scene} state
   * @param {Frames[]} frames
   * @param {Int16Array} pool
   */
  show(state, frames, pool) {
    this.root.classList.toggle("dsp-failed", false);
    /** @type {[Scene, Frames[], Int16Array] | undefined} */
    this.shown = [state, frames, pool];
    this.draw(state, frames, pool);
    patchChildren(this.readouts, state.readouts.map(([name, value]) => {
      const pair = element("div");
      element("dt", "", pair, name);
      element("dd", "", pair, value);
      return pair;
    }));
    setText(this.note, state.note);
  }

  /**
   * @param {Scene} state
   * @param {Frames[]} frames
   * @param {Int16Array} pool
   */
  draw(state, frames, pool) {
    this.grid.classList.toggle("dsp-narrow", this.narrow);
    while (this.panels.length > state.panels.length) this.panels.pop()?.root.remove();
    while (this.panels.length < state.panels.length) this.panels.push(new PanelView(this.grid, this.sliders));
    state.panels.forEach((panel, i) => this.panels[i].show(panel, frames[i], pool, this.narrow));
  }

  /**
   * The last good figure stays, dimmed, so that the page does not jump.
   * @param {string} message
   */
  fail(message) {
    this.root.classList.add("dsp-failed");
    setText(this.note, message);
  }
}
