"""Reads dates, hours and fiscal years.

dateutil parses the dates. It would make a date of almost any text, so it is given only those that
have a year of four digits and a month.
"""

import re
from contextlib import suppress
from datetime import datetime

from dateutil import parser

DAY_FIRST, MONTH_FIRST = ORDERS = "dmy", "mdy"
MONTHS, WEEKS = PERIODS = "yyyymm", "yyyyww"
NONE = "none"

SHORT_YEAR = re.compile(r"(\d\d?[-/.]\w{1,3}[-/.]|[A-Z][a-z]{2}-)\d\d")  # 5/3/12 or Mar-12
DAY_DIGITS = re.compile(r"(1[89]|20)\d\d(0[1-9]|1[0-2])[0-3]\d")  # 19120305
PERIOD_DIGITS = re.compile(r"((?:19|20)\d\d)-?(0[1-9]|[1-4]\d|5[0-3])")  # 201911 or 2019-47
_YEAR_LAST = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4})([T ].*)?")  # 05/03/1912 14:30
_QUARTER = re.compile(r"(\d{4})[- ]?Q([1-4])|Q([1-4])[- /]?(\d{4})", re.IGNORECASE)  # 2019Q4
# 1912-03-05, 1912-03, 1912-W10 or 3/1912, each perhaps with a time of day.
_NUMERIC = re.compile(r"(\d{4}([-/.]\d\d?[-/.]\d\d?|[-/]\d\d|-?W\d\d)|\d\d?/\d{4})([T ]\d+:.*)?")
_TWO_YEARS = re.compile(r"([12]\d{3})[-/]([12]\d{3}|\d\d)")  # 2001-02 or 2005/2006
_HOURS = re.compile(r"(\d{1,4}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?")  # 36:15 or 36:15:07.5
_SPANISH = (
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre"
)


class _EnglishAndSpanish(parser.parserinfo):
    JUMP = [*parser.parserinfo.JUMP, "de"]  # noqa: RUF012
    MONTHS = [  # noqa: RUF012
        (*english, spanish, spanish[:3])  # type: ignore[misc]
        for english, spanish in zip(parser.parserinfo.MONTHS, _SPANISH.split(), strict=True)
    ]


_WORDS = _EnglishAndSpanish()


def read_date(text: str, form: str) -> datetime | None:
    """Return the date, or else None. `form` is a choice of --dates."""
    text = _with_year_first(text, form)
    could_be_in_words = len(text) < 50 and re.search(r"\d{4}", text)  # 5 March 1912
    names_month = could_be_in_words and any(map(_WORDS.month, re.findall("[A-Za-z]+", text)))
    if names_month or _NUMERIC.fullmatch(text) or DAY_DIGITS.fullmatch(text):
        with suppress(ValueError):
            return datetime.fromisoformat(text)  # this is much faster, and knows weeks
        with suppress(ValueError, OverflowError):
            return parser.parse(text, _WORDS, default=datetime.min, ignoretz=True)
    return None


def _with_year_first(text: str, form: str) -> str:
    """Respell what dateutil would have to guess at, or does not know."""
    if match := _YEAR_LAST.fullmatch(text):
        day, month = match.group(1, 2) if form == DAY_FIRST else match.group(2, 1)
        return f"{match[3]}-{month:0>2}-{day:0>2}{match[4] or ''}"
    if match := _QUARTER.fullmatch(text):
        year, quarter = match[1] or match[4], int(match[2] or match[3])
        return f"{year}-{3 * quarter - 2:02}"  # the quarter's first month
    if form in PERIODS and (match := PERIOD_DIGITS.fullmatch(text)):
        return f"{match[1]}-W{match[2]}" if form == WEEKS else f"{match[1]}-{match[2]}"
    return re.sub(r"^(\d{4})[Mm](\d\d)$", r"\1-\2", text)  # 2019M04


def read_fiscal_year(text: str) -> float | None:
    """Return the year in which a span such as 2001-02 or 2005/2006 starts."""
    match = _TWO_YEARS.fullmatch(text)
    return float(match[1]) if match and str(int(match[1]) + 1).endswith(match[2]) else None


def read_hours(text: str) -> float | None:
    match = _HOURS.fullmatch(text)
    return int(match[1]) + int(match[2]) / 60 + float(match[3] or 0) / 3600 if match else None


def is_date(text: str) -> bool:
    """Tell whether the text is a date. Digits alone are not, since they may be a number."""
    return not text.isdecimal() and any(read_date(text, form) for form in (*ORDERS, WEEKS))


def is_time(text: str) -> bool:
    """Tell whether the text is any time other than a plain number."""
    is_other = SHORT_YEAR.fullmatch(text) or read_fiscal_year(text) or _HOURS.fullmatch(text)
    return bool(is_other) or is_date(text)
