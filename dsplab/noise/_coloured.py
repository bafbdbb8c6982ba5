"""Noise with memory: held, interpolated and 1/f."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab.noise._congruential import MOST_SAMPLES, Congruential
from dsplab.sampling import fold

if TYPE_CHECKING:
    from dsplab._filter import Filter

Seed = int | np.random.Generator | Congruential

_UNIFORM_VARIANCE = 1 / 12
_LONGEST_PERIOD = 10**6
_MOST_TAPS = 10**5
_MOST_ROWS = 32
_CHUNK = 1 << 14


def _uniform_source(seed: Seed) -> Callable[[int], Array]:
    return seed.uniform if isinstance(seed, Congruential) else check.generator(seed).random


def _cycles(f: ArrayLike, fs: float) -> Array:
    return np.asarray(fold(f, fs) / fs)


def _hold_gain(cycles: Array, period: int) -> Array:
    """sin(πfD)/sin(πf) for f within ±1/2, safe at 0."""
    return period * np.sinc(period * cycles) / np.sinc(cycles)


def _random_age(draw: Callable[[int], Array], period: int) -> int:
    """How long the present value has been held, given a random wait for the next one."""
    return -int(period * draw(1)[0]) % period


class SlowNoise:
    """A new uniform number in ``[-0.5, 0.5)`` every `period` samples, with the gaps filled in.

    `kernel` is ``"hold"``, ``"linear"``, or up to 100,000 taps of an interpolation filter at the
    output rate. `period` may be up to a million. With `random_start`, the first new number comes
    after a random part of a period, which makes the noise stationary.
    """

    def __init__(
        self,
        period: int,
        *,
        seed: Seed = 0,
        kernel: str | ArrayLike = "hold",
        random_start: bool = False,
    ) -> None:
        self._period = period = check.integer("period", period, 1, _LONGEST_PERIOD)
        self._kind = "taps"
        if isinstance(kernel, str):
            self._kind = check.one_of("kernel", kernel, ("hold", "linear"))
            ramp = np.arange(period) / period
            taps = np.ones(period) if kernel == "hold" else np.append(ramp, 1 - ramp)
        else:
            taps = check.vector("kernel", kernel)
            if len(taps) > _MOST_TAPS or np.abs(taps).max() > 1e100:
                raise ValueError(f"kernel must have at most {_MOST_TAPS} taps, each within ±1e100")
        self._taps = taps.copy()
        self._draw = _uniform_source(seed)
        self._values = self._draw(-(-len(taps) // period)) - 0.5  # those under the kernel
        self._age = _random_age(self._draw, period) if random_start else 0

    @property
    def variance(self) -> float:
        """The variance in theory, averaged over a period."""
        return float(self._taps @ self._taps) * _UNIFORM_VARIANCE / self._period

    def spectrum(self, f: ArrayLike, *, fs: float = 1) -> Any:
        """The power spectrum in theory: ``|H(f)|² / (12 * period)``."""
        cycles = _cycles(f, fs)
        if self._kind == "taps":
            gain = np.abs(np.polyval(self._taps, np.exp(2j * np.pi * cycles)))
        else:
            gain = _hold_gain(cycles, self._period)
            gain = gain if self._kind == "hold" else gain**2 / self._period
        return (gain**2 * _UNIFORM_VARIANCE / self._period)[()]

    def take(self, n: int) -> Array:
        """The next `n` samples, up to 50 million. Any split into calls gives the same stream."""
        n, period, memory = check.integer("n", n, 0, MOST_SAMPLES), self._period, len(self._values)
        fresh, age = divmod(self._age + n, period)
        values = np.append(self._values, self._draw(fresh) - 0.5)
        phases = np.pad(self._taps, (0, memory * period - len(self._taps))).reshape(memory, period)
        # Each row of the output is one period: the values under the kernel times its phases.
        under = np.lib.stride_tricks.sliding_window_view(values, memory)[:, ::-1]
        rows = max(1, 64 * _CHUNK // memory)
        periods = [under[first : first + rows] @ phases for first in range(0, fresh + 1, rows)]
        samples = np.concatenate(periods).ravel()[self._age : self._age + n].copy()
        self._values, self._age = values[fresh:].copy(), age
        return samples


class PinkNoise:
    """Voss's 1/f noise: the mean of `rows` held noises whose periods are 1, 2, 4, … samples.

    The spectrum falls by about 3 dB an octave above ``fs / 2**rows``, and is flat below. There may
    be up to 32 rows. Without `random_start`, all of them begin a period at n = 0.
    """

    def __init__(self, rows: int, *, seed: Seed = 0, random_start: bool = True) -> None:
        self._periods = 2 ** np.arange(check.integer("rows", rows, 1, _MOST_ROWS))
        self._draw = _uniform_source(seed)
        self._values, self._ages = np.zeros(len(self._periods)), np.zeros_like(self._periods)
        for row, period in enumerate(self._periods.tolist()):
            self._values[row] = self._draw(1)[0] - 0.5
            self._ages[row] = _random_age(self._draw, period) if random_start else 0

    @property
    def variance(self) -> float:
        """The variance in theory: ``1 / (12 * rows)``."""
        return _UNIFORM_VARIANCE / len(self._periods)

    def spectrum(self, f: ArrayLike, *, fs: float = 1) -> Any:
        """The power spectrum in theory."""
        cycles = _cycles(f, fs)
        total = sum(_hold_gain(cycles, period) ** 2 / period for period in self._periods.tolist())
        return np.asarray(total * self.variance / len(self._periods))[()]

    def take(self, n: int) -> Array:
        """The next `n` samples, up to 50 million. Any split into calls gives the same stream."""
        samples = np.empty(check.integer("n", n, 0, MOST_SAMPLES))
        for first in range(0, len(samples), _CHUNK):
            chunk = samples[first : first + _CHUNK]
            chunk[:] = self.take_rows(len(chunk)).mean(axis=1)
        return samples

    def take_rows(self, n: int) -> Array:
        """Like `take`, but not yet averaged: shaped ``(n, rows)``, for `n` up to a million."""
        n, rows = check.integer("n", n, 0, 10**6), len(self._periods)
        ages = (self._ages + np.arange(n + 1)[:, None]) & (self._periods - 1)
        renewed = ages == 0
        renewed[0] = True
        # The rows share one stream: draws are numbered by time, and within one time by row.
        number = np.zeros(ages.shape, int)
        count = np.count_nonzero(renewed)
        number[renewed] = np.arange(count)
        values = np.append(self._values, self._draw(int(count) - rows) - 0.5)
        held = values[np.maximum.accumulate(number, axis=0)]
        self._values, self._ages = held[-1].copy(), ages[-1].copy()
        return held[:-1]


def pink_filter(*, fs: float = 1) -> "Filter":
    """Three poles and zeros that turn white noise into 1/f noise of the same variance.

    The slope holds above about ``fs / 1000``. Discard the first 700 or so outputs, during which the
    slowest pole settles. The roots are those of Orfanidis, equation B.29.
    """
    from dsplab._filter import Filter

    zeros, poles = [0.98444, 0.83392, 0.07568], [0.99574, 0.94791, 0.53568]
    return Filter.from_zpk(
        zeros, poles, Filter.from_zpk(zeros, poles, 1).noise_gain() ** -0.5, fs=fs
    )
