"""Second-order statistics, estimated from a record or predicted from a filter."""

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import Filter
from dsplab._filter._core import filter_argument
from dsplab._signal import own_rate, rate_of, samples_of
from dsplab.convolution import Sequence

_MOST_DIRECT_LAGS = 128


def correlation(
    x: ArrayLike, y: ArrayLike | None = None, *, max_lag: int | None = None
) -> Sequence:
    """``R[k] = sum(x[n + k] * conj(y[n])) / L`` for lags from ``-max_lag`` to `max_lag`.

    `x` and `y` have one channel and the same length L; without `y` this is the autocorrelation.
    The result is indexed by lag, and peaks at a positive lag if `x` is a delayed `y`. No mean is
    removed, and every lag is divided by L. `max_lag` is at most L − 1, which is the default.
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
    x: ArrayLike, *, size: int | None = None, fs: float | None = None
) -> tuple[Array, Array]:
    """Frequencies ``k*fs/size`` from 0 to ``fs/2``, and the power spectrum estimated at them.

    The real signal `x` is cut into blocks of `size` samples (by default, one block), and
    ``|X|² / size`` is averaged over the blocks; samples left over are ignored. There is no window
    or overlap, and no mean is removed. The negative frequencies mirror these values, and are not
    added to them. `fs` defaults to a Signal's rate, or to 1.
    """
    fs = rate_of(x, fs)
    samples = samples_of(x, fs=fs)
    size = len(samples) if size is None else check.integer("size", size, 1, len(samples))
    count = len(samples) // size
    blocks = samples[: count * size].reshape(count, size, *samples.shape[1:])
    with np.errstate(over="ignore", invalid="ignore"):
        spectra = np.fft.rfft(blocks, axis=1)
        power = (spectra.real**2 + spectra.imag**2).mean(axis=0) / size
    return np.arange(len(power)) / size * fs, check.finite(
        power, "the products overflow; scale x down"
    )


def output_variance(h: Filter, n: int) -> Array:
    """The variance of the first `n` outputs of `h`, when unit white noise starts at time 0.

    It is the running sum of the squared impulse response. For a stable filter it tends to
    ``h.noise_gain()``, and otherwise it grows for ever.
    """
    filter_argument(h)
    with np.errstate(over="ignore", invalid="ignore"):
        variance = np.cumsum(np.abs(h.impulse_response(check.integer("n", n, 1, 10**7))) ** 2)
    if not np.isfinite(variance[-1]):
        raise ValueError(f"n must be at most {np.isfinite(variance).sum()}: the variance overflows")
    return variance
