"""Round-off noise in theory: each rounding is a white source, filtered on its way out."""

from collections.abc import Iterator

import numpy as np

from dsplab._checks import Array
from dsplab.fixedpoint._arrangement import impulse_for
from dsplab.fixedpoint._words import Arithmetic
from dsplab.structures._layout import Layout
from dsplab.structures._program import Program, Sum


def _paths(layout: Layout) -> Iterator[tuple[int, dict[str, Array]]]:
    """For each block, the impulse responses from its kinds of sum to the filter's output."""
    from scipy.signal import lfilter

    impulse = impulse_for(layout.blocks)
    after, together = impulse, np.zeros(len(impulse))
    for index in reversed(range(len(layout.blocks))):
        each = layout.blocks[index]
        recirculated = lfilter([1], each.a, after)
        whole = lfilter(each.b, [1], recirculated)
        yield index, {"b": after, "ba": recirculated, "a": whole}
        if index < len(layout.series):
            after = whole
        else:
            together += whole
            after = together if index == len(layout.series) else impulse


def _error(lost: int, rounding: str) -> Array:
    """Mean and variance, in steps, of rounding a value that has `lost` bits too many."""
    fine = 2.0**-lost
    if rounding == "floor" or not lost:
        return np.array([(fine - 1) / 2, (1 - fine**2) / 12])
    if rounding == "half_up":
        return np.array([fine / 2, (1 - fine**2) / 12])
    if rounding == "toward_zero":
        return np.array([0, (1 - fine) * (2 - fine) / 6])
    return np.array([0, (1 + 2 * fine**2) / 12])


def _injected(each: Sum, fraction: int, arithmetic: Arithmetic) -> Array:
    """Mean and variance of all the error that one sum adds, in steps of the signal."""
    kept = fraction - arithmetic.dropped(fraction)
    places = [float(term.gain).as_integer_ratio()[1].bit_length() - 1 for term in each.terms]
    total = _error(min(max(places, default=0), kept), arithmetic.rounding)
    for count in places:
        if count > kept:
            total += _error(count - kept, arithmetic.rounding) * [2.0**-kept, 4.0**-kept]
    return total


def noise_power(
    layout: Layout, program: Program, fractions: list[int], arithmetic: Arithmetic
) -> float:
    """The mean square of the error at the output of a stable structure."""
    gains = {
        (index, side): np.array([path.sum(), path @ path])
        for index, paths in _paths(layout)
        for side, path in paths.items()
    }
    total = np.zeros(2)
    for each, fraction in zip(program.sums, fractions, strict=True):
        if fraction:
            total += gains[each.owner, each.side] * _injected(each, fraction, arithmetic)
    return float((total[0] ** 2 + total[1]) * 4.0 ** (1 - arithmetic.bits))
