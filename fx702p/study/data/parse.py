"""Stage 5: from cells to numbers. It refuses to guess where they can be read in two ways."""

from collections.abc import Callable, Sequence
from datetime import datetime
from typing import NamedTuple, TypeVar

from fx702p.errors import FileError, printable
from fx702p.study.data import dates, numbers
from fx702p.study.data.cells import fold
from fx702p.study.data.columns import heading
from fx702p.study.data.select import Selection

_LAST_LIKELY_YEAR = 3000  # spreadsheets count days, and pass this in 1908
T = TypeVar("T")


class Parsed(NamedTuple):
    times: list[float]
    values: list[float]
    clock: dates.Clock | None = None  # if the times were dates


def parse(
    taken: Selection, decimal: str | None, date_order: str | None, notes: list[str]
) -> Parsed:
    cells, first = _Cells(taken, notes), taken.times[0]
    if dates.SHORT_YEAR.fullmatch(first):
        raise cells.refusal(0, f"the date {first} needs a year of four digits")
    for read, remark in (
        (dates.read_fiscal_year, "these are fiscal years, each counted as the year it starts in"),
        (dates.read_hours, "these times are counted in hours"),
    ):
        if read(first) is not None:
            found = [time for cell in taken.times if (time := read(cell)) is not None]
            if len(found) == len(taken.times):
                notes.append(cells.at(0, remark))
                return Parsed(found, cells.numbers(taken.values, decimal))
            if not dates.is_date(first):
                odd = next(i for i, cell in enumerate(taken.times) if read(cell) is None)
                raise cells.refusal(odd, f"{taken.times[odd]} is not written like {first}")
    if dates.is_date(first):
        orders = [date_order] if date_order else dates.ORDERS
        days = cells.settled(taken.times, dates.read_date, orders, "date", "--dates")
        clock = dates.clock_for(days)
        return Parsed(list(map(clock, days)), cells.numbers(taken.values, decimal), clock)

    # The two columns share one convention, so either may settle it for the other.
    count = len(taken.times)
    both = cells.numbers(taken.times + taken.values, decimal, split=count)
    name = fold(heading(taken.table, taken.time_column))
    if name.startswith(("date", "fecha")) and max(both[:count]) > _LAST_LIKELY_YEAR:
        cause = "these dates are plain numbers, read as years; save them as YYYY-MM-DD"
        notes.append(cells.at(0, cause))
    return Parsed(both[:count], both[count:])


class _Cells:
    def __init__(self, taken: Selection, notes: list[str]) -> None:
        self._sheet, self._lines, self._notes = taken.table.sheet, taken.lines, notes

    def refusal(self, index: int, cause: str) -> FileError:
        return FileError(self.at(index, cause))

    def at(self, index: int, text: str) -> str:
        lines = self._lines
        return printable(f"{self._sheet.source}:{lines[index % len(lines)]}: {text}")

    def numbers(self, cells: list[str], decimal: str | None, split: int = 0) -> list[float]:
        conventions = [decimal] if decimal else numbers.CONVENTIONS
        # Commas between the cells speak for a decimal point, though they do not prove it.
        lenient = self._sheet.delimiter == ","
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
                    self.at(index, f"{cell} is not written like the {noun}s above it")
                )
            cause = f"{printable(cell, 30)} is not a {noun}" if cell else "a cell is empty"
            raise _Inconsistent(self.at(index, cause))
        first, *others = whole.values()
        if others and first != others[0]:
            index = next(
                i for i, pair in enumerate(zip(first, others[0], strict=True)) if pair[0] != pair[1]
            )
            one, other = (_written(found[index]) for found in whole.values())
            choices = f"{one} ({option} {ways[0]}) or {other} ({option} {ways[1]})"
            if not lenient:
                raise self.refusal(index, f"{cells[index]} is ambiguous: it could be {choices}")
            self._notes.append(self.at(index, f"{cells[index]} could be {choices}; took {one}"))
        return [found for found in first if found is not None]


class _Inconsistent(FileError):
    """No one way of reading fits all the cells."""


def _written(reading: object) -> str:
    return f"{reading:%Y-%m-%d}" if isinstance(reading, datetime) else f"{reading:.12g}"
