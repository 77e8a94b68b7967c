"""Groups the codes of one statement into the words of the grammar."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from fx702p.errors import CalculatorError, Err
from fx702p.language.characters import CHARACTERS, decode
from fx702p.language.keywords import KEYWORDS, Role

MAX_MASK_DIGITS = 10

_WORD = re.compile(
    r"""(?P<STRING>"[^"]*"?)
    | (?P<NUMBER>(?:[0-9]+\.?[0-9]*|\.[0-9]+|(?=ᴇ))(?:ᴇ[-+]?[0-9]*)?)
    | (?P<MASK>(?:\#+\.?\#*|\.\#+)↑?)
    | (?P<FUNCTION>DEG)
    | (?P<READING>π|ANS)
    | (?P<TEXT_ARRAY>A\$\() | (?P<ARRAY>A\()
    | (?P<TEXT_VARIABLE>(?:[A-T][0-9]|[A-Z])?\$) | (?P<VARIABLE>[A-T][0-9]|[A-Z])
    | .""",
    re.VERBOSE,
)
_NOT_A_CHARACTER = "@"


class Word(NamedTuple):
    kind: str  # a terminal that the grammar declares, or else the text itself
    text: str
    at: int


def words(code: bytes, start: int, end: int) -> Iterator[Word]:
    """The words of a statement, with the closing parentheses that were left off."""
    depth = 0
    for word in _words(code, start, end):
        if word.kind == "THEN" or (word.kind == ";" and word.at == end - 1):
            yield from [Word(")", ")", word.at)] * depth
            depth = 0
        depth += word.text.endswith("(") - (word.kind == ")")
        yield word
    yield from [Word(")", ")", end)] * depth


def _words(code: bytes, start: int, end: int) -> Iterator[Word]:
    text = "".join(CHARACTERS.get(c, _NOT_A_CHARACTER) for c in code[start:end])
    printing = False
    for match in _WORD.finditer(text):
        kind, word, at = match.lastgroup, match[0], start + match.start()
        if keyword := KEYWORDS.get(code[at]):
            printing |= keyword.name == "PRT"
            by_role = keyword.role in (Role.READING, Role.FUNCTION) and keyword.name != "KEY"
            yield Word(keyword.role.name if by_role else keyword.name, keyword.name, at)
        elif word == _NOT_A_CHARACTER:
            raise CalculatorError(Err.SYNTAX, f"code {code[at]:02X} has no meaning", at)
        elif kind == "STRING":
            if len(word) < 2 or not word.endswith('"'):
                raise CalculatorError(Err.SYNTAX, "this string has no closing quote", at)
            yield Word(kind, decode(code[at : start + match.end()]), at)
        elif kind == "MASK" and not printing and word == "#":
            yield Word(word, word, at)
        elif kind == "MASK" and word.count("#") > MAX_MASK_DIGITS:
            raise CalculatorError(Err.SYNTAX, f"a mask has at most {MAX_MASK_DIGITS} #", at)
        else:
            yield Word(kind or word, word, at)
