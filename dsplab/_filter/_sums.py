"""The sum of two filters: ``B1/A1 + B2/A2 = (B1·A2 + B2·A1)/(A1·A2)``.

Rounding those products ruins a narrow filter of high order. Its poles are then kept as they are,
and the new zeros are found from a numerator formed in long numbers.
"""

from collections.abc import Sequence

import numpy as np
from numpy.polynomial.polynomial import polyadd

from dsplab._checks import Array
from dsplab._filter import _precise
from dsplab._filter._factors import Expanded, Factor, Stage
from dsplab._filter._polynomial import EPS

HIGHEST_ORDER = 512
_PROBLEM = (
    f"these filters cannot be added accurately (above order {HIGHEST_ORDER}, only FIR or broad "
    "ones can); add their outputs instead: h.apply(x) + g.apply(x)"
)


def coefficients(first: tuple[Array, Array], second: tuple[Array, Array]) -> tuple[Array, Array]:
    """``b, a`` of the sum, by the formula."""
    (b1, a1), (b2, a2) = first, second
    if np.array_equal(a1, a2):
        tops, bottom = (b1, b2), a1
    else:
        tops, bottom = (np.convolve(b1, a2), np.convolve(b2, a1)), np.convolve(a1, a2)
    length = max(map(len, tops))
    return np.sum([np.pad(top, (0, length - len(top))) for top in tops], axis=0), bottom


def roots(first: Sequence[Stage], second: Sequence[Stage]) -> _precise.Zpk:
    """Zeros, poles and gain of the sum. A pole that both filters have is counted once."""
    import mpmath

    if max(sum(s[side].degree for s in (*first, *second)) for side in (0, 1)) > HIGHEST_ORDER:
        raise ValueError(_PROBLEM)
    (z1, p1, rest1), (z2, p2, rest2) = _parts(first), _parts(second)
    (zeros, z1, z2), (poles, p1, p2) = _shared(z1, z2), _shared(p1, p2)
    terms = [
        [*rest, *(np.array([1, -root]) for root in own)]
        for rest, own in ((rest1, np.append(z1, p2)), (rest2, np.append(z2, p1)))
    ]
    with mpmath.workprec(_precise.bits_for(max(map(len, terms)))):
        top: Array = polyadd(*map(_precise.product, terms))
        if all(factor.is_real for stage in (*first, *second) for factor in stage):
            top = np.array([each.real for each in top], object)
        found, gain, delay = _precise.roots_and_gain(top, _PROBLEM)
    if gain == 0:
        return found, found, 0
    return _precise.padded(np.append(zeros, found), np.concatenate([poles, p1, p2]), gain, delay)


def _is_long(factor: Factor) -> bool:
    return isinstance(factor, Expanded) and factor.degree > 2


def _parts(stages: Sequence[Stage]) -> tuple[Array, Array, list[Array]]:
    """The zeros that are at hand, all the poles, and the numerator's other factors."""
    zeros, rest = [np.empty(0, complex)], []
    for top, _ in stages:
        if _is_long(top):
            rest.append(top.coefficients)
        else:
            zeros.append(top.roots)
            rest.append(np.append(np.zeros(top.delay), top.gain))
    return np.concatenate(zeros), np.concatenate([bottom.roots for _, bottom in stages]), rest


def _shared(first: Array, second: Array) -> tuple[Array, Array, Array]:
    """The roots that both have, to within rounding, and then those that only one of them has."""
    both = np.zeros(len(first), bool)
    for index, root in enumerate(first):
        gaps = np.abs(second - root)
        if len(gaps) and gaps.min() <= 4 * EPS * abs(root):
            both[index], second = True, np.delete(second, gaps.argmin())
    return first[both], first[~both], second
