"""Fitting a filter to a measured impulse response."""

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import Filter, taps_of
from dsplab._signal import Signal, rate_of, samples_of

_MAX_ORDER = 500
_MAX_ENTRIES = 20_000_000


def _fit(h: Array, zeros: int, poles: int) -> tuple[Array, Array]:
    """The method itself. If H = B/A, then a convolved with h is b, followed by zeros."""
    # Row n is h[n], h[n-1], ..., h[n-poles], so that rows @ a is that convolution.
    padded = np.concatenate([np.zeros(poles), h])
    rows = np.lib.stride_tricks.sliding_window_view(padded, poles + 1)[:, ::-1]
    head, tail = rows[: zeros + 1], rows[zeros + 1 :]
    # With a[0] = 1, choose the rest of a to bring the tail as near to zero as can be.
    rest = np.linalg.lstsq(tail[:, 1:], -tail[:, 0])[0]
    a = np.concatenate([[1], rest])
    return head @ a, a


def prony(
    h: ArrayLike | Signal | Filter, *, zeros: int, poles: int, fs: float | None = None
) -> Filter:
    """Fit a filter to an impulse response, by Prony's method.

    The first ``zeros + 1`` samples are matched exactly. The denominator is the least-squares
    predictor of the rest, and the smallest such if several are equally good. Nothing forces the
    result to be stable, and noise biases the poles: asking for spare poles helps. `_fit`, in this
    function's file, is the method in a few lines.

    Parameters
    ----------
    h
        One channel of a real impulse response: an array, a `Signal` or an FIR `Filter`. It has more
        than ``zeros + poles`` samples, and ``len(h) * poles`` is at most 20 million.
    zeros, poles
        The degrees of the numerator and the denominator, from 0 to 500.
    fs
        The sampling rate. It defaults to that of `h`, or to 1.

    Returns
    -------
    Filter
        ``zeros + 1`` and ``poles + 1`` coefficients.

    Examples
    --------
    >>> from dsplab.design import iir
    >>> b, a = iir.prony([2, 1, 0.5, 0.25], zeros=0, poles=1).ba
    >>> b.round(9).tolist(), a.round(9).tolist()
    ([2.0], [1.0, -0.5])
    """
    if isinstance(h, Filter):
        h = Signal(taps_of(h), h.fs)
    fs = rate_of(h, fs)
    samples = samples_of(h, "h", fs=fs)
    if samples.size != len(samples):
        raise ValueError(f"h must have one channel, but has shape {samples.shape}")
    zeros = check.integer("zeros", zeros, 0, _MAX_ORDER)
    poles = check.integer("poles", poles, 0, _MAX_ORDER)
    longest = _MAX_ENTRIES // max(poles, 1)
    if not zeros + poles < len(samples) <= longest:
        raise ValueError(
            f"h must have from {zeros + poles + 1} to {longest} samples for {zeros} zeros and "
            f"{poles} poles, not {len(samples)}"
        )
    scale = abs(samples).max() or 1
    b, a = _fit(samples.ravel() / scale, zeros, poles)
    return Filter.from_ba(scale * b, a, fs=fs)
