"""Filters made by placing poles and zeros, and how long they take to settle.

Frequencies are in the units of `fs`, and times in samples.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import Filter
from dsplab._filter._core import MOST_SAMPLES, filter_argument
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

    `level` is an amplitude, so 0.01 is 40 dB and 0.001 is 60 dB. An FIR filter takes its order,
    and an unstable one for ever. Repeated poles and long numerators add to the true time.
    """
    level = check.between("level", level, 0, 1)
    if filter_argument(h).is_fir:
        return float(h.order)
    return math.log(level) / math.log(np.abs(h.poles).max()) if h.is_stable else math.inf


def radius_for_settling(samples: float, *, level: float = 0.01) -> float:
    """The pole radius whose mode falls to the amplitude `level` in this many `samples`."""
    return check.between("level", level, 0, 1) ** (1 / check.positive("samples", samples))


def radius_for_width(width: float, *, fs: float = 1) -> float:
    """The pole radius ``1 - π·width/fs`` for a peak or notch of this full 3 dB `width`.

    The rule holds for radii near 1 and poles several widths away from 0 and ``fs/2``.
    """
    fs = check.positive("fs", fs)
    return 1 - math.pi * check.between("width", width, 0, fs / math.pi) / fs


class ToneResponse(NamedTuple):
    """An output in two parts: the `steady` tone, and the `transient` made of the filter's modes."""

    steady: Array
    transient: Array


def tone_response(h: Filter, f: float, n: int) -> ToneResponse:
    """`n` samples of the response to ``exp(jωn)`` switched on at time 0, in two parts.

    For a real filter, the real parts answer a cosine and the imaginary parts a sine.
    """
    gain = filter_argument(h).response(check.number("f", f))
    if not np.isfinite(gain):
        raise ValueError(f"h has a pole at f={f:g}, so the output grows and has no steady part")
    times = np.arange(check.integer("n", n, 1, MOST_SAMPLES))
    tone = np.exp(2j * np.pi * (math.fmod(f, h.fs) / h.fs) * times)
    return ToneResponse(gain * tone, h.apply(tone) - gain * tone)


def first_order(pole: float, nyquist_gain: float, *, fs: float = 1) -> Filter:
    """``G(1 + b/z)/(1 - pole/z)`` with gain 1 at 0 Hz and `nyquist_gain` (a ratio) at ``fs/2``."""
    pole = check.between("pole", pole, -1, 1)
    at_dc, at_nyquist = 1 - pole, check.number("nyquist_gain", nyquist_gain, 0) * (1 + pole)
    return Filter.from_ba([(at_dc + at_nyquist) / 2, (at_dc - at_nyquist) / 2], [1, -pole], fs=fs)


def resonator(f: float, radius: float, *, fs: float = 1) -> Filter:
    """Two poles at this `radius` and at the angles of ``±f``, scaled to a gain of 1 at `f`."""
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
    The result is ``N(z/zero_radius)/N(z/pole_radius)``, where N has its roots on the circle and
    starts with 1, so the gain between the frequencies is only near 1. The frequencies 0 and
    ``fs/2`` are their own mirror images and get a single pair. `f` holds at most 1024 values.
    """
    fs = check.positive("fs", fs)
    turns = check.vector("f", f) / fs
    if turns.min() < 0 or turns.max() > 0.5 + 1e-12 or len(turns) > MOST_ROOTS // 2:
        raise ValueError(f"f must be up to {MOST_ROOTS // 2} frequencies from 0 to {fs / 2:g}")
    real = (turns == 0) | (turns > 0.5 - 1e-12)
    upper = np.exp(2j * np.pi * turns[~real])
    rays = np.concatenate([np.where(turns[real] == 0, 1, -1), upper, upper.conj()])
    zeros = check.number("zero_radius", zero_radius, 0, 10) * rays
    return Filter.from_zpk(zeros, check.number("pole_radius", pole_radius, 0, 10) * rays, fs=fs)


class Resonance(NamedTuple):
    """The `frequency` and `gain` of a peak, and its full `width` where the power is halved."""

    frequency: float
    gain: float
    width: float


def resonance(f: float, radius: float, *, fs: float = 1) -> Resonance:
    """The exact peak of ``resonator(f, radius)``, which is not quite at `f`.

    A peak whose skirt reaches 0 Hz or ``fs/2`` before the power has halved is measured to there.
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
