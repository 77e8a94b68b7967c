"""Finds the table in a text file, and its columns of time and value."""

import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

from fx702p.errors import FileError, printable
from fx702p.study.data.dates import SHORT_YEAR, is_date
from fx702p.study.data.numbers import is_number

MAX_ROWS = 1_000_000
_SAMPLE = 200  # rows
_LONGEST_CELL = 100
_DELIMITERS = "\t;,| "
_TIME_NAME = re.compile(r"(t|time|years?|dates?|ano|anos|anio|fecha|tiempo|periodo?|jahr|annee)\b")
_TYPOGRAPHY = str.maketrans("−–", "--", "\ufeff\u200b\u200e\u200f")


class Row(NamedTuple):
    line: int
    cells: list[str]


class Table(NamedTuple):
    lines: list[int]
    times: list[str]
    values: list[str]
    time_heading: str
    delimiter: str
    notes: list[str]


def read_table(text: str, source: str, time: str | None, value: str | None) -> Table:
    """`time` and `value` choose columns, by heading or by number from 1."""
    too_long = FileError(f"{source}: over {MAX_ROWS:,} rows, which is the limit")
    if text.count("\n") > MAX_ROWS and len(re.findall(r"(?m)^[^\w\n]*\d", text)) > MAX_ROWS:
        raise too_long
    text = unicodedata.normalize("NFKC", text).translate(_TYPOGRAPHY)
    delimiter = _delimiter(text, source)
    rows = _rows(text, delimiter, source)
    sample = list(islice(rows, _SAMPLE))
    width = Counter(len(row.cells) for row in sample if _is_data(row)).most_common(1)[0][0]
    start = next(i for i, row in enumerate(sample) if _is_data(row) and len(row.cells) >= width - 1)
    above = [row for row in sample[:start] if sum(map(bool, row.cells)) > 1]
    header = above[-1].cells if above else []
    time_column, value_column = _columns(sample[start:], header, source, time, value)
    width = max(
        len(header), 0 if header and len(header) > max(time_column, value_column) else width
    )

    table = Table([], [], [], _fold(_cell(header, time_column)), delimiter, [])
    for row in sample[:start]:
        if len(row.cells) > max(time_column, value_column) or row is sample[start - 1]:
            _skip_above(row, time_column, value_column, source, table.notes)
    footer: list[Row] = []
    for row in chain(sample[start:], rows):
        line, cells = row
        when = _cell(cells, time_column)
        if cells == header:
            continue
        if not (when[:1].isdigit() or _is_figure(when)) and (when or not _is_figure(cells[-1])):
            footer.append(row)
            continue
        if footer:
            raise FileError(f"{source}:{footer[0].line}: this row has no time: {_shown(footer[0])}")
        if len(cells) > width and delimiter in ", ":
            cause = "more cells than the other rows; does a number hold the separator?"
            raise FileError(f"{source}:{line}: {cause} {_shown(row)}")
        table.lines.append(line)
        table.times.append(when)
        table.values.append(_cell(cells, value_column))
        if len(table.lines) > MAX_ROWS:
            raise too_long
    table.notes.extend(
        f"{source}:{r.line}: skipped, as it has no time: {_shown(r)}" for r in footer[:5]
    )
    return table


def _skip_above(
    row: Row, time_column: int, value_column: int, source: str, notes: list[str]
) -> None:
    """A faulty first row of data must not pass for a heading."""
    when, value = _cell(row.cells, time_column), _cell(row.cells, value_column)
    if _is_figure(when) or (when[:1].isdigit() and _is_figure(value)):
        raise FileError(f"{source}:{row.line}: this row needs a time and a value: {_shown(row)}")
    if _is_figure(value):
        notes.append(f"{source}:{row.line}: skipped as a heading: {_shown(row)}")


def _cell(cells: list[str], column: int) -> str:
    return cells[column] if column < len(cells) else ""


def _shown(row: Row) -> str:
    return printable(" | ".join(row.cells), 50)


def _is_figure(cell: str) -> bool:
    return is_number(cell) or is_date(cell) or bool(SHORT_YEAR.fullmatch(cell))


def _is_data(row: Row) -> bool:
    return sum(map(_is_figure, row.cells[:_SAMPLE])) >= 2


def _shortened(cell: str) -> str:
    """The mark keeps the start of a long number from passing for the whole."""
    return cell if len(cell) <= _LONGEST_CELL else cell[:_LONGEST_CELL] + "…"


def _rows(text: str, delimiter: str, source: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for raw in reader:
            if any(cell.count("\n") > 1 and re.search(r"\n\d.*\n\d", cell) for cell in raw):
                raise FileError(f"{source}:{line}: a quote is not closed")
            cells = [_shortened(cell.strip()).strip("'") for cell in raw]
            while cells and not cells[-1]:
                cells.pop()
            if cells and not cells[0].startswith(("#", "//", "```")):
                yield Row(line, cells)
            line = reader.line_num + 1
    except csv.Error as error:
        raise FileError(f"{source}:{line}: cannot be read as a table: {error}") from None


def _delimiter(text: str, source: str) -> str:
    """A tab or a semicolon comes before a comma, which may be part of a number."""
    counts = {}
    for delimiter in _DELIMITERS:
        try:
            sample = islice(_rows(text[:500_000], delimiter, source), _SAMPLE)
            counts[delimiter] = sum(map(_is_data, sample))
        except FileError:
            if delimiter in text[:1000] and delimiter != " ":
                raise
    most = max(counts.values(), default=0)
    if not most:
        cause = "no row has both a time and a value" if text.strip() else "the file is empty"
        raise FileError(f"{source}:1: {cause}")
    return next(delimiter for delimiter, count in counts.items() if count > most / 2)


def _fold(name: str) -> str:
    letters = unicodedata.normalize("NFKD", name.strip().casefold())
    return "".join(c for c in letters if not unicodedata.combining(c))


def _columns(
    sample: list[Row], header: list[str], source: str, time: str | None, value: str | None
) -> tuple[int, int]:
    data = [row.cells for row in sample if _is_data(row)]
    counts = Counter(
        i for cells in data for i, cell in enumerate(cells[:_SAMPLE]) if _is_figure(cell)
    )
    figures = sorted(i for i, count in counts.items() if count > len(data) / 2)
    names = [_fold(name) for name in header]
    offer = ", ".join(f"{i + 1} {printable(_cell(header, i), 20)}".strip() for i in figures)

    def chosen(choice: str | None, option: str) -> int | None:
        if choice is None:
            return None
        if names.count(_fold(choice)) == 1:
            return names.index(_fold(choice))
        if re.fullmatch("[0-9]{1,4}", choice) and 0 < int(choice) <= max(map(len, data)):
            return int(choice) - 1
        raise FileError(f"{source}: {option} {choice} names no single column; there are {offer}")

    time_column, value_column = chosen(time, "--time"), chosen(value, "--value")
    free = [i for i in figures if i not in (time_column, value_column)]
    if time_column is None and free:
        dated = [i for i in free if is_date(_cell(data[0], i))]
        named = [i for i in free if i < len(names) and _TIME_NAME.match(names[i])]
        time_column = (dated or named or free)[0]
        free.remove(time_column)
        if free and value_column is not None and not (dated or named):
            time_column = None
    if value_column is None and len(free) == 1:
        value_column = free[0]
    if time_column is None or value_column is None or time_column == value_column:
        cause = f"choose the columns with --time and --value; there are {offer or 'none'}"
        raise FileError(f"{source}:{sample[0].line}: {cause}")
    return time_column, value_column
