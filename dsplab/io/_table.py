"""Text tables: which column is time, and which the signal."""

import re
from pathlib import Path
from typing import Any

import numpy as np

from dsplab._checks import Array
from dsplab._signal import Signal
from dsplab.io import _cells, _grid, _limits, _timing
from dsplab.io._arrays import pick_channels

_COUNTER = re.compile(
    r"|n|i|x|#|no\.?|nr\.?|index|row|sequence|samples?( ?(#|no\.?|number))?", re.I
)


class _Table:
    def __init__(self, grid: _grid.Grid, decimal: str | None) -> None:
        self._grid, self._decimal = grid, decimal
        self._parsed: dict[int, Array] = {}
        self.positions = list(grid.columns)

    def heading(self, position: int) -> str:
        return " ".join(self._grid.headings[position])

    def line(self, index: int) -> str:
        return f"line {self._grid.lines[index]}"

    def numbers(self, position: int) -> Array:
        if position not in self._parsed:
            grid = self._grid
            if self._decimal is None:
                every_cell = [cell for column in grid.columns.values() for cell in column]
                self._decimal = _cells.decimal_mark(every_cell, grid.delimiter)
            self._parsed[position] = _cells.numbers(
                grid.columns[position], self._decimal, self.line
            )
        return self._parsed[position]

    def holding(self, kind: Any) -> list[int]:
        return [p for p, cells in self._grid.columns.items() if kind(cells[0]) or kind(cells[-1])]

    def timestamps(self, position: int) -> Array:
        cells = self._grid.columns[position]
        for dated in self.holding(_cells.is_date)[:1]:
            cells = [
                f"{day} {time}" for day, time in zip(self._grid.columns[dated], cells, strict=True)
            ]
        return _cells.timestamps(cells, self.line)

    def is_counter(self, position: int) -> bool:
        named = _COUNTER.fullmatch((self._grid.headings[position] or [""])[0])
        return bool(named and (np.diff(self.numbers(position)) == 1).all())

    def is_unnamed_time(self, position: int) -> bool:
        """A first column that rises steadily under no heading that we know."""
        steps = np.diff(self.numbers(position))
        steady = len(steps) > 1 and steps.min() > 0
        return steady and bool(np.mean(abs(steps / np.median(steps) - 1) < 0.4) > 0.7)

    def find(self, wanted: Any) -> int:
        for position in self.positions:
            names = [*self._grid.headings[position], self.heading(position)]
            names += [re.split(r"\s*[(\[]", name)[0] for name in names]
            if wanted == position or str(wanted).strip().casefold() in map(str.casefold, names):
                return position
        raise ValueError(f"column must be {self.listing(self.positions)}, not {wanted!r}")

    def listing(self, positions: list[int]) -> str:
        names = [f"{p} ({self.heading(p)!r})" if self.heading(p) else str(p) for p in positions]
        return "one of " + ", ".join(names[:12]) + ", …" * (len(names) > 12)


def read(
    path: Path,
    fs: float | None,
    wanted: list[Any] | None,
    time_unit: str | None,
    decimal: str | None,
    encoding: str | None,
) -> Signal:
    """The signal in a table, at the rate of its time column if it has one."""
    _limits.check_bytes(path.stat().st_size, _limits.TABLE_BYTES)
    table = _Table(_grid.parse(_grid.decode(path.read_bytes(), encoding), decimal), decimal)
    chosen = [table.find(column) for column in wanted or ()]
    stamped = table.holding(_cells.is_timestamp)
    numeric = [p for p in table.positions if p not in stamped + table.holding(_cells.is_date)]
    free = [p for p in numeric if p not in chosen]
    clocks = [p for p in free if _timing.is_time_heading(table.heading(p))]
    # A lone "T" after the time column is more likely a temperature.
    clocks = [p for p in clocks if table.heading(p) != "T" or not (stamped or p != clocks[0])]
    clocks = [p for p in clocks if p == clocks[0] or table.is_unnamed_time(p)]
    counters = [
        p for p in free[:1] if len(numeric) > 1 and clocks[:1] != [p] and table.is_counter(p)
    ]
    if not (stamped or clocks or counters) and len(numeric) > 1 and numeric[0] in free:
        # Under a heading of its own, only a stated unit makes a rising column time.
        heading = table.heading(numeric[0])
        if (not heading or time_unit or _timing.unit_in(heading)) and table.is_unnamed_time(
            numeric[0]
        ):
            clocks = numeric[:1]
    if not chosen:
        chosen = [p for p in numeric if p not in clocks + counters]
        if not chosen:
            raise ValueError(
                "it has a time column but no values; if that is the signal, give column="
            )
        if len(chosen) > 1:
            raise ValueError(f"which column is the signal? Give column= as {table.listing(chosen)}")
    samples = pick_channels(np.column_stack([table.numbers(p) for p in chosen]), None)

    if clocks and not (stamped and _timing.unit_in(table.heading(clocks[0])) is None):
        unit = time_unit or _timing.unit_in(table.heading(clocks[0]))
        return Signal(samples, _timing.rate_of(table.numbers(clocks[0]), unit, fs, table.line))
    if stamped:
        return Signal(samples, _timing.rate_of(table.timestamps(stamped[0]), "s", fs, table.line))
    if counters and time_unit:
        return Signal(
            samples, _timing.rate_of(table.numbers(counters[0]), time_unit, fs, table.line)
        )
    return Signal(samples, _timing.agreed_rate(None, fs))
