"""A rational z-transform together with its region of convergence."""

import math
import numbers
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import Filter, Term, _frequency, _latex, stages_of, taps_of
from dsplab._filter._factors import Expanded, Factored
from dsplab._filter._polynomial import trimmed
from dsplab._filter._roots import MOST_ROOTS
from dsplab.ztransform._formula import Formula, closed_form
from dsplab.ztransform._region import SAME_RADIUS, Region, chosen, rings

FARTHEST = 1_000_000
Roc = str | float | tuple[float, float]


def _off_origin(roots: Array) -> Array:
    return roots[roots != 0]


def from_roots(zeros: Array, poles: Array, gain: complex) -> Filter:
    """``gain · ∏(1 - zero/z)/∏(1 - pole/z)``, less the zeros and poles that cancel."""
    if np.count_nonzero(poles) > MOST_ROOTS:
        raise ValueError(f"a transform is limited to {MOST_ROOTS} poles off the origin")
    zeros, kept = _off_origin(zeros), []
    for pole in _off_origin(poles):
        gaps = np.abs(zeros - pole)
        if len(gaps) and gaps.min() <= 1e-12 * abs(pole):
            zeros = np.delete(zeros, gaps.argmin())
        else:
            kept.append(pole)
    order = max(len(zeros), len(kept))
    zeros, poles = (np.append(roots, np.zeros(order - len(roots))) for roots in (zeros, kept))
    return Filter.from_zpk(zeros, poles, gain)


class Transform:
    """``X(z) = z**-start · B(z)/A(z)`` with a region of convergence, and so one signal.

    Poles that zeros cancel, to 12 digits, are removed. Transforms can be added, subtracted,
    multiplied (which convolves the signals) and scaled, and ``X(z)`` is the value at points in the
    region. A notebook shows one as a formula.

    Parameters
    ----------
    b, a
        Coefficients in ascending powers of 1/z, with up to 2048 poles. `b` may be an FIR Filter.
    start
        A delay in samples, up to a million either way.
    roc
        The region: ``"right"`` (outside all poles), ``"left"`` (inside them all), ``"stable"``
        (the one with the unit circle), a radius within it, or a `Region`.

    Examples
    --------
    >>> from dsplab.ztransform import Transform
    >>> X = Transform([1], [1, -2.5, 1], roc="stable")
    >>> X
    Transform(2 pole(s), 0.5 < |z| < 2)
    >>> (3 * X).samples([-1, 0, 1]).round(6).tolist()
    [-2.0, -1.0, -0.5]
    """

    __array_ufunc__ = None  # so that a NumPy number on the left defers to __rmul__

    def __init__(
        self, b: ArrayLike | Filter, a: ArrayLike = 1, *, start: int = 0, roc: Roc = "right"
    ) -> None:
        top, bottom = map(trimmed, Filter.from_ba(taps_of(b, "b", allow_complex=True), a).ba)
        if getattr(b, "start", 0) and not start:
            check.warn("b is a Sequence whose own start is ignored; pass start=b.start")
        delay = int((top != 0).argmax())
        ratio = Filter.from_ba(top[delay:], bottom if top.any() else 1)
        if not ratio.is_fir:
            reduced = from_roots(*ratio.zpk)
            if np.count_nonzero(reduced.poles) < len(bottom) - 1:
                ratio = reduced
        self._set(ratio, check.integer("start", start, -FARTHEST, FARTHEST) + delay, roc)

    def _set(self, ratio: Filter, start: int, roc: Roc) -> None:
        self._ratio, self._start = ratio, start
        self._roc = chosen(rings(self.poles), roc)

    @classmethod
    def _of(cls, ratio: Filter, start: int, roc: Roc) -> "Transform":
        """From a ratio at ``fs=1`` that has no delay and no roots that cancel."""
        made = cls.__new__(cls)
        made._set(ratio, start, roc)
        return made

    @classmethod
    def exponential(cls, pole: complex, *, side: str = "right") -> "Transform":
        """``1/(1 - pole/z)``, the transform of an exponential.

        Parameters
        ----------
        pole
            A real or complex number; not 0 on the left.
        side
            ``"right"`` for ``pole**n`` from n = 0 onwards, or ``"left"`` for ``-pole**n`` up to
            n = -1.

        Returns
        -------
        Transform
            With the region outside the pole, or inside it.

        Examples
        --------
        >>> from dsplab.ztransform import Transform
        >>> Transform.exponential(2, side="left").formula()
        x[n] = -(2)^n u[-n-1]
        """
        value = check.array("pole", pole, ndim=(0,), allow_complex=True).item()
        if check.one_of("side", side, ("right", "left")) == "left" and value == 0:
            raise ValueError("pole must not be 0 on the left side, where its powers are negative")
        return cls([1], [1, -value], roc=side)

    @property
    def ba(self) -> tuple[Array, Array]:
        """B and A, in ascending powers of 1/z. Any delay is counted in `start` instead."""
        return self._ratio.ba

    @property
    def start(self) -> int:
        """The delay that multiplies B/A: the time at which the right-sided signal starts."""
        return self._start

    @property
    def zeros(self) -> Array:
        """The zeros other than those at the origin."""
        return _off_origin(self._ratio.zeros)

    @property
    def poles(self) -> Array:
        """The poles other than those at the origin."""
        return _off_origin(self._ratio.poles)

    @property
    def roc(self) -> Region:
        """The region of convergence."""
        return self._roc

    def alternatives(self) -> list["Transform"]:
        """This formula with each region that it can have, from the origin outwards.

        Returns
        -------
        list of Transform
            One for each ring between the poles.

        Examples
        --------
        >>> from dsplab.ztransform import Transform
        >>> [X.side for X in Transform([1], [1, -2.5, 1]).alternatives()]
        ['left', 'both', 'right']
        """
        return [Transform._of(self._ratio, self._start, ring) for ring in rings(self.poles)]

    @property
    def side(self) -> str:
        """Where the signal goes on for ever: "right", "left", "both" or "neither"."""
        if self._roc.outer == math.inf:
            return "right" if self._roc.inner else "neither"
        return "both" if self._roc.inner else "left"

    @property
    def is_causal(self) -> bool:
        """Whether the signal is zero before n = 0."""
        return self._roc.outer == math.inf and (self._start >= 0 or not self.ba[0].any())

    @property
    def is_stable(self) -> bool:
        """Whether ``Σ|x[n]|`` is finite: the region holds the unit circle."""
        return bool(self._roc.contains(1))

    @property
    def is_bounded(self) -> bool:
        """Whether it is stable or marginal, the unit circle being an edge with simple poles."""
        if not self._roc.inner <= 1 <= self._roc.outer:
            return False
        terms = [] if self.is_stable else self._all_pole.partial_fractions()[0]
        return not any(m > 1 and abs(abs(p) - 1) <= SAME_RADIUS for _, p, m in terms)

    def __call__(self, z: ArrayLike) -> Array:
        """X at the points `z`, which must lie in the region of convergence."""
        points = check.array("z", z, allow_complex=True)
        if not np.all(self._roc.contains(points)):
            raise ValueError(f"z must lie in the region of convergence, {self._roc}")
        w = 1 / points.ravel().astype(complex)
        with np.errstate(all="ignore"):
            values = _frequency.gain_at(stages_of(self._ratio), w) * w**self._start
        if not np.isfinite(values).all():
            raise ValueError("X overflows at this z; choose one nearer to the unit circle")
        return values.reshape(points.shape)[()]

    def spectrum(self, f: ArrayLike, *, fs: float = 1) -> Array:
        """The DTFT at the frequencies `f`: X on the unit circle. The signal must be stable.

        Parameters
        ----------
        f
            Frequencies in the units of `fs`, of any shape.
        fs
            The sampling rate in hertz. The default of 1 puts frequencies in cycles per sample.

        Returns
        -------
        Array
            Complex values, shaped like `f`.

        See Also
        --------
        scipy.signal.freqz : The same for ``start=0``, but with no check of the region.

        Examples
        --------
        >>> from dsplab.ztransform import Transform
        >>> abs(Transform.exponential(0.5).spectrum([0, 0.5])).round(3).tolist()
        [2.0, 0.667]
        """
        if not self.is_stable:
            raise ValueError(f"there is no spectrum: the unit circle is not within {self._roc}")
        fs = check.positive("fs", fs)
        return self(np.exp(2j * np.pi * check.frequencies(f, fs) / fs))

    def partial_fractions(self) -> tuple[list[Term], Array]:
        """``terms, direct`` of B/A, as from `Filter.partial_fractions`; `start` delays them all.

        Returns
        -------
        terms : list of Term
            Each is ``residue/(1 - pole/z)**power``.
        direct : Array
            The polynomial part, in ascending powers of 1/z; it may be empty.

        See Also
        --------
        scipy.signal.residuez : The same, but takes poles within 0.001 of each other as repeated.

        Examples
        --------
        >>> from dsplab.ztransform import Transform
        >>> terms, direct = Transform([3], [1, -2.5, 1]).partial_fractions()
        >>> [(round(term.residue, 6), term.pole) for term in terms]
        [(-1.0, 0.5), (4.0, 2.0)]
        """
        return self._ratio.partial_fractions()

    @property
    def _boundary(self) -> float:
        """A radius in the region: the poles within it make the right-sided terms."""
        return min((self._roc.inner + self._roc.outer) / 2, 2 * self._roc.inner + 1)

    @cached_property
    def _all_pole(self) -> Filter:
        return from_roots(np.empty(0), self.poles, 1)

    def formula(self, *, name: str = "x") -> Formula:
        """The signal ``name[n]`` in closed form; a real one's conjugate pairs become cosines.

        Parameters
        ----------
        name
            The signal's symbol, in TeX.

        Returns
        -------
        Formula
            With numbers to about four digits, and the middle left out beyond twelve terms.

        Examples
        --------
        >>> from dsplab.ztransform import Transform
        >>> Transform([3], [1, -2.5, 1]).formula(name="h")
        h[n] = -(0.5)^n u[n] + 4 (2)^n u[n]
        """
        return closed_form(
            name,
            *self.partial_fractions(),
            boundary=self._boundary,
            start=self._start,
            is_real=self._ratio.is_real,
        )

    def samples(self, n: ArrayLike) -> Array:
        """The signal itself: the inverse z-transform.

        Parameters
        ----------
        n
            Whole-number times of any shape, each within a million of 0.

        Returns
        -------
        Array
            Shaped like `n`, and real if the coefficients are.

        Examples
        --------
        >>> from dsplab.ztransform import Transform
        >>> Transform([1], [1, -0.5], start=-1).samples([-2, -1, 0, 1]).tolist()
        [0.0, 1.0, 0.5, 0.25]
        """
        times = check.array("n", n)
        if (times != np.rint(times)).any() or np.abs(times).max() > FARTHEST:
            raise ValueError(f"n must be whole numbers from {-FARTHEST} to {FARTHEST}")
        k = times.astype(int).ravel() - self._start
        with np.errstate(all="ignore"):
            x = self._two_sided(k) if self.side == "both" else self._one_sided(k)
        if not np.isfinite(x).all():
            raise ValueError("the signal grows until it overflows; keep n nearer to 0")
        return (x.real + 0.0 if self._ratio.is_real else x).reshape(times.shape)[()]

    def _one_sided(self, k: Array) -> Array:
        """By recursion, which close poles and long numerators do not upset."""
        ratio = self._ratio
        if self.side == "left":  # X(1/z) is right-sided, and its signal is this one reversed
            b, a = ratio.ba
            k = len(b) - len(a) - k
            if ratio.form == "ba":
                ratio = Filter.from_ba(b[::-1], a[::-1])
            else:
                ratio = from_roots(1 / self.zeros, 1 / self.poles, b[-1] / a[-1])
        try:
            response = ratio.impulse_response(max(k.max(), 0) + 1)
        except ValueError:  # overflow, which the caller reports
            return np.full(len(k), np.inf)
        return np.where(k >= 0, response[np.maximum(k, 0)], 0)

    def _two_sided(self, k: Array) -> Array:
        b, a = self.ba
        if len(b) < len(a):
            return _modes(self.partial_fractions()[0], k, self._boundary)
        # Direct terms would have to cancel the first samples of the modes, at a loss of digits.
        terms = self._all_pole.partial_fractions()[0]
        needed = np.arange(k.min() - len(b) + 1, k.max() + 1)
        return np.convolve(_modes(terms, needed, self._boundary), b, "valid")[k - k.min()]

    def _shared_region(self, other: "Transform") -> tuple[float, float]:
        inner, outer = max(self._roc.inner, other.roc.inner), min(self._roc.outer, other.roc.outer)
        if outer <= inner * (1 + 4 * SAME_RADIUS):
            raise ValueError(f"there is no transform: {self._roc} and {other.roc} do not overlap")
        return inner, outer

    def __add__(self, other: "Transform") -> "Transform":
        if not isinstance(other, Transform):
            return NotImplemented
        roc, start = self._shared_region(other), min(self._start, other.start)
        (b1, a1), (b2, a2) = self.ba, other.ba
        if np.array_equal(a1, a2):
            tops, bottom = (b1, b2), a1
        else:
            tops, bottom = (np.convolve(b1, a2), np.convolve(b2, a1)), np.convolve(a1, a2)
        shifts = (self._start - start, other.start - start)
        length = max(shift + len(top) for shift, top in zip(shifts, tops, strict=True))
        first, second = (
            np.pad(top, (shift, length - shift - len(top)))
            for shift, top in zip(shifts, tops, strict=True)
        )
        total = first + second
        # What is left of two terms that cancel would add a spurious zero near 0 or infinity.
        total[np.abs(total) <= 1e-14 * np.abs(first)] = 0
        return Transform(_real_if_close(total), _real_if_close(bottom), start=start, roc=roc)

    def __mul__(self, other: "Transform | complex") -> "Transform":
        if isinstance(other, numbers.Number):
            other = Transform(np.array([other]))
        if not isinstance(other, Transform):
            return NotImplemented
        b, a = (_real_if_close(np.convolve(*pair)) for pair in zip(self.ba, other.ba, strict=True))
        return Transform(b, a, start=self._start + other.start, roc=self._shared_region(other))

    __rmul__ = __mul__

    def __neg__(self) -> "Transform":
        return self * -1

    def __sub__(self, other: "Transform") -> "Transform":
        return self + -other if isinstance(other, Transform) else NotImplemented

    def __repr__(self) -> str:
        return f"Transform({len(self.poles)} pole(s), {self._roc})"

    def _repr_latex_(self) -> str:
        top, bottom = stages_of(self._ratio)[0]
        if isinstance(top, Factored) and self._ratio.order <= 16:
            top, bottom = map(Expanded, self.ba)
        if self._ratio.is_fir:
            body = _latex.polynomial(top.coefficients, self._start)
        else:
            body = _latex.delay(self._start) + _latex.transfer_function([(top, bottom)])
        return rf"$X(z) = {body}, \qquad {self._roc._inequality()}$"


def _real_if_close(c: Array) -> Array:
    return c.real if np.abs(c.imag).max() <= 1e-14 * np.abs(c).max() else c


def _modes(terms: list[Term], k: Array, boundary: float) -> Array:
    """The sum of the terms' signals at the times `k`."""
    total = np.zeros(len(k), complex)
    for residue, pole, power in terms:
        right = abs(pole) < boundary
        active = k >= 0 if right else k < 0
        ramp = math.prod((k[active] + m) / m for m in range(1, power))
        total[active] += (residue if right else -residue) * ramp * pole ** k[active].astype(float)
    return total
