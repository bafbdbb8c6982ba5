"""Marks that run far off their panel, brought within reach without changing what is seen.

A point is a row (x, y) of positions across the axes, 0 to SPAN; a NaN in it is a gap.
"""

import numpy as np

from dsplab._checks import Array

SPAN = 4096
REACH = 32000  # about the most that 16 bits hold
_WALLS = [(axis, side) for axis in (0, 1) for side in (-1, 1)]
_UPRIGHT = 12  # a piece this narrow moves under half a pixel if its far end is merely clamped


def finite(values: Array, limits: tuple[float, float], scale: str) -> Array:
    """Infinities, and what a log axis cannot show, as numbers far off the panel."""
    if scale == "log":
        return np.clip(values, 1e-300, 1e300)
    far = np.sign(values) * (1e4 * abs(limits[1] - limits[0])) + limits[0]
    return np.where(np.isinf(values), far, values)


def positions(values: Array, limits: tuple[float, float], scale: str) -> Array:
    """Where `values` lie along an axis."""
    values, (low, high) = finite(values, limits, scale), limits
    if scale == "log":
        values, low, high = np.log(values), np.log(low), np.log(high)
    with np.errstate(over="ignore"):
        return np.clip((values - low) * (SPAN / (high - low)), -1e307, 1e307)


def _crossings(a: Array, b: Array, axis: int, side: int) -> tuple[Array, Array, Array]:
    """Which pieces from `a` to `b` cross a wall, where, and whether they do so on the way out."""
    a_out, b_out = side * a[:, axis] > REACH, side * b[:, axis] > REACH
    which = np.flatnonzero((a_out != b_out) & ~np.isnan(a + b).any(axis=1))
    leaving = b_out[which]
    inner = np.where(leaving[:, None], a[which], b[which])
    outer = np.where(leaving[:, None], b[which], a[which])
    # Measured from the inner end, so that the outer one's size costs no accuracy.
    share = (side * REACH - inner[:, axis]) / (outer[:, axis] - inner[:, axis])
    at = inner + share[:, None] * (outer - inner)
    at[:, axis] = side * REACH
    upright = np.abs(outer - inner)[:, 1 - axis] <= _UPRIGHT
    needed = ~(upright & (np.abs(inner[:, axis]) <= 2 * SPAN))
    return which[needed], at[needed], leaving[needed]


def _clamp(points: Array, axis: int, side: int) -> None:
    points[:, axis] = side * np.minimum(side * points[:, axis], REACH)


def line(points: Array) -> Array:
    """A line with a corner added wherever it meets a wall, and the rest laid along the wall."""
    for axis, side in _WALLS:
        which, at, _ = _crossings(points[:-1], points[1:], axis, side)
        points = np.insert(points, which + 1, at, axis=0)
        _clamp(points, axis, side)
    return points


def area(points: Array) -> Array:
    """Like `line` for polygons, whose closing sides count too."""
    edges = np.diff(~np.isnan(points).any(axis=1) * 1, prepend=0, append=0)
    return line(np.insert(points, np.flatnonzero(edges < 0), points[edges[:-1] > 0], axis=0))


def arrows(points: Array) -> Array:
    """Tail, head and gap for each arrow, with the ends slid along it to the walls."""
    points = points.copy()
    for axis, side in _WALLS:
        which, at, leaving = _crossings(points[::3], points[1::3], axis, side)
        points[3 * which + leaving] = at
        _clamp(points, axis, side)
    return points


def image(corners: Array, pixels: Array) -> tuple[Array, Array]:
    """A picture's corners and pixels, without the columns and rows that are out of view."""
    corners = corners.copy()
    for axis in (0, 1):
        edges = np.linspace(corners[0, axis], corners[1, axis], pixels.shape[1 - axis] + 1)
        seen = np.flatnonzero(np.diff(np.clip(edges, -SPAN, 2 * SPAN)))
        if len(seen):
            pixels = pixels.take(seen, axis=1 - axis)
            corners[:, axis] = edges[seen[0]], edges[seen[-1] + 1]
    return corners, pixels
