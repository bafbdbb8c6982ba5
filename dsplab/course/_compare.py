"""Comparing a reader's result with the right one, and saying what is off."""

import textwrap
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np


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
    plainly = f"gave {brief(result)}, but should give {brief(expected)}"
    if isinstance(expected, str):
        return "" if isinstance(result, str) and result == expected else plainly
    if isinstance(expected, tuple):
        listed = isinstance(result, tuple | list) or getattr(result, "ndim", 0) > 0
        if not listed or len(result) != len(expected):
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
    if wanted.size <= 8:
        return plainly
    at = tuple(np.argwhere(wrong)[0].tolist())
    return (
        f"is off in {wrong.sum()} of {wrong.size} places, first at index "
        f"{', '.join(map(str, at))}: {got[at]:.6g} instead of {wanted[at]:.6g}"
    )
