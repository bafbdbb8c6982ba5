import assert from "node:assert/strict";
import { test } from "node:test";
import { markChoice, markNumbers, readNumbers } from "../../dsplab/course/static/marking.js";

const target = (...values) => ({ values, slack: values.map(() => 0.5) });
const ONE = { answer: target(100), mistakes: [{ ...target(200), remark: "Halve it." }], unit: "Hz" };
const THREE = { answer: target(1, -2, 3), mistakes: [{ ...target(1, -2), remark: "There is a tail." }], unit: "" };

test("numbers are read as a student types them", () => {
  assert.deepEqual(readNumbers("[1, −2.5; .5 +3. 1E3 2e-2]", ""), [1, -2.5, 0.5, 3, 1000, 0.02]);
  assert.deepEqual(readNumbers("(3 / 8, -1/4)", ""), [0.375, -0.25]);
  assert.deepEqual(readNumbers("50Hz, 60 Hz", "Hz"), [50, 60]);
  assert.deepEqual(readNumbers("  ", ""), []);
});

test("what is not a decimal or a fraction is not read as a number", () => {
  for (const word of ["0x10", "Infinity", "1/2/3", "1.2.3", "5k", "-", "1e"]) assert.deepEqual(readNumbers(word, ""), [NaN], word);
});

test("an answer is right up to the edge of its slack", () => {
  for (const text of ["100", "99.5", "100.5 Hz", "200/2"]) assert.deepEqual(markNumbers(text, ONE), [true, "Correct."], text);
  for (const text of ["99.49", "100.51"]) assert.deepEqual(markNumbers(text, ONE), [false, "Not yet. The hint may help."], text);
  assert.deepEqual(markNumbers("1 -2 3", THREE), [true, "Correct."]);
});

test("a wrong answer is told what is wrong with it", () => {
  for (const [text, rules, feedback] of [
    ["200", ONE, "Halve it."],
    ["-100", ONE, "The size is right; check the sign."],
    ["1, -2", THREE, "There is a tail."],
    ["1, -2, 3, 0", THREE, "The answer has 3 numbers, and you gave 4."],
    ["1, 2, 9", THREE, "Number 2 is the first that is off."],
  ]) assert.deepEqual(markNumbers(text, rules), [false, `Not yet. ${feedback}`]);
});

test("an unreadable answer is shown what to type", () => {
  for (const text of ["", "lots", "1/0", "0/0", "100 100"]) {
    assert.deepEqual(markNumbers(text, ONE), [false, "Type one number, such as 2500, -0.25 or 3/8 (in Hz)."], text);
  }
  assert.match(markNumbers("1, x, 3", THREE)[1], /^Type numbers with commas/);
});

test("the option without a remark is the right one", () => {
  const rules = { options: [["low", "Look again."], ["high", ""]] };
  assert.deepEqual([-1, 0, 1].map((index) => markChoice(index, rules)), [
    [false, "Choose an option first."], [false, "Not yet. Look again."], [true, "Correct."],
  ]);
});
