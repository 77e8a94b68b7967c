"""Reads dates, hours and fiscal years."""

import re
from contextlib import suppress
from datetime import datetime

from fx702p.study.data.spelling import is_range, spelled_date

DAY_FIRST = "dmy"
ORDERS = DAY_FIRST, "mdy"
MONTHS, WEEKS = PERIODS = "yyyymm", "yyyyww"
NONE = "none"

SHORT_YEAR = re.compile(r"(\d\d?[-/.]\w{1,3}[-/.]|[A-Z][a-z]{2}-)\d\d")  # 5/3/12 or Mar-12
DAY_DIGITS = re.compile(r"(1[89]|20)\d\d(0[1-9]|1[0-2])[0-3]\d")  # 19120305
PERIOD_DIGITS = re.compile(r"((?:19|20)\d\d)[-/]?(0[1-9]|[1-4]\d|5[0-3])")  # 201911 or 2019-47
# 2019.47 is a week only if the user or the heading says so, since it is also a number.
DOTTED_PERIOD = re.compile(PERIOD_DIGITS.pattern.replace("[-/]?", r"\."))
_YEAR_LAST = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4})([T, ].*)?")  # 05/03/1912 14:30
_QUARTER = re.compile(r"(\d{4})[- ]?Q([1-4])|Q([1-4])[- /]?(\d{4})", re.IGNORECASE)  # 2019Q4
_MONTH = re.compile(r"(\d{4})[Mm](\d\d)")  # 2019M04
_ISO = re.compile(r"\d{4}(-\d\d-\d\d|-?W\d\d)([T ]\d+:.*)?")  # 1912-03-05 or 1912-W10 14:30
_TWO_YEARS = re.compile(r"([12]\d{3})[-/]([12]\d{3}|\d\d)")  # 2001-02 or 2005/2006
_HOURS = re.compile(r"(\d{1,4}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?")  # 36:15 or 36:15:07.5


def read_date(text: str, form: str) -> datetime | None:
    """Return the date, or else None. `form` is a choice of --dates."""
    text = _with_year_first(text, form)
    if _ISO.fullmatch(text) or DAY_DIGITS.fullmatch(text):
        with suppress(ValueError):
            return datetime.fromisoformat(text)  # this is much faster, and knows weeks
    return spelled_date(text)


def orders_for(cells: list[str]) -> tuple[str, ...]:
    """Return the orders in which to try a column: one is enough unless a day may be a month."""
    return ORDERS if any(map(_YEAR_LAST.fullmatch, cells)) else (DAY_FIRST,)


def _with_year_first(text: str, form: str) -> str:
    """Respell a date in figures so that it has its year, its month and its day in that order."""
    if match := _YEAR_LAST.fullmatch(text):
        day, month = match.group(1, 2) if form == DAY_FIRST else match.group(2, 1)
        return f"{match[3]}-{month:0>2}-{day:0>2}{match[4] or ''}"
    if match := _QUARTER.fullmatch(text):
        year, quarter = match[1] or match[4], int(match[2] or match[3])
        return f"{year}-{3 * quarter - 2:02}"  # the quarter's first month
    if form in PERIODS and (
        match := PERIOD_DIGITS.fullmatch(text) or DOTTED_PERIOD.fullmatch(text)
    ):
        return f"{match[1]}-W{match[2]}" if form == WEEKS else f"{match[1]}-{match[2]}"
    if match := _MONTH.fullmatch(text):
        return f"{match[1]}-{match[2]}"
    return text


def read_fiscal_year(text: str) -> float | None:
    """Return the year in which a span such as 2001-02 or 2005/2006 starts."""
    match = _TWO_YEARS.fullmatch(text)
    return float(match[1]) if match and str(int(match[1]) + 1).endswith(match[2]) else None


def read_hours(text: str) -> float | None:
    match = _HOURS.fullmatch(text)
    return int(match[1]) + int(match[2]) / 60 + float(match[3] or 0) / 3600 if match else None


def is_date(text: str) -> bool:
    """Tell whether the text is a date. What may be a plain number is not."""
    is_number = text.replace(".", "", 1).isdecimal()
    return not is_number and any(read_date(text, form) for form in (*ORDERS, WEEKS))


def is_time(text: str) -> bool:
    """Tell whether the text is any time other than a plain number."""
    is_other = SHORT_YEAR.fullmatch(text) or read_fiscal_year(text) or _HOURS.fullmatch(text)
    return bool(is_other) or is_date(text) or is_range(text)
