"""The effects written to be read: mono, from rest, one sample at a time, with times in samples.

The classes stream, check their arguments and are tuned for speed. Each is tested equal to its
function here.
"""

import math
from collections.abc import Sequence

import numpy as np

from dsplab._checks import Array


def past(x: Array, n: int) -> float:
    """``x[n]``, which is 0 before the start."""
    return x[n] if n >= 0 else 0.0


def echo(x: Array, delay: int, gain: float) -> Array:
    """`Echo`: the input and one delayed copy."""
    return np.array([x[n] + gain * past(x, n - delay) for n in range(len(x))])


def comb(x: Array, delay: int, gain: float, pole: float = 0) -> Array:
    """`Comb`: the output comes round again, through a one-pole lowpass unless `pole` is 0."""
    y, lowpass = np.zeros(len(x)), 0.0
    for n in range(len(x)):
        lowpass = pole * lowpass + (1 - pole) * past(y, n - delay)
        y[n] = x[n] + gain * lowpass
    return y


def allpass(x: Array, delay: int, gain: float) -> Array:
    """`Allpass`: a comb, whose peaks a feedforward path flattens."""
    y = np.zeros(len(x))
    for n in range(len(x)):
        y[n] = gain * past(y, n - delay) - gain * x[n] + past(x, n - delay)
    return y


def multitap(x: Array, taps: Sequence[tuple[int, float, float]], direct: float) -> Array:
    """`Multitap`: each tap is a delay, its gain to the output, and its gain back into the line."""
    line, y = np.zeros(len(x)), np.zeros(len(x))
    for n in range(len(x)):
        line[n], y[n] = x[n], direct * x[n]
        for delay, gain, feedback in taps:
            y[n] += gain * past(line, n - delay)
            line[n] += feedback * past(line, n - delay)
    return y


def multidelay(x: Array, stages: Sequence[tuple[int, float, float]], direct: float) -> Array:
    """`MultiDelay`: each stage is a delay, its gain to the output, and its own feedback."""
    y = direct * x
    for delay, gain, feedback in stages:
        x = multitap(x, [(delay, 1, feedback)], direct=0)
        y = y + gain * x
    return y


def schroeder(
    x: Array, combs: Sequence[tuple[int, float]], allpasses: Sequence[tuple[int, float]]
) -> Array:
    """`Schroeder`: combs side by side, then allpasses in turn. Each is a delay and a gain."""
    y = np.sum([comb(x, delay, gain) for delay, gain in combs], axis=0)
    for delay, gain in allpasses:
        y = allpass(y, delay, gain)
    return y


def fractional_delay(x: Array, delays: Array) -> Array:
    """`fractional_delay`: ``x[n - delays[n]]``, on a straight line between two samples."""
    y = np.zeros(len(x))
    for n in range(len(x)):
        whole = math.floor(delays[n])
        part = delays[n] - whole
        y[n] = (1 - part) * past(x, n - whole) + part * past(x, n - whole - 1)
    return y


def sweep(frames: int, low: float, high: float, rate: float) -> Array:
    """A swing from `low` to `high` and back, `rate` times a sample."""
    return low + (high - low) * (1 - np.cos(math.tau * rate * np.arange(frames))) / 2


def flanger(x: Array, shortest: float, longest: float, rate: float, mix: float) -> Array:
    """`Flanger` without feedback: the input and a copy whose delay swings."""
    return (1 - mix) * x + mix * fractional_delay(x, sweep(len(x), shortest, longest, rate))


def chorus(x: Array, paths: Sequence[Array], mix: float) -> Array:
    """`Chorus` without tremble: the input and several voices, each with a path of delays."""
    voices = [fractional_delay(x, delays) for delays in paths]
    return (1 - mix) * x + mix * np.mean(voices, axis=0)


def phaser(x: Array, low: float, high: float, rate: float, q: float) -> Array:
    """`Phaser` with one notch, which is designed afresh at every sample."""
    y, w1, w2 = np.zeros(len(x)), 0.0, 0.0
    for n, omega in enumerate(math.tau * sweep(len(x), low, high, rate)):
        b, c = 1 / (1 + math.tan(omega / (2 * q))), 2 * math.cos(omega)
        w0 = b * x[n] + b * c * w1 - (2 * b - 1) * w2
        y[n] = w0 - c * w1 + w2
        w1, w2 = w0, w1
    return y


def levels(x: Array, attack: float, release: float) -> Array:
    """A running mean of the samples' sizes, with one time constant up and another down."""
    c = np.zeros(len(x))
    for n in range(len(x)):
        size, before = abs(x[n]), past(c, n - 1)
        memory = math.exp(-1 / (attack if size > before else release))
        c[n] = memory * before + (1 - memory) * size
    return c


def compressor(x: Array, threshold: float, ratio: float, attack: float, release: float) -> Array:
    """`Compressor`: above the `threshold`, a level and not dB, the gain falls."""
    excess = np.maximum(levels(x, attack, release) / threshold, 1)
    return x * excess ** (1 / ratio - 1)


def expander(x: Array, threshold: float, ratio: float, attack: float, release: float) -> Array:
    """`Expander` and `Gate`: below the `threshold`, the gain falls."""
    shortfall = np.minimum(levels(x, attack, release) / threshold, 1)
    return x * shortfall ** (ratio - 1)


def limiter(x: Array, threshold: float, release: float, lookahead: int) -> Array:
    """`Limiter`: the input waits while the gain comes down to meet each peak."""
    y, gains, level = np.zeros(len(x)), [1.0] * lookahead, 0.0
    memory = math.exp(-1 / release)
    for n in range(len(x)):
        peak = max(abs(past(x, n - k)) for k in range(lookahead + 1))
        level = max(peak, memory * level + (1 - memory) * peak)
        gains.append(threshold / max(level, threshold))
        y[n] = np.mean(gains[n:]) * past(x, n - lookahead)
    return y


def pluck(burst: Array, frames: int) -> Array:
    """`pluck`, untuned: the burst circulates through a two-point average."""
    y, delay = np.pad(burst, (0, frames - len(burst))), len(burst)
    for n in range(delay, frames):
        y[n] = (y[n - delay] + past(y, n - delay - 1)) / 2
    return y
