// Native controls for the site. Each builder returns show(index), and reports moves to onMove.
let controlCount = 0;

function rangeInput(control, row, id, onMove) {
  const input = Object.assign(element("input", "", row), { id, type: "range", min: 0, max: control.texts.length - 1 });
  const readout = element("span", "dsp-value", row);
  input.addEventListener("input", () => onMove(input.valueAsNumber));
  return (index) => {
    input.value = index;
    input.ariaValueText = control.texts[index];
    setText(readout, control.texts[index]);
  };
}

function selectInput(control, row, id, onMove) {
  const select = Object.assign(element("select", "", row), { id });
  for (const text of control.texts) element("option", "", select, text);
  select.addEventListener("change", () => onMove(select.selectedIndex));
  return (index) => { select.selectedIndex = index; };
}

function switchInput(control, row, id, onMove) {
  const input = Object.assign(element("input", "", row), { id, type: "checkbox" });
  input.addEventListener("change", () => onMove(Number(input.checked)));
  return (index) => { input.checked = Boolean(index); };
}

function button(parent, text, action, label) {
  const node = Object.assign(element("button", "", parent, text), { type: "button" });
  if (label) node.ariaLabel = label;
  node.addEventListener("click", action);
  return node;
}

function stepperInput(control, row, id, onMove) {
  const show = rangeInput(control, row, id, onMove);
  const last = control.texts.length - 1;
  let at = 0;
  let timer = null;
  const step = (by) => onMove(Math.min(Math.max(at + by, 0), last));
  const pause = () => {
    clearInterval(timer);
    timer = null;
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

function buildControl(control, parent, onMove) {
  const row = element("div", "dsp-control", parent);
  const id = `dsp-control-${controlCount++}`;
  row.dataset.control = control.name;
  element("label", "", row, control.label).htmlFor = id;
  const build = { slider: rangeInput, stepper: stepperInput, switch: switchInput, choice: selectInput, numbers: selectInput };
  return build[control.kind](control, row, id, onMove);
}
