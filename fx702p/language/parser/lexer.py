"""Groups the codes of one statement into the words of the grammar.

A keyword is a single code already, but numbers, strings, names and masks are stored a character
at a time. The codes are turned into text, one character for each, and a regular expression cuts
that text into words. A keyword stands in the text as "@".
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from fx702p.errors import CalculatorError, Err
from fx702p.language.characters import CHARACTERS, decode
from fx702p.language.keywords import KEYWORDS, Keyword, Role
from fx702p.language.spans import IF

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
COMPARISONS = frozenset("=≠<>≤≥")
_CLOSERS_IN_IF = {*COMPARISONS, "THEN", ";"}


class Word(NamedTuple):
    kind: str  # a terminal that the grammar declares, or else the text itself
    text: str
    at: int


def words(code: bytes, start: int, end: int) -> Iterator[Word]:
    """Yield the words of a statement, with any closing parentheses that were left off.

    They are supplied at the statement's end, and before a comparison, THEN or a semicolon.
    """
    closers = _CLOSERS_IN_IF if code[start] == IF else {";"}  # elsewhere, = is an assignment
    depth = 0
    for word in _words_as_written(code, start, end):
        if word.kind in closers:
            yield from [word._replace(kind=")")] * depth
            depth = 0
        if word.text.endswith("("):
            depth += 1
        elif word.kind == ")":
            depth -= 1
        yield word
    yield from [Word(")", ")", end)] * depth


def _terminal_of(keyword: Keyword) -> str:
    """Return the grammar's name for a keyword. It treats all numeric functions alike."""
    if keyword.role in (Role.READING, Role.FUNCTION) and keyword.name != "KEY":
        return keyword.role.name
    return keyword.name


def _words_as_written(code: bytes, start: int, end: int) -> Iterator[Word]:
    text = "".join(CHARACTERS.get(c, _NOT_A_CHARACTER) for c in code[start:end])
    is_prt = False  # where # is a mask; elsewhere it names an area
    for match in _WORD.finditer(text):
        kind, word, at = match.lastgroup, match[0], start + match.start()
        if keyword := KEYWORDS.get(code[at]):
            is_prt = is_prt or keyword.name == "PRT"
            yield Word(_terminal_of(keyword), keyword.name, at)
        elif word == _NOT_A_CHARACTER:
            raise CalculatorError(Err.SYNTAX, f"code {code[at]:02X} has no meaning", at)
        elif kind == "STRING":
            if len(word) < 2 or not word.endswith('"'):
                raise CalculatorError(Err.SYNTAX, "this string has no closing quote", at)
            yield Word(kind, decode(code[at : start + match.end()]), at)
        elif kind == "MASK" and not is_prt and word == "#":
            yield Word(word, word, at)
        elif kind == "MASK" and word.count("#") > MAX_MASK_DIGITS:
            raise CalculatorError(Err.SYNTAX, f"a mask has at most {MAX_MASK_DIGITS} #", at)
        else:
            yield Word(kind or word, word, at)
