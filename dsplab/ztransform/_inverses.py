"""Undoing a filter, and undoing the DTFT."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import Filter
from dsplab._filter._core import filter_argument
from dsplab.ztransform._transform import FARTHEST, Roc, Transform, from_roots

_LONGEST_DELAY = 100_000


def reciprocal(h: Filter, *, roc: Roc = "stable") -> Transform:
    """``1/H(z)``, by default with the region that makes it stable; see `Transform` for `roc`.

    The stable inverse is causal only if `h` has no delay and every zero inside the unit circle.
    """
    zeros, poles, gain = filter_argument(h).zpk
    if gain == 0:
        raise ValueError("h is zero, so it has no inverse")
    return Transform._of(from_roots(poles, zeros, 1 / gain), len(zeros) - len(poles), roc)


class DelayedInverse(NamedTuple):
    """A causal, stable `filter`, and an `error_bound` for inputs to it that stay within ±1."""

    filter: Filter
    error_bound: float


def delayed_inverse(h: Filter, delay: int) -> DelayedInverse:
    """A causal and stable filter that undoes `h`, approximately and `delay` samples late.

    It is the stable inverse, with the samples before ``n = -delay`` dropped and the rest delayed.
    The error bound is the sum of the sizes of the dropped samples. `delay` is at most 100,000,
    and no zero of `h` may lie on the unit circle or less than 1e-4 outside it.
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


def inverse_dtft(spectrum: Callable[[Array], Any], n: ArrayLike, *, points: int = 4096) -> Any:
    """The complex samples at the times `n` of the signal whose DTFT is the function `spectrum`.

    It is called with `points` frequencies from -1/2 to 1/2 cycles per sample. The integral
    becomes a sum over them, which mixes in the samples at multiples of `points` from each `n`.
    """
    points = check.integer("points", points, 2, 1 << 22)
    times = check.array("n", n)
    if (times != np.rint(times)).any() or np.abs(times).max() >= points / 2:
        raise ValueError(f"n must be whole numbers smaller in size than points/2 = {points / 2:g}")
    if not callable(spectrum):
        raise ValueError("spectrum must be a function of frequency, such as X.spectrum")
    values = check.array("spectrum(f)", spectrum(np.fft.fftfreq(points)), allow_complex=True)
    if values.shape not in ((), (points,)):
        raise ValueError(f"spectrum must return one value per frequency, not shape {values.shape}")
    return np.fft.ifft(np.broadcast_to(values, points))[times.astype(int)]
