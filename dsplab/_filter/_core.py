"""The Filter class."""

import functools
import math
import numbers
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import _fractions, _frequency, _latex, _running
from dsplab._filter._factors import Expanded, Factored, Stage
from dsplab._filter._fractions import Term
from dsplab._filter._polynomial import SHORT, step_down, trimmed
from dsplab._filter._sections import sections
from dsplab._signal import Signal, like, samples_of

MOST_SAMPLES = 1 << 25


def _normalized(name: str, values: Array, leading: Any) -> Array:
    """A copy divided by `leading`, and real if it can be."""
    with np.errstate(over="ignore", invalid="ignore"):
        result = values / leading
    if not np.isfinite(result).all():
        raise ValueError(f"{name} overflows when it is divided by a[0]; rescale it")
    return result.real.copy() if np.iscomplexobj(result) and not result.imag.any() else result


class Filter:
    """A causal filter H(z) at the sampling rate `fs`.

    Make one with `from_ba`, `from_sos` or `from_zpk`. It never changes, computes in the form
    that it was made in, and converts on request. Coefficients may be complex. ``h1 * h2`` is the
    cascade of two filters, and ``0.5 * h`` scales one. A notebook shows it as a formula.
    """

    _form: str
    _given: Any
    _stages: tuple[Stage, ...]
    _fs: float

    def __init__(self, *args: Any, **options: Any) -> None:
        raise TypeError("make a Filter with Filter.from_ba, Filter.from_sos or Filter.from_zpk")

    @classmethod
    def _make(cls, form: str, given: Any, stages: Iterable[Stage], fs: float) -> "Filter":
        made = object.__new__(cls)
        made._form, made._given, made._stages = form, given, tuple(stages)
        made._fs = check.positive("fs", fs)
        return made

    @classmethod
    def from_ba(cls, b: ArrayLike, a: ArrayLike = 1, *, fs: float = 1) -> "Filter":
        """From numerator `b` and denominator `a`, in ascending powers of 1/z.

        Both are divided by ``a[0]``. Above order 4 or so, rounding makes this form a poor way to
        hold a narrow recursive filter: prefer sections or roots.
        """
        top = check.vector("b", b, allow_complex=True)
        bottom = check.vector("a", a, allow_complex=True)
        if bottom[0] == 0:
            raise ValueError("a[0] must not be 0: it multiplies y[n], the output being computed")
        top, bottom = _normalized("b", top, bottom[0]), _normalized("a", bottom, bottom[0])
        bottom[0] = 1
        return cls._make("ba", (top, bottom), [(Expanded(top), Expanded(bottom))], fs)

    @classmethod
    def from_sos(cls, sos: ArrayLike, *, fs: float = 1) -> "Filter":
        """From second-order sections: rows of ``b0, b1, b2, a0, a1, a2``, each divided by a0."""
        rows = np.atleast_2d(check.array("sos", sos, ndim=(1, 2), allow_complex=True))
        if rows.shape[1] != 6:
            raise ValueError(f"sos must have six numbers in each row, but has shape {rows.shape}")
        if not rows[:, 3].all():
            raise ValueError("sos must not have 0 in column 3, which is a[0] of each section")
        rows = _normalized("sos", rows, rows[:, 3:4])
        rows[:, 3] = 1
        return cls._make("sos", rows, [(Expanded(r[:3]), Expanded(r[3:])) for r in rows], fs)

    @classmethod
    def from_zpk(cls, z: ArrayLike, p: ArrayLike, k: complex = 1, *, fs: float = 1) -> "Filter":
        """From ``H = k·∏(z - zᵢ)/∏(z - pᵢ)``. Roots at the origin count.

        Each pole beyond the number of zeros delays by one sample. The filter is real if `k` is
        and the roots come in conjugate pairs.
        """
        zeros = check.vector("z", z, allow_complex=True, allow_empty=True).astype(complex)
        poles = check.vector("p", p, allow_complex=True, allow_empty=True).astype(complex)
        gain = check.array("k", k, ndim=(0,), allow_complex=True).item()
        gain = gain if gain.imag else gain.real
        if np.abs(np.append(zeros, poles)).max(initial=0) > 1e100:
            raise ValueError("z and p must be at most 1e100 in size")
        delay = len(poles) - len(zeros)
        if delay < 0:
            raise ValueError(
                f"z has {len(zeros)} zeros but p only {len(poles)} poles, which is not causal; "
                f"add {-delay} at the origin to p"
            )
        stage = Factored(zeros, gain, delay), Factored(poles)
        return cls._make("zpk", (zeros, poles, gain), [stage], fs)

    @property
    def fs(self) -> float:
        """The sampling rate, in whose units all frequencies are."""
        return self._fs

    @property
    def form(self) -> str:
        """``"ba"``, ``"sos"`` or ``"zpk"``: the attribute that returns what it was made from."""
        return self._form

    @property
    def ba(self) -> tuple[Array, Array]:
        """Numerator and denominator in ascending powers of 1/z, with ``a[0] == 1``."""
        if self._form == "ba":
            return self._given[0].copy(), self._given[1].copy()
        b, a = (
            functools.reduce(np.convolve, [factor.coefficients for factor in side], np.ones(1))
            for side in zip(*self._stages, strict=True)
        )
        return b, a

    @property
    def sos(self) -> Array:
        """Second-order sections, shaped ``(sections, 6)``. Any delay is kept."""
        return (self._given if isinstance(self._given, np.ndarray) else self._sections).copy()

    @functools.cached_property
    def _sections(self) -> Array:
        return np.vstack([sections(*stage) for stage in self._stages])

    @property
    def zpk(self) -> tuple[Array, Array, Any]:
        """Zeros, poles and k in ``H = k·∏(z - zᵢ)/∏(z - pᵢ)``, roots at the origin included.

        Roots that differ only through the rounding of the coefficients come back equal.
        """
        gains = [top.gain for top, _ in self._stages]
        with np.errstate(over="ignore", under="ignore"):
            gain = math.prod(gains)
        if len(gains) > 1 and all(gains) and not np.finfo(float).tiny <= abs(gain) < math.inf:
            raise ValueError("the gain k is beyond the range of a float; use sos, zeros and poles")
        return self.zeros, self.poles, gain

    @property
    def zeros(self) -> Array:
        """The zeros, as complex numbers. Finding them from `ba` is limited to order 2048."""
        return self._roots(0)

    @property
    def poles(self) -> Array:
        """The `order` poles, as complex numbers."""
        return self._roots(1)

    def _roots(self, side: int) -> Array:
        if self._form == "zpk":
            return self._given[side].copy()
        factors = [stage[side] for stage in self._stages]
        at_origin = np.zeros(self.order - sum(factor.degree for factor in factors), complex)
        return np.concatenate([*(factor.roots for factor in factors), at_origin])

    @property
    def order(self) -> int:
        """The number of poles, those at the origin included."""
        if self._form == "zpk":
            return len(self._given[1])
        return max(sum(stage[side].degree for stage in self._stages) for side in (0, 1))

    @property
    def is_fir(self) -> bool:
        """Whether there is no feedback: every pole is at the origin."""
        return not any(bottom.degree for _, bottom in self._stages)

    @functools.cached_property
    def is_stable(self) -> bool:
        """Whether every pole, even a cancelled one, is over 1e-12 inside the unit circle."""
        return all(bottom.roots_are_inside() for _, bottom in self._stages)

    @property
    def is_real(self) -> bool:
        """Whether the coefficients are real, so that a real input gives a real output."""
        return all(top.is_real and bottom.is_real for top, bottom in self._stages)

    def _omega(self, f: ArrayLike) -> Array:
        return 2 * np.pi * (np.fmod(check.array("f", f), self._fs) / self._fs)

    def response(self, f: ArrayLike) -> Any:
        """The complex gain at the frequencies `f`; infinite at a pole on the unit circle.

        For an unstable filter this is still H on the circle, but no tone would settle to it.
        """
        omega = self._omega(f)
        gain = _frequency.gain_at(self._stages, np.exp(-1j * omega.ravel()))
        return gain.reshape(omega.shape)[()]

    def group_delay(self, f: ArrayLike) -> Any:
        """The delay of an envelope, in samples: minus the slope of the phase against ω.

        At a root on the unit circle, where the phase jumps, it is the limit from either side.
        """
        omega = self._omega(f)
        return _frequency.group_delay(self._stages, omega.ravel()).reshape(omega.shape)[()]

    def phase(self, f: ArrayLike) -> Array:
        """The phase in radians, followed continuously from 0 Hz, for `f` from 0 to ``fs/2``."""
        omega = self._omega_to_nyquist(f)
        return _frequency.phase(self._stages, omega.ravel()).reshape(omega.shape)[()]

    def _omega_to_nyquist(self, f: ArrayLike) -> Array:
        at = check.array("f", f)
        if at.min() < 0 or at.max() > self._fs / 2 * (1 + 1e-12):
            raise ValueError(f"f must lie from 0 to fs/2 = {self._fs / 2:.10g}")
        return 2 * np.pi * at / self._fs

    def phase_delay(self, f: ArrayLike) -> Any:
        """The delay of a steady tone in samples, ``-phase/ω``, for `f` from 0 to ``fs/2``.

        The phase is followed continuously from 0 Hz, however `f` is spaced, and is π higher
        wherever a null has reversed the sign. At 0 Hz the result is the limit, which is infinite
        unless the phase starts from 0.
        """
        at = self._omega_to_nyquist(f)
        omega = at.ravel()
        phase = _frequency.phase(self._stages, omega)
        delay = -phase / np.where(omega > 0, omega, 1)
        if not omega.all():
            start = phase[omega.argmin()]
            limit = self.group_delay(0) if abs(start) < 0.02 else -math.copysign(math.inf, start)
            delay[omega == 0] = limit
        return delay.reshape(at.shape)[()]

    def apply(self, x: ArrayLike | Signal) -> Any:
        """The output for the input `x`, from rest and as long as `x`; each channel on its own.

        A `Signal` must be at the filter's rate. An output that overflows raises `ValueError`.
        """
        samples = samples_of(x, fs=self._fs, allow_complex=True)
        if isinstance(x, Signal) and not self.is_real:
            raise ValueError("a complex filter cannot return a Signal; pass x.samples as x")
        y = _running.run(self._steps, samples)
        if not np.isfinite(y).all():
            first = np.argwhere(~np.isfinite(y))[0, 0]
            why = "x is too large" if self.is_stable else "the filter is unstable"
            raise ValueError(f"the output overflows at sample {first} because {why}")
        return like(x, y)

    @functools.cached_property
    def _steps(self) -> list[_running.Step]:
        return _running.plan(self._stages)

    def impulse_response(self, n: int) -> Array:
        """The first `n` samples of the response to a unit impulse."""
        count = check.integer("n", n, 1, MOST_SAMPLES)
        if self._form == "ba" and self.is_fir:
            taps = self._given[0][:count]
            return np.concatenate([taps, np.zeros(count - len(taps))])
        return self.apply(np.arange(count) == 0)

    def step_response(self, n: int) -> Array:
        """The first `n` samples of the response to a unit step."""
        return self.apply(np.ones(check.integer("n", n, 1, MOST_SAMPLES)))

    def noise_gain(self) -> float:
        """``Σ|h[n]|²``, the factor on the power of white noise; infinite if unstable."""
        if not self.is_stable:
            return math.inf
        if self._form == "ba" and self.is_fir:
            return float(np.sum(np.abs(self._given[0]) ** 2))
        if any(isinstance(a, Expanded) and a.degree >= SHORT for _, a in self._stages):
            return float(step_down(*self.ba))
        return _frequency.mean_square(self._stages, self.poles, self.order)

    def partial_fractions(self) -> tuple[list[Term], Array]:
        """``terms, direct`` with ``H = Σ residue/(1 - pole/z)**power + Σ direct[k]/z**k``.

        Each term has a `residue`, a `pole` and a `power`; an m-fold pole has the powers 1 to m.
        Poles ascend by real, then imaginary part. Poles count as repeated only if the rounding of
        the given numbers could account for the difference between them.
        """
        b, a = map(trimmed, self.ba)
        return _fractions.terms(self._stages, self.is_real), _fractions.quotient(b, a)

    def __mul__(self, other: "Filter | complex") -> "Filter":
        if isinstance(other, numbers.Number):
            return self._scaled(check.array("the gain", other, allow_complex=True).item())
        if not isinstance(other, Filter):
            return NotImplemented
        if not math.isclose(self._fs, other._fs, rel_tol=1e-9):
            raise ValueError(f"a cascade needs one rate, not fs={self._fs:g} and fs={other._fs:g}")
        if self._form == other._form == "zpk":
            (z1, p1, k1), (z2, p2, k2) = self._given, other._given
            if abs(k1 * k2) > 1e-290 or not (k1 and k2):
                return Filter.from_zpk(np.append(z1, z2), np.append(p1, p2), k1 * k2, fs=self._fs)
        if self._form == other._form == "ba" and (self.is_fir or other.is_fir):
            (b1, a1), (b2, a2) = self._given, other._given
            return Filter.from_ba(np.convolve(b1, b2), np.convolve(a1, a2), fs=self._fs)
        # Multiplying denominators out would move the poles, so the stages stay apart.
        return Filter._make("sos", None, self._stages + other._stages, self._fs)

    __rmul__ = __mul__
    __array_ufunc__ = None  # so that a NumPy number on the left defers to __rmul__

    def _scaled(self, gain: complex) -> "Filter":
        if self._form == "zpk":
            return self * Filter.from_zpk([], [], gain, fs=self._fs)
        if not isinstance(self._given, np.ndarray):
            return self * Filter.from_ba(gain, fs=self._fs)
        first = self._given[0] * np.repeat([gain, 1], 3)
        return Filter.from_sos(np.vstack([first, self._given[1:]]), fs=self._fs)

    def __repr__(self) -> str:
        kind = "FIR" if self.is_fir else "IIR"
        return f"Filter({kind} of order {self.order}, from {self._form}, fs={self._fs:g})"

    def _repr_latex_(self) -> str:
        return f"$H(z) = {_latex.transfer_function(self._stages)}$"


def stages_of(h: Filter) -> tuple[Stage, ...]:
    """The numerators and denominators that `h` computes with, each as coefficients or roots."""
    return h._stages


def from_stages(stages: Iterable[Stage], fs: float) -> Filter:
    """The cascade of `stages`, kept as they are."""
    return Filter._make("sos", None, stages, fs)


def is_product(h: Filter) -> bool:
    """Whether only its stages hold `h` exactly, and its `sos` are rounded from them."""
    return h._given is None


def taps_of(h: ArrayLike | Filter, name: str = "h", *, allow_complex: bool = False) -> Array:
    """The checked taps of an array or of an FIR `Filter`."""
    if isinstance(h, Filter):
        if not h.is_fir:
            raise ValueError(
                f"{name} must be taps or an FIR Filter, but has feedback; "
                f"{name}.impulse_response(n) gives its first n taps"
            )
        h = h.ba[0]
    return check.vector(name, h, allow_complex=allow_complex)


def filter_argument(h: Any) -> Filter:
    """The argument `h`, checked to be a filter."""
    if not isinstance(h, Filter):
        raise ValueError(f"h must be a Filter, such as Filter.from_ba(b, a), not {h!r:.60}")
    return h
