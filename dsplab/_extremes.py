"""The true highest and lowest gain of a filter over bands, peaks between grid points included.

A grid is laid out so that every lobe holds several points. Each local extreme on it then
brackets a true one, and all the brackets are narrowed together.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np

from dsplab._checks import Array
from dsplab._filter import Filter

Band = tuple[float, float]

_ZOOM = np.linspace(0, 1, 9)  # each round narrows a bracket fourfold
_ROUNDS = 6
_ROUNDS_FOR_NULLS = 10  # a null is a cusp, so its depth settles more slowly than a peak
_TERMS = 11  # of a Taylor series whose argument is at most π/16: exact to round-off
_AROUND_ROOT = np.r_[0, 0.25 * 1.5 ** np.arange(40)]
_MOST_ROOTS = 400
_CEILING = 1e15


def centred_response(taps: Array) -> Callable[[Array], Array]:
    """The response about the middle tap, as a function of 0 to 0.5 cycles per sample.

    FFTs give its Taylor series on a grid, after which a point costs the same at any length.
    """
    size = 1 << max(6, math.ceil(math.log2(8 * len(taps))))
    middle = (len(taps) - 1) / 2
    slope = 2 * np.pi * (np.arange(len(taps)) - middle) / size
    powers = np.cumprod([taps] + [slope / k for k in range(1, _TERMS)], axis=0)
    series = np.fft.rfft(powers, size) * (-1j) ** np.arange(_TERMS)[:, None]
    series *= np.exp(2j * np.pi * middle * np.arange(size // 2 + 1) / size)

    def response(f: Array) -> Array:
        nearest = np.rint(f * size).astype(int)
        offset = f * size - nearest
        total = series[-1][nearest]
        for term in series[-2::-1]:
            total *= offset
            total += term[nearest]
        return total

    return response


def band_grid(band: Band, order: int, density: int = 16) -> Array:
    """Points across a band, crowded towards its edges as ripples are."""
    low, high = band
    count = density * (4 + math.ceil(order * (high - low)))
    grid = low + (high - low) * np.sin(np.linspace(0, np.pi / 2, count)) ** 2
    grid[-1] = high
    return np.minimum(grid, high)


def _near_roots(roots: Array) -> Array:
    """Points around each root on the scale of its distance from the circle, and between roots."""
    roots = roots[(roots != 0) & (roots.imag >= 0)]
    centres = np.abs(np.angle(roots)) / (2 * np.pi)
    widths = np.abs(1 - np.abs(roots)) / (2 * np.pi)
    reach = np.outer(widths, _AROUND_ROOT)
    ends = np.unique(np.r_[0, centres, 0.5])
    gaps = ends[:-1, None] + np.diff(ends)[:, None] * _ZOOM
    return np.r_[(centres[:, None] + reach).ravel(), (centres[:, None] - reach).ravel(), gaps.flat]


def _merged_grid(band: Band, order: int, extra: Array) -> Array:
    points = np.union1d(band_grid(band, order), extra[(extra > band[0]) & (extra < band[1])])
    # Near-duplicates would make a bracket that round-off alone decides.
    return points[np.r_[True, np.diff(points) > 1e-15]]


def root_grid(order: int, roots: Array) -> Array:
    """From 0 to 0.5 cycles per sample, with several points in every lobe that these roots make."""
    return _merged_grid((0, 0.5), order, _near_roots(roots))


def _narrowed(
    curve: Callable[[Array], Array], left: Array, right: Array, sign: Array, rounds: int
) -> tuple[Array, Array]:
    """Where ``sign * curve`` is greatest in each bracket, and that greatest value."""
    rows = np.arange(len(left))
    for _ in range(rounds):
        f = left[:, None] * (1 - _ZOOM) + right[:, None] * _ZOOM
        y = sign[:, None] * curve(f.ravel()).reshape(f.shape)
        best = y.argmax(axis=1)
        left = f[rows, np.maximum(best - 1, 0)]
        right = f[rows, np.minimum(best + 1, len(_ZOOM) - 1)]
    return f[rows, best], y[rows, best]


def with_turning_points(curve: Callable[[Array], Array], grid: Array) -> Array:
    """`grid` with every peak and trough of `curve` added, so that it is monotonic in between."""
    slope = np.sign(np.diff(curve(grid)))
    turns = np.flatnonzero(slope[:-1] * slope[1:] < 0)
    if not len(turns):
        return grid
    found, _ = _narrowed(curve, grid[turns], grid[turns + 2], slope[turns], _ROUNDS_FOR_NULLS)
    return np.union1d(grid, found)


def highest(
    curve: Callable[[Array], Array], searches: Sequence[tuple[Array, int]]
) -> list[tuple[float, float]]:
    """For each (grid, sign), where ``sign * curve`` is greatest, and the curve's value there."""
    values = curve(np.concatenate([grid for grid, _ in searches]))
    lefts, rights, signs, start = [], [], [], 0
    for grid, sign in searches:
        y = sign * values[start : start + len(grid)]
        start += len(grid)
        padded = np.r_[-np.inf, y, -np.inf]
        # With several points a lobe, one in the lower half of the range cannot be the highest.
        tops = np.flatnonzero((y > padded[:-2]) & (y >= padded[2:]) & (2 * y >= y.max() + y.min()))
        lefts.append(grid[np.maximum(tops - 1, 0)])
        rights.append(grid[np.minimum(tops + 1, len(grid) - 1)])
        signs.append(np.full(len(tops), sign))
    left, right, direction = map(np.concatenate, (lefts, rights, signs))
    f, y = _narrowed(curve, left, right, direction, _ROUNDS)
    owned = np.split(np.arange(len(f)), np.cumsum([len(each) for each in signs])[:-1])
    winners = [own[y[own].argmax()] for own in owned]
    return [(float(f[row]), float(direction[row] * y[row])) for row in winners]


def extreme_gains(h: Filter, searches: Sequence[tuple[Band, int]]) -> list[tuple[float, float]]:
    """For each (band, sign), the frequency and gain of the highest (1) or lowest (-1) point."""
    order, extra = h.order, np.empty(0)
    plain_taps = h.is_fir and h.form == "ba"
    if plain_taps:
        centred = centred_response(h.ba[0])
    else:
        extra = _near_roots(np.r_[h.poles, h.zeros if order <= _MOST_ROOTS else []])

    def gain(f: Array) -> Array:
        with np.errstate(all="ignore"):
            size = np.abs(centred(f) if plain_taps else h.response(f * h.fs))
        return np.fmin(size, _CEILING)  # a pole on the circle gives inf or NaN

    bands = [((low / h.fs, high / h.fs), sign) for (low, high), sign in searches]
    found = highest(gain, [(_merged_grid(band, order, extra), sign) for band, sign in bands])
    return [(f * h.fs, value) for f, value in found]
