"""Corrects the two misprints that have only one possible reading.

One is a full stop after END. The other is a semicolon in place of the colon after an assignment,
as in `P=1; GOTO 410`. Neither can occur in a valid program, so correcting them changes none.
"""

from itertools import pairwise

from fx702p.language.characters import CODES, EQUALS, LETTERS, POINT, SEMICOLON, SEPARATOR
from fx702p.language.keywords import KEYWORD_CODES, KEYWORDS, Role
from fx702p.language.spans import IF, spans, unquoted

_END_AND_POINT = bytes([KEYWORD_CODES["END"], POINT])
_NAME_STARTS = LETTERS | {CODES["$"]}
_STATEMENT_WORDS = {code for code, word in KEYWORDS.items() if word.role is Role.STATEMENT}


def correct_misprints(code: bytearray, verbatim: set[int]) -> list[str]:
    """Correct a line in place, and return a note for each correction.

    The codes at the offsets in `verbatim` were written as raw codes, so they are left alone.
    """
    notes = []
    if SEMICOLON in code and _correct_semicolons(code, verbatim):
        notes.append("read the ; after an assignment as :")
    if _END_AND_POINT in code:
        for start, end in reversed(list(spans(code))):
            if code[start:end] == _END_AND_POINT and start + 1 not in verbatim:
                del code[start + 1]
                notes.append("dropped the full stop after END")
    return notes


def _correct_semicolons(code: bytearray, verbatim: set[int]) -> bool:
    """Turn each ; between an assignment and a statement into a colon. Return whether any was."""
    marks = [offset for offset in unquoted(code) if code[offset] in (SEMICOLON, SEPARATOR)]
    statement_start, is_corrected = 0, False
    for mark, next_mark in pairwise([*marks, len(code)]):
        if code[mark] == SEMICOLON and code[statement_start] != IF:
            is_misprint = (
                mark not in verbatim
                and code[statement_start] in _NAME_STARTS
                and _starts_statement(code[mark + 1 : next_mark])
                and _is_assignment(code[statement_start:mark])
            )
            if not is_misprint:
                continue  # the semicolon is part of this statement, as in a PRT
            code[mark], is_corrected = SEPARATOR, True
        statement_start = mark + 1
    return is_corrected


def _starts_statement(code: bytearray) -> bool:
    return bool(code) and (code[0] in _STATEMENT_WORDS or _is_assignment(code))


def _is_assignment(code: bytearray) -> bool:
    return code[0] in _NAME_STARTS and EQUALS in code
