"""C headers for CMSIS-DSP. They need only stdint.h, whose types are those of q15_t and q31_t."""

import contextlib
import textwrap
from typing import NamedTuple

import numpy as np

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import Filter
from dsplab.fixedpoint import FixedFilter
from dsplab.io._chip import Chip, chip_for
from dsplab.io._fidelity import Fidelity, is_silent, measure
from dsplab.io._listings import summary

_TYPES = {"f32": "float", "f64": "double", "q15": "int16_t", "q31": "int32_t"}
_MOST_CMSIS_STAGES, _MOST_CMSIS_TAPS = 127, 65_534

# Helium cores read taps a whole vector at a time, and keep partial sums in the state array.
_TAPS_PER_VECTOR = {"f32": 4, "f64": 1, "q15": 8, "q31": 4}
_STATE_BEYOND_TAPS = {
    "f32": "2 * BLOCK_SIZE",
    "f64": "BLOCK_SIZE",
    "q15": "BLOCK_SIZE",
    "q31": "BLOCK_SIZE + 8 * ((BLOCK_SIZE + 3) / 4)",
}


class _Body(NamedTuple):
    counts: dict[str, int]
    rows: list[Array]
    usage: list[str]


def _literal(value: float, kind: str) -> str:
    if kind == "f32":
        return np.format_float_scientific(np.float32(value), trim="0") + "f"
    return "INT32_MIN" if kind == "q31" and value == -(2**31) else repr(value)


def _fir(chip: Chip, name: str) -> _Body:
    kind, taps, macro = chip.kind, chip.stored, name.upper()
    if kind == "q15":
        taps = np.pad(taps, (0, max(4 - len(taps), len(taps) % 2)))
    if len(taps) > _MOST_CMSIS_TAPS:
        raise ValueError(f"h has {len(taps)} taps, but CMSIS-DSP takes at most {_MOST_CMSIS_TAPS}")
    array = np.pad(taps[::-1], (0, -len(taps) % _TAPS_PER_VECTOR[kind]))
    usage = [
        "The taps are in reverse order"
        + (", padded to an even number of at least 4." if kind == "q15" else "."),
        *["The zeros beyond NUM_TAPS fill a Helium core's last vector."] * (len(array) > len(taps)),
        "",
        f"  static {_TYPES[kind]} state[{macro}_NUM_TAPS + {_STATE_BEYOND_TAPS[kind]}];",
        f"  arm_fir_instance_{kind} s;",
        f"  arm_fir_init_{kind}(&s, {macro}_NUM_TAPS, {name}_coeffs, state, BLOCK_SIZE);",
        f"  arm_fir_{kind}(&s, input, output, BLOCK_SIZE);",
    ]
    if chip.shift:
        usage.append(f"  arm_shift_{kind}(output, {macro}_POST_SHIFT, output, BLOCK_SIZE);")
    return _Body({"NUM_TAPS": len(taps)}, np.split(array, range(4, len(array), 4)), usage)


def _biquads(chip: Chip, name: str) -> _Body:
    kind, rows, macro = chip.kind, chip.stored, name.upper()
    if len(rows) > _MOST_CMSIS_STAGES:
        raise ValueError(
            f"h has {len(rows)} sections, but CMSIS-DSP takes at most {_MOST_CMSIS_STAGES}"
        )
    instance, function, cell, cells = {
        "f64": ("cascade_df2T_instance", "cascade_df2T", "double", 2),
        "q31_32x64": ("cas_df1_32x64_ins", "cas_df1_32x64", "int64_t", 4),
    }.get(chip.precision, ("casd_df1_inst", "cascade_df1", _TYPES[kind], 4))
    shift = f", {macro}_POST_SHIFT" if chip.bits else ""
    usage = [
        f"Each row is b0, {'0, ' * (kind == 'q15')}b1, b2, -a1, -a2: CMSIS-DSP adds its feedback.",
        "",
        f"  static {cell} state[{cells} * {macro}_NUM_STAGES];",
        f"  arm_biquad_{instance}_{kind} s;",
        f"  arm_biquad_{function}_init_{kind}(",
        f"      &s, {macro}_NUM_STAGES, {name}_coeffs, state{shift});",
        f"  arm_biquad_{function}_{kind}(&s, input, output, BLOCK_SIZE);",
    ]
    if kind == "f32":
        usage += [
            "",
            "On a Helium core (Cortex-M55, M85) the init call must be this one instead:",
            "",
            f"  static arm_biquad_mod_coef_f32 modified[{macro}_NUM_STAGES];",
            "  arm_biquad_cascade_df1_mve_init_f32(",
            f"      &s, {macro}_NUM_STAGES, {name}_coeffs, modified, state);",
        ]
    lines = list(np.insert(rows, 1, 0, axis=1) if kind == "q15" else rows)
    return _Body({"NUM_STAGES": len(rows)}, lines, usage)


def _measured(design: Filter, chip: Chip, coarse: bool = False) -> Fidelity:
    return measure(design, chip.filter(design.fs), chip.run, coarse=coarse, bits=chip.bits)


def _remedy(design: Filter, tried: str) -> str:
    """The wider forms that pass the same measurement."""
    if is_silent(design):
        return "Export the filter that h was made from."
    working = []
    for precision in ("q31" if design.is_fir else "q31_32x64", "f64"):
        with contextlib.suppress(ValueError):  # a form that cannot hold the filter at all
            found = None if precision == tried else _measured(design, chip_for(design, precision))
            if found and not found.fault:
                working.append(f'precision="{precision}" ({found.figures})')
    if not working:
        return "No wider form works: lower the sampling rate or the order, and design it again."
    return f"Export it with {' or '.join(working)}."


def header(h: Filter | FixedFilter, name: str, precision: str | None = None) -> str:
    """The coefficients, their counts, and in a comment the calls that use them."""
    chip, design = chip_for(h, precision), h.design if isinstance(h, FixedFilter) else h
    kind, macro = chip.kind, name.upper()
    counts, rows, usage = (_fir if chip.values.ndim == 1 else _biquads)(chip, name)
    if chip.bits:
        counts["POST_SHIFT"] = chip.shift
    as_simulated = isinstance(h, FixedFilter) and precision is None
    found = _measured(design, chip, coarse=as_simulated or precision == "q15")
    notes = [f"In {chip.precision}, measured against the design: {found.figures}.", chip.remark]
    if found.fault:
        remedy = _remedy(design, chip.precision)
        notes.insert(1, f"WARNING: this is not the filter that was designed. {remedy}")
        check.warn(
            f"in {chip.precision} this is not the filter that was designed: {found.fault}. {remedy}"
        )
    comment = [*(line for note in notes for line in textwrap.wrap(note, 84)), *usage]
    lines = [
        f"/* {summary(design if precision else h, name)}",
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
