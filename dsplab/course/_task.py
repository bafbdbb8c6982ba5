"""The check of a lab task."""

import contextlib
import copy
import inspect
import os
import pkgutil
import sys
import warnings
from collections.abc import Callable, Iterable
from types import FrameType, TracebackType
from typing import Any, Generic, Self, TypeVar

from dsplab.course._compare import call_text, difference, name_of

Result = TypeVar("Result")


class _NotYet(Exception):
    pass


class _Watch:
    """A profile hook that notes a call into any of the named functions, classes or modules."""

    def __init__(self, names: Iterable[str]) -> None:
        self._modules: list[str] = []
        self._codes: dict[Any, str] = {}
        self.seen = ""
        for name in names:
            target = pkgutil.resolve_name(name)
            if inspect.ismodule(target):
                self._modules.append(name)
                continue
            members = vars(target).values() if inspect.isclass(target) else [target]
            codes = {getattr(inspect.unwrap(member), "__code__", None) for member in members}
            if not codes - {None}:
                raise ValueError(f"calls to {name} cannot be detected: it is not written in Python")
            self._codes |= dict.fromkeys(codes, name)

    def __call__(self, frame: FrameType, event: str, _argument: Any) -> None:
        if event == "call" and not self.seen:
            module = f"{frame.f_globals.get('__name__')}."
            inside = (name for name in self._modules if module.startswith(f"{name}."))
            self.seen = self._codes.get(frame.f_code) or next(inside, "")


class Task(Generic[Result]):
    """Judges a student's function by its behaviour, in a ``with`` block.

    The block must judge at least two calls. It stops at the first fault and prints it; under the
    grader it also raises. Afterwards `passed` tells whether all was well.

    Parameters
    ----------
    function
        The student's function.
    without
        Dotted names of functions, classes or modules that it may not call, even indirectly.

    Examples
    --------
    >>> from dsplab.course import Task
    >>> def wrap(f, fs):
    ...     return f % fs
    >>> with Task(wrap, without=["dsplab.sampling"]) as folding:
    ...     folding.expect((1, 8), 1)
    ...     folding.require(folding.call(7, 8) < 4, "7 should fold to below fs/2")
    Not yet: 7 should fold to below fs/2.
    >>> folding.passed
    False
    """

    def __init__(self, function: Callable[..., Result], *, without: Iterable[str] = ()) -> None:
        self._function = function
        self._watch = _Watch(without)
        self._calls = self._judged = 0
        self.passed = False

    def call(self, *arguments: object) -> Result:
        """The student's result for copies of `arguments`.

        Parameters
        ----------
        arguments
            What to call the function with.

        Returns
        -------
        object
            Whatever it returns. An error, a forbidden call or a result of None stops the block.
        """
        self._calls += 1
        copies, previous = copy.deepcopy(arguments), sys.getprofile()
        try:
            # nbgrader gives no marks to a cell that writes to stderr, even a harmless warning.
            with warnings.catch_warnings(action="ignore"), contextlib.redirect_stderr(sys.stdout):
                sys.setprofile(self._watch)
                try:
                    result = self._function(*copies)
                finally:
                    sys.setprofile(previous)
        except NotImplementedError:
            raise
        except (Exception, SystemExit) as error:
            call = call_text(self._function, arguments)
            raise _NotYet(f"{call} raised {type(error).__name__}: {error}") from None
        if self._watch.seen:
            raise _NotYet(f"it uses {self._watch.seen}, and the task is to write that yourself")
        if result is None:
            raise _NotYet(f"{call_text(self._function, arguments)} returned nothing")
        return result

    def expect(
        self,
        arguments: tuple[Any, ...],
        expected: object,
        *,
        tolerance: float = 1e-9,
        hint: str = "",
    ) -> None:
        """Require that the call with `arguments` gives `expected`.

        Parameters
        ----------
        arguments
            A tuple of what to call the function with.
        expected
            A number, an array, a `Signal`, a string, or a tuple of these. A Signal counts as its
            samples; where both results are Signals, their rates must agree too.
        tolerance
            The error allowed, both absolute and relative.
        hint
            Plain text to follow the complaint.
        """
        found = difference(self.call(*arguments), expected, tolerance)
        self.require(not found, f"{call_text(self._function, arguments)} {found}. {hint}")

    def require(self, condition: object, complaint: str) -> None:
        """Stop with `complaint` unless `condition` holds.

        Parameters
        ----------
        condition
            What must be true.
        complaint
            Plain text that says what is wrong.
        """
        self._judged += 1
        if not condition:
            raise _NotYet(complaint)

    def __repr__(self) -> str:
        return f"Task({name_of(self._function)}, {'passed' if self.passed else 'not passed'})"

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, _: TracebackType | None
    ) -> bool:
        name = name_of(self._function)
        if error is None:
            if min(self._calls, self._judged) < 2:
                raise ValueError("a Task must judge at least two calls, or a constant would pass")
            self.passed = True
            print(f"Correct: {name} passes these checks.")
            return False
        if not isinstance(error, Exception):
            return False
        if isinstance(error, NotImplementedError):
            verdict = f"Waiting for your code: {name} is not written yet."
        elif isinstance(error, _NotYet):
            complaint = str(error).strip()
            verdict = f"Not yet: {complaint}" + "." * (not complaint.endswith((".", "?")))
        else:
            verdict = f"Not yet: the result of {name} could not be measured ({error})."
        if os.environ.get("NBGRADER_EXECUTION"):
            raise AssertionError(verdict) from None
        print(verdict)
        return True
