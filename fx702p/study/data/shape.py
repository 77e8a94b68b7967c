"""Stage 3: gives the table one row for each observation, under a header as wide as its rows."""

import re
from collections.abc import Iterator
from itertools import chain, islice, pairwise

from fx702p.study.data.cells import SAMPLE, Row, is_calendar, is_figure, names_time
from fx702p.study.data.find import Table
from fx702p.study.data.numbers import POINT, read_number

# As R, the FAO and the World Bank write a year in a heading.
_DECORATED_YEAR = re.compile(r"(?:X|Y|YR)?([12][0-9]{3})(?: \[YR\1\])?")
_FEWEST_ACROSS = 3


def shape(table: Table, *, columns_are_chosen: bool) -> Table:
    for top, body in _tops(table):
        cells = [year[1] if (year := _DECORATED_YEAR.fullmatch(c)) else c for c in top.cells]
        times = [column for column, cell in enumerate(cells) if is_figure(cell)]
        has_labels = len(times) < len(cells)
        if body and _run_across(cells, times, body) and (has_labels or not columns_are_chosen):
            return _unfolded(table, cells, times, body)
    if _has_row_names(table):
        return table._replace(header=["", *table.header])
    return table


def _tops(table: Table) -> Iterator[tuple[Row, list[Row]]]:
    """The rows that could hold times across, each with the rows under it."""
    if table.above:
        yield table.above[-1], table.sample
    if len(table.header) < table.width - 1:
        top = table.sample.index(table.data[0])
        yield table.sample[top], table.sample[top + 1 :]


def _run_across(cells: list[str], columns: list[int], body: list[Row]) -> bool:
    times = [cells[column] for column in columns[:SAMPLE]]
    if len(times) < _FEWEST_ACROSS:
        return False
    numbers = [number for cell in times if (number := read_number(cell, POINT)) is not None]
    if len({(a < b) - (a > b) for a, b in pairwise(numbers)}) > 1 or len({*times}) < len(times):
        return False
    if all(map(is_calendar, times)):
        # Unless the first is the start of a column of years.
        goes_down = len(body) > 1 and all(is_calendar(row.cell(columns[0])) for row in body)
        return not (goes_down and columns[0] == 0)
    if corner := columns[0]:
        return names_time(cells[corner - 1]) and not is_figure(body[0].cell(corner - 1))
    return len(body) == 1 and len(times) > _FEWEST_ACROSS


def _unfolded(table: Table, cells: list[str], times: list[int], body: list[Row]) -> Table:
    if len(times) == len(cells) == len(body[0].cells) - 1:  # the corner's heading is missing
        cells, times = ["", *cells], [column + 1 for column in times]
    labels = sorted({*range(len(cells))} - {*times})
    corner = cells[0] if labels == [0] else ""
    time = corner if names_time(corner) else "year"
    value = body[0].cell(0) if labels == [0] and len(body) == 1 else "value"
    header = [*("" if cells[i] == time else cells[i] for i in labels), time, value]

    def observations(row: Row) -> Iterator[Row]:
        names = list(map(row.cell, labels))
        for column in times if len(row.cells) > 1 else ():  # a cell alone is a footnote
            yield Row(row.line, [*names, cells[column], row.cell(column)])

    rows = chain.from_iterable(map(observations, chain(body, table.rest)))
    return Table(table.sheet, [], header, list(islice(rows, SAMPLE)), rows, across=True)


def _has_row_names(table: Table) -> bool:
    """R's write.table gives their column no heading."""
    data = table.data
    if not table.header or len(table.header) != table.width - 1:
        return False
    names = [row.cells[0] for row in data]
    if len({*names}) < len(names):
        return False
    if all(row.line in table.sheet.quoted for row in data) or not any(map(is_figure, names)):
        return True
    # Unquoted, they must be told from a time before a number that holds the separator.
    if not all(row.cells[0].isdecimal() and is_figure(row.cells[-1]) for row in data):
        return False
    if table.sheet.delimiter in "\t;":
        return not any(map(is_calendar, names))
    from_one = names == [str(n) for n in range(1, len(names) + 1)]
    return from_one and (table.sheet.delimiter == " " or is_calendar(data[0].cell(1)))
