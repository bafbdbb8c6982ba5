"""Quantizers inside a feedback loop, and the measurement of what they achieve."""

import math
from typing import Generic, NamedTuple, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab import quantization
from dsplab._checks import Array
from dsplab._filter import Filter, taps_of
from dsplab._jit import compiled
from dsplab._signal import Signal, like, rate_of, samples_of

_MAX_ORDER = 8
_MAX_BITS = 24
_DITHERS = ("none", "rectangular", "triangular", "gaussian")

Samples = TypeVar("Samples", Signal, Array)


class Modulation(NamedTuple, Generic[Samples]):
    """A run of a modulator. Both parts have the shape of its input, and are Signals if that was.

    Attributes
    ----------
    output
        The quantized samples.
    state
        What the quantizer was given at each step, before any dither.

    Examples
    --------
    >>> from dsplab.multirate import delta_sigma
    >>> delta_sigma([0.5] * 4).state.tolist()
    [0.0, -0.5, 1.0, 0.5]
    """

    output: Samples
    state: Samples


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


def _within_levels(x: ArrayLike) -> Array:
    samples = samples_of(x)
    if (peak := np.abs(samples).max()) > 1:
        raise ValueError(f"x must stay within ±1, the outermost levels, but reaches {peak}")
    return samples


def _steps(bits: int) -> float:
    return 2.0 ** check.integer("bits", bits, 1, _MAX_BITS) - 1


def _modulate(samples: Array, order: int, bits: int, dither: str, seed: int) -> Modulation[Array]:
    x, steps = _columns(samples), _steps(bits)
    y, state = np.empty_like(x), np.empty_like(x)
    _integrate(x, _noise(x.shape, 2 / steps, dither, seed), order, steps, y, state)
    return Modulation(y.reshape(samples.shape), state.reshape(samples.shape))


@overload
def delta_sigma(
    x: Signal, order: int = ..., *, bits: int = ..., dither: str = ..., seed: int = ...
) -> Modulation[Signal]: ...
@overload
def delta_sigma(
    x: ArrayLike, order: int = ..., *, bits: int = ..., dither: str = ..., seed: int = ...
) -> Modulation[Array]: ...
def delta_sigma(
    x: ArrayLike, order: int = 1, *, bits: int = 1, dither: str = "none", seed: int = 0
) -> Modulation[Signal] | Modulation[Array]:
    """One loop round `order` integrators: ``Y = z⁻¹X + (1 - z⁻¹)**order·E``.

    With one bit, a loop of order 3 or more is unstable: its `state` grows and its output no longer
    follows `x`. Use more bits, or `mash`.

    Parameters
    ----------
    x
        Samples or a Signal, already at the fast rate and within ±1.
    order
        From 1 to 8.
    bits
        From 1 to 24. The ``2**bits`` levels run evenly from -1 to 1, and a state of exactly 0
        rounds up.
    dither
        "none", or a kind from `dsplab.quantization.dither`, added at the quantizer.
    seed
        For the dither.

    Returns
    -------
    Modulation
        The output and the state.

    Examples
    --------
    >>> from dsplab.multirate import delta_sigma
    >>> delta_sigma([0.5] * 8).output.tolist()  # the mean is 0.5
    [1.0, -1.0, 1.0, 1.0, 1.0, -1.0, 1.0, 1.0]
    """
    order = check.integer("order", order, 1, _MAX_ORDER)
    output, state = _modulate(_within_levels(x), order, bits, dither, seed)
    return Modulation(like(x, output), like(x, state))


@overload
def mash(
    x: Signal, order: int = ..., *, bits: int = ..., dither: str = ..., seed: int = ...
) -> Modulation[Signal]: ...
@overload
def mash(
    x: ArrayLike, order: int = ..., *, bits: int = ..., dither: str = ..., seed: int = ...
) -> Modulation[Array]: ...
def mash(
    x: ArrayLike, order: int = 2, *, bits: int = 1, dither: str = "none", seed: int = 0
) -> Modulation[Signal] | Modulation[Array]:
    """A chain of `order` first-order loops, each converting the error of the one before.

    Their outputs combine to ``Y = z**-order·X + (1 - z⁻¹)**order·E``, where E is the last loop's
    error, and the chain is stable at any order.

    Parameters
    ----------
    x
        Samples or a Signal, already at the fast rate and within ±1.
    order
        From 1 to 8.
    bits
        In each loop, from 1 to 24. With one, the sum takes up to ``2**order`` values.
    dither
        "none", or a kind from `dsplab.quantization.dither`, added in the last loop.
    seed
        For the dither.

    Returns
    -------
    Modulation
        The combined output, and the state of the last loop.

    Examples
    --------
    >>> from dsplab.multirate import mash
    >>> print(mash([0.3] * 10_000, order=3).output.mean().round(2))
    0.3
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


def _shaper(shaping: ArrayLike | Filter) -> Array:
    if isinstance(shaping, Filter):
        shaping = taps_of(shaping, "shaping")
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


@overload
def requantize(
    x: Signal,
    bits: int,
    *,
    shaping: int | ArrayLike | Filter = ...,
    dither: str = ...,
    full_range: float = ...,
    seed: int = ...,
) -> Signal: ...
@overload
def requantize(
    x: ArrayLike,
    bits: int,
    *,
    shaping: int | ArrayLike | Filter = ...,
    dither: str = ...,
    full_range: float = ...,
    seed: int = ...,
) -> Array: ...
def requantize(
    x: ArrayLike | Signal,
    bits: int,
    *,
    shaping: int | ArrayLike | Filter = 1,
    dither: str = "none",
    full_range: float = 2,
    seed: int = 0,
) -> Array | Signal:
    """Round to the levels of `dsplab.quantization.quantize`, feeding the errors back.

    The output is `x`, undelayed, plus the rounding error filtered by `shaping`. Beyond the
    outermost levels it saturates. That excess is not fed back, so overload cannot make the loop
    unstable, but leave a few steps of headroom.

    Parameters
    ----------
    x
        Real samples, or a Signal.
    bits
        The word length.
    shaping
        An order p from 0 to 8, for ``(1 - z⁻¹)**p``; or up to 256 taps that begin with 1, which may
        be an FIR Filter.
    dither
        "none", or a kind from `dsplab.quantization.dither`. It goes in inside the loop, and so is
        shaped too.
    full_range
        The span of the levels, in the units of `x`.
    seed
        For the dither.

    Returns
    -------
    Signal or Array
        In the shape of `x`. A Signal gives a Signal.

    Examples
    --------
    >>> from dsplab.multirate import requantize
    >>> requantize([0.125] * 4, bits=2).tolist()  # steps of 0.5, and yet the mean is kept
    [0.0, 0.5, 0.0, 0.0]
    """
    samples = samples_of(x, fs=shaping.fs if isinstance(shaping, Filter) else None)
    step = quantization.step_size(bits, full_range)
    in_steps = _columns(np.clip(samples, -1e9 * full_range, 1e9 * full_range) / step)
    y = np.empty_like(in_steps)
    _feed_back(in_steps, _noise(y.shape, 1, dither, seed), _shaper(shaping), 2.0 ** (bits - 1), y)
    return like(x, y.reshape(samples.shape) * step)


def band_snr_db(
    y: ArrayLike | Signal, f: float, ratio: ArrayLike, *, fs: float | None = None
) -> Array:
    """The power of the tone at `f` in `y`, over that of all else up to ``fs/(2*ratio)``, in dB.

    This is what an ideal decimator would deliver. The tone is fitted, so its delay and gain do not
    count as noise; harmonics and any offset do.

    Parameters
    ----------
    y
        One channel, with at least four cycles of the tone and ``32*ratio`` samples.
    f
        The tone's frequency, in the units of `fs` and within the band.
    ratio
        The oversampling ratio, at least 1, or an array of them.
    fs
        The rate of `y`: by default a Signal's own, or 1.

    Returns
    -------
    Array
        In dB, limited to ±300, in the shape of `ratio`.

    Examples
    --------
    >>> import numpy as np
    >>> from dsplab.multirate import band_snr_db
    >>> t = np.arange(8000) / 8000
    >>> y = np.sin(2 * np.pi * 100 * t) + 0.01 * np.sin(2 * np.pi * 300 * t)
    >>> print(band_snr_db(y, 100, 4, fs=8000).round(1))
    40.0
    """
    fs = rate_of(y, fs)
    samples = check.array("y", samples_of(y, "y", fs=fs), ndim=(1,))
    ratios = check.array("ratio", ratio)
    check.number("ratio", float(ratios.min()), 1)
    if fs == 1 and check.number("f", f) >= 1:
        raise ValueError(f"f must be in the units of fs=1, not {f!r}; give the rate of y as fs")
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

    ``Q = 2/(2**bits - 1)``, as in `delta_sigma`. A one-bit quantizer follows this model only
    roughly.

    Parameters
    ----------
    amplitude
        The tone's peak, at most 1.
    ratio
        The oversampling ratio.
    order
        The order of the noise shaping.
    bits
        The quantizer's word length, from 1 to 24.

    Returns
    -------
    float
        In dB.

    Examples
    --------
    >>> from dsplab.multirate import predicted_snr_db
    >>> round(predicted_snr_db(0.5, 128, 2) - predicted_snr_db(0.5, 64, 2))  # for each doubling
    15
    """
    amplitude = check.number("amplitude", check.positive("amplitude", amplitude), high=1)
    plain = 20 * math.log10(amplitude * _steps(bits)) + 10 * math.log10(1.5)
    return plain + 20 * math.log10(2) * quantization.shaping_gain_bits(ratio, order, exact=True)
