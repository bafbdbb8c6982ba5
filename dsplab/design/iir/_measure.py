"""Measurements that stay accurate for narrow bands, and next to 0 and fs/2."""

from collections.abc import Callable

import numpy as np

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._extremes import with_turning_points
from dsplab._filter import Filter
from dsplab._levels import db
from dsplab.design.iir._analog import MAX_ORDER, AnalogFilter

_BLOCK = 1 << 16  # sections times frequencies held at once


def grid(roots: Array, edges: list[float]) -> Array:
    """Analog frequencies that resolve every ripple: dense wherever the `roots` in s are dense."""
    roots = roots[roots.imag >= 0]
    marks = np.concatenate([roots.imag, abs(roots), roots.imag + abs(roots.real), edges])
    marks = np.log(np.unique(marks[marks > 0]))
    marks = np.r_[marks[0] - [14, 5, 2, 1], marks, marks[-1] + [1, 2, 5, 14]]
    steps = int(np.clip(2000 // len(marks), 1, 12))
    places = np.arange((len(marks) - 1) * steps + 1) / steps
    return np.unique(np.r_[0, np.exp(np.interp(places, np.arange(len(marks)), marks)), edges])


def sections_db(sos: Array, warped: Array) -> Array:
    """The gain of digital sections, as rounded, at ``warped = tan(ω/2)``.

    Sums such as 1 + a1 + a2 are formed first, exactly, where evaluating in z would cancel.
    """
    square, total = warped**2, np.zeros(len(warped))
    for rows in np.array_split(sos, min(len(sos), 1 + len(sos) * len(warped) // _BLOCK)):
        top, bottom = (
            ((c0 + c1 + c2) - (c0 - c1 + c2) * square) ** 2 + 4 * (c0 - c2) ** 2 * square
            for c0, c1, c2 in rows.T.reshape(2, 3, -1, 1)
        )
        total += 10 * np.log10(np.maximum(top / bottom, 1e-300)).sum(axis=0)
    return total


def _profile(h: Filter | AnalogFilter) -> tuple[Array, Callable[[Array], Array]]:
    """Frequencies in the filter's own units, every extreme among them, and its gain in dB."""
    if not isinstance(h, Filter | AnalogFilter) or h.order > MAX_ORDER:
        raise ValueError(f"h must be a Filter or an AnalogFilter of order up to {MAX_ORDER}")

    def level(f: Array) -> Array:
        return db(h.response(f), floor=-3000)

    roots = np.r_[h.zeros, h.poles].astype(complex)
    if isinstance(h, AnalogFilter):
        f = grid(roots, [1.0])
    else:
        roots = roots[abs(roots + 1) > 1e-12]
        f = np.r_[np.arctan(grid((roots - 1) / (roots + 1), [1.0])) / np.pi, 0.5] * h.fs
    return with_turning_points(level, f), level


def gain_range(h: Filter | AnalogFilter, low: float, high: float) -> tuple[float, float]:
    """The least and the greatest gain over a band, peaks between grid points included.

    Parameters
    ----------
    h
        A `Filter` or an `AnalogFilter`, of order up to 4,000.
    low, high
        The band's ends, both included. They are in the units of ``h.fs``, up to ``h.fs/2``; or in
        rad/s for an `AnalogFilter`, where `high` may be infinite.

    Returns
    -------
    tuple
        The two gains in dB. At a null, the least is merely very low.

    Examples
    --------
    >>> from dsplab.design import iir
    >>> h = iir.chebyshev1(5, 1000, ripple_db=0.5, fs=8000)
    >>> least, greatest = iir.gain_range(h, 0, 1000)
    >>> round(greatest - least, 6)
    0.5
    """
    f, level = _profile(h)
    top = h.fs / 2 if isinstance(h, Filter) else np.inf
    unit = f" (with h.fs={h.fs:g})" if isinstance(h, Filter) else " (in rad/s)"
    low = check.number(f"low{unit}", low, 0, top)
    if np.isinf(top) and isinstance(high, float) and high == top:
        high = max(low, f[-1])
    high = check.number(f"high{unit}", high, low, top)
    gains = level(np.r_[low, f[(low < f) & (f < high)], high])
    return float(gains.min()), float(gains.max())


def crossings(h: Filter | AnalogFilter, gain_db: float) -> Array:
    """The frequencies at which the gain passes through a level.

    Ripples that only touch the level, to within a millionth of a decibel, do not count.

    Parameters
    ----------
    h
        A `Filter` or an `AnalogFilter`, of order up to 4,000.
    gain_db
        The level, from -1000 to 1000 dB. It is signed: 40 dB down is -40.

    Returns
    -------
    Array
        Ascending frequencies, in the units of ``h.fs``, or in rad/s for an `AnalogFilter`. It may
        be empty.

    Examples
    --------
    >>> from dsplab.design import iir
    >>> iir.crossings(iir.notch(1000, 200, fs=8000), -3.0103).round().tolist()
    [904.0, 1104.0]
    """
    gain_db = check.number("gain_db", gain_db, -1000, 1000)
    f, level = _profile(h)
    excess = level(f) - gain_db
    f, above = f[abs(excess) > 1e-6], excess[abs(excess) > 1e-6] > 0
    changes = np.flatnonzero(above[:-1] != above[1:])
    low, high, rows = f[changes], f[changes + 1], np.arange(len(changes))
    for _ in range(10 if len(changes) else 0):
        trial = np.linspace(low, high, 33, axis=1)
        crossed = (level(trial) > gain_db) != above[changes, None]
        crossed[:, 0], crossed[:, -1] = False, True
        first = crossed.argmax(axis=1)
        low, high = trial[rows, first - 1], trial[rows, first]
    return (low + high) / 2
