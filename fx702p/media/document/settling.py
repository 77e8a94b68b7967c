"""Settles the unnumbered rows of a listing: headings, wrapped tails, damaged lines and strays.

A damaged line is kept, so that the reader of listings objects to it. Any other row inside the
listing, or like code and touching it, is left out with a note.
"""

import math
import re
from dataclasses import replace
from itertools import pairwise

from fx702p.errors import printable
from fx702p.language.characters import upper
from fx702p.media.document.lines import Row
from fx702p.media.document.recognizing import (
    foreign_words,
    is_page_number,
    number_of,
    parses,
    starts_like_line,
)
from fx702p.media.document.wrapping import Wrapping
from fx702p.media.listing.rows import (
    DEFM,
    is_comment,
    is_heading,
    is_misnumbered_line,
)

DOES_NOT_PARSE = "does not parse; compare it with the page"

_USUAL_STEPS = (1, 5, 10)
_SPLIT_NUMBER = re.compile(r"[0-9]{1,3} [0-9]{1,2} ?[A-Z].*[A-Z=]")
_SETTING = re.compile(r'[A-Z$][0-9$]{0,2} ?= ?(-?[0-9.E+-]+|"[^"]*")')


def settled(rows: list[Row]) -> tuple[list[Row], list[str]]:
    """Return the rows that belong to a listing, and a note for each that was left out."""
    rows = _with_damaged_lines(rows)
    starts = [index for index, row in enumerate(rows) if row.number is not None]
    wrapping = Wrapping(rows)
    kept, notes = _opening(rows[: starts[0]], rows[starts[0]])
    for start, stop in pairwise([*starts, len(rows)]):
        following = rows[stop] if stop < len(rows) else None
        below = rows[start + 1 : stop]
        is_last = following is None or any(row.area is not None for row in [*below, following])
        line, count = wrapping.with_tails(rows[start], below, is_last=is_last)
        kept.append(line if parses(line.line) else replace(line, note=DOES_NOT_PARSE))
        for row in below[count:]:
            text = row.phrase.text
            if _is_heading(row, following) or (following and is_comment(text)):
                kept.append(row)
            elif following and following.phrase.page > line.phrase.page and is_page_number(text):
                continue
            elif not is_last or (row is below[count] and _is_like_code(text)):
                notes.append(f"after line {line.number}, left out {printable(text, 40)}")
    return kept, notes


def _opening(above: list[Row], first: Row) -> tuple[list[Row], list[str]]:
    """Return the headings and settings above a listing, with notes."""
    kept, notes = [], []
    for row in above:
        text = row.phrase.text
        # A formula may stand above a listing too, so a setting counts only among headings.
        is_setting = _SETTING.fullmatch(text) and any(_is_heading(each, first) for each in above)
        if _is_heading(row, first) or is_setting:
            kept.append(row)
        elif _SETTING.fullmatch(text) or (row is above[-1] and _is_like_code(text)):
            notes.append(f"before line {first.number}, left out {printable(text, 40)}")
    return kept, notes


def _is_heading(row: Row, following: Row | None) -> bool:
    """Tell whether a row says something about the lines that follow it."""
    text = upper(row.phrase.text)
    is_heading_of_lines = is_heading(text) and not text.startswith("READY")
    is_label = bool(DEFM.match(text)) or text.startswith("PASSWORD:")
    return following is not None and (is_heading_of_lines or is_label)


def _is_like_code(text: str) -> bool:
    """Tell whether a row may be a line or a tail, and is not just a result such as `A= 5`."""
    if re.fullmatch(r"\w+ ?= [-0-9.E]+", text):
        return False
    has_signs_of_code = re.search(r'[A-Z].*[=:"]|["(].*[A-Z]|\b[0-9]+ [A-Z]', text)
    return text[0] in ":;" or bool(has_signs_of_code) or parses(f"1 {text}")


def _with_damaged_lines(rows: list[Row]) -> list[Row]:
    """Take as a line each row that has the place of one, however unlike a statement it is."""
    numbers = [row.number for row in rows if row.number is not None]
    taken: list[Row] = []
    count = 0  # of the lines above this row that already had a number
    for index, row in enumerate(rows):
        if row.number is not None:
            count += 1
        else:
            before = numbers[count - 1] if count else None
            after = numbers[count] if count < len(numbers) else None
            neighbours = rows[max(index - 1, 0) : index + 3]
            is_inside = None not in (before, after) or any(each.number for each in neighbours)
            may_be_line = is_inside and not (taken and _completes(row, taken[-1]))
            if may_be_line and _is_parted_number(row, rows[index + 1 : index + 2], before, after):
                row = replace(row, number=int(row.phrase.text))
            elif may_be_line and _is_damaged_line(row.phrase.text, before, after):
                row = replace(row, number=number_of(row.phrase.text) or before or after)
        taken.append(row)
    return taken


def _is_parted_number(row: Row, below: list[Row], before: int | None, after: int | None) -> bool:
    """Tell whether a row is a line's number, whose statements were wrapped onto the next row."""
    text = row.phrase.text
    if not (re.fullmatch("[0-9]{1,4}", text) and below and below[0].number is None):
        return False
    is_in_order = (before or 0) < int(text) < (after or math.inf)
    return is_in_order and starts_like_line(f"{text} {below[0].phrase.text}")


def _completes(row: Row, above: Row) -> bool:
    """Tell whether a row is the tail that the line above it lacks, as `1 TO 9` may be."""
    is_unfinished = above.number is not None and not parses(above.line)
    return is_unfinished and any(parses(above.line + gap + row.phrase.text) for gap in ("", " "))


def _is_damaged_line(text: str, before: int | None, after: int | None) -> bool:
    """Tell whether a row has a number that suits the lines around it, or a misread one."""
    if is_misnumbered_line(text) or _SPLIT_NUMBER.match(text):
        return True
    if (number := number_of(text)) is None or not re.search("[A-Z]", text):
        return False
    if len(foreign_words(text)) > 1 and not starts_like_line(text):
        return False  # a page's number and its running head
    if before and after and before < after:
        return before < number < after
    # At an end of the listing, a title or a result may start with a number too.
    step = number - before if before is not None else (after or 0) - number
    return step in _USUAL_STEPS
