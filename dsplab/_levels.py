"""Decibels, safe at zero."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check


def db(gain: ArrayLike, *, floor: float = -300) -> Any:
    """``20·log10|gain|``, never below `floor`: a null gives a number, not -inf and a warning."""
    size = np.abs(check.array("gain", gain, allow_complex=True, allow_empty=True))
    with np.errstate(divide="ignore"):
        return np.maximum(20 * np.log10(size), check.number("floor", floor))[()]
