"""Effects that set their own gain from the level of their input. `_plain.py` has the plain loop."""

import abc
import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._jit import compiled
from dsplab._signal import Signal, like
from dsplab.effects._effect import (
    Clocked,
    Effect,
    Stage,
    columns_of,
    delay_samples,
    run_in_chunks,
    side_by_side,
)
from dsplab.effects._lines import tapped_line

_QUIETEST = 1e-100  # relative to the threshold; stands in for silence, whose logarithm is -inf
_MAX_DB = 200


@compiled
def _follow(state: Array, rising: float, falling: float, sizes: Array) -> Array:
    levels, level = np.empty(len(sizes)), state[0]
    for n in range(len(sizes)):
        size = max(sizes[n], 1e-290)  # a floor, since denormal numbers are many times slower
        up = rising * level + (1 - rising) * size
        down = falling * level + (1 - falling) * size
        # The quicker of the two goes farther, so this chooses without a branch to mispredict.
        level = max(up, down) if rising <= falling else min(up, down)
        levels[n] = level
    state[0] = level
    return levels


def _follower(rising: float, falling: float) -> Stage:
    return partial(_follow, np.zeros(1), rising, falling)


def _in_turn(stages: list[Stage], values: Array) -> Array:
    for stage in stages:
        values = stage(values)
    return values


def _chain(*stages: Stage) -> Stage:
    return partial(_in_turn, list(stages))


@compiled
def _slide(values: Array, now: int, window: Array, totals: Array, largest: bool) -> Array:
    """The mean, or the `largest`, of the last ``len(window)`` values, at a fixed cost each.

    Time is cut into laps of that length. The cells ahead of the cursor hold totals to the end of
    the last lap, and `totals[0]` that of this lap so far; nothing is subtracted, so nothing drifts.
    """
    out, size, lap = np.empty(len(values)), len(window), totals[0]
    at = now % size
    for n in range(len(values)):
        window[at] = values[n]
        lap = max(lap, values[n]) if largest else lap + values[n]
        at += 1
        if at < size:
            out[n] = max(lap, window[at]) if largest else lap + window[at]
            continue
        out[n], lap, at = lap, 0.0, 0
        for k in range(size - 2, 0, -1):
            window[k] = max(window[k], window[k + 1]) if largest else window[k] + window[k + 1]
    totals[0] = lap
    return out if largest else out / size


def _sliding(size: int, before: float, *, largest: bool) -> Stage:
    """The running mean or maximum of values that are not negative, and were `before` until now."""
    if size == 1:
        return _chain()
    window = np.full(size, before) if largest else before * np.arange(size, 0.0, -1)
    return Clocked(_slide, window, np.zeros(1), largest)


def _delayed(channels: int, delay: int) -> Stage:
    if not delay:
        return _chain()
    taps = np.array([delay]), np.ones(1), np.zeros(1)
    return side_by_side(lambda _: tapped_line(*taps, 0.0), channels)


def _loudest(block: Array) -> Array:
    sizes = np.abs(block[:, 0])
    for index in range(1, block.shape[1]):
        np.maximum(sizes, np.abs(block[:, index]), out=sizes)
    return sizes


def _output_of(parts: Callable[[Array], tuple[Array, Array, Array]], block: Array) -> Array:
    return parts(block)[0]


class DynamicsTrace(NamedTuple):
    """What happened inside a compressor or one of its relatives.

    Attributes
    ----------
    output
        What `apply` gives: an array or a `Signal`.
    level
        The detected level at each frame, not in dB.
    gain
        The gain at each frame, not in dB.

    Examples
    --------
    >>> from dsplab.effects import Limiter
    >>> trace = Limiter(0, fs=1, lookahead=0, release=0).trace([0.5, -4, 2])
    >>> trace.level.tolist(), trace.gain.round(9).tolist()
    ([0.5, 4.0, 2.0], [1.0, 0.25, 0.5])
    """

    output: Array | Signal
    level: Array
    gain: Array


class _Dynamics(Effect):
    """A detector, a gain law and a smoother, which multiply a delayed copy of the input."""

    def __init__(
        self, threshold_db: float, slope: float, fs: float, lookahead: float, makeup_db: float
    ) -> None:
        super().__init__(fs)
        self._threshold = 10 ** (check.number("threshold_db", threshold_db, -_MAX_DB, _MAX_DB) / 20)
        self._makeup = 10 ** (check.number("makeup_db", makeup_db, -_MAX_DB, _MAX_DB) / 20)
        self._slope = slope
        self._lookahead = delay_samples("lookahead", lookahead, self._fs, 0)
        self._smoothing = 1
        self._waits = {"a lookahead": self._lookahead}

    @abc.abstractmethod
    def _detector(self) -> Stage:
        """A stage from the sizes of the samples to the level."""

    def _memory(self, name: str, time: float) -> float:
        samples = check.number(name, time, 0) * self._fs
        return math.exp(-1 / samples) if samples else 0.0

    def _law(self, level: Array) -> Array:
        if self._slope < 1:
            gain = np.maximum(level, self._threshold)
        else:  # the floor also keeps the gain itself clear of denormal numbers
            floor = _QUIETEST ** (1 / max(self._slope - 1, 1))
            gain = np.clip(level, floor * self._threshold, self._threshold)
        gain *= 1 / self._threshold
        np.log(gain, out=gain)
        gain *= self._slope - 1
        gain += math.log(self._makeup)
        return np.exp(gain, out=gain)

    def _parts(self, channels: int) -> Callable[[Array], tuple[Array, Array, Array]]:
        detect, delayed = self._detector(), _delayed(channels, self._lookahead)
        smooth = _sliding(self._smoothing, float(self._law(np.zeros(1))[0]), largest=False)
        return partial(self._run, detect, smooth, delayed)

    def _run(
        self, detect: Stage, smooth: Stage, delayed: Stage, block: Array
    ) -> tuple[Array, Array, Array]:
        level = detect(_loudest(block))
        gain, x, y = smooth(self._law(level)), delayed(block), np.empty(block.shape)
        for index in range(block.shape[1]):  # far quicker than broadcasting along a short axis
            np.multiply(x[:, index], gain, out=y[:, index])
        return y, level, gain

    def _start(self, channels: int) -> Stage:
        return partial(_output_of, self._parts(channels))

    @property
    def latency(self) -> int:
        """By how many samples the look-ahead delays the output."""
        return self._lookahead

    def curve_db(self, level_db: ArrayLike) -> Array:
        """The static curve: the output level for a steady detected level, both in dB.

        Parameters
        ----------
        level_db
            Steady levels in dB, as the detector reads them.

        Returns
        -------
        Array
            Levels in dB, shaped like `level_db`.

        Examples
        --------
        >>> from dsplab.effects import Compressor
        >>> Compressor(-20, 4, fs=8000).curve_db([-40, -20, 0]).round(6).tolist()
        [-40.0, -20.0, -15.0]
        """
        level = check.array("level_db", level_db)
        excess = level - 20 * math.log10(self._threshold)
        active = np.maximum(excess, 0) if self._slope < 1 else np.minimum(excess, 0)
        return (level + (self._slope - 1) * active + 20 * math.log10(self._makeup))[()]

    def trace(self, x: ArrayLike | Signal) -> DynamicsTrace:
        """What `apply` gives, together with the level and the gain that led to it.

        Parameters
        ----------
        x
            Samples or a `Signal`, as for `apply`.

        Returns
        -------
        DynamicsTrace
            The output, and a level and a gain for each frame.

        Examples
        --------
        >>> from dsplab.effects import Compressor
        >>> Compressor(0, 2, fs=8000, attack=0).trace([1, 4]).gain.round(6).tolist()
        [1.0, 0.5]
        """
        columns, shape = columns_of(x, self._fs)
        self._warn_of_waits(len(columns))
        parts = self._parts(columns.shape[1])
        out = run_in_chunks(lambda b: np.column_stack(parts(b)), columns, columns.shape[1] + 2)
        return DynamicsTrace(like(x, out[:, :-2].reshape(shape)), out[:, -2], out[:, -1])


class _Averaging(_Dynamics):
    """Dynamics with a one-pole detector."""

    def __init__(
        self,
        threshold_db: float,
        ratio: float = 4,
        *,
        fs: float,
        attack: float = 0.01,
        release: float | None = None,
        detector: str = "mean",
        smoothing: float = 0,
        lookahead: float = 0,
        makeup_db: float = 0,
    ) -> None:
        slope = self._slope_for(check.number("ratio", ratio, 1, 1000))
        super().__init__(threshold_db, slope, fs, lookahead, makeup_db)
        self._rising = self._memory("attack", attack)
        self._falling = self._rising if release is None else self._memory("release", release)
        self._rms = check.one_of("detector", detector, ("mean", "rms")) == "rms"
        self._smoothing = max(1, delay_samples("smoothing", smoothing, self._fs, 0))
        if self._fs > 1 and attack >= 1:  # probably milliseconds
            self._waits["an attack"] = attack * self._fs
        self._settings = {
            "threshold_db": threshold_db,
            "ratio": ratio,
            "attack": attack,
            "release": attack if release is None else release,
            "detector": detector,
            "smoothing": smoothing,
            "lookahead": lookahead,
            "makeup_db": makeup_db,
        }

    @staticmethod
    @abc.abstractmethod
    def _slope_for(ratio: float) -> float:
        """Decibels out per decibel in, where the effect acts."""

    def _detector(self) -> Stage:
        follow = _follower(self._rising, self._falling)
        return _chain(np.square, follow, np.sqrt) if self._rms else follow


class Compressor(_Averaging):
    """Turns down what is above `threshold_db`, so that `ratio` dB more input gives 1 dB more out.

    The level is ``c[n] = λ·c[n-1] + (1 - λ)·abs(x[n])`` with ``λ = exp(-1 / (τ·fs))``. With equal
    time constants a tone reads 2/π of its amplitude; with ``attack=0`` and a long release it reads
    its peak. All channels get one gain, set by the loudest at each sample.

    Parameters
    ----------
    threshold_db
        From -200 to 200, where 0 dB is a level of 1.
    ratio
        From 1 to 1,000. Orfanidis's slope ρ is its reciprocal.
    fs
        The sampling rate in hertz.
    attack
        The time constant τ in seconds while the level rises.
    release
        The same while it falls; by default `attack`.
    detector
        "mean" averages sizes. "rms" averages squares, so a tone reads 0.707 of its amplitude.
    smoothing
        The seconds over which the gain is averaged.
    lookahead
        The seconds by which the input is delayed before the gain is applied.
    makeup_db
        A fixed gain on the output, from -200 to 200.

    Notes
    -----
    The algorithm is written plainly as ``compressor`` in ``dsplab/effects/_plain.py``.

    Examples
    --------
    >>> import numpy as np
    >>> from dsplab.effects import Compressor
    >>> y = Compressor(-20, 2, fs=8000).apply(np.full(8000, 0.4))
    >>> y[[0, -1]].round(6).tolist()  # the onset gets through
    [0.4, 0.2]
    """

    @staticmethod
    def _slope_for(ratio: float) -> float:
        return 1 / ratio


class Expander(_Averaging):
    """Turns down what is below `threshold_db`, so that 1 dB less input gives `ratio` dB less out.

    Parameters
    ----------
    threshold_db, fs, attack, release, detector, smoothing, lookahead, makeup_db
        As for `Compressor`.
    ratio
        From 1 to 1,000. It is Orfanidis's slope ρ.

    Notes
    -----
    The algorithm is written plainly as ``expander`` in ``dsplab/effects/_plain.py``.

    Examples
    --------
    >>> from dsplab.effects import Expander
    >>> Expander(-20, 2, fs=8000).curve_db([-40, -20, 0]).round(6).tolist()
    [-60.0, -20.0, 0.0]
    """

    @staticmethod
    def _slope_for(ratio: float) -> float:
        return ratio


class Gate(Expander):
    """A noise gate: an `Expander` of ratio 10 that opens quickly and closes slowly.

    Parameters
    ----------
    threshold_db, fs, attack, release, smoothing, lookahead
        As for `Compressor`.

    Notes
    -----
    The algorithm is written plainly as ``expander`` in ``dsplab/effects/_plain.py``.

    Examples
    --------
    >>> from dsplab.effects import Gate
    >>> Gate(-40, fs=8000).curve_db([-46, -30]).round(6).tolist()
    [-100.0, -30.0]
    """

    def __init__(
        self,
        threshold_db: float,
        *,
        fs: float,
        attack: float = 0.001,
        release: float = 0.05,
        smoothing: float = 0.002,
        lookahead: float = 0,
    ) -> None:
        super().__init__(
            threshold_db,
            10,
            fs=fs,
            attack=attack,
            release=release,
            smoothing=smoothing,
            lookahead=lookahead,
        )
        for fixed in ("ratio", "detector", "makeup_db"):
            del self._settings[fixed]


class Limiter(_Dynamics):
    """Keeps every sample within a threshold, without clipping.

    The level is the largest sample within the look-ahead. The gain is averaged over that time, so
    it is fully down when the peak arrives. All channels get one gain. For Orfanidis's softer
    limiter, use a `Compressor` of ratio 10.

    Parameters
    ----------
    threshold_db
        From -200 to 200, where 0 dB is a level of 1.
    fs
        The sampling rate in hertz.
    release
        The time constant in seconds with which the level falls.
    lookahead
        In seconds. It delays the output by `latency` samples.
    makeup_db
        A fixed gain after the limiting, from -200 to 200.

    Notes
    -----
    The algorithm is written plainly as ``limiter`` in ``dsplab/effects/_plain.py``.

    Examples
    --------
    >>> import numpy as np
    >>> from dsplab.effects import Limiter
    >>> y = Limiter(-20, fs=8000).apply(3 * np.sin(np.arange(800)))
    >>> round(float(abs(y).max()), 3)
    0.1
    """

    def __init__(
        self,
        threshold_db: float,
        *,
        fs: float,
        release: float = 0.05,
        lookahead: float = 0.002,
        makeup_db: float = 0,
    ) -> None:
        super().__init__(threshold_db, 0.0, fs, lookahead, makeup_db)
        self._falling = self._memory("release", release)
        self._smoothing = self._lookahead + 1
        self._settings = {
            "threshold_db": threshold_db,
            "release": release,
            "lookahead": lookahead,
            "makeup_db": makeup_db,
        }

    def _detector(self) -> Stage:
        return _chain(_sliding(self._smoothing, 0.0, largest=True), _follower(0.0, self._falling))


def averaging_settings(effect: object) -> dict[str, float] | None:
    """The numbers that a compressor, expander or gate runs on; None for anything else."""
    if not isinstance(effect, _Averaging) or type(effect) not in (Compressor, Expander, Gate):
        return None
    return {
        "threshold": effect._threshold,
        "slope": effect._slope,
        "makeup": effect._makeup,
        "rising": effect._rising,
        "falling": effect._falling,
        "rms": effect._rms,
        "smoothing": effect._smoothing,
        "lookahead": effect._lookahead,
    }
