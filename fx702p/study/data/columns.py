"""Which columns hold the time and the value: as chosen, by their headings, or by their shape."""

import re
from itertools import pairwise

from fx702p.errors import FileError, printable
from fx702p.study.data import dates
from fx702p.study.data.cells import Row, fold, is_calendar, is_figure, names_time, names_value
from fx702p.study.data.find import Table, figures_of
from fx702p.study.data.numbers import COMMA, POINT, read_number

_IN_ORDER, _EVEN, _COUNTED = 1, 2, 3
_ROW_NAMES = ("", "rownames", "id", "index", "unnamed: 0")


def heading(table: Table, column: int) -> str:
    return Row(0, table.header).cell(column)


def column_named(table: Table, choice: str, option: str) -> int:
    """By its heading, or its number from 1."""
    names = list(map(fold, table.header))
    if names.count(fold(choice)) == 1:
        return names.index(fold(choice))
    width = max(len(names), *(len(row.cells) for row in table.sample))
    if re.fullmatch("[0-9]{1,4}", choice) and 0 < int(choice) <= width:
        return int(choice) - 1
    offer = _offer(table, list(range(min(width, 20))))
    raise FileError(
        f"{table.sheet.source}: {option} {choice} names no single column; there are {offer}"
    )


def time_and_value(
    table: Table, time: str | None, value: str | None, filtered: set[int], notes: list[str]
) -> tuple[int, int]:
    if table.across:
        return len(table.header) - 2, len(table.header) - 1
    figures = figures_of(table.data)
    time_column = None if time is None else column_named(table, time, "--time")
    value_column = None if value is None else column_named(table, value, "--value")
    free = [i for i in figures if i not in (time_column, value_column, *filtered)]
    if len(figures) > 2 and table.header and fold(table.header[0]) in _ROW_NAMES:
        free = [i for i in free if i or is_calendar(table.data[0].cell(0))]
    # A column that is nearly all gaps, such as of footnote marks, is no candidate.
    full = [
        i for i in free if sum(is_figure(row.cell(i)) for row in table.data) > len(table.data) / 2
    ]
    free = full if len(full) >= (time is None) + (value is None) else free
    if time_column is None and free:
        time_column = _time_among(table, free, value_column is None, notes)
    if value_column is None:
        others = [i for i in free if i != time_column]
        named = [i for i in others if names_value(heading(table, i))]
        value_column = next((only[0] for only in (others, named) if len(only) == 1), None)
    if time_column is None or value_column is None or time_column == value_column:
        cause = f"choose the columns with --time and --value; there are {_offer(table, figures)}"
        raise FileError(f"{table.sheet.source}:{table.sample[0].line}: {cause}")
    return time_column, value_column


def _offer(table: Table, columns: list[int]) -> str:
    return (
        ", ".join(f"{i + 1} {printable(heading(table, i), 20)}".strip() for i in columns) or "none"
    )


def _time_among(table: Table, free: list[int], value_too: bool, notes: list[str]) -> int | None:
    dated = [i for i in free if dates.is_time(table.data[0].cell(i))]
    named = [i for i in free if names_time(heading(table, i))]
    if dated or named or len(free) == 1:
        return (dated or named or free)[0]
    if len(free) > 2 or not value_too:
        return None
    first, second = free
    others = [i for i in free if not names_value(heading(table, i))]
    if len(others) == 1:
        return others[0]
    regular = [_regularity([row.cell(i) for row in table.data]) for i in free]
    if regular[0] >= min(regular[1], _EVEN):
        if regular[0] < _EVEN:
            where = f"{table.sheet.source}:{table.sample[0].line}"
            notes.append(f"{where}: took column {first + 1} as the time; --time chooses another")
        return first
    return second if regular[1] == _COUNTED else None


def _regularity(cells: list[str]) -> int:
    """How much a column looks like time. Years and 1, 2, 3 look most like it."""
    numbers = [read_number(cell, POINT) or read_number(cell, COMMA) or 0 for cell in cells]
    steps = {round(b - a, 9) for a, b in pairwise(numbers)} - {0}
    in_order = len({step > 0 for step in steps}) <= 1
    if in_order and (all(map(is_calendar, cells)) or steps == {1}):
        return _COUNTED
    return _EVEN if len(steps) == 1 else _IN_ORDER * in_order
