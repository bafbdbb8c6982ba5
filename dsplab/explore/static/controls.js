// Native controls for the site.
import { button, element, setText } from "../../_notebook/static/dom.js";
/** @import { Control } from "./recording.js" */

/** @typedef {(index: number) => void} AtIndex */
/** @typedef {(control: Control, row: HTMLElement, id: string, onMove: AtIndex) => AtIndex} Builder */

let controlCount = 0;

/** @type {Builder} */
function rangeInput(control, row, id, onMove) {
  const input = Object.assign(element("input", "", row), { id, type: "range", min: 0, max: control.texts.length - 1 });
  const readout = element("span", "dsp-value", row);
  input.addEventListener("input", () => onMove(input.valueAsNumber));
  return (index) => {
    input.value = String(index);
    input.ariaValueText = control.texts[index];
    setText(readout, control.texts[index]);
  };
}

/** @type {Builder} */
function selectInput(control, row, id, onMove) {
  const select = Object.assign(element("select", "", row), { id });
  for (const text of control.texts) element("option", "", select, text);
  select.addEventListener("change", () => onMove(select.selectedIndex));
  return (index) => { select.selectedIndex = index; };
}

/** @type {Builder} */
function switchInput(control, row, id, onMove) {
  const input = Object.assign(element("input", "", row), { id, type: "checkbox" });
  input.addEventListener("change", () => onMove(Number(input.checked)));
  return (index) => { input.checked = Boolean(index); };
}

/** @type {Builder} */
function stepperInput(control, row, id, onMove) {
  const show = rangeInput(control, row, id, onMove);
  const last = control.texts.length - 1;
  let at = 0;
  /** @type {number | undefined} */
  let timer;
  /** @param {number} by */
  const step = (by) => onMove(Math.min(Math.max(at + by, 0), last));
  const pause = () => {
    clearInterval(timer);
    timer = undefined;
    setText(play, "Play");
  };
  row.classList.add("dsp-stepper");
  const steps = element("span", "dsp-steps", row);
  button(steps, "−1", () => { pause(); step(-1); }, "Step back");
  button(steps, "+1", () => { pause(); step(1); }, "Step forward");
  const play = button(steps, "Play", () => {
    if (timer) return pause();
    if (at === last) onMove(0);
    timer = setInterval(() => { step(1); if (at === last) pause(); }, control.interval * 1000);
    setText(play, "Pause");
  });
  return (index) => { at = index; show(index); };
}

/**
 * Adds a control that reports its moves, and returns a function that shows it at an index.
 * @param {Control} control
 * @param {Element} parent
 * @param {AtIndex} onMove
 */
export function buildControl(control, parent, onMove) {
  const row = element("div", "dsp-control", parent);
  const id = `dsp-control-${controlCount++}`;
  row.dataset.control = control.name;
  element("label", "", row, control.label).htmlFor = id;
  const build = { slider: rangeInput, stepper: stepperInput, switch: switchInput, choice: selectInput, numbers: selectInput };
  return build[control.kind](control, row, id, onMove);
}
