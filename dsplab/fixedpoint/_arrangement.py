"""Pairing, ordering and scaling the sections of a cascade."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import Filter
from dsplab._filter._core import filter_argument
from dsplab.structures._forms import lay_out
from dsplab.structures._layout import Block, Layout, block

NORMS = ("peak", "energy", "worst_case")
_LONGEST_RESPONSE = 1 << 22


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


class _Meter:
    """Follows a cascade from its input, and measures the gain so far in one of `NORMS`."""

    def __init__(self, blocks: Sequence[Block], norm: str) -> None:
        self._norm = norm
        if norm != "peak":
            self.response = impulse_for(blocks)
            return
        # A narrow peak lies within a few bandwidths of its pole, between the points of any grid.
        poles = np.concatenate([np.roots(each.a) for each in blocks])
        near = np.angle(poles)[:, None] + np.outer(1 - np.abs(poles), np.linspace(-4, 4, 129))
        even = np.linspace(0, np.pi, 513 + 16 * sum(each.order for each in blocks))
        self._delay = np.exp(-1j * np.append(even, near[poles.imag >= 0]))
        self.response = np.ones(len(self._delay), complex)

    def through(self, b: Sequence[float], a: Sequence[float]) -> Array:
        from scipy.signal import lfilter

        if self._norm != "peak":
            return lfilter(b, a, self.response)
        return self.response * np.polyval(b[::-1], self._delay) / np.polyval(a[::-1], self._delay)

    def size(self, response: Array) -> float:
        peak = abs(response).max()
        if self._norm == "peak" or not peak:
            return float(peak)
        return float(peak * np.linalg.norm(response / peak, 2 if self._norm == "energy" else 1))


def scaled(layout: Layout, norm: str) -> Layout:
    """The same stable cascade, with its gain moved so that no inner signal has a gain above 1."""
    blocks = layout.series
    if any(not any(each.b) for each in blocks):
        return layout
    meter, result, owed = _Meter(blocks, norm), [], 0.0
    if blocks[0].form == "canonical":
        blocks = (block("tapped", [1]), *blocks)
    for each, following in zip(blocks[:-1], blocks[1:], strict=True):
        meter.response = meter.through(each.b, each.a)
        size = meter.size(meter.response)
        if following.form == "canonical":
            size = max(size, meter.size(meter.through([1], following.a)))
        meter.response /= size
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

    `norm` is ``"peak"`` (the largest gain for any steady tone), ``"energy"`` (the rms gain for
    white noise) or ``"worst_case"`` (the sum of ``|h[n]|``, which no input can exceed).
    """
    blocks = _stable_cascade(h).series
    meter = _Meter(blocks, check.one_of("norm", norm, NORMS))

    def sizes() -> Iterator[float]:
        for each in blocks:
            meter.response = meter.through(each.b, each.a)
            yield meter.size(meter.response)

    return np.array(list(sizes()))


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

    The three steps start from ``h.sos``, and None skips a step. Unless `h` was made from
    sections, each pole pair already has the zeros nearest to it.

    1. `pairing` gives the poles of row i the zeros of row ``pairing[i]``.
    2. `order` lists the rows from first to last, or is ``"sharpest_last"`` or
       ``"sharpest_first"`` to sort them by the radius of their poles.
    3. `scaling` names a norm of `section_gains`, and makes it 1 after every section but the
       last, which restores the overall gain.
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
