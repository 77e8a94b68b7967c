"""Splits a text file or a workbook into rows of cells."""

import csv
import re
import unicodedata
from collections.abc import Iterator
from io import StringIO
from itertools import islice
from typing import NamedTuple

from fx702p.errors import FileError, printable
from fx702p.media.files import decode_text, read_start
from fx702p.study.data import workbook
from fx702p.study.data.cells import SAMPLE, is_data

_MAX_BYTES = 100_000_000
_TYPOGRAPHY = str.maketrans("−–", "--", "\ufeff\u200b\u200e\u200f")


class SheetRow(NamedTuple):
    """The cells of one row, with its line in the file."""

    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    def __str__(self) -> str:
        return printable(" | ".join(self.cells), 50)


class Sheet:
    """A file as delimited text, with the notes that reading it leaves for the user."""

    def __init__(self, path: str, source: str, name: str | None) -> None:
        """Messages call the file `source`. `name` chooses a sheet of a workbook."""
        self.source = source
        self.name = name
        self.notes: list[str] = []
        self.body_line = 1  # where the titles end
        data = read_start(path, _MAX_BYTES + 1)
        if len(data) > _MAX_BYTES:
            raise self.refusal("over 100 MB, which is the limit for data")
        if data.startswith(workbook.SIGNATURES):
            self.name, text = workbook.as_text(data, source, name, self.notes)
        elif name is not None:
            raise self.refusal("--sheet is for a workbook, and this is text")
        elif not (text := decode_text(data, source)).strip():
            raise self.refusal("the file is empty", 1)
        text = re.sub(r"(?<=\d)(?=[¹²³⁰-⁹])", "^", text)  # or NFKC would make 10² into 102
        self.text = unicodedata.normalize("NFKC", text).translate(_TYPOGRAPHY)
        self.delimiter = "\t" if self.name else self._find_delimiter()

    def note(self, text: str, line: int | None = None) -> None:
        self.notes.append(str(self.refusal(text, line)))

    def refusal(self, cause: str, line: int | None = None) -> FileError:
        where = f"{self.source}:{line}" if line else self.source
        return FileError(printable(f"{where}: {cause}"))

    def rows(self, delimiter: str) -> Iterator[SheetRow]:
        """Yield every row but blank ones and comments."""
        reader = csv.reader(StringIO(self.text), delimiter=delimiter, skipinitialspace=True)
        line = 1
        try:
            for raw in reader:
                # An open quote swallows the lines of data below it into one cell.
                if reader.line_num > line + 1 and re.search(r"\n\d.*\n\d", "".join(raw)):
                    raise self.refusal("a quote is not closed", line)
                cells = [cell.strip().strip("'") for cell in raw]
                while cells and not cells[-1]:
                    cells.pop()
                if cells and not cells[0].startswith(("#", "//", "```")):
                    yield SheetRow(line, cells)
                line = reader.line_num + 1
        except csv.Error as error:
            raise self.refusal(f"cannot be read as a table: {error}", line) from None

    def _find_delimiter(self) -> str:
        """Take the first that gives many rows of data. The last ones also occur inside numbers."""
        counts = {}
        for delimiter in "\t;,| ":
            try:
                rows = islice(self.rows(delimiter), SAMPLE)
                counts[delimiter] = sum(is_data(row.cells) for row in rows)
            except FileError:
                if delimiter in self.text[:1000] and delimiter != " ":
                    raise
        return next((d for d, count in counts.items() if count > max(counts.values()) / 2), ",")
