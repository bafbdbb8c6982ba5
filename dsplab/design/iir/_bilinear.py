"""The bilinear transform, one section at a time."""

import math

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import Filter
from dsplab.design.iir._analog import AnalogFilter, analog_filter, frequency, warn_if_not_radians
from dsplab.design.iir._sections import Roots


def prewarp(f: ArrayLike, fs: float) -> Array:
    """The analog frequency that `bilinear` sends to `f`: ``2·fs·tan(πf/fs)``.

    Parameters
    ----------
    f
        Digital frequencies in hertz, below ``fs/2`` in size.
    fs
        The sampling rate in hertz.

    Returns
    -------
    Array
        Frequencies in rad/s, shaped like `f`. They are near 2πf only well below ``fs/2``.

    Examples
    --------
    >>> import numpy as np
    >>> from dsplab.design import iir
    >>> (iir.prewarp([100, 3000], 8000) / (2 * np.pi)).round(1).tolist()
    [100.1, 6147.7]
    """
    fs, at = check.positive("fs", fs), check.array("f", f)
    if np.any(abs(at) >= fs / 2):
        top, given = check.distinct(fs / 2, abs(at).max())
        raise ValueError(f"f must be in hertz and below fs/2 ({top}) in size, not {given}")
    return (2 * fs * np.tan(np.pi * at / fs))[()]


def _cleared(roots: Roots, degree: int, scale: float) -> list[float]:
    """``∏(s - root)·(1 + 1/z)^degree`` in powers of 1/z, for a degree of 1 or 2."""
    # With s = scale·(1 - 1/z)/(1 + 1/z), (s - root)·(1 + 1/z) = (scale - root) - (scale + root)/z.
    factors: list[tuple[complex, complex]] = [(scale - root, -scale - root) for root in roots]
    factors += [(1, 1)] * (degree - len(roots))  # a root at infinity goes to z = -1
    if degree == 1:
        factors.append((1, 0))
    (a, b), (c, d) = factors
    return [(a * c).real, (a * d + b * c).real, (b * d).real]  # (a + b/z)·(c + d/z)


def mapped(analog: AnalogFilter, scale: float) -> Array:
    """The transform itself: the digital sections under ``s = scale·(z - 1)/(z + 1)``."""
    rows = []
    for zeros, poles, gain in analog._sections:
        b, a = _cleared(zeros, len(poles), scale), _cleared(poles, len(poles), scale)
        if not a[0]:
            raise ValueError(f"analog has a pole at s = {scale:g}, which this fs sends to infinity")
        rows.append([gain / a[0] * each for each in b] + [each / a[0] for each in a])
    return np.array(rows)


def is_stable(sos: Array) -> bool:
    """Whether every section's poles are inside the unit circle by more than rounding error."""
    radius = 1 - 2e-12
    a1, a2 = sos[:, 4] / radius, sos[:, 5] / radius**2
    return bool(np.all((abs(a2) < 1) & (abs(a1) < 1 + a2)))


def bilinear(analog: AnalogFilter, fs: float, *, f_match: float | None = None) -> Filter:
    """The digital filter given by ``s = 2·fs·(z - 1)/(z + 1)``.

    Its gain at f is the analog gain at ``prewarp(f, fs)``. `mapped`, in this function's file, makes
    the substitution a section at a time, and `substitute` does it as on paper.

    Parameters
    ----------
    analog
        An `AnalogFilter`, in rad/s. A prototype whose edge is a whole number below ``fs/2`` was
        probably meant in hertz, and gets a warning if `fs` is above 20.
    fs
        The sampling rate in hertz. Orfanidis leaves the factor ``2·fs`` out, which is ``fs=0.5``.
    f_match
        A frequency in hertz, below ``fs/2``. The factor is adjusted so that this one keeps its
        place.

    Returns
    -------
    Filter
        Second-order sections of the same order, stable if `analog` is.

    See Also
    --------
    scipy.signal.bilinear_zpk : The same map, without `f_match`.

    Examples
    --------
    >>> from dsplab.design import iir
    >>> analog = iir.prototype("butterworth", 2, edge=iir.prewarp(1000, 8000))
    >>> iir.crossings(iir.bilinear(analog, 8000), -3.0103).round().tolist()
    [1000.0]
    """
    analog, scale = analog_filter(analog), 2 * frequency("fs", fs)
    if f_match is not None:
        angle = math.pi * check.between("f_match", f_match, 0, fs / 2) / fs
        scale *= angle / math.tan(angle) if angle else 1
    sos = mapped(analog, scale)
    if analog.is_stable and not is_stable(sos):
        raise ValueError(
            f"at fs={fs:g}, rounding puts a pole on the unit circle; "
            "use an fs nearer the filter's frequencies, or a less resonant filter"
        )
    warn_if_not_radians(analog, fs)
    return Filter.from_sos(sos, fs=fs)
