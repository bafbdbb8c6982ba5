"""What all effects share: channels, streaming and limits."""

import abc
import copy
import sys
from collections.abc import Callable
from functools import partial
from typing import Any, Self, overload

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._signal import Signal, like, next_block, samples_of, warn_if_transposed

MAX_DELAY = 1 << 22
MAX_FRAMES = 50_000_000
_MAX_CHANNELS = 8
_CHUNK = 8192  # frames; small enough that intermediate signals stay in the cache

# Takes the next block and returns its output. It carries its own state from call to call, in
# an object or a `partial` and never in a closure, which a copy would share and pickle refuses.
Stage = Callable[[Array], Array]


class Clocked:
    """The stage that calls ``loop(x, now, *state)``, where `now` counts the samples before `x`."""

    def __init__(self, loop: Callable[..., Array], *state: Any) -> None:
        self._loop, self._state, self._now = loop, state, 0

    def __call__(self, x: Array, *more: Array) -> Array:
        self._now += len(x)
        return self._loop(x, self._now - len(x), *self._state, *more)


def delay_samples(name: str, delay: Any, fs: float, least: int = 1) -> int:
    """A time rounded to a whole number of samples, from `least` to the longest delay line."""
    samples = check.number(name, delay, 0) * fs
    if not (samples <= MAX_DELAY and round(samples) >= least):
        unit = "in samples unless fs is given" if fs == 1 else "in seconds"
        raise ValueError(
            f"{name} must come to between {least} and {MAX_DELAY} samples, "
            f"but {delay:.10g} at fs={fs:.10g} is {samples:.10g}; it is {unit}"
        )
    if fs == 1 and samples < 4 and abs(samples - round(samples)) > 1e-9:
        check.warn(
            f"{name}={delay:.10g} is rounded to {round(samples)} sample(s), because fs=1; "
            "for seconds, give the rate: fs=x.fs",
            topic="fs",
        )
    return round(samples)


def empty_line(reach: int) -> Array:
    """A circular buffer holding delays up to `reach`. Its size is a power of 2, to wrap by mask."""
    return np.zeros(1 << reach.bit_length())


def _check_channels(name: str, shape: tuple[int, ...]) -> None:
    if len(shape) == 2 and not 1 <= shape[1] <= _MAX_CHANNELS:
        advice = f"; transpose it: np.transpose({name})" if shape[1] > shape[0] else ""
        raise ValueError(
            f"{name} must be (frames,) or (frames, channels) with 1 to {_MAX_CHANNELS} channels, "
            f"but has shape {shape}{advice}"
        )


def columns_of(x: ArrayLike | Signal, fs: float | None) -> tuple[Array, tuple[int, ...]]:
    """The samples of `x` as ``(frames, channels)``, and the shape that they came in."""
    samples = samples_of(x, fs=fs, allow_empty=True, few_channels=sys.maxsize)
    _check_channels("x", samples.shape)
    if not isinstance(x, Signal):
        warn_if_transposed("x", samples)
    return samples[:, None] if samples.ndim == 1 else samples, samples.shape


def _run_each(stages: list[Stage], block: Array) -> Array:
    out = np.empty(block.shape)
    for index, stage in enumerate(stages):
        # A fresh copy has one layout and is writable, so each loop is compiled only once.
        out[:, index] = stage(block[:, index].copy())
    return out


def side_by_side(channel: Callable[[int], Stage], channels: int) -> Stage:
    """A stage for ``(frames, channels)`` blocks, from one mono stage for each channel."""
    return partial(_run_each, [channel(index) for index in range(channels)])


def _shown(value: object) -> str:
    if isinstance(value, np.ndarray | list | tuple):
        parts = [_shown(part) for part in value[:8]] + ["..."] * (len(value) > 8)
        return ("({})" if isinstance(value, tuple) else "[{}]").format(", ".join(parts))
    return f"{value:.10g}" if isinstance(value, float | np.number) else repr(value)


def run_in_chunks(stage: Stage, columns: Array, width: int | None = None, name: str = "x") -> Array:
    """All of `columns` through `stage`, whose output has `width` columns if not as many."""
    out = np.empty((len(columns), width or columns.shape[1]))
    with np.errstate(over="ignore", invalid="ignore"):
        for start in range(0, len(columns), _CHUNK):
            out[start : start + _CHUNK] = part = stage(columns[start : start + _CHUNK])
            if not np.isfinite(part).all():
                raise ValueError(
                    f"{name} overflows this effect: it needs less feedback or a smaller {name}"
                )
    return out


class Effect(abc.ABC):
    """The methods that every effect has.

    Samples are ``(frames,)`` or ``(frames, channels)`` with up to 8 channels. An array gives an
    array, and a `Signal`, which must be at the effect's `fs`, gives a `Signal`. The output is not
    clipped; one that overflows raises a ``ValueError``.

    A copy or a pickle of an effect carries on its stream independently.

    Examples
    --------
    >>> from dsplab.effects import Echo
    >>> echo = Echo(2, 0.5)
    >>> echo.process([1, 0]).tolist(), echo.process([0, 0]).tolist()
    ([1.0, 0.0], [0.5, 0.0])
    """

    def __init__(self, fs: float) -> None:
        self._fs = check.positive("fs", fs)
        self._settings: dict[str, object] = {}  # for the repr
        self._waits: dict[str, float] = {}  # times in samples, which a signal should outlast
        self._stream: tuple[tuple[int, ...], Stage] | None = None

    @property
    def fs(self) -> float:
        """The sampling rate that the effect's times and frequencies refer to."""
        return self._fs

    @abc.abstractmethod
    def _start(self, channels: int) -> Stage:
        """A stage at rest, for blocks shaped ``(frames, channels)``."""

    def _warn_of_waits(self, frames: int, least: float = 0) -> None:
        for name, samples in self._waits.items():
            if frames and samples >= max(frames, least):
                time, advice = samples / self._fs, "use apply(x, tail=...) to hear past the end"
                if self._fs != 1:
                    advice = f"times are in seconds, so for n samples write n / fs; or {advice}"
                check.warn(
                    f"{name} of {time:g} is {samples:.0f} samples at fs={self._fs:g}, which "
                    f"outlasts the whole signal of {frames}: {advice}",
                    topic="wait",
                )

    @overload
    def apply(self, x: Signal, *, tail: float = 0) -> Signal: ...
    @overload
    def apply(self, x: ArrayLike, *, tail: float = 0) -> Array: ...
    def apply(self, x: ArrayLike | Signal, *, tail: float = 0) -> Array | Signal:
        """The effect on all of `x`, from rest. The stream that `process` keeps is left alone.

        A delay that outlasts `x` and its `tail` cannot be heard, and draws a warning.

        Parameters
        ----------
        x
            Real samples, ``(frames,)`` or ``(frames, channels)``, or a `Signal` at the effect's
            `fs`.
        tail
            A time of silence to append for the effect to ring in, up to 50 million samples in all.

        Returns
        -------
        Array or Signal
            Like `x`, and longer by `tail`.

        Examples
        --------
        >>> from dsplab.effects import Echo
        >>> Echo(2, 0.5).apply([1, 2], tail=2).tolist()
        [1.0, 2.0, 0.5, 1.0]
        """
        columns, shape = columns_of(x, self._fs)
        longest = MAX_FRAMES / columns.shape[1] / self._fs
        extra = round(check.number("tail", tail, 0, longest) * self._fs)
        if extra:
            columns = np.pad(columns, ((0, extra), (0, 0)))
        self._warn_of_waits(len(columns))
        out = run_in_chunks(self._start(columns.shape[1]), columns)
        return like(x, out.reshape(len(out), *shape[1:]))

    @overload
    def process(self, block: Signal) -> Signal: ...
    @overload
    def process(self, block: ArrayLike) -> Array: ...
    def process(self, block: ArrayLike | Signal) -> Array | Signal:
        """The next outputs. Blocks of any lengths, even 0, join up into what `apply` gives.

        Parameters
        ----------
        block
            The next samples, as for `apply`, with the same channels as the blocks before.

        Returns
        -------
        Array or Signal
            Like `block`. An empty block gives an empty array.

        Examples
        --------
        >>> from dsplab.effects import Comb
        >>> comb = Comb(2, 0.5)
        >>> [comb.process(block).tolist() for block in ([1], [0, 0], [0, 0])]
        [[1.0], [0.0, 0.5], [0.0, 0.25]]
        """
        frame, stage = self._stream or (None, None)
        if frame is None and isinstance(block, np.ndarray) and block.size:
            _check_channels("block", block.shape)  # before it is merely warned of
        samples = next_block(block, frame, fs=self._fs)
        if len(samples) == 0:
            return samples
        _check_channels("block", samples.shape)
        columns, shape = samples.reshape(len(samples), -1), samples.shape
        stage = stage or self._start(columns.shape[1])
        self._stream = None  # stays so if the state overflows
        out = run_in_chunks(stage, columns, name="block")
        self._stream = shape[1:], stage
        return like(block, out.reshape(shape))

    def reset(self) -> None:
        """Forget the stream, so that the next `process` starts from rest.

        Examples
        --------
        >>> from dsplab.effects import Echo
        >>> echo = Echo(1, 0.5)
        >>> _ = echo.process([1])
        >>> echo.reset()
        >>> echo.process([0]).tolist()
        [0.0]
        """
        self._stream = None

    def impulse_response(self, n: int) -> Array:
        """The first `n` samples of the mono response, from rest, to a unit impulse.

        Parameters
        ----------
        n
            The number of samples, from 0 to 50 million.

        Returns
        -------
        Array
            `n` samples. They describe the effect fully only if it is linear and does not sweep.

        Examples
        --------
        >>> from dsplab.effects import Echo
        >>> Echo(2, 0.5, repeats=2).impulse_response(6).tolist()
        [1.0, 0.0, 0.5, 0.0, 0.25, 0.0]
        """
        impulse = np.zeros(check.integer("n", n, 0, MAX_FRAMES))
        impulse[:1] = 1
        if self._fs > 1:  # asking for less than one delay is ordinary, unless that takes seconds
            self._warn_of_waits(len(impulse), least=2 * self._fs)
        return run_in_chunks(self._start(1), impulse[:, None])[:, 0]

    def __copy__(self) -> Self:
        return copy.deepcopy(self)  # two effects that shared a stream would spoil it

    def __repr__(self) -> str:
        settings = self._settings | {"fs": self._fs}
        listed = ", ".join(f"{name}={_shown(value)}" for name, value in settings.items())
        return f"{type(self).__name__}({listed})"

    def _frequencies(self, f: ArrayLike) -> Array:
        """The checked argument `f`."""
        frequencies = check.array("f", f)
        check.warn_if_radians(frequencies, self._fs)
        if self._fs == 1 and (top := np.abs(frequencies).max()) > 10:
            check.warn(
                f"f reaches {top:g}, but this effect has fs=1, so f is in cycles per sample; "
                f"for hertz, make it with {type(self).__name__}(..., fs=rate)"
            )
        return frequencies

    def _lag(self, f: ArrayLike, samples: Array | float) -> Array:
        """The complex gain at `f` of a delay of `samples`."""
        return np.exp(-2j * np.pi * (np.fmod(check.array("f", f), self._fs) / self._fs) * samples)


class ChannelEffect(Effect):
    """An effect whose channels do not influence each other."""

    @abc.abstractmethod
    def _channel(self, index: int) -> Stage:
        """A mono stage at rest."""

    def _start(self, channels: int) -> Stage:
        return side_by_side(self._channel, channels)
