"""Words, and the rules for making a number fit one."""

from dataclasses import dataclass
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._rounding import ROUNDINGS, to_whole
from dsplab._signal import Signal

OVERFLOWS = ("saturate", "wrap")


def word_length(name: str, bits: Any) -> int:
    """The argument `name`, checked to be a number of bits."""
    return check.integer(name, bits, 2, 32)


def to_integers(
    x: ArrayLike | Signal,
    bits: int,
    *,
    fraction_bits: int | None = None,
    rounding: str = "half_up",
    overflow: str = "saturate",
) -> Array:
    """The words of `bits` bits that stand for `x`, in units of ``2**-fraction_bits``.

    Parameters
    ----------
    x
        Real values, of any shape.
    bits
        The word length, 2 to 32.
    fraction_bits
        The bits after the point, 0 to 62. By default ``bits - 1``, so that 1.0 just overflows.
    rounding
        One of the modes of `dsplab.fixedpoint`.
    overflow
        "saturate" or "wrap".

    Returns
    -------
    Array
        The words in the shape of `x`, as 64-bit integers, in which the product of any two is
        exact.

    Examples
    --------
    >>> from dsplab.fixedpoint import to_integers
    >>> to_integers([0.5, -1, 1], 16).tolist()
    [16384, -32768, 32767]
    >>> to_integers([1], 16, overflow="wrap").tolist()
    [-32768]
    """
    half = 2 ** (word_length("bits", bits) - 1)
    fraction = bits - 1 if fraction_bits is None else fraction_bits
    unit = 2.0 ** -check.integer("fraction_bits", fraction, 0, 62)
    wraps = check.one_of("overflow", overflow, OVERFLOWS) == "wrap"
    span, values = 2 * half * unit, check.array("x", x)
    steps = (np.fmod(values, span) if wraps else np.clip(values, -span, span)) / unit
    return fitted(to_whole(steps, rounding).astype(np.int64), int(bits), overflow)[()]


@overload
def fitted(value: int, bits: int, overflow: str) -> int: ...
@overload
def fitted(value: Array, bits: int, overflow: str) -> Array: ...
def fitted(value: int | Array, bits: int, overflow: str) -> int | Array:
    """Whole numbers, made to fit a word in one of the `OVERFLOWS`."""
    half = 2 ** (bits - 1)
    if overflow == "wrap":
        return (value + half) % (2 * half) - half
    if isinstance(value, int):
        return min(max(value, -half), half - 1)
    return np.clip(value, -half, half - 1)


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
