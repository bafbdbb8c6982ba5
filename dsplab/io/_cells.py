"""The numbers and timestamps in a table's cells, however they are spelled."""

import re
from collections.abc import Callable, Sequence
from datetime import date

import numpy as np

from dsplab._checks import Array

_NUMBER = re.compile(r"[-+−]?(\d[\d.,'\s]*|[.,]\d+)([eE][-+−]?\d+)?")
_MISSING = re.compile(r"|[-+]?(nan|inf(inity)?)|n/?a|null|none|-+|\?|#.*", re.I)
_DATE = r"(\d{1,4})[-./](\d{1,2})[-./](\d{1,4})"
_CLOCK = re.compile(
    rf"(?:{_DATE}[T ,]+)?(?:(\d+):)?(\d+):(\d\d(?:[.,]\d+)?) ?([AP]M)?"
    r" ?(?:Z|UTC|([-+]\d\d):?(\d\d))?",
    re.I,
)
_DAY = 86_400


def is_number(cell: str) -> bool:
    """Whether a cell is some spelling of a number."""
    return bool(_NUMBER.fullmatch(cell)) and not is_date(cell)


def is_missing(cell: str) -> bool:
    """Whether a cell is empty, or one of the usual signs for no value."""
    return bool(_MISSING.fullmatch(cell))


def is_date(cell: str) -> bool:
    """Whether a cell is a date without a time."""
    return bool(re.fullmatch(_DATE, cell))


def is_timestamp(cell: str) -> bool:
    """Whether a cell is a time of day, with or without a date."""
    return bool(_CLOCK.fullmatch(cell))


def _grouped(mark: str) -> str:
    return rf"[-+−]?[1-9]\d{{0,2}}(?:{mark}\d{{3}})+"


def decimal_mark(cells: Sequence[str], delimiter: str) -> str:
    """Which of "." and "," is the decimal mark in these cells."""
    usual, undecided = "," if delimiter == ";" else ".", {}
    thousands = re.compile(_grouped("[.,]"))
    for cell in cells:
        place = max(cell.rfind("."), cell.rfind(","))
        if place < 0 or not is_number(cell):
            continue
        mark = cell[place]
        if cell.count(mark) > 1:
            return "." if mark == "," else ","
        if not thousands.fullmatch(cell) or ("." in cell and "," in cell):
            return mark
        undecided[mark] = cell
    for mark, cell in undecided.items():
        if mark != usual:
            raise ValueError(
                f'in {cell!r}, is "{mark}" a decimal mark or a thousands mark? '
                'Give decimal="," or decimal="."'
            )
    return usual


def numbers(cells: Sequence[str], decimal: str, where: Callable[[int], str]) -> Array:
    """The cells as floats. Thousands marks are accepted only in their proper places."""
    grouping = rf"[{'.' if decimal == ',' else ','}'\s]"
    fraction = rf"(?:[{decimal}]\d*)?"
    plain = re.compile(rf"[-+−]?(?:\d+{fraction}|[{decimal}]\d+)(?:[eE][-+−]?\d+)?")
    grouped = re.compile(_grouped(grouping) + fraction)
    values = np.empty(len(cells))
    for index, cell in enumerate(cells):
        if not plain.fullmatch(cell):
            if not grouped.fullmatch(cell):
                fault = "a gap, with no value" if is_missing(cell) else "not a number"
                if is_number(cell):
                    fault = f'not a number with "{decimal}" as the decimal mark'
                raise ValueError(f"{where(index)} has {cell!r:.40}: {fault}")
            cell = re.sub(grouping, "", cell)
        values[index] = float(cell.replace(decimal, ".").replace("−", "-"))
    if not np.isfinite(values).all():
        raise ValueError(
            f"{where(int(np.isfinite(values).argmin()))} has a number that is too large"
        )
    return values


def _day_numbers(dates: list[tuple[str, ...]]) -> Array:
    """Days since the first. Of day-first and month-first, the right one spans the fewest."""
    readings, distinct = [], set(dates)
    for order in ((0, 1, 2), (2, 1, 0), (2, 0, 1)):
        try:
            days = {d: date(*(int(d[i]) for i in order)).toordinal() for d in distinct}
        except (ValueError, TypeError):
            continue
        readings.append(np.array([days[d] - days[dates[0]] for d in dates]))
    if not readings:
        raise ValueError("the timestamps' dates are not valid dates")
    return min(readings, key=np.ptp)


def timestamps(cells: Sequence[str], where: Callable[[int], str]) -> Array:
    """Seconds since the first timestamp."""
    dates, whole, fraction = [], np.empty(len(cells)), np.empty(len(cells))
    for index, cell in enumerate(cells):
        if not (match := _CLOCK.fullmatch(cell)):
            raise ValueError(f"{where(index)} has {cell!r:.40}: not a timestamp")
        hours, minutes, seconds, half, zone_hours, zone_minutes = match.groups()[3:]
        if hours is None and (match[1] or half):  # beside a date, 10:30 is hours and minutes
            hours, minutes, seconds = minutes, seconds[:2], "0"
        hour = int(hours or 0)
        if half:
            hour = hour % 12 + 12 * (half.upper() == "PM")
        zone = int(zone_hours) * 60 + int(zone_hours[0] + zone_minutes) if zone_hours else 0
        dates.append(match.groups()[:3])
        whole[index] = 60 * (60 * hour + int(minutes) - zone)
        fraction[index] = float(seconds.replace(",", "."))
    if dates[0][0]:
        whole += _DAY * _day_numbers(dates)
    elif cells[0].count(":") > 1:
        whole = np.unwrap(whole, period=_DAY)
    elif not any("." in cell or "," in cell for cell in cells):
        raise ValueError(f"{cells[0]!r} could be hours or minutes; write the times as h:mm:ss")
    return (whole - whole[0]) + (fraction - fraction[0])
