"""Raising the rate in several steps."""

import functools
import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._signal import Signal, samples_of
from dsplab.multirate._convert import resample
from dsplab.multirate._taps import interpolation_taps, kaiser_beta, kaiser_span, stopband_db

_MAX_UP = 1024
_MAX_TAPS = 2**19  # of the single filter that the stages amount to


class Stages:
    """Kaiser interpolators in cascade, which raise the rate `fs` by each of `factors` in turn.

    The first stage's transition band is `width` wide, in the units of `fs`, and is centred on
    ``fs/2``. Each later one has all the room from ``fs/2`` to the first image of its input. The
    product of `factors` is at most 1024, and `atten_db` is 21 to 180.

    `estimates` holds the order that Kaiser's formula asks of each stage, and `lengths` the taps
    after rounding up to ``2*factor*reach + 1``. `cost` is the multiplications per input sample in
    polyphase form. The formula is not exact: see `measured_db`.
    """

    def __init__(
        self, factors: Sequence[int], *, width: float, atten_db: float, fs: float = 1
    ) -> None:
        listed = check.vector("factors", factors).tolist()
        self.factors = tuple(check.integer("each of factors", f, 2, _MAX_UP) for f in listed)
        if math.prod(self.factors) > _MAX_UP:
            raise ValueError(f"the product of factors must be at most {_MAX_UP}")
        self.fs = check.positive("fs", fs)
        self._width = check.between("width", width, self.fs * 1e-6, self.fs) / self.fs
        self._atten_db = check.number("atten_db", atten_db, 21, 180)
        self._rates = [math.prod(self.factors[:i]) for i in range(len(self.factors))]
        # Input samples under each filter: the same whatever factor the stage raises them by.
        spans = [kaiser_span(self._atten_db) * r / (r - 1 or self._width) for r in self._rates]
        self._reaches = [math.ceil(span / 2) for span in spans]
        self.estimates = tuple(L * span for L, span in zip(self.factors, spans, strict=True))
        self.lengths = tuple(
            2 * L * reach + 1 for L, reach in zip(self.factors, self._reaches, strict=True)
        )
        self.cost = sum(n * rate for n, rate in zip(self.lengths, self._rates, strict=True))
        if 2 * self._reaches[0] * math.prod(self.factors) > _MAX_TAPS:
            raise ValueError(
                f"width={width:g} is too narrow: the stages would span over {_MAX_TAPS} output "
                "samples; widen it, or lower atten_db or the factors"
            )

    @property
    def taps(self) -> list[Array]:
        """The filter of each stage."""
        return [h.copy() for h in self._taps]

    @functools.cached_property
    def _taps(self) -> list[Array]:
        beta = kaiser_beta(self._atten_db)
        pairs = zip(self.factors, self._reaches, strict=True)
        return [interpolation_taps(L, reach, window=("kaiser", beta)) for L, reach in pairs]

    def measured_db(self) -> float:
        """The least attenuation of the whole cascade from ``(fs + width)/2`` upwards."""
        whole = np.ones(1)
        for h, L in zip(self._taps, self.factors, strict=True):
            padded = np.pad(whole, (0, len(h) // L))
            whole = resample(padded, L, taps=h / L, edges="zero", delay=0)
        return stopband_db(whole, (1 + self._width) / 2 / math.prod(self.factors))

    def interpolate(self, x: ArrayLike | Signal, *, edges: str = "hold") -> Any:
        """`x` at the final rate, with no delay. For `edges`, see `resample`."""
        samples_of(x, fs=self.fs, allow_complex=True)
        for h, L in zip(self._taps, self.factors, strict=True):
            x = resample(x, L, taps=h, edges=edges)
        return x

    def decimate(self, x: ArrayLike | Signal, *, edges: str = "hold") -> Any:
        """Run the stages backwards, at unit gain, to bring `x` from the final rate down to `fs`."""
        samples_of(x, fs=self.fs * math.prod(self.factors), allow_complex=True)
        for h, L in zip(self._taps[::-1], self.factors[::-1], strict=True):
            x = resample(x, down=L, taps=h / L, edges=edges)
        return x

    def __repr__(self) -> str:
        return f"Stages({'×'.join(map(str, self.factors))}, taps {self.lengths}, cost {self.cost})"


def _orderings(number: int) -> Iterator[tuple[int, ...]]:
    yield (number,)
    for first in range(2, number // 2 + 1):
        if number % first == 0:
            yield from ((first, *rest) for rest in _orderings(number // first))


def plan_stages(up: int, *, width: float, atten_db: float, fs: float = 1) -> list[Stages]:
    """Every way to split the factor `up` (2 to 1024) into `Stages`, cheapest first."""
    splits = _orderings(check.integer("up", up, 2, _MAX_UP))
    plans = [Stages(factors, width=width, atten_db=atten_db, fs=fs) for factors in splits]
    return sorted(plans, key=lambda plan: plan.cost)
