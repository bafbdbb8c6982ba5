"""Windows, named as in ``scipy.signal.get_window``, for filters and spectra alike."""

import numbers
from collections.abc import Sequence
from typing import Any

import numpy as np

from dsplab import _checks as check
from dsplab._checks import Array

# A name, a name with its parameters, or the values themselves.
Window = str | Sequence[Any] | Array

# The weights of cos(0), cos(θ), cos(2θ), … as θ runs from -π to π.
COSINE_SUMS = {
    "rectangular": (1.0,),
    "boxcar": (1.0,),
    "hann": (0.5, 0.5),
    "hamming": (0.54, 0.46),
    "blackman": (0.42, 0.5, 0.08),
    "blackmanharris": (0.35875, 0.48829, 0.14128, 0.01168),
}
_LARGEST_BETA = 700  # the Bessel function overflows soon after
_CHOICES = (
    "one of 'rectangular', 'bartlett', 'hann', 'hamming', 'blackman', 'blackmanharris', "
    "('kaiser', beta) or another window of scipy.signal.get_window"
)


def window_values(
    window: Window, length: int, *, periodic: bool = False, name: str = "window"
) -> Array:
    """The `length` finite values of a window, which errors call `name`.

    A periodic window is a symmetric one a sample longer, less its last sample. A window given as
    values is returned as it is.
    """
    parts = (window,) if isinstance(window, str) else window
    if isinstance(parts, Sequence) and len(parts) and isinstance(parts[0], str):
        values = _named(tuple(parts), length, periodic, name)
        if values is None:
            raise ValueError(f"{name} must be {_CHOICES}, not {window!r:.60}")
        return values if length > 1 else np.ones(1)
    if window is None or callable(window) or isinstance(window, numbers.Number):
        raise ValueError(f"{name} must be {_CHOICES}, not {window!r:.60}")
    values = check.vector(name, window)
    if len(values) != length:
        raise ValueError(
            f"{name} must be a name, a tuple such as ('kaiser', beta), or {length} values, "
            f"not {len(values)}"
        )
    return values.copy()


def kaiser_at(position: Array, beta: float) -> Array:
    """Kaiser's window, at any positions from -1 to 1."""
    from scipy.special import i0

    return i0(beta * np.sqrt(1 - position**2)) / i0(beta)


def _named(window: tuple[Any, ...], length: int, periodic: bool, name: str) -> Array | None:
    span = length if periodic and length > 1 else length - 1
    position = (2 * np.arange(length) - span) / max(span, 1)  # -1 to 1
    match window:
        case (kind,) if kind in COSINE_SUMS:
            values = np.full(length, COSINE_SUMS[kind][0])
            for k, weight in enumerate(COSINE_SUMS[kind][1:], 1):
                values += weight * np.cos(k * np.pi * position)
            return np.maximum(values, 0)
        case ("bartlett",):
            return 1 - np.abs(position)
        case ("kaiser", beta):
            return kaiser_at(position, check.number("the window's beta", beta, 0, _LARGEST_BETA))
    return _from_scipy(window, length, periodic, name)


def _from_scipy(window: tuple[Any, ...], length: int, periodic: bool, name: str) -> Array | None:
    from scipy.signal import get_window

    try:
        with np.errstate(all="ignore"):
            values = get_window(window if window[1:] else window[0], length, fftbins=periodic)
    except (ArithmeticError, LookupError, TypeError, ValueError) as error:
        if not window[1:]:
            return None
        raise ValueError(f"{name} must be {_CHOICES}, not {window!r:.60}: {error}") from None
    if values.shape != (length,) or values.dtype.kind != "f" or not np.isfinite(values).all():
        raise ValueError(f"{name}={window!r:.60} has no finite values; change its parameters")
    # Linear phase needs the two halves to be equal to the last bit.
    symmetric = not periodic and np.allclose(values, values[::-1], rtol=0, atol=1e-9)
    return (values + values[::-1]) / 2 if symmetric else values
