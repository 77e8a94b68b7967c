"""Stage 1: from a text file or a workbook to rows of cells."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from fx702p.errors import FileError
from fx702p.media.files import decode_text, read_start
from fx702p.study.data import workbook
from fx702p.study.data.cells import SAMPLE, Row, is_data

MAX_ROWS = 1_000_000

_MAX_BYTES = 100_000_000
_LONGEST_CELL = 100
_DELIMITERS = "\t;,| "
_TYPOGRAPHY = str.maketrans("−–", "--", "\ufeff\u200b\u200e\u200f")


class Sheet(NamedTuple):
    source: str
    rows: Iterator[Row]
    delimiter: str = ""
    quoted: frozenset[int] = frozenset()  # the first lines that start with a quote
    name: str | None = None  # in a workbook


def too_long(source: str) -> FileError:
    return FileError(f"{source}: over {MAX_ROWS:,} rows, which is the limit")


def decode(path: str, source: str, sheet: str | None, notes: list[str]) -> Sheet:
    data = read_start(path, _MAX_BYTES + 1)
    if len(data) > _MAX_BYTES:
        raise FileError(f"{source}: over 100 MB, which is the limit for data")
    if data.startswith(workbook.MARKS):
        name, cells = workbook.read_sheet(data, source, sheet, notes)
        rows = (Row(line, _tidy(list(map(_plain, raw)))) for line, raw in enumerate(cells, 1))
        return Sheet(source, (row for row in rows if row.cells), name=name)
    if sheet is not None:
        raise FileError(f"{source}: --sheet is for a workbook, and this is text")
    text = decode_text(data, source)
    if text.count("\n") > MAX_ROWS and len(re.findall(r"(?m)^[^\w\n]*\d", text)) > MAX_ROWS:
        raise too_long(source)
    text = _plain(text)
    delimiter = _delimiter(text, source)
    first_lines = enumerate(text[:100_000].split("\n"), 1)
    quoted = frozenset(number for number, line in first_lines if line.startswith('"'))
    return Sheet(source, _rows(text, delimiter, source), delimiter, quoted)


def _plain(text: str) -> str:
    return text if text.isascii() else unicodedata.normalize("NFKC", text).translate(_TYPOGRAPHY)


def _tidy(raw: list[str]) -> list[str]:
    cells = [_shortened(cell.strip()).strip("'") for cell in raw]
    while cells and not cells[-1]:
        cells.pop()
    return [] if cells and cells[0].startswith(("#", "//", "```")) else cells


def _shortened(cell: str) -> str:
    """The mark keeps the start of a long number from passing for the whole."""
    return cell if len(cell) <= _LONGEST_CELL else cell[:_LONGEST_CELL] + "…"


def _rows(text: str, delimiter: str, source: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for raw in reader:
            spans_lines = reader.line_num > line + 1
            if spans_lines and any(re.search(r"\n\d.*\n\d", cell) for cell in raw):
                raise FileError(f"{source}:{line}: a quote is not closed")
            if cells := _tidy(raw):
                yield Row(line, cells)
            line = reader.line_num + 1
    except csv.Error as error:
        raise FileError(f"{source}:{line}: cannot be read as a table: {error}") from None


def _delimiter(text: str, source: str) -> str:
    """A tab or a semicolon comes before a comma, which may be part of a number."""
    counts = {}
    for delimiter in _DELIMITERS:
        try:
            sample = islice(_rows(text[:500_000], delimiter, source), SAMPLE)
            counts[delimiter] = sum(map(is_data, sample))
        except FileError:
            if delimiter in text[:1000] and delimiter != " ":
                raise
    most = max(counts.values(), default=0)
    if not most:
        cause = "no row has both a time and a value" if text.strip() else "the file is empty"
        raise FileError(f"{source}:1: {cause}")
    return next(delimiter for delimiter, count in counts.items() if count > most / 2)
