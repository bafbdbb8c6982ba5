"""Complex arithmetic at the precision of the current decimal context, and roots found with it."""

import math
from decimal import Decimal, getcontext

import numpy as np

from dsplab._checks import Array

_MAX_SWEEPS = 500


class Precise:
    """A complex number with decimal parts."""

    __slots__ = ("imag", "real")

    def __init__(self, real: Decimal | float, imag: Decimal | float = 0) -> None:
        self.real, self.imag = Decimal(real), Decimal(imag)

    def __add__(self, other: "Precise") -> "Precise":
        return Precise(self.real + other.real, self.imag + other.imag)

    def __sub__(self, other: "Precise") -> "Precise":
        return Precise(self.real - other.real, self.imag - other.imag)

    def __mul__(self, other: "Precise") -> "Precise":
        a, b, c, d = self.real, self.imag, other.real, other.imag
        return Precise(a * c - b * d, a * d + b * c)

    def __truediv__(self, other: "Precise") -> "Precise":
        size = other.real * other.real + other.imag * other.imag
        return self * Precise(other.real / size, -other.imag / size)

    def __complex__(self) -> complex:
        return complex(float(self.real), float(self.imag))

    def exp(self) -> "Precise":
        """By halving until the series is short, then squaring back."""
        halvings = 16 + math.ceil(math.log2(1 + abs(complex(self))))
        small, total = self / Precise(2**halvings), Precise(1)
        for n in range(getcontext().prec // 5 + 2, 0, -1):
            term = total * small
            total = Precise(1 + term.real / n, term.imag / n)
        for _ in range(halvings):
            total = total * total
        return total


def _newton_step(coefficients: list[Decimal], root: complex) -> complex:
    x, y = Decimal(root.real), Decimal(root.imag)
    u = v = du = dv = Decimal(0)
    for coefficient in coefficients:
        du, dv = du * x - dv * y + u, du * y + dv * x + v
        u, v = u * x - v * y + coefficient, u * y + v * x
    return complex(Precise(u, v) / Precise(du, dv)) if du or dv else 0j


def roots(coefficients: list[Decimal]) -> Array:
    """The roots of a real, descending polynomial, each to the last digits of a float.

    Rounding the coefficients scatters a cluster of roots; Aberth's iteration gathers it again.
    """
    largest = max(map(abs, coefficients))
    found = np.roots([float(each / largest) for each in coefficients]).astype(complex)
    # Off the real axis and apart, or real guesses could never become a complex pair.
    found += 1e-9 * (abs(found) + 1e-9) * np.exp(1j * np.arange(1, len(found) + 1))
    moving = list(range(len(found)))
    for _ in range(_MAX_SWEEPS):
        for index in moving.copy():
            step = _newton_step(coefficients, found[index])
            gaps = found[index] - found
            step /= 1 - step * np.sum(1 / gaps[gaps != 0])
            found[index] -= step
            if abs(step) <= 1e-15 * max(abs(found[index]), 1e-3):
                moving.remove(index)
        if not moving:
            break
    real = abs(found.imag) <= 1e-13 * np.maximum(abs(found), 1e-3)
    upper = found[~real & (found.imag > 0)]
    if moving or 2 * len(upper) + real.sum() != len(found):
        raise ValueError("the digital zeros cannot be resolved; lower the order, or use bilinear")
    return np.r_[found[real].real, upper, upper.conj()]
