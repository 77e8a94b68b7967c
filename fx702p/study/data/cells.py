"""Rows, and what kind of thing a cell or a heading holds."""

import re
import unicodedata
from typing import NamedTuple

from fx702p.errors import printable
from fx702p.study.data import dates
from fx702p.study.data.numbers import is_number

SAMPLE = 200  # rows, or cells of a row, from which the form of a table is judged
GAPS = frozenset(
    ["", "NA", "N/A", "n/a", "#N/A", "NaN", "nan", "null", "NULL", ".", "..", "...", "-", ":"]
)

_TIME_NAME = re.compile(
    r"(t|x|time|dates?|age|period|(year|quarter|month|week|day|hour|minute|second)s?"
    r"|tiempo|fecha|edad|periodo|(ano|anio|dia|semana|hora)s?|mes|meses|jahr|annee)\b"
)
_VALUE_NAME = re.compile(r"(y|n|pop|population|poblacion|value|valor|count|cases|size|total)\b")
_YEAR = re.compile(r"[12][0-9]{3}([.,][0-9]{1,2})?")


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    def __str__(self) -> str:
        return printable(" | ".join(self.cells), 50)


def is_figure(cell: str) -> bool:
    return is_number(cell) or dates.is_time(cell)


def is_calendar(cell: str) -> bool:
    """Whether it is a date, a time of day or a likely year."""
    return bool(_YEAR.fullmatch(cell)) or dates.is_time(cell)


def figure_columns(row: Row) -> list[int]:
    return [column for column, cell in enumerate(row.cells[:SAMPLE]) if is_figure(cell)]


def is_data(row: Row) -> bool:
    return len(figure_columns(row)) >= 2


def fold(name: str) -> str:
    letters = unicodedata.normalize("NFKD", name.strip().casefold())
    return "".join(c for c in letters if not unicodedata.combining(c))


def names_time(heading: str) -> bool:
    return bool(_TIME_NAME.match(fold(heading).replace("_", " ")))


def names_value(heading: str) -> bool:
    return bool(_VALUE_NAME.match(fold(heading).replace("_", " ")))
