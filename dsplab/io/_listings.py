"""Coefficients as Python, MATLAB and CSV."""

import contextlib
import textwrap
from collections.abc import Sequence

import numpy as np

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import Filter, is_product
from dsplab.fixedpoint import FixedFilter
from dsplab.fixedpoint._fixed_filter import arithmetic_of
from dsplab.io._fidelity import Fidelity, is_silent, measure
from dsplab.structures._layout import Block
from dsplab.structures._realization import layout_of

_MEANINGS = {
    "b": "b and a ascend in powers of 1/z, with a0 = 1.",
    "sos": "Each row is a section b0 b1 b2 a0 a1 a2, and the signal passes them in order.",
    "series_b": "The signal passes each series row b/a in order, then all the parallel rows, "
    "whose outputs are added.",
}


def summary(h: Filter | FixedFilter, name: str) -> str:
    """One line about `h`, without commas or comment marks."""
    if isinstance(h, Filter):
        what = f"{'FIR' if h.is_fir else 'IIR'} filter of order {h.order} at fs = {h.fs:.10g}"
    else:
        bits = arithmetic_of(h).coefficient_bits
        what = f"{h.structure} structure with {bits}-bit coefficients at fs = {h.fs:.10g}"
    stable = (h if isinstance(h, Filter) else h.filter).is_stable
    return f"{name}: {what}{'' if stable else '; NOT STABLE'}. Exported by dsplab."


def _padded(blocks: Sequence[Block], side: str) -> Array:
    width = max(each.order for each in blocks) + 1
    return np.array([(getattr(each, side) + (0.0,) * width)[:width] for each in blocks])


def _tables(h: Filter | FixedFilter) -> dict[str, Array]:
    """The coefficients in the form that `h` computes in: another would move its poles."""
    if isinstance(h, Filter):
        if h.form == "ba" or (h.is_fir and h.form != "sos"):
            return dict(zip("ba", h.ba, strict=True))
        return {"sos": h.sos}
    layout = layout_of(h)
    if h.structure == "cascade":
        return {"sos": layout.rows()}
    if len(layout.blocks) == 1:
        return {"b": np.array(layout.blocks[0].b), "a": np.array(layout.blocks[0].a)}
    parts = {"series": layout.series or (Block("tapped", (1.0,), (1.0,)),)}
    parts |= {"parallel": layout.branches} if layout.branches else {}
    return {f"{key}_{side}": _padded(part, side) for key, part in parts.items() for side in "ba"}


def _measured(design: Filter, listed: Filter, coarse: bool) -> Fidelity:
    return measure(design, listed, lambda x, start: listed.apply(x)[start:], coarse=coarse)


def _remedy(h: Filter | FixedFilter) -> str:
    """Another way to export `h`, which has been checked."""
    if isinstance(h, Filter):
        with contextlib.suppress(ValueError):  # too long for sections
            if not _measured(h, Filter.from_sos(h.sos, fs=h.fs), coarse=False).fault:
                return "Export Filter.from_sos(h.sos, fs=h.fs) instead."
        return 'Only the format "json" keeps it as it is.'
    if is_silent(h.design):
        return "Export the filter that h was made from."
    for bits in (24, 32):
        with contextlib.suppress(ValueError):  # too much gain for the word
            if not _measured(h.design, FixedFilter(h.design, bits=bits).filter, coarse=True).fault:
                return f"Export FixedFilter(h.design, bits={bits}) instead."
    return "32 bits are too few as well; export h.design in floating point."


def _findings(h: Filter | FixedFilter, tables: dict[str, Array]) -> list[str]:
    """Sentences on how the listed filter differs from the design, unless it is the very same."""
    if isinstance(h, FixedFilter):
        found = _measured(h.design, h.filter, coarse=True)
    elif h.form == "zpk" or is_product(h):
        make = Filter.from_sos if "sos" in tables else Filter.from_ba
        found = _measured(h, make(*tables.values(), fs=h.fs), coarse=False)
    else:
        return []
    findings = [f"In 64-bit floats and against the design: {found.figures}."]
    if found.fault:
        problem = "these coefficients are not the filter that was designed"
        check.warn(f"{problem}: {found.fault}. {_remedy(h)}")
        findings.append(f"WARNING: {problem}.")
    return findings


def _number(value: complex) -> str:
    return f"{value.real!r}{value.imag:+}j" if isinstance(value, complex) else repr(value)


def _lines(table: Array) -> list[str]:
    """A line for each row of a matrix, or a few numbers of a vector to each line."""
    rows = [", ".join(map(_number, row)) for row in np.atleast_2d(table).tolist()]
    return rows if table.ndim == 2 else textwrap.wrap(rows[0], 88, break_on_hyphens=False)


def _preamble(h: Filter | FixedFilter, name: str, tables: dict[str, Array], mark: str) -> list[str]:
    lines = [summary(h, name), *_findings(h, tables), _MEANINGS[next(iter(tables))]]
    return [f"{mark} {line}" for line in lines]


def python(h: Filter | FixedFilter, name: str) -> str:
    """A module that needs only NumPy."""
    tables = _tables(h)
    lines = [*_preamble(h, name, tables, "#"), "import numpy as np", ""]
    lines.append(f"{name}_fs = {h.fs!r}")
    for key, table in tables.items():
        body = [f"    [{line}]," if table.ndim == 2 else f"    {line}" for line in _lines(table)]
        lines += [f"{name}_{key} = np.array([", *body, "])"]
    return "\n".join([*lines, ""])


def matlab(h: Filter | FixedFilter, name: str) -> str:
    """A script for MATLAB or Octave."""
    tables = _tables(h)
    lines = [*_preamble(h, name, tables, "%"), f"{name}_fs = {h.fs!r};"]
    for key, table in tables.items():
        body = (";\n    " if table.ndim == 2 else " ...\n    ").join(_lines(table))
        lines.append(f"{name}_{key} = [ ...\n    {body}];")
    return "\n".join([*lines, ""])


def csv(h: Filter | FixedFilter, name: str) -> str:
    """One table, below a comment and the headings."""
    tables = _tables(h)
    if "sos" in tables:
        headings, rows = ["b0", "b1", "b2", "a0", "a1", "a2"], tables["sos"]
    else:
        width = max(table.shape[-1] for table in tables.values())
        wide = {
            key: np.pad(np.atleast_2d(table), [(0, 0), (0, width - table.shape[-1])])
            for key, table in tables.items()
        }
        headings = [
            key if tables[key].ndim == 1 else f"{key}{row + 1}"
            for key, table in wide.items()
            for row in range(len(table))
        ]
        rows = np.vstack(list(wide.values())).T
    body = (",".join(map(_number, row)) for row in rows.tolist())
    comment = " ".join(["#", summary(h, name), *_findings(h, tables)])
    return "\n".join([comment, ",".join(headings), *body, ""])
