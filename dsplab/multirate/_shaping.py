"""Quantizers inside a feedback loop, and the measurement of what they achieve."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab import quantization
from dsplab._checks import Array
from dsplab._jit import compiled
from dsplab._signal import Signal, like, rate_of, samples_of

_MAX_ORDER = 8
_MAX_BITS = 24
_DITHERS = ("none", "rectangular", "triangular", "gaussian")


class Modulation(NamedTuple):
    """A modulator's `output`, and the `state` that its quantizer was given at each step."""

    output: Any
    state: Any


@compiled
def _integrate(x: Array, noise: Array, order: int, steps: float, y: Array, state: Array) -> None:
    for channel in range(x.shape[1]):
        sums = np.zeros(order)
        for n in range(len(x)):
            state[n, channel] = sums[-1]
            # Levels lie at odd multiples of 1/steps, so a state of exactly 0 goes up.
            odd = 2 * np.floor((sums[-1] + noise[n, channel]) * steps / 2) + 1
            level = min(max(odd, -steps), steps) / steps
            y[n, channel] = level
            fed = x[n, channel]
            for stage in range(order):
                sums[stage] += fed - level
                fed = sums[stage]


@compiled
def _feed_back(x: Array, noise: Array, shaper: Array, top: float, y: Array) -> None:
    for channel in range(x.shape[1]):
        errors = np.zeros(len(shaper))
        for n in range(len(x)):
            wanted = x[n, channel]
            for k in range(len(shaper) - 1, 0, -1):
                errors[k] = errors[k - 1]
                wanted += shaper[k] * errors[k]
            dithered = wanted + noise[n, channel]
            level = np.floor(dithered)
            level += dithered - level >= 0.5
            errors[0] = level - wanted
            y[n, channel] = min(max(level, -top), top - 1)


def _columns(samples: Array) -> Array:
    """A fresh two-dimensional copy, so that each loop is compiled for one type of array."""
    return np.array(samples.reshape(len(samples), -1), order="C")


def _noise(shape: tuple[int, ...], step: float, dither: str, seed: int) -> Array:
    return quantization.dither(
        shape, step, kind=check.one_of("dither", dither, _DITHERS), seed=seed
    )


def _within_levels(x: Any) -> Array:
    samples = samples_of(x)
    if (peak := np.abs(samples).max()) > 1:
        raise ValueError(f"x must stay within ±1, the outermost levels, but reaches {peak:g}")
    return samples


def _steps(bits: int) -> float:
    return 2.0 ** check.integer("bits", bits, 1, _MAX_BITS) - 1


def _modulate(samples: Array, order: int, bits: int, dither: str, seed: int) -> Modulation:
    x, steps = _columns(samples), _steps(bits)
    y, state = np.empty_like(x), np.empty_like(x)
    _integrate(x, _noise(x.shape, 2 / steps, dither, seed), order, steps, y, state)
    return Modulation(y.reshape(samples.shape), state.reshape(samples.shape))


def delta_sigma(
    x: ArrayLike | Signal, order: int = 1, *, bits: int = 1, dither: str = "none", seed: int = 0
) -> Modulation:
    """One loop round `order` integrators (1 to 8): ``Y = z⁻¹X + (1 - z⁻¹)**order·E``.

    `x` is already at the fast rate, and within ±1. The ``2**bits`` levels (`bits` is 1 to 24) run
    evenly from -1 to 1, and a state of exactly 0 rounds up. `dither` is a kind from
    `dsplab.quantization.dither`, added at the quantizer.

    With one bit, a loop of order 3 or more is unstable: its `state` grows and its output no
    longer follows `x`. Use more bits, or `mash`.
    """
    order = check.integer("order", order, 1, _MAX_ORDER)
    output, state = _modulate(_within_levels(x), order, bits, dither, seed)
    return Modulation(like(x, output), like(x, state))


def mash(
    x: ArrayLike | Signal, order: int = 2, *, bits: int = 1, dither: str = "none", seed: int = 0
) -> Modulation:
    """A chain of `order` first-order loops, each converting the error of the one before.

    Their outputs combine to ``Y = z**-order·X + (1 - z⁻¹)**order·E``, where E is the last loop's
    error, and the chain is stable at any order. With one bit in each loop the sum takes up to
    ``2**order`` values. `state` and `dither` belong to the last loop; otherwise see `delta_sigma`.
    """
    order, fed = check.integer("order", order, 1, _MAX_ORDER), _within_levels(x)
    total = np.zeros_like(fed)
    for stage in range(order):
        y, state = _modulate(fed, 1, bits, dither if stage == order - 1 else "none", seed)
        fed = state - y
        for _ in range(stage):
            y = np.diff(y, axis=0, prepend=0)
        y[1:] += total[:-1]
        total = y
    return Modulation(like(x, total), like(x, state))


def _shaper(shaping: Any) -> Array:
    taps = check.array("shaping", shaping, ndim=(0, 1))
    if taps.ndim == 0:
        order = check.integer("shaping", shaping, 0, _MAX_ORDER)
        return np.array([(-1.0) ** k * math.comb(order, k) for k in range(order + 1)])
    if taps[0] != 1 or len(taps) > 256 or np.abs(taps).max() > 1e6:
        raise ValueError(
            "shaping must be an order, or up to 256 taps within ±1e6 of which the first is 1: "
            "an error cannot be fed back before it is made"
        )
    return taps.copy()


def requantize(
    x: ArrayLike | Signal,
    bits: int,
    *,
    shaping: int | ArrayLike = 1,
    dither: str = "none",
    full_range: float = 2,
    seed: int = 0,
) -> Any:
    """Round to the levels of `dsplab.quantization.quantize`, feeding the errors back.

    The output is `x`, undelayed, plus the rounding error filtered by `shaping`: either an order p
    (0 to 8), for ``(1 - z⁻¹)**p``, or FIR taps that begin with 1. `dither` goes in inside the
    loop, and so is shaped too. Beyond the outermost levels the output saturates; that excess is
    not fed back, so overload cannot make the loop unstable, but leave a few steps of headroom.
    """
    samples, step = samples_of(x), quantization.step_size(bits, full_range)
    in_steps = _columns(np.clip(samples, -1e9 * full_range, 1e9 * full_range) / step)
    y = np.empty_like(in_steps)
    _feed_back(in_steps, _noise(y.shape, 1, dither, seed), _shaper(shaping), 2.0 ** (bits - 1), y)
    return like(x, y.reshape(samples.shape) * step)


def band_snr_db(
    y: ArrayLike | Signal, f: float, ratio: ArrayLike, *, fs: float | None = None
) -> Any:
    """The power of the tone at `f` in `y`, over that of all else up to ``fs/(2*ratio)``, in dB.

    This is what an ideal decimator would deliver. The tone is fitted, so its delay and gain do
    not count as noise; harmonics and any offset do. `fs` is the rate of `y`: by default a
    Signal's own, or 1. `y` is one channel, with at least four cycles of the tone and
    ``32*ratio`` samples. A list of ratios gives an array. Results are limited to ±300 dB.
    """
    fs = rate_of(y, fs)
    samples = check.array("y", samples_of(y, "y", fs=fs), ndim=(1,))
    ratios = check.array("ratio", ratio)
    check.number("ratio", float(ratios.min()), 1)
    cycles = check.between("f", f, 0, fs / 2 / ratios.max()) / fs
    if len(samples) * cycles < 4 or len(samples) / 32 < ratios.max():
        raise ValueError(
            f"y must hold four cycles of f and 32*ratio samples, but has {len(samples)} samples"
        )
    if not samples.any():
        raise ValueError("y is all zeros, so it holds no tone to measure")
    n = np.arange(len(samples))
    # Sidelobes must fall faster than shaped noise rises, or the loud top leaks into the band.
    window = np.sin(np.pi * (n + 0.5) / len(n)) ** 2
    window *= window * window
    windowed = samples / np.abs(samples).max() * window
    angle = 2 * np.pi * cycles * n
    basis = np.array([np.cos(angle), np.sin(angle)]) * window
    fit = np.linalg.lstsq(basis @ basis.T, basis @ windowed)[0]
    powers = np.abs(np.fft.rfft(windowed - fit @ basis)) ** 2
    powers[1 : (len(n) + 1) // 2] *= 2
    noise = np.cumsum(powers)[(len(n) / 2 / ratios).astype(int)] / (len(n) * (window @ window))
    return np.clip(10 * np.log10((fit @ fit / 2 + 1e-100) / (noise + 1e-100)), -300, 300)


def predicted_snr_db(amplitude: float, ratio: float, order: int, *, bits: int = 1) -> float:
    """What `band_snr_db` would read for a modulator whose quantizer added white noise of Q²/12.

    `amplitude` is the tone's peak, and ``Q = 2/(2**bits - 1)`` as in `delta_sigma`. A one-bit
    quantizer follows this model only roughly.
    """
    amplitude = check.number("amplitude", check.positive("amplitude", amplitude), high=1)
    plain = 20 * math.log10(amplitude * _steps(bits)) + 10 * math.log10(1.5)
    return plain + 20 * math.log10(2) * quantization.shaping_gain_bits(ratio, order, exact=True)
