"""Partial fractions."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter._factors import Stage
from dsplab._filter._roots import MOST_ROOTS, grouped

_OVERFLOW = (
    "the partial fractions overflow, as they do when a long numerator meets a small pole; "
    "expand 1/A(z) alone and convolve with b"
)


class Term(NamedTuple):
    """The fraction ``residue / (1 - pole/z)**power``."""

    residue: complex
    pole: complex
    power: int


def terms(stages: Sequence[Stage], is_real: bool) -> list[Term]:
    """A term for every power of every pole off the origin, by real and then imaginary part."""
    if sum(bottom.degree for _, bottom in stages) > MOST_ROOTS:
        raise ValueError(f"partial fractions are limited to {MOST_ROOTS} poles off the origin")
    poles, counts = grouped(
        np.concatenate([bottom.roots for _, bottom in stages]),
        np.concatenate([bottom.doubt for _, bottom in stages]),
    )
    found = []
    for index in np.lexsort((poles.imag, poles.real.round(12))):
        pole, count = complex(poles[index]), int(counts[index])
        others = np.repeat(np.delete(poles, index), np.delete(counts, index))
        with np.errstate(all="ignore"):
            series = _reciprocal_series(pole, others, count)
            for top, _ in stages:
                series = np.convolve(series, top.series(pole, count))[:count]
        check.finite(series, _OVERFLOW)
        real = is_real and pole.imag == 0
        for power, residue in enumerate((series.real if real else series)[::-1].tolist(), 1):
            found.append(Term(residue + 0.0, pole.real if real else pole, power))
    return found


def _reciprocal_series(pole: complex, others: Array, count: int) -> Array:
    """``1/∏(1 - other·w)`` in powers of ``1 - pole·w``."""
    series = np.zeros(count, complex)
    series[0] = np.exp(np.log(pole / (pole - others)).sum())
    for ratio in others / (others - pole) if count > 1 else ():
        series = np.convolve(series, ratio ** np.arange(count))[:count]
    return series


def quotient(b: Array, a: Array) -> Array:
    """The direct terms: B divided by A, starting from the highest power of 1/z."""
    count = len(b) - len(a) + 1
    if count <= 0 or len(a) == 1:
        return b[: max(count, 0)].copy()
    from scipy.signal import lfilter

    return check.finite(lfilter([1.0], a[::-1], b[::-1][:count])[::-1] + 0.0, _OVERFLOW)
