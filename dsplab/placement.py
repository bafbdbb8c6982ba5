"""Filters made by placing poles and zeros, and how long they take to settle.

Frequencies are in the units of `fs`, and times in samples.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import Filter, filter_argument
from dsplab._filter._core import MOST_SAMPLES
from dsplab._filter._roots import MOST_ROOTS

__all__ = [
    "Resonance",
    "ToneResponse",
    "first_order",
    "pole_zero_pairs",
    "radius_for_settling",
    "radius_for_width",
    "resonance",
    "resonator",
    "settling_time",
    "tone_response",
]


def settling_time(h: Filter, *, level: float = 0.01) -> float:
    """The samples in which the slowest pole's mode falls to `level`: ``ln(level)/ln(radius)``.

    Repeated poles and long numerators add to the true time.

    Parameters
    ----------
    h
        The filter.
    level
        An amplitude ratio between 0 and 1: 0.01 is 40 dB down, and 0.001 is 60 dB down.

    Returns
    -------
    float
        Samples; divide by ``h.fs`` for seconds. An FIR filter takes its order, and an unstable
        one ``inf``.

    Examples
    --------
    >>> from dsplab import Filter
    >>> from dsplab.placement import settling_time
    >>> round(settling_time(Filter.from_ba([1], [1, -0.9])), 1)
    43.7
    """
    level = check.between("level", level, 0, 1)
    if filter_argument(h).is_fir:
        return float(h.order)
    return math.log(level) / math.log(np.abs(h.poles).max()) if h.is_stable else math.inf


def radius_for_settling(samples: float, *, level: float = 0.01) -> float:
    """The pole radius whose mode falls to the amplitude `level` in this many `samples`.

    Parameters
    ----------
    samples
        The time to settle, in samples and above 0: seconds times the sampling rate.
    level
        An amplitude ratio between 0 and 1: 0.01 is 40 dB down, and 0.001 is 60 dB down.

    Returns
    -------
    float
        A radius between 0 and 1.

    Examples
    --------
    >>> from dsplab.placement import radius_for_settling
    >>> round(radius_for_settling(0.05 * 8000, level=0.001), 4)  # 60 dB in 50 ms
    0.9829
    """
    radius = check.between("level", level, 0, 1) ** (1 / check.positive("samples", samples))
    if samples < 1:
        check.warn(f"samples={samples:g} is under one sample; for seconds, pass {samples:g} * fs")
    return radius


def radius_for_width(width: float, *, fs: float = 1) -> float:
    """The pole radius ``1 - π·width/fs`` for a peak or notch of this full 3 dB `width`.

    The rule holds for radii near 1 and poles several widths away from 0 and ``fs/2``.

    Parameters
    ----------
    width
        In the units of `fs`, between 0 and ``fs/π``.
    fs
        The sampling rate in hertz. The default of 1 puts frequencies in cycles per sample.

    Returns
    -------
    float
        A radius between 0 and 1.

    Examples
    --------
    >>> from dsplab.placement import radius_for_width
    >>> round(radius_for_width(20, fs=8000), 4)
    0.9921
    """
    fs = check.positive("fs", fs)
    return 1 - math.pi * check.between("width", width, 0, fs / math.pi) / fs


class ToneResponse(NamedTuple):
    """An output in two parts, as `tone_response` gives it.

    Attributes
    ----------
    steady
        The tone times the filter's gain at its frequency.
    transient
        The rest, which is made of the filter's modes.

    Examples
    --------
    >>> from dsplab import Filter
    >>> from dsplab.placement import tone_response
    >>> steady, transient = tone_response(Filter.from_ba([1, 1]), 0, 3)
    >>> (steady + transient).real.tolist()
    [1.0, 2.0, 2.0]
    """

    steady: Array
    transient: Array


def tone_response(h: Filter, f: float, n: int) -> ToneResponse:
    """`n` samples of the response to ``exp(jωn)`` switched on at time 0, in two parts.

    For a real filter, the real parts answer a cosine and the imaginary parts a sine.

    Parameters
    ----------
    h
        The filter. It must have no pole on the unit circle at `f`.
    f
        The tone's frequency, in the units of ``h.fs``.
    n
        The number of samples, from 1 to ``2**25``.

    Returns
    -------
    ToneResponse
        Two complex arrays of `n` samples, whose sum is the output.

    Examples
    --------
    >>> from dsplab import Filter
    >>> from dsplab.placement import tone_response
    >>> parts = tone_response(Filter.from_ba([1], [1, -0.5]), 0, 3)
    >>> parts.steady.real.tolist(), parts.transient.real.tolist()
    ([2.0, 2.0, 2.0], [-1.0, -0.5, -0.25])
    """
    gain = filter_argument(h).response(check.number("f", f))
    if not np.isfinite(gain):
        raise ValueError(f"h has a pole at f={f:g}, so the output grows and has no steady part")
    times = np.arange(check.integer("n", n, 1, MOST_SAMPLES))
    tone = np.exp(2j * np.pi * (math.fmod(f, h.fs) / h.fs) * times)
    return ToneResponse(gain * tone, h.apply(tone) - gain * tone)


def first_order(pole: float, nyquist_gain: float, *, fs: float = 1) -> Filter:
    """``G(1 + b/z)/(1 - pole/z)`` with gain 1 at 0 Hz and `nyquist_gain` (a ratio) at ``fs/2``.

    Parameters
    ----------
    pole
        Strictly between -1 and 1. The nearer to 0, the faster the filter settles.
    nyquist_gain
        A ratio of at least 0, not dB.
    fs
        The sampling rate in hertz. The default of 1 puts frequencies in cycles per sample.

    Returns
    -------
    Filter
        With one pole and one zero.

    Examples
    --------
    >>> from dsplab.placement import first_order
    >>> abs(first_order(0.8, 0.1).response([0, 0.5])).round(6).tolist()
    [1.0, 0.1]
    """
    pole = check.between("pole", pole, -1, 1)
    at_dc, at_nyquist = 1 - pole, check.number("nyquist_gain", nyquist_gain, 0) * (1 + pole)
    return Filter.from_ba([(at_dc + at_nyquist) / 2, (at_dc - at_nyquist) / 2], [1, -pole], fs=fs)


def resonator(f: float, radius: float, *, fs: float = 1) -> Filter:
    """Two poles at this `radius` and at the angles of ``±f``, scaled to a gain of 1 at `f`.

    Parameters
    ----------
    f
        The poles' frequency, from 0 to ``fs/2``.
    radius
        The poles' radius, strictly between 0 and 1. The nearer to 1, the sharper the peak.
    fs
        The sampling rate in hertz. The default of 1 puts frequencies in cycles per sample.

    Returns
    -------
    Filter
        Of order 2, with both zeros at the origin.

    See Also
    --------
    scipy.signal.iirpeak : A peak with nulls at 0 and ``fs/2``, set by its quality factor.

    Examples
    --------
    >>> from dsplab.placement import resonator
    >>> h = resonator(1000, 0.99, fs=8000)
    >>> abs(h.response([900, 1000])).round(2).tolist()
    [0.13, 1.0]
    """
    fs = check.positive("fs", fs)
    angle = 2 * np.pi * check.number("f", f, 0, fs / 2) / fs
    radius = check.between("radius", radius, 0, 1)
    gain = (1 - radius) * abs(1 - radius * np.exp(-2j * angle))
    return Filter.from_ba([gain], [1, -2 * radius * np.cos(angle), radius**2], fs=fs)


def pole_zero_pairs(
    f: ArrayLike, *, pole_radius: float, zero_radius: float = 1, fs: float = 1
) -> Filter:
    """A pole and a zero on the ray of each frequency in `f`, and on its mirror image.

    Zeros on the circle make notches, zeros outside the poles cuts, and zeros inside them boosts.
    The frequencies 0 and ``fs/2`` are their own mirror images and get a single pair.

    Parameters
    ----------
    f
        Up to 1024 frequencies from 0 to ``fs/2``.
    pole_radius, zero_radius
        From 0 to 10. The filter is stable if `pole_radius` is under 1.
    fs
        The sampling rate in hertz. The default of 1 puts frequencies in cycles per sample.

    Returns
    -------
    Filter
        ``N(z/zero_radius)/N(z/pole_radius)``, where N has its roots on the circle and starts
        with 1. So the gain between the frequencies is only near 1.

    See Also
    --------
    scipy.signal.iirnotch : One notch, with an exact width and a gain of 1 away from it.

    Examples
    --------
    >>> from dsplab.placement import pole_zero_pairs
    >>> h = pole_zero_pairs([50, 150], pole_radius=0.99, fs=1000)
    >>> abs(h.response([50, 100, 150])).round(2).tolist()
    [0.0, 1.02, 0.0]
    """
    fs = check.positive("fs", fs)
    turns = check.vector("f", f) / fs
    if turns.min() < 0 or turns.max() > 0.5 + 1e-12 or len(turns) > MOST_ROOTS // 2:
        raise ValueError(
            f"f must be up to {MOST_ROOTS // 2} frequencies from 0 to fs/2 = {fs / 2:.12g}"
        )
    real = (turns == 0) | (turns > 0.5 - 1e-12)
    upper = np.exp(2j * np.pi * turns[~real])
    rays = np.concatenate([np.where(turns[real] == 0, 1, -1), upper, upper.conj()])
    zeros = check.number("zero_radius", zero_radius, 0, 10) * rays
    return Filter.from_zpk(zeros, check.number("pole_radius", pole_radius, 0, 10) * rays, fs=fs)


class Resonance(NamedTuple):
    """A resonator's peak, as `resonance` measures it.

    Attributes
    ----------
    frequency
        Where the gain is greatest, in the units of `fs`.
    gain
        The gain there, as a ratio.
    width
        The full width where the power is halved, in the units of `fs`.

    Examples
    --------
    >>> from dsplab.placement import resonance
    >>> round(resonance(1000, 0.99, fs=8000).width, 1)
    25.6
    """

    frequency: float
    gain: float
    width: float


def resonance(f: float, radius: float, *, fs: float = 1) -> Resonance:
    """The exact peak of ``resonator(f, radius)``, which is not quite at `f`.

    A peak whose skirt reaches 0 Hz or ``fs/2`` before the power has halved is measured to there.

    Parameters
    ----------
    f
        The poles' frequency, from 0 to ``fs/2``.
    radius
        The poles' radius, strictly between 0 and 1. The nearer to 1, the sharper the peak.
    fs
        The sampling rate in hertz. The default of 1 puts frequencies in cycles per sample.

    Returns
    -------
    Resonance
        The peak's frequency, gain and width.

    Examples
    --------
    >>> from dsplab.placement import resonance
    >>> round(resonance(500, 0.9, fs=8000).frequency)
    483
    """
    h = resonator(f, radius, fs=fs)
    angle = 2 * math.pi * f / fs
    # 1/|H|² is a parabola in cos ω, proportional to (cos ω - vertex)² + floor².
    vertex = (1 + radius**2) / (2 * radius) * math.cos(angle)
    floor = (1 - radius**2) / (2 * radius) * math.sin(angle)
    top = min(max(vertex, -1), 1)
    reach = math.sqrt(2 * (top - vertex) ** 2 + floor**2)
    low, peak, high = np.arccos(np.clip([vertex + reach, top, vertex - reach], -1, 1))
    scale = fs / (2 * math.pi)
    gain = abs(h.response(peak * scale))
    return Resonance(float(peak * scale), float(gain), float((high - low) * scale))
