"""Decay times, predicted and measured."""

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import Filter, taps_of
from dsplab._levels import db
from dsplab._signal import Signal, rate_of, samples_of


def decay_time(gain: ArrayLike, delay: float = 1) -> Array:
    """How long a signal multiplied by `gain` once every `delay` takes to fall by 60 dB.

    Parameters
    ----------
    gain
        Real or complex. For a pole's decay time in samples, pass the pole.
    delay
        The time of one trip, above 0, in any unit.

    Returns
    -------
    Array
        Times in the units of `delay`, shaped like `gain`; infinite where its size is 1 or more.

    Examples
    --------
    >>> from dsplab.effects import decay_time
    >>> decay_time([0.1, 0.5], delay=0.05).round(3).tolist()
    [0.15, 0.498]
    """
    size = np.abs(check.array("gain", gain, allow_complex=True))
    wanted = check.positive("delay", delay) * 60
    with np.errstate(divide="ignore"):
        return np.where(size < 1, wanted / (-20 * np.log10(size)), np.inf)[()]


def decay_gain(time: float, delay: ArrayLike = 1) -> Array:
    """The gain per trip round a loop of length `delay` that loses 60 dB in `time`.

    Parameters
    ----------
    time
        The decay time, above 0.
    delay
        One or more loop lengths above 0, in the units of `time`.

    Returns
    -------
    Array
        Gains below 1, shaped like `delay`. This is the inverse of `decay_time`.

    Examples
    --------
    >>> from dsplab.effects import decay_gain
    >>> decay_gain(1.5, [0.03, 0.5]).round(3).tolist()
    [0.871, 0.1]
    """
    delays = check.array("delay", delay, allow_empty=True)
    check.positive("delay", float(delays.min(initial=1)))
    trips = check.positive("time", time) / delays
    return (10 ** (-3 / trips))[()]


def _as_samples(h: ArrayLike | Signal | Filter) -> ArrayLike | Signal:
    if not isinstance(h, Filter):
        return h
    return taps_of(h) if h.fs == 1 else Signal(taps_of(h), h.fs)


def decay_curve(h: ArrayLike | Signal | Filter) -> Array:
    """The energy still to come in the impulse response `h`, in dB of the whole, at each sample.

    Parameters
    ----------
    h
        An impulse response: samples, a `Signal` or an FIR `Filter`. Channels are added together.

    Returns
    -------
    Array
        One value per frame. The curve starts at 0 and never goes below -300.

    Examples
    --------
    >>> from dsplab.effects import decay_curve
    >>> decay_curve([3, 0, 1]).round(1).tolist()
    [0.0, -10.0, -10.0]
    """
    samples = samples_of(_as_samples(h), "h")
    peak = np.abs(samples).max()
    if not peak:
        raise ValueError("h is silent; it needs at least one sample that is not 0")
    power = np.square(samples / peak).reshape(len(samples), -1).sum(axis=1)
    remaining = np.cumsum(power[::-1])[::-1]
    return db(np.sqrt(remaining / remaining[0]))


def measure_decay(h: ArrayLike | Signal | Filter, *, fs: float | None = None) -> float:
    """The 60 dB decay time of an impulse response, from its `decay_curve` between -5 and -25 dB.

    A straight line is fitted there and extended.

    Parameters
    ----------
    h
        An impulse response: samples, a `Signal` or an FIR `Filter`. It must keep decaying until it
        has fallen by 35 dB.
    fs
        The sampling rate: by default that of `h`, or 1 for an array.

    Returns
    -------
    float
        The time in seconds, or in samples if the rate is 1.

    Examples
    --------
    >>> from dsplab.effects import Comb, measure_decay
    >>> h = Comb(0.01, 0.9, fs=8000).impulse_response(16_000)
    >>> round(measure_decay(h, fs=8000), 2)
    0.66
    """
    h = _as_samples(h)
    fs = rate_of(h, fs)
    curve = decay_curve(samples_of(h, "h", fs=fs))
    fitted = np.flatnonzero((curve <= -5) & (curve >= -25))
    if len(fitted) < 2 or curve[fitted[0]] == curve[fitted[-1]]:
        raise ValueError("h must decay gradually, with several steps between -5 and -25 dB")
    centred = fitted - fitted.mean()
    slope = (centred @ curve[fitted]) / (centred @ centred)
    # Any response plunges where it is cut off, which would pass for a quick decay.
    if -slope * (len(curve) - fitted[0]) < 30:
        raise ValueError("h must keep decaying, in small steps, until it has fallen by 35 dB")
    return float(-60 / slope / fs)
