"""Turns a wide table, whose times run across, so that each observation has a row.

A wide table has the times in its top row, and a series in each row below.
"""

import re
from collections.abc import Iterator
from itertools import chain, islice, pairwise

from fx702p.study.data.cells import POINT, SAMPLE, is_calendar, is_figure, names_time, read_number
from fx702p.study.data.sheet import SheetRow
from fx702p.study.data.table import SECOND_TABLE, Table

# A year's column may be headed X1960, Y1960, 1960 [YR1960], 1960* or 1960 (p).
_DECORATED_YEAR = re.compile(r"^(?:X|Y|YR)?([12]\d{3})( \[YR\1\]|\*+|\^\d| ?\(\w\))?$")


def turned(table: Table, columns_are_chosen: bool) -> Table:
    """Return the table turned if it is wide, and otherwise as it is."""
    # The row of times was taken for a title, or for the first row of data.
    tops = table.above[-1:]
    if len(table.header) < table.width - 1:
        tops.append(table.data[0])
    for top in tops:
        cells = [_DECORATED_YEAR.sub(r"\1", cell) for cell in top.cells]
        times = {i: cell for i, cell in enumerate(cells) if is_figure(cell)}
        body = [row for row in table.sample if row.line > top.line]
        has_labels = len(times) < len(cells)
        if body and (has_labels or not columns_are_chosen) and _run_across(top, times, body):
            return _turn(table, top, times, body)
    return table


def _run_across(top: SheetRow, times: dict[int, str], body: list[SheetRow]) -> bool:
    """Tell whether the figures in the top row are times, and not a first row of data."""
    cells = list(times.values())[:SAMPLE]
    numbers = [number for cell in cells if (number := read_number(cell, POINT)) is not None]
    is_in_order = len({a < b for a, b in pairwise(numbers)}) <= 1
    if len(cells) < 3 or not is_in_order or len(set(cells)) < len(cells):
        return False
    first = min(times)
    if all(map(is_calendar, cells)):
        years_run_down = len(body) > 1 and all(is_calendar(row.cell(0)) for row in body)
        return first > 0 or not years_run_down
    if first > 0:  # such as "day, 1, 2, 3" over "count, 10, 20, 35"
        return names_time(top.cell(first - 1)) and not is_figure(body[0].cell(first - 1))
    return len(body) == 1 and len(cells) > 3


def _turn(table: Table, top: SheetRow, times: dict[int, str], body: list[SheetRow]) -> Table:
    headings = {i: cell for i, cell in enumerate(top.cells) if i not in times}
    if not headings and len(body[0].cells) == len(times) + 1:  # the corner's heading is missing
        headings, times = {0: ""}, {i + 1: time for i, time in times.items()}
    if odd := [heading for heading in headings.values() if re.match(r"\d{4}", heading)]:
        table.sheet.note(f"left out, as these are no plain times: {', '.join(odd)}", top.line)
    has_corner = list(headings) == [0]
    time_name = headings[0] if has_corner and names_time(headings[0]) else "year"
    value_name = body[0].cell(0) if has_corner and len(body) == 1 else "value"
    header = [*("" if h == time_name else h for h in headings.values()), time_name, value_name]

    def observations(row: SheetRow) -> Iterator[SheetRow]:
        labels = list(map(row.cell, headings))
        if row.cells == top.cells:
            yield SheetRow(row.line, header)
        elif any(labels) and labels == list(headings.values()):
            raise table.sheet.refusal(SECOND_TABLE, row.line)
        elif len(row.cells) > 1:  # a cell alone is a footnote
            yield from (SheetRow(row.line, [*labels, t, row.cell(i)]) for i, t in times.items())

    rows = chain.from_iterable(map(observations, (r for r in table.body if r.line > top.line)))
    sample = list(islice(rows, SAMPLE))
    return Table(table.sheet, [], header, chain(sample, rows), sample, is_turned=True)
