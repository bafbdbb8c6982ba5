"""The spectrum of a finite record, at any frequencies."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._signal import rate_of, samples_of

MAX_VALUES = 1 << 26  # in any one result
_BLOCK = 1 << 19  # entries of a work array held at once
_LARGEST = 1e150  # sums of products of two such samples still fit in a float


def bounded(x: Any, name: str = "x", **options: Any) -> Array:
    """`samples_of`, refusing values so large that a transform would overflow."""
    samples = samples_of(x, name, **options)
    if samples.size and np.abs(samples).max() > _LARGEST:
        raise ValueError(f"{name} must stay within ±{_LARGEST:g}; scale it down")
    return samples


def check_room(values: int, advice: str) -> None:
    """Refuse a result that would not fit comfortably in memory."""
    if values > MAX_VALUES:
        raise ValueError(f"the result would hold {values} values, over {MAX_VALUES}: {advice}")


def dtft(x: ArrayLike, f: ArrayLike, *, fs: float | None = None) -> Any:
    """The sum of ``x[n]·exp(-2πj·f·n/fs)`` over n = 0, 1, …, at each of the frequencies `f`.

    `fs` defaults to the rate of a Signal, and to 1 for an array. The result has the shape of `f`,
    followed by the channels of `x` if it has any. The time taken grows as ``len(x) * f.size``;
    for a long record on an even grid, `dft` is far quicker.
    """
    fs = rate_of(x, fs)
    samples = bounded(x, fs=fs, allow_complex=True)
    points = check.array("f", f, allow_empty=True)
    turns = np.fmod(points.ravel(), fs) / fs
    channels = samples[0].size
    check_room(len(turns) * channels, "pass fewer frequencies in f")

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
    return result.reshape(points.shape + samples.shape[1:])[()]
