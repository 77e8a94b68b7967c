"""Picks out the lines of BASIC among a document's phrases.

A line starts with a number, and its statements parse or nearly do. It may lie in several phrases,
as when a tab follows its number, so it takes in those to its right for as long as they fit. What
else stands in its row is a remark, a flowchart or another column.
"""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from fx702p.errors import FileError
from fx702p.language.characters import upper
from fx702p.language.tokenizer import WORDS
from fx702p.media.document.phrases import SPACE, Layout, Phrase
from fx702p.media.document.recognizing import (
    NUMBER,
    area_of,
    is_line,
    number_of,
    parses,
    without_area,
)
from fx702p.media.document.remarks import is_remark, note_on_leaving_out, without_remark
from fx702p.media.listing.rows import STRING, in_string

_NEAR, _FAR = 3, 8  # gaps within a row, in heights
_ROWS_AROUND = 5  # in which a line shows that a column starts there
_MOST_PHRASES = 12  # in one line
_MOST_STARTS = 20_000  # of phrases that start with a number; the machine holds 420 lines at most

_CAPTION = re.compile(
    r"""[#* ]* (?:  # after any marks of Markdown
        (?:PROGRAM[A-Z]*(?:\ AREA)?|AREA|SUBROUTINE) \ + (P[0-9]) [:* ]* (?:[-:(].{1,30})?
      | [^:]{0,60} \ in(?:to)?\  (?:area\ )? (P[0-9]) :  # This goes in P1:
      | (P[0-9]) \ * [-:(] \ * [A-Z][A-Z )*]{3,30}        # P1: the subroutine
    )""",
    re.IGNORECASE | re.VERBOSE,
)
_NUMBER_AND_COLON = re.compile("[0-9]+(?=:)")
_BEFORE_A_NUMBER = re.compile(" +(?=[1-9])")
_LABEL = re.compile(r"[^\"]*[a-z]{2}[^\"]*?: +(?=[1-9P])")  # as in "Example: 10 PRT A"


@dataclass(frozen=True, eq=False)
class Row:
    """A row of a listing or of its surroundings."""

    phrase: Phrase
    number: int | None = None  # if it is a line of BASIC
    area: int | None = None  # if it opens one
    note: str = ""  # what the user should check, as the end of a sentence about the row

    @property
    def line(self) -> str:
        """The text, without any area that stands before the line's number."""
        return without_area(self.phrase.text)

    @cached_property
    def code(self) -> str:
        """The line in capitals, without its spaces and strings."""
        return upper(STRING.sub("", self.line)).replace(" ", "")


def split_lines(phrases: Iterable[Phrase]) -> tuple[list[Row], list[Phrase]]:
    """Return the lines of BASIC, and the phrases that belong to none."""
    pieces = [piece for phrase in phrases for piece in _parted(phrase)]
    layout, lines = Layout(pieces), []
    used: set[Phrase] = set()
    line_starts: set[Phrase] = set()
    # From the right, so that a line knows where the next column starts.
    for start in sorted(_possible_starts(pieces), key=lambda phrase: -phrase.left):
        column_end = _start_of_next_column(start, layout, line_starts)
        beside = layout.right_of(start)[:_MOST_PHRASES]
        following = [phrase for phrase in beside if phrase.left < column_end and phrase not in used]
        row, count = _longest_line(start, following, layout)
        if is_line(row.phrase.text):
            line_starts.add(start)
            used.update([start, *following[:count]])
            lines.append(_with_area(row, layout, used))
    return lines, [piece for piece in pieces if piece not in used]


def _possible_starts(phrases: list[Phrase]) -> list[Phrase]:
    """Return the phrases that start with a number."""
    starts = [phrase for phrase in phrases if NUMBER.match(without_area(phrase.text))]
    if len(starts) > _MOST_STARTS:
        raise FileError(f"over {_MOST_STARTS:,} numbers, which is the limit; take a shorter piece")
    # `100:GOTO 10` is a tail, unless most lines here have a colon after their number.
    plain = [start for start in starts if not _NUMBER_AND_COLON.match(start.text)]
    has_colons = len(starts) - len(plain) > sum(is_line(start.text) for start in plain)
    return starts if has_colons else plain


def _start_of_next_column(start: Phrase, layout: Layout, line_starts: set[Phrase]) -> float:
    """Return where the lines to the right of a phrase begin. Their tails are not for it to take."""
    reach = _ROWS_AROUND * start.height
    around = layout.between(start.page, start.middle - reach, start.middle + reach)
    lefts = (each.left for each in around if each in line_starts and each.left > start.right)
    return min(lefts, default=math.inf) - start.height / 2


def _parted(phrase: Phrase) -> list[Phrase]:
    """Part a line from a label or another column's line, and an area's name from its caption."""
    text = phrase.text
    if parses(text):
        return [phrase]
    if caption := _CAPTION.fullmatch(text):
        area = phrase.cut(*caption.span(caption.lastindex or 0))
        return [replace(area, edges=phrase.edges[: len(area.edges)])]
    label = _LABEL.match(text)
    if label and not is_line(text) and parses(text[label.end() :]):
        return [phrase.cut(0, label.end()), phrase.cut(label.end())]
    if number_of(text):
        for gap in _BEFORE_A_NUMBER.finditer(text):
            if parses(text[: gap.start()]) and is_line(text[gap.end() :]):
                return [phrase.cut(0, gap.start()), *_parted(phrase.cut(gap.end()))]
    return [phrase]


def _longest_line(start: Phrase, following: list[Phrase], layout: Layout) -> tuple[Row, int]:
    """Return the line that begins with `start`, and how many of the phrases after it it takes."""
    best, note = without_remark(start)
    whole, best_count, has_remark = start, 0, best.text != start.text
    for count, phrase in enumerate(following, 1):
        if has_remark or not _may_go_on(whole, phrase, layout):
            break
        is_close = whole.gap_to(phrase) < SPACE or _is_only_a_number(whole)
        whole = whole.joined(phrase, whole.spaces_to(phrase) if in_string(whole.text) else 1)
        longer, its_note = without_remark(whole)
        has_remark = longer.text != whole.text
        if parses(longer.text) or (is_close and not parses(best.text)):
            best, note, best_count = longer, its_note, count
    beside = following[best_count:]
    if beside and not has_remark and _may_be_lost_end(best, beside[0]):
        note = note_on_leaving_out(beside[0].text)
    line = _without_colon(best)
    return Row(line, number_of(line.text), area_of(line.text), note), best_count


def _without_colon(line: Phrase) -> Phrase:
    """Drop the colon that some printers put after a line's number."""
    number = _NUMBER_AND_COLON.match(line.text)
    return line.cut(0, number.end()).joined(line.cut(number.end() + 1)) if number else line


def _is_only_a_number(line: Phrase) -> bool:
    return without_area(line.text).rstrip(":").isdigit()


def _may_go_on(line: Phrase, phrase: Phrase, layout: Layout) -> bool:
    """Tell whether the next phrase in a row may belong to a line."""
    gap = line.gap_to(phrase)
    if _is_only_a_number(line):
        return gap < _FAR and not phrase.text.isdigit()
    if in_string(line.text):
        return gap < _FAR and (gap < SPACE or '"' in phrase.text)
    if is_remark(phrase, line):
        return False
    if upper(line.text).endswith(tuple(WORDS)):  # its operand may be set in a column of its own
        is_its_own = gap < SPACE or _is_bare_keyword(line) or not layout.starts_column(phrase)
        return gap < _NEAR and is_its_own
    # The tokenizer skips spaces, so it would make one number of a target and a count of steps.
    if line.text[-1].isalnum() and phrase.text[0].isdigit() and parses(line.text):
        return False
    if gap < SPACE or upper(phrase.text).startswith((":", "THEN ", "TO ", "STEP ")):
        return gap < _FAR
    # An arrow or a dash of a drawing would carry on any sum.
    return gap < _NEAR and phrase.text[0] not in "+-*/↑" and not layout.starts_column(phrase)


def _is_bare_keyword(line: Phrase) -> bool:
    return upper(without_area(line.text)).lstrip("0123456789: ") in WORDS


def _may_be_lost_end(line: Phrase, phrase: Phrase) -> bool:
    """Tell whether what was left out beside a line could be its end, with a slip in it."""
    starts_with_sign = phrase.text[0] in ':;,+-*/↑)"' and any(map(str.isalnum, phrase.text))
    would_fit = parses(line.text + " " + phrase.text) and not phrase.text.isdigit()
    gap = line.gap_to(phrase)
    is_within_reach = (
        gap < SPACE or (would_fit and gap < _NEAR) or (starts_with_sign and gap < _FAR)
    )
    return is_within_reach and not is_remark(phrase, line)


def _with_area(row: Row, layout: Layout, used: set[Phrase]) -> Row:
    """Let a line take the name of an area that stands to its left, as in Casio's manual."""
    for phrase in layout.row_of(row.phrase):
        is_beside = phrase.left < row.phrase.left and phrase.gap_to(row.phrase) < _FAR
        if is_beside and re.fullmatch("P[0-9] ?:?", phrase.text) and row.area is None:
            used.add(phrase)
            whole = phrase.joined(row.phrase)
            return replace(row, phrase=whole, area=area_of(whole.text))
    return row
