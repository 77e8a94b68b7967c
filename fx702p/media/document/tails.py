"""Settles the unnumbered rows of a listing: headings, wrapped tails, damaged lines and strays.

A tail is joined to its line if the two then parse. The join gets a note unless it is certain, as
it is when the line made no sense without it. Under the last line there may be results or a page
number, so more is asked of a tail there. A row inside the listing is never left out in silence.
"""

import re
from dataclasses import replace
from functools import reduce
from itertools import pairwise, product, takewhile

from fx702p.errors import printable
from fx702p.language.characters import upper
from fx702p.machine.calculator import printer
from fx702p.media.document.lines import Row, number_of, parses, without_remark
from fx702p.media.document.phrases import Phrase
from fx702p.media.listing.rows import (
    DEFM,
    in_string,
    is_comment,
    is_heading,
    is_misnumbered_line,
)

_MOST_TAILS = 5
_USUAL_STEP = 10
_SPLIT_NUMBER = re.compile(r"[0-9]{1,3} [0-9]{1,2} ?[A-Z].*[A-Z=]")
_FULL, _NEARLY_FULL = 1.5, 6  # heights by which a row is shorter than the longest
_SETTING = re.compile(r'[A-Z$][0-9$]{0,2} ?= ?(-?[0-9.E+-]+|"[^"]*")')
_PAGE_NUMBER = re.compile(r"[-( ]*[0-9]{1,4}[-) ]*$")
_CONTINUATION_MARK = re.compile(r"^(?:[↪↳→»]|->|\.\.\.) *")


def settled(rows: list[Row]) -> tuple[list[Row], list[str]]:
    """Return the rows that belong to a listing, and a note for each that was left out."""
    rows = _with_damaged_lines(rows)
    starts = [index for index, row in enumerate(rows) if row.number is not None]
    widest = max(_width(rows[index].phrase) for index in starts)
    kept, notes = _opening(rows[: starts[0]], rows[starts[0]])
    for start, stop in pairwise([*starts, len(rows)]):
        following = rows[stop] if stop < len(rows) else None
        below = rows[start + 1 : stop]
        is_last = following is None or any(row.area is not None for row in [*below, following])
        line, count = _with_tails(rows[start], below, widest, is_last)
        kept.append(line)
        for row in below[count:]:
            text = row.phrase.text
            if _is_heading(row, following) or (following and is_comment(text)):
                kept.append(row)
            elif following and following.phrase.page > line.phrase.page and _is_page_number(row):
                continue
            elif not is_last or (row is below[count] and _is_like_code(text)):
                notes.append(f"after line {line.number}, left out {printable(text, 40)}")
    return kept, notes


def _is_page_number(row: Row) -> bool:
    return bool(_PAGE_NUMBER.match(row.phrase.text))


def _width(phrase: Phrase) -> float:
    return phrase.right - phrase.left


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
    count = 0  # of the lines so far that were plain to see
    for index, row in enumerate(rows):
        if row.number is not None:
            count += 1
        else:
            before = numbers[count - 1] if count else None
            after = numbers[count] if count < len(numbers) else None
            neighbours = rows[max(index - 1, 0) : index + 2]
            is_inside = None not in (before, after) or any(each.number for each in neighbours)
            may_be_line = is_inside and not (taken and _completes(row, taken[-1]))
            if may_be_line and _is_damaged_line(row.phrase.text, before, after):
                row = replace(row, number=number_of(row.phrase.text) or before or after)
        taken.append(row)
    return taken


def _completes(row: Row, above: Row) -> bool:
    """Tell whether a row is the tail that the line above it lacks, as `1 TO 9` may be."""
    is_unfinished = above.number is not None and not parses(above.line)
    return is_unfinished and _join_that_parses(above.phrase, [row.phrase]) is not None


def _is_damaged_line(text: str, before: int | None, after: int | None) -> bool:
    """Tell whether a row has a number that suits the lines around it, or a misread one."""
    if is_misnumbered_line(text) or _SPLIT_NUMBER.match(text):
        return True
    if (number := number_of(text)) is None or not re.search("[A-Z]", text):
        return False
    if before and after and before < after:
        return before < number < after
    # At an end of the listing, a title or a result may start with a number too.
    is_next = before is not None and 0 < number - before <= _USUAL_STEP
    return is_next or (after is not None and 0 < after - number <= _USUAL_STEP)


def _with_tails(line: Row, below: list[Row], widest: float, is_last: bool) -> tuple[Row, int]:
    """Return a line joined to its tails, and the number of them."""
    tails = _possible_tails(line, below)
    if not tails:
        return line, 0
    head, first = line.phrase, tails[0]
    room = (widest - _width(head)) / head.height
    is_needed = not parses(line.line) or first.text[0] in ":;"
    may_be_other = is_last or bool(_PAGE_NUMBER.match(first.text))
    if may_be_other and not is_needed and not (room < _FULL and _is_indented(head, first)):
        return line, 0
    for count in range(len(tails), 0, -1):
        is_page_number = count > 1 and _PAGE_NUMBER.match(tails[count - 1].text)
        if is_page_number and _join_that_parses(head, tails[: count - 1]):
            continue
        if joined := _join_that_parses(head, tails[:count]):
            # In a string, the break may or may not hide a space.
            is_certain = is_needed and not in_string(line.line)
            note = line.note if is_certain else _joined_note(tails[:count])
            return replace(line, phrase=joined, note=note), count
    # With a slip in it the join cannot be tested, but an indented row can be little else.
    indented = list(takewhile(lambda tail: _is_indented(head, tail), tails))
    if indented and (is_needed or (room < _NEARLY_FULL and not is_last)):
        joined = reduce(Phrase.joined, indented, head)
        return replace(line, phrase=joined, note=_joined_note(indented)), len(indented)
    return line, 0


def _possible_tails(line: Row, below: list[Row]) -> list[Phrase]:
    """Return the rows that follow a line, up to a heading, without any mark of continuation."""
    tails = []
    for row in below[:_MOST_TAILS]:
        text = row.phrase.text
        mark = None if in_string(line.line) else _CONTINUATION_MARK.match(text)
        tail = row.phrase.cut(mark.end() if mark else 0)
        is_table = re.search("[0-9] {2,}[0-9]", text) and not in_string(line.line)
        if is_heading(text) or is_comment(text) or is_table or not tail.text:
            break
        tails.append(tail)
    return tails


def _joined_note(tails: list[Phrase]) -> str:
    return f"was joined to its tail, {printable(' '.join(tail.text for tail in tails), 40)}"


def _is_indented(head: Phrase, tail: Phrase) -> bool:
    return tail.left > head.left + head.height / 2


def _join_that_parses(head: Phrase, tails: list[Phrase]) -> Phrase | None:
    """Return a join that parses. A page breaks a line at a space, and the printer anywhere."""
    statements = head.text.partition(" ")[2]
    is_printers_break = len(statements) == printer.COLUMNS - printer.INDENT
    for spaces in product((0, 1) if is_printers_break else (1, 0), repeat=len(tails)):
        whole = head
        for tail, count in zip(tails, spaces, strict=True):
            whole = whole.joined(tail, count)
        joined = without_remark(whole).phrase
        has_last_tail = len(joined.text) > len(whole.text) - len(tails[-1].text)
        if has_last_tail and parses(joined.text):
            return joined
    return None
