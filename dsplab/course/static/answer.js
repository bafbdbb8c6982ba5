// The answer box of a numeric or multiple-choice exercise, in JupyterLab and on the site alike.
import { element } from "../../_notebook/static/dom.js";
import { markChoice, markNumbers } from "./marking.js";
/** @import { ChoiceRules, NumberRules, Rules } from "./marking.js" */

/**
 * @param {HTMLFormElement} form
 * @param {ChoiceRules} rules
 */
function choiceInput(form, rules) {
  const group = Object.assign(element("div", "dsp-options", form), { role: "radiogroup", ariaLabel: "Your answer" });
  const radios = rules.options.map(([text]) => {
    const label = element("label", "", group);
    const radio = Object.assign(element("input", "", label), { type: "radio", name: "option" });
    label.append(text);
    return radio;
  });
  return () => markChoice(radios.findIndex((radio) => radio.checked), rules);
}

/**
 * @param {HTMLFormElement} form
 * @param {NumberRules} rules
 */
function numberInput(form, rules) {
  const label = element("label", "", form, "Your answer");
  const placeholder = rules.answer.values.length > 1 ? "numbers, with commas" : "";
  const input = Object.assign(element("input", "", label), { type: "text", autocomplete: "off", placeholder });
  label.append(rules.unit);
  return () => markNumbers(input.value, rules);
}

/**
 * @param {Element} parent
 * @param {Rules} rules
 */
export function answerBox(parent, rules) {
  const form = element("form", "dsp-answer", parent);
  const mark = "options" in rules ? choiceInput(form, rules) : numberInput(form, rules);
  element("button", "", form, "Check").type = "submit";
  const feedback = Object.assign(element("p", "dsp-feedback", form), { role: "status" });
  // JupyterLab cancels what Enter would do in a text box.
  form.addEventListener("keydown", (event) => event.key === "Enter" && form.requestSubmit());
  form.addEventListener("input", () => { feedback.textContent = ""; });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const [correct, text] = mark();
    feedback.dataset.correct = String(correct);
    feedback.textContent = text;
  });
}
