"""Roots of polynomials, with repeated roots told apart from close ones.

Rounding the coefficients scatters an m-fold root over a ring of radius about eps^(1/m), so no
fixed distance separates the two cases. Instead, a cluster counts as one repeated root if a
polynomial that has such a root matches the given coefficients to within their rounding.
"""

import cmath
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from dsplab._checks import Array
from dsplab._filter._polynomial import (
    EPS,
    FRACTION_BITS,
    SHORT,
    evaluate,
    from_roots,
    newton_ratio,
    taylor,
)

MOST_ROOTS = 2048
ON_CIRCLE = 1e-12  # a radius this close to 1 is 1 with rounding error


def roots(c: Array) -> Array:
    """The z at which ``c[0] + c[1]/z + …`` vanishes. Neither end of `c` may be 0.

    A repeated root comes back as equal numbers, and real `c` gives exact conjugate pairs.
    """
    if abs(c[0]) < 1e-290 * np.abs(c).max():
        raise ValueError("a root overflows: the first coefficient is under 1e-290 of the largest")
    if len(c) <= 2:
        return (-c[1:] / c[0]).astype(complex)
    if len(c) == 3:
        return _quadratic(complex(-c[1] / c[0] / 2), complex(c[2] / c[0]))
    stride = int(np.gcd.reduce(np.flatnonzero(c)))
    if stride > 1:  # a comb: a shorter polynomial in z^stride
        turns = np.exp(2j * np.pi * np.arange(stride) / stride)
        found = np.outer(roots(c[::stride]) ** (1 / stride), turns).ravel()
    elif len(c) > MOST_ROOTS + 1:
        raise ValueError(
            f"roots can be found for orders up to {MOST_ROOTS}, but this one is {len(c) - 1}; "
            "ba, response, group_delay and apply do not need them"
        )
    else:
        found = _general(c)
    paired = found if np.iscomplexobj(c) else conjugate_pairs(found)
    # Should refinement ever part a pair, plain eigenvalues still keep a real filter real.
    return np.roots(c).astype(complex) if paired is None else paired


def _quadratic(mean: complex, product: complex) -> Array:
    scale = max(abs(mean), math.sqrt(abs(product)))
    square = (mean / scale) ** 2 - product / scale / scale
    if abs(square) <= 3 * EPS:
        return np.array([mean, mean])
    offset = scale * cmath.sqrt(square)
    if mean.imag == product.imag == 0 and square.real < 0:
        return np.array([mean + offset, mean - offset])
    larger = max(mean + offset, mean - offset, key=abs)
    return np.array([larger, product / larger])


def _general(c: Array) -> Array:
    # A first coefficient that is mere rounding (a windowed sinc's) stands for a root near
    # infinity, which would swamp the others in the eigenvalue problem.
    size = np.abs(c)
    if size[0] < 1e-10 * size[1] and size[1] > 1e-7 * size.max():
        found = np.append(roots(c[1:]), -c[1] / c[0])
        if size[0] < 1e-13 * size[1]:
            return found
        return _polished(c, found) if len(c) <= SHORT else _newton_step(c, found)
    found = np.roots(c).astype(complex)
    if len(c) > SHORT:
        return _newton_step(c, found)
    doubt = uncertainty(c, found)
    if (doubt <= 1e-13 * np.abs(found)).all():
        return found
    merged = _merged(c, found, doubt)
    return _polished(c, found) if merged is None else merged


def _newton_step(c: Array, found: Array) -> Array:
    """`found`, each moved by one step of Newton's method where that step is a small one."""
    # P/P' comes from powers of z inside the unit circle, and of 1/z outside it.
    step, inside = np.empty(len(found), complex), np.abs(found) <= 1
    with np.errstate(all="ignore"):
        value, slope = taylor(c[::-1], found[inside], 2)
        step[inside] = value / slope
        w = 1 / found[~inside]
        value, slope = taylor(c, w, 2)
        step[~inside] = value / (w * ((len(c) - 1) * value - w * slope))
        return np.where(np.abs(step) < 1e-6 * np.abs(found), found - step, found)


def uncertainty(c: Array, found: Array) -> Array:
    """How far the rounding of `c` could move each of its roots, to first order."""
    gaps = np.abs(found[:, None] - found)
    reach = np.maximum(np.abs(found), 1)
    gaps = np.where(gaps == 0, 1, gaps) / reach[:, None]
    small = (np.abs(found) / reach**2).astype(complex)
    size = np.where(reach > 1, evaluate(np.abs(c), small), evaluate(np.abs(c[::-1]), small))
    with np.errstate(all="ignore"):
        return EPS * size.real / abs(c[0]) / gaps.prod(axis=1)


def _polished(c: Array, found: Array) -> Array:
    """The roots of exactly these coefficients, or else `found`."""
    better = _aberth(c, found, FRACTION_BITS, sweeps=100)
    return found if better is None else better


def _aberth(c: Array, found: Array, bits: int, sweeps: int, floor: float = 0) -> Array | None:
    """Newton's method on all roots at once, each pushed away from the others.

    It stops at the last digits of each root, or of `floor` if that is larger; None if it does not.
    """
    # The nudge lets a conjugate pair become two real roots, and the reverse.
    z = np.where(found == 0, 1e-18, found) * (1 + 1e-9 * np.exp(1j * np.arange(1, len(found) + 1)))
    moving, ratio_at = np.arange(len(z)), newton_ratio(c, bits)
    for _ in range(sweeps):
        gaps = z[moving, None] - z
        repulsion = (1 / np.where(gaps == 0, np.inf, gaps)).sum(axis=1)
        ratio = ratio_at(z[moving])
        step = ratio / (1 - ratio * repulsion)
        z[moving] -= step
        moving = moving[np.abs(step) > 4 * EPS * np.maximum(np.abs(z[moving]), floor)]
        if not len(moving):
            return z
    return None


def precise_roots(coefficients: Sequence[Any] | Array, problem: str) -> Array:
    """As `roots`, for mpmath numbers at the working precision; `problem` is the error's message.

    Rounding the coefficients to floats scatters a cluster of roots, and polishing gathers it again.
    """
    import mpmath

    c = np.array(coefficients, object) / max(map(abs, coefficients))
    is_real = not any(each.imag for each in c)
    guesses = np.roots(c.astype(complex).real if is_real else c.astype(complex)).astype(complex)
    bits = mpmath.mp.prec - mpmath.mag(min(abs(c[0]), abs(c[-1])))
    found = _aberth(c, guesses, bits, sweeps=1000, floor=1e-3)
    if found is not None and is_real:
        real = np.abs(found.imag) <= 1e-13 * np.maximum(np.abs(found), 1e-3)
        upper = found[~real & (found.imag > 0)]
        found = np.concatenate([found[real].real, upper, upper.conj()])
    if found is None or len(found) != len(c) - 1:
        raise ValueError(problem)
    return found


def _merged(c: Array, found: Array, doubt: Array) -> Array | None:
    """The roots with each cluster made one repeated root, or None if that does not fit `c`."""
    gaps = np.abs(found[:, None] - found)
    doubt = np.where((gaps == 0).sum(axis=1) > 1, 0, doubt)
    tried = len(found)
    for slack in 2.0 ** np.arange(14, -6, -1):
        labels = _components(gaps <= slack * np.minimum(doubt[:, None], doubt))
        names, counts = np.unique(labels, return_counts=True)
        if len(names) == len(found):
            break
        if len(names) == tried:
            continue
        tried = len(names)
        together = labels[:, None] == labels
        across, apart = np.where(together, gaps, 0), np.where(together, np.inf, gaps)
        if (apart.min(axis=1) < 1.5 * across.max(axis=1)).any():
            continue  # part of a crowd, as the poles of a narrow filter are, and not a cluster
        centres = np.array([found[labels == name].mean() for name in names])
        fitted = _fit(c / c[0], centres, counts)
        if fitted is not None:
            return np.repeat(fitted, counts)
    return None


def _components(linked: Array) -> Array:
    """For each item, the lowest index that a chain of links reaches."""
    labels = np.arange(len(linked))
    while True:
        lowest = np.minimum(labels, np.where(linked, labels, len(labels)).min(axis=1))
        if (lowest == labels).all():
            return labels
        labels = lowest


def _fit(c: Array, centres: Array, counts: Array) -> Array | None:
    """Gauss-Newton steps to roots of these multiplicities that give `c` within rounding."""
    ends = np.cumsum(counts) - 1
    partners = np.abs(centres[:, None] - centres.conj()).argmin(axis=1)
    with np.errstate(all="ignore"):
        scale = np.minimum(from_roots(-np.abs(np.repeat(centres, counts))).real, np.abs(c).max())
        for step in range(8):
            if not np.iscomplexobj(c):
                centres = (centres + centres[partners].conj()) / 2
            every = np.repeat(centres, counts)
            misfit = ((from_roots(every) - c) / scale)[1:]
            worst = np.abs(misfit).max()
            if worst <= EPS * (2 if step == 0 else min(len(c) ** 2 / 2, 200)):
                return centres
            if not worst < (0.1 if step < 3 else 1e-8):
                break
            slopes = np.array([from_roots(np.delete(every, end)) for end in ends]).T * counts
            centres = centres + np.linalg.lstsq(slopes / scale[1:, None], misfit)[0]
    return None


def conjugate_pairs(found: Array) -> Array | None:
    """The roots as exact conjugate pairs and exactly real values; None if they do not pair."""
    slack = 1e-10 * np.abs(found)
    upper, lower = np.sort(found[found.imag > slack]), np.sort(found[found.imag < -slack].conj())
    if len(upper) != len(lower):
        return None
    # Sorting lines up nearly all partners; equal real parts can shuffle the rest.
    astray = np.abs(upper - lower) > 1e-10 * np.abs(upper)
    spare = lower[astray]
    for root in upper[astray]:
        nearest = np.abs(spare - root).argmin()
        if abs(spare[nearest] - root) > 1e-10 * abs(root):
            return None
        spare[nearest] = np.inf
    pairs = np.column_stack([upper, upper.conj()]).ravel()
    return np.concatenate([np.sort(found[np.abs(found.imag) <= slack].real), pairs])


def grouped(found: Array, doubt: Array | float) -> tuple[Array, Array]:
    """The distinct roots and their multiplicities, when each may be off by its `doubt`."""
    if len(found) > MOST_ROOTS or not len(found):
        return np.unique(found, return_counts=True)
    doubt = np.broadcast_to(doubt, found.shape)
    order = np.argsort(doubt, kind="stable")  # so that the surest member names its group
    found, doubt = found[order], doubt[order]
    labels = _components(np.abs(found[:, None] - found) <= doubt[:, None] + doubt)
    names, counts = np.unique(labels, return_counts=True)
    return found[names], counts
