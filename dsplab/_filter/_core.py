"""The Filter class."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._signal import like, samples_of


class Filter:
    """A causal filter H(z). Make one with `from_ba`, `from_sos` or `from_zpk`."""

    def __init__(self, form: str, data: Any, fs: float) -> None:
        self.form, self._data, self.fs = form, data, check.positive("fs", fs)

    @classmethod
    def from_ba(cls, b: ArrayLike, a: ArrayLike = 1, *, fs: float = 1) -> "Filter":
        """From coefficients of ascending powers of z⁻¹."""
        top, bottom = check.vector("b", b), check.vector("a", a)
        if bottom[0] == 0:
            raise ValueError("a[0] must not be 0")
        return cls("ba", [(top / bottom[0], bottom / bottom[0])], fs)

    @classmethod
    def from_sos(cls, sos: ArrayLike, *, fs: float = 1) -> "Filter":
        """From rows of b0, b1, b2, a0, a1, a2."""
        rows = np.atleast_2d(check.array("sos", sos))
        return cls("sos", [(r[:3] / r[3], r[3:] / r[3]) for r in rows], fs)

    @classmethod
    def from_zpk(cls, z: ArrayLike, p: ArrayLike, k: float = 1, *, fs: float = 1) -> "Filter":
        """From zeros, poles and gain."""
        from scipy.signal import zpk2sos

        zeros = check.vector("z", z, allow_complex=True, allow_empty=True)
        poles = check.vector("p", p, allow_complex=True, allow_empty=True)
        if len(zeros) > len(poles):
            raise ValueError("z must have no more roots than p; add poles at the origin")
        rows = list(zpk2sos(zeros, poles, k))
        rows += [np.array([0.0, 1, 0, 1, 0, 0])] * (len(poles) - len(zeros))
        made = cls("zpk", [(r[:3], r[3:]) for r in rows], fs)
        made._roots = (zeros, poles, k)
        return made

    _roots: Any = None

    @property
    def ba(self) -> tuple[Array, Array]:
        """Numerator and denominator."""
        if self.form == "ba":
            return self._data[0][0].copy(), self._data[0][1].copy()
        b = a = np.ones(1)
        for top, bottom in self._data:
            b, a = np.convolve(b, top), np.convolve(a, bottom)
        return np.trim_zeros(b, "b") if b.any() else b[:1], np.trim_zeros(a, "b")

    @property
    def zpk(self) -> tuple[Array, Array, float]:
        """Zeros, poles and gain."""
        if self._roots is None:
            zeros, poles, k = [], [], 1.0
            for b, a in self._data:
                b, a = np.trim_zeros(b, "b"), np.trim_zeros(a, "b")
                size = max(len(b), len(a))
                zeros += list(np.roots(np.pad(b, (0, size - len(b)))))
                poles += list(np.roots(np.pad(a, (0, size - len(a)))))
                k *= b[b != 0][0] if len(b) else 0
            self._roots = np.array(zeros, complex), np.array(poles, complex), k
        return self._roots

    @property
    def sos(self) -> Array:
        """Second-order sections."""
        if self.form == "ba":
            return Filter.from_zpk(*self.zpk).sos
        return np.array([np.r_[b, a] for b, a in self._data])

    @property
    def zeros(self) -> Array:
        """The zeros."""
        return self.zpk[0]

    @property
    def poles(self) -> Array:
        """The poles."""
        return np.zeros(self.order, complex) if self.is_fir else self.zpk[1]

    @property
    def order(self) -> int:
        """The number of poles."""
        return max(len(np.trim_zeros(c, "b")) for c in self.ba) - 1

    @property
    def is_fir(self) -> bool:
        """Whether there is no feedback."""
        return not any(a[1:].any() for _, a in self._data)

    @property
    def is_stable(self) -> bool:
        """Whether every pole is inside the unit circle."""
        return self.is_fir or bool(np.abs(self.poles).max() < 1 - 1e-14)

    def response(self, f: ArrayLike) -> Any:
        """The complex gain."""
        w = np.exp(-2j * np.pi * check.array("f", f) / self.fs)
        with np.errstate(all="ignore"):
            parts = [np.polyval(b[::-1], w) / np.polyval(a[::-1], w) for b, a in self._data]
            return np.prod(parts, axis=0)

    def group_delay(self, f: ArrayLike) -> Any:
        """The group delay in samples."""
        w = np.exp(-2j * np.pi * (check.array("f", f) / self.fs + 1e-6))

        def one(c: Array) -> Any:
            return (np.polyval((c * np.arange(len(c)))[::-1], w) / np.polyval(c[::-1], w)).real

        return sum(one(b) - one(a) for b, a in self._data)

    def phase_delay(self, f: ArrayLike) -> Any:
        """The phase delay in samples."""
        at = np.maximum(check.array("f", f), 1e-9 * self.fs)
        return -np.unwrap(np.angle(np.atleast_1d(self.response(at)))) / (2 * np.pi * at / self.fs)

    def apply(self, x: Any) -> Any:
        """The output for the input `x`."""
        from scipy.signal import lfilter

        y = samples_of(x, fs=self.fs, allow_complex=True)
        for b, a in self._data:
            y = lfilter(b, a, y, axis=0)
        return like(x, y)

    def impulse_response(self, n: int) -> Array:
        """The first `n` samples of the impulse response."""
        return self.apply(np.arange(n) == 0)

    def step_response(self, n: int) -> Array:
        """The first `n` samples of the step response."""
        return self.apply(np.ones(n))

    def noise_gain(self) -> float:
        """The sum of the squared impulse response."""
        return float(np.sum(self.impulse_response(self.order + 200_000) ** 2))

    def __mul__(self, other: "Filter") -> "Filter":
        if self.form == other.form == "ba":
            return Filter.from_ba(*map(np.convolve, self.ba, other.ba), fs=self.fs)
        return Filter.from_sos(np.vstack([self.sos, other.sos]), fs=self.fs)
