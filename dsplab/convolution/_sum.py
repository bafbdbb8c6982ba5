"""The convolution sum, its terms and its limits."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._signal import Signal, like, own_rate, samples_of
from dsplab.convolution._sequence import Sequence

_MOST_DIRECT_PRODUCTS = 10**6
_MOST_DIRECT_TAPS = 256
_MOST_TABLE_ENTRIES = 10**7
_OVERFLOW = "h and x are so large that their convolution overflows; scale them down"


def taps_of(h: Any) -> Array:
    """The checked taps of a filter whose first tap stands at n = 0."""
    if isinstance(h, Sequence) and h.start != 0:
        raise ValueError(f"h must start at n = 0, not {h.start}; h.delayed({-h.start}) does")
    return check.vector("h", h, allow_complex=True)


def full_convolution(taps: Array, samples: Array) -> Array:
    """Every output of checked, non-empty arrays, channel by channel."""
    if samples.ndim == 2:
        return np.column_stack([full_convolution(taps, channel) for channel in samples.T])
    shorter, longer = sorted((len(taps), len(samples)))
    with np.errstate(over="ignore", invalid="ignore"):
        if shorter <= _MOST_DIRECT_TAPS or shorter * longer <= _MOST_DIRECT_PRODUCTS:
            return check.finite(np.convolve(taps, samples), _OVERFLOW)
        from scipy.signal import oaconvolve

        return check.finite(oaconvolve(taps, samples), _OVERFLOW)


def convolve(h: ArrayLike, x: ArrayLike) -> Any:
    """``y[n] = sum(h[m] * x[n - m])``: all ``len(h) + len(x) - 1`` samples, as floats.

    If either argument is a `Sequence` so is the result, which starts at the sum of the two starts;
    a plain array starts at 0. Otherwise `x` may be ``(frames, channels)``, and a Signal gives a
    Signal. Long inputs go through the FFT, which changes only the round-off.
    """
    if isinstance(h, Sequence) or isinstance(x, Sequence):
        start = sum(each.start for each in (h, x) if isinstance(each, Sequence))
        taps = check.vector("h", h, allow_complex=True)
        return Sequence(full_convolution(taps, check.vector("x", x, allow_complex=True)), start)
    samples = samples_of(x, fs=own_rate(h), allow_complex=True)
    taps = check.vector("h", h, allow_complex=not isinstance(x, Signal))
    return like(x, full_convolution(taps, samples))


def copies(h: ArrayLike, x: ArrayLike) -> Array:
    """One row for each input sample: the delayed and scaled response ``x[m] * h[n - m]``.

    The columns add up to ``convolve(h, x)``. The table may have up to ten million entries.
    """
    taps = check.vector("h", h, allow_complex=True)
    samples = check.vector("x", x, allow_complex=True)
    shape = len(samples), len(samples) + len(taps) - 1
    if shape[0] * shape[1] > _MOST_TABLE_ENTRIES:
        raise ValueError(
            f"h and x must give a table of at most {_MOST_TABLE_ENTRIES} entries, "
            f"not {shape[0]} by {shape[1]}; use an excerpt"
        )
    rows = np.zeros(shape, np.result_type(taps, samples))
    m = np.arange(len(samples))[:, None]
    with np.errstate(over="ignore", invalid="ignore"):
        rows[m, m + np.arange(len(taps))] = np.outer(samples, taps) + 0.0
    return check.finite(rows, _OVERFLOW)


def summation_range(n: int, *, order: int, length: int) -> range:
    """The m for which both ``h[m]`` and ``x[n - m]`` exist, given `length` input samples.

    The range is empty where there is no output.
    """
    n, order = check.integer("n", n), check.integer("order", order, 0)
    return range(max(0, n - check.integer("length", length, 1) + 1), min(n, order) + 1)


class Regions(NamedTuple):
    """The output times of the input-on transient, the steady state and the input-off transient."""

    on: range
    steady: range
    off: range


def regions(*, order: int, length: int) -> Regions:
    """Divide the output times of an FIR filter that is fed `length` samples, starting at n = 0.

    In the steady state every tap rests on an input sample. An input of at most `order` samples
    never gets there: `steady` is empty, and the input-off transient begins when the input ends.
    """
    order, length = check.integer("order", order, 0), check.integer("length", length, 1)
    filled = min(order, length)
    return Regions(range(filled), range(filled, length), range(length, length + order))
