"""Coefficients as Python, MATLAB and CSV."""

import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np

from dsplab._checks import Array
from dsplab._filter import Filter
from dsplab.fixedpoint import FixedFilter
from dsplab.structures._layout import Block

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
        bits = h._arithmetic.coefficient_bits
        what = f"{h.structure} structure with {bits}-bit coefficients at fs = {h._fs:.10g}"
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
    layout = h._layout
    if h.structure == "cascade":
        return {"sos": layout.rows()}
    if len(layout.blocks) == 1:
        return {"b": np.array(layout.blocks[0].b), "a": np.array(layout.blocks[0].a)}
    parts = {"series": layout.series or (Block("tapped", (1.0,), (1.0,)),)}
    parts |= {"parallel": layout.branches} if layout.branches else {}
    return {f"{key}_{side}": _padded(part, side) for key, part in parts.items() for side in "ba"}


def _number(value: Any) -> str:
    return f"{value.real!r}{value.imag:+}j" if isinstance(value, complex) else repr(value)


def _lines(table: Array) -> list[str]:
    """A line for each row of a matrix, or a few numbers of a vector to each line."""
    rows = [", ".join(map(_number, row)) for row in np.atleast_2d(table).tolist()]
    return rows if table.ndim == 2 else textwrap.wrap(rows[0], 88, break_on_hyphens=False)


def _preamble(h: Filter | FixedFilter, name: str, tables: dict[str, Array], mark: str) -> list[str]:
    return [f"{mark} {summary(h, name)}", f"{mark} {_MEANINGS[next(iter(tables))]}"]


def python(h: Filter | FixedFilter, name: str) -> str:
    """A module that needs only NumPy."""
    tables = _tables(h)
    lines = [*_preamble(h, name, tables, "#"), "import numpy as np", ""]
    lines.append(f"{name}_fs = {h._fs!r}")
    for key, table in tables.items():
        body = [f"    [{line}]," if table.ndim == 2 else f"    {line}" for line in _lines(table)]
        lines += [f"{name}_{key} = np.array([", *body, "])"]
    return "\n".join([*lines, ""])


def matlab(h: Filter | FixedFilter, name: str) -> str:
    """A script for MATLAB or Octave."""
    tables = _tables(h)
    lines = [*_preamble(h, name, tables, "%"), f"{name}_fs = {h._fs!r};"]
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
    return "\n".join([f"# {summary(h, name)}", ",".join(headings), *body, ""])
