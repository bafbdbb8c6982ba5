"""Effects made of fixed delays. Each delay is rounded to a whole number of samples."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._extremes import extreme_gains
from dsplab._filter import Filter
from dsplab.effects._effect import MAX_DELAY, Stage, delay_samples
from dsplab.effects._linear import LinearEffect, Ratio, plus, polynomial, times
from dsplab.effects._lines import allpass_line, filtered_loop, tapped_line

MAX_TAPS = 64
_MAX_POLES = 1000
_MAX_STABILITY_ORDER = 30_000


def one_each(name: str, values: ArrayLike, count: int, per: str = "delay") -> Array:
    """`count` numbers, from as many or from one for all."""
    given = check.vector(name, values)
    if len(given) not in (1, count):
        raise ValueError(f"{name} must be one number, or one per {per} ({count}), not {len(given)}")
    return np.resize(given, count)


def _several_delays(delays: ArrayLike, fs: float) -> Array:
    given = check.vector("delays", delays)
    check.integer("the number of delays", len(given), 1, MAX_TAPS)
    return np.array([delay_samples("delays", delay, fs) for delay in given.tolist()])


class Multitap(LinearEffect):
    """One delay line with several taps: ``H(z) = direct + Σ b·z**-D / (1 - Σ a·z**-D)``.

    Parameters
    ----------
    delays
        Up to 64 times from the line's entrance, each rounded to D samples, from 1 to ``2**22``.
    gains
        Each tap's gain b to the output: one number, or one per delay.
    feedback
        Each tap's gain a back to the input, likewise. It is *added*, which is the opposite sign to
        SciPy's ``a``. Unstable settings are allowed: see `is_stable`.
    direct
        The gain of the undelayed input.
    fs
        The sampling rate. Times are in seconds for a rate in hertz, and in samples for ``fs=1``.

    Notes
    -----
    The algorithm is written plainly as ``multitap`` in ``dsplab/effects/_plain.py``.

    Examples
    --------
    >>> from dsplab.effects import Multitap
    >>> Multitap([1, 3], [0.5, -0.25]).impulse_response(5).tolist()
    [1.0, 0.5, 0.0, -0.25, 0.0]
    """

    def __init__(
        self,
        delays: ArrayLike,
        gains: ArrayLike,
        *,
        feedback: ArrayLike = 0,
        direct: float = 1,
        fs: float = 1,
    ) -> None:
        super().__init__(fs)
        self._delays = _several_delays(delays, self._fs)
        self._gains = one_each("gains", gains, len(self._delays))
        self._feedback = one_each("feedback", feedback, len(self._delays))
        self._direct = check.number("direct", direct)
        self._waits = {"a delay": self._delays.max()}
        self._settings = {
            "delays": self._delays / fs,
            "gains": self._gains,
            "feedback": self._feedback,
            "direct": direct,
        }

    def _channel(self, index: int) -> Stage:
        return tapped_line(self._delays, self._gains, self._feedback, self._direct)

    def _response(self, f: Array) -> Array:
        lags = self._lag(f[..., None], self._delays)
        return self._direct + _over(lags @ self._gains, 1 - lags @ self._feedback)

    def _ratios(self) -> list[Ratio]:
        a = plus(np.ones(1), polynomial(self._delays, -self._feedback))
        return [(plus(self._direct * a, polynomial(self._delays, self._gains)), a)]

    @property
    def is_stable(self) -> bool:
        """Whether every pole is inside the unit circle.

        Feedback sizes that sum to less than 1 are enough. Otherwise negative gains need an exact
        test, which is limited to 30,000 times the greatest common divisor of their delays.
        """
        delays, which = np.unique(self._delays, return_inverse=True)
        gains = np.bincount(which, self._feedback)
        if np.abs(gains).sum() < 1 - 1e-12:
            return True
        if gains.sum() >= 1 - 1e-12:  # the denominator has a real root at 1 or beyond
            return False
        delays, gains = delays[gains != 0], gains[gains != 0]
        powers = delays // np.gcd.reduce(delays)
        if powers[-1] > _MAX_STABILITY_ORDER:
            raise ValueError(
                f"delays must be at most {_MAX_STABILITY_ORDER} times their common divisor for "
                "an exact stability test; feedback sizes that sum to less than 1 are always safe"
            )
        return Filter.from_ba(1, polynomial(np.r_[0, powers], np.r_[1, -gains])).is_stable


def _over(top: Array | float, bottom: Array) -> Array:
    """A quotient that is merely huge on a pole, so that it can still be drawn."""
    return top / np.where(bottom == 0, 1e-16, bottom)


class Echo(Multitap):
    """The input and a fixed number of echoes, evenly spaced.

    Parameters
    ----------
    delay
        In seconds if `fs` is given, otherwise in samples. It is rounded to D samples, from 1 to
        ``2**22``.
    gain
        The size of each echo relative to the one before, from -1 to 1.
    repeats
        The number of echoes, from 1 to 64. A `Comb` repeats for ever.
    fs
        The sampling rate. Times are in seconds for a rate in hertz, and in samples for ``fs=1``.

    Notes
    -----
    The algorithm is written plainly as ``echo`` in ``dsplab/effects/_plain.py``.

    Examples
    --------
    >>> from dsplab.effects import Echo
    >>> h = Echo(0.25, 0.5, repeats=2, fs=8000).impulse_response(8000)
    >>> h.nonzero()[0].tolist(), h[h != 0].tolist()
    ([0, 2000, 4000], [1.0, 0.5, 0.25])
    """

    def __init__(self, delay: float, gain: float, *, repeats: int = 1, fs: float = 1) -> None:
        fs = check.positive("fs", fs)
        step = delay_samples("delay", delay, fs)
        most = min(MAX_TAPS, MAX_DELAY // step)
        k = np.arange(1, check.integer("repeats", repeats, 1, most) + 1)
        super().__init__(k * step / fs, check.number("gain", gain, -1, 1) ** k, fs=fs)
        self._waits = {"a delay": step}
        self._settings = {"delay": step / fs, "gain": gain, "repeats": repeats}


class Allpass(LinearEffect):
    """``H(z) = (-gain + z**-D) / (1 - gain·z**-D)``: endless echoes with a flat magnitude.

    Parameters
    ----------
    delay
        In seconds if `fs` is given, otherwise in samples. It is rounded to D samples, from 1 to
        ``2**22``.
    gain
        Strictly between -1 and 1.
    fs
        The sampling rate. Times are in seconds for a rate in hertz, and in samples for ``fs=1``.

    Notes
    -----
    The algorithm is written plainly as ``allpass`` in ``dsplab/effects/_plain.py``.

    Examples
    --------
    >>> from dsplab.effects import Allpass
    >>> allpass = Allpass(2, 0.5)
    >>> allpass.impulse_response(5).tolist()
    [-0.5, 0.0, 0.75, 0.0, 0.375]
    >>> abs(allpass.response([0, 0.1, 0.3])).round(9).tolist()
    [1.0, 1.0, 1.0]
    """

    def __init__(self, delay: float, gain: float, *, fs: float = 1) -> None:
        super().__init__(fs)
        self._delay = delay_samples("delay", delay, self._fs)
        self._gain = check.between("gain", gain, -1, 1)
        self._waits = {"a delay": self._delay}
        self._settings = {"delay": self._delay / fs, "gain": gain}

    def _channel(self, index: int) -> Stage:
        return allpass_line(self._delay, self._gain)

    def _response(self, f: Array) -> Array:
        lag = self._lag(f, self._delay)
        return (lag - self._gain) / (1 - self._gain * lag)

    def _ratios(self) -> list[Ratio]:
        b = polynomial([0, self._delay], [-self._gain, 1])
        return [(b, b[::-1])]


class Comb(LinearEffect):
    """A delay fed back on itself: ``H(z) = 1 / (1 - z**-D·G(z))``.

    Parameters
    ----------
    delay
        In seconds if `fs` is given, otherwise in samples. It is rounded to D samples, from 1 to
        ``2**22``. (The combs of `dsplab.design` take a number of samples whatever their rate.)
    feedback
        G. A number from -1 to 1 makes the plain reverberator. A real, stable `Filter` whose gain
        never exceeds 1 makes the lowpass reverberator; its rate must be 1 or `fs`.
    fs
        The sampling rate. Times are in seconds for a rate in hertz, and in samples for ``fs=1``.

    See Also
    --------
    scipy.signal.iircomb : A comb designed for its teeth's width, and not for its echoes.

    Notes
    -----
    The algorithm is written plainly as ``comb`` in ``dsplab/effects/_plain.py``.

    Examples
    --------
    >>> from dsplab.effects import Comb
    >>> comb = Comb(100 / 8000, 0.5, fs=8000)  # 100 samples
    >>> comb.impulse_response(400)[::100].tolist()
    [1.0, 0.5, 0.25, 0.125]
    """

    def __init__(self, delay: float, feedback: float | Filter, *, fs: float = 1) -> None:
        super().__init__(fs)
        self._delay = delay_samples("delay", delay, self._fs)
        if isinstance(feedback, Filter):
            self._sos = self._checked_sections(feedback)
            self._loop = feedback.ba
        else:
            gain = check.number("feedback", feedback, -1, 1)
            self._sos = np.array([[gain, 0, 0, 1, 0, 0]])
            self._loop = np.array([gain]), np.ones(1)
        self._waits = {"a delay": self._delay}
        self._settings = {"delay": self._delay / fs, "feedback": feedback}

    def _checked_sections(self, loop: Filter) -> Array:
        if loop.fs != 1 and not check.same_rate(loop.fs, self._fs):
            own, given = check.distinct(self._fs, loop.fs)
            raise ValueError(f"feedback must have fs=1 or fs={own}, not fs={given}")
        if not loop.is_real:
            raise ValueError("feedback must be a real filter, but has complex coefficients")
        if not loop.is_stable or extreme_gains(loop, [((0, loop.fs / 2), 1)])[0][1] > 1 + 1e-9:
            raise ValueError("feedback must be a stable filter whose gain never exceeds 1")
        return np.array(loop.sos, dtype=float, order="C")

    def _channel(self, index: int) -> Stage:
        return filtered_loop(self._delay, self._sos, early=True)

    def _response(self, f: Array) -> Array:
        lag, trip = self._lag(f, 1), self._lag(f, self._delay)
        for b0, b1, b2, _, a1, a2 in self._sos:
            trip = trip * (b0 + lag * (b1 + lag * b2)) / (1 + lag * (a1 + lag * a2))
        return _over(1, 1 - trip)[()]

    def _ratios(self) -> list[Ratio]:
        b, a = self._loop
        return [(a, plus(a, np.pad(-b, (self._delay, 0))))]

    @property
    def poles(self) -> Array:
        """The roots of ``z**D = G(z)`` other than 0, slowest first; at most 1,000 of them."""
        check.integer("delay in samples, for finding poles,", self._delay, 1, _MAX_POLES)
        check.integer("the number of poles", self._delay + 2 * len(self._sos), 1, _MAX_POLES + 2)
        [(_, denominator)] = self._ratios()
        roots = np.roots(denominator).astype(complex)
        return roots[np.argsort(-np.abs(roots), kind="stable")]


class MultiDelay(LinearEffect):
    """Ringing delays in series, each of which is also heard.

    Stage k is ``z**-D / (1 - z**-D·G(z))``.

    Parameters
    ----------
    delays
        Up to 64 times, each rounded to D samples, and ``2**22`` samples in all.
    gains
        Each stage's gain to the output: one number, or one per delay.
    feedback
        G as for `Comb`: one number or `Filter`, or a list of one per delay.
    direct
        The gain of the undelayed input.
    fs
        The sampling rate. Times are in seconds for a rate in hertz, and in samples for ``fs=1``.

    Notes
    -----
    The algorithm is written plainly as ``multidelay`` in ``dsplab/effects/_plain.py``.

    Examples
    --------
    >>> from dsplab.effects import MultiDelay
    >>> MultiDelay([2, 1], [1, -1], feedback=[0.5, 0]).impulse_response(6).tolist()
    [1.0, 0.0, 1.0, -1.0, 0.5, -0.5]
    """

    def __init__(
        self,
        delays: ArrayLike,
        gains: ArrayLike,
        *,
        feedback: float | Filter | Sequence[float | Filter],
        direct: float = 1,
        fs: float = 1,
    ) -> None:
        super().__init__(fs)
        lengths = _several_delays(delays, self._fs)
        check.integer("the sum of delays, in samples,", int(lengths.sum()), 1, MAX_DELAY)
        loops: Any = feedback if np.ndim(feedback) else [feedback] * len(lengths)  # type: ignore[arg-type]
        if len(loops) != len(lengths):
            raise ValueError(f"feedback must be one for all, or one per delay ({len(lengths)})")
        self._combs = [Comb(d / fs, g, fs=fs) for d, g in zip(lengths, loops, strict=True)]
        self._gains = one_each("gains", gains, len(lengths))
        self._direct = check.number("direct", direct)
        self._waits = {"a delay": lengths.max()}
        self._settings = {
            "delays": lengths / fs,
            "gains": self._gains,
            "feedback": list(loops),
            "direct": direct,
        }

    def _channel(self, index: int) -> Stage:
        stages = [filtered_loop(comb._delay, comb._sos, early=False) for comb in self._combs]
        return partial(self._run, stages)

    def _run(self, stages: list[Stage], x: Array) -> Array:
        y = self._direct * x
        for stage, gain in zip(stages, self._gains, strict=True):
            x = stage(x)
            y += gain * x
        return y

    def _response(self, f: Array) -> Array:
        total, so_far = np.full(f.shape, self._direct), np.ones(f.shape)
        for comb, gain in zip(self._combs, self._gains, strict=True):
            so_far = so_far * self._lag(f, comb._delay) * comb._response(f)
            total = total + gain * so_far
        return total

    def _ratios(self) -> list[Ratio]:
        top, so_far, bottoms = np.array([self._direct]), np.ones(1), []
        for comb, gain in zip(self._combs, self._gains, strict=True):
            [(b, a)] = comb._ratios()
            so_far = np.pad(times(so_far, b), (comb._delay, 0))
            top = plus(times(top, a), gain * so_far)
            bottoms.append(a)
        return [(top, np.ones(1)), *((np.ones(1), a) for a in bottoms)]
