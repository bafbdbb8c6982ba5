"""Averaging the repeats of a signal, and a heartbeat to try it on."""

from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._signal import Signal, like, samples_of
from dsplab.smoothing._savgol import savgol

# The corners of the idealized beat in Orfanidis's appendix D.9: time out of 440, and height.
_BEAT_TIMES = (0, 27, 59, 91, 131, 141, 163, 185, 195, 275, 307, 339, 357, 390, 440)
_BEAT_HEIGHTS = (0, 1, 40, 1, 0, -34, 118, -99, 0, 2, 21, 2, 0, 0, 0)


@overload
def average_sweeps(x: Signal, length: int, *, starts: ArrayLike | None = None) -> Signal: ...
@overload
def average_sweeps(x: ArrayLike, length: int, *, starts: ArrayLike | None = None) -> Array: ...
def average_sweeps(
    x: ArrayLike | Signal, length: int, *, starts: ArrayLike | None = None
) -> Array | Signal:
    """The mean of the sweeps of `length` samples in `x`.

    Parameters
    ----------
    x
        Real or complex samples, or a `Signal`.
    length
        The number of samples in a sweep.
    starts
        The index at which each sweep begins. By default they follow one another, and an incomplete
        last one is left out.

    Returns
    -------
    Array or Signal
        Like `x`, with `length` frames.

    Examples
    --------
    >>> from dsplab.smoothing import average_sweeps
    >>> average_sweeps([1, 5, 3, 7, 99], 2).tolist()
    [2.0, 6.0]
    """
    samples = samples_of(x, allow_complex=True)
    length = check.integer("length", length, 1, len(samples))
    if starts is None:
        count = len(samples) // length
        sweeps = samples[: count * length].reshape(count, length, *samples.shape[1:])
        return like(x, (sweeps / count).sum(axis=0))
    firsts = check.vector("starts", starts).tolist()
    mean = np.zeros_like(samples[:length])
    for value in firsts:
        first = check.integer("each of starts", value, 0, len(samples) - length)
        mean += samples[first : first + length] / len(firsts)
    return like(x, mean)


def heartbeat(length: int, *, smooth: int = 1) -> Array:
    """One idealized electrocardiogram beat, made of straight lines.

    Parameters
    ----------
    length
        The number of samples, from 44 to ten million.
    smooth
        The length of a moving average that rounds the corners: odd, and at most 20,001 and a
        quarter of `length`.

    Returns
    -------
    Array
        `length` samples, peaking at 1.

    Examples
    --------
    >>> from dsplab.smoothing import heartbeat
    >>> beat = heartbeat(440)
    >>> int(beat.argmax()), float(beat.max())
    (163, 1.0)
    """
    length = check.integer("length", length, 44, 10**7)
    smooth = check.integer("smooth", smooth, 1, min(length // 4, 20_001))
    if smooth % 2 == 0:
        raise ValueError(f"smooth must be odd, such as {smooth - 1}, not {smooth}")
    corners = np.floor(np.multiply(_BEAT_TIMES, length) / _BEAT_TIMES[-1] + 0.5)
    beat = savgol(np.interp(np.arange(length), corners, _BEAT_HEIGHTS), smooth, 0)
    return beat / beat.max()
