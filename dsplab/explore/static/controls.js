// Native controls for the site.
import { button, element, setText } from "../../_notebook/static/dom.js";
/** @import { Control } from "./recording.js" */

/** @typedef {(index: number) => void} AtIndex */
/**
 * @typedef {object} Moves What a control reports.
 * @property {() => void} touch It is about to be used.
 * @property {AtIndex} drag Go as near to this as possible.
 * @property {AtIndex} step The same, but do not stay put.
 */
/** @typedef {(control: Control, row: HTMLElement, id: string, moves: Moves) => AtIndex} Builder */

const FLASH_MS = 1500;
let controlCount = 0;

/** @type {Builder} */
function rangeInput(control, row, id, moves) {
  const input = Object.assign(element("input", "", row), { id, type: "range", min: 0, max: control.texts.length - 1 });
  const readout = element("span", "dsp-value", row);
  // A screen reader's steps come with no key press, so whatever is not a drag is a step.
  let held = false;
  for (const type of ["pointerdown", "pointerup", "keydown"]) input.addEventListener(type, () => { held = type === "pointerdown"; });
  input.addEventListener("input", () => (held ? moves.drag : moves.step)(input.valueAsNumber));
  return (index) => {
    input.value = String(index);
    input.ariaValueText = control.texts[index];
    setText(readout, control.texts[index]);
  };
}

/** @type {Builder} */
function selectInput(control, row, id, moves) {
  const select = Object.assign(element("select", "", row), { id });
  for (const text of control.texts) element("option", "", select, text);
  select.addEventListener("change", () => moves.drag(select.selectedIndex));
  return (index) => { select.selectedIndex = index; };
}

/** @type {Builder} */
function switchInput(control, row, id, moves) {
  const input = Object.assign(element("input", "", row), { id, type: "checkbox" });
  input.addEventListener("change", () => moves.drag(Number(input.checked)));
  return (index) => { input.checked = Boolean(index); };
}

/** @type {Builder} */
function stepperInput(control, row, id, moves) {
  const show = rangeInput(control, row, id, moves);
  const last = control.texts.length - 1;
  let at = 0;
  /** @type {number | undefined} */
  let timer;
  /** @param {number} by */
  const step = (by) => moves.step(Math.min(Math.max(at + by, 0), last));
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
    if (at === last) moves.drag(0);
    timer = setInterval(() => { step(1); if (at === last) pause(); }, control.interval * 1000);
    setText(play, "Pause");
  });
  return (index) => { at = index; show(index); };
}

/**
 * Adds a control that reports its moves. It can be shown at an index, and made to catch the eye.
 * @param {Control} control
 * @param {Element} parent
 * @param {Moves} moves
 */
export function buildControl(control, parent, moves) {
  const row = element("div", "dsp-control", parent);
  const id = `dsp-control-${controlCount++}`;
  row.dataset.control = control.name;
  element("label", "", row, control.label).htmlFor = id;
  for (const type of ["pointerdown", "focusin"]) row.addEventListener(type, moves.touch);
  const build = { slider: rangeInput, stepper: stepperInput, switch: switchInput, choice: selectInput, numbers: selectInput };
  /** @type {number | undefined} */
  let fading;
  return {
    show: build[control.kind](control, row, id, moves),
    flash() {
      row.classList.add("dsp-snapped");
      clearTimeout(fading);
      fading = setTimeout(() => row.classList.remove("dsp-snapped"), FLASH_MS);
    },
  };
}
