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

from fx702p.errors import FileError, printable
from fx702p.language.characters import upper
from fx702p.language.tokenizer import WORDS
from fx702p.media.document.phrases import SPACE, Layout, Phrase
from fx702p.media.document.recognizing import (
    NUMBER,
    STRING,
    area_of,
    is_line,
    is_prose,
    number_of,
    parses,
    without_area,
)
from fx702p.media.listing.rows import in_string

# These are gaps within a row, in heights.
_NEAR, _FAR = 3, 8
_ROWS_AROUND = 5
_MOST_PHRASES = 12  # in one line
_MOST_WORDS_OF_A_REMARK = 6  # where nothing marks it as one
_MOST_STARTS = 20_000  # of phrases that start with a number; the machine holds 420 lines at most

_REMARK_MARK = re.compile(r"""(?<=[ "])(?://|/\*|'|--|<-|[←⇐→⇒{}]|\.\.|· ?·|; *(?=\w[a-z]{2}))""")
# Such as "Program P1", "This goes in P1:" and "P1: the subroutine".
_CAPTION = re.compile(
    r"[#* ]*(?:(?:PROGRAM[A-Z]*(?: AREA)?|AREA|SUBROUTINE) +(P[0-9])[:* ]*(?:[-:(].{1,30})?"
    r"|[^:]{0,60} in(?:to)? (?:area )?(P[0-9]):"
    r"|(P[0-9]) *[-:(] *[A-Z][A-Z )*]{3,30})",
    re.IGNORECASE,
)
_FIRST_SMALL_WORD = re.compile(r" +(?P<sign>[^\w\s\"]{1,3} *)?(?=\w*[^\W\d_A-Z]{2}|[aI] [a-z])")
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
    starts = [piece for piece in pieces if NUMBER.match(without_area(piece.text))]
    # `100:GOTO 10` is a tail, unless most numbers here have a colon after them.
    with_colon = {start for start in starts if _NUMBER_AND_COLON.match(start.text)}
    if 2 * len(with_colon) < sum(is_line(start.text) for start in starts[:_MOST_STARTS]) + 1:
        starts = [start for start in starts if start not in with_colon]
    if len(starts) > _MOST_STARTS:
        raise FileError(f"over {_MOST_STARTS:,} numbers, which is the limit; take a shorter piece")
    # From the right, so that a line knows where the next column starts.
    for start in sorted(starts, key=lambda phrase: -phrase.left):
        column_end = _start_of_next_column(start, layout, line_starts)
        beside = layout.right_of(start)[:_MOST_PHRASES]
        following = [phrase for phrase in beside if phrase.left < column_end and phrase not in used]
        row, count = _longest_line(start, following, layout)
        if is_line(row.phrase.text):
            line_starts.add(start)
            used.update([start, *following[:count]])
            lines.append(_with_area(row, layout, used))
    return lines, [piece for piece in pieces if piece not in used]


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
    best, best_count = without_remark(start), 0
    whole, has_remark = start, best.phrase.text != start.text
    for count, phrase in enumerate(following, 1):
        if has_remark or not _may_go_on(whole, phrase, layout):
            break
        is_close = whole.gap_to(phrase) < SPACE or _is_only_a_number(whole)
        whole = whole.joined(phrase, whole.spaces_to(phrase) if in_string(whole.text) else 1)
        longer = without_remark(whole)
        has_remark = longer.phrase.text != whole.text
        if parses(longer.phrase.text) or (is_close and not parses(best.phrase.text)):
            best, best_count = longer, count
    beside = following[best_count:]
    if beside and not has_remark and _may_be_lost_end(best.phrase, beside[0]):
        best = replace(best, note=_left_out(beside[0].text))
    line = _without_colon(best.phrase)
    return Row(line, number_of(line.text), area_of(line.text), best.note), best_count


def _without_colon(line: Phrase) -> Phrase:
    """Drop the colon that some printers put after a line's number."""
    number = _NUMBER_AND_COLON.match(line.text)
    return line.cut(0, number.end()).joined(line.cut(number.end() + 1)) if number else line


def _is_only_a_number(line: Phrase) -> bool:
    return without_area(line.text).rstrip(":").isdigit()


def _is_remark(phrase: Phrase, line: Phrase) -> bool:
    has_other_case = line.text.isupper() and re.match("[A-Z]?[a-z]{2}", phrase.text)
    return is_prose(phrase.text) or bool(has_other_case or _REMARK_MARK.match(" " + phrase.text, 1))


def _may_go_on(line: Phrase, phrase: Phrase, layout: Layout) -> bool:
    """Tell whether the next phrase in a row may belong to a line."""
    gap = line.gap_to(phrase)
    if _is_only_a_number(line):
        return gap < _FAR and not phrase.text.isdigit()
    if in_string(line.text):
        return gap < _FAR and (gap < SPACE or '"' in phrase.text)
    if _is_remark(phrase, line):
        return False
    if upper(line.text).endswith(tuple(WORDS)):  # its operand may be set in a column of its own
        return gap < _NEAR and (
            gap < SPACE or _is_bare_keyword(line) or not layout.starts_column(phrase)
        )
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
    reach = _FAR if starts_with_sign else _NEAR if would_fit else _NEAR / 2
    return line.gap_to(phrase) < reach and not _is_remark(phrase, line)


def without_remark(phrase: Phrase) -> Row:
    """Cut off a remark that follows a line's statements with no wide gap before it."""
    text = phrase.text
    if parses(text):
        return Row(phrase)
    outside_strings = STRING.sub(lambda string: '"' * len(string[0]), text)
    if mark := _REMARK_MARK.search(outside_strings):
        remark = text[mark.start() :]
        is_sure = is_prose(remark) or remark.startswith(("//", "/*", "..", "←"))
        return Row(phrase.cut(0, mark.start()), note="" if is_sure else _left_out(remark))
    if first_word := _FIRST_SMALL_WORD.search(outside_strings):
        head, remark = phrase.cut(0, first_word.start()), text[first_word.start() :].strip()
        # A sentence may start like a line too, as in "10 END is the last line of ...".
        is_brief = len(remark.split()) <= _MOST_WORDS_OF_A_REMARK
        if parses(head.text) and (first_word["sign"] or (is_brief and is_prose(remark))):
            return Row(head, note=_left_out(remark))
    return Row(phrase)


def _left_out(text: str) -> str:
    return f"has more beside it, which was left out: {printable(text, 40)}"


def _with_area(row: Row, layout: Layout, used: set[Phrase]) -> Row:
    """Let a line take the name of an area that stands to its left, as in Casio's manual."""
    for phrase in layout.row_of(row.phrase):
        is_beside = phrase.left < row.phrase.left and phrase.gap_to(row.phrase) < _FAR
        if is_beside and re.fullmatch("P[0-9] ?:?", phrase.text) and row.area is None:
            used.add(phrase)
            whole = phrase.joined(row.phrase)
            return replace(row, phrase=whole, area=area_of(whole.text))
    return row
