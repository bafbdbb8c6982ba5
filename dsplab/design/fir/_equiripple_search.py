"""The shortest linear-phase filter of any shape that meets a specification.

The whole mask, transitions included, goes into the exchange, scaled so that an error of 1 just
touches it. Each trial bounds the best error from both sides, so most lengths are decided early.
Two more taps never hurt, so odd and even lengths can each be bracketed.
"""

import math

import numpy as np

from dsplab._filter import Filter
from dsplab._spec import Spec, delta_of
from dsplab.design.fir._exchange import MOST_EXCHANGE_TAPS, Points, Problem, Region, Trial
from dsplab.design.fir._formulas import estimate_taps, narrowest, tighter_db, too_long

_DEEPEST_DB = 180


def _mask(spec: Spec) -> list[Region]:
    """Unless centred, the passband hangs from unit gain, which leaves the stopband least to do."""
    ripple = delta_of(spec.ripple_db) if spec.centred else (1 - 10 ** (-spec.ripple_db / 20)) / 2
    centre, top = (1, 1 + ripple) if spec.centred else (1 - ripple, 1)
    leak = 10 ** (-spec.atten_db / 20)
    pieces = [(band, centre, ripple, ripple) for band in spec.passbands]
    pieces += [(band, 0, leak, leak) for band in spec.stopbands]
    for low, high in spec.transitions:
        # Both halves allow ±top. Two targets keep the error meaningful well below 1, and a
        # hairline between them keeps a reference that holds both sides from being singular.
        middle, hairline = (low + high) / 2, 5e-5 * narrowest(spec) * spec.fs
        halves = [(low, middle - hairline), (middle + hairline, high)]
        if any(high == band[0] for band in spec.passbands):
            halves.reverse()
        pieces += [(halves[0], centre, ripple, top + centre), (halves[1], 0, top, top)]
    return sorted(
        Region(low / spec.fs, high / spec.fs, target, target, above, below)
        for (low, high), target, above, below in pieces
    )


class _Search:
    def __init__(self, spec: Spec) -> None:
        self._regions = _mask(spec)
        self._db_per_tap = 14.6 * narrowest(spec)
        self._reference: Points | None = None
        self.best: Trial | None = None

    def _error_db(self, taps: int) -> float:
        """About the least error at this length; at most 0 only if a filter was found to pass."""
        problem = Problem(taps, self._regions)
        warm = self._reference and problem.rescaled(self._reference)
        for start in [warm, None] if warm else [None]:
            for trial in problem.trials(start or problem.spread()):
                decided = trial.level > 1 or trial.worst <= 1
                if decided and (trial.worst < 1.3 * trial.level or trial.worst < 0.5):
                    self._reference = trial.reference
                    if trial.worst <= 1:
                        self.best = trial
                    return 20 * math.log10(max(trial.level, trial.worst / 1.3, 1e-3))
        return 1.0

    def bracket(self, taps: int, high: float, most: int) -> None:
        """Find the shortest passing length that has the parity of `taps` and is under `high`."""
        low, slope, last = taps % 2, self._db_per_tap, None
        while low < taps < high and taps <= most:
            before, error = self.best, self._error_db(taps)
            low, high = (taps, high) if self.best is before else (low, taps)
            if last:
                slope = np.clip((last[1] - error) / (taps - last[0]), slope / 2, slope * 2)
            last = taps, error
            jump = np.clip(error / slope, -taps / 3, taps / 3)
            taps = int(min(max(taps + 2 * math.ceil(jump / 2), low + 2), high - 2))

    def polished(self) -> Trial | None:
        """The best trial, carried on until its ripples are level."""
        if self.best is None:
            return None
        trials = Problem(len(self.best.taps), self._regions).trials(self.best.reference)
        return min([self.best, *trials], key=lambda trial: trial.worst)


def shortest_equiripple(spec: Spec) -> Filter:
    """The shortest design, raised towards a passband centred on 1 with half its spare margin."""
    # The usual estimate fails for a few dB of attenuation, where the steepest slope decides.
    drop = 10 ** (-spec.ripple_db / 20) - 10 ** (-spec.atten_db / 20)
    estimate = max(estimate_taps(spec, "equiripple"), int(drop / (2 * narrowest(spec))))
    if estimate > MOST_EXCHANGE_TAPS:
        raise too_long(estimate, MOST_EXCHANGE_TAPS, "equiripple")
    if tighter_db(spec) > _DEEPEST_DB:
        raise ValueError(f"equiripple designs need an atten_db of at most {_DEEPEST_DB}")
    search = _Search(spec)
    search.bracket(max(estimate | 1, 3), math.inf, 2 * estimate + 50)
    if search.best and spec.kind in ("lowpass", "bandpass"):
        search.bracket(len(search.best.taps) - 1, len(search.best.taps) + 1, 2 * estimate + 50)
    best = search.polished()
    if best is None:
        raise ValueError("the exchange cannot meet spec: raise ripple_db or lower atten_db")
    if spec.centred:
        return Filter.from_ba(best.taps, fs=spec.fs)
    ripple = (1 - 10 ** (-spec.ripple_db / 20)) / 2
    worst = max(best.worst, 1e-3)
    # Dividing by the passband's top costs the stopband less than the error has to spare.
    gain = min(1 / (1 - ripple), 1 / math.sqrt(worst * (1 - ripple + worst * ripple)))
    return Filter.from_ba(best.taps * gain, fs=spec.fs)
