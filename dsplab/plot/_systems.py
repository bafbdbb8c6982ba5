"""Every kind of filter, seen the same way: by its frequencies, gain, roots and samples."""

import functools
import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import Filter, _drawing
from dsplab._signal import Signal, rate_of, samples_of
from dsplab.convolution import Sequence
from dsplab.design.iir import AnalogFilter
from dsplab.effects import Effect
from dsplab.plot._canvas import Limits
from dsplab.structures import Realization
from dsplab.systems import Exponential
from dsplab.ztransform import Transform

AnyFilter = (
    Filter
    | Realization
    | AnalogFilter
    | Transform
    | Exponential
    | Sequence
    | Effect
    | Signal
    | ArrayLike
)
_FADED = 1000  # a response has died away when it has fallen by this factor
_MOST_SAMPLES = 1_000_000


class System:
    """What the pictures ask of a filter. The subclasses supply it."""

    frequency_label: str
    time_label, delay_unit = "n (samples)", "samples"
    is_stable = is_real = True

    def frequencies(self) -> Array:
        """A grid over the whole range, fine enough for every peak."""
        raise NotImplementedError

    def lowest(self) -> float:
        """Where a logarithmic axis starts."""
        raise NotImplementedError

    def response(self, f: Array) -> Array:
        """The complex gain."""
        raise NotImplementedError

    def grid(self, limits: Limits, log: bool) -> Array:
        """The frequencies to draw."""
        f = self.frequencies()
        if not (limits or log):
            return f
        low, high = self.within(limits or (self.lowest(), self.highest(f)))
        even = np.geomspace(low, high, 2049) if log and low > 0 else np.linspace(low, high, 2049)
        return np.union1d(even, f[(f > low) & (f < high)])

    def within(self, limits: tuple[float, float]) -> tuple[float, float]:
        """The part of `limits` that has a response."""
        return limits

    def highest(self, f: Array) -> float:
        """Where a logarithmic axis ends."""
        return f[-1]

    def angles(self, f: Array) -> tuple[Array, Array]:
        """The phase within ±π, without the nulls, where it is round-off, and the poles."""
        gain = self.response(f)
        size = np.where(np.isfinite(gain), np.abs(gain), 0)
        clear = size >= 1e-12 * size.max()
        return f[clear], np.angle(gain[clear])

    def phase(self, f: Array) -> tuple[Array, Array]:
        """The phase followed continuously from 0 Hz, wherever `f` starts."""
        every, angle = self.angles(np.union1d(f, self.frequencies()))
        angle = np.unwrap(angle)
        angle -= 2 * np.pi * np.round(angle[np.abs(every).argmin()] / (2 * np.pi))
        wanted = np.isin(every, f)
        return every[wanted], angle[wanted]


class Digital(System):
    """A `Filter`, delayed by `start` samples."""

    def __init__(self, h: Filter, start: int = 0) -> None:
        self.filter, self.start, self.fs = h, start, h.fs
        self.is_stable, self.is_real = h.is_stable, h.is_real
        self.frequency_label = _drawing.frequency_label(h.fs)

    def frequencies(self) -> Array:
        count = int(np.clip(8 * (self.filter.order + abs(self.start)), 1024, 16384)) + 1
        return _drawing.frequencies(self.filter, count, refine=True)

    def lowest(self) -> float:
        # Three decades, or down to a decade below a feature that lies lower still.
        starts = self.fs / 2 * 10.0 ** -np.arange(3, 8)
        f = np.union1d(self.frequencies(), np.geomspace(starts[-1], starts[0], 200))
        level = _drawing.gain_db(self.filter, f)
        for start in starts:
            hidden = level[(f >= 0) & (f <= start)]
            if np.ptp(hidden) < 1 or hidden.max() < level.max() - 40:
                return start
        return starts[0]  # it never settles, like an integrator

    def within(self, limits: tuple[float, float]) -> tuple[float, float]:
        low, high = max(limits[0], -self.fs / 2), min(limits[1], self.fs / 2)
        if low >= high:
            raise ValueError(f"xlim must overlap the range up to fs/2 = {self.fs / 2:g}: {limits}")
        return low, high

    def response(self, f: Array) -> Array:
        gain = self.filter.response(f)
        if not self.start:
            return gain
        with np.errstate(invalid="ignore"):
            turned = gain * np.exp(-2j * np.pi * f / self.fs * self.start)
        return np.where(np.isfinite(gain), turned, gain)

    def phase(self, f: Array) -> tuple[Array, Array]:
        if not self.is_real or f[0] < 0:
            return super().phase(f)
        return f, self.filter.phase(f) - 2 * np.pi * f / self.fs * self.start

    def group_delay(self, f: Array) -> Array:
        return (self.filter.group_delay(f) + self.start).round(9)

    def phase_delay(self, f: Array) -> tuple[Array, Array]:
        return f, (self.filter.phase_delay(f) + self.start).round(9)

    def roots(self) -> tuple[Array, Array]:
        zeros, poles = self.filter.zeros, self.filter.poles
        if not self.start:
            return zeros, poles
        spare = np.sum(zeros == 0) - np.sum(poles == 0) - self.start  # zeros left at the origin
        return (
            np.append(zeros[zeros != 0], np.zeros(max(spare, 0))),
            np.append(poles[poles != 0], np.zeros(max(-spare, 0))),
        )

    def samples(self, n: int | None, step: bool) -> tuple[Array, Array]:
        poles = np.zeros(0) if self.filter.is_fir else self.filter.poles
        count = n or min(self.filter.order + 1 + _tail(np.abs(poles).max(initial=0)), 100_000)
        run = self.filter.step_response if step else self.filter.impulse_response
        return self.start + np.arange(count), run(count)


def _tail(radius: float) -> int:
    """Enough samples to see a pole's mode settle, or grow a thousandfold."""
    rate = abs(math.log(radius)) if 0 < radius < math.inf else math.inf
    return 50 if rate < 1e-9 else int(min(max(math.log(_FADED) / rate, 4), 100_000))


class Transformed(Digital):
    """A z-transform, whose signal may run to the left."""

    def __init__(self, x: Transform, fs: float) -> None:
        super().__init__(Filter.from_ba(*x.ba, fs=fs), x.start)
        self.transform, self.is_stable = x, x.is_stable

    def samples(self, n: int | None, step: bool) -> tuple[Array, Array]:
        x = self.transform
        if x.side in ("right", "neither"):
            return super().samples(n, step)
        if step and x.roc.outer <= 1:
            raise ValueError("h does not die away to the left, so it has no step response")
        before, after = _tail(x.roc.outer), len(x.ba[0]) + _tail(x.roc.inner)
        first = -(before if n is None else n * before // (before + after))
        times = x.start + first + np.arange(n or before + after)
        if not step:
            return times, x.samples(times)
        earlier = x.samples(times[0] - np.arange(1, 5 * before)).sum()
        return times, earlier + np.cumsum(x.samples(times))


class Effected(Digital):
    """A linear effect. Its order may be huge, so it becomes a `Filter` only where one is needed."""

    def __init__(self, effect: Any) -> None:
        self._effect, self.start, self.fs = effect, 0, effect.fs
        self.frequency_label = _drawing.frequency_label(effect.fs)

    @functools.cached_property
    def filter(self) -> Filter:  # type: ignore[override]
        if not hasattr(self._effect, "to_filter"):
            raise ValueError("h is too large for this picture; try magnitude, phase or impulse")
        return self._effect.to_filter()

    def frequencies(self) -> Array:
        return np.linspace(0, self.fs / 2, 2**17 + 1)

    def lowest(self) -> float:
        return self.fs / 2000

    def response(self, f: Array) -> Array:
        return self._effect.response(f)

    def phase(self, f: Array) -> tuple[Array, Array]:
        return System.phase(self, f)

    def samples(self, n: int | None, step: bool) -> tuple[Array, Array]:
        y = self._effect.impulse_response(n or _MOST_SAMPLES)
        if n is None:
            y = y[: np.flatnonzero(np.abs(y) >= np.abs(y).max() / _FADED)[-1] + 5]
        return np.arange(len(y)), np.cumsum(y) if step else y


class Analog(System):
    """An `AnalogFilter`."""

    frequency_label, time_label, delay_unit = "frequency (rad/s)", "time (s)", "s"

    def __init__(self, h: AnalogFilter) -> None:
        self._h, self.is_stable = h, h.is_stable
        sizes = np.abs(np.concatenate(self.roots()))
        self._corners = sizes[sizes > 0] if sizes.any() else np.ones(1)

    def frequencies(self) -> Array:
        roots, top = np.concatenate(self.roots()), 3 * self._corners.max()
        near = (roots.imag[:, None] + np.outer(roots.real, _drawing.NEAR_A_ROOT)).ravel()
        return np.union1d(np.linspace(0, top, 2049), near[(near > 0) & (near < top)])

    def lowest(self) -> float:
        return self._corners.min() / 30

    def highest(self, f: Array) -> float:
        return self._corners.max() * 30

    def response(self, f: Array) -> Array:
        gain, clear = np.full(len(f), np.inf, complex), ~np.isin(1j * f, self._h.poles)
        gain[clear] = self._h.response(f[clear])
        return gain

    def group_delay(self, f: Array) -> Array:
        return self._h.group_delay(f)

    def phase_delay(self, f: Array) -> tuple[Array, Array]:
        f, angle = self.phase(f)
        return f, -angle / f

    def roots(self) -> tuple[Array, Array]:
        return self._h.zeros, self._h.poles

    def samples(self, n: int | None, step: bool) -> tuple[Array, Array]:
        rate = abs(self._h.poles.real.max())
        lasting = math.log(_FADED) / rate if rate > 1e-9 * self._corners.min() else None
        duration = lasting or 30 / self._corners.min()
        count = n or int(np.clip(3 * duration * np.abs(self._h.poles).max(), 500, 100_000))
        run = self._h.step_response if step else self._h.impulse_response
        return np.arange(count) * (duration / count), run(count, duration / count)


def system(h: AnyFilter, fs: float | None) -> Digital | Analog:
    """`h`, ready to be drawn. `fs` is the rate of a kind that has none of its own."""
    if isinstance(h, AnalogFilter):
        if fs is not None:
            raise ValueError("an analog filter has no sampling rate, so it takes no fs or spec")
        return Analog(h)
    seen = _digital(h, fs)
    if fs is not None and not check.same_rate(seen.fs, check.positive("fs", fs)):
        own, given = check.distinct(seen.fs, fs)
        raise ValueError(f"h has fs={own}, but fs={given} is asked for")
    return seen


def _digital(h: Any, fs: float | None) -> Digital:
    if isinstance(h, Filter | Realization):
        return Digital(h if isinstance(h, Filter) else h.filter)
    if isinstance(h, Effect):
        if not hasattr(h, "response"):
            raise ValueError(
                f"a {type(h).__name__} varies with time or level, so it is no fixed filter; "
                "draw a spectrogram or a waveform of its output"
            )
        return Effected(h)
    rate = rate_of(h, None if isinstance(h, Signal) else fs)
    if isinstance(h, Exponential):
        gain, roc = (-h.gain, "left") if h.anticausal else (h.gain, "right")
        h = Transform([gain], [1, -h.base], roc=roc)
    if isinstance(h, Transform):
        return Transformed(h, rate)
    if isinstance(h, Sequence):
        return Digital(Filter.from_ba(h.values, fs=rate), h.start)
    if isinstance(h, tuple | list) and any(isinstance(each, Filter) for each in h):
        raise ValueError("h must be one filter; draw the next on the same axes with ax=")
    if isinstance(h, tuple | list) and any(np.ndim(each) for each in h):
        raise ValueError("h must be a Filter or one row of taps; use Filter.from_ba(b, a)")
    taps = samples_of(h, "h", allow_complex=True, few_channels=6)
    if taps.size > len(taps):
        advice = "h.mono()" if isinstance(h, Signal) else "Filter.from_sos(h) for sections"
        raise ValueError(f"h must be a Filter or one row of taps, not {taps.shape}; use {advice}")
    return Digital(Filter.from_ba(taps.ravel(), fs=rate))
