"""Tells whether a printed text says what a line of the display says.

The display's line is split into tokens: the numbers that PRT showed, and the digits, letters and
signs of its strings. The printed text is then read from left to right, one token at a time.
Spaces and punctuation between tokens are passed over. A number is read as a person would read
it, with every digit, point and sign that touches it, so `12.5` is never a 1 and a 2.5.

A line with no letter or digit is a drawing, and must be the same column for column.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum, IntEnum, auto
from functools import lru_cache
from typing import NamedTuple

from fx702p.language.characters import stand_in, upper
from fx702p.machine.events import NumberColumns

_GAP = re.compile(r"""[ .,:;·•'"?!¿¡()=_°]*""")
_SHOWN_NUMBER = re.compile(r"-?(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)(?:E[-+ ]?[0-9]{1,2})?")
_STRING_DIGITS = re.compile(r"[0-9]+(?:\.[0-9]+)?|(?<![A-Z.0-9])\.[0-9]+")
_SIGNS = {"<=": "≤ ", ">=": "≥ ", "<>": "≠ "}  # padded, so that no column moves

_SEQUEL = re.compile(r"[.,]?[0-9]| ?E[-+ ]?[0-9]")

_PRINTED_DIGITS = re.compile(r"(?:[0-9]+(?:[.,·][0-9]+)?|[.,·][0-9]+)")
_PRINTED_NUMBER = re.compile(
    r"(?:-|(?<![A-Z0-9 ]) *- +)?"  # a minus may stand apart only where it cannot be a subtraction
    + _PRINTED_DIGITS.pattern
    + r"(?: ?E[-+ ]?[0-9]{1,2}(?![0-9]))?"
)
_MAYBE_THOUSANDS = re.compile(r"-? *[1-9][0-9]{0,2},[0-9]{2}0")


class DisplayLine(NamedTuple):
    """A line that the machine showed."""

    text: str
    numbers: NumberColumns = ()
    is_dialogue: bool = False  # a question or an answer, which is never a drawing


class Likeness(IntEnum):
    """How alike two lines are. Greater is more alike."""

    NONE = 0
    OTHER_NUMBERS = 1  # only the values of numbers differ
    TYPOGRAPHY = 2
    SAME = 3


class Match(NamedTuple):
    """How well some rows of a printout match one line of the display."""

    likeness: Likeness
    numbers: tuple[Decimal, ...] = ()  # as printed
    rows: int = 1
    is_partial: bool = False  # the printout ends within the line

    @property
    def agrees(self) -> bool:
        return self.likeness >= Likeness.TYPOGRAPHY


class TokenKind(Enum):
    NUMBER = auto()  # a number that PRT or DMS showed, which is compared by its value
    DIGITS = auto()  # digits within a string, which are compared as they are written
    CHARACTER = auto()  # a letter or a sign


@dataclass(frozen=True)
class Token:
    """A part of a display's line that must also be on the printout."""

    kind: TokenKind
    text: str
    start: int
    gap: str  # the spaces and punctuation before it
    sequel: str  # what follows it, if that could be taken for more of a number

    @property
    def end(self) -> int:
        return self.start + len(self.text)


@lru_cache(maxsize=8192)
def tokens(line: DisplayLine) -> tuple[Token, ...]:
    """Split a line of the display into tokens."""
    text = _normalized(line.text)
    numbers = {
        found.start(): found[0]
        for columns in line.numbers
        for found in _SHOWN_NUMBER.finditer(text, columns.start, columns.stop)
    }
    result = []
    position = 0
    for stop in [*sorted(numbers), len(text)]:
        while (start := _after_gap(text, position, stop, _STRING_DIGITS)) < stop:
            digits = _STRING_DIGITS.match(text, start, stop)
            kind, word = (
                (TokenKind.DIGITS, digits[0]) if digits else (TokenKind.CHARACTER, text[start])
            )
            result.append(_token(kind, word, text, position, start))
            position = result[-1].end
        if stop in numbers:
            result.append(_token(TokenKind.NUMBER, numbers[stop], text, position, stop))
            position = result[-1].end
    return tuple(result)


def _token(kind: TokenKind, word: str, text: str, gap_start: int, start: int) -> Token:
    sequel = _SEQUEL.match(text, start + len(word))
    return Token(kind, word, start, text[gap_start:start], sequel[0] if sequel else "")


def number_tokens(line: DisplayLine) -> list[Token]:
    return [token for token in tokens(line) if token.kind is TokenKind.NUMBER]


@lru_cache(maxsize=8192)
def values(line: DisplayLine) -> tuple[Decimal, ...]:
    """Return the numbers that PRT or DMS put into a line."""
    return tuple(_value(token.text) for token in number_tokens(line))


@lru_cache(maxsize=8192)
def labels(line: DisplayLine) -> str:
    """Return what a line says apart from the values of its numbers."""
    if is_drawing(line):
        return line.text
    return "".join("∅" if token.kind is TokenKind.NUMBER else token.text for token in tokens(line))


def is_drawing(line: DisplayLine) -> bool:
    return not line.is_dialogue and not any(map(str.isalnum, line.text))


def same_value(one: Decimal, other: Decimal) -> bool:
    """Compare two numbers, counting the sign of a zero too, as in the angle -0°30'."""
    return one == other and one.is_signed() == other.is_signed()


@lru_cache(maxsize=8192)
def compare(printed: str, line: DisplayLine) -> Match:
    """Compare one printed text with one line of the display."""
    if printed == line.text:
        return Match(Likeness.SAME, values(line))
    if is_drawing(line):
        return Match(Likeness.NONE)
    if not tokens(line):  # a bare question mark
        is_alike = printed.replace(" ", "") == line.text.replace(" ", "")
        return Match(Likeness.TYPOGRAPHY if is_alike else Likeness.NONE)
    try:
        numbers = tuple(_read_along(_normalized(printed), tokens(line)))
    except _MismatchError:
        return Match(Likeness.NONE)
    is_equal = all(map(same_value, numbers, values(line)))
    return Match(Likeness.TYPOGRAPHY if is_equal else Likeness.OTHER_NUMBERS, numbers)


class _MismatchError(Exception):
    """The printed text lacks a token, or has one too many."""


def _read_along(printed: str, expected: tuple[Token, ...]) -> Iterator[Decimal]:
    """Find each token in turn in the printed text, and yield the numbers that stand there."""
    position = 0
    for token in expected:
        if token.kind is TokenKind.CHARACTER:
            position = _after_gap(printed, position, len(printed))
            if not printed.startswith(token.text, position):
                raise _MismatchError
            position += 1
            continue
        found = _find_number(printed, position, token)
        if token.kind is TokenKind.NUMBER:
            yield _value(found[0])
        elif _written_form(found[0]) != _written_form(token.text):
            raise _MismatchError
        position = found.end()
    if _after_gap(printed, position, len(printed)) < len(printed):
        raise _MismatchError


def _find_number(printed: str, position: int, token: Token) -> re.Match[str]:
    # A point or comma that touches digits is theirs, unless the label ends in it, as `NO.` does.
    punctuation = token.gap.rstrip()
    if printed.startswith(punctuation, position):
        position += len(punctuation)
    pattern = _number_pattern(token)
    found = pattern.match(printed, _after_gap(printed, position, len(printed), pattern))
    if not found:
        raise _MismatchError
    # In `X -3` the minus has left the label `X-`, and has become the number's sign.
    # Two characters are enough to tell: that minus, and what stands before it.
    before = printed[max(0, found.start() - 2) : found.start()]
    if token.kind is TokenKind.NUMBER and token.gap and re.search("(?<![A-Z0-9])-$", before):
        raise _MismatchError
    # `1,000` may be a thousand, so it stands for 1 only if the display has those decimals too.
    if _MAYBE_THOUSANDS.fullmatch(found[0].strip()) and not re.search(r"\.[0-9]{3}", token.text):
        raise _MismatchError
    return found


def _number_pattern(token: Token) -> re.Pattern[str]:
    """Return how to read the printed number that stands for a token."""
    usual = _PRINTED_DIGITS if token.kind is TokenKind.DIGITS else _PRINTED_NUMBER
    if not token.sequel:
        return usual
    # The display itself runs the number into what follows, so the printout may do just the same.
    return re.compile(f"{re.escape(token.text)}(?={re.escape(token.sequel)})|{usual.pattern}")


def _after_gap(text: str, position: int, stop: int, wanted: re.Pattern[str] | None = None) -> int:
    """Pass over spaces and punctuation, but not beyond the start of what is `wanted`."""
    gap = _GAP.match(text, position, stop)
    assert gap is not None
    if wanted:
        for start in range(position, gap.end()):
            if wanted.match(text, start, stop):
                return start
    return gap.end()


def _normalized(text: str) -> str:
    """Return a text in capitals and without accents, with each character in its old column."""
    text = upper(text).replace("ᴇ", "E")
    for digraph, sign in _SIGNS.items():
        text = text.replace(digraph, sign)
    return text if text.isascii() else "".join(map(_without_accent, text))


def _without_accent(character: str) -> str:
    base = stand_in(character)
    return base if character.isalpha() and base.isalpha() else character


def _written_form(digits: str) -> str:
    return re.sub(r"^0(?=\.)", "", re.sub("[,·]", ".", digits))


def _value(number: str) -> Decimal:
    return Decimal(re.sub("[,·]", ".", number).replace(" ", ""))
