"""Polynomials whose coefficients ascend in w = 1/z."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np

from dsplab._checks import Array

EPS = float(np.finfo(float).eps)
SHORT = 256  # the most coefficients worth long arithmetic, or roots that nobody asked for
FRACTION_BITS = 400
_POINT_BITS = 128  # places kept of a point, beyond its leading digit
_BLOCK = 1 << 19  # entries of a matrix of powers held at once


def trimmed(c: Array) -> Array:
    """`c` without trailing zeros; at least one coefficient stays."""
    if c[-1] != 0:
        return c
    used = np.flatnonzero(c)
    return c[: used[-1] + 1 if len(used) else 1]


def evaluate(c: Array, w: Array) -> Array:
    """The values at the points `w`, a one-dimensional complex array."""
    if len(c) <= 24:
        return _horner(c, w)
    used = np.flatnonzero(c)
    if len(used) <= 4:  # an echo or a comb
        return (w[:, None] ** used) @ c[used]
    # Horner's rule over blocks of coefficients leaves most of the work to one matrix product.
    width = math.isqrt(len(c)) + 1
    blocks = np.concatenate([c, np.zeros(-len(c) % width)]).reshape(-1, width)
    values, step = np.empty(len(w), complex), _BLOCK // width
    for first in range(0, len(w), step):
        some = w[first : first + step]
        powers = np.vander(some, width + 1, increasing=True)
        values[first : first + step] = _horner(blocks @ powers[:, :-1].T, powers[:, -1])
    return values


def _horner(c: Array, w: Array) -> Array:
    values = np.full(len(w), c[-1], complex)
    for coefficient in c[-2::-1]:
        values *= w
        values += coefficient
    return values


def _fixed_point(values: Array, bits: int) -> tuple[Array, Array]:
    """The real and imaginary parts of floats or mpmath numbers, times ``2**bits``, as integers."""

    def whole(value: Any) -> int:
        if not isinstance(value, float):
            return int(value * (1 << bits))
        top, bottom = value.as_integer_ratio()
        return (top << bits) // bottom

    listed = values.tolist()
    real, imag = [whole(v.real) for v in listed], [whole(v.imag) for v in listed]
    return np.array(real, object), np.array(imag, object)


def _long_horner(c: tuple[Array, Array], w: Array, count: int) -> tuple[Array, Array]:
    """`count` Taylor coefficients about each of `w`, from descending `c` and in its fixed point."""
    shift = _POINT_BITS - int(np.frexp(np.abs(w))[1].min(initial=0))
    x, y = _fixed_point(w, shift)
    real, imag = np.zeros((2, count + 1, len(w)), object)
    for real[0], imag[0] in zip(*c, strict=True):
        real[1:], imag[1:] = (
            ((real[1:] * x - imag[1:] * y) >> shift) + real[:-1],
            ((real[1:] * y + imag[1:] * x) >> shift) + imag[:-1],
        )
    return real[1:], imag[1:]


def _scale(c: Array) -> float:
    """A power of two near the largest of `c`."""
    return 2.0 ** max(math.frexp(np.abs(c).max())[1] - 1, -1000)


def taylor(c: Array, w: Array, count: int) -> Array:
    """The first `count` Taylor coefficients about each of `w`, shaped ``(count, len(w))``.

    Up to `SHORT` coefficients, long integers carry the sums, so cancellation costs no accuracy.
    """
    if len(c) > SHORT:
        rows = []
        for k in range(count):
            rows.append(evaluate(c, w))
            c = np.append(c[1:] * np.arange(1, len(c)), 0) / (k + 1)
        return np.array(rows)
    scale, one = _scale(c), 1 << FRACTION_BITS
    real, imag = _long_horner(_fixed_point(c[::-1] / scale, FRACTION_BITS), w, count)
    try:
        return ((real / one).astype(float) + 1j * (imag / one).astype(float)) * scale
    except OverflowError:
        return np.full((count, len(w)), np.inf, complex)


def newton_ratio(c: Array, bits: int) -> Callable[[Array], Array]:
    """The function P/P' of z, where P descends in z, worked out with `bits` binary places."""
    fixed = _fixed_point(c / _scale(c), bits)

    def ratio(z: Array) -> Array:
        (u, du), (v, dv) = _long_horner(fixed, z, 2)
        size = du * du + dv * dv
        size[size == 0] = 1
        return ((u * du + v * dv) / size).astype(float) + 1j * ((v * du - u * dv) / size).astype(
            float
        )

    return ratio


def from_roots(roots: Array) -> Array:
    """The product of ``1 - root·w`` over the roots."""
    c = np.zeros(len(roots) + 1, complex)
    c[0] = 1
    for root in _spread_out(roots) if len(roots) > 12 else roots:
        c[1:] -= root * c[:-1]
    return c


def _spread_out(roots: Array) -> Array:
    """Leja order: each root far from those before it, so that partial products stay small."""
    order, score = [int(np.abs(roots).argmax())], np.zeros(len(roots))
    for _ in roots[1:]:
        score += np.log(np.abs(roots - roots[order[-1]]) + EPS)
        score[order[-1]] = -np.inf
        order.append(int(score.argmax()))
    return roots[order]


def is_linear_phase(c: Array) -> bool:
    """Whether `c` mirrors itself, up to rounding and a constant factor such as -1."""
    largest = np.abs(c).argmax()
    mirror = c[::-1].conj()
    if mirror[largest] == 0:
        return False
    mismatch = np.abs(c - mirror * np.sign(c[largest]) / np.sign(mirror[largest])).max()
    return bool(mismatch <= 4 * EPS * min(len(c), 64) * abs(c[largest]))


def step_down(b: Array, a: Array) -> float | Fraction:
    """The energy of B/A's impulse response by the Schur-Cohn recursion; inf if A is unstable.

    It needs no roots, and is exact for arrays of fractions. ``a[0]`` must be 1.
    """
    size = max(len(b), len(a))
    b, a = (np.concatenate([c, np.zeros(size - len(c), np.result_type(b, a))]) for c in (b, a))
    energy = 0
    for k in range(size - 1, 0, -1):
        if a[k] == 0 and b[k] == 0:
            continue
        if abs(a[k]) >= abs(a[0]):
            return math.inf
        mirror = np.conj(a[k::-1]) / a[0]
        energy += abs(b[k]) ** 2 / abs(a[0])
        b[: k + 1] -= b[k] * mirror
        a[: k + 1] -= a[k] * mirror
    return energy + abs(b[0]) ** 2 / abs(a[0])
