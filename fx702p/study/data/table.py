"""Finds the table among the titles above it.

The columns that mostly hold figures are found first. The body starts at the first row that has
figures in them, and the header is the nearest row of several words above it.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain, islice, zip_longest
from statistics import mode

from fx702p.study.data.cells import NO_DATA, SAMPLE, is_calendar, is_data, is_figure, is_gap
from fx702p.study.data.sheet import Sheet, SheetRow

SECOND_TABLE = "a second table starts here; put each table in a file or a sheet of its own"


@dataclass
class Table:
    sheet: Sheet
    above: list[SheetRow]  # the titles, and last the header if there is one
    header: list[str]
    body: Iterable[SheetRow]
    sample: list[SheetRow]  # the first rows of the body
    is_turned: bool = False  # these rows were made from a wide table
    repeated_header: int = 0  # the line where it is first seen again

    def __post_init__(self) -> None:
        self.data = [row for row in self.sample if is_data(row.cells)]
        self.width = mode([len(row.cells) for row in self.data] or [0])  # of most data rows

    def heading(self, column: int) -> str:
        return self.header[column] if column < len(self.header) else ""


def figure_columns(rows: list[SheetRow]) -> list[int]:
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
    start = rows.index(next((row for row in data if _fits_body(row, figures)), data[0]))
    while start > 0 and _fits_body(rows[start - 1], figures):  # the first values may be gaps
        start -= 1
    sheet.body_line = rows[start].line
    sample = rows[start:]
    table = Table(sheet, above=rows[:start], header=[], body=chain(sample, rest), sample=sample)
    table.header = _find_header(table, figures)
    if _has_row_names(table):
        table.header = ["", *table.header]
    return table


def _fits_body(row: SheetRow, figures: list[int]) -> bool:
    """Tell whether a row starts with figures in the columns of figures, leaving gaps aside."""
    cells = [cell for cell in map(row.cell, figures) if not is_gap(cell)]
    return bool(cells) and all(map(is_figure, cells[:2]))


def _find_header(table: Table, figures: list[int]) -> list[str]:
    """Return the nearest row of several cells above the body, preferring one with two filled."""
    rows = [row for row in table.above if len(row.cells) > 1]
    if figures:  # a row with a figure in the first such column is a faulty row of data
        rows = [row for row in rows if not is_figure(row.cell(figures[0]))]
    if not rows:
        return []
    filled = [row for row in rows if len(row.cells) - row.cells.count("") > 1]
    header = (filled or rows)[-1].cells
    # Spaces split any title into cells, so there a header must be as wide as the table.
    spans_table = len(header) in (table.width, table.width - 1)
    return header if spans_table or table.sheet.delimiter != " " else []


def _has_row_names(table: Table) -> bool:
    """Tell whether the first column holds row names, which the R language writes unheaded."""
    names = [row.cells[0] for row in table.data]
    lacks_one_heading = bool(table.header) and len(table.header) == table.width - 1
    are_distinct = len(set(names)) == len(names)
    if not (lacks_one_heading and are_distinct):
        return False
    are_quoted = f'\n"{names[0]}"' in table.sheet.text
    if are_quoted or not any(map(is_figure, names)):
        return True
    # Bare row numbers must be told from times that come before a value such as 1,200.
    if not all(row.cells[0].isdecimal() and is_figure(row.cells[-1]) for row in table.data):
        return False
    if table.sheet.delimiter in "\t;":  # these never split a number
        return not any(map(is_calendar, names))
    count_from_one = names == [str(n) for n in range(1, len(names) + 1)]
    time_comes_next = is_calendar(table.data[0].cell(1))
    return count_from_one and (table.sheet.delimiter == " " or time_comes_next)
