"""Noise with memory: held, interpolated and 1/f."""

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import Filter, taps_of
from dsplab.noise._congruential import MOST_SAMPLES, Congruential
from dsplab.sampling import fold
from dsplab.spectrum._dtft import warn_if_fs_is_missing

Source = np.random.Generator | Congruential
Seed = int | Source

_UNIFORM_VARIANCE = 1 / 12
_LONGEST_PERIOD = 10**6
_LONGEST_KERNEL = 10**5
_MOST_ROWS = 32
_CHUNK = 1 << 14


def _source(seed: Seed) -> Source:
    return seed if isinstance(seed, Congruential) else check.generator(seed)


def _draw(source: Source, n: int) -> Array:
    return source.uniform(n) if isinstance(source, Congruential) else source.random(n)


def _cycles(f: ArrayLike, fs: float) -> Array:
    cycles = np.asarray(fold(f, fs) / fs)
    warn_if_fs_is_missing(np.asarray(f, float), fs)
    return cycles


def _hold_gain(cycles: Array, period: int) -> Array:
    """sin(πfD)/sin(πf) for f within ±1/2, safe at 0."""
    return period * np.sinc(period * cycles) / np.sinc(cycles)


def _random_age(source: Source, period: int) -> int:
    """How long the present value has been held, given a random wait for the next one."""
    return -int(period * _draw(source, 1)[0]) % period


class SlowNoise:
    """A new uniform number in ``[-0.5, 0.5)`` every `period` samples, with the gaps filled in.

    Parameters
    ----------
    period
        In samples, up to a million.
    seed
        A whole number, a NumPy generator or a `Congruential`.
    kernel
        "hold", "linear", or an interpolation filter at the output rate: up to 100,000 taps, or an
        FIR Filter.
    random_start
        Let the first new number come after a random part of a period, which makes the noise
        stationary.

    Examples
    --------
    >>> from dsplab.noise import Congruential, SlowNoise
    >>> noise = SlowNoise(3, seed=Congruential(1, multiplier=3, modulus=10))
    >>> noise.take(6).round(9).tolist()
    [-0.2, -0.2, -0.2, 0.4, 0.4, 0.4]
    >>> noise.spectrum([0, 1000], fs=3000).round(9).tolist()
    [0.25, 0.0]
    """

    def __init__(
        self,
        period: int,
        *,
        seed: Seed = 0,
        kernel: str | ArrayLike | Filter = "hold",
        random_start: bool = False,
    ) -> None:
        self._period = period = check.integer("period", period, 1, _LONGEST_PERIOD)
        self._kind = "taps"
        if isinstance(kernel, str):
            self._kind = check.one_of("kernel", kernel, ("hold", "linear"))
            ramp = np.arange(period) / period
            taps = np.ones(period) if kernel == "hold" else np.append(ramp, 1 - ramp)
        else:
            taps = taps_of(kernel, "kernel")
            if len(taps) > _LONGEST_KERNEL or np.abs(taps).max() > 1e100:
                raise ValueError(
                    f"kernel must have at most {_LONGEST_KERNEL} taps, each within ±1e100"
                )
        self._taps = taps.copy()
        self._source = _source(seed)
        self._values = _draw(self._source, -(-len(taps) // period)) - 0.5  # those under the kernel
        self._age = _random_age(self._source, period) if random_start else 0

    @property
    def variance(self) -> float:
        """The variance in theory, averaged over a period."""
        return float(self._taps @ self._taps) * _UNIFORM_VARIANCE / self._period

    def spectrum(self, f: ArrayLike, *, fs: float = 1) -> Array:
        """The power spectrum in theory: ``|H(f)|² / (12 * period)``.

        Parameters
        ----------
        f
            One frequency or an array of them, in the units of `fs`.
        fs
            The sampling rate.

        Returns
        -------
        Array
            The two-sided power spectrum, in the shape of `f`.
        """
        cycles = _cycles(f, fs)
        if self._kind == "taps":
            gain = np.abs(np.polyval(self._taps, np.exp(2j * np.pi * cycles)))
        else:
            gain = _hold_gain(cycles, self._period)
            gain = gain if self._kind == "hold" else gain**2 / self._period
        return (gain**2 * _UNIFORM_VARIANCE / self._period)[()]

    def take(self, n: int) -> Array:
        """The next samples. Any split into calls gives the same stream.

        Parameters
        ----------
        n
            How many, up to 50 million.

        Returns
        -------
        Array
            `n` samples.
        """
        n, period, memory = check.integer("n", n, 0, MOST_SAMPLES), self._period, len(self._values)
        fresh, age = divmod(self._age + n, period)
        values = np.append(self._values, _draw(self._source, fresh) - 0.5)
        phases = np.pad(self._taps, (0, memory * period - len(self._taps))).reshape(memory, period)
        # Each row of the output is one period: the values under the kernel times its phases.
        under = np.lib.stride_tricks.sliding_window_view(values, memory)[:, ::-1]
        rows = max(1, 64 * _CHUNK // memory)
        periods = [under[first : first + rows] @ phases for first in range(0, fresh + 1, rows)]
        samples = np.concatenate(periods).ravel()[self._age : self._age + n].copy()
        self._values, self._age = values[fresh:].copy(), age
        return samples

    def __repr__(self) -> str:
        kernel = f"{len(self._taps)} taps" if self._kind == "taps" else repr(self._kind)
        return f"SlowNoise(period={self._period}, kernel={kernel})"


class PinkNoise:
    """Voss's 1/f noise: the mean of `rows` held noises whose periods are 1, 2, 4, … samples.

    The spectrum falls by about 3 dB an octave above ``fs / 2**rows``, and is flat below.

    Parameters
    ----------
    rows
        From 1 to 32.
    seed
        A whole number, a NumPy generator or a `Congruential`.
    random_start
        Start each row part of the way through its period. Otherwise all begin one at n = 0.

    Examples
    --------
    >>> from dsplab.noise import PinkNoise
    >>> noise = PinkNoise(12)
    >>> noise.take(100).shape, noise.take_rows(100).shape
    ((100,), (100, 12))
    >>> low, high = noise.spectrum([100, 200], fs=8000)
    >>> print(round(low / high, 1))
    2.0
    """

    def __init__(self, rows: int, *, seed: Seed = 0, random_start: bool = True) -> None:
        self._periods = 2 ** np.arange(check.integer("rows", rows, 1, _MOST_ROWS))
        self._source = _source(seed)
        self._values, self._ages = np.zeros(len(self._periods)), np.zeros_like(self._periods)
        for row, period in enumerate(self._periods.tolist()):
            self._values[row] = _draw(self._source, 1)[0] - 0.5
            self._ages[row] = _random_age(self._source, period) if random_start else 0

    @property
    def variance(self) -> float:
        """The variance in theory: ``1 / (12 * rows)``."""
        return _UNIFORM_VARIANCE / len(self._periods)

    def spectrum(self, f: ArrayLike, *, fs: float = 1) -> Array:
        """The power spectrum in theory.

        Parameters
        ----------
        f
            One frequency or an array of them, in the units of `fs`.
        fs
            The sampling rate.

        Returns
        -------
        Array
            The two-sided power spectrum, in the shape of `f`.
        """
        cycles = _cycles(f, fs)
        total = sum(_hold_gain(cycles, period) ** 2 / period for period in self._periods.tolist())
        return np.asarray(total * self.variance / len(self._periods))[()]

    def take(self, n: int) -> Array:
        """The next samples. Any split into calls gives the same stream.

        Parameters
        ----------
        n
            How many, up to 50 million.

        Returns
        -------
        Array
            `n` samples.
        """
        samples = np.empty(check.integer("n", n, 0, MOST_SAMPLES))
        for first in range(0, len(samples), _CHUNK):
            chunk = samples[first : first + _CHUNK]
            chunk[:] = self.take_rows(len(chunk)).mean(axis=1)
        return samples

    def take_rows(self, n: int) -> Array:
        """The next samples of each row, which `take` would average.

        Parameters
        ----------
        n
            How many, up to a million.

        Returns
        -------
        Array
            Shaped ``(n, rows)``.
        """
        n, rows = check.integer("n", n, 0, 10**6), len(self._periods)
        ages = (self._ages + np.arange(n + 1)[:, None]) & (self._periods - 1)
        renewed = ages == 0
        renewed[0] = True
        # The rows share one stream: draws are numbered by time, and within one time by row.
        number = np.zeros(ages.shape, int)
        count = np.count_nonzero(renewed)
        number[renewed] = np.arange(count)
        values = np.append(self._values, _draw(self._source, int(count) - rows) - 0.5)
        held = values[np.maximum.accumulate(number, axis=0)]
        self._values, self._ages = held[-1].copy(), ages[-1].copy()
        return held[:-1]

    def __repr__(self) -> str:
        return f"PinkNoise(rows={len(self._periods)})"


def pink_filter(*, fs: float = 1) -> Filter:
    """Three poles and zeros that turn white noise into 1/f noise of the same variance.

    The slope holds above about ``fs / 1000``. Discard the first 700 or so outputs, during which the
    slowest pole settles. The roots are those of Orfanidis, equation B.29.

    Parameters
    ----------
    fs
        The sampling rate.

    Returns
    -------
    Filter
        Of order 3, with a noise gain of 1.

    Examples
    --------
    >>> from dsplab import db
    >>> from dsplab.noise import pink_filter
    >>> low, high = db(pink_filter(fs=8000).response([100, 1000]))
    >>> print(round(low - high))  # over one decade
    10
    """
    zeros, poles = [0.98444, 0.83392, 0.07568], [0.99574, 0.94791, 0.53568]
    return Filter.from_zpk(
        zeros, poles, Filter.from_zpk(zeros, poles, 1).noise_gain() ** -0.5, fs=fs
    )
