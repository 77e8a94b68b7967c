"""Joins a line to the rows that it was wrapped onto, which are its tails.

A tail is joined if the two then parse. The join gets a note unless it is certain, as it is when the
line made no sense without it. Under the last line there may be results, and a number alone may be
the page's, so more is asked of such a tail: the line must look wrapped.

Most pages break a line at a space. A printer or a mailer breaks it at a fixed column, even within a
word, and then the break hides no space.
"""

import re
from dataclasses import replace
from functools import reduce
from itertools import pairwise, takewhile
from statistics import fmean, median_low

from fx702p.errors import printable
from fx702p.machine.calculator import printer
from fx702p.media.document.lines import Row
from fx702p.media.document.phrases import Phrase
from fx702p.media.document.recognizing import is_page_number, parses
from fx702p.media.document.remarks import without_remark
from fx702p.media.listing.rows import in_string, is_comment, is_heading

_MOST_TAILS = 5
_SHARE_OF_FULL_ROWS = 0.7  # among the broken ones, which shows that the column is fixed
# These are the characters by which a row falls short of the longest in its column.
_NO_ROOM, _ONE_SPACE, _LITTLE_ROOM, _SOME_ROOM = 0.5, 1.5, 3, 12

_CONTINUATION_MARK = re.compile(r"(?:[↪↳→»]|->|\.\.\.) *")
_FIGURES_APART = re.compile("[0-9] {2,}[0-9]")


class Wrapping:
    """How the lines of one listing were wrapped."""

    def __init__(self, rows: list[Row]) -> None:
        lines = [index for index, row in enumerate(rows) if row.number is not None]
        self._rows = [row.phrase for row in rows[lines[0] : lines[-1] + 1]]
        self._tails = [row.phrase for row in rows[lines[0] : lines[-1]] if row.number is None]
        rooms = [
            self._room(row.phrase)
            for row, below in pairwise(rows[lines[0] : lines[-1]])
            if below.number is None and not is_heading(below.phrase.text)
        ]
        # One full row is enough if it has just the width of the FP-10's paper.
        longest = max(len(rows[index].line.partition(" ")[2]) for index in lines)
        enough = 1 if longest == printer.COLUMNS - printer.INDENT else 2
        has_full_rows = sum(room < _NO_ROOM for room in rooms) >= enough
        is_full = [room < _ONE_SPACE for room in rooms]
        self._is_fixed = has_full_rows and fmean(is_full) > _SHARE_OF_FULL_ROWS

    def with_tails(self, line: Row, below: list[Row], *, is_last: bool) -> tuple[Row, int]:
        """Return a line joined to its tails among the rows below, and the number of them."""
        tails = _possible_tails(line, below)
        if not tails:
            return line, 0
        head, first = line.phrase, tails[0]
        room = self._room(head)
        is_needed = not parses(line.line) or first.text[0] in ":;"
        is_cut_off = self._is_fixed and room < _NO_ROOM
        looks_wrapped = is_cut_off or (room < _LITTLE_ROOM and _is_indented(head, first))
        if (is_last or is_page_number(first.text)) and not (is_needed or looks_wrapped):
            return line, 0
        if count := self._count_that_parse(head, tails):
            joined, _ = without_remark(self._joined(head, tails[:count]))
            # In a string, the break may or may not hide a space.
            is_certain = is_needed and not in_string(line.line)
            return replace(
                line, phrase=joined, note=line.note if is_certain else _note(joined)
            ), count
        # With a slip in it the join cannot be tested, but an indented row can be little else.
        indented = list(takewhile(lambda tail: _is_indented(head, tail), tails))
        if indented and (is_needed or (room < _SOME_ROOM and not is_last)):
            joined = reduce(Phrase.joined, indented, head)
            return replace(line, phrase=joined, note=_note(joined)), len(indented)
        return line, 0

    def _room(self, row: Phrase) -> float:
        """Return by how many characters a row falls short of the longest in its column."""
        margin = max((other.right for other in _in_column(self._rows, row)), default=row.right)
        return (margin - row.right) / _character_width(row)

    def _starts_with_space(self, tail: Phrase) -> bool:
        """Tell whether a tail starts one character further right than most."""
        lefts = [other.left for other in _in_column(self._tails, tail)]
        indent = (tail.left - median_low(lefts or [tail.left])) / _character_width(tail)
        return _NO_ROOM < indent < _ONE_SPACE

    def _count_that_parse(self, head: Phrase, tails: list[Phrase]) -> int:
        """Return the most tails with which a line parses, leaving out a page's number."""
        counts = [n for n in range(1, len(tails) + 1) if self._parses(head, tails[:n])]
        ends_in_number = len(counts) > 1 and is_page_number(tails[counts[-1] - 1].text)
        return counts[-2] if ends_in_number and not self._is_fixed else max(counts, default=0)

    def _parses(self, head: Phrase, tails: list[Phrase]) -> bool:
        whole = self._joined(head, tails)
        line = without_remark(whole)[0].text
        is_last_tail_a_remark = len(line) <= len(whole.text) - len(tails[-1].text)
        return parses(line) and not is_last_tail_a_remark

    def _joined(self, head: Phrase, tails: list[Phrase]) -> Phrase:
        """Join rows with a space wherever a break hides one, or with none if only that parses."""
        whole = touching = head
        for row, tail in pairwise([head, *tails]):
            if self._is_fixed:
                has_space = self._room(row) > _NO_ROOM or self._starts_with_space(tail)
            else:
                has_space = not (in_string(whole.text) and tail.text[0] == '"')
            whole, touching = whole.joined(tail, int(has_space)), touching.joined(tail, 0)
        return touching if parses(touching.text) and not parses(whole.text) else whole


def _in_column(rows: list[Phrase], row: Phrase) -> list[Phrase]:
    on_page = (other for other in rows if other.page == row.page)
    return [other for other in on_page if other.left <= row.right and other.right >= row.left]


def _character_width(row: Phrase) -> float:
    return (row.right - row.left) / len(row.text) or row.height / 2


def _possible_tails(line: Row, below: list[Row]) -> list[Phrase]:
    """Return the rows that follow a line, up to a heading, without any mark of continuation."""
    tails = []
    for row in below[:_MOST_TAILS]:
        text = row.phrase.text
        mark = None if in_string(line.line) else _CONTINUATION_MARK.match(text)
        tail = row.phrase.cut(mark.end() if mark else 0)
        is_table = _FIGURES_APART.search(text) and not in_string(line.line)
        if is_heading(text) or is_comment(text) or is_table or not tail.text:
            break
        tails.append(tail)
    return tails


def _note(joined: Phrase) -> str:
    return f"was joined to its tail, as {printable(joined.text)}"


def _is_indented(head: Phrase, tail: Phrase) -> bool:
    """Tell whether a row stands under a line, and starts further right."""
    is_under = tail.page == head.page and head.drop_to(tail) > 0
    return is_under and tail.left > head.left + head.height / 2
