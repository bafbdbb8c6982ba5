"""Exercises that the browser marks, so that they also work on the site."""

import hashlib
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab.course._card import Card, prose

Answer = float | Sequence[float]


def _plain(name: str, text: str) -> str:
    if "$" in prose(name, text):
        raise ValueError(f"{name} is shown as plain text, so write it without $…$: {text!r}")
    return " ".join(text.split())


class NumberExercise(Card):
    """A question whose `answer` is a number, or a list of numbers in order.

    An answer counts within `tolerance` (by default 1% of each number). `mistakes` maps each usual
    wrong answer (a tuple, for a list) to a plain-text remark on what went wrong. `question`,
    `hint` and `solution` are Markdown with ``$…$`` maths.
    """

    def __init__(
        self,
        title: str,
        question: str,
        *,
        answer: Answer,
        hint: str,
        solution: str,
        mistakes: Mapping[Any, str] | None = None,
        unit: str = "",
        tolerance: float | None = None,
    ) -> None:
        super().__init__(title, question, hint, solution)
        self._unit = unit
        self._tolerance = None if tolerance is None else check.number("tolerance", tolerance, 0)
        self._answer = check.vector("answer", answer)
        self._mistakes = [
            (check.vector("each mistake", wrong), _plain("a mistake's remark", remark))
            for wrong, remark in (mistakes or {}).items()
        ]
        for wrong, _ in self._mistakes:
            same_length = len(wrong) == len(self._answer)
            if same_length and (abs(wrong - self._answer) <= self._slack(self._answer)).all():
                raise ValueError(f"the mistake {wrong.tolist()} is within tolerance of the answer")

    def _slack(self, values: Array) -> Array:
        slack = 0.01 * abs(values) if self._tolerance is None else self._tolerance
        return slack + 1e-9 * (abs(values) + (np.abs(values).max() or 1))

    def _rules(self) -> dict[str, Any]:
        def target(values: Array) -> dict[str, Any]:
            return {"values": values.tolist(), "slack": self._slack(values).tolist()}

        mistakes = [target(wrong) | {"remark": remark} for wrong, remark in self._mistakes]
        return {"answer": target(self._answer), "mistakes": mistakes, "unit": self._unit}


class ChoiceExercise(Card):
    """A question with one right `answer`, among `mistakes` that each map to why they are wrong.

    The options and remarks are plain text. They appear in a shuffled order that never changes.
    """

    def __init__(
        self,
        title: str,
        question: str,
        *,
        answer: str,
        mistakes: Mapping[str, str],
        hint: str,
        solution: str,
    ) -> None:
        super().__init__(title, question, hint, solution)
        if not mistakes or answer in mistakes:
            raise ValueError("mistakes must list at least one option, and not the answer")
        self._options = {_plain("answer", answer): ""} | {
            _plain("an option", option): _plain("a mistake's remark", remark)
            for option, remark in mistakes.items()
        }

    def _rules(self) -> dict[str, Any]:
        def shuffled(option: tuple[str, str]) -> bytes:
            return hashlib.sha256((self.title + option[0]).encode()).digest()

        return {"options": sorted(self._options.items(), key=shuffled)}
