"""Filters in fixed-point arithmetic, exact to the last bit.

A signal word of B bits is a two's-complement integer that stands for a multiple of the step
``Q = 2**(1 - B)``, from -1 to 1 - Q. Words have 2 to 32 bits.

The rounding modes are ``"half_up"``, ``"half_even"`` and ``"half_away"`` (to the nearest, with
ties going upwards, to the even neighbour, or away from zero), ``"floor"`` (dropping the low bits)
and ``"toward_zero"``. A value that does not fit can ``"saturate"`` at the nearest end of the
range, or ``"wrap"`` round to the other end.
"""

from dsplab.fixedpoint._arrangement import arrange, section_gains
from dsplab.fixedpoint._coefficients import pole_movement, round_coefficients
from dsplab.fixedpoint._fixed_filter import FixedFilter, Run
from dsplab.fixedpoint._words import to_integers

__all__ = [
    "FixedFilter",
    "Run",
    "arrange",
    "pole_movement",
    "round_coefficients",
    "section_gains",
    "to_integers",
]
