"""Undoing a filter, and undoing the DTFT."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import Filter, filter_argument
from dsplab.ztransform._transform import FARTHEST, Roc, Transform, from_roots

_LONGEST_DELAY = 100_000


def reciprocal(h: Filter, *, roc: Roc = "stable") -> Transform:
    """``1/H(z)``, by default with the region that makes it stable.

    The stable inverse is causal only if `h` has no delay and every zero inside the unit circle.

    Parameters
    ----------
    h
        A filter that is not zero.
    roc
        The region: ``"right"`` (outside all poles), ``"left"`` (inside them all), ``"stable"``
        (the one with the unit circle), a radius within it, or a `Region`.

    Returns
    -------
    Transform
        With the poles and zeros of `h` exchanged.

    Examples
    --------
    >>> from dsplab import Filter
    >>> from dsplab.ztransform import reciprocal
    >>> reciprocal(Filter.from_ba([1, -2])).samples([-3, -2, -1, 0]).tolist()
    [-0.125, -0.25, -0.5, 0.0]
    """
    zeros, poles, gain = filter_argument(h).zpk
    if gain == 0:
        raise ValueError("h is zero, so it has no inverse")
    return Transform._of(from_roots(poles, zeros, 1 / gain), len(zeros) - len(poles), roc)


class DelayedInverse(NamedTuple):
    """An approximate inverse, as `delayed_inverse` gives it.

    Attributes
    ----------
    filter
        Causal and stable.
    error_bound
        The greatest error in its output, for inputs to it that stay within ±1.

    Examples
    --------
    >>> from dsplab import Filter
    >>> from dsplab.ztransform import delayed_inverse
    >>> round(delayed_inverse(Filter.from_ba([1, -2]), 10).error_bound, 6)
    0.000977
    """

    filter: Filter
    error_bound: float


def delayed_inverse(h: Filter, delay: int) -> DelayedInverse:
    """A causal and stable filter that undoes `h`, approximately and `delay` samples late.

    It is the stable inverse, with the samples before ``n = -delay`` dropped and the rest delayed.

    Parameters
    ----------
    h
        A filter with no zero on the unit circle, or less than 1e-4 outside it.
    delay
        In samples, from 0 to 100,000.

    Returns
    -------
    DelayedInverse
        The filter, at the rate of `h`, and the sum of the sizes of the dropped samples.

    Examples
    --------
    >>> from dsplab import Filter
    >>> from dsplab.ztransform import delayed_inverse
    >>> h = Filter.from_ba([1, -2])
    >>> undo = delayed_inverse(h, 3).filter
    >>> (h * undo).impulse_response(5).tolist()
    [-0.125, 0.0, 0.0, 1.0, 0.0]
    """
    delay = check.integer("delay", delay, 0, _LONGEST_DELAY)
    outermost = reciprocal(h, roc="right")
    radii = np.abs(outermost.poles)
    if ((radii > 1 - 1e-9) & (radii < 1 + 1e-4)).any():
        raise ValueError(
            "h has a zero on or just outside the unit circle: that frequency is lost, "
            "and no stable filter can restore it"
        )
    inverse = reciprocal(h)
    inside = inverse.poles[radii < 1]
    if inverse.side in ("right", "neither") and delay >= -inverse.start:
        zeros, poles, gain = inverse._ratio.zpk
        exact = Filter.from_zpk(zeros, poles, gain, fs=h.fs)
        wait = np.append(np.zeros(delay + inverse.start), 1)
        return DelayedInverse(exact * Filter.from_ba(wait, fs=h.fs) if wait[0] == 0 else exact, 0.0)

    # After its last direct term the kept part obeys the recursion of the inside poles alone,
    # so multiplying by their polynomial leaves a finite numerator.
    zeros, poles, _ = from_roots(np.empty(0), inside, 1).zpk
    feedback = Filter.from_zpk(zeros, poles, fs=h.fs)
    last_direct = max(inverse.start + len(inverse.zeros) - len(radii), inverse.start - 1, -1)
    kept = inverse.samples(np.arange(-delay, max(last_direct + len(inside), -delay) + 1))
    taps = np.convolve(kept, feedback.ba[1])[: len(kept)]
    tail = math.ceil(50 / math.log(inverse.roc.outer)) + 4 * len(radii) - inverse.start
    dropped = inverse.samples(np.arange(max(-delay - tail - 1, -FARTHEST), -delay))
    forward = Filter.from_ba(taps, fs=h.fs)
    return DelayedInverse(forward * feedback if len(inside) else forward, float(abs(dropped).sum()))


def inverse_dtft(
    spectrum: Callable[[Array], ArrayLike], n: ArrayLike, *, points: int = 4096
) -> Array:
    """The samples at the times `n` of the signal whose DTFT is the function `spectrum`.

    The integral becomes a sum, which mixes in the samples at multiples of `points` from each `n`.

    Parameters
    ----------
    spectrum
        A function of an array of frequencies from -1/2 to 1/2 cycles per sample.
    n
        Whole numbers smaller in size than ``points/2``.
    points
        The number of frequencies in the sum, from 2 to ``2**22``.

    Returns
    -------
    Array
        Complex samples, shaped like `n`.

    See Also
    --------
    numpy.fft.ifft : The same sum, from the values and not the function.

    Examples
    --------
    >>> from dsplab.ztransform import inverse_dtft
    >>> inverse_dtft(lambda f: abs(f) < 0.25, [-1, 0, 1]).real.round(3).tolist()
    [0.318, 0.5, 0.318]
    """
    points = check.integer("points", points, 2, 1 << 22)
    times = check.array("n", n)
    if (times != np.rint(times)).any() or np.abs(times).max() >= points / 2:
        raise ValueError(f"n must be whole numbers smaller in size than points/2 = {points / 2:g}")
    if not callable(spectrum):
        raise ValueError("spectrum must be a function of frequency, such as X.spectrum")
    owner = getattr(spectrum, "__self__", None)
    if isinstance(owner, Filter) and owner.fs != 1:
        check.warn(
            f"spectrum is given cycles per sample, but this filter has fs={owner.fs:.10g}; "
            "pass lambda f: h.response(f * h.fs)"
        )
    values = check.array("spectrum(f)", spectrum(np.fft.fftfreq(points)), allow_complex=True)
    if values.shape not in ((), (points,)):
        raise ValueError(f"spectrum must return one value per frequency, not shape {values.shape}")
    return np.fft.ifft(np.broadcast_to(values, points))[times.astype(int)]
