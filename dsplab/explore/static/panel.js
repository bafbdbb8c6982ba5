// One panel: its frame, marks, legend and handles.
import { element, patchChildren, setAttributes, setText, svgElement } from "../../_notebook/static/dom.js";
import { drawMark, legendEntry, legendMarks } from "./marks.js";
import { pixelsDown, pointsOf } from "./paths.js";
import { ARROWS, dataAt, drag, handlePlace, nudge, shortNumber } from "./pointer.js";
/** @import { Sliders } from "./pointer.js" */
/** @import { DrawnMark, Frame, Frames, HandleMark, Panel, Sets } from "./wire.js" */

/**
 * @param {Frames} frames
 * @param {boolean} narrow
 */
export const frameFor = (frames, narrow) => /** @type {Frame} */ ((narrow ? frames.narrow : frames.wide) ?? frames.narrow ?? frames.wide);

/**
 * All but the handles, from the corner of the frame's box.
 * @param {Panel} panel
 * @param {Frame} frame
 * @param {Int16Array} pool
 * @param {number} thicken What is added to the width of each line.
 */
export function drawMarks(panel, { box: [, , width, height] }, pool, thicken = 0) {
  return panel.marks.filter((mark) => mark.kind !== "handle").map((mark) => drawMark(
    thicken && mark.width ? { ...mark, width: mark.width + thicken } : mark,
    pointsOf(mark, pool, width, height),
    pixelsDown(mark.kind === "stem" ? mark.bottom : 0, height),
  ));
}

export class PanelView {
  /**
   * @param {Element} parent
   * @param {Sliders} sliders
   */
  constructor(parent, sliders) {
    this.sliders = sliders;
    this.root = element("div", "dsp-panel", parent);
    const head = element("div", "dsp-panel-head", this.root);
    this.title = element("span", "dsp-title", head);
    this.pointer = element("span", "dsp-pointer", head);
    this.scroller = element("div", "dsp-scroller", this.root);
    this.plot = element("div", "dsp-plot", this.scroller);
    this.svg = svgElement("svg", { role: "img" }, this.plot);
    this.backdrop = svgElement("g", { fill: "currentColor", "stroke-linejoin": "round" }, this.svg);
    this.marks = svgElement("svg", { class: "dsp-marks" }, this.svg);
    this.legend = element("div", "dsp-legend", this.root);
    /** @type {(HTMLButtonElement & { sets: Sets })[]} */
    this.handles = [];
    this.legendKey = "";
    this.plot.addEventListener("pointermove", (event) => this.showPointer(event));
    this.plot.addEventListener("pointerleave", () => setText(this.pointer, ""));
  }

  /** @param {Frame} frame */
  setFrame(frame) {
    if (frame.svg !== this.frame?.svg) this.backdrop.innerHTML = frame.svg;
    this.frame = frame;
    this.svg.setAttribute("viewBox", `0 0 ${frame.size[0]} ${frame.size[1]}`);
    // The clip is a little larger than the box, so that a dot on the edge stays whole.
    const [x, y, width, height] = frame.box;
    setAttributes(this.marks, { x: x - 4, y: y - 4, width: width + 8, height: height + 8, viewBox: `-4 -4 ${width + 8} ${height + 8}` });
  }

  /** @param {boolean} scrolls */
  setScrolling(scrolls) {
    const { scroller } = this;
    scroller.classList.toggle("dsp-scrolls", scrolls);
    if (!scrolls) return scroller.removeAttribute("tabindex");
    scroller.tabIndex = 0;
    scroller.scrollLeft = (scroller.scrollWidth - scroller.clientWidth) / 2; // diagrams are centred
  }

  /**
   * @param {Panel} panel
   * @param {Frames} frames
   * @param {Int16Array} pool
   * @param {boolean} narrow
   * @param {number} thicken
   */
  show(panel, frames, pool, narrow, thicken) {
    const frame = frameFor(frames, narrow);
    if (frame !== this.frame) this.setFrame(frame);
    this.root.classList.toggle("dsp-wide", Boolean(frames.wide));
    const scrolls = narrow && !frames.narrow;
    if (scrolls !== this.scroller.classList.contains("dsp-scrolls")) this.setScrolling(scrolls);
    setText(this.title, panel.title);
    this.svg.setAttribute("aria-label", panel.description);
    patchChildren(this.marks, drawMarks(panel, frame, pool, thicken));
    this.showLegend(legendMarks(panel));
    this.showHandles(panel.marks.filter((mark) => mark.kind === "handle"), frame, pool);
  }

  /** @param {DrawnMark[]} marks */
  showLegend(marks) {
    const key = JSON.stringify(marks.map((mark) => [mark.label, mark.kind, mark.colour, mark.dash]));
    if (key === this.legendKey) return;
    this.legendKey = key;
    this.legend.replaceChildren(...marks.map(legendEntry));
  }

  /**
   * Handles outlive a redraw, so that a drag or the keyboard focus is never lost.
   * @param {HandleMark[]} marks
   * @param {Frame} frame
   * @param {Int16Array} pool
   */
  showHandles(marks, frame, pool) {
    while (this.handles.length > marks.length) this.handles.pop()?.remove();
    while (this.handles.length < marks.length) this.handles.push(this.newHandle());
    marks.forEach((mark, i) => {
      const handle = this.handles[i];
      handle.sets = mark.sets;
      const labels = Object.values(mark.sets).map(([name]) => this.sliders.describe(name).label);
      handle.title = handle.ariaLabel = `Drag, or use the arrow keys, to set ${labels.join(" and ")}`;
      handle.style.color = `var(--dsp-${mark.colour})`;
      const { left, top } = handlePlace(frame, pool[mark.x], pool[mark.y]);
      handle.style.left = `${left}%`;
      handle.style.top = `${top}%`;
    });
  }

  newHandle() {
    const handle = Object.assign(element("button", "dsp-handle", this.plot), { type: "button", sets: {} });
    handle.addEventListener("pointerdown", (event) => handle.setPointerCapture(event.pointerId));
    handle.addEventListener("pointermove", (event) => {
      if (handle.hasPointerCapture(event.pointerId)) drag(this.sliders, handle.sets, this.dataAt(event).values);
    });
    handle.addEventListener("keydown", (event) => {
      const move = ARROWS[event.key];
      if (!move) return;
      event.preventDefault();
      event.stopPropagation();
      nudge(this.sliders, handle.sets, ...move);
    });
    return handle;
  }

  /** @param {PointerEvent} event */
  dataAt(event) {
    return dataAt(/** @type {Frame} */ (this.frame), this.svg.getBoundingClientRect(), event);
  }

  /** @param {PointerEvent} event */
  showPointer(event) {
    const { values, inside } = this.dataAt(event);
    setText(this.pointer, inside && this.frame?.axes ? `(${values.map(shortNumber).join(", ")})` : "");
  }
}
