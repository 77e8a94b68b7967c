"""Takes apart a date such as `Thu, 5 Mar 2020 14:30 +01:00` or `2020/3/5`.

dateutil would make a date of almost any text: it takes the 2020 of `1-7 Mar 2020` for a time of
day. So it supplies the words and reads the time of day, and every other number must be the year,
the month or the day, in one of the usual orders.

Which number is which depends only on a text's shape, in which every digit is 0. A column has few
shapes, so each is worked out once.
"""

import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta, timezone
from functools import lru_cache
from typing import NamedTuple

from dateutil import parser

_MAX_LENGTH = 70
_SPANISH = (
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre"
)


class _EnglishAndSpanish(parser.parserinfo):
    JUMP = [*parser.parserinfo.JUMP, "de", "del", ":"]  # noqa: RUF012
    MONTHS = [  # noqa: RUF012
        (*english, spanish, spanish[:3])  # type: ignore[misc]
        for english, spanish in zip(parser.parserinfo.MONTHS, _SPANISH.split(), strict=True)
    ]


_WORDS = _EnglishAndSpanish()
_RANGE_MARKS = ("-", "/", "—", "~", "to", "a", "al")

# The hours by which zones that have a summer time are ahead of UTC. Other names are passed over,
# with a note unless the whole column is in one zone.
_EUROPE = {"WET": 0, "WEST": 1, "BST": 1, "CET": 1, "CEST": 2, "EET": 2, "EEST": 3}
_AMERICA = {"EST": -5, "EDT": -4, "CST": -6, "CDT": -5, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7}
_ZONES = _EUROPE | _AMERICA

# These match shapes, so 0 stands for any digit.
_TO_SHAPE = str.maketrans("123456789", "000000000")
_TOKEN = re.compile(r"0+|[^\W\d_]+|\S")
_AM_OR_PM = r"[ ]?(?i:[ap]\.?[ ]?m\.?)(?![a-zA-Z])"
_ZONE_NAME = r"(?!OCT|SEPT)([A-Z]{2,4}T|UTC|[Zz]|[A-Z]{3,5}$)(?![a-zA-Z])"
_CLOCK = re.compile(
    rf"""(?<!0)
    ( 00?:00?(:00?([.,]0+)?)?({_AM_OR_PM})?  # 14:30 or 2:30:05 pm
    | 00?{_AM_OR_PM}                         # 2pm
    | 00?h(00m?)?                            # 14h30
    | (?<=0000[ ])00(00)?$                   # 1430 after the year
    )(?!0)
    ([ ]?(?P<name>{_ZONE_NAME}))?
    (?P<offset>[ ]?[-+](00?:00|0000|00?)(?!0))?
    ([ ]\([A-Za-z ]+\))?                     # (Central European Time)
    """,
    re.VERBOSE,
)
_IN_FIGURES = re.compile(r"(0000([-/.]00?[-/.]00?|[-/]00)|00?/0000)[T, ]*")  # without its clock

# The orders in which a date may have its Year, its Month's name and its short Numbers.
_ORDERS_WITH_NAME = ("NMY", "MNY", "YMN", "MY", "YM")


class _Field(NamedTuple):
    kind: str  # Y, M or N as above, - for what may mark a range, or ? for anything else
    place: slice


class _Layout(NamedTuple):
    """Where the parts of a date stand in its text."""

    year: slice
    month: slice
    day: slice | None
    clock: slice | None


def spelled_date(text: str) -> datetime | None:
    """Return a date that has a month's name or starts with its year, or else None."""
    layout = _layout(text.translate(_TO_SHAPE)) if len(text) <= _MAX_LENGTH else None
    if layout is None:
        return None
    month = _WORDS.month(text[layout.month]) or int(text[layout.month])
    try:
        day = date(int(text[layout.year]), month, int(text[layout.day]) if layout.day else 1)
        return datetime.combine(day, _time_of_day(text[layout.clock]) if layout.clock else time())
    except ValueError:
        return None


def is_range(text: str) -> bool:
    """Tell whether a text is two dates run together, such as 1-7 Mar 2020 or Jan-Mar 2020."""
    if len(text) > _MAX_LENGTH or not re.search(r"(?<!\d)[12]\d{3}(?!\d)", text):
        return False
    kinds = "".join(field.kind for field in _fields(text.translate(_TO_SHAPE)))
    has_too_much = len(kinds.replace("-", "")) > 3 or kinds.count("M") > 1
    return "?" not in kinds and "-" in kinds and has_too_much and spelled_date(text) is None


def unknown_zone(texts: list[str]) -> str | None:
    """Return the name of a time zone that is not known, if the dates are not all in that zone."""
    shapes = {text.translate(_TO_SHAPE) for text in texts}
    zones = {(clock["name"], clock["offset"]) for clock in map(_CLOCK.search, shapes) if clock}
    names = {name for name, offset in zones if name and not offset}
    return min(names - {*_ZONES, *_WORDS.UTCZONE}, default=None) if len(zones) > 1 else None


@lru_cache(maxsize=4096)
def _layout(shape: str) -> _Layout | None:
    clock = None
    if match := _CLOCK.search(shape):
        clock = slice(*match.span())
        shape = shape[: clock.start] + " " * len(match[0]) + shape[clock.stop :]
    fields = [field for field in _fields(shape) if field.kind != "-"]
    order = "".join(field.kind for field in fields)
    if order not in _ORDERS_WITH_NAME and not _IN_FIGURES.fullmatch(shape):
        return None
    [year] = (field.place for field in fields if field.kind == "Y")
    names = [field.place for field in fields if field.kind == "M"]
    month, *days = names + [field.place for field in fields if field.kind == "N"]
    if match and match[0].isdigit() and not days:  # the 15 of Mar 2020 15 may be a day
        return None
    return _Layout(year, month, days[0] if days else None, clock)


def _fields(shape: str) -> list[_Field]:
    """Return what a shape holds, without weekdays, commas and words such as "of"."""
    kinds = ((_kind(token[0]), token.span()) for token in _TOKEN.finditer(shape))
    return [_Field(kind, slice(*span)) for kind, span in kinds if kind]


def _kind(token: str) -> str:
    if token in ("0", "00", "0000"):
        return "Y" if token == "0000" else "N"
    if _WORDS.month(token):
        return "M"
    if token.lower() in _RANGE_MARKS:
        return "-"
    return "" if _WORDS.jump(token) or _WORDS.weekday(token) is not None else "?"


@lru_cache(maxsize=4096)
def _time_of_day(clock: str) -> time:
    """Read what `_CLOCK` matches, or raise ValueError."""
    with suppress(ValueError):
        return time.fromisoformat(clock)  # this is much faster
    # dateutil would take GMT+1 for an hour behind GMT, and may not know a name in brackets.
    clock = re.sub(r"(GMT|UTC) ?(?=[-+])| \(.*", "", clock)
    return parser.parse(f"2000-01-01 {clock}", tzinfos=_zone).timetz()


def _zone(name: str | None, offset_seconds: int | None) -> timezone | None:
    if offset_seconds is not None:
        return timezone(timedelta(seconds=offset_seconds))
    return timezone(timedelta(hours=_ZONES[name])) if name in _ZONES else None
