"""Tells what a cell or a heading holds. A figure is a number or a time."""

import math
import re
import unicodedata
from functools import lru_cache

from fx702p.study.data import dates

SAMPLE = 200  # the form of a table is judged from so many rows, and so many cells of each
NO_DATA = "no row has both a time and a value"
POINT, COMMA = DECIMAL_MARKS = "point", "comma"

_MAX_LENGTH = 100
_WHOLE = r"(\d+|[1-9]\d{0,2}([, '’_]\d{2,3})*[, '’_]\d{3})"  # 7663, 7,663 or 12,34,567
_FLAGS = "( [bcdefinprsuz]{1,3})?"  # Eurostat's, such as the b of "78115 b"
# -7,663.5, .5 or 1.2e6. The first group is the number without its flags.
_NUMBER = re.compile(rf"([-+]?({_WHOLE}(\.\d*)?|\.\d+)([eE][-+]?\d+)?){_FLAGS}", re.ASCII)
_SWAP_MARKS = str.maketrans(",.", ".,")
_NO_THOUSANDS = str.maketrans("", "", ", '’_")
_GAPS = {"", "NA", "N/A", "n/a", "#N/A", "NaN", "nan", "null", "NULL", ".", "..", "...", "-", ":"}
_YEAR = re.compile(r"[12]\d{3}([.,]\d\d?)?")  # 1960 or 1960.5
# These match the first word of a folded heading, as in "year_end" or "poblacion total".
_TIME_NAME = re.compile(
    r"(t|x|time|dates?|age|period|(year|quarter|month|week|day|hour|minute|second)s?"
    r"|tiempo|fecha|edad|periodo|(ano|anio|dia|semana|hora)s?|mes|meses|jahr|annee)(\b|_)"
)
_VALUE_NAME = re.compile(r"(y|n|pop|population|poblacion|value|valor|count|cases|size|total)(\b|_)")


def read_number(cell: str, mark: str) -> float | None:
    """Return the finite number that a cell is with this decimal mark, or else None."""
    match = _NUMBER.fullmatch(cell.translate(_SWAP_MARKS) if mark == COMMA else cell)
    if not match or len(cell) > _MAX_LENGTH:
        return None
    number = float(match[1].translate(_NO_THOUSANDS))
    return number if math.isfinite(number) else None


def is_gap(cell: str) -> bool:
    return cell in _GAPS or cell.startswith(": ")


@lru_cache(maxsize=SAMPLE * SAMPLE)
def is_figure(cell: str) -> bool:
    return any(read_number(cell, mark) is not None for mark in DECIMAL_MARKS) or dates.is_time(cell)


def is_calendar(cell: str) -> bool:
    """Tell whether a cell is a date, a time of day or a likely year."""
    forms = _YEAR, dates.DAY_DIGITS, dates.PERIOD_DIGITS
    return any(form.fullmatch(cell) for form in forms) or dates.is_time(cell)


def is_data(cells: list[str]) -> bool:
    """Tell whether a row has enough figures for a time and a value."""
    return sum(map(is_figure, cells[:SAMPLE])) >= 2


def fold(name: str) -> str:
    """Drop case and accents, so that names can be compared."""
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", name.strip().casefold()))


def names_time(heading: str) -> bool:
    return bool(_TIME_NAME.match(fold(heading)))


def names_value(heading: str) -> bool:
    return bool(_VALUE_NAME.match(fold(heading)))
