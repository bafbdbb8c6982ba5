"""Argument checks. Each returns the cleaned value, or raises a ValueError naming the argument."""

import math
import numbers
import sys
import warnings
from collections.abc import Collection
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]
T = TypeVar("T")
Numbers = TypeVar("Numbers", bound=ArrayLike)

_PARTS_OF_PI = 2**12 * 3 * 5**3  # a multiple of the usual denominators, and of the usual grids


def warn(message: str, *, topic: str | None = None) -> None:
    """Warn of a doubtful call, at the caller's own line. `message` says what to write instead.

    One call into the package gives each message once, or one message on each `topic`.
    """
    entry = frame = sys._getframe()
    level = 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == "dsplab":
        entry, frame, level = frame, frame.f_back, level + 1
    # Kept with the outermost of our frames, so that it is forgotten when the call returns.
    given = entry.f_locals.setdefault("<warnings given>", set())
    if (topic or message) not in given:
        given.add(topic or message)
        warnings.warn(message, stacklevel=level)


def distinct(first: float, second: float) -> tuple[str, str]:
    """Two numbers as text, with enough digits to tell them apart."""
    digits = next((d for d in range(10, 17) if f"{first:.{d}g}" != f"{second:.{d}g}"), 17)
    return f"{first:.{digits}g}", f"{second:.{digits}g}"


def same_rate(first: float, second: float) -> bool:
    """Whether two sampling rates differ by no more than round-off."""
    return math.isclose(first, second, rel_tol=1e-9)


def _is_real(value: Any) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim == 0 and value.dtype.kind in "iuf"
    return isinstance(value, numbers.Real) and not isinstance(value, bool)


def _span(low: float, high: float) -> str:
    if math.isinf(high):
        return "" if math.isinf(low) else f" of at least {low:.10g}"
    return f" of at most {high:.10g}" if math.isinf(low) else f" from {low:.10g} to {high:.10g}"


def number(name: str, value: Any, low: float = -math.inf, high: float = math.inf) -> float:
    """A finite real number with ``low <= value <= high``."""
    if not (_is_real(value) and math.isfinite(value) and low <= value <= high):
        raise ValueError(f"{name} must be a finite number{_span(low, high)}, not {value!r}")
    return float(value)


def between(name: str, value: Any, low: float, high: float) -> float:
    """A real number with ``low < value < high``."""
    if not (_is_real(value) and low < value < high):
        raise ValueError(
            f"{name} must lie strictly between {low:.10g} and {high:.10g}, not {value!r}"
        )
    return float(value)


def positive(name: str, value: Any) -> float:
    """A finite number above zero."""
    if not (_is_real(value) and 0 < value < math.inf):
        raise ValueError(f"{name} must be a finite number above 0, not {value!r}")
    return float(value)


def integer(name: str, value: Any, low: float = -math.inf, high: float = math.inf) -> int:
    """A whole number with ``low <= value <= high``; 3.0 counts as one."""
    whole = _is_real(value) and math.isfinite(value) and value == int(value)
    if not (whole and low <= value <= high):
        raise ValueError(f"{name} must be a whole number{_span(low, high)}, not {value!r}")
    return int(value)


def one_of(name: str, value: T, options: Collection[Any]) -> T:
    """One of the listed options."""
    if isinstance(value, np.ndarray) or value not in list(options):
        raise ValueError(f"{name} must be one of {', '.join(map(repr, options))}, not {value!r}")
    return value


def array(
    name: str,
    value: Any,
    *,
    ndim: Collection[int] | None = None,
    allow_complex: bool = False,
    allow_empty: bool = False,
    allow_infinite: bool = False,
) -> Array:
    """Finite float64 (or complex128) values. May share memory with `value`: never write to it."""
    try:
        result = np.asarray(value)
        if result.dtype.kind not in "biufcO":
            raise TypeError
        result = result.astype(complex if result.dtype.kind == "c" else float, copy=False)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"{name} must be an array of numbers, not {value!r:.60}") from None
    if result.dtype.kind == "c" and not allow_complex:
        raise ValueError(f"{name} must be real, but is complex")
    if ndim is not None and result.ndim not in ndim:
        wanted = " or ".join(map(str, ndim))
        raise ValueError(f"{name} must have {wanted} dimension(s), but has shape {result.shape}")
    if result.size == 0 and not allow_empty:
        raise ValueError(f"{name} is empty; it needs at least one value")
    finite = np.isfinite(result) | np.isinf(result) if allow_infinite else np.isfinite(result)
    if not finite.all():
        where = tuple(np.argwhere(~finite)[0].tolist())
        place = f" at index {', '.join(map(str, where))}" if where else ""
        raise ValueError(f"{name} must be finite, but has {result[where]}{place}")
    return result


def vector(
    name: str, value: Any, *, allow_complex: bool = False, allow_empty: bool = False
) -> Array:
    """A one-dimensional `array`; a single number counts as one value."""
    checked = array(name, value, ndim=(0, 1), allow_complex=allow_complex, allow_empty=allow_empty)
    return np.atleast_1d(checked)


def warn_if_radians(f: Array, fs: float) -> None:
    """Warn if, at the default rate, `f` runs beyond Nyquist between plain fractions of π."""
    if fs != 1:
        return
    ends = np.array([f.min(initial=0), f.max(initial=0)])
    farthest = np.abs(ends).max()
    if 0.5 < farthest < 7 and ((ends / np.pi * _PARTS_OF_PI + 1e-7) % 1 < 2e-7).all():
        warn(
            f"f reaches {farthest / np.pi:.4g}π, but it is in cycles per sample; for radians per "
            "sample, pass f / (2 * np.pi)",
            topic="fs forgotten",
        )


def frequencies(f: Any, fs: float) -> Array:
    """The `array` `f`, with a warning if it lies so many periods out that `fs` must be wrong."""
    values = array("f", f)
    warn_if_radians(values, fs)
    farthest = np.abs(values).max()
    if farthest > (8 if fs == 1 else 100) * fs:
        warn(
            f"f reaches {farthest:.10g}, but fs is only {fs:.10g} and the response repeats every "
            "fs; if f is in hertz, give fs in hertz too, as in fs=48000",
            topic="fs forgotten",
        )
    return values


def finite(result: Numbers, problem: str) -> Numbers:
    """A computed `result`, unless it has overflowed; `problem` says what to change."""
    if not np.isfinite(result).all():
        raise ValueError(problem)
    return result


def generator(seed: Any) -> np.random.Generator:
    """The random generator for a `seed` argument."""
    if isinstance(seed, np.random.Generator):
        return seed
    return np.random.default_rng(integer("seed", seed, 0))
