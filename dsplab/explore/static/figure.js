// A scene's panels, readouts and note, laid out for the width of the page, and the tools beside them.
import { button, element, patchChildren, setText } from "../../_notebook/static/dom.js";
import { PanelView } from "./panel.js";
import { picture } from "./picture.js";
import { save } from "./save.js";
import { Stage } from "./stage.js";
/** @import { Sliders } from "./pointer.js" */
/** @import { Frames, Scene } from "./wire.js" */

/** @typedef {{ name: string, settings: [label: string, text: string][] }} About The explorer, as it is drawn. */

const TWO_COLUMNS = 560;
const THICKER_ON_STAGE = 0.5;

export class FigureView {
  /**
   * @param {Element} parent
   * @param {Sliders} sliders
   * @param {() => About} about
   */
  constructor(parent, sliders, about) {
    this.sliders = sliders;
    this.about = about;
    parent.classList.add("dsp-holder");
    this.root = element("div", "dsp-figure", parent);
    this.grid = element("div", "dsp-panels", this.root);
    const foot = element("div", "dsp-foot", this.root);
    const facts = element("div", "dsp-facts", foot);
    this.readouts = element("dl", "dsp-readouts", facts);
    this.note = element("p", "dsp-note", facts);
    this.note.setAttribute("role", "status");
    this.tools = Object.assign(element("div", "dsp-tools", foot), { hidden: true });
    for (const format of /** @type {const} */ (["svg", "png"])) {
      const label = `Save as ${format.toUpperCase()}`;
      button(this.tools, format.toUpperCase(), () => this.save(format), label).title = label;
    }
    this.screenButton = button(this.tools, "Full screen", () => (this.stage ? this.stage.close() : this.present()));
    /** @type {Stage | undefined} */
    this.stage = undefined;
    /** @type {PanelView[]} */
    this.panels = [];
    this.observer = new ResizeObserver(([entry]) => {
      // Redrawing inside the observer would resize what it observes.
      if (this.needsReflow(entry.contentRect.width)) requestAnimationFrame(() => this.reflow());
    });
    this.narrow = parent.clientWidth > 0 && parent.clientWidth < TWO_COLUMNS;
    this.observer.observe(this.grid);
  }

  /** @param {number} width */
  needsReflow(width) {
    return width > 0 && width < TWO_COLUMNS !== this.narrow;
  }

  reflow() {
    if (!this.needsReflow(this.grid.clientWidth)) return;
    this.narrow = !this.narrow;
    this.redraw();
  }

  redraw() {
    if (this.shown) this.draw(...this.shown);
  }

  present() {
    const { screenButton } = this;
    const root = /** @type {HTMLElement} */ (this.root.closest(".dsplab-explorer, .dsplab-still"));
    setText(screenButton, "Leave full screen");
    this.stage = new Stage(root, this.grid, {
      reflow: () => this.reflow(),
      closed: () => {
        this.stage = undefined;
        setText(screenButton, "Full screen");
        this.reflow();
        this.redraw();
        screenButton.focus({ preventScroll: true });
      },
    });
    this.redraw();
    screenButton.focus({ preventScroll: true }); // Safari does not focus a clicked button
  }

  /** @param {"svg" | "png"} format */
  async save(format) {
    if (!this.shown) return;
    const { name, settings } = this.about();
    try {
      await save(await picture(this.shown, settings, getComputedStyle(this.root)), name, format);
    } catch (error) {
      setText(this.note, `The figure could not be saved: ${error}`);
    }
  }

  dispose() {
    this.stage?.close();
    this.observer.disconnect();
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
    this.tools.toggleAttribute("hidden", !state.panels.length);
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
    state.panels.forEach((panel, i) => this.panels[i].show(panel, frames[i], pool, this.narrow, this.stage ? THICKER_ON_STAGE : 0));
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
