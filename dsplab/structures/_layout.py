"""What every structure is made of: blocks in series, then blocks side by side."""

import functools
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from dsplab._checks import Array
from dsplab._filter import Filter

SECTION_FORMS = ("direct1", "canonical", "transposed")
FORMS = (*SECTION_FORMS, "tapped", "folded")


@dataclass(frozen=True)
class Block:
    """B(z)/A(z) computed in one of `FORMS`. The last two have no feedback."""

    form: str
    b: tuple[float, ...]
    a: tuple[float, ...]

    @property
    def order(self) -> int:
        return max(len(self.b), len(self.a)) - 1


def block(form: str, b: ArrayLike, a: ArrayLike = (1.0,)) -> Block:
    """A block without the delays that would feed only zero coefficients."""

    def trimmed(values: ArrayLike) -> tuple[float, ...]:
        return tuple(np.trim_zeros(np.asarray(values, float) + 0.0, "b").tolist()) or (0.0,)

    top, bottom = trimmed(b), trimmed(a)
    return Block("tapped" if form == "canonical" and len(bottom) == 1 else form, top, bottom)


def fold(b: tuple[float, ...]) -> tuple[int, int]:
    """For mirrored taps: the delay of the first tap, and the sign of its mirror image."""
    first = next((k for k, tap in enumerate(b) if tap), 0)
    return first, 1 if b[first] == b[-1] else -1


@dataclass(frozen=True)
class Layout:
    """The input passes each of `series` in turn, then all of `branches`, which are summed."""

    series: tuple[Block, ...]
    branches: tuple[Block, ...] = ()

    @property
    def blocks(self) -> tuple[Block, ...]:
        return self.series + self.branches

    @property
    def is_biquad_cascade(self) -> bool:
        return not self.branches and all(each.order <= 2 for each in self.series)

    def rows(self) -> Array:
        """A biquad cascade as rows of six."""
        return np.array([(*e.b, 0, 0)[:3] + (*e.a, 0, 0)[:3] for e in self.series], float)

    def filter(self, fs: float) -> Filter:
        """The transfer function that these coefficients give."""
        if len(self.series) > 1 and self.is_biquad_cascade:
            return Filter.from_sos(self.rows(), fs=fs)
        factors = [Filter.from_ba(each.b, each.a, fs=fs) for each in self.series]
        if self.branches:
            factors.append(_sum_of(self.branches, fs))
        return functools.reduce(Filter.__mul__, factors)


def _sum_of(branches: tuple[Block, ...], fs: float) -> Filter:
    """Zeros come from the state equations: a common denominator would lose narrow filters."""
    from scipy import linalg, signal

    size = sum(each.order for each in branches)
    impulse = np.eye(1, size + 1)[0]
    start = np.sum([signal.lfilter(each.b, each.a, impulse) for each in branches], axis=0)
    if not start.any():
        return Filter.from_ba(0, fs=fs)
    delay = int(np.flatnonzero(start)[0])
    system, poles, at = np.zeros((size + 1, size + 1)), [], 0
    system[-1, -1] = start[0]
    for each in branches:
        if order := each.order:
            b, a = (np.pad(side, (0, order + 1 - len(side))) for side in (each.b, each.a))
            states = slice(at, at + order)
            system[states, states] = linalg.companion(a)
            system[at, -1], system[-1, states] = 1, b[1:] - b[0] * a[1:]
            poles += list(np.roots(a))
            at += order
    top, bottom = linalg.eigvals(system, np.diag([1.0] * size + [0]), homogeneous_eigvals=True)
    finite = np.argsort(np.arctan2(abs(top), abs(bottom)))[: size - delay]
    zeros = top[finite] / bottom[finite]
    upper = zeros[zeros.imag > 0]
    zeros = np.concatenate([zeros[zeros.imag == 0], upper, upper.conj()])
    return Filter.from_zpk(zeros, poles, start[delay], fs=fs)
