"""Simple smoothers, and ways to make combs and notches of them."""

import math

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import Filter
from dsplab._filter._core import filter_argument

_HIGHEST_ORDER = 10**6
_MOST_NOTCHES = 1000
_SIGNS = {"lowpass": 1.0, "highpass": -1.0}


def one_pole(pole: float, *, kind: str = "lowpass", fs: float = 1) -> Filter:
    """The smoother ``y[n] = pole·y[n-1] + (1 - pole)·x[n]``.

    Parameters
    ----------
    pole
        At least 0 and below 1. It is not a frequency, and does not depend on `fs`.
    kind
        "lowpass", with unit gain at DC, or its mirror image "highpass", with unit gain at ``fs/2``.
    fs
        The sampling rate.

    Returns
    -------
    Filter
        With the noise gain ``(1 - pole)/(1 + pole)``.

    Examples
    --------
    >>> from dsplab.smoothing import one_pole
    >>> round(one_pole(0.9).noise_gain(), 4)
    0.0526
    """
    pole = check.number("pole", pole, 0, 1 - 1e-10)
    sign = _SIGNS[check.one_of("kind", kind, _SIGNS)]
    return Filter.from_ba(1 - pole, [1, -sign * pole], fs=fs)


def moving_average(
    length: int, *, kind: str = "lowpass", leak: float = 1, recursive: bool = False, fs: float = 1
) -> Filter:
    """The mean of the last `length` samples: the least noisy taps with unit gain at DC.

    Parameters
    ----------
    length
        The number of samples, from 1 to a million.
    kind
        "lowpass", or "highpass" to alternate the signs for unit gain at ``fs/2``.
    leak
        From 0 to 1. Tap n is weighted by ``leak**n``.
    recursive
        Get the same response by adding the newest sample and dropping the oldest. The cancelled
        pole at `leak` is stable only below 1.
    fs
        The sampling rate.

    Returns
    -------
    Filter
        FIR unless `recursive`.

    See Also
    --------
    scipy.ndimage.uniform_filter1d : The mean centred on each sample, and so not causal.

    Examples
    --------
    >>> from dsplab.smoothing import moving_average
    >>> moving_average(4).apply([4, 4, 4, 4, 4]).tolist()
    [1.0, 2.0, 3.0, 4.0, 4.0]
    """
    length = check.integer("length", length, 1, _HIGHEST_ORDER)
    leak = check.number("leak", leak, 0, 1)
    ratio = leak * _SIGNS[check.one_of("kind", kind, _SIGNS)]
    taps = ratio ** np.arange(length)
    gain = 1 / np.abs(taps).sum()
    if not recursive:
        return Filter.from_ba(gain * taps, fs=fs)
    ends = np.r_[1, np.zeros(length - 1), -(ratio**length)]
    return Filter.from_ba(gain * ends, [1, -ratio], fs=fs)


def stretch(h: Filter, factor: int) -> Filter:
    """``H(z**factor)``: every delay made `factor` times as long, so that the response repeats.

    A lowpass becomes a comb with a tooth at every multiple of ``fs/factor``, and the noise gain is
    unchanged. The result is made from ``h.ba``, so keep a recursive `h` to a low order.

    Parameters
    ----------
    h
        A `Filter`.
    factor
        A whole number from 1, for an order of up to a million.

    Returns
    -------
    Filter
        At the rate of `h`.

    Examples
    --------
    >>> from dsplab.smoothing import moving_average, stretch
    >>> stretch(moving_average(2), 3).ba[0].tolist()
    [0.5, 0.0, 0.0, 0.5]
    """
    factor = check.integer("factor", factor, 1, _HIGHEST_ORDER // max(filter_argument(h).order, 1))

    def spread(coefficients: Array) -> Array:
        result = np.zeros((len(coefficients) - 1) * factor + 1, coefficients.dtype)
        result[::factor] = coefficients
        return result

    b, a = h.ba
    return Filter.from_ba(spread(b), spread(a), fs=h.fs)


def complement(h: Filter, *, delay: int = 0) -> Filter:
    """``z**-delay - H(z)``: the filter that passes whatever `h` removes.

    The result is made from ``h.ba``, so keep a recursive `h` to a low order.

    Parameters
    ----------
    h
        A `Filter`.
    delay
        In whole samples, up to a million. For symmetric taps it should be half the order.

    Returns
    -------
    Filter
        At the rate of `h`.

    Examples
    --------
    >>> from dsplab.smoothing import complement, moving_average
    >>> complement(moving_average(3), delay=1).ba[0].round(3).tolist()
    [-0.333, 0.667, -0.333]
    """
    delay = check.integer("delay", delay, 0, _HIGHEST_ORDER)
    b, a = filter_argument(h).ba
    top = np.zeros(max(len(b), delay + len(a)), np.result_type(b, a))
    top[delay : delay + len(a)] = a
    top[: len(b)] -= b
    return Filter.from_ba(top, a, fs=h.fs)


def notches(f: ArrayLike, width: float, *, fs: float = 1) -> Filter:
    """A cascade of notches at the frequencies `f`, each `width` wide at half power.

    Unlike a comb's, they need not divide `fs`. At 0 and ``fs/2`` the notch is of first order, and
    its whole `width` lies on the one side that it has.

    Parameters
    ----------
    f
        Up to 1,000 frequencies from 0 to ``fs/2``.
    width
        In the same units, above 0 and below ``fs/2``.
    fs
        The sampling rate. With the default, frequencies are in cycles per sample.

    Returns
    -------
    Filter
        One section for each notch.

    See Also
    --------
    scipy.signal.iirnotch : One notch, from its Q.

    Examples
    --------
    >>> from dsplab.smoothing import notches
    >>> abs(notches([50, 150], 2, fs=1000).response([50, 100, 150])).round(2).tolist()
    [0.0, 1.0, 0.0]
    """
    from dsplab.design import iir

    fs = check.positive("fs", fs)
    centres = check.vector("f", f)
    if fs == 1 and centres.max() >= 1:
        raise ValueError("each of f must be at most 0.5 cycles per sample; for hertz, give fs")
    width = check.between("width", width, 0, fs / 2)
    check.integer("the length of f", len(centres), 1, _MOST_NOTCHES)

    def section(centre: float) -> Filter:
        if centre == 0:
            return iir.first_order("highpass", width, fs=fs)
        if math.isclose(centre, fs / 2, rel_tol=1e-12):
            return iir.first_order("lowpass", fs / 2 - width, fs=fs)
        return iir.notch(check.number("each of f", centre, 0, fs / 2), width, fs=fs)

    return Filter.from_sos(np.vstack([section(centre).sos for centre in centres.tolist()]), fs=fs)
