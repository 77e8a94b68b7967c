"""Reads a series, and refuses to guess where a file can be read in two ways."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import TypeVar

import numpy as np

from fx702p.errors import FileError, printable
from fx702p.media.bundled import locate
from fx702p.media.files import decode_text, read_start
from fx702p.reference.curves import Array
from fx702p.study.data import dates, numbers
from fx702p.study.data.table import Table, read_table

_MAX_BYTES = 100_000_000
_LAST_LIKELY_YEAR = 3000  # spreadsheets count days, and pass this in 1908
T = TypeVar("T")


@dataclass(frozen=True)
class Series:
    name: str
    is_bundled: bool
    times: Array  # in years, ascending
    values: Array
    notes: list[str]
    clock: dates.Clock | None = None  # if the times were dates

    def moment(self, when: float | datetime) -> float:
        """A year or a date on this series' scale. Among dates, a year starts on 1 January."""
        if isinstance(when, datetime):
            return (self.clock or dates.by_months)(when)
        if self.clock and datetime.min.year <= when <= datetime.max.year:
            return self.clock(datetime(math.floor(when), 1, 1)) + when % 1
        return when


def read_series(
    name: str,
    time: str | None = None,
    value: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
) -> Series:
    path = locate(name, ".csv")
    data = read_start(path, _MAX_BYTES + 1)
    if len(data) > _MAX_BYTES:
        raise FileError(f"{name}: over 100 MB, which is the limit for data")
    if data.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        raise FileError(f"{name}: this is a workbook; save it as CSV")
    table = read_table(decode_text(data, name), name, time, value)
    cells = _Cells(name, table)
    if not table.lines:
        raise FileError(f"{name}: no row has both a time and a value")
    if dates.SHORT_YEAR.fullmatch(table.times[0]):
        raise cells.refusal(0, f"the date {table.times[0]} needs a year of four digits")

    clock = None
    if dates.is_date(table.times[0]):
        orders = [date_order] if date_order else dates.ORDERS
        days = cells.settled(table.times, dates.read_date, orders, "date", "--dates")
        clock = dates.clock_for(days)
        times, values = list(map(clock, days)), cells.numbers(table.values, decimal)
    else:
        # The two columns share one convention, so either may settle it for the other.
        both = cells.numbers(table.times + table.values, decimal, split=len(table.times))
        times, values = both[: len(table.times)], both[len(table.times) :]
        if table.time_heading.startswith(("date", "fecha")) and max(times) > _LAST_LIKELY_YEAR:
            cause = "these dates are plain numbers, read as years; save them as YYYY-MM-DD"
            table.notes.append(f"{name}:{table.lines[0]}: {cause}")

    order = np.argsort(times, kind="stable")
    for row in (i for i, number in enumerate(values) if number <= 0):
        raise cells.refusal(row, f"the value {table.values[row]} is not positive")
    ordered = np.array(times)[order]
    for at in np.flatnonzero(ordered[1:] == ordered[:-1]):
        earlier, row = order[at], order[at + 1]
        raise cells.refusal(
            row, f"the time {table.times[row]} is repeated from row {table.lines[earlier]}"
        )
    return Series(name, path != name, ordered, np.array(values)[order], table.notes, clock)


class _Cells:
    def __init__(self, source: str, table: Table) -> None:
        self._source, self._table = source, table

    def refusal(self, index: int, cause: str) -> FileError:
        return FileError(self._at(index, cause))

    def _at(self, index: int, text: str) -> str:
        lines = self._table.lines
        return printable(f"{self._source}:{lines[index % len(lines)]}: {text}")

    def numbers(self, cells: list[str], decimal: str | None, split: int = 0) -> list[float]:
        conventions = [decimal] if decimal else numbers.CONVENTIONS
        # Commas between the cells speak for a decimal point, though they do not prove it.
        lenient = self._table.delimiter == ","
        try:
            return self.settled(
                cells, numbers.read_number, conventions, "number", "--decimal", lenient
            )
        except _Inconsistent:
            if not split:
                raise
        # Such as years written 1960.5 beside values written 7663,5.
        return self.numbers(cells[:split], None) + self.numbers(cells[split:], decimal)

    def settled(
        self,
        cells: list[str],
        read: Callable[[str, str], T | None],
        ways: Sequence[str],
        noun: str,
        option: str,
        lenient: bool = False,
    ) -> list[T]:
        """The cells, read in the one way that fits them all."""
        readings = {way: [read(cell, way) for cell in cells] for way in ways}
        whole = {way: found for way, found in readings.items() if None not in found}
        if not whole:
            index = max(found.index(None) for found in readings.values())
            cell = cells[index]
            if any(found[index] is not None for found in readings.values()):
                raise _Inconsistent(
                    self._at(index, f"{cell} is not written like the {noun}s above it")
                )
            cause = f"{printable(cell, 30)} is not a {noun}" if cell else "a cell is empty"
            raise _Inconsistent(self._at(index, cause))
        first, *others = whole.values()
        if others and first != others[0]:
            index = next(
                i for i, pair in enumerate(zip(first, others[0], strict=True)) if pair[0] != pair[1]
            )
            one, other = (_written(found[index]) for found in whole.values())
            choices = f"{one} ({option} {ways[0]}) or {other} ({option} {ways[1]})"
            if not lenient:
                raise self.refusal(index, f"{cells[index]} is ambiguous: it could be {choices}")
            self._table.notes.append(
                self._at(index, f"{cells[index]} could be {choices}; took {one}")
            )
        return [found for found in first if found is not None]


class _Inconsistent(FileError):
    """No one way of reading fits all the cells."""


def _written(reading: object) -> str:
    return f"{reading:%Y-%m-%d}" if isinstance(reading, datetime) else f"{reading:.12g}"
