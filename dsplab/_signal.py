"""Samples together with their rate."""

import math
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array


class Signal:
    """Real samples, shaped ``(frames,)`` or ``(frames, channels)``, and their rate `fs`.

    A signal never changes: it keeps a read-only copy of `samples`, and its methods return new
    signals. NumPy accepts one wherever it accepts an array.
    """

    def __init__(self, samples: ArrayLike, fs: float) -> None:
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
        return Signal(samples, self._fs)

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
) -> Array:
    """The checked samples of an array or Signal. With `fs`, a Signal must be at that rate."""
    if not isinstance(x, Signal):
        return check.array(
            name, x, ndim=(1, 2), allow_complex=allow_complex, allow_empty=allow_empty
        )
    if fs is not None and not math.isclose(x.fs, fs, rel_tol=1e-9):
        raise ValueError(
            f"{name} is sampled at fs={x.fs:g}, but fs={fs:g} is expected here; "
            f"use fs={x.fs:g}, or resample {name}"
        )
    return x.samples


def next_block(
    block: Any, frame: tuple[int, ...] | None, *, fs: float | None, allow_complex: bool = False
) -> Array:
    """The checked samples of a stream's next block; `frame` is ``shape[1:]`` of those before it.

    An empty block fits any stream, and comes back in the stream's shape so that outputs join up.
    """
    samples = samples_of(block, "block", fs=fs, allow_complex=allow_complex, allow_empty=True)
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
def like(x: Signal, samples: Array) -> Signal: ...
@overload
def like(x: ArrayLike, samples: Array) -> Array: ...
def like(x: ArrayLike | Signal, samples: Array) -> Array | Signal:
    """`samples` as a Signal at the rate of `x` if `x` is one, otherwise as they are."""
    return x.with_samples(samples) if isinstance(x, Signal) else samples
