// Reads and marks an answer, by the rules that _exercises.py sends.

/** @typedef {{ values: number[], slack: number[] }} Target */
/** @typedef {{ answer: Target, mistakes: (Target & { remark: string })[], unit: string }} NumberRules */
/** @typedef {{ options: [text: string, whyWrong: string][] }} ChoiceRules */
/** @typedef {NumberRules | ChoiceRules} Rules */
/** @typedef {[correct: boolean, feedback: string]} Verdict */

const DECIMAL = String.raw`[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?`;
const NUMBER_OR_FRACTION = new RegExp(`^(${DECIMAL})(?:/(${DECIMAL}))?$`, "i");

/**
 * The numbers in the text, with NaN for each word that is not one.
 * @param {string} text
 * @param {string} unit
 */
export function readNumbers(text, unit) {
  const bare = (unit ? text.replaceAll(unit, " ") : text).replaceAll("−", "-").replace(/\s*\/\s*/g, "/");
  return bare.split(/[\s,;[\]()]+/).filter(Boolean).map((word) => {
    const match = NUMBER_OR_FRACTION.exec(word);
    return match ? Number(match[1]) / Number(match[2] ?? 1) : NaN;
  });
}

/**
 * @param {string} text
 * @param {NumberRules} rules
 * @returns {Verdict}
 */
export function markNumbers(text, { answer, mistakes, unit }) {
  const given = readNumbers(text, unit);
  const count = answer.values.length;
  /** @type {(target: Target, i: number, sign?: number) => boolean} */
  const near = (target, i, sign = 1) => Math.abs(sign * given[i] - target.values[i]) <= target.slack[i];
  /** @type {(target: Target, sign?: number) => boolean} */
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

/**
 * The index is -1 if nothing is chosen.
 * @param {number} index
 * @param {ChoiceRules} rules
 * @returns {Verdict}
 */
export function markChoice(index, { options }) {
  const chosen = options[index];
  if (!chosen) return [false, "Choose an option first."];
  return chosen[1] ? [false, `Not yet. ${chosen[1]}`] : [true, "Correct."];
}
