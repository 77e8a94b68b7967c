"""Chooses the columns of time and value: as the user says, by their headings, or by their cells."""

from collections.abc import Iterable
from itertools import pairwise

from fx702p.study.data import cells, dates
from fx702p.study.data.spelling import is_range
from fx702p.study.data.table import Table, figure_columns

_INDEX_HEADINGS = ("", "rownames", "id", "index", "unnamed: 0")


def column_named(table: Table, choice: str, option: str) -> int:
    """Return the column that an option names by its heading, or by its number from 1."""
    names = list(map(cells.fold, table.header))
    if names.count(cells.fold(choice)) == 1:
        return names.index(cells.fold(choice))
    columns = range(max([len(names), *(len(row.cells) for row in table.sample)]))
    if choice in (str(column + 1) for column in columns):
        return int(choice) - 1
    offer = _listed(table, columns[:20])
    raise table.sheet.refusal(f"{option} {choice} names no single column; the columns are {offer}")


def choose_columns(
    table: Table, time_name: str | None, value_name: str | None, filtered: Iterable[int]
) -> tuple[int, int]:
    """Return the columns of time and value. Those that --where has `filtered` are neither."""
    if table.is_turned:
        return len(table.header) - 2, len(table.header) - 1
    time = None if time_name is None else column_named(table, time_name, "--time")
    value = None if value_name is None else column_named(table, value_name, "--value")
    figures = figure_columns(table.data)
    free = sorted(set(figures) - {time, value, *filtered})
    if len(figures) > 2 and _starts_with_index(table):
        free = [i for i in free if i > 0]
    # A column that is mostly gaps, such as one of footnote marks, is taken only if it is needed.
    full = [i for i in free if _is_mostly_figures(table, i)]
    still_needed = [time, value].count(None)
    if len(full) >= still_needed:
        free = full
    if time is None:
        time = _guess_time(table, free, is_value_chosen=value is not None)
    if value is None:
        value = _guess_value(table, [i for i in free if i != time])
    if time is None or value is None or time == value:
        offer = _listed(table, figures)
        cause = f"choose the columns with --time and --value; those with figures are {offer}"
        raise table.sheet.refusal(cause, table.sheet.body_line)
    return time, value


def _starts_with_index(table: Table) -> bool:
    """Tell whether the first column only numbers the rows."""
    is_headed_so = bool(table.header) and cells.fold(table.header[0]) in _INDEX_HEADINGS
    return is_headed_so and not cells.is_calendar(table.data[0].cell(0))


def _is_mostly_figures(table: Table, column: int) -> bool:
    filled = [row for row in table.data if cells.is_figure(row.cell(column))]
    return len(filled) > len(table.data) / 2


def _guess_time(table: Table, free: list[int], is_value_chosen: bool) -> int | None:
    """Prefer a column of dates, and then one with a heading such as "year"."""
    likely = [i for i in free if dates.is_time(table.data[0].cell(i))]
    likely += [i for i in free if cells.names_time(table.heading(i))]
    likely.sort(key=lambda i: is_range(table.data[0].cell(i)))  # a range would only be refused
    if likely:
        return likely[0]
    if len(free) == 2 and not is_value_chosen:
        return _more_like_time(table, *free)
    return free[0] if len(free) == 1 else None


def _guess_value(table: Table, free: list[int]) -> int | None:
    """Take the only column left, or the only one with a heading such as "population"."""
    if len(free) > 1:
        free = [i for i in free if cells.names_value(table.heading(i))]
    return free[0] if len(free) == 1 else None


def _listed(table: Table, columns: Iterable[int]) -> str:
    return ", ".join(f"{i + 1} {table.heading(i)[:20]}".strip() for i in columns)


def _more_like_time(table: Table, first: int, second: int) -> int | None:
    """Return the one of two columns that holds the time, or None if the user must say."""
    not_values = [i for i in (first, second) if not cells.names_value(table.heading(i))]
    if len(not_values) == 1:
        return not_values[0]
    first_steps, second_steps = _steps(table, first), _steps(table, second)
    if len(first_steps) == 1 or _counts_time(table, first):
        return first
    if _counts_time(table, second):
        return second
    if len(second_steps) == 1 or (second_steps and not first_steps):
        return None
    table.sheet.note(f"took column {first + 1} as the time; --time chooses another")
    return first


def _steps(table: Table, column: int) -> set[float]:
    """Return the differences between neighbours in a column, or none if it is not sorted."""
    written = [row.cell(column).replace(",", ".") for row in table.data]
    numbers = [cells.read_number(cell, cells.POINT) or 0 for cell in written]
    steps = {round(b - a, 9) for a, b in pairwise(numbers)} - {0}
    is_sorted = all(step > 0 for step in steps) or all(step < 0 for step in steps)
    return steps if is_sorted else set()


def _counts_time(table: Table, column: int) -> bool:
    """Tell whether a column holds years in order, or counts 1, 2, 3."""
    is_calendar = all(cells.is_calendar(row.cell(column)) for row in table.data)
    steps = _steps(table, column)
    return bool(steps) and (is_calendar or steps == {1})
