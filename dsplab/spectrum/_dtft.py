"""The spectrum of a finite record, at any frequencies."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import Filter, taps_of
from dsplab._signal import samples_of
from dsplab.convolution._sum import stated_rate, warn_if_origin_is_lost

MAX_VALUES = 1 << 26  # in any one result
_BLOCK = 1 << 19  # entries of a work array held at once
_FEW_TERMS = 1 << 10
_MOST_CYCLES = 10  # a plot may well show a few periods
_LARGEST = 1e150  # sums of products of two such samples still fit in a float


def bounded(x: Any, name: str = "x", **options: Any) -> Array:
    """`samples_of`, refusing values so large that a transform would overflow."""
    return check_scale(name, samples_of(x, name, **options))


def check_scale(name: str, samples: Array) -> Array:
    """`bounded` for checked samples."""
    if samples.size and np.abs(samples).max() > _LARGEST:
        raise ValueError(f"{name} must stay within ±{_LARGEST:g}; scale it down")
    return samples


def check_room(values: int, advice: str) -> None:
    """Refuse a result that would not fit comfortably in memory."""
    if values > MAX_VALUES:
        raise ValueError(f"the result would hold {values} values, over {MAX_VALUES}: {advice}")


def record(
    x: ArrayLike | Filter, name: str = "x", *, fs: float | None = None, allow_complex: bool = True
) -> Array:
    """The samples, or the taps of a Filter, for a transform that counts time from n = 0."""
    warn_if_origin_is_lost(name, x)
    if isinstance(x, Filter):
        if fs is not None and not check.same_rate(x.fs, fs):
            own, given = check.distinct(x.fs, fs)
            raise ValueError(f"{name} is a Filter at fs={own}, not fs={given}; leave fs out")
        x = taps_of(x, name, allow_complex=True)
    return bounded(x, name, fs=fs, allow_complex=allow_complex)


def warn_if_fs_is_missing(f: Array, fs: float) -> None:
    """Warn of frequencies that look like hertz or radians at the default rate."""
    check.warn_if_radians(f, fs)
    if fs == 1 and np.abs(f).max(initial=0) > _MOST_CYCLES:
        check.warn(
            f"f reaches {np.abs(f).max():g}, but with fs=1 it is in cycles per sample and repeats "
            "every 1; for hertz, give the sampling rate as fs"
        )


def dtft(x: ArrayLike | Filter, f: ArrayLike, *, fs: float | None = None) -> Array:
    """The sum of ``x[n]·exp(-2πj·f·n/fs)`` over n = 0, 1, …, at each of the frequencies `f`.

    The time taken grows as ``len(x) * f.size``; for a long record on an even grid, `dft` is far
    quicker.

    Parameters
    ----------
    x
        Real or complex samples, a Signal or an FIR Filter.
    f
        Frequencies in the units of `fs`: one, or an array of any shape.
    fs
        The sampling rate: by default that of a Signal or Filter, or 1.

    Returns
    -------
    Array
        Complex values in the shape of `f`, followed by the channels of `x` if it has any.

    See Also
    --------
    scipy.signal.freqz : The same for one channel, with ``worN=f`` and `fs`.

    Examples
    --------
    >>> from dsplab.spectrum import dtft
    >>> abs(dtft([1, 1, 1, 1], [0, 1000, 2000], fs=8000)).round(3).tolist()
    [4.0, 2.613, 0.0]
    """
    rate = (stated_rate(x) or 1.0) if fs is None else check.positive("fs", fs)
    samples, points = record(x, fs=rate), check.array("f", f, allow_empty=True)
    if fs is None:
        warn_if_fs_is_missing(points, rate)
    turns = np.fmod(points.ravel(), rate) / rate
    check_room(len(turns) * samples[0].size, "pass fewer frequencies in f")
    summed = plain_sum if len(turns) * len(samples) <= _FEW_TERMS else factored_sum
    return summed(samples, turns).reshape(points.shape + samples.shape[1:])[()]


def plain_sum(samples: Array, turns: Array) -> Array:
    """The DTFT as it is defined, at frequencies in cycles per sample."""
    n = np.arange(len(samples))
    return np.exp(-2j * np.pi * np.outer(turns, n)) @ samples


def factored_sum(samples: Array, turns: Array) -> Array:
    """`plain_sum` for many terms, with a column for each channel."""
    channels = samples[0].size
    # Writing n = row·width + column takes 2·sqrt(len(x)) exponentials a frequency, not len(x).
    width = math.isqrt(len(samples) - 1) + 1
    rows = -(-len(samples) // width)
    table = np.zeros((rows * width, channels), complex)
    table[: len(samples)] = samples.reshape(-1, channels)
    table = table.reshape(rows, width, channels).swapaxes(0, 1).reshape(width, -1)

    result = np.empty((len(turns), channels), complex)
    step = max(1, _BLOCK // (width * channels))
    for start in range(0, len(turns), step):
        some = turns[start : start + step, None]
        within = np.exp(-2j * np.pi * some * np.arange(width)) @ table
        across = np.exp(-2j * np.pi * some * (width * np.arange(rows)))
        result[start : start + step] = np.einsum(
            "fr,frc->fc", across, within.reshape(-1, rows, channels)
        )
    return result
