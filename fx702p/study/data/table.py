"""Finds the table among the titles above it.

The columns that mostly hold figures are found first. The body starts at the first row that has
figures in them, and the header is the nearest row of several words above it.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain, islice, zip_longest
from statistics import mode

from fx702p.study.data.cells import NO_DATA, SAMPLE, is_calendar, is_data, is_figure, is_gap
from fx702p.study.data.sheet import Record, Sheet

SECOND_TABLE = "a second table starts here; put each table in a file or a sheet of its own"


@dataclass
class Table:
    sheet: Sheet
    above: list[Record]  # the titles, and last the header if there is one
    header: list[str]
    body: Iterable[Record]
    sample: list[Record]  # the first rows of the body
    is_turned: bool = False  # these rows were made from a wide table
    repeated_header: int = 0  # the line where it is first seen again

    def __post_init__(self) -> None:
        self.data = [row for row in self.sample if is_data(row.cells)]
        self.width = mode([len(row.cells) for row in self.data] or [0])  # of most data rows

    def heading(self, column: int) -> str:
        return self.header[column] if column < len(self.header) else ""


def figure_columns(rows: list[Record]) -> list[int]:
    """Return the columns in which most cells, other than gaps, are figures."""
    columns = zip_longest(*(row.cells[:SAMPLE] for row in rows), fillvalue="")
    filled = ([cell for cell in column if not is_gap(cell)] for column in columns)
    return [i for i, cells in enumerate(filled) if sum(map(is_figure, cells)) > len(cells) / 2]


def find_table(sheet: Sheet) -> Table:
    rest = sheet.rows(sheet.delimiter)
    rows = list(islice(rest, SAMPLE))
    data = [row for row in rows if is_data(row.cells)]
    if not data:
        raise sheet.refusal(NO_DATA, 1)
    # The first row with figures may be a title, so the others decide if there are enough of them.
    figures = figure_columns(data[1:] if len(data) > 2 else data)

    def fits(row: Record) -> bool:
        cells = [cell for cell in map(row.cell, figures) if not is_gap(cell)]
        return bool(cells) and all(map(is_figure, cells[:2]))

    start = rows.index(next(filter(fits, data), data[0]))
    while start and fits(rows[start - 1]):  # the first rows may have gaps for values
        start -= 1
    sheet.body_line = rows[start].line
    table = Table(sheet, rows[:start], [], chain(rows[start:], rest), rows[start:])
    # A row with a figure in the first column of figures is no header, but a faulty row of data.
    titles = [r.cells for r in table.above if not (figures and is_figure(r.cell(figures[0])))]
    headers = [cells for cells in titles if len(cells) > 1]
    headers = [cells for cells in headers if sum(map(bool, cells)) > 1] or headers
    # Spaces split any title into cells, so there a header must be as wide as the table.
    if headers and (sheet.delimiter != " " or table.width - len(headers[-1]) in (0, 1)):
        table.header = headers[-1]
    if _has_row_names(table):
        table.header = ["", *table.header]
    return table


def _has_row_names(table: Table) -> bool:
    """Tell whether the first column holds R's row names, to which R gives no heading."""
    names, sheet = [row.cells[0] for row in table.data], table.sheet
    if not table.header or len(table.header) != table.width - 1 or len(set(names)) < len(names):
        return False
    if f'\n"{names[0]}"' in sheet.text or not any(map(is_figure, names)):
        return True
    # Bare row numbers must be told from times that come before a value such as 1,200.
    if not all(row.cells[0].isdecimal() and is_figure(row.cells[-1]) for row in table.data):
        return False
    if sheet.delimiter in "\t;":
        return not any(map(is_calendar, names))
    counts_rows = names == [str(n) for n in range(1, len(names) + 1)]
    return counts_rows and (sheet.delimiter == " " or is_calendar(table.data[0].cell(1)))
