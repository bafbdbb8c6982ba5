"""What the explorers' panels and the matplotlib plots both need to know about a filter."""

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter._core import Filter, filter_argument, stages_of
from dsplab._filter._factors import Expanded
from dsplab._filter._roots import grouped
from dsplab._levels import db

CIRCLE = np.exp(2j * np.pi * np.linspace(0, 1, 121))
NEAR_A_ROOT = np.array([-6, -3, -1.5, -0.7, 0, 0.7, 1.5, 3, 6])


def frequency_label(fs: float) -> str:
    """The label of a frequency axis."""
    return "frequency (cycles per sample)" if fs == 1 else "frequency (Hz)"


def frequencies(h: Filter, count: int, *, refine: bool) -> Array:
    """`count` frequencies up to and including Nyquist, from -Nyquist if `h` is complex.

    With `refine` there are more round each root near the circle, where an even grid would miss
    the tip of a peak or a notch.
    """
    low = 0 if filter_argument(h).is_real else -0.5
    f = np.linspace(low, 0.5, count)
    if refine and not h.is_fir:
        factors = [factor for stage in stages_of(h) for factor in stage]
        cheap = [c.roots for c in factors if not isinstance(c, Expanded) or c.degree <= 64]
        roots = np.concatenate([np.empty(0), *cheap])
        gaps = np.maximum(np.abs(1 - np.abs(roots)), 1e-3)
        near = (np.angle(roots)[:, None] + np.outer(gaps, NEAR_A_ROOT))[gaps < 0.03] / (2 * np.pi)
        f = np.union1d(f, near[(near > low) & (near < 0.5)])
    return f * h.fs


def decibels(gain: Array) -> Array:
    """A gain in dB, with nulls at -300 and poles on the circle at +300."""
    return db(np.minimum(np.abs(gain), 1e15))


def gain_db(h: Filter, f: Array) -> Array:
    """The gain of `h` at `f`, in `decibels`."""
    return decibels(h.response(f))


def multiplicities(name: str, roots: ArrayLike) -> tuple[Array, Array]:
    """The places that a picture can tell apart, and the number of roots at each."""
    found = check.vector(name, roots, allow_complex=True, allow_empty=True).astype(complex)
    return grouped(found, 5e-7)
