"""Reads a column of cells as numbers or dates.

A cell such as 7.663 or 05/03/1912 can be read in two ways. Both are tried on the whole column.
If both fit, the rest of the file may rule one out. If it does not, the user is asked.
"""

import re
from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from typing import Any

from fx702p.study.data import dates
from fx702p.study.data.cells import DECIMAL_MARKS, POINT, fold, read_number
from fx702p.study.data.scale import DAY, without_summer_time
from fx702p.study.data.selection import Column
from fx702p.study.data.sheet import Sheet
from fx702p.study.data.spelling import is_range, unknown_zone

ReadCell = Callable[[str, str], Any]  # reads a cell in a given way, or else returns None

_LATEST_YEAR = 3000
_MOST_PERIODS = 1800  # a larger count of weeks, months or quarters has a year in it
_YYMMDD = re.compile(r"\d\d(0[1-9]|1[0-2])([0-2]\d|3[01])")
_IS_RANGE = "is a range; give each row one date or time, such as the first"


def read_numbers(column: Column, decimal: str | None) -> list[float]:
    if flagged := next((cell for cell in column.cells if cell[-1:].isalpha()), None):
        column.note(f"took the numbers without their flags, as in {flagged}", flagged)
    return _read(column, read_number, [decimal] if decimal else DECIMAL_MARKS)


def read_times(column: Column, decimal: str | None, form: str | None) -> list[Any]:
    """Return the times, either all as dates or all as numbers."""
    cells = column.cells
    first = cells[0]
    if dates.SHORT_YEAR.fullmatch(first):
        raise column.refusal(f"the date {first} needs a year of four digits", first)
    if is_range(first):
        raise column.refusal(f"{first} {_IS_RANGE}", first)
    if all(map(dates.read_fiscal_year, cells)):
        column.note("these are fiscal years, each counted as the year it starts in")
        return list(map(dates.read_fiscal_year, cells))
    is_period = all(map(dates.PERIOD_DIGITS.fullmatch, cells))
    is_dotted = all(map(dates.DOTTED_PERIOD.fullmatch, cells))
    if (is_period or is_dotted) and not form and re.search("week|semana", fold(column.name)):
        form = dates.WEEKS
    if form != dates.NONE:
        if dates.is_date(first) or dates.DAY_DIGITS.fullmatch(first):
            return _read_dates(column, [form] if form else dates.orders_for(cells))
        if is_period or (is_dotted and form in dates.PERIODS):
            return _read_dates(column, [form] if form else dates.PERIODS)
    if dates.read_hours(first) is not None:
        for cell in cells:
            if dates.read_hours(cell) is None:
                raise column.refusal(f"{cell} is not written like {first}", cell)
        column.note("these times are counted in hours")
        return list(map(dates.read_hours, cells))
    # Years written 1960.5 may stand beside values written 7663,5.
    if decimal and any(read_number(cell, decimal) is None for cell in cells):
        decimal = None
    times = read_numbers(column, decimal)
    if form != dates.NONE and (form or _may_be_dates(column, times, is_dotted)):
        column.note("these dates are plain numbers, read as years; save them as YYYY-MM-DD")
    return times


def _may_be_dates(column: Column, times: list[float], is_dotted: bool) -> bool:
    """Tell whether numbers may be dates in disguise, such as 43891, 2019.47 or 24.12."""
    heading = fold(column.name)
    if re.match("date|fecha", heading):
        return max(times) > _LATEST_YEAR or not all(map(float.is_integer, times))
    if re.match("quarter|month|week|trimestre|mes|semana", heading):
        return max(times) > _MOST_PERIODS
    return is_dotted and len({cell[-2:] for cell in column.cells}) > 2


def _read_dates(column: Column, forms: Sequence[str]) -> list[datetime]:
    """Return the dates in the time zone of the first."""
    found = _read(column, dates.read_date, forms)
    first = column.cells[0]
    if first.isdecimal():
        advice = "--dates chooses another reading"
        if all(map(_YYMMDD.fullmatch, column.cells)):
            advice += ", but days written as YYMMDD need a year of four digits"
        column.note(f"read {first} as {_shown(found[0])}; {advice}")
    if name := unknown_zone(column.cells):
        column.note(f"the zone {name} is not known, and is ignored; write offsets such as +09:00")
    if _are_ranges_of_hours(found):
        raise column.refusal(f"{first} {_IS_RANGE}", first)
    zone = next((date.tzinfo for date in found if date.tzinfo), None)
    found = [(d.astimezone(zone) if zone and d.tzinfo else d).replace(tzinfo=None) for d in found]
    if (even := without_summer_time(found)) != found:
        column.note(f"times move by an hour, as in summer time; took all at {even[0]:%H:%M}")
    return even


def _are_ranges_of_hours(found: list[datetime]) -> bool:
    """Tell whether stamps such as 09:00-10:00 and 10:00-11:00 only look as if they had zones.

    The supposed offsets then differ, and keep pace with the time of day.
    """
    offsets = {date.utcoffset() for date in found}
    if len(offsets) == 1 or None in offsets:
        return False
    starts = (timedelta(hours=date.hour, minutes=date.minute) for date in found)
    ends = (-(date.utcoffset() or timedelta()) for date in found)
    return len({(end - start) % DAY for start, end in zip(starts, ends, strict=True)}) == 1


def _read(column: Column, read: ReadCell, ways: Sequence[str]) -> list[Any]:
    """Read all the cells in the one way that fits the file. There are one or two `ways`."""
    noun, option = ("number", "--decimal") if read is read_number else ("date", "--dates")
    readings = {way: [read(cell, way) for cell in column.cells] for way in ways}
    complete = [reading for reading in readings.values() if None not in reading]
    if not complete:
        # Blame the cell that stopped the way which got farthest.
        cell = column.cells[max(reading.index(None) for reading in readings.values())]
        if _ways_that_fit(cell, read, ways):
            raise column.refusal(f"{cell} is not written like the {noun}s above it", cell)
        if is_range(cell):
            raise column.refusal(f"{cell} {_IS_RANGE}", cell)
        cause = f"{cell[:30]} is not a {noun}; correct it, or give its form with {option}"
        raise column.refusal(cause if cell else "a cell is empty", cell)
    if all(reading == complete[0] for reading in complete):
        return complete[0]

    cell = next(c for c, one, other in zip(column.cells, *complete, strict=True) if one != other)
    choices = " or ".join(f"{_shown(read(cell, way))} ({option} {way})" for way in ways)
    suggested = _suggested_way(column.sheet, read, ways)
    if suggested is None:
        raise column.refusal(f"{cell} is ambiguous: it could be {choices}", cell)
    column.note(f"{cell} could be {choices}; the file suggests {suggested}", cell)
    return readings[suggested]


def _suggested_way(sheet: Sheet, read: ReadCell, ways: Sequence[str]) -> str | None:
    """Return the way that the whole table favours. A cell that fits one way only is evidence."""
    body = (row for row in sheet.rows(sheet.delimiter) if row.line >= sheet.body_line)
    cells = {cell for row in body for cell in row.cells if not cell.isdecimal()}
    fitting = (_ways_that_fit(cell, read, ways) for cell in cells)
    proven = {fits[0] for fits in fitting if len(fits) == 1}
    if len(proven) == 1:
        return proven.pop()
    # Commas between the cells suggest that the numbers have points.
    return POINT if read is read_number and sheet.delimiter == "," else None


def _ways_that_fit(cell: str, read: ReadCell, ways: Sequence[str]) -> list[str]:
    return [way for way in ways if read(cell, way) is not None]


def _shown(reading: datetime | float) -> str:
    return f"{reading:%Y-%m-%d}" if isinstance(reading, datetime) else f"{reading:.12g}"
