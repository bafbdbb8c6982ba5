"""Decibels, safe at zero."""

from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array


@overload
def db(gain: complex, *, floor: float = -300) -> float: ...  # type: ignore[overload-overlap]
@overload
def db(gain: ArrayLike, *, floor: float = -300) -> Array: ...
def db(gain: ArrayLike, *, floor: float = -300) -> Array | float:
    """``20·log10|gain|``: an amplitude, or a ratio of amplitudes, in decibels.

    Parameters
    ----------
    gain
        Real or complex values of any shape. For a power, halve the result.
    floor
        The lowest result, in dB, so that a null gives a number and not ``-inf``.

    Returns
    -------
    Array or float
        Decibels, shaped like `gain`. The infinite gain at a pole stays infinite.

    Examples
    --------
    >>> from dsplab import db
    >>> db([10, -0.5, 1j, 0], floor=-120).round(2).tolist()
    [20.0, -6.02, 0.0, -120.0]
    """
    values = check.array("gain", gain, allow_complex=True, allow_empty=True, allow_infinite=True)
    with np.errstate(divide="ignore"):
        return np.maximum(20 * np.log10(np.abs(values)), check.number("floor", floor))[()]
