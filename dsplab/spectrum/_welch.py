"""Power spectra of random signals, by averaging over segments."""

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._signal import rate_of, samples_of
from dsplab._windows import Window
from dsplab.spectrum._segments import batches, frequencies, segments, sides, transform
from dsplab.spectrum._windows import analysis_window

_OVERFLOW = "the power overflows; scale x down"


def mean_periodogram(samples: Array, taper: Array, hop: int) -> Array:
    """The mean of ``|DFT|²`` over the tapered segments, divided by the taper's energy."""
    pieces = segments(samples, len(taper), hop)
    with np.errstate(over="ignore", invalid="ignore"):
        spectra = (transform(pieces[some] * taper, len(taper)) for some in batches(pieces))
        total = sum((each.real**2 + each.imag**2).sum(axis=0) for each in spectra)
        return check.finite(total / len(pieces) / (taper @ taper), _OVERFLOW)


def welch(
    x: ArrayLike,
    *,
    fs: float | None = None,
    size: int | None = None,
    hop: int | None = None,
    window: Window = "hann",
) -> tuple[Array, Array]:
    """The power spectral density of `x`: the mean periodogram of its overlapping segments.

    Shorter segments give a steadier estimate, with less detail. Samples after the last whole
    segment are ignored, and no mean is removed.

    Parameters
    ----------
    x
        Real or complex samples, or a Signal.
    fs
        The sampling rate: by default a Signal's own, or 1.
    size
        Samples in a segment, at most ``len(x)``. The default is 256, or all of a shorter `x`.
    hop
        Samples from one segment to the next, half of `size` by default.
    window
        Any that `window` knows, in its periodic form; or `size` values.

    Returns
    -------
    f
        Frequencies from 0 to ``fs/2``, or for complex `x` ascending from ``-fs/2``.
    density
        In the units of `x` squared per unit of `fs`, with a column for each channel. The area under
        it is the power of `x`: for real `x`, the negative frequencies are added in.

    See Also
    --------
    scipy.signal.welch : The same with ``nperseg=size, noverlap=size - hop, detrend=False, axis=0``,
        but its two-sided spectra start at 0.
    dsplab.noise.periodogram : No overlap, and a height that does not depend on `fs`.

    Examples
    --------
    >>> import numpy as np
    >>> from dsplab.spectrum import welch
    >>> x = 2 * np.sin(2 * np.pi * 1000 * np.arange(4000) / 8000)
    >>> f, density = welch(x, fs=8000)
    >>> print(f[density.argmax()], (density.sum() * f[1]).round(9))  # the power is 2²/2
    1000.0 2.0
    """
    fs = rate_of(x, fs)
    samples = samples_of(x, fs=fs, allow_complex=True)
    size = min(256, len(samples)) if size is None else check.integer("size", size, 1, len(samples))
    hop = size - size // 2 if hop is None else check.integer("hop", hop, 1)
    power = mean_periodogram(samples, analysis_window(window, size), hop)
    with np.errstate(over="ignore"):
        density = check.finite(power * sides(samples, size) / fs, _OVERFLOW)
    return frequencies(samples, size, fs), density.T
