"""Windows for spectral analysis, and what they let us tell apart."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import Filter, taps_of
from dsplab._windows import COSINE_SUMS, Window, window_values
from dsplab.spectrum._dtft import MAX_VALUES, bounded, dtft

LONGEST_SEGMENT = 1 << 20
_POINTS_PER_BIN = 32


def analysis_window(window: Window, length: int) -> Array:
    """The periodic form, which suits the DFT, of a window that lets something through."""
    taper = window_values(window, length, periodic=True)
    if not 1e-50 < np.abs(taper).max() < 1e50:
        raise ValueError(f"window must peak between 1e-50 and 1e50, not at {np.abs(taper).max():g}")
    return taper


def window(name: Window, length: int, *, periodic: bool = False) -> Array:
    """The values of a window. Every `window` argument in dsplab takes these names.

    Parameters
    ----------
    name
        "rectangular", "bartlett", "hann", "hamming", "blackman", "blackmanharris", ``("kaiser",
        beta)`` with beta from 0 to 700, or any other name or tuple that SciPy knows.
    length
        The number of samples, from 1 to ``2**26``.
    periodic
        Give a symmetric window one sample longer, less its last sample, as suits the DFT. Otherwise
        it is symmetric, as suits a filter.

    Returns
    -------
    Array
        `length` values.

    See Also
    --------
    scipy.signal.get_window : The same, but periodic by default.

    Examples
    --------
    >>> from dsplab.spectrum import window
    >>> window("hann", 5).round(9).tolist()
    [0.0, 0.5, 1.0, 0.5, 0.0]
    >>> window("bartlett", 4, periodic=True).tolist()
    [0.0, 0.5, 1.0, 0.5]
    """
    length = check.integer("length", length, 1, MAX_VALUES)
    return window_values(name, length, periodic=periodic, name="name")


def record_length(spacing: float, *, fs: float = 1, window: Window = "rectangular") -> int:
    """The fewest samples L with ``L >= c·fs/spacing``, to tell two similar tones apart.

    c is the half width of the window's main lobe in bins: 1 for the rectangular window, 2 for
    Bartlett, Hann and Hamming, 3 for Blackman and ``sqrt(1 + (beta/π)**2)`` for Kaiser. This is a
    rule of thumb: near it, the outcome depends on the tones' phases.

    Parameters
    ----------
    spacing
        The distance between the tones, in the units of `fs` and at most `fs`.
    fs
        The sampling rate.
    window
        Any that `window` knows, unless its parameters are in samples.

    Returns
    -------
    int
        A number of samples.

    Examples
    --------
    >>> from dsplab.spectrum import record_length
    >>> record_length(50, fs=8000), record_length(50, fs=8000, window="hann")
    (160, 320)
    """
    fs = check.positive("fs", fs)
    if check.positive("spacing", spacing) > fs:
        raise ValueError(
            f"spacing must be at most fs={fs:.10g}, not {spacing!r}; give the rate as fs"
        )
    spacing = check.number("spacing", spacing, fs * 1e-12)
    return math.ceil(_half_width(window) * (fs / spacing) * (1 - 1e-14))


def _half_width(window: Window) -> float:
    """How far the main lobe reaches, in bins."""
    match window:
        case str() if window in COSINE_SUMS:
            return len(COSINE_SUMS[window])
        case (str("kaiser"), beta):
            return math.hypot(1, check.number("the window's beta", beta, 0) / math.pi)
    short, long = (lobes(analysis_window(window, n)).half_width for n in (512, 1024))
    if not math.isclose(short, long, rel_tol=0.02):
        raise ValueError(
            f"window={window!r} changes its shape with its length; measure it with lobes instead"
        )
    return round(long, 2)


class Lobes(NamedTuple):
    """The measured spectrum of a window of length L.

    Attributes
    ----------
    half_width
        From the centre to the first dip, in bins of ``fs/L``.
    sidelobe_db
        The highest level beyond that dip relative to the centre, and so negative.

    Examples
    --------
    >>> from dsplab.spectrum import lobes, window
    >>> round(lobes(window("rectangular", 100)).sidelobe_db, 1)
    -13.3
    """

    half_width: float
    sidelobe_db: float


def lobes(w: ArrayLike | Filter) -> Lobes:
    """Measure the main lobe and sidelobes of a window.

    Parameters
    ----------
    w
        From 3 to 65,536 real values, or an FIR Filter.

    Returns
    -------
    Lobes
        The half width in bins, and the highest sidelobe in dB.

    Examples
    --------
    >>> from dsplab.spectrum import lobes, window
    >>> [round(value, 1) for value in lobes(window("hann", 100, periodic=True))]
    [2.0, -31.5]
    """
    values = bounded(taps_of(w, "w"), "w")
    length = check.integer("the length of w", len(values), 3, 1 << 16)
    values = values / (np.abs(values).max() or 1)
    size = _POINTS_PER_BIN * length
    level = np.abs(np.fft.rfft(values, size))
    # Starting at half height steps over the ripple on a flat-topped main lobe.
    dips = np.flatnonzero((np.diff(level) > 0) & (level[:-1] < level[0] / 2))
    if not len(dips):
        raise ValueError("w must be a window whose spectrum has a main lobe at 0 and a sidelobe")

    def closely(index: int) -> tuple[Array, Array]:
        f = (index + np.linspace(-1, 1, 201)) / size
        return f, np.abs(dtft(values, f))

    f, dip = closely(dips[0])
    _, peak = closely(dips[0] + level[dips[0] :].argmax())
    return Lobes(
        float(f[dip.argmin()] * length),
        20 * math.log10(peak.max() / level[0]),
    )
