"""Dates and other times in their usual spellings, and how they are counted."""

import math
import re
from calendar import monthrange
from collections.abc import Callable, Sequence
from datetime import datetime, timedelta

DAY_FIRST, MONTH_FIRST = "dmy", "mdy"
ORDERS = (DAY_FIRST, MONTH_FIRST)
Clock = Callable[[datetime], float]

_YEAR = timedelta(days=365.25)
_DAY = 1 / 365.25  # years
_EPOCH = datetime(1950, 1, 1)
_MONTHS = {
    name: number
    for names in (
        "jan feb mar apr may jun jul aug sep oct nov dec",
        "ene feb mar abr may jun jul ago sep oct nov dic",
    )
    for number, name in enumerate(names.split(), 1)
}
_TIME = r"(?:[T ](?P<H>\d\d?):(?P<M>\d\d)(?::(?P<S>\d\d)(?:\.\d+)?)?(?:Z|[-+]00:?00)?)?"
_NAME, _GAP = r"(?P<name>[a-z]{3})[a-z]*\.?", r"(?: de |[-/, ]+)"
_FORMS = [
    re.compile(form + _TIME, re.IGNORECASE | re.ASCII)
    for form in (
        r"(?P<y>\d{4})[-/.](?P<m>\d\d?)[-/.](?P<d>\d\d?)",
        r"(?P<one>\d\d?)[-/.](?P<other>\d\d?)[-/.](?P<y>\d{4})",
        r"(?P<y>\d{4})[-/](?P<m>\d\d)",
        r"(?P<m>\d\d?)/(?P<y>\d{4})",
        r"(?P<y>\d{4})M(?P<m>\d\d)",
        r"(?P<y>\d{4})[- ]?Q(?P<quarter>[1-4])",
        r"Q(?P<quarter>[1-4])[- /]?(?P<y>\d{4})",
        rf"(?:(?P<d>\d\d?){_GAP})?{_NAME}{_GAP}(?P<y>\d{{4}})",
        rf"{_NAME} (?P<d>\d\d?){_GAP}(?P<y>\d{{4}})",
    )
]
SHORT_YEAR = re.compile(r"\d\d?[-/.]\w{1,3}[-/.]\d\d")
_TWO_YEARS = re.compile(r"([12]\d{3})[-/]([12]\d{3}|\d\d)", re.ASCII)
_HOURS = re.compile(r"(\d{1,4}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?", re.ASCII)


def read_fiscal_year(text: str) -> float | None:
    """2001-02 and 2005/2006 count as the year in which they start."""
    match = _TWO_YEARS.fullmatch(text)
    return float(match[1]) if match and str(int(match[1]) + 1).endswith(match[2]) else None


def read_hours(text: str) -> float | None:
    match = _HOURS.fullmatch(text)
    return int(match[1]) + int(match[2]) / 60 + float(match[3] or 0) / 3600 if match else None


def is_time(text: str) -> bool:
    """Whether it is any time but a plain number."""
    if len(text) < 4 or text.isdecimal():
        return False
    return is_date(text) or bool(
        SHORT_YEAR.fullmatch(text) or read_fiscal_year(text) or _HOURS.fullmatch(text)
    )


def read_date(text: str, order: str) -> datetime | None:
    match = next(filter(None, (form.fullmatch(text) for form in _FORMS)), None)
    if match is None:
        return None
    part = match.groupdict()
    if "one" in part:
        part["d"], part["m"] = (part["one"], part["other"])[:: 1 if order == DAY_FIRST else -1]
    if "quarter" in part:
        part["m"] = 3 * int(part["quarter"]) - 2
    month = _MONTHS.get(part["name"].lower(), 0) if "name" in part else int(part["m"])
    hour, minute, second = (int(part[name] or 0) for name in "HMS")
    try:
        return datetime(int(part["y"]), month, int(part.get("d") or 1), hour, minute, second)
    except ValueError:
        return None


def is_date(text: str) -> bool:
    return any(read_date(text, order) for order in ORDERS)


def by_days(date: datetime) -> float:
    """Years of 365.25 days from 1 January 1950, as Poveda and Manrique count."""
    return _EPOCH.year + (date - _EPOCH) / _YEAR


def by_months(date: datetime) -> float:
    """Every month is a twelfth of its year."""
    if _is_month_end(date):
        return date.year + date.month / 12 - timedelta(days=1) / _YEAR
    return date.year + (date.month - 1) / 12 + (date - datetime(date.year, date.month, 1)) / _YEAR


def date_of(moment: float, clock: Clock) -> datetime | None:
    """The date that a clock counts as this moment, to the second. None if there is none."""
    if not datetime.min.year + 1 < moment < datetime.max.year - 1:
        return None
    if clock is by_days:
        start, rest = _EPOCH, moment - _EPOCH.year
    else:
        year, month = divmod(math.floor((moment + _DAY * 1.001) * 12), 12)
        start, rest = datetime(year, month + 1, 1), moment - year - month / 12
    return start + timedelta(seconds=round(rest * _YEAR.total_seconds()))


def clock_for(dates: Sequence[datetime]) -> Clock:
    """Yearly and monthly dates are evenly spaced, whatever the lengths of their months."""
    one_day = len({(date.day, date.time()) for date in dates}) == 1 and dates[0].day < 28
    month_ends = all(map(_is_month_end, dates)) and len({date.time() for date in dates}) == 1
    one_date = len({(date.month, date.day, date.time()) for date in dates}) == 1
    return by_months if one_day or month_ends or (one_date and dates[0].month != 2) else by_days


def _is_month_end(date: datetime) -> bool:
    return date.day == monthrange(date.year, date.month)[1]
