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

    Parameters
    ----------
    title
        Plain text.
    question, hint, solution
        Markdown, with ``$…$`` maths.
    answer
        The right number or numbers.
    mistakes
        Maps each usual wrong answer (a tuple, for a list) to a plain-text remark on what went
        wrong. None may be within tolerance of the answer.
    unit
        Plain text, shown beside the box.
    tolerance
        How far off each number may be, in its own unit; by default 1% of it.

    Examples
    --------
    >>> from dsplab.course import NumberExercise
    >>> NumberExercise(
    ...     "Alias", "Where is 7 kHz heard at $f_s = 8$ kHz?", answer=1, unit="kHz",
    ...     mistakes={7: "That is above fs/2."}, hint="Fold it.", solution="$8 - 7 = 1$.",
    ... )
    [Exercise: Alias. Run this cell to answer it.]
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

    Parameters
    ----------
    title
        Plain text.
    question, hint, solution
        Markdown, with ``$…$`` maths.
    answer
        The right option.
    mistakes
        Maps each wrong option, of which there is at least one, to a remark.

    Examples
    --------
    >>> from dsplab.course import ChoiceExercise
    >>> ChoiceExercise(
    ...     "Order", "Where does the prefilter go?", answer="Before the sampler",
    ...     mistakes={"After it": "Aliases cannot be told from tones by then."},
    ...     hint="What does sampling lose?", solution="Before, while the tones are still apart.",
    ... )
    [Exercise: Order. Run this cell to answer it.]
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
