// An explorer on the site: joins the controls, the figure and the player to a recording.
import { button, element } from "../../_notebook/static/dom.js";
import { buildControl } from "./controls.js";
import { FigureView } from "./figure.js";
import { stateAt } from "./recording.js";
import { Soundtrack } from "./soundtrack.js";
/** @import { Recording } from "./recording.js" */

/**
 * @param {HTMLElement} root
 * @param {Recording} data
 */
export function replay(root, data) {
  const body = /** @type {HTMLElement} */ (root.querySelector(".dsp-body"));
  body.replaceChildren();
  const { controls } = data;
  /** @param {string} name */
  const position = (name) => controls.findIndex((control) => control.name === name);
  let stops = [...data.start];
  let state = stateAt(data, stops);

  /** @type {((index: number) => void)[]} */
  let showControls = [];
  if (controls.length) {
    const box = element("div", "dsp-controls", body);
    showControls = controls.map((control, i) => buildControl(control, box, (index) => go(stops.with(i, index))));
    const presets = element("div", "dsp-presets", body);
    for (const [name, at] of data.presets) button(presets, name, () => go(at));
    button(presets, "Reset", () => go(data.start));
  }
  const figure = new FigureView(body, {
    describe: (name) => controls[position(name)],
    index: (name) => stops[position(name)],
    set: (wanted) => go(stops.map((stop, i) => wanted[controls[i].name] ?? stop)),
  }, () => ({ name: root.dataset.name ?? "", settings: controls.map(({ label, texts }, i) => [label, texts[stops[i]]]) }));
  const folder = root.dataset.states?.replace(/[^/]*$/, "") ?? "";
  const soundtrack = new Soundtrack(body, data.soundtrack, folder, (setting) => go(setting.map((index, i) => controls[i].indices.indexOf(index))));
  if (controls.some((control) => control.kind === "numbers")) {
    const remark = element("p", "dsp-caption", body, "Typing numbers of your own needs Python: ");
    Object.assign(element("a", "", remark, "download this notebook"), { href: root.dataset.notebook, download: "" });
  }

  /** @param {number[]} wanted */
  function go(wanted) {
    stops = [...wanted];
    showControls.forEach((show, i) => show(stops[i]));
    state = stateAt(data, stops);
    figure.show(state, state.frames, data.pool);
    soundtrack.show(state.sounds, stops.map((stop, i) => controls[i].indices[stop]));
  }
  go(stops);
  root.dataset.ready = "true";
}
