// The answer box of a numeric or multiple-choice exercise, in JupyterLab and on the site alike.
const DECIMAL = String.raw`[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?`;
const NUMBER_OR_FRACTION = new RegExp(`^(${DECIMAL})(?:/(${DECIMAL}))?$`, "i");

function readNumbers(text, unit) {
  const bare = (unit ? text.replaceAll(unit, " ") : text).replaceAll("−", "-").replace(/\s*\/\s*/g, "/");
  return bare.split(/[\s,;[\]()]+/).filter(Boolean).map((word) => {
    const match = NUMBER_OR_FRACTION.exec(word);
    return match ? Number(match[1]) / Number(match[2] ?? 1) : NaN;
  });
}

function markNumbers(text, { answer, mistakes, unit }) {
  const given = readNumbers(text, unit);
  const count = answer.values.length;
  const near = (target, i, sign = 1) => Math.abs(sign * given[i] - target.values[i]) <= target.slack[i];
  const matches = (target, sign) => given.length === target.values.length && given.every((_, i) => near(target, i, sign));
  if (!given.length || !given.every(Number.isFinite) || (count === 1 && given.length > 1)) {
    const what = count === 1 ? "one number, such as 2500, -0.25 or 3/8" : "numbers with commas between them, such as 1, -0.25, 3/8";
    return [false, `Type ${what}${unit ? ` (in ${unit})` : ""}.`];
  }
  if (matches(answer)) return [true, "Correct."];
  const mistake = mistakes.find((each) => matches(each));
  if (mistake) return [false, `Not yet. ${mistake.remark}`];
  if (given.length !== count) return [false, `Not yet. The answer has ${count} numbers, and you gave ${given.length}.`];
  if (matches(answer, -1)) return [false, "Not yet. The size is right; check the sign."];
  if (count > 1) return [false, `Not yet. Number ${given.findIndex((_, i) => !near(answer, i)) + 1} is the first that is off.`];
  return [false, "Not yet. The hint may help."];
}

function answerBox(parent, rules) {
  const add = (to, tag, properties) => to.appendChild(Object.assign(document.createElement(tag), properties));
  const form = add(parent, "form", { className: "dsp-answer" });
  let mark;
  if (rules.options) {
    const group = add(form, "div", { className: "dsp-options", role: "radiogroup", ariaLabel: "Your answer" });
    const radios = rules.options.map(([text]) => {
      const label = add(group, "label");
      const radio = add(label, "input", { type: "radio", name: "option" });
      label.append(text);
      return radio;
    });
    mark = () => {
      const chosen = rules.options[radios.findIndex((radio) => radio.checked)];
      if (!chosen) return [false, "Choose an option first."];
      return chosen[1] ? [false, `Not yet. ${chosen[1]}`] : [true, "Correct."];
    };
  } else {
    const label = add(form, "label", { textContent: "Your answer" });
    const placeholder = rules.answer.values.length > 1 ? "numbers, with commas" : "";
    const input = add(label, "input", { type: "text", autocomplete: "off", placeholder });
    label.append(rules.unit);
    mark = () => markNumbers(input.value, rules);
  }
  add(form, "button", { type: "submit", textContent: "Check" });
  const feedback = add(form, "p", { className: "dsp-feedback", role: "status" });
  // JupyterLab cancels what Enter would do in a text box.
  form.addEventListener("keydown", (event) => event.key === "Enter" && form.requestSubmit());
  form.addEventListener("input", () => { feedback.textContent = ""; });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    [feedback.dataset.correct, feedback.textContent] = mark();
  });
}
