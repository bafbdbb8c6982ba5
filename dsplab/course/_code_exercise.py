"""An exercise answered with a function, which is judged by what it returns."""

import copy
import inspect
import textwrap
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from dsplab import _checks as check
from dsplab.course._card import Card

Function = Callable[..., Any]


def _brief(value: Any) -> str:
    with np.printoptions(precision=5, threshold=10, edgeitems=3, suppress=True, legacy="1.25"):
        return textwrap.shorten(repr(value) if isinstance(value, str) else str(value), 120)


class CodeExercise(Card):
    """A function to write. `check` runs it on each of `cases`, a list of argument tuples.

    It must agree with `reference` to within `tolerance`; the source of `reference` ends the worked
    solution. `mistakes` maps functions that make a usual mistake to a remark on it.
    """

    def __init__(
        self,
        title: str,
        question: str,
        *,
        reference: Function,
        cases: Iterable[tuple[Any, ...]],
        hint: str,
        solution: str,
        mistakes: Mapping[Function, str] | None = None,
        tolerance: float = 1e-9,
    ) -> None:
        super().__init__(title, question, hint, solution)
        self._solution += f"\n\n```python\n{textwrap.dedent(inspect.getsource(reference))}```"
        self._cases = list(cases)
        self._mistakes = dict(mistakes or {})
        self._tolerance = check.number("tolerance", tolerance, 0)
        self._expected = self._run(reference)
        if all(self._agree(result, self._expected[0]) for result in self._expected):
            raise ValueError("cases must have different right results, or a constant would pass")

    def check(self, function: Function) -> None:
        """Run the reader's function, and print what is right or what is off."""
        print(self._verdict(function))

    def _run(self, function: Function) -> list[Any]:
        return [function(*copy.deepcopy(case)) for case in self._cases]

    def _agree(self, result: Any, expected: Any) -> bool:
        if isinstance(expected, str):
            return isinstance(result, str) and result == expected
        if isinstance(expected, tuple):
            paired = isinstance(result, tuple | list | np.ndarray) and len(result) == len(expected)
            return paired and all(map(self._agree, result, expected))
        try:
            close = np.allclose(result, expected, rtol=self._tolerance, atol=self._tolerance)
            return np.shape(result) == np.shape(expected) and bool(close)
        except (TypeError, ValueError):
            return False

    def _recognise(self, results: list[Any]) -> str:
        for mistaken, remark in self._mistakes.items():
            if all(map(self._agree, results, self._run(mistaken))):
                return remark
        return ""

    def _verdict(self, function: Function) -> str:
        if not callable(function):
            return "Pass the function itself, without brackets after its name."
        name = getattr(function, "__name__", "function")
        calls = [f"{name}({', '.join(map(_brief, case))})" for case in self._cases]
        results = []
        for call, case in zip(calls, self._cases, strict=True):
            try:
                results.append(function(*copy.deepcopy(case)))
            except Exception as error:
                return f"Not yet: {call} raised {type(error).__name__}: {error}"
        if all(result is None or result is ... for result in results):
            return f"Waiting for your code: {name} returns nothing yet."
        for call, result, expected in zip(calls, results, self._expected, strict=True):
            if not self._agree(result, expected):
                found = (
                    f"Not yet: {call} gave {_brief(result)}, but should give {_brief(expected)}."
                )
                return f"{found}\n{self._recognise(results)}".strip()
        return f"Correct on all {len(results)} cases."

    def _audit(self) -> None:
        for mistaken, remark in self._mistakes.items():
            if not self._verdict(mistaken).endswith(remark):
                raise AssertionError(f"{self.title}: no case exposes the mistake {remark!r}")
