"""The two slips of print that have only one reading. Neither occurs in a valid program."""

from fx702p.language.characters import CODES, EQUALS, LETTERS, POINT, SEMICOLON, SEPARATOR
from fx702p.language.keywords import KEYWORD_CODES, KEYWORDS, Role
from fx702p.language.spans import IF, spans, unquoted

_END_AND_POINT = bytes([KEYWORD_CODES["END"], POINT])
_NAME_STARTS = LETTERS | {CODES["$"]}
_STATEMENT_WORDS = {code for code, word in KEYWORDS.items() if word.role is Role.STATEMENT}


def mend(code: bytearray, verbatim: set[int]) -> list[str]:
    """Mend a line in place, except at the offsets that were written as raw codes."""
    notes = []
    if SEMICOLON in code and _mend_semicolons(code, verbatim):
        notes.append("read the ; after an assignment as :")
    if _END_AND_POINT in code:
        for start, end in reversed(list(spans(code))):
            if code[start:end] == _END_AND_POINT and start + 1 not in verbatim:
                del code[start + 1]
                notes.append("dropped the full stop after END")
    return notes


def _mend_semicolons(code: bytearray, verbatim: set[int]) -> bool:
    marks = [offset for offset in unquoted(code) if code[offset] in (SEMICOLON, SEPARATOR)]
    start, mended = 0, False
    for mark, next_mark in zip(marks, [*marks[1:], len(code)], strict=False):
        if code[mark] == SEMICOLON and code[start] != IF:
            rest = code[mark + 1 : next_mark]
            follows = bool(rest) and (rest[0] in _STATEMENT_WORDS or _assigns(rest))
            if mark in verbatim or code[start] not in _NAME_STARTS:
                continue
            if not (follows and _assigns(code[start:mark])):
                continue
            code[mark], mended = SEPARATOR, True
        start = mark + 1
    return mended


def _assigns(code: bytearray) -> bool:
    return code[0] in _NAME_STARTS and EQUALS in code
