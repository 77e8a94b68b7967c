"""Stage 2: finds the table among the titles above it."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from fx702p.errors import FileError
from fx702p.study.data.cells import GAPS, SAMPLE, Row, figure_columns, is_data, is_figure
from fx702p.study.data.decode import Sheet


class Table(NamedTuple):
    sheet: Sheet
    above: list[Row]  # the titles, and last the header if there is one
    header: list[str]
    sample: list[Row]  # the first rows of its body
    rest: Iterator[Row]
    across: bool = False  # whether the file had its times across, and these rows are made from it

    @property
    def data(self) -> list[Row]:
        return [row for row in self.sample if is_data(row)]

    @property
    def width(self) -> int:
        """Of most rows."""
        return Counter(len(row.cells) for row in self.data).most_common(1)[0][0]


def figures_of(rows: list[Row]) -> list[int]:
    """The columns in which most cells, other than gaps, are figures."""
    figures = Counter(column for row in rows for column in figure_columns(row))
    filled = Counter(
        i for row in rows for i, cell in enumerate(row.cells[:SAMPLE]) if cell not in GAPS
    )
    return sorted(column for column, count in figures.items() if count > filled[column] / 2)


def find(sheet: Sheet) -> Table:
    rows = list(islice(sheet.rows, SAMPLE))
    if not (data := list(filter(is_data, rows))):
        raise FileError(f"{sheet.source}:1: no row has both a time and a value")
    # A title's figures are no column, unless other rows have them too.
    figures = figures_of(data[len(data) > 2 :])

    def fits(row: Row) -> bool:
        cells = [row.cell(column) for column in figures if row.cell(column) not in GAPS]
        return bool(cells) and all(map(is_figure, cells[:2]))

    start = rows.index(next(filter(fits, data), data[0]))
    while start and fits(rows[start - 1]):  # first rows whose values are gaps
        start -= 1
    table = Table(sheet, rows[:start], [], rows[start:], sheet.rows)
    return table._replace(header=_header(table, figures))


def _header(table: Table, figures: list[int]) -> list[str]:
    # A row with a figure where the first column of them is, is a faulty row of data.
    above = [row for row in table.above if not any(is_figure(row.cell(i)) for i in figures[:1])]
    headings = [row.cells for row in above if sum(map(bool, row.cells)) > 1]
    headings = headings or [row.cells for row in above[-1:] if len(row.cells) > 1]
    if not headings:
        return []
    # Between spaces, any title falls into cells.
    is_title = table.sheet.delimiter == " " and len(headings[-1]) - table.width not in (0, -1)
    return [] if is_title else headings[-1]
