"""The ways to make a number whole, for quantizers and for fixed-point arithmetic."""

from fractions import Fraction
from typing import Any, overload

import numpy as np

from dsplab import _checks as check
from dsplab._checks import Array

ROUNDINGS = ("half_up", "half_even", "half_away", "floor", "toward_zero")


@overload
def to_whole(value: Fraction, rounding: str) -> int: ...
@overload
def to_whole(value: Array, rounding: str) -> Array: ...
def to_whole(value: Any, rounding: str) -> int | Array:
    """Exact fractions, or floats up to ``2**52``, made whole in one of the `ROUNDINGS`."""
    below = value // 1 if isinstance(value, Fraction) else np.floor(value)
    if check.one_of("rounding", rounding, ROUNDINGS) == "floor":
        return below
    if rounding == "toward_zero":
        return below + ((value < 0) & (value != below))
    # Comparing is exact, where floor(value + 0.5) would round 0.49999999999999994 up.
    past_middle, tie = 2 * value > 2 * below + 1, 2 * value == 2 * below + 1
    if rounding == "half_even":
        tie &= below % 2 == 1
    elif rounding == "half_away":
        tie &= value > 0
    return below + (past_middle | tie)


def looks_like_words(x: Array, full_range: float) -> bool:
    """Whether samples seem to be a converter's integers, which were never scaled."""
    return bool(50 * full_range < max(x.max(), -x.min()) <= 2**32 and (x == np.rint(x)).all())
