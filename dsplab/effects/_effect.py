"""What all effects share: channels, streaming and limits."""

import abc
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._signal import like, next_block, samples_of

MAX_DELAY = 1 << 22
MAX_FRAMES = 50_000_000
_MAX_CHANNELS = 8
_CHUNK = 8192  # frames; small enough that intermediate signals stay in the cache

# Takes the next block and returns its output. It carries its own state from call to call.
Stage = Callable[[Array], Array]


def delay_samples(name: str, delay: Any, fs: float, least: int = 1) -> int:
    """A time rounded to a whole number of samples, from `least` to the longest delay line."""
    samples = check.number(name, delay, 0) * fs
    if not (samples <= MAX_DELAY and round(samples) >= least):
        raise ValueError(
            f"{name} must come to between {least} and {MAX_DELAY} samples, "
            f"but {delay:g} at fs={fs:g} is {samples:g}"
        )
    return round(samples)


def empty_line(reach: int) -> Array:
    """A circular buffer holding delays up to `reach`. Its size is a power of 2, to wrap by mask."""
    return np.zeros(1 << reach.bit_length())


def columns_of(x: Any, fs: float | None, name: str = "x") -> tuple[Array, tuple[int, ...]]:
    """The samples of `x` as ``(frames, channels)``, and the shape that they came in."""
    samples = samples_of(x, name, fs=fs, allow_empty=True)
    columns = samples[:, None] if samples.ndim == 1 else samples
    if not 1 <= columns.shape[1] <= _MAX_CHANNELS:
        raise ValueError(
            f"{name} must be (frames,) or (frames, channels) with 1 to {_MAX_CHANNELS} channels, "
            f"but has shape {samples.shape}"
        )
    return columns, samples.shape


def side_by_side(channel: Callable[[int], Stage], channels: int) -> Stage:
    """A stage for ``(frames, channels)`` blocks, from one mono stage for each channel."""
    stages = [channel(index) for index in range(channels)]

    def run(block: Array) -> Array:
        out = np.empty(block.shape)
        for index, stage in enumerate(stages):
            # A fresh copy has one layout and is writable, so each loop is compiled only once.
            out[:, index] = stage(block[:, index].copy())
        return out

    return run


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
    """

    def __init__(self, fs: float) -> None:
        self._fs = check.positive("fs", fs)
        self._stream: tuple[tuple[int, ...], Stage] | None = None

    @property
    def fs(self) -> float:
        """The sampling rate that the effect's times and frequencies refer to."""
        return self._fs

    @abc.abstractmethod
    def _start(self, channels: int) -> Stage:
        """A stage at rest, for blocks shaped ``(frames, channels)``."""

    def apply(self, x: Any, *, tail: float = 0) -> Any:
        """The effect on all of `x`, from rest, with a time `tail` of silence appended to ring in.

        This neither uses nor disturbs the state that `process` keeps.
        """
        columns, shape = columns_of(x, self._fs)
        longest = MAX_FRAMES / columns.shape[1] / self._fs
        extra = round(check.number("tail", tail, 0, longest) * self._fs)
        if extra:
            columns = np.pad(columns, ((0, extra), (0, 0)))
        out = run_in_chunks(self._start(columns.shape[1]), columns)
        return like(x, out.reshape(len(out), *shape[1:]))

    def process(self, block: Any) -> Any:
        """The next outputs. Blocks of any lengths, even 0, join up into what `apply` gives."""
        frame, stage = self._stream or (None, None)
        samples = next_block(block, frame, fs=self._fs)
        if len(samples) == 0:
            return samples
        columns, shape = columns_of(samples, None, "block")
        stage = stage or self._start(columns.shape[1])
        self._stream = None  # stays so if the state overflows
        out = run_in_chunks(stage, columns, name="block")
        self._stream = shape[1:], stage
        return like(block, out.reshape(shape))

    def reset(self) -> None:
        """Forget the stream, so that the next `process` starts from rest."""
        self._stream = None

    def impulse_response(self, n: int) -> Array:
        """The first `n` samples of the mono response, from rest, to a unit impulse."""
        impulse = np.zeros(check.integer("n", n, 0, MAX_FRAMES))
        impulse[:1] = 1
        return self.apply(impulse)

    def _frequencies(self, f: ArrayLike) -> Array:
        """The checked argument `f`."""
        frequencies = check.array("f", f)
        if self._fs == 1 and (top := np.abs(frequencies).max()) > 10:
            check.warn(
                f"f reaches {top:g}, but this effect has fs=1, so f is in cycles per sample; "
                f"for hertz, make it with {type(self).__name__}(..., fs=rate)"
            )
        return frequencies

    def _lag(self, f: ArrayLike, samples: ArrayLike) -> Array:
        """The complex gain at `f` of a delay of `samples`."""
        return np.exp(-2j * np.pi * (np.fmod(check.array("f", f), self._fs) / self._fs) * samples)


class ChannelEffect(Effect):
    """An effect whose channels do not influence each other."""

    @abc.abstractmethod
    def _channel(self, index: int) -> Stage:
        """A mono stage at rest."""

    def _start(self, channels: int) -> Stage:
        return side_by_side(self._channel, channels)
