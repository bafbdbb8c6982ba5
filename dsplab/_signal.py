"""Samples together with their rate."""

import sys
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array

# More channels than this, and than frames, suggest that the axes are the wrong way round.
_FEW_CHANNELS = 3
_FEW_CHANNELS_IN_A_BLOCK = 32  # a stream may well be fed one frame at a time


def warn_if_transposed(name: str, samples: Array, few: int = _FEW_CHANNELS) -> None:
    """Warn of samples that look like ``(channels, frames)``."""
    if samples.ndim == 2 and samples.shape[1] > max(len(samples), few) and len(samples):
        check.warn(
            f"{name} has shape {samples.shape}, which is read as {len(samples)} frame(s) of "
            f"{samples.shape[1]} channels; if time runs along its rows, transpose it: "
            f"np.transpose({name})",
            topic="transpose",
        )


class Signal:
    """Real samples, shaped ``(frames,)`` or ``(frames, channels)``, and their rate `fs`.

    A signal never changes: it keeps a read-only copy of `samples`, and its methods return new
    signals. NumPy accepts one wherever it accepts an array.
    """

    def __init__(self, samples: ArrayLike, fs: float) -> None:
        self._keep(samples_of(samples, "samples"), fs)

    def _keep(self, samples: ArrayLike, fs: float) -> None:
        self._samples = check.array("samples", samples, ndim=(1, 2)).copy()
        self._samples.flags.writeable = False
        self._fs = check.positive("fs", fs)

    @property
    def samples(self) -> Array:
        """The values, as read-only floats."""
        return self._samples

    @property
    def fs(self) -> float:
        """Frames per second."""
        return self._fs

    @property
    def channels(self) -> int:
        """The number of channels."""
        return 1 if self._samples.ndim == 1 else self._samples.shape[1]

    @property
    def duration(self) -> float:
        """The length in seconds."""
        return len(self) / self._fs

    @property
    def times(self) -> Array:
        """The instant of each frame in seconds, starting at 0."""
        return np.arange(len(self)) / self._fs

    def mono(self) -> "Signal":
        """The mean of the channels, shaped ``(frames,)``."""
        return self if self._samples.ndim == 1 else self.with_samples(self._samples.mean(axis=1))

    def excerpt(self, start: float, stop: float) -> "Signal":
        """The part from `start` to `stop` seconds; a `stop` past the end means the end."""
        first = round(check.number("start", start, 0, (len(self) - 1) / self._fs) * self._fs)
        last = round(check.number("stop", stop) * self._fs)
        if last <= first:
            raise ValueError(
                f"stop ({stop:g} s) must be at least a frame after start ({start:g} s)"
            )
        return self.with_samples(self._samples[first:last])

    def with_samples(self, samples: ArrayLike) -> "Signal":
        """Other samples at this rate."""
        made = like(self, check.array("samples", samples))
        if made.channels != self.channels and not isinstance(samples, Signal):
            warn_if_transposed("samples", made.samples)
        return made

    def __len__(self) -> int:
        return len(self._samples)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self._samples, dtype=dtype, copy=copy)

    def __repr__(self) -> str:
        channels = "1 channel" if self.channels == 1 else f"{self.channels} channels"
        return f"Signal({len(self)} frames, {channels}, fs={self._fs:g}, {self.duration:.3g} s)"


def samples_of(
    x: Any,
    name: str = "x",
    *,
    fs: float | None = None,
    allow_complex: bool = False,
    allow_empty: bool = False,
    few_channels: int = _FEW_CHANNELS,
) -> Array:
    """The checked samples of an array or Signal. With `fs`, a Signal must be at that rate.

    An array with more channels than frames, and than `few_channels`, gets a warning.
    """
    if not isinstance(x, Signal):
        samples = check.array(
            name, x, ndim=(1, 2), allow_complex=allow_complex, allow_empty=allow_empty
        )
        warn_if_transposed(name, samples, few_channels)
        return samples
    if fs is not None and not check.same_rate(x.fs, fs):
        own, expected = check.distinct(x.fs, fs)
        advice = f"use fs={own}, or resample {name}"
        if abs(x.fs - fs) < 1e-3 * fs:
            advice = f"use fs={name}.fs, or relabel it with Signal({name}, {expected})"
        raise ValueError(
            f"{name} is sampled at fs={own}, but fs={expected} is expected here; {advice}"
        )
    return x.samples


def next_block(
    block: Any, frame: tuple[int, ...] | None, *, fs: float | None, allow_complex: bool = False
) -> Array:
    """The checked samples of a stream's next block; `frame` is ``shape[1:]`` of those before it.

    An empty block fits any stream, and comes back in the stream's shape so that outputs join up.
    """
    few = _FEW_CHANNELS_IN_A_BLOCK if frame is None else sys.maxsize
    samples = samples_of(
        block, "block", fs=fs, allow_complex=allow_complex, allow_empty=True, few_channels=few
    )
    if len(samples) == 0:
        return np.zeros(samples.shape if frame is None else (0, *frame))
    if samples.size == 0 or frame not in (None, samples.shape[1:]):
        raise ValueError(
            "block must have the same channels as those before it, and at least one, but has "
            f"shape {samples.shape}; call reset() to begin another signal"
        )
    return samples


def signal_argument(x: Any) -> Signal:
    """The argument `x`, checked to be a Signal."""
    if not isinstance(x, Signal):
        raise ValueError("x must be a Signal, so that its rate is known: use Signal(samples, fs)")
    return x


def own_rate(x: Any) -> float | None:
    """The rate of a Signal; an array has none."""
    return x.fs if isinstance(x, Signal) else None


def rate_of(x: Any, fs: float | None) -> float:
    """`fs` if it is given, otherwise the rate of a Signal, otherwise 1."""
    return (own_rate(x) or 1.0) if fs is None else check.positive("fs", fs)


@overload
def like(x: Signal, samples: Array, fs: float | None = None) -> Signal: ...
@overload
def like(x: ArrayLike, samples: Array, fs: float | None = None) -> Array: ...
def like(x: ArrayLike | Signal, samples: Array, fs: float | None = None) -> Array | Signal:
    """`samples` as a Signal if `x` is one, at its rate or at `fs`; otherwise as they are."""
    if not isinstance(x, Signal):
        return samples
    made = object.__new__(Signal)
    made._keep(samples, x.fs if fs is None else fs)
    return made
