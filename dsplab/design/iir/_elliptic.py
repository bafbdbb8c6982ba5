"""Jacobi's elliptic functions by Landen's transformation.

A modulus is carried as the pair (k, k') with k² + k'² = 1, since either can be so near 1 that the
other cannot be recovered from it.
"""

import math

import numpy as np

from dsplab._checks import Array

Modulus = tuple[float, float]


def modulus(ratio: float) -> Modulus:
    """The modulus ``1/ratio``."""
    return 1 / ratio, math.sqrt((ratio - 1) / ratio * (ratio + 1) / ratio)


def _descent(start: Modulus) -> list[float]:
    """Ever smaller moduli, ending where the elliptic functions have become circular ones."""
    (k, complement), moduli = start, []
    while k > 1e-150:
        k, complement = (k / (1 + complement)) ** 2, 2 * math.sqrt(complement) / (1 + complement)
        moduli.append(k)
    return moduli


def quarter_period(k: Modulus) -> float:
    """The complete elliptic integral K."""
    return math.pi / 2 * math.prod(1 + step for step in _descent(k))


def period_ratio(k: Modulus) -> float:
    """K'/K, which an elliptic function of order N multiplies by N."""
    return quarter_period((k[1], k[0])) / quarter_period(k)


def modulus_with(ratio: float) -> Modulus:
    """The inverse of `period_ratio`, by theta series in whichever nome is the smaller."""
    if ratio < 1:
        complement, k = modulus_with(1 / ratio)
        return k, complement
    nome = math.exp(-math.pi * ratio)
    theta2 = 2 * math.exp(-math.pi * ratio / 4) * sum(nome ** (n * n + n) for n in range(5))
    theta3, theta4 = (1 + 2 * sum(q ** (n * n) for n in range(1, 5)) for q in (nome, -nome))
    return (theta2 / theta3) ** 2, (theta4 / theta3) ** 2


def sn(u: Array, k: Modulus) -> Array:
    """``sn(u·K, k)``, for complex `u` too."""
    w = np.sin(u * np.pi / 2)
    for step in reversed(_descent(k)):
        w = (1 + step) * w / (1 + step * w * w)
    return w


def imaginary_arcsn(y: float, k: Modulus) -> float:
    """The v for which ``sn(j·v·K, k) = j·y``."""
    previous = k[0]
    for step in _descent(k):
        y, previous = 2 * y / ((1 + step) * (1 + math.hypot(1, previous * y))), step
    return 2 / math.pi * math.asinh(y)
