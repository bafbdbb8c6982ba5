"""The numerator or denominator of one stage: a polynomial in w = 1/z, in either of two forms.

Both forms answer the same questions, each in the way that is accurate for it.
"""

import math
from fractions import Fraction
from functools import cached_property

import numpy as np

from dsplab._checks import Array
from dsplab._filter import _polynomial as poly
from dsplab._filter._polynomial import EPS, SHORT
from dsplab._filter._roots import ON_CIRCLE, conjugate_pairs, roots, uncertainty

_AT_ROOT = 1e-13


class Factored:
    """``gain · w^delay · ∏(1 - root·w)``, with no root at 0."""

    def __init__(self, given: Array, gain: complex = 1, delay: int = 0) -> None:
        self.given, self.gain, self.delay = given[given != 0], gain, delay
        self.degree = delay + len(self.given)

    def __setstate__(self, state: dict[str, object]) -> None:
        vars(self).update(state)
        if "_given" in state:  # its name in older pickles
            self.given = vars(self).pop("_given")

    @cached_property
    def _paired(self) -> Array | None:
        return conjugate_pairs(self.given)

    @property
    def is_real(self) -> bool:
        return self._paired is not None and self.gain.imag == 0

    @property
    def roots(self) -> Array:
        return self.given if self._paired is None else self._paired

    @property
    def doubt(self) -> Array:
        """How far rounding may have moved each root."""
        return 8 * EPS * np.abs(self.roots)

    @cached_property
    def coefficients(self) -> Array:
        with np.errstate(over="ignore", invalid="ignore"):
            c = np.concatenate([np.zeros(self.delay), self.gain * poly.from_roots(self.roots)])
        if not np.isfinite(c).all():
            raise ValueError("the coefficients overflow when z and p are multiplied out; use sos")
        return c.real.copy() if self.is_real else c

    def roots_are_inside(self) -> bool:
        return bool((np.abs(self.given) < 1 - ON_CIRCLE).all())

    def values(self, w: Array, delicate: Array | None = None) -> Array:
        """The values at `w`; those at the indices `delicate` must survive cancellation."""
        values = self.gain * w**self.delay
        for root in self.given:
            values *= 1 - root * w
        return values

    def as_divisor(self, w: Array) -> tuple[Array, Array, Array]:
        """The values, the indices where they nearly cancel, and those where a root lies."""
        values = self.values(w)
        at_root = np.zeros(len(w), bool)
        for root in self.given[np.abs(np.abs(self.given) - 1) <= _AT_ROOT]:
            at_root |= np.abs(1 - root * w) <= _AT_ROOT
        return values, np.empty(0, int), np.flatnonzero(at_root)

    def series(self, pole: complex, count: int) -> Array:
        """The first `count` coefficients in powers of ``1 - pole·w``."""
        series = np.zeros(count, complex)
        series[0] = self.gain
        for root in self.roots:
            series = np.convolve(series, [(pole - root) / pole, root / pole])[:count]
        for _ in range(self.delay):
            series = np.convolve(series, [1 / pole, -1 / pole])[:count]
        return series

    def group_delay(self, omega: Array, on_circle: float = ON_CIRCLE) -> Array:
        """Each root adds half a sample, and one off the unit circle a bump near its angle."""
        total = np.full(len(omega), self.delay + len(self.given) / 2)
        z = np.exp(1j * omega)
        for root in self.given[np.abs(np.abs(self.given) - 1) > on_circle]:
            distance = np.abs(z - root)
            total += (abs(root) - 1) / distance * (abs(root) + 1) / distance / 2
        return total

    def phase(self, omega: Array, on_circle: float = ON_CIRCLE) -> Array:
        """The continuous phase: right at 0+, and off by π after each sign change."""
        total = np.angle(self.gain) - self.delay * omega
        w = np.exp(-1j * omega)
        for root in self.given:
            if abs(abs(root) - 1) <= on_circle:
                angle = (np.angle(root) - on_circle) % (2 * np.pi) + on_circle
                total += (angle - omega - np.pi) / 2
            elif abs(root) < 1:
                total += np.angle(1 - root * w)
            else:
                total += np.angle(-root) - omega + np.angle(1 - 1 / (root * w))
        return total


class Expanded:
    """``Σ c[k]·w^k``. Its roots are found only when nothing else will do."""

    def __init__(self, c: Array) -> None:
        self.coefficients = poly.trimmed(c)
        self.degree = len(self.coefficients) - 1
        self.delay = 0 if c[0] != 0 else int((c != 0).argmax())
        self._core = self.coefficients[self.delay :]
        self.gain = self._core[0].item()
        self.is_real = not np.iscomplexobj(c)

    @cached_property
    def roots(self) -> Array:
        return roots(self._core)

    @cached_property
    def _factored(self) -> Factored:
        return Factored(self.roots, self.gain, self.delay)

    @property
    def _on_circle(self) -> float:
        return ON_CIRCLE if len(self._core) <= 3 else 1e-9

    @property
    def doubt(self) -> Array:
        size = np.abs(self.roots)
        if not 1 < len(size) < SHORT:
            return 8 * EPS * size
        return np.clip(4 * uncertainty(self._core, self.roots), 8 * EPS * size, 1e-10 * size)

    def roots_are_inside(self) -> bool:
        c = self._core
        if np.abs(c[1:]).sum() < 1 - ON_CIRCLE * len(c):
            return True
        if len(c) > SHORT:
            shrunk = c * (1 + ON_CIRCLE) ** np.arange(len(c))
            return math.isfinite(poly.step_down(np.zeros(1), shrunk))
        if not self._factored.roots_are_inside():
            return False
        if 3 <= len(c) <= 64 and self.is_real and len(set(self.roots)) < len(c) - 1:
            # Rounding scatters a repeated root, and the recursion feels the scattered ones.
            exact = np.array([Fraction(value) for value in c.tolist()])
            return poly.step_down(exact[:1] * 0, exact) != math.inf
        return True

    def values(self, w: Array, delicate: Array | None = None) -> Array:
        values = poly.evaluate(self.coefficients, w)
        if delicate is not None and len(delicate) and self.degree:
            values[delicate] = poly.taylor(self.coefficients, w[delicate], 1)[0]
        return values

    def as_divisor(self, w: Array) -> tuple[Array, Array, Array]:
        values = self.values(w)
        delicate = np.flatnonzero(np.abs(values) < 1e-7 * np.abs(self._core).sum())
        if not len(delicate):
            return values, delicate, delicate
        values[delicate], slopes = poly.taylor(self.coefficients, w[delicate], 2)
        return values, delicate, delicate[np.abs(values[delicate]) <= _AT_ROOT * np.abs(slopes)]

    def series(self, pole: complex, count: int) -> Array:
        about = poly.taylor(self.coefficients, np.array([1 / pole], complex), count)[:, 0]
        return about * (-1 / pole) ** np.arange(count)

    def group_delay(self, omega: Array) -> Array:
        c = self._core
        half = (len(c) - 1) / 2
        if len(c) == 1 or poly.is_linear_phase(c):
            return np.full(len(omega), self.delay + half)
        if len(c) <= 3:
            return self._factored.group_delay(omega)
        c = c / np.abs(c).sum()
        w, lever = np.exp(-1j * omega), np.linspace(-1, 1, len(c))
        value, moment = poly.evaluate(c, w), poly.evaluate(c * lever, w)
        size = np.maximum(np.abs(value), EPS**2)
        offset = (moment * value.conj()).real / size**2
        noise = 8 * EPS * (np.abs(moment) + size) / size**2
        unsure = noise > 1e-8
        if unsure.any() and len(c) > SHORT:
            limit = _offset_at_null(c, lever, w[unsure])
            is_null = np.abs(limit - offset[unsure]) <= noise[unsure]
            offset[unsure] = np.where(is_null, limit, offset[unsure])
        total = self.delay + half * (1 + offset)
        if unsure.any() and len(c) <= SHORT:
            total[unsure] = self._factored.group_delay(omega[unsure], self._on_circle)
        return total

    def phase(self, omega: Array) -> Array:
        c = self._core
        if len(c) <= 32:
            return self._factored.phase(omega, self._on_circle)
        half, size = (len(c) - 1) / 2, 1 << max(14, (32 * len(c)).bit_length())
        grid = 2 * np.pi * (np.arange(size) + 0.5) / size
        spectrum = np.fft.fft(c * np.exp(-1j * grid[0] * np.arange(len(c))), size)
        centred = spectrum * np.exp(1j * half * grid)
        clear = np.abs(centred) > 1e-12 * np.abs(c).sum()
        smooth = np.unwrap(np.angle(centred[clear]), period=np.pi)
        return np.interp(omega, grid[clear], smooth) - (self.delay + half) * omega


def _offset_at_null(c: Array, lever: Array, w: Array) -> Array:
    """The delay from the centre, in half lengths, by l'Hôpital's rule for the zeros near `w`."""
    moments = np.array([poly.evaluate(c * lever**k, w) / math.factorial(k) for k in range(9)])
    # The largest term of a Taylor series on a small circle counts the zeros inside the circle.
    count = (np.abs(moments[:-1]) * 0.05 ** np.arange(8)[:, None]).argmax(axis=0)
    each = np.arange(len(w))
    return (moments[count + 1, each] / moments[count, each]).real


Factor = Factored | Expanded
Stage = tuple[Factor, Factor]
