"""Comparing a reader's result with the right one, and saying what is off."""

import textwrap
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from dsplab import _checks as check
from dsplab._signal import Signal


def brief(value: Any) -> str:
    """A value in a few words."""
    with np.printoptions(precision=5, threshold=10, edgeitems=3, suppress=True, legacy="1.25"):
        return textwrap.shorten(repr(value) if isinstance(value, str) else str(value), 100)


def name_of(function: Callable[..., Any]) -> str:
    """What the reader called the function."""
    return getattr(function, "__name__", "your function")


def call_text(function: Callable[..., Any], arguments: Iterable[Any]) -> str:
    """The call, as the reader would type it."""
    return f"{name_of(function)}({', '.join(map(brief, arguments))})"


def difference(result: Any, expected: Any, tolerance: float) -> str:
    """How `result` departs from `expected`, or "" if it does not. Tuples compare part by part."""
    if isinstance(expected, Signal):
        if isinstance(result, Signal) and not check.same_rate(result.fs, expected.fs):
            yours, right = check.distinct(result.fs, expected.fs)
            return f"gave a Signal at fs={yours}, but should give fs={right}"
        expected = expected.samples
    if isinstance(result, Signal) and not isinstance(expected, tuple):  # one Signal is one result
        result = result.samples
    plainly = f"gave {brief(result)}, but should give {brief(expected)}"
    if isinstance(expected, str):
        return "" if isinstance(result, str) and result == expected else plainly
    if isinstance(expected, tuple):
        listed = isinstance(result, tuple | list) or getattr(result, "ndim", 0) > 0
        if not listed or isinstance(result, Signal) or len(result) != len(expected):
            return f"gave {brief(result)}, but should give {len(expected)} results"
        for place, parts in enumerate(zip(result, expected, strict=True), 1):
            if found := difference(*parts, tolerance):
                return f"{found} (result {place} of {len(expected)})"
        return ""
    try:
        got, wanted = np.asarray(result), np.asarray(expected)
        if got.shape != wanted.shape:
            sized = got.ndim > 0 and wanted.ndim > 0
            return (
                f"gave shape {got.shape}, but should give shape {wanted.shape}"
                if sized
                else plainly
            )
        wrong = ~np.isclose(got, wanted, rtol=tolerance, atol=tolerance)
    except (TypeError, ValueError):
        return plainly
    if not wrong.any():
        return ""
    if wanted.size <= 8 and brief(result) != brief(expected):
        return plainly
    at = tuple(np.argwhere(wrong)[0].tolist())
    pairs = ((f"{got[at]:.{digits}g}", f"{wanted[at]:.{digits}g}") for digits in range(6, 18))
    yours, right = next(
        (pair for pair in pairs if pair[0] != pair[1]), (str(got[at]), str(wanted[at]))
    )
    if not at:
        return f"gave {yours}, but should give {right}"
    return (
        f"is off in {wrong.sum()} of {wrong.size} places, first at index "
        f"{', '.join(map(str, at))}: {yours} instead of {right}"
    )
