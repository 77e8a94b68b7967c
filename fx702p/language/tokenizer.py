"""Turns the text of a line into the bytes that the machine stores.

At each position the longest spelling wins, so keywords need no spaces around them. Outside strings,
spaces are dropped and a keyword becomes one code. Inside a string, only single characters and
backslash escapes count. An E is the exponent mark if it stands between a number and more digits.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from fx702p.errors import CalculatorError, Err, printable
from fx702p.language.characters import (
    CODES,
    END_OF_LINE,
    EXPONENT,
    NUMERALS,
    OTHER_SPACE,
    QUOTE,
    SEPARATOR,
    SPACE,
    stand_in,
    straighten,
    upper,
)
from fx702p.language.keywords import KEYWORD_CODES, LATER_WORDS
from fx702p.language.misprints import correct_misprints

MAX_LINE_NUMBER = 9999

_ESCAPES = {
    "≠": r"\= \<> \NE",
    "≤": r"\< \<= \LE",
    "≥": r"\> \>= \GE",
    "π": r"\PI \P",
    "°": r"\DG",
    "ᴇ": r"\E \E+",
}
_DIGRAPHS = {"≠": "<> >< !=", "≤": "<= =<", "≥": ">= =>", "π": "PI"}
_RAW_CODE = re.compile(r"\\(?:X([0-9A-F]{2})|([0-9A-DF][0-9A-F]))")
_SPACED_WORD = re.compile(r"(?:MID\$?|LEN|RND|ROUND|DEG) +\(|RAN +#")
_EXPONENT_DIGITS = re.compile(r" *+[-+]? *+[0-9]")
_LONE_LETTER = re.compile(r"(?<![a-z])[ep](?![a-z])")
_LINE_NUMBER = re.compile(r" *([0-9]+)")


class Token(NamedTuple):
    """The piece of a text that becomes one code."""

    start: int
    end: int
    code: int | None  # None for a character that the machine lacks
    is_quoted: bool  # whether it is part of a string, as both the quotes are


class Tokenized(NamedTuple):
    code: bytes
    notes: tuple[str, ...]  # what was corrected or replaced


def _spelled(table: dict[str, str]) -> dict[str, int]:
    """Return the code for each spelling in a table of signs."""
    return {spelling: CODES[sign] for sign, row in table.items() for spelling in row.split()}


def _by_initial(spellings: dict[str, int]) -> dict[str, list[tuple[str, int]]]:
    """Group spellings by their first character, with the longest first."""
    index: dict[str, list[tuple[str, int]]] = {}
    for spelling in sorted(spellings, key=len, reverse=True):
        index.setdefault(spelling[0], []).append((spelling, spellings[spelling]))
    return index


WORDS = KEYWORD_CODES | {later: KEYWORD_CODES[name] for later, name in LATER_WORDS.items()}
_IN_STRINGS = _by_initial(CODES | _spelled(_ESCAPES))
_OUTSIDE = _by_initial(CODES | _spelled(_ESCAPES) | _spelled(_DIGRAPHS) | WORDS | {":": SEPARATOR})


def split_number(text: str) -> tuple[int | None, str]:
    """Return the line number that a text starts with, or None, and the rest of the text."""
    text = straighten(text)
    if not (match := _LINE_NUMBER.match(text)):
        return None, text
    digits = match[1].lstrip("0")
    if not 0 < len(digits) <= len(str(MAX_LINE_NUMBER)):
        raise CalculatorError(Err.SYNTAX, f"a line number goes from 1 to {MAX_LINE_NUMBER}")
    return int(digits), text[match.end() :]


@lru_cache(maxsize=512)
def tokenize(text: str, *, lone_letters: bool = False) -> Tokenized:
    """Return the codes of a line without its number. Raise ERR-2 for a foreign character.

    With `lone_letters`, a lone p is π and a lone e the exponent mark, as in .702 files.
    """
    text = straighten(text).strip(" ")
    codes = bytearray()
    verbatim: set[int] = set()  # the offsets of raw codes, which are never corrected
    notes: list[str] = []
    for start, end, code, is_quoted in tokens(text, lone_letters=lone_letters):
        if code is None:
            code = _replacement(text[start], is_quoted, notes)
        elif code == END_OF_LINE:
            raise CalculatorError(Err.SYNTAX, r"\FF ends a line and cannot stand in one")
        elif text[start] == "\\" and _RAW_CODE.match(upper(text[start:end])):
            verbatim.add(len(codes))
        elif text[start:end] == "!=":
            notes.append("read != as ≠; a factorial before = is written ! =")
        codes.append(code)
    notes += correct_misprints(codes, verbatim)
    return Tokenized(bytes(codes), tuple(dict.fromkeys(notes)))


def tokens(text: str, *, lone_letters: bool = False) -> Iterator[Token]:
    """Yield the tokens of a straightened text as it is written, misprints and all."""
    capitals = upper(text)
    position, quoted = 0, False
    previous: int | None = None
    while position < len(text):
        character = capitals[position]
        if character == " " and not quoted:
            position += 1
            continue
        code, end = _longest(capitals, position, quoted)
        if character == "\\" and (raw := _RAW_CODE.match(capitals, position)):
            code, end = _raw(raw[1] or raw[2]), raw.end()
        elif not quoted and end == position + 1 and character in "EP":
            if lone_letters and _LONE_LETTER.match(text, position):
                code = EXPONENT if character == "E" else CODES["π"]
            elif character == "E" and previous in NUMERALS:
                code = EXPONENT if _EXPONENT_DIGITS.match(text, end) else code
        yield Token(position, end, code, quoted or code == QUOTE)
        if code == QUOTE:
            quoted = not quoted
        position, previous = end, code


def _longest(text: str, position: int, quoted: bool) -> tuple[int | None, int]:
    """Return the code of the longest spelling at a position, or None, and where it ends."""
    if not quoted and (spaced := _SPACED_WORD.match(text, position)):
        return WORDS[spaced[0].replace(" ", "")], spaced.end()
    for spelling, code in (_IN_STRINGS if quoted else _OUTSIDE).get(text[position], ()):
        if text.startswith(spelling, position):
            return code, position + len(spelling)
    return None, position + 1


def _raw(digits: str) -> int:
    """Return the code that an escape such as \\3F gives in hexadecimal."""
    code = int(digits, 16)
    return SPACE if code == OTHER_SPACE else code


def _replacement(character: str, quoted: bool, notes: list[str]) -> int:
    """Return a stand-in for a character that the machine lacks. Only a string may have one."""
    lacking = f"the FX-702P has no character {printable(character)}"
    if not quoted:
        raise CalculatorError(Err.SYNTAX, lacking)
    notes.append(f"{lacking}; replaced by {stand_in(character)}")
    return CODES[stand_in(character)]
