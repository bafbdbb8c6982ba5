"""Equiripple designs of a given length, and the steps that lead to them."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import Filter
from dsplab._units import rate_hint
from dsplab.design.fir._exchange import MOST_EXCHANGE_TAPS, Points, Problem, Region
from dsplab.design.fir._linear_phase import forced_nulls, null_error, warn_if_unresolved

_MOST_BANDS = 50
_NARROWEST = 1e-7
_NEGLIGIBLE = 1e-9  # an error this small, relative to the gains, is as good as none
_LONGEST_RETRY = 1024
_MOST_STEPPED_TAPS = 512


@dataclass(frozen=True)
class RemezStep:
    """One round of the exchange, from `remez_steps`.

    The best possible error lies between `delta` and `peak`.

    Attributes
    ----------
    filter
        This round's filter.
    extremals
        The frequencies, in the units of ``filter.fs``, at which its weighted error is ``±delta`` in
        turn.
    delta
        The size of that error; linear.
    peak
        The weighted error at its worst; linear.

    Examples
    --------
    >>> from dsplab.design import fir
    >>> last = fir.remez_steps(7, [(0, 0.15), (0.25, 0.5)], [1, 0])[-1]
    >>> last.extremals.round(2).tolist()
    [0.0, 0.15, 0.25, 0.34, 0.5]
    """

    filter: Filter
    extremals: Array
    delta: float
    peak: float


def _regions(
    taps: int,
    bands: ArrayLike,
    gains: ArrayLike,
    weights: ArrayLike | None,
    antisymmetric: bool,
    relative: bool,
    fs: float,
) -> list[Region]:
    edges = np.atleast_2d(check.array("bands", bands, ndim=(1, 2))) / check.positive("fs", fs)
    if edges.shape[1] != 2 or len(edges) > _MOST_BANDS:
        raise ValueError(f"bands must be a list of at most {_MOST_BANDS} (low, high) pairs")
    if edges.min() < 0 or edges.max() > 0.5 or np.diff(edges.ravel()).min() < _NARROWEST:
        raise ValueError(
            f"bands must ascend from 0 to fs/2 = {fs / 2:g}, each band and each gap at least "
            f"{_NARROWEST:g}·fs wide, not {bands!r:.80}{rate_hint(fs)}"
        )
    ends = np.atleast_1d(check.array("gains", gains, ndim=(0, 1, 2)))
    ends = np.column_stack([ends, ends]) if ends.ndim == 1 else ends
    if ends.shape != edges.shape or not 1e-30 < np.abs(ends).max() < 1e30:
        raise ValueError(
            f"gains must be {len(edges)} numbers or (start, end) pairs, one for each band, "
            "the largest of a size from 1e-30 to 1e30"
        )
    weight = np.ones(len(edges)) if weights is None else check.vector("weights", weights)
    if len(weight) != len(edges) or weight.min() < 1e-12 or weight.max() > 1e12:
        raise ValueError(f"weights must be {len(edges)} numbers from 1e-12 to 1e12, one a band")
    nulls = forced_nulls(taps, antisymmetric)
    for null in nulls:
        if ends[edges == null].any():
            raise null_error(taps, antisymmetric, null)
    if not nulls and not np.ptp(ends):
        raise ValueError("gains are all equal, which a plain delay achieves: add a stopband")
    scaled = (np.abs(ends).max(axis=1) > 0) & bool(relative)
    touches_zero = ((ends == 0) & ~np.isin(edges, nulls)).any(axis=1) | (ends.prod(axis=1) < 0)
    if (scaled & touches_zero).any():
        raise ValueError("with relative=True, gains may reach 0 only where symmetry forces a null")
    warn_if_unresolved("bands", edges.max() * fs, taps, fs)
    return [
        Region(low, high, first, last, 1 / w, 1 / w, own)
        for (low, high), (first, last), w, own in zip(edges, ends, weight, scaled, strict=True)
    ]


class _Outcome(NamedTuple):
    taps: Array
    optimal: bool  # the ripples are level, and well clear of round-off
    negligible: bool


def _run(taps: int, regions: list[Region], antisymmetric: bool) -> _Outcome:
    problem = Problem(taps, regions, antisymmetric)
    scale = max(max(abs(region.first), abs(region.last)) for region in regions)
    floor = _NEGLIGIBLE * min((1 if r.relative else scale) / r.above for r in regions)
    best = None
    for count, trial in enumerate(problem.trials(problem.spread())):
        if best is None or trial.worst < best.worst:
            best = trial
        if count >= 8 and trial.level < 1e-4 * floor:
            break
    if best is None:
        return _Outcome(np.empty(0), False, False)
    return _Outcome(best.taps, best.settled and best.level > 1e-3 * floor, best.worst < floor)


def _longest_useful(taps: int, regions: list[Region], antisymmetric: bool) -> Array:
    """The optimum, or else a shorter design whose error is already negligible."""
    low, high, fallback = taps % 2, taps + 2, None
    # A short design is cheap, and shows whether the full length would drown in round-off.
    length = taps if taps <= 256 else 128 + taps % 2
    while low < length < high:
        outcome = _run(length, regions, antisymmetric)
        if outcome.optimal and (outcome.negligible or length == taps):
            return outcome.taps
        fallback = outcome.taps if outcome.negligible else fallback
        low, high = (length, high) if outcome.optimal else (low, length)
        if high > taps:
            length = taps
        elif low < _LONGEST_RETRY:
            length = low + 2 * max(min((high - low) // 4, low // 2 + 16), 1)
    if fallback is None:
        raise ValueError(
            f"with taps={taps} round-off swamps the error, or the gain outside the bands is "
            f"enormous: use fewer taps{f', such as {low},' if low > 1 else ''} or narrower gaps"
        )
    return fallback


def equiripple(
    taps: int,
    bands: ArrayLike,
    gains: ArrayLike,
    *,
    weights: ArrayLike | None = None,
    antisymmetric: bool = False,
    relative: bool = False,
    fs: float = 1,
) -> Filter:
    """The linear-phase filter whose largest weighted error is least, by the Remez exchange.

    ``dsplab/design/fir/_plain_remez.py`` has the algorithm on one page.

    Nothing limits the gain outside the bands; `design_filter` does. Where so many taps would take
    the error below round-off, the result is a shorter design, with an error under 1e-9, between
    zeros; if there is none, a ValueError asks for fewer taps.

    Parameters
    ----------
    taps
        The length, from 2 to 4,096.
    bands
        Up to 50 ascending (low, high) pairs from 0 to ``fs/2``, in the units of `fs`, with gaps
        between.
    gains
        The wanted values of `amplitude`; linear. One number a band, or one (start, end) pair a band
        for slopes.
    weights
        The factor on each band's error, from 1e-12 to 1e12; by default 1.
    antisymmetric
        Make a gain of -1 a Hilbert transformer, and a gain of ω a differentiator.
    relative
        Divide the error by the wanted gain, in bands where that is not 0.
    fs
        The sampling rate. With the default of 1, frequencies are in cycles per sample, up to 0.5.

    Returns
    -------
    Filter
        Linear phase; the taps are ``h.ba[0]``.

    See Also
    --------
    scipy.signal.remez : Takes the band edges as one flat list, and seeks peaks only on a grid.

    Examples
    --------
    >>> from dsplab.design import fir
    >>> h = fir.equiripple(21, [(0, 1000), (1600, 4000)], [1, 0], weights=[1, 10], fs=8000)
    >>> abs(fir.amplitude(h, [1000, 1600]) - [1, 0]).round(4).tolist()  # errors of 10 to 1
    [0.0729, 0.0073]
    """
    count = check.integer("taps", taps, 2, MOST_EXCHANGE_TAPS)
    regions = _regions(count, bands, gains, weights, antisymmetric, relative, fs)
    values = _longest_useful(count, regions, bool(antisymmetric))
    return Filter.from_ba(np.pad(values, (count - len(values)) // 2), fs=fs)


def remez_steps(
    taps: int,
    bands: ArrayLike,
    gains: ArrayLike,
    *,
    weights: ArrayLike | None = None,
    antisymmetric: bool = False,
    extremals: ArrayLike | None = None,
    fs: float = 1,
) -> list[RemezStep]:
    """Every round of the exchange behind `equiripple`.

    ``dsplab/design/fir/_plain_remez.py`` has the algorithm on one page.

    Parameters
    ----------
    taps
        The length, from 2 to 512.
    bands, gains, weights, antisymmetric, fs
        As for `equiripple`.
    extremals
        The first guess: ascending frequencies inside the bands, one more than there are free taps.

    Returns
    -------
    list
        A `RemezStep` for each round. The last is the optimum if its ``delta`` and ``peak`` agree.

    Examples
    --------
    >>> from dsplab.design import fir
    >>> guess = [0, 0.1, 0.3, 0.4, 0.5]
    >>> steps = fir.remez_steps(7, [(0, 0.15), (0.25, 0.5)], [1, 0], extremals=guess)
    >>> [(round(step.delta, 3), round(step.peak, 3)) for step in (steps[0], steps[-1])]
    [(0.048, 0.271), (0.164, 0.164)]
    """
    count = check.integer("taps", taps, 2, _MOST_STEPPED_TAPS)
    regions = _regions(count, bands, gains, weights, antisymmetric, False, fs)
    problem = Problem(count, regions, antisymmetric)
    if extremals is None:
        start = problem.spread()
    else:
        f = check.vector("extremals", extremals) / fs
        inside = np.array([(f >= r.low - 1e-12) & (f <= r.high + 1e-12) for r in regions])
        usable = inside.any(axis=0) & ~np.isin(f, forced_nulls(count, antisymmetric))
        if len(f) != problem.unknowns + 1 or not usable.all() or (np.diff(f) <= 0).any():
            raise ValueError(
                f"extremals must be {problem.unknowns + 1} ascending frequencies inside the "
                "bands, and not where symmetry forces a null"
            )
        start = Points(f, inside.argmax(axis=0))
    steps = [
        RemezStep(Filter.from_ba(t.taps, fs=fs), t.reference.f * fs, float(t.level), t.worst)
        for t in problem.trials(start)
    ]
    if not steps:
        raise ValueError("the first step is singular: use fewer taps, or spread the extremals out")
    return steps
