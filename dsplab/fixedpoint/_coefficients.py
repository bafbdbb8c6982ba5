"""Rounding the coefficients of a structure."""

import math

import numpy as np

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import Filter
from dsplab._filter._core import filter_argument
from dsplab.structures._forms import lay_out
from dsplab.structures._layout import Block, Layout, block

_MOST_POLES = 2048


def _rounded(values: tuple[float, ...], fraction_bits: int) -> Array:
    # Ties go to even, so that antisymmetric taps stay antisymmetric.
    return np.ldexp(np.rint(np.ldexp(values, fraction_bits)), -fraction_bits)


def _fraction_bits(gains: tuple[float, ...], bits: int) -> int:
    """The most fraction bits that leave room in the word for every one of `gains`."""
    half, low, high = 2 ** (bits - 1), min(gains, default=0), max(gains, default=0)
    for fraction in range(bits - 1, -1, -1):
        if -half - 0.5 <= low * 2**fraction and high * 2**fraction < half - 0.5:
            return fraction
    largest = max(high, -low)
    raise ValueError(
        f"a coefficient of size {largest:.4g} does not fit {bits} bits; it needs coefficient_bits "
        f"of at least {math.floor(math.log2(largest + 0.5)) + 2}, or another structure"
    )


def binary_points(layout: Layout, bits: int) -> list[tuple[int, int]]:
    """The fraction bits of b and of a, for each block.

    Coefficients that meet in one sum share a binary point. So do all the sections of a
    direct-form-I cascade, as in CMSIS-DSP. What is stored is -a, the gain that is applied.
    """
    points = []
    for each in layout.blocks:
        top, bottom = (_fraction_bits(g, bits) for g in (each.b, tuple(-a for a in each.a[1:])))
        points.append((top, bottom) if each.form == "canonical" else (min(top, bottom),) * 2)
    if not layout.branches and all(each.form == "direct1" for each in layout.series):
        return [min(points)] * len(points)
    return points


def in_words(layout: Layout, bits: int) -> Layout:
    """`layout` with every coefficient rounded to a word of `bits` bits."""
    return _with_blocks(
        layout,
        [
            block(each.form, _rounded(each.b, top), _rounded(each.a, bottom))
            for each, (top, bottom) in zip(layout.blocks, binary_points(layout, bits), strict=True)
        ],
    )


def _with_blocks(layout: Layout, blocks: list[Block]) -> Layout:
    return Layout(tuple(blocks[: len(layout.series)]), tuple(blocks[len(layout.series) :]))


def round_coefficients(
    h: Filter, structure: str, *, places: int, base: int = 2, radius: float = 1
) -> Filter:
    """The filter that results when `structure` keeps `places` digits after the point.

    Nothing is scaled and nothing overflows, so a small overall gain may round to zero:
    `FixedFilter` is the model of a real word.

    Parameters
    ----------
    h
        A real filter.
    structure
        One of the structures of `dsplab.structures.realize`.
    places
        The digits kept after the point, 0 to 52.
    base
        2 for bits, or 10 for decimals.
    radius
        As in `dsplab.structures.realize`.

    Returns
    -------
    Filter
        The transfer function of the rounded coefficients, which may be unstable.

    Examples
    --------
    >>> from dsplab import Filter
    >>> from dsplab.fixedpoint import round_coefficients
    >>> h = Filter.from_ba(1, [1, -1.86, 0.87])
    >>> rounded = round_coefficients(h, "canonical", places=1, base=10)
    >>> rounded.ba[1].tolist(), h.is_stable, rounded.is_stable
    ([1.0, -1.9, 0.9], True, False)
    """
    layout = lay_out(filter_argument(h), structure, "canonical", radius)
    scale = float(check.one_of("base", base, (2, 10))) ** check.integer("places", places, 0, 52)

    def rounded(values: tuple[float, ...]) -> list[float]:
        return [round(v * scale) / scale if abs(v) < 2**53 else v for v in values]

    blocks = [block(each.form, rounded(each.b), rounded(each.a)) for each in layout.blocks]
    return _with_blocks(layout, blocks).filter(h.fs)


def pole_movement(h: Filter, rounded: Filter) -> Array:
    """Where each of ``h.poles`` has gone in `rounded`, as the complex number new minus old.

    Poles are matched so that they move least; one that has vanished counts as gone to the origin.

    Parameters
    ----------
    h
        The filter as designed, of order up to 2048.
    rounded
        The filter after rounding, such as the `filter` of a `FixedFilter`.

    Returns
    -------
    Array
        One complex number for each of ``h.poles``.

    Examples
    --------
    >>> from dsplab import Filter
    >>> from dsplab.fixedpoint import FixedFilter, pole_movement
    >>> h = Filter.from_ba(0.25, [1, -0.7])
    >>> pole_movement(h, FixedFilter(h, bits=4).filter).real.round(6).tolist()
    [0.05]
    """
    from scipy.optimize import linear_sum_assignment

    if not isinstance(rounded, Filter):
        raise ValueError(f"rounded must be a Filter, such as fixed.filter, not {rounded!r:.60}")
    check.integer(
        "the order of h and rounded", max(filter_argument(h).order, rounded.order), 0, _MOST_POLES
    )
    old, new = h.poles, rounded.poles
    moves = np.pad(new, (0, max(len(old) - len(new), 0))) - old[:, None]
    return moves[linear_sum_assignment(abs(moves) ** 2)]
