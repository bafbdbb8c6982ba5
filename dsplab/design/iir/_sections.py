"""Analog sections of one or two poles, each with a gain of its own.

One overall gain would leave the range of a float at orders that Butterworth designs do reach.
"""

import cmath
import math
from collections.abc import Sequence
from typing import Any, NamedTuple, TypeVar

from dsplab._checks import Array

Roots = tuple[complex, ...]
T = TypeVar("T")
Point = TypeVar("Point", complex, Array)


class Section(NamedTuple):
    """``gain·∏(s - zero)/∏(s - pole)``, real, with no more zeros than poles."""

    zeros: Roots
    poles: Roots
    gain: float

    def at(self, s: Point) -> Point:
        value: Any = self.gain
        for index, pole in enumerate(self.poles):
            value = value * (s - self.zeros[index] if index < len(self.zeros) else 1) / (s - pole)
        return value

    def scaled(self, factor: float) -> "Section":
        """After s → s/factor."""
        zeros, poles = (tuple(factor * r for r in roots) for roots in (self.zeros, self.poles))
        return Section(zeros, poles, self.gain * factor ** (len(poles) - len(zeros)))

    def inverted(self) -> "Section":
        """After s → 1/s. No pole may be at 0."""
        kept = [zero for zero in self.zeros if zero]
        gain = self.gain * math.prod(-z for z in kept) / math.prod(-p for p in self.poles)
        zeros = [1 / zero for zero in kept] + [0j] * (len(self.poles) - len(self.zeros))
        return Section(tuple(zeros), tuple(1 / pole for pole in self.poles), gain.real)

    def doubled(self, centre: float, width: float) -> list["Section"]:
        """After s → (s² + centre²)/(width·s): a section for each pole."""
        missing = len(self.poles) - len(self.zeros)
        zeros, poles = _split(self.zeros, centre, width), _split(self.poles, centre, width)
        gain = self.gain * width**missing
        if missing:
            # With the lower poles, zeros at 0 make a highpass, however wide the band is.
            zeros = [(0j,) * missing, *(zeros or [()])]
        if len(poles) == 1:
            return [Section(zeros[0], poles[0], gain)]
        # Give the first section unit gain where the passband has gone.
        passes_dc = all(self.poles) and abs(self.at(0)) > (0 if missing else abs(self.gain))
        level = abs(Section(zeros[0], poles[0], 1).at(1j * centre if passes_dc else 0)) or 1
        return [Section(zeros[0], poles[0], 1 / level), Section(zeros[1], poles[1], gain * level)]


def _split(roots: Roots, centre: float, width: float) -> list[Roots]:
    """The solutions of s² - root·width·s + centre² = 0, as real quadratics, the lower first."""

    def solve(root: complex) -> Roots:
        half = root * width / 2
        offset = cmath.sqrt((half - centre) * (half + centre))
        large = half + offset if (half.conjugate() * offset).real >= 0 else half - offset
        return (large.conjugate() if large.imag and not root.imag else centre**2 / large), large

    if roots and roots[0].imag:
        return [pair(root) for root in solve(roots[0])]
    return [solve(root) for root in roots]


def pair(root: complex) -> Roots:
    """A root and its conjugate."""
    return complex(root), complex(root).conjugate()


def interleaved(sections: Sequence[T]) -> list[T]:
    """Reorder sections, given from least to most resonant, so that a signal survives them.

    In the given order the damped half of a long cascade buries the band edge in round-off, which
    the resonant half then amplifies. Every other section is a milder filter of the same shape, so
    taking those first, recursively, keeps every partial product moderate.
    """
    if len(sections) <= 6:
        return list(sections)
    last = (len(sections) - 1) % 2
    return interleaved(sections[1 - last :: 2]) + interleaved(sections[last::2])


def _real_factors(name: str, roots: Array) -> list[Roots]:
    """Conjugate pairs, then the real roots two at a time."""
    real = abs(roots.imag) <= 1e-12 * abs(roots)
    upper, lower = (roots[~real & (sign * roots.imag > 0)].tolist() for sign in (1, -1))
    matched = len(upper) == len(lower)
    for root in upper if matched else ():
        gaps = [abs(root - other.conjugate()) for other in lower]
        matched &= min(gaps) <= 1e-9 * abs(root)
        lower.pop(gaps.index(min(gaps)))
    if not matched:
        raise ValueError(f"{name} must be real or come in conjugate pairs")
    singles = [complex(root) for root in sorted(roots[real].real)]
    return [*map(pair, upper), *(tuple(singles[i : i + 2]) for i in range(0, len(singles), 2))]


def grouped(zeros: Array, poles: Array, gain: float) -> list[Section]:
    """Sections for any real filter: the most resonant poles choose the nearest zeros first."""
    spare, factors = _real_factors("zeros", zeros), _real_factors("poles", poles)
    factors.sort(key=lambda roots: (-len(roots), abs(math.cos(cmath.phase(roots[0])))))
    share, sections = abs(gain) ** (1 / len(factors)), []
    for roots in factors:
        # Pairs of zeros go first, because only pairs of poles can take them.
        ranks = [(-len(near), abs(near[0] - roots[0])) for near in spare]
        chosen = spare.pop(ranks.index(min(ranks))) if spare else ()
        sections.append(Section(chosen, roots, share))
    sections[-1] = sections[-1]._replace(gain=math.copysign(share, gain))
    return interleaved(sections[::-1])
