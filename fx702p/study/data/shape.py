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
        times = [
            _DECORATED_YEAR.sub(r"\1", c) if _DECORATED_YEAR.fullmatch(c) else c for c in top.cells
        ]
        labels = next((i for i, cell in enumerate(times) if is_figure(cell)), len(times))
        if body and _run_across(times, labels, body) and (labels or not columns_are_chosen):
            return _unfolded(table, times[:labels], times[labels:], body)
    if _has_row_names(table):
        return table._replace(header=["", *table.header])
    return table


def _tops(table: Table) -> Iterator[tuple[Row, list[Row]]]:
    """The rows that could hold times across, each with the rows under it."""
    if table.above:
        yield table.above[-1], table.sample
    if len(table.header) < table.width - 1:
        yield table.sample[0], table.sample[1:]


def _run_across(cells: list[str], labels: int, body: list[Row]) -> bool:
    times = cells[labels:][:SAMPLE]
    if len(times) < _FEWEST_ACROSS or not all(map(is_figure, times)):
        return False
    numbers = [number for cell in times if (number := read_number(cell, POINT)) is not None]
    if len({(a < b) - (a > b) for a, b in pairwise(numbers)}) > 1 or len({*times}) < len(times):
        return False
    if all(map(is_calendar, times)):
        # Unless the first is the start of a column of years.
        return not (is_calendar(cells[0]) and len(body) > 1 and is_calendar(body[0].cell(0)))
    if labels:
        return names_time(cells[labels - 1]) and not is_figure(body[0].cell(labels - 1))
    return len(body) == 1 and len(times) > _FEWEST_ACROSS


def _unfolded(table: Table, labels: list[str], times: list[str], body: list[Row]) -> Table:
    if not labels and len(body[0].cells) == len(times) + 1:
        labels = [""]  # the corner's heading is missing
    count = len(labels)
    time = labels[-1] if labels and names_time(labels[-1]) else "year"
    value = body[0].cell(count - 1) if count and len(body) == 1 else "value"
    header = [*("" if label == time else label for label in labels), time, value]

    def observations(row: Row) -> Iterator[Row]:
        if len(row.cells) < count or not any(row.cells[1:]):
            return  # a footnote
        for column, when in enumerate(times, count):
            yield Row(row.line, [*row.cells[:count], when, row.cell(column)])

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
