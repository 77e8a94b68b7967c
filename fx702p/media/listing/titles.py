"""Tells a title above a listing, which may be skipped, from a line of it, which never may."""

import re

from fx702p.language.characters import upper
from fx702p.language.check.rereading import has_damaged_number, is_valid
from fx702p.media.listing.rows import DEFM, is_header, is_misnumbered_line, looks_like_statement

# What a title would not have: a figure other than a year, or a sign or word of the machine.
_UNLIKE_A_TITLE = re.compile(
    r"\b(?!(?:19|20)[0-9]{2}\b)[0-9]|\b[A-T][0-9]\b|[=$↑≠≤≥]"
    r"|\b(DEFM|MODE|PASS|PASSWORD|DEG|RAD|GRA|VAC|PRT|INP|GOTO|GSB)\b"
)
_LEADING_DIGITS = re.compile("[0-9]{1,9}")


def is_numbered_title(first: str, second: str) -> bool:
    """Tell whether a listing's first row is a title such as "1984 Logistic growth".

    It must be unlike any statement, and the second row must show that the listing starts there.
    """
    if is_valid(first) or looks_like_statement(first) or is_misnumbered_line(first):
        return False
    if is_header(second) or DEFM.match(upper(second)):
        return True
    above, below = _LEADING_DIGITS.match(first), _LEADING_DIGITS.match(second)
    if not (above and below) or has_damaged_number(second):
        return False
    return int(above[0]) > int(below[0])


def may_matter(title: str) -> bool:
    """Tell whether a skipped row could have been meant for the machine, and so deserves a note."""
    return bool(_UNLIKE_A_TITLE.search(upper(title))) or is_valid("1 " + title)
