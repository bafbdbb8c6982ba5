"""Which of an explorer's states the site records. static/grid.js finds its way among them.

A setting gives each control's index among its values. A block gives each control a list of
indices, and stands for all their combinations. A grid is a list of blocks, which may overlap.
Nothing here depends on the machine.
"""

import bisect
import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from dsplab.explore._controls import Control

Setting = tuple[int, ...]
Block = tuple[tuple[int, ...], ...]

FEWEST_STOPS = 5
FINE_STOPS = 25
LINE_STOPS = 129
_MOST_STEPS = 64  # a longer Stepper is thinned like a slider
_LARGEST_PRODUCT = 16_000
_SMALL = 100  # even a draft has all of so few states


def settings(blocks: Iterable[Block]) -> set[Setting]:
    """Every state of a grid."""
    return {setting for block in blocks for setting in itertools.product(*block)}


def _roundness(value: object) -> float:
    """The largest of …, 0.1, 0.5, 1, 5, 10, … that divides the value."""
    if not isinstance(value, int | float) or not math.isfinite(value):
        return 0
    digits, exponent = f"{abs(value):.8e}".replace(".", "").split("e")
    digits = digits.rstrip("0")
    return int(exponent) - len(digits) + digits.endswith("5") / 2 if digits else math.inf


def spread(control: Control, count: int, required: Iterable[int]) -> tuple[int, ...]:
    """`count` indices: both ends, those required, and round values spaced evenly between."""
    last = len(control.values) - 1
    stops = sorted({0, last, *required})
    if count > last:
        return tuple(range(last + 1))
    parts = dict.fromkeys(itertools.pairwise(stops), 1)
    for _ in range(count - len(stops)):
        parts[max(parts, key=lambda gap: (gap[1] - gap[0]) / parts[gap])] += 1
    for (low, high), number in parts.items():
        leeway = (high - low) // (4 * number)
        for part in range(1, number):
            even = low + (2 * part * (high - low) + number) // (2 * number)
            near = range(even - leeway, even + leeway + 1)
            stops.append(max(near, key=lambda i: (_roundness(control.values[i]), -abs(i - even))))
    return tuple(sorted(stops))


@dataclass(frozen=True)
class Anchor:
    """The start or a preset, and the groups of sliders that its handles move together."""

    setting: Setting
    dragged: tuple[tuple[int, ...], ...] = ()

    def block(self, varied: dict[int, tuple[int, ...]]) -> Block:
        """The states that differ from this one only in the `varied` controls."""
        return tuple(varied.get(k, (index,)) for k, index in enumerate(self.setting))


class Planner:
    """Chooses grids for some controls. The first anchor is the start."""

    def __init__(self, controls: Sequence[Control], anchors: Sequence[Anchor]) -> None:
        self._controls, self._anchors = controls, anchors
        self._whole = tuple(tuple(range(len(control.values))) for control in controls)
        self._sliders = [k for k, control in enumerate(controls) if _can_be_thinned(control)]
        self._options = [k for k in range(len(controls)) if k not in self._sliders]

    def full(self, budget: int) -> list[Block]:
        """The finest grid within `budget` states, or else the least that is worth publishing."""
        whole = math.prod(map(len, self._whole))
        if whole <= budget:
            return [*self._named(), *self._lines(self._anchors[0], 0, self._whole), self._whole]
        ladder = list(self._ladder())
        if not ladder:
            return self._around(self._stops({}), self._lattice(), 1)
        least = self._size(ladder[0], 1)
        # Lines for another choice spare a reader the coarse grid, so presets get them if they can.
        served = len(self._anchors)
        if self._size(ladder[0], served) > (least + budget) / 2:
            served = 1
        rung = bisect.bisect(ladder, max(budget, least), key=lambda c: self._size(c, served))
        coarse = ladder[max(rung - 1, 0)]
        return self._around(coarse, [coarse], served)

    def draft(self) -> list[Block]:
        """A few states of each kind: for looking at a page, and for tests."""
        if math.prod(map(len, self._whole)) <= _SMALL:
            return self.full(_SMALL)
        start, *presets = self._anchors
        stops = self._stops({})
        blocks = self._named()
        blocks += self._lines(start, LINE_STOPS, stops)
        for anchor in presets:
            blocks += self._lines(anchor, FEWEST_STOPS, anchor.block({}))
        blocks += self._planes(start, FEWEST_STOPS, start.block({}))
        options = {k: self._whole[k] for k in self._options}
        choices = {k: every for k, every in options.items() if self._controls[k].kind != "stepper"}
        for k in self._sliders:
            blocks.append(start.block(choices | {k: spread(self._controls[k], 2, ())}))
        for end in (0, -1):
            blocks.append(start.block({k: (self._whole[k][end],) for k in self._sliders}))
        return [*blocks, start.block(options)]

    def _named(self) -> list[Block]:
        return [anchor.block({}) for anchor in self._anchors]

    def _stops(self, counts: dict[int, int]) -> Block:
        """Each slider's stops on the coarse grid, and all of every other control."""
        stops = list(self._whole)
        for k in self._sliders:
            named = {anchor.setting[k] for anchor in self._anchors} | self._controls[k]._site
            stops[k] = spread(self._controls[k], counts.get(k, FEWEST_STOPS), named)
        return tuple(stops)

    def _ladder(self) -> Iterator[Block]:
        """Ever finer coarse grids. The slider with the fewest stops is the next to gain one."""
        counts = {k: len(stops) for k, stops in enumerate(self._stops({})) if k in self._sliders}
        while math.prod(map(len, coarse := self._stops(counts))) <= _LARGEST_PRODUCT:
            yield coarse
            thinned = [k for k in counts if counts[k] < len(self._whole[k])]
            if not thinned:
                return
            k = min(thinned, key=counts.__getitem__)
            counts[k] += 1 + counts[k] // 20
            # A slider that has all its values never snaps, which is worth a leap.
            if len(self._whole[k]) <= 1.25 * counts[k]:
                counts[k] = len(self._whole[k])

    def _lattice(self) -> list[Block]:
        """For too many sliders to combine: each has its stops while the rest keep to `site=`."""
        start, stops = self._anchors[0].setting, self._stops({})
        base = {k: self._whole[k] for k in self._options}
        base |= {k: tuple(sorted({start[k], *self._controls[k]._site})) for k in self._sliders}
        blocks = [self._anchors[0].block(base | {k: stops[k]}) for k in self._sliders]
        return blocks or [self._whole]

    def _size(self, coarse: Block, served: int) -> int:
        return len(settings(self._around(coarse, [coarse], served)))

    def _around(self, stops: Block, coarse: list[Block], served: int) -> list[Block]:
        """A coarse grid with its fine lines and planes, in the order that readers need them."""
        blocks = self._named()
        for anchor in self._anchors:
            blocks += self._lines(anchor, LINE_STOPS, stops)
        for anchor in self._anchors:
            blocks += self._planes(anchor, FINE_STOPS, stops)
        for anchor, option in itertools.product(self._anchors[:served], self._options):
            for k in self._sliders:
                fine = spread(self._controls[k], FINE_STOPS, stops[k])
                blocks.append(anchor.block({option: self._whole[option], k: fine}))
        return list(dict.fromkeys([*blocks, *coarse]))

    def _lines(self, anchor: Anchor, count: int, stops: Block) -> list[Block]:
        return [
            anchor.block(
                {k: spread(control, count, stops[k]) if k in self._sliders else self._whole[k]}
            )
            for k, control in enumerate(self._controls)
        ]

    def _planes(self, anchor: Anchor, count: int, stops: Block) -> list[Block]:
        return [
            anchor.block({k: spread(self._controls[k], count, stops[k]) for k in group})
            for group in anchor.dragged
        ]


def _can_be_thinned(control: Control) -> bool:
    long_stepper = control.kind == "stepper" and len(control.values) > _MOST_STEPS
    return control.kind == "slider" or long_stepper
