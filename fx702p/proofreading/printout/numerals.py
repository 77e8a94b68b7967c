"""The ways in which books write numbers that the machine writes otherwise.

Most have only one meaning, such as `1×10⁻⁵` and `1,234,567`. But the comma of `6,562` may be a
decimal comma or a mark for thousands. Such a comma is called *ambiguous* here.
"""

import re
from collections.abc import Iterable
from enum import Enum

_SLASH_OVER_ZERO = re.compile("(?<=0)[\u0337\u0338\ufe00]")
_SLASHED_ZERO = re.compile("[Øø∅⌀]")
_NAME = re.compile("(?=.*(?:[A-Z]Ø[A-Z]|Ø[A-Z]{2}))[A-ZØ ]*", re.IGNORECASE)  # such as BJØRN

# The rest are matched against a text in capitals, in which × has become * and ^ has become ↑.
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+", "() ↑")
_RAISED = r"(?:[⁻⁺-]?[⁰¹²³⁴-⁹]{1,2}| ?↑ ?(?:\([-+]?[0-9]{1,2}\)|[-+]?[0-9]{1,2}))(?![0-9⁰¹²³⁴-⁹])"
_TIMES_POWER = re.compile(rf"(?<=[0-9]) ?[*X·⋅] ?10({_RAISED}|-[0-9]{{1,2}}(?![0-9.,]))")
_BARE_POWER = re.compile(rf"(?<![0-9.,])10({_RAISED})")

_START = r"(?:(?<![0-9.,])|(?<=[A-Z.][.,]))"  # a point or comma before it may only end a label
_WHOLE_PART = rf"{_START}[1-9][0-9]{{0,2}}"
_END = r"(?![0-9]|,[0-9])"
_GROUPED = re.compile(rf"{_WHOLE_PART}(?:(?:,[0-9]{{3}}){{2,}}{_END}|(?:,[0-9]{{3}})+(?=\.[0-9]))")
_AMBIGUOUS = re.compile(rf"{_WHOLE_PART},[0-9]{{3}}{_END}(?!\.[0-9]| ?E[-+ ]?[0-9])")
_WITH_COMMA = re.compile(r"(?:[0-9]|(?<![^ =-])),[0-9]")
_WITH_POINT = re.compile(r"(?:[0-9]|(?<![^ =-]))\.[0-9]")


class Comma(Enum):
    """What a comma within a number means."""

    DECIMAL = "a decimal comma"
    THOUSANDS = "a mark for thousands"

    def plain(self, number: str) -> str:
        """Write a number that has this kind of comma as the machine would."""
        return number.replace(",", "." if self is Comma.DECIMAL else "")


def with_plain_zeros(text: str) -> str:
    if text.isascii() or _NAME.fullmatch(text):
        return text
    return _SLASHED_ZERO.sub("0", _SLASH_OVER_ZERO.sub("", text))


def with_plain_numbers(text: str, ambiguous_as: Comma = Comma.DECIMAL) -> str:
    """Write powers of ten with E, and drop the marks for thousands. Decimal commas stay."""
    text = _with_exponents(text)
    text = _GROUPED.sub(_without_commas, text)
    return _AMBIGUOUS.sub(_without_commas, text) if ambiguous_as is Comma.THOUSANDS else text


def has_grouped_number(text: str) -> bool:
    """Tell whether a text has commas that can only be marks for thousands."""
    return bool(_GROUPED.search(text))


def ambiguous_numbers(text: str) -> list[str]:
    return _AMBIGUOUS.findall(_with_exponents(text))


def comma_in_use(texts: Iterable[str]) -> Comma | None:
    """Return what the other numbers show an ambiguous comma to be, or None if that is open."""
    signs = set()
    for text in texts:
        if has_grouped_number(text) or _WITH_POINT.search(text):
            signs.add(Comma.THOUSANDS)
        if _WITH_COMMA.search(with_plain_numbers(text, Comma.THOUSANDS)):
            signs.add(Comma.DECIMAL)
    return signs.pop() if len(signs) == 1 else None


def likelier_comma(texts: list[str]) -> Comma:
    """Choose a meaning for ambiguous commas. Few people would end their decimals in a zero."""
    ends_in_zero = any(number.endswith("0") for text in texts for number in ambiguous_numbers(text))
    return comma_in_use(texts) or (Comma.THOUSANDS if ends_in_zero else Comma.DECIMAL)


def _with_exponents(text: str) -> str:
    text = _TIMES_POWER.sub(lambda power: "E" + power[1].translate(_SUPERSCRIPTS), text)
    return _BARE_POWER.sub(lambda power: "1E" + power[1].translate(_SUPERSCRIPTS), text)


def _without_commas(number: re.Match[str]) -> str:
    return Comma.THOUSANDS.plain(number[0])
