"""Effects whose delay or notch moves. `_plain.py` has their loops written to be read."""

import math
from functools import partial
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._jit import compiled
from dsplab._signal import Signal, like
from dsplab.effects._effect import (
    MAX_DELAY,
    MAX_FRAMES,
    ChannelEffect,
    Clocked,
    Stage,
    columns_of,
    empty_line,
)

_INTERPOLATIONS = ("linear", "nearest")
_MAX_VOICES = 16
_MAX_NOTCHES = 16


@compiled
def _read_behind(
    x: Array, now: int, line: Array, feedback: float, nearest: bool, delays: Array
) -> Array:
    y, mask = np.empty(len(x)), len(line) - 1
    for n in range(len(x)):
        here = (now + n) & mask
        line[here] = x[n]  # before the read, or a delay under one sample finds a stale cell
        whole = int(delays[n] + 0.5) if nearest else int(delays[n])
        part = 0.0 if nearest else delays[n] - whole
        tap = (1 - part) * line[(here - whole) & mask] + part * line[(here - whole - 1) & mask]
        if feedback:
            back = x[n] + feedback * tap
            line[here] = 0.0 if abs(back) < 1e-200 else back  # denormal numbers are slow
        y[n] = tap
    return y


def _moving_tap(reach: float, interpolation: str, feedback: float = 0.0) -> Clocked:
    """A delay line that is read at another distance at every sample: ``tap(x, delays)``."""
    line = empty_line(math.ceil(reach) + 1)
    return Clocked(_read_behind, line, feedback, interpolation == "nearest")


@overload
def fractional_delay(x: Signal, delay: ArrayLike, *, interpolation: str = "linear") -> Signal: ...
@overload
def fractional_delay(x: ArrayLike, delay: ArrayLike, *, interpolation: str = "linear") -> Array: ...
def fractional_delay(
    x: ArrayLike | Signal, delay: ArrayLike, *, interpolation: str = "linear"
) -> Array | Signal:
    """``x[n - delay]``, where `delay` need not be whole. Samples before the start count as zero.

    Parameters
    ----------
    x
        Real samples or a `Signal`, with up to 8 channels.
    delay
        In samples, even for a Signal, from 0 to ``2**22``: one number, or one per frame.
    interpolation
        "linear" or "nearest".

    Returns
    -------
    Array or Signal
        Like `x`, and as long.

    See Also
    --------
    scipy.ndimage.shift : One fixed shift, by splines.

    Notes
    -----
    The algorithm is written plainly as ``fractional_delay`` in ``dsplab/effects/_plain.py``.

    Examples
    --------
    >>> from dsplab.effects import fractional_delay
    >>> fractional_delay([4, 0, 0, 0], 1.25).tolist()
    [0.0, 3.0, 1.0, 0.0]
    """
    columns, shape = columns_of(x, None)
    delays = check.vector("delay", delay, allow_empty=True)
    if len(delays) not in (1, len(columns)):
        raise ValueError(f"delay must be one number, or one per frame ({len(columns)})")
    check.number("delay", float(delays.min(initial=0)), 0, MAX_DELAY)
    reach = check.number("delay", float(delays.max(initial=0)), 0, MAX_DELAY)
    check.one_of("interpolation", interpolation, _INTERPOLATIONS)
    delays = np.broadcast_to(delays, len(columns)).copy()
    if len(columns) and delays.min() >= len(columns):
        check.warn(
            f"a delay of {delays.min():g} samples outlasts the whole signal of {len(columns)}, so "
            "the result is silent; pad x with zeros, or use a shorter delay"
        )
    elif isinstance(x, Signal) and x.fs >= 1000 and 0 < reach < 0.1:
        check.warn(f"delay is in samples; for {reach:g} seconds, write {reach:g} * x.fs")
    out = np.empty(columns.shape)
    for index in range(columns.shape[1]):
        out[:, index] = _moving_tap(reach, interpolation)(columns[:, index].copy(), delays)
    return like(x, out.reshape(shape))


@compiled
def _swing(phasor: Array, step: float, low: float, high: float, x: Array) -> Array:
    """A raised cosine from a coupled oscillator, which is far cheaper than calling cos."""
    values, (u, v), a, b = np.empty(len(x)), phasor, math.cos(step), math.sin(step)
    for n in range(len(x)):
        values[n] = min(max(low + (high - low) * (1 - u) / 2, low), high)
        u, v = a * u - b * v, b * u + a * v
    phasor[0], phasor[1] = u, v
    return values


def _span(name: str, given: Any, low: float, high: float) -> tuple[float, float]:
    pair = check.vector(name, given)
    if len(pair) != 2 or not low <= pair[0] <= pair[1] <= high:
        raise ValueError(
            f"{name} must be (lowest, highest), from {low:g} to {high:g}, not {given!r:.60}"
        )
    return float(pair[0]), float(pair[1])


class _Sweep:
    """A raised cosine between two values, which starts at the lower."""

    def __init__(self, span: tuple[float, float], rate: float, fs: float) -> None:
        self.low, self.high = span
        self._rate, self._fs = check.number("rate", rate, 0, fs / 2), fs

    def at(self, t: ArrayLike) -> Array:
        swing = (1 - np.cos(math.tau * self._rate * check.array("t", t))) / 2
        return self.low + (self.high - self.low) * swing

    def start(self, scale: float) -> Stage:
        """A stage that gives `scale` times the sweep's values during each block."""
        phasor, step = np.array([1.0, 0.0]), math.tau * self._rate / self._fs
        return partial(_swing, phasor, step, scale * self.low, scale * self.high)


class Flanger(ChannelEffect):
    """``(1 - mix)·x[n] + mix·x[n - d[n]]``, with a delay that swings.

    Parameters
    ----------
    fs
        The sampling rate in hertz.
    delay
        The shortest and longest delays in seconds. A raised cosine joins them, from the shortest.
    rate
        Swings per second, from 0 to ``fs/2``.
    mix
        The share of the delayed signal in the output, from 0 to 1. At 1 the effect is vibrato.
    feedback
        The gain of the delayed signal back into the line, strictly between -1 and 1. Unless it is
        0, the delay must be at least one sample.
    interpolation
        How the line is read between samples: "linear" or "nearest".

    Notes
    -----
    The algorithm is written plainly as ``flanger`` in ``dsplab/effects/_plain.py``.

    Examples
    --------
    >>> from dsplab.effects import Flanger
    >>> flanger = Flanger(fs=8000, delay=(0.001, 0.005), rate=0.5)
    >>> flanger.delay_at([0, 0.5, 1]).round(6).tolist()
    [0.001, 0.003, 0.005]
    >>> abs(flanger.response_at(0, [500, 1000])).round(6).tolist()  # 1 ms cancels 500 Hz
    [0.0, 1.0]
    """

    def __init__(
        self,
        *,
        fs: float,
        delay: tuple[float, float] = (0.001, 0.005),
        rate: float = 0.5,
        mix: float = 0.5,
        feedback: float = 0,
        interpolation: str = "linear",
    ) -> None:
        super().__init__(fs)
        self._sweep = _Sweep(_span("delay", delay, 0, MAX_DELAY / self._fs), rate, self._fs)
        self._mix = check.number("mix", mix, 0, 1)
        self._feedback = check.between("feedback", feedback, -1, 1)
        self._interpolation = check.one_of("interpolation", interpolation, _INTERPOLATIONS)
        if self._feedback and self._sweep.low * self._fs < 1 - 1e-12:
            raise ValueError(f"delay must start at one sample ({1 / fs:g}) or more with feedback")
        self._waits = {"a delay": self._sweep.high * self._fs}
        self._settings = {
            "delay": (self._sweep.low, self._sweep.high),
            "rate": rate,
            "mix": mix,
            "feedback": feedback,
            "interpolation": interpolation,
        }

    def _channel(self, index: int) -> Stage:
        tap = _moving_tap(self._sweep.high * self._fs, self._interpolation, self._feedback)
        return partial(self._run, tap, self._sweep.start(self._fs))

    def _run(self, tap: Clocked, delays: Stage, x: Array) -> Array:
        return (1 - self._mix) * x + self._mix * tap(x, delays(x))

    def delay_at(self, t: ArrayLike) -> Array:
        """The delay at the times `t`.

        Parameters
        ----------
        t
            Seconds from the start.

        Returns
        -------
        Array
            Seconds, shaped like `t`.
        """
        return self._sweep.at(t)

    def response_at(self, t: float, f: ArrayLike) -> Array:
        """The complex gain at `f` if the sweep were frozen at time `t`, interpolation included.

        Parameters
        ----------
        t
            Seconds from the start.
        f
            Frequencies in hertz.

        Returns
        -------
        Array
            Complex gains, shaped like `f`.
        """
        f, delay = self._frequencies(f), float(self.delay_at(check.number("t", t))) * self._fs
        whole, part = (
            divmod(delay, 1) if self._interpolation == "linear" else ((delay + 0.5) // 1, 0)
        )
        tap = (1 - part) * self._lag(f, whole) + part * self._lag(f, whole + 1)
        return 1 - self._mix + self._mix * tap / (1 - self._feedback * tap)


@compiled
def _join_knots(frames: int, now: int, step: float, knots: Array, first: int) -> Array:
    values = np.empty(frames)
    for n in range(frames):
        place = (now + n) * step
        k = int(place)
        values[n] = knots[k - first] + (place - k) * (knots[k - first + 1] - knots[k - first])
    return values


class _Wander:
    """Straight lines between random values in `span`, drawn `step` to a sample.

    Unlike ``noise.SlowNoise``, it gives the same bits however it is split, and at any slow rate.
    """

    def __init__(self, span: tuple[float, float], step: float, seed: list[int]) -> None:
        self._span, self._step, self._random = span, step, np.random.default_rng(seed)
        self._knots, self._first, self._now = np.empty(0), 0, 0

    def __call__(self, frames: int) -> Array:
        first, last = int(self._now * self._step), int((self._now + frames) * self._step) + 1
        kept = self._knots[first - self._first :]
        self._knots = np.append(
            kept, self._random.uniform(*self._span, last + 1 - first - len(kept))
        )
        self._first, self._now = first, self._now + frames
        return _join_knots(frames, self._now - frames, self._step, self._knots, first)


class Chorus(ChannelEffect):
    """The input and the mean of several voices, whose delays wander at random.

    Every voice of every channel has a path of its own, made of straight lines.

    Parameters
    ----------
    fs
        The sampling rate in hertz.
    voices
        How many, from 1 to 16.
    delay
        The shortest and longest delays in seconds.
    rate
        New random values per second, from 0 to ``fs/2``.
    mix
        The share of the voices in the output, from 0 to 1.
    tremble
        From 0 to 1. Each voice's gain wanders between ``1 - tremble`` and ``1 + tremble``.
    seed
        For the paths: a whole number or a NumPy generator.

    Notes
    -----
    The algorithm is written plainly as ``chorus`` in ``dsplab/effects/_plain.py``.

    Examples
    --------
    >>> from dsplab.effects import Chorus
    >>> paths = Chorus(fs=8000, voices=3, delay=(0.015, 0.025)).delays(8000)
    >>> paths.shape, bool(0.015 <= paths.min() < paths.max() <= 0.025)
    ((8000, 3), True)
    """

    def __init__(
        self,
        *,
        fs: float,
        voices: int = 2,
        delay: tuple[float, float] = (0.015, 0.025),
        rate: float = 2,
        mix: float = 0.5,
        tremble: float = 0,
        seed: int | np.random.Generator = 0,
    ) -> None:
        super().__init__(fs)
        self._voices = check.integer("voices", voices, 1, _MAX_VOICES)
        low, high = _span("delay", delay, 0, MAX_DELAY / self._voices / self._fs)
        self._delays = low * self._fs, high * self._fs
        self._step = check.number("rate", rate, 0, self._fs / 2) / self._fs
        self._mix = check.number("mix", mix, 0, 1)
        self._tremble = check.number("tremble", tremble, 0, 1)
        self._seed = int(check.generator(seed).integers(1 << 62))
        self._waits = {"a delay": self._delays[1]}
        self._settings = {
            "voices": voices,
            "delay": (low, high),
            "rate": rate,
            "mix": mix,
            "tremble": tremble,
        }

    def _paths(self, channel: int, span: tuple[float, float], use: int) -> list[_Wander]:
        return [
            _Wander(span, self._step, [self._seed, channel, use, k]) for k in range(self._voices)
        ]

    def _channel(self, index: int) -> Stage:
        taps = [_moving_tap(self._delays[1], "linear") for _ in range(self._voices)]
        delays = self._paths(index, self._delays, 0)
        gains = self._paths(index, (1 - self._tremble, 1 + self._tremble), 1)
        return partial(self._run, list(zip(taps, delays, gains, strict=True)))

    def _run(self, voices: list[tuple[Clocked, _Wander, _Wander]], x: Array) -> Array:
        y = (1 - self._mix) * x
        for tap, delay, gain in voices:
            share = self._mix / self._voices * (gain(len(x)) if self._tremble else 1)
            y += share * tap(x, delay(len(x)))
        return y

    def delays(self, n: int) -> Array:
        """The first channel's delays, from the start.

        Parameters
        ----------
        n
            The number of samples, up to 50 million over all voices.

        Returns
        -------
        Array
            Seconds, shaped ``(n, voices)``.
        """
        n = check.integer("n", n, 0, MAX_FRAMES // self._voices)
        return np.column_stack([path(n) for path in self._paths(0, self._delays, 0)]) / self._fs


@compiled
def _swept_notch(x: Array, omegas: Array, q: float, state: Array) -> Array:
    y, (w1, w2) = np.empty(len(x)), state
    for n in range(len(x)):
        b, c = 1 / (1 + math.tan(omegas[n] / (2 * q))), 2 * math.cos(omegas[n])
        w0 = b * x[n] + b * c * w1 - (2 * b - 1) * w2
        y[n] = w0 - c * w1 + w2
        w1, w2 = w0, w1
        if abs(w1) + abs(w2) < 1e-200:  # denormal numbers are slow
            w1 = w2 = 0.0
    state[0], state[1] = w1, w2
    return y


class Phaser(ChannelEffect):
    """Notches that swing up and down, each in canonical form.

    Parameters
    ----------
    fs
        The sampling rate in hertz.
    sweep
        The lowest and highest frequencies in hertz. A raised cosine joins them, from the lowest.
    rate
        Swings per second, from 0 to ``fs/2``.
    ratios
        There is a notch at each of these (up to 16) times the swept frequency, all below ``fs/2``.
    q
        Each notch's frequency divided by its width at -3 dB. No notch may be wider than ``fs/2``.
    mix
        The share of the notched signal in the output, from 0 to 1.

    See Also
    --------
    scipy.signal.iirnotch : One such notch, standing still.

    Notes
    -----
    The algorithm is written plainly as ``phaser`` in ``dsplab/effects/_plain.py``.

    Examples
    --------
    >>> from dsplab.effects import Phaser
    >>> phaser = Phaser(fs=8000, sweep=(300, 1200), ratios=[1, 2])
    >>> phaser.notches_at(0).tolist()
    [300.0, 600.0]
    >>> abs(phaser.response_at(0, [0, 300, 600])).round(6).tolist()
    [1.0, 0.0, 0.0]
    """

    def __init__(
        self,
        *,
        fs: float,
        sweep: tuple[float, float] = (300, 1200),
        rate: float = 0.5,
        ratios: ArrayLike = (1, 2.7),
        q: float = 1,
        mix: float = 1,
    ) -> None:
        super().__init__(fs)
        self._ratios = check.vector("ratios", ratios).copy()
        check.integer("the number of ratios", len(self._ratios), 1, _MAX_NOTCHES)
        check.positive("ratios", float(self._ratios.min()))
        top = self._fs / 2 / self._ratios.max()
        self._sweep = _Sweep(_span("sweep", sweep, 1e-6 * top, (1 - 1e-6) * top), rate, self._fs)
        self._q = check.between("q", q, self._sweep.high / top, 1e6)  # no wider than the band
        self._mix = check.number("mix", mix, 0, 1)
        self._settings = {
            "sweep": (self._sweep.low, self._sweep.high),
            "rate": rate,
            "ratios": self._ratios,
            "q": q,
            "mix": mix,
        }

    def _channel(self, index: int) -> Stage:
        states = np.zeros((len(self._ratios), 2))
        return partial(self._run, self._sweep.start(math.tau / self._fs), states)

    def _run(self, sweep: Stage, states: Array, x: Array) -> Array:
        y, omegas = x, sweep(x)
        for ratio, state in zip(self._ratios, states, strict=True):
            y = _swept_notch(y, ratio * omegas, self._q, state)
        return (1 - self._mix) * x + self._mix * y

    def notches_at(self, t: ArrayLike) -> Array:
        """The notch frequencies at the times `t`.

        Parameters
        ----------
        t
            Seconds from the start.

        Returns
        -------
        Array
            Hertz, shaped like `t` with a last axis for the ratios.
        """
        return np.multiply.outer(self._sweep.at(t), self._ratios)

    def response_at(self, t: float, f: ArrayLike) -> Array:
        """The complex gain at `f` if the sweep were frozen at time `t`.

        Parameters
        ----------
        t
            Seconds from the start.
        f
            Frequencies in hertz.

        Returns
        -------
        Array
            Complex gains, shaped like `f`.
        """
        lag = self._lag(self._frequencies(f), 1)
        gain = np.ones(lag.shape)
        for omega in math.tau / self._fs * self.notches_at(check.number("t", t)):
            b, c = 1 / (1 + math.tan(omega / (2 * self._q))), 2 * math.cos(omega)
            gain = gain * b * (1 - c * lag + lag**2) / (1 - b * c * lag + (2 * b - 1) * lag**2)
        return 1 - self._mix + self._mix * gain
