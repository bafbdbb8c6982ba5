"""Analog filters, and the substitutions that turn a lowpass into the other band types."""

import math
from collections.abc import Iterable
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._units import LEAST_AUDIO_RATE
from dsplab.design.iir._sections import Roots, Section, grouped

MAX_ORDER = 4000
_MAX_DENSE_ORDER = 200  # where a matrix or a polynomial of that size is needed
_LARGEST_ROOT = 1e100
_FASTEST_TOY_RATE = 20  # pencil-and-paper examples do have edges such as 1 rad/s


def frequency(name: str, value: Any) -> float:
    """A checked angular frequency, in a range that keeps its powers finite."""
    return check.number(name, value, 1e-30, 1e30)


def _polynomial(roots: Roots | Array) -> Array:
    return np.atleast_1d(np.poly(roots)).real


class AnalogFilter:
    """A real, causal filter ``H(s) = gain·∏(s - zero)/∏(s - pole)``, with s in rad/s.

    It never changes. Polynomials in s descend, as in SciPy. `bilinear` and `impulse_invariant` make
    it digital.

    Parameters
    ----------
    zeros
        In rad/s; real or in conjugate pairs, and no more of them than poles.
    poles
        From 1 to 4,000 of them, likewise. A time constant τ is a pole at -1/τ.
    gain
        The leading factor; real, and not 0.

    See Also
    --------
    scipy.signal.ZerosPolesGain : Keeps one overall gain, which overflows at high orders.

    Examples
    --------
    >>> from dsplab.design import iir
    >>> rc = iir.AnalogFilter([], [-1], 1)
    >>> round(float(abs(rc.response(1))), 4)
    0.7071
    >>> float(rc.group_delay(0))
    1.0
    >>> rc.impulse_response(3, 1).round(3).tolist()
    [1.0, 0.368, 0.135]
    >>> rc.step_response(3, 1).round(3).tolist()
    [0.0, 0.632, 0.865]
    >>> rc.to_lowpass(5).sections.tolist()
    [[0.0, 0.0, 5.0, 0.0, 1.0, 5.0]]
    >>> rc.to_highpass(5).poles.real.tolist()
    [-5.0]
    >>> rc.to_bandpass(2, 8).ba[1].round(9).tolist()
    [1.0, 6.0, 16.0]
    >>> abs(rc.to_bandstop(2, 8).response([0, 4])).round(9).tolist()
    [1.0, 0.0]
    >>> iir.AnalogFilter.from_ba([1], [1, 1]) == rc
    True
    """

    # What is known of its units, so that a map to z can warn of a mix-up.
    _edges: tuple[float, ...] = ()  # where the 1 rad/s of a prototype was sent
    _warped = False  # its frequencies are tan(πf/fs)

    def __init__(self, zeros: ArrayLike, poles: ArrayLike, gain: float = 1) -> None:
        top = check.vector("zeros", zeros, allow_complex=True, allow_empty=True)
        bottom = check.vector("poles", poles, allow_complex=True)
        if not len(top) <= len(bottom) <= MAX_ORDER:
            raise ValueError(
                f"poles must be at least as many as zeros ({len(top)}) and at most {MAX_ORDER}, "
                f"not {len(bottom)}"
            )
        if not check.number("gain", gain):
            raise ValueError("gain must not be 0")
        self._keep(grouped(top, bottom, float(gain)))

    def _keep(self, sections: Iterable[Section]) -> None:
        self._sections = tuple(sections)
        for zeros, poles, gain in self._sections:
            sizes = [abs(root) for root in zeros + poles if root]
            if not all(1 / _LARGEST_ROOT < size < _LARGEST_ROOT for size in sizes):
                raise ValueError("zeros and poles must be 0, or from 1e-100 to 1e100 in size")
            if not 0 < abs(gain) < math.inf:
                raise ValueError("gain is beyond the range of a float; use frequencies nearer 1")

    @classmethod
    def _of(cls, sections: Iterable[Section]) -> "AnalogFilter":
        made = cls.__new__(cls)
        made._keep(sections)
        return made

    def _moved(self, sections: Iterable[Section], *edges: float) -> "AnalogFilter":
        made = self._of(sections)
        middle = abs(self._sections[len(self._sections) // 2].poles[0])
        if self._edges == (1,) or (not self._edges and 0.1 < middle < 10):
            made._edges = edges
        return made

    @classmethod
    def from_ba(cls, b: ArrayLike, a: ArrayLike) -> "AnalogFilter":
        """From two polynomials in descending powers of s.

        Parameters
        ----------
        b, a
            The real numerator and denominator. `a` has a degree from 1 to 200, and `b` no higher.

        Returns
        -------
        AnalogFilter
            The filter ``b/a``.
        """
        top, bottom = (np.trim_zeros(check.vector(*named), "f") for named in (("b", b), ("a", a)))
        if not (1 <= len(top) <= len(bottom) and 2 <= len(bottom) <= _MAX_DENSE_ORDER + 1):
            raise ValueError(
                f"a must have a degree from 1 to {_MAX_DENSE_ORDER}, and b must be non-zero and "
                "of no higher degree"
            )
        return cls(np.roots(top), np.roots(bottom), top[0] / bottom[0])

    @property
    def zeros(self) -> Array:
        """The finite zeros."""
        return np.array([zero for section in self._sections for zero in section.zeros], complex)

    @property
    def poles(self) -> Array:
        """The poles."""
        return np.array([pole for section in self._sections for pole in section.poles], complex)

    @property
    def gain(self) -> float:
        """The leading factor. At a high order it may not fit in a float; `sections` always does."""
        gains = [section.gain for section in self._sections]
        exponent = sum(math.log10(abs(gain)) for gain in gains)
        if abs(exponent) > 300:
            raise ValueError(f"the overall gain is about 1e{exponent:.0f}; use sections instead")
        return float(np.prod(np.sign(gains)) * 10**exponent)

    @property
    def order(self) -> int:
        """The number of poles."""
        return sum(len(section.poles) for section in self._sections)

    @property
    def is_stable(self) -> bool:
        """Whether every pole is in the left half-plane."""
        return bool(self.poles.real.max() < 0)

    @property
    def sections(self) -> Array:
        """Real factors, as rows: three numerator, then three denominator coefficients."""
        rows = np.zeros((len(self._sections), 6))
        for row, (zeros, poles, gain) in zip(rows, self._sections, strict=True):
            row[2 - len(zeros) : 3] = gain * _polynomial(zeros)
            row[5 - len(poles) :] = _polynomial(poles)
        return rows

    @property
    def ba(self) -> tuple[Array, Array]:
        """Numerator and denominator multiplied out: for reading, not for computing with."""
        with np.errstate(all="ignore"):
            b, a = self.gain * _polynomial(self.zeros), _polynomial(self.poles)
        problem = "the coefficients are beyond the range of a float; use sections instead"
        return check.finite(b, problem), check.finite(a, problem)

    def response(self, omega: ArrayLike) -> Array:
        """The complex gain ``H(j·omega)``.

        Parameters
        ----------
        omega
            Frequencies in rad/s: 2πf for f in hertz.

        Returns
        -------
        Array
            Complex gains, shaped like `omega`.

        See Also
        --------
        scipy.signal.freqs_zpk : Returns the frequencies too.
        """
        s = 1j * check.array("omega", omega)
        with np.errstate(all="ignore"):
            gain = cast(Array, math.prod(section.at(s) for section in self._sections))
        return check.finite(gain, "omega must keep clear of the poles, where the gain is infinite")

    def group_delay(self, omega: ArrayLike) -> Array:
        """The delay of an envelope, leaving out the phase jumps of roots on the axis.

        Parameters
        ----------
        omega
            Frequencies in rad/s: 2πf for f in hertz.

        Returns
        -------
        Array
            Seconds, shaped like `omega`.
        """
        at = check.array("omega", omega)
        delay = np.zeros(at.shape)
        for sign, roots in ((1, self.zeros), (-1, self.poles)):
            for root in roots[abs(roots.real) > 1e-14 * abs(roots)]:
                distance = np.hypot(root.real, at - root.imag)
                delay += sign * root.real / distance / distance
        return delay[()]

    def impulse_response(self, n: int, interval: float) -> Array:
        """Samples of ``h(t)``, starting just after t = 0.

        With as many zeros as poles, ``h`` also has an impulse of area `gain` at 0, which is left
        out. Repeated poles are fine. The order is at most 200.

        Parameters
        ----------
        n
            The number of instants, up to a million.
        interval
            The seconds from one to the next: ``1/fs``.

        Returns
        -------
        Array
            `n` values.

        See Also
        --------
        scipy.signal.impulse : Takes and returns the times.
        """
        return _sampled(self._sections, n, interval)

    def step_response(self, n: int, interval: float) -> Array:
        """Samples of the response to a unit step, at the same instants as `impulse_response`.

        Parameters
        ----------
        n
            The number of instants, up to a million.
        interval
            The seconds from one to the next: ``1/fs``.

        Returns
        -------
        Array
            `n` values.

        See Also
        --------
        scipy.signal.step : Takes and returns the times.
        """
        return _sampled((Section((), (0j,), 1), *self._sections), n, interval)

    def to_lowpass(self, edge: float) -> "AnalogFilter":
        """Substitute ``s/edge``, which stretches the frequency axis.

        Parameters
        ----------
        edge
            Where 1 rad/s goes, in rad/s, not hertz.

        Returns
        -------
        AnalogFilter
            A filter of the same order.

        See Also
        --------
        scipy.signal.lp2lp_zpk : The same substitution.
        """
        edge = frequency("edge", edge)
        return self._moved((section.scaled(edge) for section in self._sections), edge)

    def to_highpass(self, edge: float) -> "AnalogFilter":
        """Substitute ``edge/s``, so that 0 and infinity change places.

        Parameters
        ----------
        edge
            Where 1 rad/s goes, in rad/s, not hertz.

        Returns
        -------
        AnalogFilter
            A filter of the same order.

        See Also
        --------
        scipy.signal.lp2hp_zpk : The same substitution.
        """
        edge = frequency("edge", edge)
        if not self.poles.all():
            raise ValueError("poles must not include 0, which this substitution sends to infinity")
        return self._moved((section.inverted().scaled(edge) for section in self._sections), edge)

    def to_bandpass(self, low: float, high: float) -> "AnalogFilter":
        """Substitute ``(s² + low·high)/((high - low)·s)``: 0 goes to the edges' geometric mean.

        Parameters
        ----------
        low, high
            The two places where 1 rad/s goes, in rad/s, not hertz.

        Returns
        -------
        AnalogFilter
            A filter of twice the order.

        See Also
        --------
        scipy.signal.lp2bp_zpk : Takes the centre and the width.
        """
        low = frequency("low", low)
        high = check.between("high", frequency("high", high), low, math.inf)
        if 2 * self.order > MAX_ORDER:
            raise ValueError(f"order must be at most {MAX_ORDER // 2} to double, not {self.order}")
        centre, width = math.sqrt(low * high), high - low
        halves = (half for each in self._sections for half in each.doubled(centre, width))
        return self._moved(halves, low, high)

    def to_bandstop(self, low: float, high: float) -> "AnalogFilter":
        """Substitute the reciprocal of `to_bandpass`'s: infinity goes to the centre.

        Parameters
        ----------
        low, high
            The two places where 1 rad/s goes, in rad/s, not hertz.

        Returns
        -------
        AnalogFilter
            A filter of twice the order.

        See Also
        --------
        scipy.signal.lp2bs_zpk : Takes the centre and the width.
        """
        return self.to_highpass(1).to_bandpass(low, high)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, AnalogFilter):
            return NotImplemented
        return self._sections == other._sections

    def __hash__(self) -> int:
        return hash(self._sections)

    def __repr__(self) -> str:
        return f"AnalogFilter({len(self.zeros)} zeros, {self.order} poles)"


def analog_filter(value: Any) -> AnalogFilter:
    """The checked argument `analog`."""
    if not isinstance(value, AnalogFilter):
        raise ValueError(
            "analog must be an AnalogFilter, such as iir.prototype(...) or "
            f"iir.AnalogFilter.from_ba(b, a), not {value!r:.60}"
        )
    return value


def warn_if_not_radians(analog: AnalogFilter, fs: float) -> None:
    """Warn if `analog`, about to be made digital at `fs`, seems not to be in rad/s.

    An edge that came from 2πf or from prewarping is never a whole number; one typed in hertz is.
    Below audio rates, round numbers of rad/s are ordinary too.
    """
    edges = analog._edges
    whole = edges and all(math.isclose(edge, round(edge), rel_tol=1e-12) for edge in edges)
    if analog._warped and fs != 0.5:
        check.warn(
            f"analog comes from a digital plan, so its frequencies are tan(πf/fs), which fs={fs:g} "
            "puts in the wrong place; iir.meet(spec, method) gives the digital filter"
        )
    elif whole and fs >= LEAST_AUDIO_RATE and edges[-1] < fs / 2:
        check.warn(
            f"the analog edge {edges[-1]:g} is in rad/s, which is {edges[-1] / (2 * math.pi):.4g} "
            f"Hz; for an edge at f Hz give iir.prewarp(f, {fs:g}) or 2*np.pi*f, or design in one "
            f"call, such as iir.butterworth(order, f, fs={fs:g})"
        )


def _sampled(sections: tuple[Section, ...], n: int, interval: float) -> Array:
    """By the matrix exponential of a chain of one-pole filters; residues fail at close poles."""
    from scipy.linalg import expm

    n, interval = check.integer("n", n, 1, 10**6), check.positive("interval", interval)
    order = sum(len(section.poles) for section in sections)
    if order > _MAX_DENSE_ORDER + 1:
        raise ValueError(f"order must be at most {_MAX_DENSE_ORDER} for a time response")
    decays = [-pole.real for section in sections for pole in section.poles if pole]
    if interval > _FASTEST_TOY_RATE and min(decays, default=0) * interval > 40:
        check.warn(
            f"interval={interval:g} is in seconds, and the response is over before the first has "
            f"passed; for a sampling rate write interval=1/{interval:g}"
        )
    # Each row mixes the states and, in its last place, the input.
    rows, signal = np.zeros((order, order + 1), complex), np.eye(order + 1, dtype=complex)[-1]
    index, gain = 0, 1.0
    for section in sections:
        gain *= section.gain
        for place, pole in enumerate(section.poles):
            size = abs(pole) or 1 / (n * interval)  # keeps all the states at a similar level
            rows[index] = size * signal
            rows[index, index] = pole
            if place < len(section.zeros):
                signal[index] = (pole - section.zeros[place]) / size
            else:
                signal[:], gain = 0, gain / size
                signal[index] = 1
            index += 1
    problem = "the response overflows; use a smaller n or interval"
    with np.errstate(all="ignore"):
        advance = expm(check.finite(rows[:, :-1] * interval, problem))
        state, output, values = rows[:, -1], gain * signal[:-1], np.zeros(n)
        for step in range(n):
            values[step], state = (output @ state).real, advance @ state
    return check.finite(values, problem)


def substitute(
    b: ArrayLike, a: ArrayLike, top: ArrayLike, bottom: ArrayLike
) -> tuple[Array, Array]:
    """Replace s by ``top/bottom`` in ``b/a``, by convolution.

    It is the method for pencil and paper: polynomials lose their roots at high orders, which the
    methods of `AnalogFilter` do not.

    Parameters
    ----------
    b, a
        The numerator and denominator, in descending powers of s.
    top, bottom
        Descending polynomials in the new variable. ``[1, -1]`` and ``[1, 1]`` give the bilinear
        transform.

    Returns
    -------
    tuple
        The new numerator and denominator, descending, of order up to 200. The denominator starts
        with 1.

    Examples
    --------
    >>> from dsplab.design import iir
    >>> b, a = iir.substitute([1], [3, 1], top=[1, -1], bottom=[1, 1])
    >>> b.tolist(), a.tolist()
    ([0.25, 0.25], [1.0, -0.5])
    """
    given = {"b": b, "a": a, "top": top, "bottom": bottom}
    num, den, upper, lower = (check.vector(name, value) for name, value in given.items())
    degree, size = max(len(num), len(den)) - 1, max(len(upper), len(lower))
    if max(degree, 1) * max(size - 1, 1) > _MAX_DENSE_ORDER:
        raise ValueError(f"b, a, top and bottom must give an order of at most {_MAX_DENSE_ORDER}")
    if not lower.any():
        raise ValueError("bottom must not be zero")
    upper, lower = (np.pad(part, (size - len(part), 0)) for part in (upper, lower))

    def cleared(coefficients: Array) -> Array:
        first, *rest = np.pad(coefficients, (degree + 1 - len(coefficients), 0))
        total, power = np.array([first]), np.ones(1)
        for coefficient in rest:
            power = np.convolve(power, lower)
            total = np.convolve(total, upper) + coefficient * power
        return np.trim_zeros(total, "f") if total.any() else np.zeros(1)

    with np.errstate(all="ignore"):
        num, den = cleared(num), cleared(den)
        problem = "a must not vanish under the substitution, nor the coefficients overflow"
        return check.finite(num / den[0], problem), check.finite(den / den[0], problem)
