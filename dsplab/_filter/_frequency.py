"""What a cascade of stages does to tones. Frequencies are in radians per sample."""

from collections.abc import Sequence

import numpy as np

from dsplab._checks import Array
from dsplab._filter._factors import Stage
from dsplab._filter._polynomial import evaluate

_RING = np.exp(2j * np.pi * (np.arange(4) + 0.5) / 4)


def gain_at(stages: Sequence[Stage], w: Array) -> Array:
    """H at the points ``z = 1/w``: infinite at a pole, and the limit where a zero cancels it."""
    total, singular = np.ones(len(w), complex), np.zeros(len(w), bool)
    with np.errstate(all="ignore"):
        for top, bottom in stages:
            if bottom.degree == 0:
                total *= top.values(w)
                continue
            divisor, delicate, at_pole = bottom.as_divisor(w)
            total *= top.values(w, delicate) / divisor
            singular[at_pole] = True
        if singular.any():
            total[singular] = _limit(stages, w[singular])
    total[~np.isfinite(total)] = np.inf
    return total


def _limit(stages: Sequence[Stage], w: Array) -> Array:
    """The mean over a small ring round each point, unless H grows as the ring shrinks."""
    radius = 1e-5 / max(sum(bottom.degree for _, bottom in stages), 10)
    rings = (w[:, None, None] * (1 + radius * np.outer([1, 0.1], _RING))).ravel()
    values, every = np.ones(len(rings), complex), np.arange(len(rings))
    for top, bottom in stages:
        values *= top.values(rings, every) / bottom.values(rings, every)
    wide, narrow = values.reshape(len(w), 2, -1).transpose(1, 0, 2)
    grows = np.abs(narrow).max(axis=1) > 3 * np.abs(wide).max(axis=1)
    return np.where(grows, np.inf, wide.mean(axis=1))


def telling_points(poles: Array) -> Array:
    """Points on the unit circle at which rounding would show: all round it, and near each pole."""
    even = 2 * np.pi * (np.arange(64) + 0.382) / 64
    near = np.angle(poles) + np.maximum(np.abs(1 - np.abs(poles)), 1e-5) * [[-1], [0.3]]
    return np.exp(1j * np.append(even, np.unique(near)))


def holds(b: Array, a: Array, z: Array, parts: Sequence[Array]) -> bool:
    """Whether B/A at the points `z` is the sum of `parts`, to ten digits of their size."""
    size = np.abs(parts).sum(axis=0)
    with np.errstate(all="ignore"):
        error = np.abs(evaluate(b, 1 / z) / evaluate(a, 1 / z) - np.sum(parts, axis=0))
    return bool((error <= 1e-10 * (size + min(size.max(), 1))).all())


def group_delay(stages: Sequence[Stage], omega: Array) -> Array:
    """Minus the slope of the phase, leaving out its jumps."""
    return np.sum([top.group_delay(omega) - bottom.group_delay(omega) for top, bottom in stages], 0)


def phase(stages: Sequence[Stage], omega: Array) -> Array:
    """The phase followed from 0, where it lies in (-π, π]; π higher where the sign has flipped."""
    points = np.append(omega, 0.0)
    smooth = np.sum([top.phase(points) - bottom.phase(points) for top, bottom in stages], axis=0)
    smooth -= 2 * np.pi * np.ceil(smooth[-1] / (2 * np.pi) - 0.5 - 1e-3)
    gain = gain_at(stages, np.exp(-1j * points))
    wrapped = np.angle(gain)
    exact = wrapped + 2 * np.pi * np.round((smooth + np.pi / 2 - wrapped) / (2 * np.pi))
    # At a null or a pole the computed angle is noise, and disagrees with the smooth one.
    agrees = np.abs(np.sin(exact - smooth)) < 0.02
    return np.where(agrees & (gain != 0) & np.isfinite(gain), exact, smooth)[:-1]


def mean_square(stages: Sequence[Stage], poles: Array, order: int) -> float:
    """The mean of ``|H|²`` round the circle, on panels that shrink towards each pole."""
    edges = [np.linspace(-np.pi, np.pi, order + 17)]
    for pole in np.unique(poles[poles != 0]):
        gap = 1 - abs(pole)
        steps = gap * 2.0 ** np.arange(-1, np.log2(2 * np.pi / (order + 16) / gap) + 1)
        near = np.angle(pole) + np.concatenate([-steps, steps])
        edges.append((near + np.pi) % (2 * np.pi) - np.pi)
    cuts = np.unique(np.concatenate(edges))
    nodes, weights = np.polynomial.legendre.leggauss(16)
    halves = np.diff(cuts)[:, None] / 2
    omega = cuts[:-1, None] + halves * (1 + nodes)
    power = np.abs(gain_at(stages, np.exp(-1j * omega.ravel()))) ** 2
    return float(power @ (halves * weights).ravel() / (2 * np.pi))
