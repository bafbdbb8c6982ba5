"""A filter as CMSIS-DSP holds it, and the arithmetic that its plain C functions do."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from dsplab._checks import Array
from dsplab._filter import Filter
from dsplab._jit import compiled, inlined
from dsplab.fixedpoint import FixedFilter, arrange, to_integers
from dsplab.fixedpoint._coefficients import binary_points
from dsplab.fixedpoint._fixed_filter import arithmetic_of, from_words
from dsplab.fixedpoint._words import Arithmetic, fitted
from dsplab.structures._layout import Block, Layout, block
from dsplab.structures._realization import layout_of

PRECISIONS = ("f32", "f64", "q15", "q31", "q31_32x64")
_ARITHMETIC = {
    "q15": Arithmetic(16, 16, 64, "floor", "saturate"),
    "q31": Arithmetic(32, 32, 64, "floor", "wrap"),
}
_SMALLEST, _LARGEST = 1e-30, 1e30  # well inside the range of a 32-bit float
_LONGEST_SHIFT = 30
_SHIFTED_TAPS = "The taps are divided by 2^POST_SHIFT to fit, so the output is shifted back."


class Chip(NamedTuple):
    """`values` are taps in time order, or rows of b0, b1, b2, -a1, -a2, after rounding."""

    precision: str
    values: Array
    shift: int = 0
    remark: str = ""

    @property
    def kind(self) -> str:
        """The type of the samples and the coefficients."""
        return self.precision[:3]

    @property
    def bits(self) -> int | None:
        """The length of a fixed-point word."""
        return _ARITHMETIC[self.kind].bits if self.kind in _ARITHMETIC else None

    @property
    def stored(self) -> Array:
        """The numbers in memory."""
        if self.bits is None:
            return self.values
        return (self.values * 2.0 ** (self.bits - 1 - self.shift)).astype(np.int64)

    def filter(self, fs: float) -> Filter:
        """The transfer function of the stored coefficients."""
        if self.values.ndim == 1:
            return Filter.from_ba(self.values, fs=fs)
        return Filter.from_sos(np.insert(self.values * [1, 1, 1, -1, -1], 3, 1, axis=1), fs=fs)

    def run(self, x: Array, start: int = 0) -> Array:
        """The output from sample `start` on, on a full scale of ±1."""
        with np.errstate(over="ignore", invalid="ignore"):
            return self._fir(x, start) if self.values.ndim == 1 else self._biquads(x)[start:]

    def _fir(self, x: Array, start: int) -> Array:
        bits, taps = self.bits, self.stored
        if bits:
            x = to_integers(x, bits)
        elif self.kind == "f32":
            x, taps = x.astype(np.float32), taps.astype(np.float32)
        line, total = np.pad(x, (len(taps) - 1, 0))[start:], np.zeros(len(x) - start, x.dtype)
        for age, tap in enumerate(taps[::-1]):
            total += tap * line[age : age + len(total)]
        if not bits:
            return total.astype(float)
        words = fitted(total >> (bits - 1), bits, _ARITHMETIC[self.kind].overflow)
        return fitted(words << self.shift, bits, "saturate") / 2 ** (bits - 1)

    def _biquads(self, x: Array) -> Array:
        from scipy.signal import sosfilt

        if self.precision == "f32":
            y = _single_cascade(x.astype(np.float32), self.values.astype(np.float32))
            return y.astype(float)
        if self.precision == "q31_32x64":
            return _wide_cascade(to_integers(x, 32), self.stored, self.shift) / 2**31
        sos = self.filter(1).sos
        if self.precision == "f64":
            return sosfilt(sos, x)
        layout = Layout(tuple(block("direct1", row[:3], row[3:]) for row in sos))
        return from_words(layout, "cascade", 1, _ARITHMETIC[self.kind]).apply(x)


@compiled
def _single_cascade(x: Array, rows: Array) -> Array:
    for b0, b1, b2, a1, a2 in rows:
        x1 = x2 = y1 = y2 = np.float32(0)
        for n in range(len(x)):
            x0 = x[n]
            x[n] = b0 * x0 + b1 * x1 + b2 * x2 + a1 * y1 + a2 * y2
            x1, x2, y1, y2 = x0, x1, x[n], y1
    return x


@inlined
def _top_of_product(wide: int, word: int) -> int:
    """The top 64 of the 96 bits."""
    return (wide >> 32) * word + ((wide & 0xFFFFFFFF) * word >> 32)


@compiled
def _wide_cascade(x: Array, rows: Array, shift: int) -> Array:
    """Past outputs keep 64 bits, so that the feedback has next to no round-off to magnify."""
    for b0, b1, b2, a1, a2 in rows:
        x1 = x2 = y1 = y2 = 0
        for n in range(len(x)):
            total = (
                b0 * x[n] + b1 * x1 + b2 * x2 + _top_of_product(y1, a1) + _top_of_product(y2, a2)
            )
            x1, x2, y1, y2 = x[n], x1, total << (shift + 1), y1
            x[n] = y1 >> 32
    return x


def chip_for(h: Filter | FixedFilter, precision: str | None) -> Chip:
    """`h` as it is, or its design rounded afresh to one of the `PRECISIONS`."""
    if isinstance(h, FixedFilter) and precision is None:
        return _fixed(h)
    design = h.design if isinstance(h, FixedFilter) else h
    if not design.is_real:
        raise ValueError("h has complex coefficients, but the filters of CMSIS-DSP are real")
    if precision is None or precision[0] == "f":
        return _floating(design, precision)
    if precision == "q31_32x64" and design.is_fir:
        raise ValueError("precision='q31_32x64' is for feedback; give 'q31' for an FIR filter")
    chip = _fixed(FixedFilter(design, bits=_ARITHMETIC[precision[:3]].bits))
    if chip.shift > _LONGEST_SHIFT:
        raise ValueError(f"h has too much gain for precision={precision!r}; scale it down")
    return chip._replace(precision=precision, remark=_SHIFTED_TAPS * (chip.remark == _SHIFTED_TAPS))


def _applied(sos: Array) -> Array:
    return sos[:, [0, 1, 2, 4, 5]] * [1, 1, 1, -1, -1] + 0.0


def _in_range(values: Array) -> bool:
    peaks = abs(values).max(axis=-1)
    return bool(np.all((peaks == 0) | ((peaks > _SMALLEST) & (peaks < _LARGEST))))


def _floating(h: Filter, precision: str | None) -> Chip:
    if h.is_fir and h.form != "sos":
        values = h.ba[0]
        fits = _in_range(values)
    else:
        sos = h.sos
        if h.is_stable and not _in_range(np.cumprod(abs(sos[:, :3]).max(axis=1))[:, None]):
            sos = arrange(h, scaling="peak").sos
        values, fits = _applied(sos), _in_range(sos[:, :3]) and _in_range(sos[:, 3:])
    if precision == "f64":
        return Chip("f64", values)
    if fits:
        single = Chip("f32", values.astype(np.float32).astype(float))
        if precision or not h.is_stable or single.filter(h.fs).is_stable:
            return single
    if precision:
        raise ValueError(
            "h has coefficients beyond the range of 32-bit floats; use precision='f64'"
        )
    return Chip("f64", values, remark="32-bit floats cannot hold this filter.")


def _fixed(h: FixedFilter) -> Chip:
    layout, rules = layout_of(h), arithmetic_of(h)
    kind = "q15" if max(rules.bits, rules.coefficient_bits) <= 16 else "q31"
    native, first = _ARITHMETIC[kind], layout.blocks[0]
    if len(layout.blocks) == 1 and len(first.a) == 1 and h.structure != "cascade":
        values, same_sums = np.array(first.b), first.form != "transposed"
    elif layout.is_biquad_cascade:
        values, same_sums = _applied(layout.rows()), {e.form for e in layout.series} == {"direct1"}
    else:
        values, same_sums = np.zeros(0), False
    together = Layout((Block("tapped", tuple(values.ravel()), (1.0,)),))
    fraction = binary_points(together, native.bits)[0][0]
    words, shift = values * 2.0**fraction, native.bits - 1 - fraction
    if not words.size or (words != np.rint(words)).any():
        raise ValueError(
            f"CMSIS-DSP cannot hold the coefficients of this {h.structure!r} structure; make h "
            "with structure='cascade' and section='direct1', or structure='direct' if it is FIR"
        )
    if shift and values.ndim == 1:
        remark = _SHIFTED_TAPS
    elif same_sums and replace(rules, coefficient_bits=native.bits) == native:
        remark = "Without Helium, the output equals that of the dsplab simulation bit for bit."
    else:
        remark = (
            "The coefficients are those of the dsplab simulation, but the arithmetic is not: "
            f"CMSIS-DSP has direct form I, bits={native.bits}, rounding='floor', "
            f"overflow='{native.overflow}'."
        )
    return Chip(kind, values, shift, remark)
