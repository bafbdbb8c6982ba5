"""Windows for spectral analysis, and what they let us tell apart."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab.spectrum._dtft import MAX_VALUES, bounded, dtft

# Each is a sum of cosines, and its main lobe reaches out one bin for every term.
_COSINES = {
    "rectangular": (1.0,),
    "hann": (0.5, 0.5),
    "hamming": (0.54, 0.46),
    "blackman": (0.42, 0.5, 0.08),
    "blackmanharris": (0.35875, 0.48829, 0.14128, 0.01168),
}
_POINTS_PER_BIN = 32


def named_window(argument: str, name: str, length: int, periodic: bool) -> Array:
    """`window`, for callers whose argument for the name is called `argument`."""
    terms = _COSINES[check.one_of(argument, name, _COSINES)]
    if length == 1:
        return np.ones(1)
    angle = np.linspace(-np.pi, np.pi, length, endpoint=not periodic)
    values = np.full(length, terms[0])
    for k, weight in enumerate(terms[1:], 1):
        values += weight * np.cos(k * angle)
    return np.maximum(values, 0)


def window(name: str, length: int, *, periodic: bool = False) -> Array:
    """A "rectangular", "hann", "hamming", "blackman" or "blackmanharris" window.

    It is symmetric, like ``numpy.hamming``. With `periodic` it is a symmetric window one sample
    longer, less its last sample: the kind that ``scipy.signal.get_window`` gives by default.
    """
    return named_window("name", name, check.integer("length", length, 1, MAX_VALUES), periodic)


def record_length(spacing: float, *, fs: float = 1, window: str = "rectangular") -> int:
    """The fewest samples L with ``L >= c·fs/spacing``, to tell two similar tones apart.

    c is 1 for the rectangular window, 2 for Hann and Hamming, 3 for Blackman and 4 for
    Blackman-Harris. This is a rule of thumb: near it, the outcome depends on the tones' phases.
    """
    fs = check.positive("fs", fs)
    spacing = check.number("spacing", check.positive("spacing", spacing), fs * 1e-12, fs)
    bins = len(_COSINES[check.one_of("window", window, _COSINES)])
    return math.ceil(bins * (fs / spacing) * (1 - 1e-14))


class Lobes(NamedTuple):
    """The measured spectrum of a window of length L.

    `half_width` runs from the centre to the first dip, in bins of ``fs/L``. `sidelobe_db` is the
    highest level beyond that dip relative to the centre, and so is negative.
    """

    half_width: float
    sidelobe_db: float


def lobes(w: ArrayLike) -> Lobes:
    """Measure the main lobe and sidelobes of the window `w`, of up to 65,536 values."""
    values = bounded(check.vector("w", w), "w")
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
