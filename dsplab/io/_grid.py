"""From the bytes of a text table to its headings and rows of cells."""

import codecs
import csv
import re
from collections import Counter
from dataclasses import dataclass

from dsplab.io._cells import is_date, is_missing, is_number, is_timestamp

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_SAMPLE_LINES = 200
_MAX_LINE = 100_000


@dataclass
class Grid:
    """The columns that hold data, by position in the file, and the line that each row is on."""

    columns: dict[int, list[str]]
    headings: dict[int, list[str]]  # the name, then any unit from the row beneath it
    lines: list[int]
    delimiter: str


def decode(data: bytes, encoding: str | None) -> str:
    """The text. Digits are the same in every Windows code page, so only headings could suffer."""
    marked = [name for mark, name in _BYTE_ORDER_MARKS.items() if data.startswith(mark)]
    if not (encoding or marked) and data[:400].count(0) > len(data[:400]) / 4:
        marked = ["utf-16-be" if data[:400:2].count(0) > data[1:400:2].count(0) else "utf-16-le"]
    try:
        text = data.decode(encoding or [*marked, "utf-8"][0])
    except LookupError:
        raise ValueError(f'encoding must be a name such as "cp1251", not {encoding!r}') from None
    except UnicodeError:
        if encoding or marked:
            raise ValueError(f"it is not valid {encoding or marked[0]} text") from None
        text = data.decode("cp1252", errors="replace")
    text = text.lstrip("\ufeff").rstrip("\0\x1a")
    text = text.translate(_FULL_WIDTH)
    if "\0" in text:
        raise ValueError("it is neither text, nor audio, .npy or .mat")
    return text


def _split(line: str, delimiter: str) -> list[str]:
    if '"' not in line:
        cells = line.split(None if delimiter == " " else delimiter)
    else:
        line = line.replace("\t", " ").strip() if delimiter == " " else line
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    return [cell.strip().strip("'") for cell in cells]


def _is_data(cell: str) -> bool:
    return is_number(cell) or is_timestamp(cell) or is_date(cell)


def _has_unit(cell: str) -> bool:
    return bool(re.fullmatch(r"[-+−]?\d[\d.,]* ?[^\d\s]{1,3}", cell))


def _delimiter(lines: list[str], decimal: str | None) -> str:
    """Judged on the lines with digits near the end, well away from any title."""
    sample = [line for line in lines[-_SAMPLE_LINES:] if re.search(r"\d", line)]

    def splits(delimiter: str, inner: str = "") -> bool:
        rows = [_split(line, delimiter) for line in sample]
        good = [r for r in rows if len(r) > 1 and any(map(_is_data, r))]
        clean = [r for r in good if not any(c.startswith(inner) or c.endswith(inner) for c in r)]
        return len(clean if inner else good) > len(rows) / 2

    for delimiter in "\t;|":
        if splits(delimiter):
            return delimiter
    if not splits(","):
        return " " if splits(" ") else ","
    rows = [_split(line, ",") for line in sample]
    run_together = sum(any(" " in c and is_number(c) for c in row) for row in rows)
    if run_together > len(rows) / 2 and splits(" ", inner=","):
        return " "
    data = [line.strip() for line in sample if is_number(line.strip())]
    if not data or not all(re.fullmatch(r"[-+−]?\d+(,\d+([eE][-+]?\d+)?)?", line) for line in data):
        return ","
    # "1,5" on every line: two columns, or one with decimal commas?
    heading = next(
        (line for line in reversed(lines[:_SAMPLE_LINES]) if re.search(r"[^\W\deE]", line)), ""
    )
    if decimal is None and len(_split(heading, ",")) > 1:
        return ","
    if decimal is None and not any(re.search(r",0\d|^-0,", line) for line in data):
        raise ValueError(
            f"is {data[-1]!r} two columns, or one number with a decimal comma? "
            'Give decimal="." for two columns, or decimal="," for one'
        )
    return "," if decimal == "." else ";"


def _cell(row: list[str], position: int) -> str:
    return row[position] if position < len(row) else ""


def _belongs(row: list[str], positions: list[int]) -> bool:
    """Data, or damaged data that must be reported and not skipped as a title or footer."""
    first, *others = cells = [_cell(row, position) for position in positions]
    if _is_data(first):
        return True
    if others and not any(map(_is_data, others)):
        return all(map(is_missing, cells)) and any(cells)
    if not first:  # pandas heads an index with nothing, and unnamed columns with their numbers
        return others != [str(k) for k in range(len(others))]
    return is_missing(first) or _has_unit(first) or bool(re.search(r"\d[.,]\d", first))


def _headings(above: list[list[str]], positions: list[int], width: int) -> dict[int, list[str]]:
    """The one or two rows of words just above the data."""
    rows: list[list[str]] = []
    for row in reversed(above[-2:]):
        named = [position for position in positions if _cell(row, position)]
        is_title = len(named) < min(2, len(positions)) and not (named and named[0] > 0)
        has_values = rows and any(_is_data(_cell(row, position)) for position in positions)
        if is_title or has_values or any(row[width:]) and rows:
            break
        rows.insert(0, row)
    return {p: [_cell(row, p) for row in rows if _cell(row, p)] for p in positions}


def _split_heading(line: str, delimiter: str) -> list[str]:
    line = line.lstrip("#% ")
    if delimiter == " ":
        line = re.sub(r"\s+(?=[(\[])", "", line)  # keep "time (ms)" together
    return _split(line, delimiter)


def parse(text: str, decimal: str | None) -> Grid:
    """Find the table among titles, comments, blank rows and a footer."""
    numbered = [
        (number, line)
        for number, line in enumerate(re.split(r"\r\n|\r|\n", text), 1)
        if line.strip(' \t;,"\xa0')
    ]
    if any(len(line) > _MAX_LINE for _, line in numbered):
        raise ValueError("a line is far too long; put each sample on a line of its own")
    comment = re.compile(r"\s*(#(?![A-Z/0]+[!?A]([,;\s]|$))|%|//)")  # but #N/A is a missing value
    body = [(number, line) for number, line in numbered if not comment.match(line)]
    delimiter = _delimiter([line for _, line in body], decimal)
    rows = [_split(line, delimiter) for _, line in body]

    sample = [row for row in rows[-_SAMPLE_LINES:] if any(map(_is_data, row))]
    # "3 mV" is refused later. Skipping it as text could pass off another column as the signal.
    counts = Counter(p for row in sample for p, c in enumerate(row) if _is_data(c) or _has_unit(c))
    positions = sorted(p for p, count in counts.items() if count > len(sample) / 2)
    if not positions:
        raise ValueError("it has no column of numbers")

    first = next((i for i, row in enumerate(rows) if _belongs(row, positions)), 0)
    last = next(
        (i for i in reversed(range(len(rows))) if _belongs(rows[i], positions)), len(rows) - 1
    )
    lines, rows = [number for number, _ in body[first : last + 1]], rows[first : last + 1]
    width = Counter(map(len, rows)).most_common(1)[0][0]
    for number, row in zip(lines, rows, strict=True):
        if any(map(is_number, row[width:])):
            raise ValueError(f"line {number} has more numbers than the {width} on other lines")
    above = [_split_heading(line, delimiter) for number, line in numbered if number < lines[0]]
    # A column that is often empty is still one that the reader may have meant.
    positions = sorted({*positions, *(p for p, n in counts.items() if n > len(sample) / 5)})
    columns = {position: [_cell(row, position) for row in rows] for position in positions}
    return Grid(columns, _headings(above, positions, width), lines, delimiter)
