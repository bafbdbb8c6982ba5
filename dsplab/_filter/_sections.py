"""Second-order sections from roots."""

import numpy as np

from dsplab._checks import Array
from dsplab._filter._factors import Factor
from dsplab._filter._roots import MOST_ROOTS

_SAFE_IN_ANY_ORDER = 10
_HARMLESS = np.log(1e4)


def sections(top: Factor, bottom: Factor) -> Array:
    """Rows of six whose product is `top` over `bottom`, with the gain in the first."""
    if max(top.degree, bottom.degree) <= 2:
        row = np.zeros(6, float if top.is_real and bottom.is_real else complex)
        row[: top.degree + 1], row[3 : bottom.degree + 4] = top.coefficients, bottom.coefficients
        return row[None]
    order = max(top.degree, bottom.degree)
    if order > MOST_ROOTS:
        raise ValueError(f"sections are limited to order {MOST_ROOTS}, not {order}; use ba")
    # Each sample of delay holds a place as a zero at the origin, and is shifted in afterwards.
    zeros, poles = (np.pad(side.roots, (0, order - len(side.roots))) for side in (top, bottom))
    if top.is_real and bottom.is_real:
        from scipy.signal import zpk2sos

        rows = zpk2sos(zeros, poles, 1)
    else:
        zeros, poles = (side[np.argsort(np.angle(side))] for side in (zeros, poles))
        rows = np.hstack([_quadratics(zeros), _quadratics(poles)])
    owed = top.delay
    for row in rows[::-1]:
        while owed and row[2] == 0:
            row[:3], owed = [0, row[0], row[1]], owed - 1
    rows = balanced(rows)
    rows[0, :3] *= top.gain
    return rows + 0.0


def _quadratics(roots: Array) -> Array:
    first, second = np.pad(roots, (0, len(roots) % 2)).reshape(-1, 2).T
    return np.column_stack([np.ones(len(first)), -first - second, first * second])


def _levels(rows: Array) -> Array:
    """The natural logarithm of each section's gain, over a grid of frequencies."""
    count = min(max(128, 4 * len(rows)), 2048)
    even = (np.arange(count) + 0.382) * np.pi / count
    # Narrow filters do all their work near their poles, between the points of an even grid.
    peaks = np.angle(-rows[:, 4] + np.sqrt(rows[:, 4] ** 2 - 4 * rows[:, 5] + 0j))
    omega = np.concatenate([even, -even if np.iscomplexobj(rows) else [], np.unique(peaks) + 1e-7])
    powers = np.exp(-1j * np.outer(np.arange(3), omega))
    top, bottom = (np.log(np.abs(half @ powers) + 1e-300) for half in (rows[:, :3], rows[:, 3:]))
    return (top - bottom).astype(np.float32)


def _exposure(levels: Array) -> float:
    """The logarithm of the most by which round-off between two sections can be magnified."""
    before = np.cumsum(levels, axis=0)
    return float((before.max(axis=1) + (before[-1] - before).max(axis=1)).max() - before[-1].max())


def _interleaved(rows: Array) -> Array:
    """Poles in bit-reversed order of angle, so that every early part resembles the whole."""
    roots = -rows[:, 4] + np.sqrt(rows[:, 4] ** 2 - 4 * rows[:, 5] + 0j)
    places = sorted(range(len(rows)), key=lambda k: f"{k:016b}"[::-1])
    return np.argsort(np.abs(roots) * np.sign(np.angle(roots) - np.median(np.angle(roots))))[places]


def greedy_order(levels: Array) -> list[int]:
    """An order in which no early part boosts what a later part must undo.

    Each row of `levels` is the logarithm of one section's gain, over a grid of frequencies.
    """
    whole, so_far = levels.sum(axis=0), np.zeros_like(levels[0])
    left, order = list(range(len(levels))), []
    while left:
        trial = so_far + levels[left]
        best = int((trial.max(axis=1) + (whole - trial).max(axis=1)).argmin())
        so_far = trial[best]
        order.append(left.pop(best))
    return order


def balanced(rows: Array) -> Array:
    """A long cascade, reordered if an early part boosts what a later part must undo.

    In a careless order, the round-off in a hundred sections can exceed the signal.
    """
    if len(rows) <= _SAFE_IN_ANY_ORDER:
        return rows
    levels = _levels(rows)
    if _exposure(levels) < _HARMLESS:
        return rows
    orders = [np.arange(len(rows)), _interleaved(rows), np.array(greedy_order(levels))]
    return rows[min(orders, key=lambda order: _exposure(levels[order]))]
