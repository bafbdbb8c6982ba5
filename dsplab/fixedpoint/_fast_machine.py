"""The tuned twin of `_machine.py`: a compiled loop for any structure, and one for biquads."""

from typing import NamedTuple

import numpy as np

from dsplab._checks import Array
from dsplab._jit import compiled, inlined
from dsplab.fixedpoint._coefficients import binary_points
from dsplab.fixedpoint._words import Arithmetic
from dsplab.structures._layout import Layout
from dsplab.structures._program import Program, wirings

_CHUNK = 1024  # samples that each section takes in turn, while they are still in the cache


class _Cut(NamedTuple):
    """Rounding as an addition and a shift: what to add before `dropped` bits are shifted out."""

    dropped: int
    always: int = 0
    if_negative: int = 0
    if_odd: int = 0


def _cut(rounding: str, dropped: int) -> _Cut:
    if rounding == "floor" or not dropped:
        return _Cut(dropped)
    half = 1 << (dropped - 1)
    return {
        "half_up": _Cut(dropped, half),
        "half_even": _Cut(dropped, half - 1, if_odd=1),
        "half_away": _Cut(dropped, half, if_negative=-1),
        "toward_zero": _Cut(dropped, if_negative=2 * half - 1),
    }[rounding]


class Machine:
    """A program whose gains are integers. `fractions` has the fraction bits of each sum's."""

    def __init__(self, layout: Layout, program: Program, arithmetic: Arithmetic) -> None:
        self._program, self._arithmetic = program, arithmetic
        points = binary_points(layout, arithmetic.coefficient_bits)
        self.fractions = [
            0 if each.side in ("", "fold") else points[each.owner][each.side == "a"]
            for each in program.sums
        ]
        scales = np.repeat(2.0 ** np.array(self.fractions), np.diff(program.bounds))
        self._gains = (program.gains * scales).astype(np.int64)
        self._cells = program.starts[program.sources] + program.delays
        rounding, early = arithmetic.rounding, [arithmetic.dropped(f) for f in self.fractions]
        late = [fraction - count for fraction, count in zip(self.fractions, early, strict=True)]
        self._product_cuts = np.array([_cut(rounding, count) for count in early], np.int64)
        self._sum_cuts = np.array([_cut(rounding, count) for count in late], np.int64)
        folds = np.array([each.side == "fold" for each in program.sums], np.int64)
        self._unused_bits = (64 - arithmetic.accumulator_bits) * (1 - folds)
        self._limits = 1 << (arithmetic.bits - 1 + 2 * folds)

        self._biquads = None
        roomy = arithmetic.accumulator_bits >= min(
            arithmetic.bits + arithmetic.coefficient_bits + 2, 64
        )
        if roomy and layout.is_biquad_cascade and all(e.form == "direct1" for e in layout.series):
            gains = layout.rows()[:, [0, 1, 2, 4, 5]] * [1, 1, 1, -1, -1]
            self._biquads = (gains * 2.0 ** points[0][0]).astype(np.int64)
            # Where each section's last two inputs and outputs live; -1 for a delay it lacks.
            lines = [program.signals[name] for w in wirings(layout) for name in (w.line, w.output)]
            exists = np.arange(2) < program.sizes[lines, None]
            self._state = np.where(exists, program.starts[lines, None] + [0, 1], -1).reshape(-1, 4)

    def run(self, x: Array, memory: Array) -> tuple[Array, int]:
        """One channel's output, and its count of overflows. Updates `memory`, a linear buffer."""
        program, bits = self._program, self._arithmetic.bits
        wraps, full = self._arithmetic.overflow == "wrap", 2.0 ** (bits - 1)
        words = (memory * full).astype(np.int64)
        with np.errstate(over="ignore"):
            # A single step takes the general loop, which fills every cell that a reader can see.
            if self._biquads is None or len(x) == 1:
                terms = self._gains, self._cells, program.bounds
                rules = self._product_cuts, self._sum_cuts, self._unused_bits, self._limits
                result = _any_structure(
                    x, words, *terms, *rules, program.starts, program.signals["y"], bits, wraps
                )
            else:
                exists = self._state >= 0
                state = words[self._state] * exists
                cut = self._sum_cuts[-1]
                result = _biquad_cascade(x, state, self._biquads, cut, bits, wraps)
                words[self._state[exists]] = state[exists]
        memory[:] = words / full
        return result[0], int(result[1])


@inlined
def _unpacked(row: Array) -> _Cut:
    return _Cut(row[0], row[1], row[2], row[3])


@inlined
def _dropping(value: int, cut: _Cut) -> int:
    negative, odd = (value >> 63) & cut.if_negative, (value >> cut.dropped) & cut.if_odd
    return (value + cut.always + negative + odd) >> cut.dropped


@inlined
def _fitted(value: int, half: int, wraps: bool) -> int:
    if wraps:
        return ((value + half) & (2 * half - 1)) - half
    return half - 1 if value > 0 else -half


@inlined
def _converted(sample: float, half: int) -> int:
    """The nearest word, ties upwards; beyond full scale, just enough to be seen as overflow."""
    steps = min(max(sample, -2.0), 2.0) * half
    whole = np.floor(steps)
    return np.int64(whole) + (steps - whole >= 0.5)


@compiled
def _any_structure(
    x: Array,
    words: Array,
    gains: Array,
    cells: Array,
    bounds: Array,
    product_cuts: Array,
    sum_cuts: Array,
    unused_bits: Array,
    limits: Array,
    starts: Array,
    output: int,
    bits: int,
    wraps: bool,
) -> tuple[Array, int]:
    y, half, overflows = np.empty(len(x)), 1 << (bits - 1), 0
    cells = cells.astype(np.uint64)  # unsigned indices need no check for wrapping round
    for n in range(len(x)):
        for cell in range(len(words) - 1, 0, -1):
            words[np.uint64(cell)] = words[np.uint64(cell - 1)]
        value = _converted(x[n], half)
        if not -half <= value < half:
            value, overflows = _fitted(value, half, False), overflows + 1
        words[0] = value
        for k in range(len(limits)):
            total, product_cut = 0, _unpacked(product_cuts[k])
            for term in range(bounds[k], bounds[k + 1]):
                product = gains[np.uint64(term)] * words[cells[np.uint64(term)]]
                if product_cut.dropped:
                    product = _dropping(product, product_cut)
                total += product
            held = (total << unused_bits[k]) >> unused_bits[k]  # the accumulator wraps
            value, limit = _dropping(held, _unpacked(sum_cuts[k])), limits[k]
            if not -limit <= value < limit:
                value, overflows = _fitted(value, limit, wraps), overflows + 1
            elif held != total:
                overflows += 1
            words[starts[k + 1]] = value
        y[n] = words[starts[output]] / half
    return y, overflows


@compiled
def _biquad_cascade(
    x: Array, state: Array, gains: Array, sum_cut: Array, bits: int, wraps: bool
) -> tuple[Array, int]:
    y, half, overflows = np.empty(len(x)), 1 << (bits - 1), 0
    cut = _unpacked(sum_cut)
    step, symmetric = 1 / half, cut.if_negative != 0 or cut.if_odd != 0
    scratch = np.empty(_CHUNK, np.int64)
    for start in range(0, len(x), _CHUNK):
        inputs, outputs = x[start : start + _CHUNK], y[start : start + _CHUNK]
        words = scratch[: len(inputs)]
        for n in range(len(words)):
            value = _converted(inputs[n], half)
            words[n] = min(max(value, -half), half - 1)
            overflows += words[n] != value
        for k in range(len(gains)):
            b0, b1, b2, a1, a2 = gains[k, 0], gains[k, 1], gains[k, 2], gains[k, 3], gains[k, 4]
            x1, x2, y1, y2 = state[k, 0], state[k, 1], state[k, 2], state[k, 3]
            for n in range(len(words)):
                x0 = words[n]
                total = b0 * x0 + b1 * x1 + b2 * x2 + a2 * y2 + a1 * y1
                y0 = _dropping(total, cut) if symmetric else (total + cut.always) >> cut.dropped
                if (y0 + half) >> bits:
                    y0, overflows = _fitted(y0, half, wraps), overflows + 1
                words[n], x1, x2, y1, y2 = y0, x0, x1, y0, y1
            state[k, 0], state[k, 1], state[k, 2], state[k, 3] = x1, x2, y1, y2
        for n in range(len(words)):
            outputs[n] = words[n] * step
    return y, overflows
