"""C headers for CMSIS-DSP. They need only stdint.h, whose types are those of q15_t and q31_t."""

import textwrap
from typing import NamedTuple

import numpy as np

from dsplab._checks import Array
from dsplab._filter import Filter
from dsplab.fixedpoint import FixedFilter, arrange
from dsplab.fixedpoint._coefficients import binary_points
from dsplab.io._listings import summary
from dsplab.structures._layout import Block, Layout

_TYPES = {"f32": "float", "f64": "double", "q15": "int16_t", "q31": "int32_t"}
_MOST_STAGES, _MOST_TAPS = 127, 65_534
_SMALLEST, _LARGEST = 1e-30, 1e30  # well inside the range of a 32-bit float


class _Contents(NamedTuple):
    kind: str  # a key of _TYPES
    values: Array  # taps in time order, or rows of b0, b1, b2, -a1, -a2
    shift: int = 0
    remark: str = ""


def _applied(sos: Array) -> Array:
    return sos[:, [0, 1, 2, 4, 5]] * [1, 1, 1, -1, -1] + 0.0


def _in_range(values: Array) -> bool:
    peaks = abs(values).max(axis=-1)
    return bool(np.all((peaks == 0) | ((peaks > _SMALLEST) & (peaks < _LARGEST))))


def _floating(h: Filter) -> _Contents:
    if not h.is_real:
        raise ValueError("h has complex coefficients, but the filters of CMSIS-DSP are real")
    if h.is_fir and h.form != "sos":
        taps = h.ba[0]
        return _Contents("f32" if _in_range(taps) else "f64", taps)
    sos = h.sos
    if h.is_stable and not _in_range(np.cumprod(abs(sos[:, :3]).max(axis=1))[:, None]):
        sos = arrange(h, scaling="peak").sos
    if _in_range(sos[:, :3]) and _in_range(sos[:, 3:]):
        single = Filter.from_sos(sos.astype(np.float32))
        if single.is_stable or not h.is_stable:
            return _Contents("f32", _applied(sos))
    return _Contents("f64", _applied(sos), remark="32-bit floats cannot hold this filter.")


def _fixed(h: FixedFilter) -> _Contents:
    layout, rules = h._layout, h._arithmetic
    bits = 16 if max(rules.bits, rules.coefficient_bits) <= 16 else 32
    first = layout.blocks[0]
    if len(layout.blocks) == 1 and len(first.a) == 1 and h.structure != "cascade":
        values, same_sums = np.array(first.b), first.form != "transposed"
    elif layout.is_biquad_cascade:
        values, same_sums = _applied(layout.rows()), {e.form for e in layout.series} == {"direct1"}
    else:
        values, same_sums = np.zeros(0), False
    together = Layout((Block("tapped", tuple(values.ravel()), (1.0,)),))
    fraction = binary_points(together, bits)[0][0]
    words, shift = values * 2.0**fraction, bits - 1 - fraction
    if not words.size or (words != np.rint(words)).any():
        raise ValueError(
            f"CMSIS-DSP cannot hold the coefficients of this {h.structure!r} structure; make h "
            "with structure='cascade' and section='direct1', or structure='direct' if it is FIR"
        )
    overflow = "saturate" if bits == 16 else "wrap"
    settings = (rules.bits, rules.accumulator_bits, rules.rounding, rules.overflow)
    if shift and values.ndim == 1:
        remark = "The taps are divided by 2^POST_SHIFT to fit, so the output is shifted back."
    elif same_sums and settings == (bits, 64, "floor", overflow):
        remark = "The output equals that of the dsplab simulation bit for bit."
    else:
        remark = (
            "The coefficients are those of the dsplab simulation, but the arithmetic is not: "
            f"CMSIS-DSP has direct form I, bits={bits}, rounding='floor', overflow='{overflow}'."
        )
    return _Contents(f"q{bits - 1}", words.astype(np.int64), shift, remark)


def _literal(value: float, kind: str) -> str:
    if kind == "f32":
        return np.format_float_scientific(np.float32(value), trim="0") + "f"
    return "INT32_MIN" if kind == "q31" and value == -(2**31) else repr(value)


def _fir(contents: _Contents, name: str) -> tuple[dict[str, int], list[Array], list[str]]:
    kind, taps, macro = contents.kind, contents.values, name.upper()
    if kind == "q15":
        taps = np.pad(taps, (0, max(4 - len(taps), len(taps) % 2)))
    if len(taps) > _MOST_TAPS:
        raise ValueError(f"h has {len(taps)} taps, but CMSIS-DSP takes at most {_MOST_TAPS}")
    usage = [
        "The taps are in reverse order"
        + (", padded to an even number of at least 4." if kind == "q15" else "."),
        "",
        f"  static {_TYPES[kind]} state[{macro}_NUM_TAPS + BLOCK_SIZE];",
        f"  arm_fir_instance_{kind} s;",
        f"  arm_fir_init_{kind}(&s, {macro}_NUM_TAPS, {name}_coeffs, state, BLOCK_SIZE);",
        f"  arm_fir_{kind}(&s, input, output, BLOCK_SIZE);",
    ]
    if contents.shift:
        usage.append(f"  arm_shift_{kind}(output, {macro}_POST_SHIFT, output, BLOCK_SIZE);")
    lines = np.split(taps[::-1], range(4, len(taps), 4))
    return {"NUM_TAPS": len(taps)}, lines, usage


def _biquads(contents: _Contents, name: str) -> tuple[dict[str, int], list[Array], list[str]]:
    kind, rows, macro = contents.kind, contents.values, name.upper()
    if len(rows) > _MOST_STAGES:
        raise ValueError(f"h has {len(rows)} sections, but CMSIS-DSP takes at most {_MOST_STAGES}")
    form, cells = ("df2T", 2) if kind == "f64" else ("df1", 4)
    instance = "cascade_df2T_instance" if kind == "f64" else "casd_df1_inst"
    shift = f", {macro}_POST_SHIFT" if kind[0] == "q" else ""
    usage = [
        f"Each row is b0, {'0, ' * (kind == 'q15')}b1, b2, -a1, -a2: CMSIS-DSP adds its feedback.",
        "",
        f"  static {_TYPES[kind]} state[{cells} * {macro}_NUM_STAGES];",
        f"  arm_biquad_{instance}_{kind} s;",
        f"  arm_biquad_cascade_{form}_init_{kind}(",
        f"      &s, {macro}_NUM_STAGES, {name}_coeffs, state{shift});",
        f"  arm_biquad_cascade_{form}_{kind}(&s, input, output, BLOCK_SIZE);",
    ]
    lines = list(np.insert(rows, 1, 0, axis=1) if kind == "q15" else rows)
    return {"NUM_STAGES": len(rows)}, lines, usage


def header(h: Filter | FixedFilter, name: str) -> str:
    """The coefficients, their counts, and in a comment the calls that use them."""
    contents = _floating(h) if isinstance(h, Filter) else _fixed(h)
    kind, macro = contents.kind, name.upper()
    counts, rows, usage = (_fir if contents.values.ndim == 1 else _biquads)(contents, name)
    if kind[0] == "q":
        counts["POST_SHIFT"] = contents.shift
    comment = [*textwrap.wrap(contents.remark, 84), *usage]
    lines = [
        f"/* {summary(h, name)}",
        *(f" * {line}".rstrip() for line in comment),
        " */",
        f"#ifndef DSPLAB_{macro}_H",
        f"#define DSPLAB_{macro}_H",
        "",
        "#include <stdint.h>",
        "",
        *(f"#define {macro}_{key} {value}" for key, value in counts.items()),
        "",
        f"static const {_TYPES[kind]} {name}_coeffs[{sum(map(len, rows))}] = {{",
        *("    " + " ".join(f"{_literal(v, kind)}," for v in row.tolist()) for row in rows),
        "};",
        "",
        "#endif",
        "",
    ]
    return "\n".join(lines)
