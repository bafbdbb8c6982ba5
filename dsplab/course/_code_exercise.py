"""An exercise answered with a function, which is judged by what it returns."""

import copy
import inspect
import textwrap
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from dsplab import _checks as check
from dsplab.course._card import Card
from dsplab.course._compare import call_text, difference, name_of

Function = Callable[..., Any]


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
        return not difference(result, expected, self._tolerance)

    def _recognise(self, results: list[Any]) -> str:
        for mistaken, remark in self._mistakes.items():
            if all(map(self._agree, results, self._run(mistaken))):
                return remark
        return ""

    def _verdict(self, function: Function) -> str:
        if not callable(function):
            return "Pass the function itself, without brackets after its name."
        calls = [call_text(function, case) for case in self._cases]
        results = []
        for call, case in zip(calls, self._cases, strict=True):
            try:
                results.append(function(*copy.deepcopy(case)))
            except Exception as error:
                return f"Not yet: {call} raised {type(error).__name__}: {error}"
        if all(result is None or result is ... for result in results):
            return f"Waiting for your code: {name_of(function)} returns nothing yet."
        for call, result, expected in zip(calls, results, self._expected, strict=True):
            if found := difference(result, expected, self._tolerance):
                return f"Not yet: {call} {found}.\n{self._recognise(results)}".strip()
        return f"Correct on all {len(results)} cases."

    def _audit(self) -> None:
        for mistaken, remark in self._mistakes.items():
            if not self._verdict(mistaken).endswith(remark):
                raise AssertionError(f"{self.title}: no case exposes the mistake {remark!r}")
