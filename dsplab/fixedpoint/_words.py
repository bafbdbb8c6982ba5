"""Words, and the rules for making a number fit one."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check

ROUNDINGS = ("half_up", "half_even", "half_away", "floor", "toward_zero")
OVERFLOWS = ("saturate", "wrap")


def word_length(name: str, bits: Any) -> int:
    """The argument `name`, checked to be a number of bits."""
    return check.integer(name, bits, 2, 32)


def to_integers(
    x: ArrayLike,
    bits: int,
    *,
    fraction_bits: int | None = None,
    rounding: str = "half_up",
    overflow: str = "saturate",
) -> Any:
    """The words of `bits` bits that stand for `x`, in units of ``2**-fraction_bits``.

    By default all but the sign bit are fraction bits, so 1.0 just overflows. The words come as
    64-bit integers, in which the product of any two is exact.
    """
    half = 2 ** (word_length("bits", bits) - 1)
    fraction = bits - 1 if fraction_bits is None else fraction_bits
    unit = 2.0 ** -check.integer("fraction_bits", fraction, 0, 62)
    wraps = check.one_of("overflow", overflow, OVERFLOWS) == "wrap"
    span, values = 2 * half * unit, check.array("x", x)
    steps = (np.fmod(values, span) if wraps else np.clip(values, -span, span)) / unit
    whole = np.trunc(steps)
    rest = steps - whole
    if check.one_of("rounding", rounding, ROUNDINGS) == "half_even":
        whole = np.rint(steps)
    elif rounding == "floor":
        whole = np.floor(steps)
    elif rounding != "toward_zero":
        whole = whole + (rest >= 0.5) - (rest < -0.5 if rounding == "half_up" else rest <= -0.5)
    words = whole.astype(np.int64)
    return ((words + half) % (2 * half) - half if wraps else np.clip(words, -half, half - 1))[()]


def offsets(rounding: str, dropped: int) -> tuple[int, int, int]:
    """What to add before dropping bits: always, to a negative value, and to an odd result."""
    if not dropped:
        return 0, 0, 0
    half = 1 << (dropped - 1)
    return {
        "half_up": (half, 0, 0),
        "half_even": (half - 1, 0, 1),
        "half_away": (half, -1, 0),
        "floor": (0, 0, 0),
        "toward_zero": (0, 2 * half - 1, 0),
    }[rounding]


@dataclass(frozen=True)
class Arithmetic:
    """The word lengths and the rules of a processor."""

    bits: int
    coefficient_bits: int
    accumulator_bits: int
    rounding: str
    overflow: str

    @classmethod
    def checked(
        cls, bits: Any, coefficient_bits: Any, accumulator_bits: Any, rounding: Any, overflow: Any
    ) -> "Arithmetic":
        return cls(
            word_length("bits", bits),
            word_length("coefficient_bits", coefficient_bits),
            check.integer("accumulator_bits", accumulator_bits, bits, 64),
            check.one_of("rounding", rounding, ROUNDINGS),
            check.one_of("overflow", overflow, OVERFLOWS),
        )

    def dropped(self, fraction_bits: int) -> int:
        """How many low bits of a product the accumulator has no room for."""
        lacking = self.bits + self.coefficient_bits - self.accumulator_bits
        return min(max(lacking, 0), fraction_bits)
