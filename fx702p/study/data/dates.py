"""Dates in their usual spellings, and how they are counted as years."""

import re
from calendar import monthrange
from collections.abc import Callable, Sequence
from datetime import datetime, timedelta

DAY_FIRST, MONTH_FIRST = "dmy", "mdy"
ORDERS = (DAY_FIRST, MONTH_FIRST)
Clock = Callable[[datetime], float]

_YEAR = timedelta(days=365.25)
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
        rf"(?:(?P<d>\d\d?){_GAP})?{_NAME}{_GAP}(?P<y>\d{{4}})",
        rf"{_NAME} (?P<d>\d\d?){_GAP}(?P<y>\d{{4}})",
    )
]
SHORT_YEAR = re.compile(r"\d\d?[-/.]\w{1,3}[-/.]\d\d")


def read_date(text: str, order: str) -> datetime | None:
    match = next(filter(None, (form.fullmatch(text) for form in _FORMS)), None)
    if match is None:
        return None
    part = match.groupdict()
    if "one" in part:
        part["d"], part["m"] = (part["one"], part["other"])[:: 1 if order == DAY_FIRST else -1]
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


def clock_for(dates: Sequence[datetime]) -> Clock:
    """Yearly and monthly dates are evenly spaced, whatever the lengths of their months."""
    one_day = len({(date.day, date.time()) for date in dates}) == 1 and dates[0].day < 28
    month_ends = all(map(_is_month_end, dates)) and len({date.time() for date in dates}) == 1
    one_date = len({(date.month, date.day, date.time()) for date in dates}) == 1
    return by_months if one_day or month_ends or (one_date and dates[0].month != 2) else by_days


def _is_month_end(date: datetime) -> bool:
    return date.day == monthrange(date.year, date.month)[1]
