"""Ratios of polynomials in mpmath's long numbers, for sums that would cancel in floats."""

import functools
from collections.abc import Iterable

import numpy as np

from dsplab._checks import Array
from dsplab._filter._roots import precise_roots

Zpk = tuple[Array, Array, complex]


def bits_for(order: int) -> int:
    """Enough precision to hold a product of `order` floats, and then some."""
    return 200 + 60 * order


def long_numbers(values: Array) -> Array:
    """The same values, as mpmath's numbers."""
    import mpmath

    return np.frompyfunc(mpmath.mpmathify, 1, 1)(values.astype(object))


def product(polynomials: Iterable[Array]) -> Array:
    """The polynomials multiplied out, at mpmath's working precision."""
    return functools.reduce(np.convolve, map(long_numbers, polynomials), long_numbers(np.ones(1)))


def roots_and_gain(c: Array, problem: str) -> tuple[Array, complex, int]:
    """The roots, gain and delay in ``Σ c[k]·w^k = gain · w^delay · ∏(1 - root·w)``."""
    used = np.flatnonzero(c)
    if not len(used):
        return np.empty(0, complex), 0, 0
    gain = complex(c[used[0]])
    if not 1e-300 < abs(gain) < 1e300:
        raise ValueError(problem)
    return precise_roots(c[used[0] : used[-1] + 1], problem), gain, int(used[0])


def padded(zeros: Array, poles: Array, gain: complex, delay: int) -> Zpk:
    """``gain · w^delay · ∏(1 - zero·w)/∏(1 - pole·w)``, with its roots at the origin added."""
    order = max(len(zeros) + delay, len(poles))
    zeros = np.append(zeros, np.zeros(order - delay - len(zeros)))
    return zeros, np.append(poles, np.zeros(order - len(poles))), gain
