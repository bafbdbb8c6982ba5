"""Rooms and strings, built from combs and allpass sections."""

import math
from collections.abc import Iterable
from functools import partial
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._signal import Signal
from dsplab.effects._decay import decay_gain
from dsplab.effects._delays import MAX_TAPS, Allpass, Comb, one_each
from dsplab.effects._effect import MAX_DELAY, MAX_FRAMES, ChannelEffect, Effect, Stage
from dsplab.effects._linear import LinearEffect, Ratio, plus, times
from dsplab.effects._lines import allpass_line, damped_bank, filtered_loop, network

# In seconds, and ordered so that the first few of each are already well spread.
_COMB_DELAYS = (0.0371, 0.0293, 0.0449, 0.0331, 0.0409, 0.0313, 0.0427, 0.0353)
_ALLPASS_DELAYS = (0.0053, 0.0019, 0.0113, 0.0083)
_ALLPASS_GAIN = 0.7
_CHANNEL_STRETCH = 0.023
_TREBLE_HZ = 4000

Unit = TypeVar("Unit", bound=Effect)


def _units(name: str, units: Iterable[Unit], kind: type[Unit], least: int) -> list[Unit]:
    listed = list(units) if isinstance(units, Iterable) else None
    if listed is None or not (
        least <= len(listed) <= MAX_TAPS and all(isinstance(u, kind) for u in listed)
    ):
        raise ValueError(f"{name} must be a list of {least} to {MAX_TAPS} {kind.__name__} effects")
    return listed


class Schroeder(LinearEffect):
    """Schroeder's network: combs side by side, summed, and then allpasses in turn.

    The units must share one rate, and be at most ``2**22`` samples long in all. Their own streams
    are not touched.

    Parameters
    ----------
    combs
        From 1 to 64 `Comb` effects.
    allpasses
        Up to 64 `Allpass` effects.
    weights
        The combs' gains in the sum: one number, or one per comb.

    Notes
    -----
    The algorithm is written plainly as ``schroeder`` in ``dsplab/effects/_plain.py``.

    Examples
    --------
    >>> from dsplab.effects import Comb, Schroeder
    >>> Schroeder([Comb(2, 0.5), Comb(3, 0.5)]).impulse_response(7).tolist()
    [2.0, 0.0, 0.5, 0.5, 0.25, 0.0, 0.375]
    """

    def __init__(
        self, combs: Iterable[Comb], allpasses: Iterable[Allpass] = (), *, weights: ArrayLike = 1
    ) -> None:
        self._combs = _units("combs", combs, Comb, 1)
        self._allpasses = _units("allpasses", allpasses, Allpass, 0)
        super().__init__(self._combs[0].fs)
        units: list[Comb | Allpass] = [*self._combs, *self._allpasses]
        for unit in units:
            if not check.same_rate(unit.fs, self._fs):
                rates = " and ".join(check.distinct(self._fs, unit.fs))
                raise ValueError(f"combs and allpasses must all have the same fs, not {rates}")
        delays = [unit._delay for unit in units]
        check.integer("the sum of the delays, in samples,", sum(delays), 1, MAX_DELAY)
        self._weights = one_each("weights", weights, len(self._combs), "comb")
        self._waits = {"a delay": max(delays)}

    def __repr__(self) -> str:
        return f"Schroeder({self._combs}, {self._allpasses}, weights={self._weights.tolist()})"

    def _channel(self, index: int) -> Stage:
        combs = [comb._channel(index) for comb in self._combs]
        return network(combs, self._weights, [unit._channel(index) for unit in self._allpasses])

    def _response(self, f: Array) -> Array:
        total = np.stack([comb._response(f) for comb in self._combs], axis=-1) @ self._weights
        return math.prod((unit._response(f) for unit in self._allpasses), start=total)

    def _ratios(self) -> list[Ratio]:
        top, common, bottoms = np.zeros(1), np.ones(1), []
        for comb, weight in zip(self._combs, self._weights, strict=True):
            [(b, a)] = comb._ratios()
            top, common = plus(times(top, a), weight * times(common, b)), times(common, a)
            bottoms.append(a)
        diffusers = [ratio for unit in self._allpasses for ratio in unit._ratios()]
        return [(top, np.ones(1)), *((np.ones(1), a) for a in bottoms), *diffusers]


def _distinct_primes(sizes: Iterable[float]) -> list[int]:
    """For each size, the next prime not yet used, so that echoes seldom coincide."""
    primes: list[int] = []
    for size in sizes:
        n = max(2, round(size))
        while n in primes or any(n % k == 0 for k in range(2, math.isqrt(n) + 1)):
            n += 1
        primes.append(n)
    return primes


def _damping_poles(ratios: Array, omega: float) -> Array:
    """The poles of one-pole lowpasses whose gains at `omega` are `ratios` of those at DC."""
    loss, rest = 1 - ratios**2, 1 - ratios**2 * math.cos(omega)
    return loss / (rest + np.sqrt(rest**2 - loss**2))


class Reverb(ChannelEffect):
    """A ready-tuned room: lowpass combs into allpasses, mixed with the input.

    Each channel has slightly different delays, which gives a stereo input width. It has too many
    loops to be held accurately as a `Filter`.

    Parameters
    ----------
    decay
        The seconds in which low frequencies fall by 60 dB, from 0.1 to 100. Times under half a
        second are only a few trips round a comb, and are met roughly.
    fs
        The sampling rate in hertz, from 1,000 to 1,000,000.
    treble_decay
        The same at 4 kHz, or at ``fs/4`` if that is lower: from 0.05 to `decay`, by default half.
    mix
        From 0 to 1. The output is ``1 - mix`` of the input and `mix` of the reverberation, whose
        average power gain at low frequencies is about 1.
    combs
        How many, from 1 to 8.
    allpasses
        How many, from 0 to 4.

    Notes
    -----
    Its parts are written plainly as ``comb``, ``allpass`` and ``schroeder`` in
    ``dsplab/effects/_plain.py``.

    Examples
    --------
    >>> from dsplab.effects import Reverb, measure_decay
    >>> room = Reverb(1, treble_decay=1, mix=1, fs=8000)
    >>> round(measure_decay(room.impulse_response(16_000), fs=8000), 1)
    1.0
    """

    def __init__(
        self,
        decay: float = 1.5,
        *,
        fs: float,
        treble_decay: float | None = None,
        mix: float = 0.3,
        combs: int = 8,
        allpasses: int = 4,
    ) -> None:
        super().__init__(check.number("fs", fs, 1e3, 1e6))
        self._decay = check.number("decay", decay, 0.1, 100)
        treble = self._decay / 2 if treble_decay is None else treble_decay
        self._treble_decay = check.number("treble_decay", treble, 0.05, self._decay)
        self._mix = check.number("mix", mix, 0, 1)
        self._combs = check.integer("combs", combs, 1, len(_COMB_DELAYS))
        self._allpasses = check.integer("allpasses", allpasses, 0, len(_ALLPASS_DELAYS))
        self._waits = {"the shortest delay": round(min(_COMB_DELAYS[: self._combs]) * self._fs)}
        self._settings = {
            "decay": decay,
            "treble_decay": treble,
            "mix": mix,
            "combs": combs,
            "allpasses": allpasses,
        }

    def _tuning(self, index: int) -> tuple[tuple[Array, ...], list[tuple[int, float]]]:
        """The combs' delays, gains, poles and weights, and each allpass's delay and gain."""
        seconds = _COMB_DELAYS[: self._combs] + _ALLPASS_DELAYS[: self._allpasses]
        delays = _distinct_primes(t * self._fs * (1 + _CHANNEL_STRETCH * index) for t in seconds)
        loops, diffusers = np.split(np.array(delays), [self._combs])
        gains = decay_gain(self._decay * self._fs, loops)
        treble = decay_gain(self._treble_decay * self._fs, loops)
        omega = math.tau * min(_TREBLE_HZ / self._fs, 0.25)
        # Every comb resonates at DC; alternate signs keep them from piling up there.
        weights = np.sqrt((1 - gains**2) / len(loops)) * (-1) ** np.arange(len(loops))
        combs = loops, gains, _damping_poles(treble / gains, omega), weights
        # An allpass rings too, and must fall silent well before a small room does.
        ringing = np.minimum(
            _ALLPASS_GAIN, decay_gain(self._treble_decay * self._fs / 2, diffusers)
        )
        return combs, list(zip(diffusers.tolist(), ringing.tolist(), strict=True))

    def _channel(self, index: int) -> Stage:
        combs, allpasses = self._tuning(index)
        series = [allpass_line(*unit) for unit in allpasses]
        return partial(self._run, network([damped_bank(*combs)], np.array([self._mix]), series))

    def _run(self, wet: Stage, x: Array) -> Array:
        return (1 - self._mix) * x + wet(x)

    def response(self, f: ArrayLike) -> Array:
        """The complex gain at `f` of the first channel.

        Parameters
        ----------
        f
            Frequencies in hertz.

        Returns
        -------
        Array
            Complex gains, shaped like `f`.

        Examples
        --------
        >>> from dsplab.effects import Reverb
        >>> room = Reverb(0.2, fs=8000)
        >>> bool(abs(room.response(0) - room.impulse_response(8000).sum()) < 1e-9)
        True
        """
        f, (combs, allpasses) = self._frequencies(f), self._tuning(0)
        wet = np.zeros(f.shape)
        for delay, gain, pole, weight in zip(*combs, strict=True):
            lag, lowpass = self._lag(f, delay), gain * (1 - pole) / (1 - pole * self._lag(f, 1))
            wet = wet + weight * lag / (1 - lag * lowpass)
        for delay, gain in allpasses:
            wet = wet * Allpass(delay / self._fs, gain, fs=self._fs)._response(f)
        return 1 - self._mix + self._mix * wet


def gated_response(effect: Effect, duration: float, *, reverse: bool = False) -> Array:
    """The impulse response of an effect, cut short. Convolve a signal with it to hear it.

    Parameters
    ----------
    effect
        Any `Effect`; usually a `Reverb`.
    duration
        The time to keep, at least one sample. Its last tenth is faded out.
    reverse
        Turn the faded response backwards, so that it swells.

    Returns
    -------
    Array
        ``round(duration * effect.fs)`` taps.

    Examples
    --------
    >>> from dsplab.effects import Comb, gated_response
    >>> gated_response(Comb(1, 0.5), 4, reverse=True).tolist()
    [0.125, 0.25, 0.5, 1.0]
    """
    if not isinstance(effect, Effect):
        raise ValueError(f"effect must be an Effect such as Reverb(fs=48_000), not {effect!r:.60}")
    seconds = check.number("duration", duration, 1 / effect.fs, MAX_FRAMES / effect.fs)
    h = effect.impulse_response(round(seconds * effect.fs))
    h *= np.minimum(1, np.arange(len(h), 0, -1) / (len(h) // 10 + 1))
    return h[::-1].copy() if reverse else h


def pluck(
    f: float,
    duration: float,
    *,
    fs: float,
    tuned: bool = True,
    loss: float = 1,
    amplitude: float = 0.3,
    seed: int | np.random.Generator = 0,
) -> Signal:
    """A Karplus-Strong string: a burst of noise circulating through a two-point average.

    The average adds half a sample to the loop, so a line of D samples sounds at ``fs / (D + 0.5)``.

    Parameters
    ----------
    f
        The pitch in hertz, at most ``fs/8``.
    duration
        In seconds, up to 50 million samples.
    fs
        The sampling rate in hertz.
    tuned
        Add an allpass section for the fraction of a sample that gives `f`. Otherwise the nearest
        pitch of a whole line is played.
    loss
        The gain on each trip, from 0 to 1.
    amplitude
        The peak of the burst. Its mean is removed, since the loop would keep that for ever.
    seed
        For the burst: a whole number or a NumPy generator.

    Returns
    -------
    Signal
        Mono, at `fs`.

    Notes
    -----
    The algorithm is written plainly as ``pluck`` in ``dsplab/effects/_plain.py``.

    Examples
    --------
    >>> import numpy as np
    >>> from dsplab.effects import pluck
    >>> y = pluck(440, 2, fs=8000).samples
    >>> int(abs(np.fft.rfft(y[8000:])).argmax())  # the overtones die first
    440
    """
    fs = check.positive("fs", fs)
    period = fs / check.number("f", f, fs / MAX_DELAY, fs / 8)
    frames = round(check.number("duration", duration, 1 / fs, MAX_FRAMES / fs) * fs)
    half = check.number("loss", loss, 0, 1) / 2
    delay, sos = math.floor(period), [[half, half, 0, 1, 0, 0]]
    if tuned:
        delay -= 1  # leaves 0.5 to 1.5 samples, where the allpass pole is far from the circle
        fraction, angle = period - 0.5 - delay, math.pi / period
        c = math.sin((1 - fraction) * angle) / math.sin((1 + fraction) * angle)
        sos.append([c, 1, 0, 1, c, 0])
    burst = check.generator(seed).uniform(-1, 1, delay)
    burst -= burst.mean()
    burst *= check.number("amplitude", amplitude, 0, 1e100) / np.abs(burst).max()
    x = np.zeros(frames)
    x[:delay] = burst[:frames]
    return Signal(filtered_loop(delay, np.array(sos, dtype=float), early=True)(x), fs)
