"""Where everything in a block diagram goes. Lengths are in points, with y upwards."""

import functools
import itertools
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from dsplab.structures._layout import Block, Layout, fold
from dsplab.structures._program import Wiring, wirings

Point = tuple[float, float]
PAGE = 742
ADDER, BOX_WIDTH, BOX_HEIGHT, TRIANGLE = 10, 30, 22, 18
_ROW, _SPAN, _TAP, _FOLDED_TAP, _GAP = 72, 112, 74, 96, 44
_MOST_MULTIPLIERS = 100
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


class Label(NamedTuple):
    at: Point
    text: str
    align: str = "center"


class Probe(NamedTuple):
    """Where to write the value of ``signal[n - delay]``."""

    at: Point
    signal: str
    delay: int
    align: str


def number_text(value: float) -> str:
    """As many digits as fit between two taps, and a true minus sign."""
    digits = 4 if 0.1 <= abs(value) < 1e4 else 3 if 1e-3 <= abs(value) < 1e4 else 2
    return f"{value + 0.0:.{digits}g}".replace("e-0", "e-").replace("-", "−")


@dataclass
class Sketch:
    """A wire that ends on an adder or a delay is drawn with an arrowhead at its edge."""

    wires: list[list[Point]] = field(default_factory=list)
    adders: list[Point] = field(default_factory=list)
    delays: list[Point] = field(default_factory=list)
    gains: list[tuple[Point, int]] = field(default_factory=list)  # centre, heading in degrees
    labels: list[Label] = field(default_factory=list)
    probes: list[Probe] = field(default_factory=list)
    end: Point = (0, 0)

    def wire(self, *points: Point) -> None:
        self.wires.append(list(points))

    def delay(self, start: Point, centre: Point, end: Point, count: int = 1) -> None:
        self.wire(start, centre)
        self.wire(centre, end)
        self.delays.append(centre)
        self.labels.append(Label(centre, f"z⁻{count}".translate(_RAISED)))

    def gain(self, start: Point, end: Point, value: float) -> None:
        """A level or downward wire through a multiplier; plain for 1, absent for 0."""
        if value:
            self.wire(start, end)
        if value in (0, 1):
            return
        x, y = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
        if start[1] == end[1]:
            self.gains.append(((x, y), 0 if end[0] > start[0] else 180))
            self.labels.append(Label((x, y - 18), number_text(value)))
        else:
            self.gains.append(((x, y), 270))
            self.labels.append(Label((x + 7, y - 14), number_text(value), "left"))

    def collect(self, places: Sequence[Point], inputs: list[int]) -> None:
        """Sum along `places` towards the last, where `inputs` wires arrive at each."""
        previous = None
        for place, count in zip(places, inputs, strict=True):
            if previous is not None and (count or place == places[-1]):
                self.wire(previous, place)
            if count + (previous is not None) > 1:
                self.adders.append(place)
            if count:
                previous = place

    def signal(self, at: Point, name: str) -> None:
        """Name the signal on the wire at `at`, with room above for its value."""
        self.labels.append(Label((at[0], at[1] + 13), f"{name}[n]"))
        self.probes.append(Probe((at[0], at[1] + 29), name, 0, "center"))

    def place(self, part: "Sketch", x: float, y: float) -> Point:
        """Copy in `part` with its input at (x, y). Returns where its output is."""

        def moved(point: Point) -> Point:
            return point[0] + x, point[1] + y

        self.wires += [[moved(point) for point in wire] for wire in part.wires]
        self.adders += map(moved, part.adders)
        self.delays += map(moved, part.delays)
        self.gains += [(moved(at), heading) for at, heading in part.gains]
        self.labels += [label._replace(at=moved(label.at)) for label in part.labels]
        self.probes += [probe._replace(at=moved(probe.at)) for probe in part.probes]
        return moved(part.end)

    @property
    def bottom(self) -> float:
        return min(y for wire in self.wires for _, y in wire)

    @property
    def limits(self) -> tuple[Point, Point]:
        """The x and y limits that hold everything, labels and values included."""
        xs = [x for wire in self.wires for x, _ in wire]
        return (min(xs) - 26, max(xs) + 22), (self.bottom - 32, 42)


def _stops(*sides: tuple[float, ...]) -> list[int]:
    """The delays that get a row. Three or more in a row with nothing between share one box."""
    used = sorted({0} | {k for side in sides for k, gain in enumerate(side) if gain})
    stops = [0]
    for low, high in itertools.pairwise(used):
        stops += range(low + 1, high + 1) if high - low < 3 else [high]
    return stops


def _ladder(each: Block, wiring: Wiring) -> Sketch:
    """The three recursive forms, and a short FIR section: three columns and a row per delay."""
    part, stops = Sketch(), _stops(each.b, each.a)
    b = [each.b[k] if k < len(each.b) else 0 for k in stops]
    a = [-each.a[k] if 0 < k < len(each.a) else 0 for k in stops]
    rows = [-_ROW * row for row in range(len(stops))]
    left, middle, right = 0, _SPAN, 2 * _SPAN

    def gains(start: float, end: float, values: list[float]) -> None:
        for y, value in zip(rows, values, strict=True):
            part.gain((start, y), (end, y), value)

    def line(x: float, name: str, side: int, *fed: list[float]) -> None:
        last = max((row for values in fed for row, value in enumerate(values) if value), default=0)
        for row in range(1, last + 1):
            y = rows[row] + _ROW / 2
            part.delay((x, rows[row - 1]), (x, y), (x, rows[row]), stops[row] - stops[row - 1])
            align = "left" if side > 0 else "right"
            part.probes.append(Probe((x + 20 * side, y - 3), name, stops[row], align))

    def column(x: float, inputs: list[int]) -> None:
        part.collect([(x, y) for y in reversed(rows)], inputs[::-1])

    both = [bool(forward) + bool(back) for forward, back in zip(b, a, strict=True)]
    part.end = (right if any(a) else middle, 0)
    if each.form == "canonical":
        part.wire((left, 0), (middle, 0))
        part.signal((middle, 0), wiring.line)
        line(middle, wiring.line, 1, b, a)
        gains(middle, left, a)
        gains(middle, right, b)
        column(left, [1, *map(bool, a[1:])])
        column(right, [*map(bool, b)])
        part.end = (right, 0)
        return part
    gains(left, middle, b)
    gains(right, middle, a)
    if any(a):
        part.wire((middle, 0), part.end)
    if each.form != "transposed":
        line(left, wiring.line, 1, b)
        line(right, wiring.output, -1, a)
        column(middle, both)
        return part
    for x, values in ((left, b), (right, a)):
        fed = [(x, y) for y, value in zip(rows, values, strict=True) if value and y]
        part.wires += [list(pair) for pair in itertools.pairwise([(x, 0), *fed])]
    for row, y in enumerate(rows):
        waiting = row + 1 < len(rows)
        if both[row] + waiting > 1:
            part.adders.append((middle, y))
        if waiting:
            centre = (middle, y - _ROW / 2)
            part.delay((middle, y - _ROW), centre, (middle, y), stops[row + 1] - stops[row])
            name = f"{wiring.line}{stops[row] + 1}"
            part.probes.append(Probe((middle + 20, centre[1] - 3), name, 1, "left"))
    return part


def _tapped(each: Block, wiring: Wiring) -> Sketch:
    part, stops, low = Sketch(), _stops(each.b), -100
    for i, k in enumerate(stops):
        x = i * _TAP
        if i:
            part.delay((x - _TAP, 0), (x - _TAP / 2, 0), (x, 0), k - stops[i - 1])
            part.probes.append(Probe((x - _TAP / 2, 22), wiring.line, k, "center"))
        part.gain((x, 0), (x, low), each.b[k])
    places = [(i * _TAP, low) for i in range(len(stops))]
    part.collect(places, [bool(each.b[k]) for k in stops])
    part.end = (places[-1][0] + 44, low)
    part.wire(places[-1], part.end)
    return part


def _folded(each: Block, wiring: Wiring) -> Sketch:
    """The delay line runs out along the top and back underneath, so that mirrored taps meet."""
    part, (first, sign) = Sketch(), fold(each.b)
    taps, back, low = each.b[first:], -76, -176
    order, x, places = len(taps) - 1, 0.0, []

    def delay(start: Point, centre: Point, end: Point, k: int, count: int = 1) -> None:
        part.delay(start, centre, end, count)
        above = 22 if centre[1] == 0 else -22
        part.probes.append(Probe((centre[0], centre[1] + above), wiring.line, k, "center"))

    if first:
        x = _TAP
        delay((0, 0), (x / 2, 0), (x, 0), first, first)
    for k in range(order // 2 + 1):
        drop = x if 2 * k == order else x + 22
        if k:
            before, centre = x - _FOLDED_TAP, x - 38
            delay((before, 0), (centre, 0), (x, 0), first + k)
            delay((x, back), (centre, back), (before, back), first + order - k + 1)
        if 2 * k == order:
            part.wire((x, 0), (x, back))
            if taps[k]:
                part.wire((x, back), (x, back - 10))
        elif taps[k]:
            meeting = (x, back / 2)
            part.adders.append(meeting)
            part.wire((x, 0), meeting)
            part.wire((x, back), meeting)
            part.wire(meeting, (drop, back / 2), (drop, back - 10))
            if sign < 0:
                part.labels.append(Label((x - 11, back / 2 - 18), "−"))
        part.gain((drop, back - 10), (drop, low), taps[k])
        places.append((drop, low))
        x += _FOLDED_TAP
    x -= _FOLDED_TAP
    if order % 2:
        turn = (x + 56, back / 2)
        part.wire((x, 0), (turn[0], 0))
        part.delay((turn[0], 0), turn, (turn[0], back))
        part.wire((turn[0], back), (x, back))
        part.probes.append(Probe((turn[0], 13), wiring.line, first + order // 2 + 1, "center"))
    part.collect(places, [bool(tap) for tap in taps[: len(places)]])
    part.end = (x + (66 if order % 2 else 50), low)
    part.wire(places[-1], part.end)
    return part


def _part(each: Block, wiring: Wiring, alone: bool) -> Sketch:
    if each.form == "folded" and each.order:
        return _folded(each, wiring)
    if each.form == "tapped" and alone and each.order:
        return _tapped(each, wiring)
    return _ladder(each, wiring)


@functools.lru_cache(maxsize=64)
def sketch(layout: Layout) -> Sketch:
    """The whole diagram. Sections that do not fit across the page continue underneath."""
    count = sum(bool(gain) for each in layout.blocks for gain in each.b + each.a[1:])
    if count > _MOST_MULTIPLIERS:
        raise ValueError(
            f"a diagram holds at most {_MOST_MULTIPLIERS} coefficients, and this one has {count}"
        )
    wired, whole = wirings(layout), Sketch()
    alone = len(wired) == 1
    parts = [_part(each, wiring, alone) for each, wiring in zip(layout.blocks, wired, strict=True)]
    whole.signal((6, 0), "x")
    at: Point = (0, 0)
    top = 0.0
    for index, part in enumerate(parts[: len(layout.series)]):
        x = at[0] + (64 if index else _GAP)
        route = [(at[0] + 14, at[1]), (at[0] + 14, top)] if at[1] != top else []
        if index and x + part.end[0] > PAGE - 100:
            lane = whole.bottom - 42
            x, top = _GAP, lane - 52
            route = [(at[0] + 56, at[1]), (at[0] + 56, lane), (0, lane), (0, top)]
            whole.signal((at[0] + 34, at[1]), wired[index].source)
        elif index:
            whole.signal((at[0] + 32, top), wired[index].source)
        whole.wire(at, *route, (x, top))
        at = whole.place(part, x, top)
    if branches := parts[len(layout.series) :]:
        bus = at[0] + _GAP
        total = bus + _GAP + max(part.end[0] for part in branches) + 72
        fork, places = at, []
        for part, wiring in zip(branches, wired[len(layout.series) :], strict=True):
            whole.wire(fork, (bus, top))
            fork = (bus, top)
            whole.wire(fork, (bus + _GAP, top))
            places.append((total, top))
            whole.wire(whole.place(part, bus + _GAP, top), places[-1])
            if len(branches) > 1:
                whole.signal((total - 38, top), wiring.output)
            top += part.bottom - 72
        whole.collect(places[::-1], [1] * len(places))
        at = places[0]
    whole.end = (at[0] + 56, at[1])
    whole.wire(at, whole.end)
    whole.signal((at[0] + 46, at[1]), "y")
    return whole
