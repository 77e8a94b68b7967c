"""Tells whether a printed text says what a line of the display says.

The display's line is split into tokens: the numbers that PRT showed, and the digits, letters and
signs of its strings. The printed text is then read from left to right, one token at a time.
Spaces and punctuation between tokens are passed over. A number is read as a person would read
it, with every digit, point and sign that touches it, so `12.5` is never a 1 and a 2.5.

A line with no letter or digit is a drawing, and must be the same column for column.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal
from enum import Enum, IntEnum, auto
from functools import lru_cache
from typing import NamedTuple

from fx702p.language.characters import stand_in, upper
from fx702p.machine.events import NumberColumns
from fx702p.number.arithmetic import WIDE
from fx702p.number.formats import SHOWN_DIGITS
from fx702p.proofreading.printout.numerals import Comma, has_grouped_number, with_plain_numbers

NEAR_DIGITS = 4  # to which two numbers must agree for uncertain digits to be a likely explanation
SURE_DIGITS = 7  # and for them to be nearly sure to explain it

_NEGLIGIBLE = 0.01  # a smaller number may be all that is left of a cancellation
_GAP = re.compile(r"""[ .,:;·•'"?!¿¡()=_°]*""")
_SHOWN_NUMBER = re.compile(r"-?(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)(?:E[-+ ]?[0-9]{1,2})?")
_STRING_DIGITS = re.compile(r"[0-9]+(?:\.[0-9]+)?|(?<![A-Z.0-9])\.[0-9]+")
_SIGNS = {"<=": "≤ ", ">=": "≥ ", "<>": "≠ "}  # padded, so that no column moves

_SEQUEL = re.compile(r"[.,]?[0-9]| ?E[-+ ]?[0-9]")

_PRINTED_DIGITS = re.compile(r"(?:[0-9]+(?:[.,·][0-9]+)?|[.,·][0-9]+)")
_PRINTED_NUMBER = re.compile(
    # A plus may not follow a digit, and a minus may stand apart only where it is no subtraction.
    r"(?:-|(?<![0-9])\+|(?<![A-Z0-9 ]) *- +)?"
    + _PRINTED_DIGITS.pattern
    + r"(?: ?E[-+ ]?[0-9]{1,2}(?![0-9]))?"
)


class DisplayLine(NamedTuple):
    """A line that the machine showed."""

    text: str
    numbers: NumberColumns = ()
    is_dialogue: bool = False  # a question or an answer, which is never a drawing
    may_be_rounded: bool = False  # the printout may give its numbers with fewer digits


class Likeness(IntEnum):
    """How alike two lines are. Greater is more alike."""

    NONE = 0
    OTHER_NUMBERS = 1  # only the values of numbers differ
    ROUNDED = 2  # and only by rounding, in a line that may be rounded
    TYPOGRAPHY = 3
    SAME = 4


class Match(NamedTuple):
    """How well some rows of a printout match one line of the display."""

    likeness: Likeness
    numbers: tuple[Decimal, ...] = ()  # as printed
    rows: int = 1
    is_partial: bool = False  # the printout ends within the line
    comma: Comma = Comma.DECIMAL  # how the comma of a number such as 6,562 was read

    @property
    def agrees(self) -> bool:
        return self.likeness >= Likeness.ROUNDED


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


def is_rounding(printed: Decimal, shown: Decimal) -> bool:
    """Tell whether a printed number is the shown one, rounded or cut to the digits that it has."""
    if printed == shown or len(printed.as_tuple().digits) > SHOWN_DIGITS:
        return False
    if shown.adjusted() > printed.adjusted() or (not printed and printed.adjusted() > 0):
        return False
    ways = (ROUND_HALF_UP, ROUND_DOWN)
    return any(printed == shown.quantize(printed, way, WIDE) for way in ways)


def agreeing_digits(found: Match, line: DisplayLine) -> float:
    """Return to how many digits the worst number of a line agrees with the printout.

    A line that agrees counts one more than the display has, and one with other labels counts -1.
    """
    if found.likeness is not Likeness.OTHER_NUMBERS:
        return SHOWN_DIGITS + 1 if found.agrees else -1
    pairs = zip(map(float, found.numbers), map(float, values(line)), strict=False)
    errors = [abs(a - b) / max(abs(a), abs(b), _NEGLIGIBLE) for a, b in pairs]
    return max(0, -math.log10(max([10**-SHOWN_DIGITS, *errors])))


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
    readings = _readings(_normalized(printed), line)
    matches = [_match(text, line)._replace(comma=comma) for text, comma in readings.items()]
    if len(matches) == 1:
        return matches[0]
    return max(matches, key=lambda found: (found.likeness, agreeing_digits(found, line)))


def _readings(printed: str, line: DisplayLine) -> dict[str, Comma]:
    """Return each way to read the numbers of a text, with what it takes an ambiguous comma for."""
    # The commas of 1,234,567 can separate numbers only if the display has a comma too.
    may_stand_as_it_is = "," in line.text or not has_grouped_number(printed)
    readings = {printed: Comma.DECIMAL} if may_stand_as_it_is else {}
    for comma in Comma:
        readings.setdefault(with_plain_numbers(printed, comma), comma)
    return readings


def _match(printed: str, line: DisplayLine) -> Match:
    try:
        numbers = tuple(_read_along(printed, tokens(line)))
    except _MismatchError:
        return Match(Likeness.NONE)
    unequal = [pair for pair in zip(numbers, values(line), strict=True) if not same_value(*pair)]
    if not unequal:
        return Match(Likeness.TYPOGRAPHY, numbers)
    is_rounded = line.may_be_rounded and all(is_rounding(*pair) for pair in unequal)
    return Match(Likeness.ROUNDED if is_rounded else Likeness.OTHER_NUMBERS, numbers)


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
