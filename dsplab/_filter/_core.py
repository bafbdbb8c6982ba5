"""The Filter class."""

import functools
import math
import numbers
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, overload

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import _dlti, _fractions, _frequency, _latex, _running, _sums
from dsplab._filter._factors import Expanded, Factor, Factored, Stage
from dsplab._filter._fractions import Term
from dsplab._filter._polynomial import SHORT, step_down, trimmed
from dsplab._filter._sections import sections
from dsplab._filter._stream import FilterStream
from dsplab._signal import Signal, like, samples_of

if TYPE_CHECKING:
    from scipy.signal import dlti

MOST_SAMPLES = 1 << 25
_HIGHEST_POWER = 256


def _is_rate_not_divisor(a: complex, taps: Array) -> bool:
    """Whether `a` is a round number that would put the gain below -30 dB at every frequency."""
    return a.imag == 0 and a.real >= 100 and a.real % 5 == 0 and abs(taps / a).sum() < 0.03


def _normalized(name: str, values: Array, leading: Any) -> Array:
    """A copy divided by `leading`, and real if it can be."""
    with np.errstate(over="ignore", invalid="ignore"):
        result = values / leading
    if not np.isfinite(result).all():
        raise ValueError(f"{name} overflows when it is divided by a[0]; rescale it")
    return result.real.copy() if np.iscomplexobj(result) and not result.imag.any() else result


class Filter:
    """A causal filter H(z) at the sampling rate `fs`.

    Make one with `from_ba`, `from_sos`, `from_zpk` or `from_dlti`. It never changes, computes in
    the form that it was made in, and converts on request. Coefficients may be complex. A notebook
    shows it as a formula.

    - ``h * g`` is a cascade, and ``h ** 2`` is ``h * h``; powers go from 0 to 256.
    - ``h + g`` and ``h - g`` run side by side. The result has coefficients if both are FIR, or
      are ``"ba"`` and lose nothing by it; otherwise it has roots, up to order 512.
    - A number stands for a plain gain: ``0.5 * h``, ``h / 2``, ``-h``, ``1 - h``.
    - ``h == g`` if they have exactly the same form, coefficients and rate.

    See Also
    --------
    scipy.signal.dlti : SciPy's counterpart, in powers of z and with no sections.

    Examples
    --------
    >>> from dsplab import Filter
    >>> low = Filter.from_ba([0.5, 0.5], fs=8000)
    >>> high = 1 - low
    >>> high == Filter.from_ba([0.5, -0.5], fs=8000)
    True
    >>> abs((low * high).response([0, 2000, 4000])).round(3).tolist()
    [0.0, 0.5, 0.0]
    """

    _form: str
    _given: Any
    _stages: tuple[Stage, ...]
    _fs: float

    def __init__(self, *args: object, **options: object) -> None:
        raise TypeError("make a Filter with Filter.from_ba, Filter.from_sos or Filter.from_zpk")

    @classmethod
    def _make(cls, form: str, given: Any, stages: Iterable[Stage], fs: float) -> "Filter":
        made = object.__new__(cls)
        made._form, made._given, made._stages = form, given, tuple(stages)
        made._fs = check.positive("fs", fs)
        return made

    @classmethod
    def from_ba(cls, b: "ArrayLike | Filter", a: ArrayLike = 1, *, fs: float = 1) -> "Filter":
        """From numerator `b` and denominator `a`, in ascending powers of 1/z.

        Both are divided by ``a[0]``. Above order 4 or so, rounding makes this form a poor way to
        hold a narrow recursive filter: prefer sections or roots.

        Parameters
        ----------
        b
            The weights of ``x[n], x[n-1], …``: numbers, or an FIR Filter for its taps.
        a
            The weights of ``y[n], y[n-1], …`` on the same side as ``y[n]``. ``a[0]`` must not be 0.
        fs
            The sampling rate in hertz. The default of 1 puts frequencies in cycles per sample.

        Returns
        -------
        Filter
            In the form ``"ba"``.

        See Also
        --------
        scipy.signal.lfilter : Takes the same `b` and `a`.

        Examples
        --------
        >>> from dsplab import Filter
        >>> h = Filter.from_ba([1], [1, -0.5])  # y[n] = 0.5 y[n-1] + x[n]
        >>> h.impulse_response(4).tolist()
        [1.0, 0.5, 0.25, 0.125]
        """
        top = taps_of(b, "b", allow_complex=True)
        bottom = check.vector("a", a, allow_complex=True)
        if bottom[0] == 0:
            raise ValueError("a[0] must not be 0: it multiplies y[n], the output being computed")
        if fs == 1 and np.ndim(a) == 0 and _is_rate_not_divisor(bottom[0], top):
            rate = f"{bottom[0].real:.10g}"
            check.warn(f"a={rate} divides the taps; for a sampling rate, write fs={rate}")
        top, bottom = _normalized("b", top, bottom[0]), _normalized("a", bottom, bottom[0])
        bottom[0] = 1
        if isinstance(b, Filter | Signal) and not check.same_rate(b.fs, check.positive("fs", fs)):
            own, given = check.distinct(b.fs, fs)
            check.warn(f"b has fs={own}, but the filter gets fs={given}; pass fs=b.fs")
        return cls._make("ba", (top, bottom), [(Expanded(top), Expanded(bottom))], fs)

    @classmethod
    def from_sos(cls, sos: ArrayLike, *, fs: float = 1) -> "Filter":
        """From second-order sections: rows of ``b0, b1, b2, a0, a1, a2``, each divided by a0.

        Parameters
        ----------
        sos
            Shaped ``(sections, 6)``, or one row of six. No a0 may be 0.
        fs
            The sampling rate in hertz. The default of 1 puts frequencies in cycles per sample.

        Returns
        -------
        Filter
            The cascade of the sections, in the form ``"sos"``.

        See Also
        --------
        scipy.signal.sosfilt : Takes the same rows.

        Examples
        --------
        >>> from scipy.signal import butter
        >>> from dsplab import Filter
        >>> Filter.from_sos(butter(4, 1000, fs=8000, output="sos"), fs=8000)
        Filter(IIR of order 4, from sos, fs=8000)
        """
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

        Parameters
        ----------
        z, p
            The zeros and the poles, each at most 1e100 in size; no more zeros than poles.
        k
            The factor in front, which is not the gain at any one frequency.
        fs
            The sampling rate in hertz. The default of 1 puts frequencies in cycles per sample.

        Returns
        -------
        Filter
            In the form ``"zpk"``.

        See Also
        --------
        scipy.signal.zpk2sos : Adds zeros at the origin to match the poles, which drops the delay.

        Examples
        --------
        >>> from dsplab import Filter
        >>> Filter.from_zpk([], [0.5]).impulse_response(4).tolist()
        [0.0, 1.0, 0.5, 0.25]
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

    @classmethod
    def from_dlti(cls, system: "dlti") -> "Filter":
        """From one of SciPy's discrete-time systems, keeping its delay and its rate.

        ``from_ba(system.num, system.den)`` would lose the delay: those are in powers of z.

        Parameters
        ----------
        system
            A causal ``scipy.signal.dlti`` with one input and one output, in any of its three
            forms. In state space the order is at most 256, or 32 if the filter is narrow.

        Returns
        -------
        Filter
            At ``fs = 1/system.dt``, or 1 if ``dt`` is not given. State space becomes ``"ba"``,
            or ``"zpk"`` if coefficients cannot hold it.

        See Also
        --------
        scipy.signal.dlti : What `to_dlti` returns.

        Examples
        --------
        >>> from scipy.signal import dlti
        >>> from dsplab import Filter
        >>> h = Filter.from_dlti(dlti([1], [1, -0.5], dt=0.01))  # 1/(z - 0.5)
        >>> h.fs, h.impulse_response(4).tolist()
        (100.0, [0.0, 1.0, 0.5, 0.25])
        """
        from scipy.signal import TransferFunction, ZerosPolesGain

        fs = _dlti.rate(system)
        if isinstance(system, ZerosPolesGain):
            return cls.from_zpk(system.zeros, system.poles, np.squeeze(system.gain)[()], fs=fs)
        if isinstance(system, TransferFunction):
            return cls.from_ba(*_dlti.from_powers_of_z(system.num, system.den), fs=fs)
        matrices = _dlti.matrices(system)
        z = _frequency.telling_points(np.linalg.eigvals(matrices[0]))
        with np.errstate(all="ignore"):
            b, a = map(trimmed, _dlti.state_coefficients(*matrices))
        if _frequency.holds(b, a, z, [_dlti.state_response(z, *matrices)]):
            return cls.from_ba(b, a, fs=fs)
        return cls.from_zpk(*_dlti.state_roots(*matrices), fs=fs)

    def to_dlti(self) -> "dlti":
        """The same filter as one of SciPy's discrete-time systems, delay included.

        Returns
        -------
        scipy.signal.dlti
            With ``dt = 1/fs``: a transfer function if `form` is ``"ba"``, and otherwise zeros,
            poles and gain. Its ``to_tf``, ``to_zpk`` and ``to_ss`` give the other forms.

        Examples
        --------
        >>> from dsplab import Filter
        >>> system = Filter.from_ba([0, 1], [1, -0.5], fs=100).to_dlti()
        >>> system.num.tolist(), system.den.tolist(), system.dt
        ([1.0], [1.0, -0.5], 0.01)
        """
        from scipy.signal import dlti

        if self._form == "ba":
            return _dlti.transfer_function(*self.ba, 1 / self._fs)
        return dlti(*self.zpk, dt=1 / self._fs)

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
    def zpk(self) -> tuple[Array, Array, float | complex]:
        """Zeros, poles and k in ``H = k·∏(z - zᵢ)/∏(z - pᵢ)``, roots at the origin included.

        Roots that differ only through the rounding of the coefficients come back equal. Only a
        complex filter can have a complex k.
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
        return 2 * np.pi * (np.fmod(check.frequencies(f, self._fs), self._fs) / self._fs)

    @overload
    def response(self, f: float) -> complex: ...
    @overload
    def response(self, f: ArrayLike) -> Array: ...
    def response(self, f: ArrayLike) -> Array | complex:
        """The complex gain at the frequencies `f`; infinite at a pole on the unit circle.

        For an unstable filter this is still H on the circle, but no tone would settle to it.

        Parameters
        ----------
        f
            Frequencies in the units of `fs`, of any shape and sign. Beyond ``100·fs``, or beyond 8
            if `fs` is 1, they bring a warning that `fs` may have been forgotten.

        Returns
        -------
        Array or complex
            H on the unit circle, shaped like `f`.

        See Also
        --------
        scipy.signal.freqz : The same for ``b, a``, with ``worN=f`` and ``fs=h.fs``.

        Examples
        --------
        >>> from dsplab import Filter, db
        >>> h = Filter.from_ba([0.5, 0.5], fs=8000)
        >>> db(h.response([1000, 2000])).round(2).tolist()
        [-0.69, -3.01]
        """
        omega = self._omega(f)
        gain = _frequency.gain_at(self._stages, np.exp(-1j * omega.ravel()))
        return gain.reshape(omega.shape)[()]

    @overload
    def group_delay(self, f: float) -> float: ...
    @overload
    def group_delay(self, f: ArrayLike) -> Array: ...
    def group_delay(self, f: ArrayLike) -> Array | float:
        """The delay of an envelope, in samples: minus the slope of the phase against ω.

        At a root on the unit circle, where the phase jumps, it is the limit from either side.

        Parameters
        ----------
        f
            Frequencies in the units of `fs`, of any shape and sign. Beyond ``100·fs``, or beyond 8
            if `fs` is 1, they bring a warning that `fs` may have been forgotten.

        Returns
        -------
        Array or float
            Samples, shaped like `f`. Divide by `fs` for seconds.

        See Also
        --------
        scipy.signal.group_delay : The same for ``b, a``, but unreliable at a root on the circle.

        Examples
        --------
        >>> from dsplab import Filter
        >>> Filter.from_ba([1], [1, -0.5]).group_delay([0, 0.5]).round(3).tolist()
        [1.0, -0.333]
        """
        omega = self._omega(f)
        return _frequency.group_delay(self._stages, omega.ravel()).reshape(omega.shape)[()]

    @overload
    def phase(self, f: float) -> float: ...
    @overload
    def phase(self, f: ArrayLike) -> Array: ...
    def phase(self, f: ArrayLike) -> Array | float:
        """The phase, followed continuously from 0 Hz however `f` is spaced.

        It is π higher wherever a null has reversed the sign.

        Parameters
        ----------
        f
            Frequencies in the units of `fs`, from 0 to ``fs/2``, of any shape.

        Returns
        -------
        Array or float
            Radians, shaped like `f`.

        See Also
        --------
        numpy.unwrap : Does this for ``np.angle(h.response(f))``, but only on a fine grid.

        Examples
        --------
        >>> from dsplab import Filter
        >>> three_late = Filter.from_ba([0, 0, 0, 1])
        >>> three_late.phase([0.1, 0.5]).round(3).tolist()
        [-1.885, -9.425]
        """
        omega = self._omega_to_nyquist(f)
        return _frequency.phase(self._stages, omega.ravel()).reshape(omega.shape)[()]

    def _omega_to_nyquist(self, f: ArrayLike) -> Array:
        at = check.array("f", f)
        if at.min() < 0 or at.max() > self._fs / 2 * (1 + 1e-12):
            hint = "; if f is in hertz, give the filter its fs" if self._fs == 1 else ""
            raise ValueError(f"f must lie from 0 to fs/2 = {self._fs / 2:.12g}{hint}")
        return 2 * np.pi * at / self._fs

    @overload
    def phase_delay(self, f: float) -> float: ...
    @overload
    def phase_delay(self, f: ArrayLike) -> Array: ...
    def phase_delay(self, f: ArrayLike) -> Array | float:
        """The delay of a steady tone: minus `phase` over ω.

        At 0 Hz the result is the limit, which is infinite unless the phase starts from 0.

        Parameters
        ----------
        f
            Frequencies in the units of `fs`, from 0 to ``fs/2``, of any shape.

        Returns
        -------
        Array or float
            Samples, shaped like `f`.

        Examples
        --------
        >>> from dsplab import Filter
        >>> Filter.from_ba([1, 2, 1]).phase_delay([0, 0.2]).round(3).tolist()
        [1.0, 1.0]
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

    @overload
    def apply(self, x: Signal) -> Signal: ...
    @overload
    def apply(self, x: ArrayLike) -> Array: ...
    def apply(self, x: ArrayLike | Signal) -> Array | Signal:
        """The output for the input `x`, from rest; each channel on its own.

        An output that overflows raises `ValueError`.

        Parameters
        ----------
        x
            Real or complex samples, shaped ``(frames,)`` or ``(frames, channels)``, or a Signal at
            the filter's rate.

        Returns
        -------
        Array or Signal
            Of the same kind and shape as `x`, so the filter's ringing after the end is cut off.

        See Also
        --------
        scipy.signal.lfilter : The same for ``b, a``, with ``axis=0``.
        scipy.signal.sosfilt : The same for sections.

        Examples
        --------
        >>> from dsplab import Filter
        >>> Filter.from_ba([1, -1]).apply([1, 4, 9, 16]).tolist()
        [1.0, 3.0, 5.0, 7.0]
        """
        y = _running.run(self._steps, self._input(x))
        if not np.isfinite(y).all():
            first = np.argwhere(~np.isfinite(y))[0, 0]
            why = "x is too large" if self.is_stable else "the filter is unstable"
            raise ValueError(f"the output overflows at sample {first} because {why}")
        return like(x, y)

    def stream(self) -> FilterStream:
        """A new object, at rest, that runs this filter block by block.

        Returns
        -------
        FilterStream
            Its ``process(block)`` gives the next outputs, which join up into what `apply` gives.
            Its ``reset()`` forgets the past. A copy carries on independently.

        See Also
        --------
        scipy.signal.sosfilt : Leaves it to the caller to pass the state ``zi`` along.

        Examples
        --------
        >>> from dsplab import Filter
        >>> stream = Filter.from_ba([1], [1, -0.5]).stream()
        >>> stream.process([1, 0]).tolist(), stream.process([0, 0]).tolist()
        ([1.0, 0.5], [0.25, 0.125])
        """
        return FilterStream(self._steps, self._fs, self.is_real, repr(self))

    @overload
    def zero_phase(self, x: Signal, *, pad: int | None = None) -> Signal: ...
    @overload
    def zero_phase(self, x: ArrayLike, *, pad: int | None = None) -> Array: ...
    def zero_phase(self, x: ArrayLike | Signal, *, pad: int | None = None) -> Array | Signal:
        """Filter forwards and then backwards: no delay, and a gain of ``|H|²``, twice the dB.

        The filter must be stable. To soften the ends, `x` is extended by turning it half a turn
        about each end point, and each pass starts as if its first value had always been there.

        Parameters
        ----------
        x
            The whole input, as for `apply`. It must be longer than `pad`.
        pad
            The frames added at each end, and removed afterwards. By default ``3·(order + 1)``;
            a narrow filter does better with about its settling time.

        Returns
        -------
        Array or Signal
            Of the same kind and shape as `x`.

        See Also
        --------
        scipy.signal.filtfilt : The same for real ``b, a``, with ``axis=0``; ``padlen`` is `pad`.
        scipy.signal.sosfiltfilt : The same for real sections.

        Examples
        --------
        >>> from dsplab import Filter
        >>> average = Filter.from_ba([0.5, 0.5])
        >>> average.zero_phase([0, 0, 0, 4, 0, 0, 0]).tolist()
        [0.0, 0.0, 1.0, 2.0, 1.0, 0.0, 0.0]
        """
        samples = self._input(x)
        pad = 3 * (self.order + 1) if pad is None else check.integer("pad", pad, 0)
        if not self.is_stable:
            raise ValueError("the filter is unstable, so it cannot be run for zero phase")
        if len(samples) <= pad:
            raise ValueError(
                f"x is too short: it has {len(samples)} frames, and needs more than pad={pad}; "
                f"pass pad={len(samples) - 1} or less"
            )
        at_dc = self.response(0).real if self.is_real else self.response(0)
        widths = [(pad, pad), (0, 0)][: samples.ndim]
        with np.errstate(over="ignore", invalid="ignore"):
            y = np.pad(samples, widths, "reflect", reflect_type="odd")
            for _ in range(2):  # the conjugate cancels the phase of a complex filter too
                y = (_running.run(self._steps, y - y[0]) + at_dc * y[0])[::-1].conj()
        check.finite(y, "the output overflows because x is too large")
        return like(x, y[pad : len(y) - pad])

    def _input(self, x: ArrayLike | Signal) -> Array:
        samples = samples_of(x, fs=self._fs, allow_complex=True)
        if isinstance(x, Signal) and not self.is_real:
            raise ValueError("a complex filter cannot return a Signal; pass x.samples as x")
        return samples

    @functools.cached_property
    def _steps(self) -> list[_running.Step]:
        return _running.plan(self._stages)

    def impulse_response(self, n: int) -> Array:
        """The first `n` samples of the response to a unit impulse.

        Parameters
        ----------
        n
            The number of samples, from 1 to ``2**25``. An unstable filter's response must not
            overflow within them.

        Returns
        -------
        Array
            ``h[0]`` to ``h[n-1]``.

        See Also
        --------
        scipy.signal.dimpulse : The same for a ``dlti``.

        Examples
        --------
        >>> from dsplab import Filter
        >>> Filter.from_ba([1], [1, 0.5]).impulse_response(4).tolist()
        [1.0, -0.5, 0.25, -0.125]
        """
        count = check.integer("n", n, 1, MOST_SAMPLES)
        if self._form == "ba" and self.is_fir:
            taps = self._given[0][:count]
            return np.concatenate([taps, np.zeros(count - len(taps))])
        return self.apply(np.arange(count) == 0)

    def step_response(self, n: int) -> Array:
        """The first `n` samples of the response to a unit step.

        Parameters
        ----------
        n
            The number of samples, from 1 to ``2**25``. An unstable filter's response must not
            overflow within them.

        Returns
        -------
        Array
            The running sum of the impulse response.

        See Also
        --------
        scipy.signal.dstep : The same for a ``dlti``.

        Examples
        --------
        >>> from dsplab import Filter
        >>> Filter.from_ba([0.5], [1, -0.5]).step_response(4).tolist()
        [0.5, 0.75, 0.875, 0.9375]
        """
        return self.apply(np.ones(check.integer("n", n, 1, MOST_SAMPLES)))

    def noise_gain(self) -> float:
        """``Σ|h[n]|²``, the factor on the power of white noise; infinite if unstable.

        Returns
        -------
        float
            A ratio of powers, not dB.

        Examples
        --------
        >>> from dsplab import Filter
        >>> Filter.from_ba([0.25] * 4).noise_gain()
        0.25
        """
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

        Returns
        -------
        terms : list of Term
            The fractions, for up to 2048 poles off the origin.
        direct : Array
            The polynomial part, which may be empty.

        See Also
        --------
        scipy.signal.residuez : The same, but takes poles within 0.001 of each other as repeated.

        Examples
        --------
        >>> from dsplab import Filter
        >>> terms, direct = Filter.from_ba([2], [1, 0, -0.25]).partial_fractions()
        >>> [(round(term.residue, 6), term.pole) for term in terms]
        [(1.0, -0.5), (1.0, 0.5)]
        """
        b, a = map(trimmed, self.ba)
        return _fractions.terms(self._stages, self.is_real), _fractions.quotient(b, a)

    def __mul__(self, other: "Filter | complex") -> "Filter":
        if isinstance(other, numbers.Number):
            return self._scaled(check.array("the gain", other, allow_complex=True).item())
        if not isinstance(other, Filter):
            return NotImplemented
        self._check_rate(other, "a cascade")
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

    def _check_rate(self, other: "Filter", what: str) -> None:
        if not check.same_rate(self._fs, other._fs):
            mine, theirs = check.distinct(self._fs, other._fs)
            raise ValueError(
                f"{what} needs one rate, not fs={mine} and fs={theirs}; "
                "make both filters with the same fs"
            )

    def __add__(self, other: "Filter | complex") -> "Filter":
        if isinstance(other, numbers.Number):
            gain = check.array("the gain", other, allow_complex=True)
            other = Filter.from_ba(gain, fs=self._fs)
        if not isinstance(other, Filter):
            return NotImplemented
        self._check_rate(other, "a sum")
        if self.is_fir and other.is_fir:
            return Filter.from_ba(*_sums.coefficients(self.ba, other.ba), fs=self._fs)
        if self._form == other._form == "ba" or self.order + other.order > SHORT:
            b, a = _sums.coefficients(self.ba, other.ba)
            stages = self._stages + other._stages
            poles = [bottom.roots for _, bottom in stages if bottom.degree <= SHORT]
            z = _frequency.telling_points(np.concatenate([np.empty(0), *poles]))
            parts = [_frequency.gain_at(h._stages, 1 / z) for h in (self, other)]
            if _frequency.holds(b, a, z, parts):
                return Filter.from_ba(b, a, fs=self._fs)
        return Filter.from_zpk(*_sums.roots(self._stages, other._stages), fs=self._fs)

    __radd__ = __add__

    def __neg__(self) -> "Filter":
        return self._scaled(-1)

    def __sub__(self, other: "Filter | complex") -> "Filter":
        return self + -1 * other if isinstance(other, Filter | numbers.Number) else NotImplemented

    def __rsub__(self, other: complex) -> "Filter":
        return (-self).__add__(other)

    def __truediv__(self, other: complex) -> "Filter":
        if not isinstance(other, numbers.Number):
            return NotImplemented
        divisor = check.array("the divisor", other, allow_complex=True).item()
        if divisor == 0:
            raise ValueError("a filter cannot be divided by 0")
        return self * (1 / divisor)

    def __pow__(self, power: int) -> "Filter":
        count = check.integer("the power of a filter", power, 0, _HIGHEST_POWER)
        return (
            math.prod([self] * (count - 1), start=self) if count else Filter.from_ba(1, fs=self._fs)
        )

    @functools.cached_property
    def _identity(self) -> tuple[object, ...]:
        """What equal filters share. The order of roots does not count; that of sections does."""

        def listed(factor: Factor) -> tuple[object, ...]:
            if isinstance(factor, Expanded):
                return tuple(factor.coefficients.tolist())
            return (tuple(np.sort(factor.given).tolist()), factor.gain, factor.delay)

        stages = tuple((listed(top), listed(bottom)) for top, bottom in self._stages)
        return self._form, self._fs, self.order, stages

    def __eq__(self, other: object) -> bool:
        return self._identity == other._identity if isinstance(other, Filter) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._identity)

    def __repr__(self) -> str:
        kind = "FIR" if self.is_fir else "IIR"
        return f"Filter({kind} of order {self.order}, from {self._form}, fs={self._fs:.10g})"

    def _repr_latex_(self) -> str:
        return f"$H(z) = {_latex.transfer_function(self._stages)}$"


def stages_of(h: Filter) -> tuple[Stage, ...]:
    """The numerators and denominators that `h` computes with, each as coefficients or roots."""
    return h._stages


def steps_of(h: Filter) -> list[_running.Step]:
    """What `h.apply` runs, in order: arrays of sections, and pairs (b, a)."""
    return h._steps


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
                f"{name}.impulse_response(n) gives its first n taps, and {name}.ba its b and a"
            )
        h = h.ba[0]
    return check.vector(name, h, allow_complex=allow_complex)


def filter_argument(h: Any) -> Filter:
    """The argument `h`, checked to be a filter."""
    if not isinstance(h, Filter):
        raise ValueError(f"h must be a Filter, such as Filter.from_ba(b, a), not {h!r:.60}")
    return h
