"""An exercise answered with a function, which is judged by what it returns."""

import copy
import inspect
import textwrap
import warnings
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from dsplab import _checks as check
from dsplab.course._card import Card
from dsplab.course._compare import call_text, difference, name_of

Function = Callable[..., Any]


def _quiet(mistaken: Function) -> Function:
    """A function that is wrong on purpose, without the warnings that the reader did not cause."""

    def run(*arguments: Any) -> object:
        with warnings.catch_warnings(action="ignore"):
            return mistaken(*arguments)

    return run


class CodeExercise(Card):
    """A function to write, which `check` judges by what it returns.

    Parameters
    ----------
    title
        Plain text.
    question, hint, solution
        Markdown, with ``$…$`` maths.
    reference
        The right function. Its source, which Python must be able to find, ends the solution.
    cases
        Tuples of arguments. Their right results must not all be the same.
    mistakes
        Maps functions that make a usual mistake to a remark on it.
    tolerance
        The error allowed, both absolute and relative. A `Signal` counts as its samples; where both
        results are Signals, their rates must agree too.

    Examples
    --------
    >>> from dsplab.course import CodeExercise
    >>> from dsplab.sampling import fold
    >>> exercise = CodeExercise(
    ...     "Fold", "Write `fold(f, fs)`.", reference=fold, cases=[(1, 8), (7, 8)],
    ...     hint="Use `%`.", solution="Shift, wrap and shift back.",
    ... )
    >>> exercise.check(lambda f, fs: f % fs)
    Not yet: <lambda>(7, 8) gave 7, but should give -1.0.
    >>> exercise.check(lambda f, fs: (f + fs / 2) % fs - fs / 2)
    Correct on all 2 cases.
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
        self._mistakes = {_quiet(wrong): remark for wrong, remark in (mistakes or {}).items()}
        self._tolerance = check.number("tolerance", tolerance, 0)
        self._expected = self._run(reference)
        if all(self._agree(result, self._expected[0]) for result in self._expected):
            raise ValueError("cases must have different right results, or a constant would pass")

    def check(self, function: Function) -> None:
        """Run the reader's function, and print what is right or what is off.

        Parameters
        ----------
        function
            The function itself. It is given copies of each case's arguments.
        """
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
