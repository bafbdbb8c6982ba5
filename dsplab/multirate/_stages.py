"""Raising the rate in several steps."""

import functools
import math
from collections.abc import Iterator, Sequence
from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._extremes import extreme_gains
from dsplab._filter import Filter
from dsplab._signal import Signal, samples_of
from dsplab.multirate._convert import resample
from dsplab.multirate._taps import interpolation_taps, kaiser_beta, kaiser_span

_MAX_UP = 1024
_LONGEST_CASCADE = 2**19  # taps of the single filter that the stages amount to


class Stages:
    """Kaiser interpolators in cascade, which raise the rate `fs` by each of `factors` in turn.

    Parameters
    ----------
    factors
        Whole numbers from 2 up, whose product is at most 1024.
    width
        The first stage's transition band, in the units of `fs` and centred on ``fs/2``. Each later
        stage has all the room from ``fs/2`` to the first image of its input.
    atten_db
        The attenuation asked of Kaiser's formula, from 21 to 180 dB. The formula is not exact: see
        `measured_db`.
    fs
        The input rate.

    Attributes
    ----------
    estimates
        The order that the formula asks of each stage.
    lengths
        The taps of each stage, after rounding up to ``2*factor*reach + 1``.
    cost
        The multiplications per input sample, in polyphase form.

    Examples
    --------
    >>> import numpy as np
    >>> from dsplab.multirate import Stages
    >>> stages = Stages([2, 4], width=800, atten_db=60, fs=8000)
    >>> stages.lengths, round(stages.measured_db())
    ((77, 33), 60)
    >>> fast = stages.interpolate(np.ones(100))
    >>> len(fast), len(stages.decimate(fast))
    (800, 100)
    """

    def __init__(
        self, factors: Sequence[int], *, width: float, atten_db: float, fs: float = 1
    ) -> None:
        listed = check.vector("factors", factors).tolist()
        self.factors = tuple(check.integer("each of factors", f, 2, _MAX_UP) for f in listed)
        if math.prod(self.factors) > _MAX_UP:
            raise ValueError(f"the product of factors must be at most {_MAX_UP}")
        self.fs = check.positive("fs", fs)
        self._width = (
            check.between("width (in units of fs)", width, self.fs * 1e-6, self.fs) / self.fs
        )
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
        if 2 * self._reaches[0] * math.prod(self.factors) > _LONGEST_CASCADE:
            raise ValueError(
                f"width={width:g} is too narrow: the stages would span over {_LONGEST_CASCADE} "
                "output samples; widen it, or lower atten_db or the factors"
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
        """The least attenuation of the whole cascade from ``(fs + width)/2`` upwards.

        Returns
        -------
        float
            In dB under the nominal gain.
        """
        whole = np.ones(1)
        for h, L in zip(self._taps, self.factors, strict=True):
            padded = np.pad(whole, (0, len(h) // L))
            whole = resample(padded, L, taps=h / L, edges="zero", delay=0)
        stopband = (1 + self._width) / 2 / math.prod(self.factors), 0.5
        [(_, peak)] = extreme_gains(Filter.from_ba(np.trim_zeros(whole)), [(stopband, 1)])
        return -20 * math.log10(max(peak, 1e-20))

    @overload
    def interpolate(self, x: Signal, *, edges: str = ...) -> Signal: ...
    @overload
    def interpolate(self, x: ArrayLike, *, edges: str = ...) -> Array: ...
    def interpolate(self, x: ArrayLike, *, edges: str = "hold") -> Array | Signal:
        """Raise `x` to the final rate, with no delay.

        Parameters
        ----------
        x
            Samples, or a Signal at `fs`.
        edges
            As in `resample`.

        Returns
        -------
        Signal or Array
            Longer by the product of `factors`. A Signal gives a Signal.
        """
        samples_of(x, fs=self.fs, allow_complex=True)
        for h, L in zip(self._taps, self.factors, strict=True):
            x = y = resample(x, L, taps=h, edges=edges)
        return y

    @overload
    def decimate(self, x: Signal, *, edges: str = ...) -> Signal: ...
    @overload
    def decimate(self, x: ArrayLike, *, edges: str = ...) -> Array: ...
    def decimate(self, x: ArrayLike, *, edges: str = "hold") -> Array | Signal:
        """Run the stages backwards, at unit gain, to bring `x` from the final rate down to `fs`.

        Parameters
        ----------
        x
            Samples, or a Signal at the final rate.
        edges
            As in `resample`.

        Returns
        -------
        Signal or Array
            Shorter by the product of `factors`. A Signal gives a Signal.
        """
        samples_of(x, fs=self.fs * math.prod(self.factors), allow_complex=True)
        for h, L in zip(self._taps[::-1], self.factors[::-1], strict=True):
            x = y = resample(x, down=L, taps=h / L, edges=edges)
        return y

    def __repr__(self) -> str:
        return f"Stages({'×'.join(map(str, self.factors))}, taps {self.lengths}, cost {self.cost})"


def _orderings(number: int) -> Iterator[tuple[int, ...]]:
    yield (number,)
    for first in range(2, number // 2 + 1):
        if number % first == 0:
            yield from ((first, *rest) for rest in _orderings(number // first))


def plan_stages(up: int, *, width: float, atten_db: float, fs: float = 1) -> list[Stages]:
    """Every way to split a factor into `Stages`.

    Parameters
    ----------
    up
        The whole factor, from 2 to 1024.
    width
        The first stage's transition band, in the units of `fs`.
    atten_db
        From 21 to 180 dB.
    fs
        The input rate.

    Returns
    -------
    list of Stages
        The cheapest first.

    Examples
    --------
    >>> from dsplab.multirate import plan_stages
    >>> [plan.factors for plan in plan_stages(4, width=400, atten_db=60, fs=8000)]
    [(2, 2), (4,)]
    """
    splits = _orderings(check.integer("up", up, 2, _MAX_UP))
    plans = [Stages(factors, width=width, atten_db=atten_db, fs=fs) for factors in splits]
    return sorted(plans, key=lambda plan: plan.cost)
