"""Takes the cells of one series from a table, and refuses a row that might be misread."""

import shlex
from collections import Counter
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from functools import cache
from itertools import islice

from fx702p.errors import FileError
from fx702p.study.data.cells import NO_DATA, fold, is_figure, is_gap
from fx702p.study.data.columns import choose_columns, column_named
from fx702p.study.data.sheet import Record
from fx702p.study.data.table import SECOND_TABLE, Table

Where = Sequence[tuple[str, str]]  # each --where COLUMN=VALUE

_MAX_ROWS = 1_000_000
_MAX_LABELS = 10  # so many columns are searched for the names of several series
_MAX_NAMED = 5


class Column:
    """The times or the values of a series, as written. Its messages name a cell's line."""

    def __init__(self, table: Table, index: int, rows: list[Record]) -> None:
        self.sheet, self.name = table.sheet, table.heading(index) or f"column {index + 1}"
        self.cells, self.lines = [row.cell(index) for row in rows], [row.line for row in rows]

    def note(self, text: str, cell: str = "") -> None:
        self.sheet.note(text, self.lines[self.cells.index(cell) if cell else 0])

    def refusal(self, cause: str, cell: str) -> FileError:
        return self.sheet.refusal(cause, self.lines[self.cells.index(cell)])


def select(
    table: Table, time_name: str | None, value_name: str | None, where: Where
) -> tuple[Column, Column, int]:
    """Return the times, the values, and the number of rows that have no value."""
    wanted: dict[int, list[str]] = {}
    for name, text in where:
        wanted.setdefault(column_named(table, name, "--where"), []).append(text)
    time, value = choose_columns(table, time_name, value_name, wanted)
    _check_titles(table, time, value)
    rows = _meeting(wanted, table, _observations(table, time, value))
    if len(rows) > _MAX_ROWS:
        raise table.sheet.refusal(f"over {_MAX_ROWS:,} rows, which is the limit")
    if gaps := [row.cell(time) for row in rows if is_gap(row.cell(value))]:
        table.sheet.note(f"left out for want of a value: {some(gaps)}")
        rows = [row for row in rows if not is_gap(row.cell(value))]
    if not rows:
        raise table.sheet.refusal(NO_DATA)
    _explain_repeated_times(table, rows, time, value)
    return Column(table, time, rows), Column(table, value, rows), len(gaps)


def some(texts: Sequence[str]) -> str:
    """List a few texts, and count the rest."""
    listed = ", ".join(text[:30] for text in texts[:_MAX_NAMED])
    return f"{listed} and {len(texts) - _MAX_NAMED:,} more" if texts[_MAX_NAMED:] else listed


def _check_titles(table: Table, time: int, value: int) -> None:
    """Keep a faulty first row of data from passing for a title."""
    for row in table.above:
        has_time = bool(row.cell(time)) and _has_time(row, time, value)
        is_prose = table.sheet.delimiter == " " and len(row.cells) > table.width
        if has_time and row is table.above[-1] and not is_prose:
            raise table.sheet.refusal(f"this row needs a time and a value: {row}", row.line)
        if is_figure(row.cell(value)) or (has_time and len(row.cells) > 1):
            table.sheet.note(f"skipped as a heading: {row}", row.line)


def _has_time(row: Record, time: int, value: int) -> bool:
    """A mistyped or missing time counts, so that it is refused. "1/ Provisional" does not."""
    cell = row.cell(time)
    if cell.replace(".", "").isdecimal() or is_figure(cell or row.cells[-1]):
        return True
    return cell[:1].isdigit() and is_figure(row.cell(value))


def _observations(table: Table, time: int, value: int) -> Iterator[Record]:
    """Yield the rows that have a time. Other rows are footnotes, and may only stand at the end."""
    sheet = table.sheet
    width = len(table.header) if len(table.header) > max(time, value) else table.width
    timeless: list[Record] = []
    for row in table.body:
        if row.cells in (table.header, table.header[1:]):
            table.repeated_header = table.repeated_header or row.line
        elif not _has_time(row, time, value):
            timeless.append(row)
        elif timeless:
            above = timeless[-1].cell(value)
            is_header = table.repeated_header or not (is_figure(above) or is_gap(above))
            cause = SECOND_TABLE if is_header else "this row has no time; correct or delete it"
            raise sheet.refusal(f"{cause}: {timeless[0]}", timeless[0].line)
        elif len(row.cells) > width and sheet.delimiter in ", ":
            cause = "more cells than the other rows; does a number hold the separator?"
            raise sheet.refusal(f"{cause} {row}", row.line)
        else:
            yield row
    for row in timeless[:_MAX_NAMED]:
        sheet.note(f"skipped, as it has no time: {row}", row.line)


def _meeting(wanted: dict[int, list[str]], table: Table, rows: Iterator[Record]) -> list[Record]:
    """Return the rows that have one of the wanted values in each of these columns."""
    seen: dict[int, list[str]] = {column: [] for column in wanted}

    @cache
    def meets(column: int, cell: str) -> bool:
        seen[column].append(cell)
        return fold(cell) in map(fold, wanted[column])

    chosen = (row for row in rows if all(meets(i, row.cell(i)) for i in wanted))
    found = list(islice(chosen, _MAX_ROWS + 1))
    for column, cells in seen.items():
        if not any(meets(column, cell) for cell in cells):
            text = wanted[column][0]
            near = [cell for cell in cells if fold(text) in fold(cell)]
            offer = some(near or get_close_matches(text, cells[:5000]) or cells)
            name = table.heading(column) or column + 1
            raise table.sheet.refusal(f"no row has {name}={text}; that column has {offer}")
    return found


def _explain_repeated_times(table: Table, rows: list[Record], time: int, value: int) -> None:
    """Take repeated times as replicates, unless they belong to several series or tables."""
    distinct, hint = len({row.cell(time) for row in rows}), ""
    if distinct == len(rows):
        return
    for column in sorted(set(range(_MAX_LABELS)) - {time, value}):
        counts = Counter(row.cell(column) for row in rows if row.cell(column))
        tells_rows_apart = len({(row.cell(column), row.cell(time)) for row in rows}) > distinct
        if tells_rows_apart and 1 < len(counts) < counts.total():
            names, heading = list(counts), table.heading(column) or str(column + 1)
            example = f"--where {shlex.quote(f'{heading}={names[0]}')}"
            if table.is_turned or not all(map(is_figure, names[:_MAX_NAMED])):
                cause = f"it holds several series; choose one, for example {example}"
                raise table.sheet.refusal(f"{cause}. The column {heading} has {some(names)}")
            hint = hint or f"; {example} would take one series"
    if table.repeated_header:
        raise table.sheet.refusal(SECOND_TABLE, table.repeated_header)
    table.sheet.note(f"times are repeated, and count as replicates{hint}")
