"""Pairing, ordering and scaling the sections of a cascade."""

import copy
import functools
from collections.abc import Sequence
from typing import Any

import numpy as np

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._extremes import highest, root_grid
from dsplab._filter import Filter
from dsplab._filter._core import filter_argument
from dsplab.structures._forms import lay_out
from dsplab.structures._layout import Block, Layout, block

Coefficients = Sequence[float]

NORMS = ("peak", "energy", "worst_case")
_LONGEST_RESPONSE = 1 << 22
_MOST_LOBES = 16


def largest_radius(blocks: Sequence[Block]) -> float:
    """The size of the outermost pole."""
    return max(float(abs(np.roots(each.a)).max(initial=0)) for each in blocks)


def impulse_for(blocks: Sequence[Block]) -> Array:
    """An impulse that is long enough for the response of these stable blocks to die away."""
    radius = largest_radius(blocks)
    poles = sum(len(each.a) - 1 for each in blocks)
    if (1 - radius) * _LONGEST_RESPONSE < 16 + poles:
        raise ValueError(
            f"h has a pole of radius {radius:.9g}, too close to the unit circle for its impulse "
            f"response to be summed in {_LONGEST_RESPONSE} samples"
        )
    tail = int((16 + poles) / (1 - radius)) if radius else 0
    return np.eye(1, sum(each.order for each in blocks) + 1 + tail)[0]


class _SumMeter:
    """Follows a cascade from its input, and measures a norm of the impulse response so far."""

    def __init__(self, blocks: Sequence[Block], power: int) -> None:
        self._response, self._power = impulse_for(blocks), power

    def follow(self, b: Coefficients, a: Coefficients) -> None:
        from scipy.signal import lfilter

        self._response = lfilter(b, a, self._response)

    def size(self) -> float:
        peak = abs(self._response).max()
        return float(peak and peak * np.linalg.norm(self._response / peak, self._power))


class _PeakMeter:
    """Follows a cascade from its input, and measures the highest gain so far."""

    def __init__(self, blocks: Sequence[Block]) -> None:
        poles = np.concatenate([np.roots(each.a) for each in blocks]).astype(complex)
        self._grid = root_grid(sum(each.order for each in blocks), poles)
        self._on_grid = np.ones(len(self._grid))
        self._passed: tuple[tuple[Coefficients, Coefficients], ...] = ()

    def follow(self, b: Coefficients, a: Coefficients) -> None:
        self._passed += ((b, a),)
        self._on_grid = self._on_grid * _gain([(b, a)], self._grid)

    def size(self) -> float:
        # The gain on the grid is known already, so only its best few lobes are searched again.
        padded = np.pad(self._on_grid, 1)
        tops = np.flatnonzero((self._on_grid >= padded[:-2]) & (self._on_grid >= padded[2:]))
        best = tops[np.argsort(self._on_grid[tops])[-_MOST_LOBES:]]
        near = np.unique(np.clip(np.r_[best - 1, best, best + 1], 0, len(self._grid) - 1))
        return highest(functools.partial(_gain, self._passed), [(self._grid[near], 1)])[0][1]


def _gain(sections: Sequence[tuple[Coefficients, Coefficients]], f: Array) -> Array:
    terms = max(len(side) for section in sections for side in section)
    table = np.array([[(*side, *[0] * (terms - len(side))) for side in pair] for pair in sections])
    sizes = abs(table @ np.vander(np.exp(-2j * np.pi * f), terms, increasing=True).T)
    return (sizes[:, 0] / sizes[:, 1]).prod(axis=0)


def _meter(blocks: Sequence[Block], norm: str) -> _SumMeter | _PeakMeter:
    return _PeakMeter(blocks) if norm == "peak" else _SumMeter(blocks, 2 if norm == "energy" else 1)


def scaled(layout: Layout, norm: str) -> Layout:
    """The same stable cascade, with its gain moved so that no inner signal has a gain above 1."""
    blocks = layout.series
    if any(not any(each.b) for each in blocks):
        return layout
    meter, result, owed = _meter(blocks, norm), [], 0.0
    if blocks[0].form == "canonical":
        blocks = (block("tapped", [1]), *blocks)
    for each, following in zip(blocks[:-1], blocks[1:], strict=True):
        meter.follow(each.b, each.a)
        size = meter.size()
        if following.form == "canonical":
            inside = copy.copy(meter)
            inside.follow([1], following.a)
            size = max(size, inside.size())
        meter.follow([1 / size], [1])
        owed += np.log(size)
        result.append(block(each.form, np.divide(each.b, size), each.a))
    last = blocks[-1]
    return Layout((*result, block(last.form, np.multiply(last.b, np.exp(owed)), last.a)))


def _stable_cascade(h: Filter) -> Layout:
    layout = lay_out(filter_argument(h), "cascade", "direct1", 1)
    if not h.is_stable:
        raise ValueError("h is unstable, so its sections have no gain to measure or scale")
    return layout


def section_gains(h: Filter, *, norm: str = "peak") -> Array:
    """The gain from the input to the output of each row of ``h.sos``.

    Parameters
    ----------
    h
        A real, stable filter, of order up to 512.
    norm
        "peak" (the largest gain for any steady tone), "energy" (the rms gain for white noise) or
        "worst_case" (the sum of ``|h[n]|``, which no input can exceed).

    Returns
    -------
    Array
        One gain for each section, as a ratio. A gain above 1 can overflow.

    Examples
    --------
    >>> from dsplab import Filter
    >>> from dsplab.fixedpoint import section_gains
    >>> h = Filter.from_sos([[1, 0, 0, 1, -0.9, 0], [0.05, 0, 0, 1, -0.5, 0]])
    >>> section_gains(h).round(6).tolist()
    [10.0, 1.0]
    """
    blocks = _stable_cascade(h).series
    meter = _meter(blocks, check.one_of("norm", norm, NORMS))
    sizes = []
    for each in blocks:
        meter.follow(each.b, each.a)
        sizes.append(meter.size())
    return np.array(sizes)


def _permutation(name: str, value: Any, count: int, words: str) -> list[int]:
    if isinstance(value, str) or sorted(check.vector(name, value)) != list(range(count)):
        raise ValueError(f"{name} must be {words}a list of 0 to {count - 1} once each: {value!r}")
    return [int(index) for index in value] if count > 1 else [0]


def arrange(
    h: Filter,
    *,
    pairing: Sequence[int] | None = None,
    order: str | Sequence[int] | None = None,
    scaling: str | None = None,
) -> Filter:
    """The same transfer function, made of other second-order sections.

    Pairing, ordering and scaling start from ``h.sos``, in that order, and None skips a step. Unless
    `h` was made from sections, each pole pair already has the zeros nearest to it.

    Parameters
    ----------
    h
        A real filter, of order up to 512; stable if it is to be scaled.
    pairing
        Gives the poles of row i the zeros of row ``pairing[i]``.
    order
        The rows from first to last, or "sharpest_last" or "sharpest_first" to sort them by the
        radius of their poles.
    scaling
        A norm of `section_gains`, made 1 after every section but the last, which restores the
        overall gain.

    Returns
    -------
    Filter
        Made from the new sections, at the rate of `h`.

    See Also
    --------
    scipy.signal.zpk2sos : Pairs and orders, but leaves all the gain in the first section.

    Examples
    --------
    >>> from dsplab import Filter
    >>> from dsplab.fixedpoint import arrange, section_gains
    >>> h = Filter.from_sos([[1, 0, 0, 1, -0.9, 0], [0.05, 0, 0, 1, -0.5, 0]])
    >>> section_gains(arrange(h, order="sharpest_last")).round(6).tolist()
    [0.1, 1.0]
    >>> section_gains(arrange(h, scaling="peak")).round(6).tolist()
    [1.0, 1.0]
    """
    blocks = lay_out(filter_argument(h), "cascade", "direct1", 1).series
    if pairing is not None:
        partners = _permutation("pairing", pairing, len(blocks), "")
        blocks = tuple(block("direct1", blocks[j].b, blocks[i].a) for i, j in enumerate(partners))
    if isinstance(order, str) and order in ("sharpest_last", "sharpest_first"):
        sign = 1 if order == "sharpest_last" else -1
        blocks = tuple(sorted(blocks, key=lambda each: sign * largest_radius([each])))
    elif order is not None:
        rows = _permutation("order", order, len(blocks), "'sharpest_last', 'sharpest_first' or ")
        blocks = tuple(blocks[row] for row in rows)
    layout = Layout(blocks)
    if check.one_of("scaling", scaling, (*NORMS, None)) is not None:
        _stable_cascade(h)
        layout = scaled(layout, str(scaling))
    return Filter.from_sos(layout.rows(), fs=h.fs)
