"""The steps that every spectral estimate shares: cut, taper, transform.

A real signal's spectrum is one-sided, from 0 to ``fs/2``. A complex signal's has both sides, in
ascending order of frequency. Time and frequency run along the last axis here.
"""

from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from dsplab._checks import Array

_BATCH = 1 << 17  # samples transformed at once


def segments(samples: Array, size: int, hop: int) -> Array:
    """A view of `size` samples every `hop`, shaped ``(count, [channels,] size)``."""
    return sliding_window_view(samples, size, axis=0)[::hop]


def centred_segments(samples: Array, size: int, hop: int, count: int) -> Array:
    """`count` segments centred on samples 0, `hop`, 2·`hop`, …, with zeros outside the signal."""
    before = size // 2
    after = max((count - 1) * hop + size - before - len(samples), 0)
    padded = np.pad(samples, [(before, after)] + [(0, 0)] * (samples.ndim - 1))
    return segments(padded, size, hop)[:count]


def batches(pieces: Array) -> Iterator[slice]:
    """A few segments at a time, so that a long record is never copied many times over."""
    step = max(1, _BATCH // pieces[0].size)
    return (slice(start, start + step) for start in range(0, len(pieces), step))


def transform(pieces: Array, size: int) -> Array:
    """The DFT of each piece, at `frequencies`."""
    from scipy import fft

    if np.iscomplexobj(pieces):
        return fft.fftshift(fft.fft(pieces, size), axes=-1)
    return fft.rfft(pieces, size)


def frequencies(samples: Array, size: int, fs: float) -> Array:
    """Where the bins of `transform` lie, for pieces of these samples."""
    if np.iscomplexobj(samples):
        return (np.arange(size) - size // 2) / size * fs
    return np.arange(size // 2 + 1) / size * fs


def sides(samples: Array, size: int) -> Array:
    """How many bins each stands for: 2 where its mirror image is left out, and otherwise 1."""
    if np.iscomplexobj(samples):
        return np.ones(size)
    k = np.arange(size // 2 + 1)
    return np.where((k == 0) | (2 * k == size), 1.0, 2.0)
