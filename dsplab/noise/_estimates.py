"""Second-order statistics, estimated from a record or predicted from a filter."""

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import Filter, filter_argument
from dsplab._signal import own_rate, rate_of, samples_of
from dsplab._windows import Window
from dsplab.convolution import Sequence
from dsplab.spectrum._segments import frequencies
from dsplab.spectrum._welch import mean_periodogram
from dsplab.spectrum._windows import analysis_window

_MOST_DIRECT_LAGS = 128


def correlation(
    x: ArrayLike, y: ArrayLike | None = None, *, max_lag: int | None = None
) -> Sequence:
    """``R[k] = sum(x[n + k] * conj(y[n])) / L`` for lags from ``-max_lag`` to `max_lag`.

    No mean is removed, and every lag is divided by L.

    Parameters
    ----------
    x, y
        One channel each, real or complex, of the same length L. Without `y` this is the
        autocorrelation.
    max_lag
        In samples, at most L − 1, which is the default.

    Returns
    -------
    Sequence
        Indexed by lag. It peaks at a positive lag if `x` is a delayed `y`.

    See Also
    --------
    scipy.signal.correlate : The same sums, not divided by L.

    Examples
    --------
    >>> from dsplab.noise import correlation
    >>> correlation([0, 0, 2, 0], [0, 2, 0, 0], max_lag=2)
    Sequence([0, 0, 0, 1, 0], start=-2)
    """
    first = check.vector("x", x, allow_complex=True)

    given = first if y is None else samples_of(y, "y", fs=own_rate(x), allow_complex=True)
    second, length = check.vector("y", given, allow_complex=True), len(first)
    if len(second) != length:
        raise ValueError(f"y must have as many samples as x ({length}), not {len(second)}")
    if isinstance(x, Sequence) and isinstance(y, Sequence) and x.start != y.start:
        raise ValueError(f"y must start when x does (n = {x.start}); use y.between(first, last)")
    reach = length - 1 if max_lag is None else check.integer("max_lag", max_lag, 0, length - 1)
    with np.errstate(over="ignore", invalid="ignore"):
        if reach <= _MOST_DIRECT_LAGS:
            sums = np.correlate(np.pad(first, reach), second, "valid")
        else:
            from scipy.signal import correlate

            sums = correlate(first, second, method="fft")[length - 1 - reach : length + reach]
        return Sequence(
            check.finite(sums / length, "the products overflow; scale x and y down"), -reach
        )


def periodogram(
    x: ArrayLike,
    *,
    size: int | None = None,
    fs: float | None = None,
    window: Window = "rectangular",
) -> tuple[Array, Array]:
    """The power spectrum of `x`, estimated as the mean of ``|X|² / size`` over its blocks.

    Blocks do not overlap, samples left over are ignored, and no mean is removed.

    Parameters
    ----------
    x
        Real or complex samples, or a Signal.
    size
        Samples in a block; by default there is one block.
    fs
        The sampling rate: by default a Signal's own, or 1. It changes only the frequencies.
    window
        Any that `dsplab.spectrum.window` knows, in its periodic form; or `size` values. Its energy
        takes the place of `size` in the division.

    Returns
    -------
    f
        ``k*fs/size`` from 0 to ``fs/2``, or for complex `x` ascending from ``-fs/2``.
    power
        With a column for each channel. White noise reads its variance: the negative frequencies of
        a real `x` mirror these values, and are not added to them.

    See Also
    --------
    scipy.signal.periodogram : One block, less its mean, as a one-sided density.
    dsplab.spectrum.welch : Overlapping blocks, as a one-sided density.

    Examples
    --------
    >>> from dsplab.noise import periodogram
    >>> f, power = periodogram([1, -1, 1, -1], fs=8000)
    >>> f.tolist(), power.round(9).tolist()
    ([0.0, 2000.0, 4000.0], [0.0, 0.0, 4.0])
    """
    fs = rate_of(x, fs)
    samples = samples_of(x, fs=fs, allow_complex=True)
    size = len(samples) if size is None else check.integer("size", size, 1, len(samples))
    power = mean_periodogram(samples, analysis_window(window, size), hop=size)
    return frequencies(samples, size, fs), power.T


def output_variance(h: Filter, n: int) -> Array:
    """The variance of the first `n` outputs of `h`, when unit white noise starts at time 0.

    It is the running sum of the squared impulse response. For a stable filter it tends to
    ``h.noise_gain()``, and otherwise it grows for ever.

    Parameters
    ----------
    h
        A Filter.
    n
        The number of outputs, up to ten million.

    Returns
    -------
    Array
        `n` variances.

    Examples
    --------
    >>> from dsplab import Filter
    >>> from dsplab.noise import output_variance
    >>> output_variance(Filter.from_ba([1], [1, -0.5]), 3).tolist()
    [1.0, 1.25, 1.3125]
    """
    filter_argument(h)
    with np.errstate(over="ignore", invalid="ignore"):
        variance = np.cumsum(np.abs(h.impulse_response(check.integer("n", n, 1, 10**7))) ** 2)
    if not np.isfinite(variance[-1]):
        raise ValueError(f"n must be at most {np.isfinite(variance).sum()}: the variance overflows")
    return variance
