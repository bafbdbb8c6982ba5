"""Samples together with their rate."""

import numbers
import sys
from collections.abc import Collection, Iterator
from typing import TYPE_CHECKING, Any, Protocol, cast, overload

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array

# More channels than this, and than frames, suggest that the axes are the wrong way round.
_FEW_CHANNELS = 3
_FEW_CHANNELS_IN_A_BLOCK = 32  # a stream may well be fed one frame at a time
_MOST_CHANNELS, _MOST_RUNS = 32, 20

_NOT_FINITE = (
    "the result is not finite: it divides by 0, overflows, or takes a root of a negative sample"
)


def warn_if_transposed(name: str, samples: Array, few: int = _FEW_CHANNELS) -> None:
    """Warn of samples that look like ``(channels, frames)``."""
    if samples.ndim != 2 or not len(samples):
        return
    frames, channels = samples.shape
    # An ensemble of many short runs side by side is ordinary.
    if channels > max(frames, few) and (frames <= _MOST_CHANNELS or channels > _MOST_RUNS * frames):
        check.warn(
            f"{name} has shape {samples.shape}, which is read as {len(samples)} frame(s) of "
            f"{samples.shape[1]} channels; if time runs along its rows, transpose it: "
            f"np.transpose({name})",
            topic="transpose",
        )


class _Operator(Protocol):
    """The types that Signal's arithmetic gives."""

    @overload
    def __call__(self, other: "Signal | int", /) -> "Signal": ...
    @overload
    def __call__(self, other: Array | np.generic | list[float], /) -> Array: ...
    @overload
    def __call__(self, other: float, /) -> "Signal": ...


def _operator(operation: np.ufunc, *, swap: bool = False) -> _Operator:
    def method(self: "Signal", other: object) -> "Signal | Array":
        return self._combined(other, operation, swap=swap)

    return cast(_Operator, method)


class Signal:
    """Real samples together with their rate.

    A signal never changes: it keeps a read-only copy of `samples`, and every operation gives a
    new object.

    - ``x + y``, ``x - y``, ``x * y`` and ``x / y`` work sample by sample, and need one rate, length
      and number of channels. A Python number may stand on either side. These give a Signal, as do
      ``-x``, ``abs(x)`` and ``x ** 2``.
    - With a NumPy array or scalar, a list or a complex number, the result is a plain array.
    - ``x > 0`` compares each sample, but ``==`` compares identity: write ``x.samples == 0``.
    - ``x[100:200]`` (in frames) and ``x[:, 0]`` are Signals. ``x[::2]`` is one at half the rate,
      with no filter against aliasing. ``x[100]``, a list of frames and an empty slice give the bare
      values.
    - NumPy, SciPy and matplotlib take a Signal as they would its samples. They do not read its
      rate, so pass ``fs=x.fs``. SciPy works along the last axis, so pass ``axis=0``. An array's
      methods, such as ``x.max()`` and ``x.copy()``, act on the samples too.

    Parameters
    ----------
    samples
        Finite real values, shaped ``(frames,)`` or ``(frames, channels)``; at least one. Integers
        become floats and are not rescaled.
    fs
        The sampling rate in hertz, above 0.

    Examples
    --------
    >>> import numpy as np
    >>> from scipy.signal import welch
    >>> from dsplab import Signal
    >>> tone = np.cos(2 * np.pi * 1000 * np.arange(8000) / 8000)
    >>> x = Signal(np.column_stack([tone, 0.5 * tone]), 8000)
    >>> 0.5 * x[:, 0] - x.mono()
    Signal(8000 frames, 1 channel, fs=8000, 1 s)
    >>> x.excerpt(0.25, 0.75)[::2]
    Signal(2000 frames, 2 channels, fs=4000, 0.5 s)
    >>> x.with_samples(np.tanh(x))
    Signal(8000 frames, 2 channels, fs=8000, 1 s)
    >>> f, power = welch(x, fs=x.fs, axis=0)
    >>> f[power.argmax(axis=0)].tolist()
    [1000.0, 1000.0]
    """

    def __init__(self, samples: ArrayLike, fs: float) -> None:
        self._keep(samples_of(samples, "samples"), fs)
        warn_if_relabelled("samples", samples, self._fs)

    def _keep(self, samples: ArrayLike, fs: float) -> None:
        self._samples = check.array("samples", samples, ndim=(1, 2)).copy()
        self._samples.flags.writeable = False
        self._fs = check.positive("fs", fs)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._samples.flags.writeable = False  # pickling and copying drop the flag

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

    @property
    def shape(self) -> tuple[int, ...]:
        """``(frames,)`` or ``(frames, channels)``."""
        return self._samples.shape

    @property
    def ndim(self) -> int:
        """The length of `shape`: 1 or 2."""
        return self._samples.ndim

    @property
    def size(self) -> int:
        """The number of samples in all channels together."""
        return self._samples.size

    @property
    def dtype(self) -> np.dtype[np.float64]:
        """The type of the samples, which is always ``float64``."""
        return self._samples.dtype

    def mono(self) -> "Signal":
        """The mean of the channels.

        Returns
        -------
        Signal
            Shaped ``(frames,)``.
        """
        return self if self._samples.ndim == 1 else like(self, self._samples.mean(axis=1))

    def excerpt(self, start: float, stop: float) -> "Signal":
        """The part between two instants. To count in frames, slice: ``x[100:200]``.

        Parameters
        ----------
        start
            In seconds, from 0 to the time of the last frame.
        stop
            In seconds, at least a frame later. A time past the end means the end.

        Returns
        -------
        Signal
            From the frame nearest to `start`, up to but without the one nearest to `stop`.
        """
        latest = (len(self) - 1) / self._fs
        first = round(check.number("start", start, 0, latest) * self._fs)
        last = round(check.number("stop", stop) * self._fs)
        if last <= first:
            raise ValueError(
                f"stop ({stop:.10g} s) must be at least a frame after start ({start:.10g} s)"
            )
        if max(10 * self.duration, 99) < stop <= len(self) and stop == int(stop):
            check.warn(
                f"stop={stop:.10g} is in seconds, and the signal lasts only {self.duration:.3g} s; "
                f"to count in frames, slice it: x[{int(start)}:{int(stop)}]"
            )
        return like(self, self._samples[first:last])

    def with_samples(self, samples: ArrayLike) -> "Signal":
        """Other samples at this rate: the way back from NumPy or SciPy.

        Parameters
        ----------
        samples
            Finite real values, shaped ``(frames,)`` or ``(frames, channels)``, of any length.

        Returns
        -------
        Signal
            A new signal.
        """
        made = like(self, check.array("samples", samples))
        if made.channels != self.channels and not isinstance(samples, Signal):
            warn_if_transposed("samples", made.samples)
        warn_if_relabelled("samples", samples, self._fs)
        return made

    def __len__(self) -> int:
        return len(self._samples)

    def __iter__(self) -> Iterator[Any]:
        return iter(self._samples)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self._samples, dtype=dtype, copy=copy)

    def __array_function__(
        self, func: Any, types: Collection[type], args: tuple[Any, ...], kwargs: dict[str, Any]
    ) -> object:
        # Some of NumPy's functions, such as flip, would slice a Signal and so return one.
        if not all(issubclass(kind, Signal | np.ndarray) for kind in types):
            return NotImplemented
        bare = tuple(each.samples if isinstance(each, Signal) else each for each in args)
        return self._samples.__array_function__(func, (np.ndarray,), bare, kwargs)

    if not TYPE_CHECKING:  # or a type checker would accept any attribute

        def __getattr__(self, name: str) -> object:
            # SciPy calls an array's methods on some arguments without converting them first.
            if (
                name.startswith("_")
                or name in ("resize", "setflags")
                or not hasattr(np.ndarray, name)
            ):
                raise AttributeError(f"'Signal' object has no attribute {name!r}")
            return getattr(self._samples, name)

    @overload
    def __getitem__(self, key: slice | tuple[slice, int | slice | list[int]]) -> "Signal": ...
    @overload
    def __getitem__(self, key: object) -> "Signal | Array | float": ...
    def __getitem__(self, key: Any) -> "Signal | Array | float":
        parts = key if isinstance(key, tuple) else (key,)
        ends = [e for p in parts for e in ((p.start, p.stop) if isinstance(p, slice) else (p,))]
        if any(isinstance(end, float) for end in ends):
            raise ValueError(
                "an index counts frames, so it must be an int; for seconds use excerpt(start, stop)"
            )
        values = self._samples[key]
        if parts and parts[0] is Ellipsis:
            parts = (slice(None),) * (self.ndim + 1 - len(parts)) + parts[1:]
        keeps_time = parts and isinstance(parts[0], slice) and all(p is not None for p in parts)
        if not keeps_time or values.size == 0 or values.ndim > 2:
            return values
        return like(self, values, self._fs / abs(parts[0].step or 1))

    def _combined(self, other: object, operation: np.ufunc, *, swap: bool) -> "Signal | Array":
        if isinstance(other, Signal):
            values: Any = self._matching(other)
        elif isinstance(other, np.generic):  # np.float64 is a float too; NumPy makes an array
            return NotImplemented
        elif isinstance(other, numbers.Real):
            values = check.number("a number combined with a Signal", float(other))
        elif isinstance(other, complex | list | tuple):
            return operation(other, self._samples) if swap else operation(self._samples, other)
        else:
            return NotImplemented
        with np.errstate(all="ignore"):
            result = operation(values, self._samples) if swap else operation(self._samples, values)
        return like(self, check.finite(result, _NOT_FINITE))

    def _matching(self, other: "Signal") -> Array:
        """The samples of `other`, checked to line up with these."""
        if not check.same_rate(self._fs, other.fs):
            mine, theirs = check.distinct(self._fs, other.fs)
            raise ValueError(
                f"the signals must share one rate, but have fs={mine} and fs={theirs}; "
                "resample one of them, or relabel it with x.with_samples(y.samples)"
            )
        if len(self) != len(other):
            raise ValueError(
                f"the signals must have one length, but have {len(self)} and {len(other)} frames; "
                f"cut the longer with x[:{min(len(self), len(other))}]"
            )
        if self.channels != other.channels:
            raise ValueError(
                f"the signals must have the same channels, but have {self.channels} and "
                f"{other.channels}; mix down with x.mono(), or pick one with x[:, 0]"
            )
        return other.samples.reshape(self.shape)

    __add__, __radd__ = _operator(np.add), _operator(np.add, swap=True)
    __sub__, __rsub__ = _operator(np.subtract), _operator(np.subtract, swap=True)
    __mul__, __rmul__ = _operator(np.multiply), _operator(np.multiply, swap=True)
    __truediv__, __rtruediv__ = _operator(np.divide), _operator(np.divide, swap=True)
    __pow__, __rpow__ = _operator(np.power), _operator(np.power, swap=True)

    def __neg__(self) -> "Signal":
        return like(self, -self._samples)

    def __pos__(self) -> "Signal":
        return self

    def __abs__(self) -> "Signal":
        return like(self, np.abs(self._samples))

    def __eq__(self, other: object) -> bool:
        if isinstance(other, int | float) and not isinstance(other, np.generic):
            check.warn(
                "== and != compare a Signal as one object, which never equals a number; "
                f"for each sample, write x.samples == {other}"
            )
        return True if other is self else NotImplemented

    __hash__ = object.__hash__

    def __lt__(self, other: ArrayLike) -> Array:
        return self._samples < (self._matching(other) if isinstance(other, Signal) else other)

    def __le__(self, other: ArrayLike) -> Array:
        return self._samples <= (self._matching(other) if isinstance(other, Signal) else other)

    def __gt__(self, other: ArrayLike) -> Array:
        return self._samples > (self._matching(other) if isinstance(other, Signal) else other)

    def __ge__(self, other: ArrayLike) -> Array:
        return self._samples >= (self._matching(other) if isinstance(other, Signal) else other)

    def __repr__(self) -> str:
        channels = "1 channel" if self.channels == 1 else f"{self.channels} channels"
        return f"Signal({len(self)} frames, {channels}, fs={self._fs:.10g}, {self.duration:.3g} s)"


def warn_if_relabelled(name: str, x: object, fs: float) -> None:
    """Warn if `x` is a Signal whose own rate is about to be replaced by `fs`."""
    if isinstance(x, Signal) and not check.same_rate(x.fs, fs):
        own, given = check.distinct(x.fs, fs)
        check.warn(
            f"{name} is a Signal at fs={own}, and is taken to be at fs={given} without resampling; "
            f"keep fs={own}, resample it, or pass its .samples to relabel it on purpose"
        )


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
            advice = f"use fs={name}.fs, or relabel it with Signal({name}.samples, {expected})"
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
