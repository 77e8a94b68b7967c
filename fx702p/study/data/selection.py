"""Takes the cells of one series from a table, and refuses a row that might be misread."""

from collections import Counter
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from functools import cache
from itertools import islice

from fx702p.errors import FileError
from fx702p.media.files import as_argument
from fx702p.study.data.cells import NO_DATA, fold, is_figure, is_gap
from fx702p.study.data.columns import choose_columns, column_named
from fx702p.study.data.sheet import SheetRow
from fx702p.study.data.table import SECOND_TABLE, Table

Where = Sequence[tuple[str, str]]  # each --where COLUMN=VALUE

_MAX_ROWS = 1_000_000
_MAX_LABELS = 10  # so many columns are searched for the names of several series
_MAX_NAMED = 5


class Column:
    """The times or the values of a series, as written. Its messages name a cell's line."""

    def __init__(self, table: Table, index: int, rows: list[SheetRow]) -> None:
        self.sheet = table.sheet
        self.name = table.heading(index) or f"column {index + 1}"
        self.cells = [row.cell(index) for row in rows]
        self.lines = [row.line for row in rows]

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
    rows = _matching_rows(wanted, table, _observations(table, time, value))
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
    unlisted = len(texts) - _MAX_NAMED
    return f"{listed} and {unlisted:,} more" if unlisted > 0 else listed


def _check_titles(table: Table, time: int, value: int) -> None:
    """Keep a faulty first row of data from passing for a title."""
    for row in table.above:
        has_time = bool(row.cell(time)) and _has_time(row, time, value)
        is_prose = table.sheet.delimiter == " " and len(row.cells) > table.width
        if has_time and row is table.above[-1] and not is_prose:
            raise table.sheet.refusal(f"this row needs a time and a value: {row}", row.line)
        if is_figure(row.cell(value)) or (has_time and len(row.cells) > 1):
            table.sheet.note(f"skipped as a heading: {row}", row.line)


def _has_time(row: SheetRow, time: int, value: int) -> bool:
    """Tell a row of data, even with a faulty time, from a footnote such as "1/ Provisional"."""
    cell = row.cell(time)
    return (
        cell.replace(".", "").isdecimal()
        or (cell[:1].isdigit() and is_figure(row.cell(value)))
        or is_figure(cell or row.cells[-1])  # this comes last, since dates are slow to read
    )


def _observations(table: Table, time: int, value: int) -> Iterator[SheetRow]:
    """Yield the rows that have a time. Other rows are footnotes, and may only stand at the end."""
    width = len(table.header) if len(table.header) > max(time, value) else table.width
    may_split_numbers = table.sheet.delimiter in ", "
    footnotes: list[SheetRow] = []
    for row in table.body:
        if row.cells in (table.header, table.header[1:]):  # with or without row names
            table.repeated_header = table.repeated_header or row.line
        elif not _has_time(row, time, value):
            footnotes.append(row)
        elif footnotes:
            raise _interruption(table, footnotes, value)
        elif len(row.cells) > width and may_split_numbers:
            cause = "more cells than the other rows; does a number hold the separator?"
            raise table.sheet.refusal(f"{cause} {row}", row.line)
        else:
            yield row
    for row in footnotes[:_MAX_NAMED]:
        table.sheet.note(f"skipped, as it has no time: {row}", row.line)


def _interruption(table: Table, timeless: list[SheetRow], value: int) -> FileError:
    """Return the error for rows without a time that have more data below them."""
    last_value = timeless[-1].cell(value)
    is_header = table.repeated_header or not (is_figure(last_value) or is_gap(last_value))
    cause = SECOND_TABLE if is_header else "this row has no time; correct or delete it"
    return table.sheet.refusal(f"{cause}: {timeless[0]}", timeless[0].line)


def _matching_rows(
    wanted: dict[int, list[str]], table: Table, rows: Iterator[SheetRow]
) -> list[SheetRow]:
    """Return the rows that have one of the wanted values in each of these columns."""
    seen: dict[int, list[str]] = {column: [] for column in wanted}

    @cache  # so each distinct cell is judged, and added to `seen`, only once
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


def _explain_repeated_times(table: Table, rows: list[SheetRow], time: int, value: int) -> None:
    """Take repeated times as replicates, unless they belong to several series or tables."""
    distinct = len({row.cell(time) for row in rows})
    if distinct == len(rows):
        return
    hint = ""
    for column in sorted(set(range(_MAX_LABELS)) - {time, value}):
        counts = Counter(row.cell(column) for row in rows if row.cell(column))
        tells_rows_apart = len({(row.cell(column), row.cell(time)) for row in rows}) > distinct
        if tells_rows_apart and 1 < len(counts) < counts.total():
            names = list(counts)
            heading = table.heading(column) or str(column + 1)
            example = f"--where {as_argument(f'{heading}={names[0]}')}"
            if table.is_turned or not all(map(is_figure, names[:_MAX_NAMED])):
                cause = f"it holds several series; choose one, for example {example}"
                raise table.sheet.refusal(f"{cause}. The column {heading} has {some(names)}")
            hint = hint or f"; {example} would take one series"
    if table.repeated_header:
        raise table.sheet.refusal(SECOND_TABLE, table.repeated_header)
    table.sheet.note(f"times are repeated, and count as replicates{hint}")
