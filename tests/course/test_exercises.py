import functools
import warnings

import numpy as np
import pytest

from dsplab.course import ChoiceExercise, CodeExercise, NumberExercise, Task
from dsplab.sampling import fold

TEXTS = {"hint": "h", "solution": "s"}


def double(x):
    return 2 * np.asarray(x)


def test_exercises_that_could_not_tell_right_from_wrong_are_refused():
    with pytest.raises(ValueError, match="within tolerance"):
        NumberExercise("t", "q", answer=100, mistakes={100.5: "close"}, **TEXTS)
    with pytest.raises(ValueError, match="not the answer"):
        ChoiceExercise("t", "q", answer="a", mistakes={"a": "no"}, **TEXTS)
    with pytest.raises(ValueError, match="a constant would pass"):
        CodeExercise("t", "q", reference=double, cases=[(1,), (1.0,)], **TEXTS)
    same = CodeExercise("t", "q", reference=double, cases=[(0,), (2,)],
                        mistakes={lambda x: x * x: "squared"}, **TEXTS)  # fmt: skip
    with pytest.raises(AssertionError, match="no case exposes"):
        same._audit()


def test_markup_in_an_exercise_stays_text():
    card = ChoiceExercise("<b>", "<i> $a<b$", answer='"><u>', mistakes={"x": "y"}, **TEXTS)
    page = card._html(None)
    assert not any(tag in page for tag in ("<b>", "<i>", "<u>"))
    assert r"\(a&lt;b\)" in page


@pytest.mark.parametrize(
    ("answer", "reply"),
    [
        (lambda x: np.add(x, x), "Correct on all 2 cases."),
        (lambda x: ..., "Waiting for your code"),
        (lambda x: x * 2, "A list is repeated"),
        (lambda x: [2, 4], "shape (2,), but should give shape (12,)"),
        (lambda x: np.minimum(double(x), 9), "first at index 5: 9 instead of 10"),
        (lambda x: np.full(len(x), np.nan), "Not yet"),
        (lambda x: 1 / 0, "raised ZeroDivisionError"),
        (7, "Pass the function itself"),
    ],
)
def test_code_exercise_says_what_is_off(answer, reply, capsys):
    mistakes = {lambda x: x + x: "A list is repeated."}
    cases = [([1, 2],), (list(range(12)),)]
    CodeExercise("t", "q", reference=double, cases=cases, mistakes=mistakes, **TEXTS).check(answer)
    assert reply in capsys.readouterr().out


def judge(function):
    with Task(function, without=["dsplab.sampling", "numpy.convolve"]) as task:
        for f in (1, 7):
            task.expect((f, 8), (f + 4) % 8 - 4)
    return task


def noisy(f, fs):
    warnings.warn("harmless", stacklevel=1)
    return f - fs * round(f / fs)


def unwritten(f, fs):
    raise NotImplementedError


@pytest.mark.parametrize(
    ("answer", "reply"),
    [
        (noisy, "Correct"),
        (unwritten, "Waiting for your code"),
        (lambda f, fs: 1, "gave 1, but should give -1"),
        (lambda f, fs: None, "returned nothing"),
        (fold, "it uses dsplab.sampling"),
        (np.vectorize(functools.partial(fold)), "it uses dsplab.sampling"),
        (lambda f, fs: np.convolve([noisy(f, fs)], [1])[0], "it uses numpy.convolve"),
    ],
)
def test_a_task_prints_for_a_student_and_raises_for_the_grader(answer, reply, capsys, monkeypatch):
    assert judge(answer).passed == (reply == "Correct")
    printed = capsys.readouterr()
    assert reply in printed.out and not printed.err
    monkeypatch.setenv("NBGRADER_EXECUTION", "autograde")
    if reply != "Correct":
        with pytest.raises(AssertionError, match=reply):
            judge(answer)


def test_a_task_with_one_case_is_refused():
    with pytest.raises(ValueError, match="at least two"), Task(abs) as task:
        task.expect((1,), 1)
