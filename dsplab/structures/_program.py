"""A structure as the sums that one sample costs, and the loop that evaluates them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from dsplab._checks import Array
from dsplab._jit import compiled
from dsplab.structures._layout import Block, Layout, fold


class Term(NamedTuple):
    """``gain * source[n - delay]``."""

    gain: float
    source: str
    delay: int = 0


class Sum(NamedTuple):
    """The newest value of the signal `name`. `side` says whose coefficients it uses.

    That is "b", "a" or "ba" of block number `owner`, "" for a plain sum, or "fold" for the sum of
    two samples on their way to one multiplier.
    """

    name: str
    terms: tuple[Term, ...]
    owner: int = 0
    side: str = ""


class Wiring(NamedTuple):
    """The signals of one block: what enters, what leaves, and what fills its delays."""

    source: str
    line: str
    output: str


def wirings(layout: Layout) -> list[Wiring]:
    """The names of the signals, block by block. The input is x and the output y."""
    count, source, result = len(layout.blocks), "x", []
    for index, each in enumerate(layout.blocks):
        number = str(index + 1) if count > 1 else ""
        output = "y" if index == count - 1 and len(layout.branches) < 2 else f"y{number}"
        line = {"canonical": f"w{number}", "transposed": f"v{number}_" if number else "v"}.get(
            each.form, f"x{number}"
        )
        result.append(Wiring(source, line, output))
        if index < len(layout.series):
            source = output
    return result


def _sums(each: Block, index: int, wiring: Wiring) -> Iterator[Sum]:
    source, line, output = wiring

    def made(name: str, side: str, *terms: Term) -> Sum:
        return Sum(name, tuple(term for term in terms if term.gain), index, side)

    def feedback(signal: str) -> list[Term]:
        return [Term(-gain, signal, k) for k, gain in enumerate(each.a) if k]

    forward = [Term(gain, line, k) for k, gain in enumerate(each.b)]
    if each.form == "canonical":
        yield made(line, "a", Term(1, source), *feedback(line))
        yield made(output, "b", *forward)
        return
    if each.form == "transposed":
        b, a = (side + (0,) * each.order for side in (each.b, each.a))
        for k in range(each.order + 1):
            returned = [Term(-a[k], output)] if k else []
            waiting = [Term(1, f"{line}{k + 1}", 1)] if k < each.order else []
            yield made(f"{line}{k}" if k else output, "ba", Term(b[k], source), *returned, *waiting)
        return
    if line != source:
        yield made(line, "", Term(1, source))
    if each.form == "folded":
        (first, sign), forward = fold(each.b), []
        for k in range(first, (first + each.order) // 2 + 1):
            mirror = first + each.order - k
            if k == mirror:
                forward.append(Term(each.b[k], line, k))
            elif each.b[k]:
                pair = f"u{line[1:]}_{k}" if line[1:] else f"u{k}"
                yield made(pair, "fold", Term(1, line, k), Term(sign, line, mirror))
                forward.append(Term(each.b[k], pair))
    yield made(output, "ba", *forward, *feedback(output))


class Program:
    """The sums in the order of evaluation, and the memory that they work on.

    Signal 0 is the input, and signal i + 1 is the result of sum i. A signal with D delays has
    D + 1 cells, from ``starts[signal]`` on.
    """

    def __init__(self, layout: Layout) -> None:
        wired = wirings(layout)
        self.sums = [s for i, each in enumerate(layout.blocks) for s in _sums(each, i, wired[i])]
        if len(layout.branches) > 1:
            outputs = wired[len(layout.series) :]
            self.sums.append(Sum("y", tuple(Term(1, wiring.output) for wiring in outputs)))
        self.signals = {name: i for i, name in enumerate(["x", *(s.name for s in self.sums)])}
        terms = [term for each in self.sums for term in each.terms]
        self.gains = np.array([term.gain for term in terms], float)
        self.sources = np.array([self.signals[term.source] for term in terms], np.int64)
        self.delays = np.array([term.delay for term in terms], np.int64)
        self.bounds = np.cumsum([0, *(len(each.terms) for each in self.sums)], dtype=np.int64)
        self.sizes = np.ones(len(self.signals), np.int64)
        np.maximum.at(self.sizes, self.sources, self.delays + 1)
        self.starts = np.cumsum(self.sizes) - self.sizes

    def run(self, x: Array, memory: Array, time: int, circular: bool) -> Array:
        """One channel's output from sample number `time` on. Updates `memory`."""
        terms = self.gains, self.sources, self.delays, self.bounds
        cells = self.starts, self.sizes, self.signals["y"]
        with np.errstate(over="ignore", invalid="ignore"):
            return _evaluate(x, memory, time, circular, *terms, *cells)


@compiled
def _evaluate(
    x: Array,
    memory: Array,
    time: int,
    circular: bool,
    gains: Array,
    sources: Array,
    delays: Array,
    bounds: Array,
    starts: Array,
    sizes: Array,
    output: int,
) -> Array:
    y = np.empty(len(x))
    newest = np.zeros(len(sizes), np.int64)
    if circular:
        for signal in range(len(sizes)):
            newest[signal] = (1 - time) % sizes[signal]
    for n in range(len(x)):
        if circular:
            for signal in range(len(sizes)):
                newest[signal] = (newest[signal] if newest[signal] else sizes[signal]) - 1
        else:
            # Each line's oldest sample spills into the next line's cell 0, soon overwritten.
            for cell in range(len(memory) - 1, 0, -1):
                memory[cell] = memory[cell - 1]
        memory[newest[0]] = x[n]
        for signal in range(1, len(sizes)):
            total = 0.0
            for term in range(bounds[signal - 1], bounds[signal]):
                source = sources[term]
                cell = newest[source] + delays[term]
                if cell >= sizes[source]:
                    cell -= sizes[source]
                total += gains[term] * memory[starts[source] + cell]
            memory[starts[signal] + newest[signal]] = total
        y[n] = memory[starts[output] + newest[output]]
    return y
