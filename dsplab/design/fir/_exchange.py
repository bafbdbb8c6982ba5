"""The Remez exchange, with separate tolerances above and below the target.

Read `_plain_remez.py` first: it is the same algorithm, with nothing added for speed or safety.

Frequencies are in cycles per sample. The levelling equations are solved for the taps directly:
elimination leaves a small residual even where interpolation through the extremals does not.
Peaks are located between grid points, so the result does not depend on a grid density.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from dsplab._checks import Array
from dsplab._extremes import band_grid, centred_response
from dsplab.design.fir._linear_phase import forced_nulls, offsets

MOST_EXCHANGE_TAPS = 4096
_MOST_STEPS = 80
_SETTLED = 1e-6


class Region(NamedTuple):
    """The target runs from `first` to `last`. An error of 1 is `above` over it or `below` under.

    With `relative`, those two are fractions of the target.
    """

    low: float
    high: float
    first: float
    last: float
    above: float
    below: float
    relative: bool = False


class Points(NamedTuple):
    """Ascending frequencies, and the index of the region that each is in."""

    f: Array
    region: Array


@dataclass(frozen=True)
class Trial:
    """Taps whose error is ±`level` at the `reference`. The optimum is from `level` to `worst`."""

    taps: Array
    reference: Points
    level: float
    worst: float

    @property
    def settled(self) -> bool:
        """Whether the two bounds agree, as closely as round-off can be relied on to allow."""
        return self.worst <= self.level * 1.001


class Problem:
    """The best approximation to `regions` by a linear-phase filter of `length` taps."""

    def __init__(self, length: int, regions: Sequence[Region], antisymmetric: bool = False) -> None:
        self.length, self.antisymmetric = length, antisymmetric
        self.unknowns = (length + (not antisymmetric)) // 2
        self._table = np.array(regions, dtype=float).T
        self._above, self._below, self._relative = self._table[4:]
        covered = sum(region.high - region.low for region in regions)
        grids = [band_grid(r[:2], int(length / (2 * covered)), density=10) for r in regions]
        f = np.concatenate(grids)
        region = np.repeat(np.arange(len(grids)), [len(grid) for grid in grids])
        self._nulls = forced_nulls(length, antisymmetric)
        usable = ~np.isin(f, self._nulls)
        self.grid = Points(f[usable], region[usable])

    def _target(self, at: Points) -> tuple[Array, Array]:
        """The wanted amplitude, and the factor on the tolerances."""
        low, high, first, last = self._table[:4, at.region]
        target = first + (last - first) * (at.f - low) / (high - low)
        return target, np.where(self._relative[at.region], np.abs(target), 1)

    def spread(self) -> Points:
        """A first reference: each point is as far as can be from those before (Leja points)."""
        f, region = self.grid
        score = 1 / ((self._above + self._below)[region] * self._target(self.grid)[1])
        for null in self._nulls:
            score *= np.abs(np.sin(np.pi * (f - null)))
        x = np.sin(np.pi * f) ** 2
        chosen = []
        for _ in range(self.unknowns + 1):
            chosen.append(score.argmax())
            score *= np.abs(x - x[chosen[-1]]) / max(score[chosen[-1]], 1e-300)
        return Points(f[np.sort(chosen)], region[np.sort(chosen)])

    def rescaled(self, old: Points) -> Points | None:
        """Another length's reference, stretched to this one; None if it is too unlike."""
        f, region = (column[~np.isin(old.f, self._nulls)] for column in old)
        counts = np.bincount(region, minlength=self._table.shape[1])
        room = np.maximum(counts - 2, 0)
        change = self.unknowns + 1 - len(f)
        if abs(change) >= room.sum() / 2:
            return None
        counts += np.diff(np.rint(np.r_[0, room.cumsum()] * change / room.sum())).astype(int)
        parts = []
        for index in np.flatnonzero(counts):
            own = f[region == index]
            parts.append(
                np.interp(np.linspace(0, len(own) - 1, counts[index]), range(len(own)), own)
            )
        return Points(np.concatenate(parts), np.repeat(np.arange(len(counts)), counts))

    def _level(self, reference: Points) -> tuple[Array, float, Array]:
        """The taps whose errors at the reference alternate at one size; that size; the signs."""
        target, scale = self._target(reference)
        above, below = scale * self._above[reference.region], scale * self._below[reference.region]
        angles = np.outer(-2 * np.pi * reference.f, offsets(self.length)[: self.unknowns])
        signs = (-1.0) ** np.arange(len(target))
        matrix = np.column_stack(
            [
                (np.sin if self.antisymmetric else np.cos)(angles),
                -np.where(signs > 0, above, -below),
            ]
        )
        other_way = -np.where(signs > 0, -below, above)
        solution, other = np.linalg.solve(matrix, np.column_stack([target, other_way])).T
        level = solution[-1]
        if level < 0:  # swap the last column for the opposite signs, without a second elimination
            level /= other[-1]
            solution, signs = solution - level * other, -signs
        taps = np.zeros(self.length)
        taps[: self.unknowns] = solution[:-1] / 2
        return taps + (-1 if self.antisymmetric else 1) * taps[::-1], abs(level), signs

    def _peaks(self, taps: Array) -> tuple[Points, Array]:
        """Every local extreme of the error, band edges included, and the signed error there."""
        response = centred_response(taps)

        def miss(f: Array, region: Array) -> Array:
            """The error before the tolerances, which would put a kink in it, are applied."""
            target, scale = self._target(Points(f, region))
            return ((response(f).imag if self.antisymmetric else response(f).real) - target) / scale

        f, region = self.grid
        y = miss(f, region)
        rising, border = np.diff(y) > 0, np.diff(region) != 0
        first, last = np.r_[True, border], np.r_[border, True]
        before, after = np.r_[False, rising], np.r_[rising, False]
        peaks = np.flatnonzero(first | last | (before != after))
        sign = np.where(np.where(first, ~after, before)[peaks], 1, -1)
        trio = peaks + first[peaks] - last[peaks] + np.array([[-1], [0], [1]])
        low, high, own = f[trio[0]], f[trio[2]], region[peaks]
        # A second, much narrower parabola: a lobe may be a million times its tolerance.
        reach = (high - low) / 50
        centre = np.clip(_vertex(f[trio], y[trio]), low + reach, high - reach)
        close = np.clip(centre + reach * np.array([[-1], [0], [1]]), low, high)
        moved = np.clip(_vertex(close, miss(close, own[None])), low, high)
        refined = miss(moved, own)
        better = sign * refined > sign * y[peaks]
        at, value = np.where(better, moved, f[peaks]), np.where(better, refined, y[peaks])
        error = value / np.where(value > 0, self._above[own], self._below[own])
        return Points(at, own), error

    def trials(self, reference: Points) -> Iterator[Trial]:
        """Level, find the peaks, exchange: until the error is level or round-off takes over."""
        for _ in range(_MOST_STEPS):
            try:
                with np.errstate(all="raise", under="ignore"):
                    taps, level, signs = self._level(reference)
                    peaks, errors = self._peaks(taps)
            except (np.linalg.LinAlgError, FloatingPointError):
                return
            worst = float(np.abs(errors).max(initial=level))
            if not np.isfinite(worst):
                return
            yield Trial(taps, reference, level, worst)
            if worst <= level * (1 + _SETTLED):
                return
            # The old points stay in the running, so enough alternations always remain.
            new = np.abs(errors) > level
            f, region = (np.r_[a, b[new]] for a, b in zip(reference, peaks, strict=True))
            errors = np.r_[signs * max(level, 1e-300), errors[new]]
            order = np.lexsort((region, f))
            kept = order[_alternating(errors[order].tolist(), len(signs))]
            if np.array_equal(f[kept], reference.f):
                return
            reference = Points(f[kept], region[kept])


def _vertex(x: Array, y: Array) -> Array:
    """Where the parabola through each column's three points turns."""
    near, far = np.diff(x, axis=0)
    left, right = (y[1] - y[0]) * far, (y[2] - y[1]) * near
    return x[1] + (left * far + right * near) / np.where(left == right, np.inf, 2 * (left - right))


def _alternating(errors: list[float], count: int) -> list[int]:
    """The indices of `count` large errors that alternate in sign, the largest among them."""
    kept = [0]
    for index, error in enumerate(errors):
        if (error > 0) != (errors[kept[-1]] > 0):
            kept.append(index)
        elif abs(error) > abs(errors[kept[-1]]):
            kept[-1] = index
    while len(kept) > count:
        sizes = [abs(errors[index]) for index in kept]
        weakest = sizes.index(min(sizes))
        if len(kept) == count + 1 or weakest in (0, len(kept) - 1):
            del kept[0 if sizes[0] < sizes[-1] else -1]
        else:
            start = weakest - (sizes[weakest - 1] < sizes[weakest + 1])
            del kept[start : start + 2]
    return kept
