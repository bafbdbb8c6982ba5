"""How a reader's result is compared with the right one."""

import numpy as np
import pytest

from dsplab import Signal
from dsplab.course import CodeExercise, Task
from dsplab.course._compare import difference
from dsplab.effects import Echo

X = Signal([1, 2, 3], 8000)


@pytest.mark.parametrize(
    ("result", "expected"),
    [(X, [1, 2, 3]), ([1, 2, 3], X), (X, X), ((X, 2), (X.samples, 2)), ([X, X], np.array([X, X]))],
)
def test_a_signal_counts_as_its_samples(result, expected):
    assert difference(result, expected, 1e-9) == ""


@pytest.mark.parametrize(
    ("result", "expected", "complaint"),
    [
        (X, [1, 2, 4], "gave [1. 2. 3.], but should give [1, 2, 4]"),
        (X, Signal(X.samples, 8000.001), "at fs=8000, but should give fs=8000.001"),
        (X, (1, 2, 3), "should give 3 results"),
        (X, np.ones((3, 1)), "shape (3,)"),
        (Signal([1], 8000), 1.0, "should give 1.0"),
        (np.array([1.0000001]), np.ones(1), "1.0000001 instead of 1"),
        (np.array(1.0000001), np.array(1.0), "1.0000001"),
        (np.ones(9) + 1e-7j, np.ones(9), "1+1e-07j instead of 1"),
    ],
)
def test_what_is_off_is_named(result, expected, complaint):
    assert complaint in difference(result, expected, 1e-9)


def test_a_task_says_what_it_is():
    assert repr(Task(abs)) == "Task(abs, not passed)"


def test_the_warnings_of_a_listed_mistake_do_not_reach_the_reader(capsys):
    def negated(x):
        return -np.array(x)

    mistakes = {Echo(5, 0.5).apply: "Nothing has changed."}
    prose = {"hint": "Signs.", "solution": "Negate."}
    cases = [([1, 2],), ([3],)]
    exercise = CodeExercise(
        "Flip", "Flip x.", reference=negated, cases=cases, mistakes=mistakes, **prose
    )
    exercise.check(lambda x: x)
    assert capsys.readouterr().out.endswith("Nothing has changed.\n")
