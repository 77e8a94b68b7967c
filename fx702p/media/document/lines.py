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
from fx702p.language.check.repairs import is_valid
from fx702p.language.keywords import KEYWORDS, Role
from fx702p.language.tokenizer import WORDS
from fx702p.media.document.phrases import Layout, Phrase
from fx702p.media.listing.rows import AREA_PREFIX, HEADER, in_string

# These are gaps within a row, in heights.
_NEAR, _FAR = 3, 8
_ROWS_AROUND = 5
_MOST_PHRASES = 12  # in one line
_MOST_WORDS_OF_A_REMARK = 6  # where nothing marks it as one
_MOST_STARTS = 20_000  # of phrases that start with a number; the machine holds 420 lines at most

_NUMBER = re.compile(r"([1-9][0-9]{0,3})(?![0-9])")
_STATEMENT_WORDS = "|".join(k.name for k in KEYWORDS.values() if k.role is Role.STATEMENT)
_STATEMENT = re.compile(
    rf"(?:{_STATEMENT_WORDS}|PRINT|INPUT|GOSUB|RETURN|REM|LET|DIM"
    r"|1NP|1F|[A-Z$01][A-Z0-9$]{0,2}(?:\(.{1,12}\))?=)"
)
_KEYWORD = re.compile("|".join(map(re.escape, sorted(WORDS, key=len, reverse=True))))
_STRING = re.compile(r'"[^"]*"?')
_WORD = re.compile(r"[^\W\d_]{3,}")
_SMALL_WORD = re.compile(r"[^\W\d_A-Z]{2,}")
_REMARK_MARK = re.compile(r"""(?<=[ "])(?://|/\*|'|--|<-|[←⇐→⇒{}]|\.\.|· ?·|; *(?=\w[a-z]{2}))""")
# Such as "Program P1" and "P1: the subroutine".
_CAPTION = re.compile(
    r"[#* ]*(?:(?:PROGRAM[A-Z]*(?: AREA)?|AREA|SUBROUTINE) +(P[0-9])[:* ]*(?:[-:(].{1,30})?"
    r"|(P[0-9]) *[-:(] *[A-Z][A-Z )*]{3,30})",
    re.IGNORECASE,
)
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
        return upper(_STRING.sub("", self.line)).replace(" ", "")


def without_area(text: str) -> str:
    """Return `10 END` for `P3 10 END`."""
    prefix = AREA_PREFIX.match(upper(text))
    return text[prefix.end() :] if prefix and not HEADER.match(upper(text)) else text


def number_of(text: str) -> int | None:
    """Return the line number that a text starts with, if anything follows it."""
    found = _NUMBER.match(line := without_area(text))
    return int(found[1]) if found and found.end() < len(line) else None


def area_of(text: str) -> int | None:
    """Return the area that a heading such as `LIST #3` or a line such as `P3 10 END` opens."""
    if header := HEADER.match(upper(text)):
        return None if "READY" in upper(text) else int(header["listed"] or header["area"])
    prefix = AREA_PREFIX.match(upper(text))
    return int(prefix[1]) if prefix else None


def parses(text: str) -> bool:
    """Tell whether a text is a numbered line without a syntax error."""
    return number_of(text) is not None and is_valid(without_area(text))


def is_prose(text: str) -> bool:
    """Tell whether a text has words in small letters, outside strings, that are not BASIC's."""
    return any(_SMALL_WORD.search(word) for word in _foreign_words(text))


def is_line(text: str) -> bool:
    """Tell whether a text is a numbered line whose statements parse, or nearly do."""
    if number_of(text) is None:
        return False
    statements = upper(without_area(text)).lstrip("0123456789")
    if not _STATEMENT.match(statements.replace(" ", "")):
        return parses(text)
    is_remark = statements.lstrip().startswith("REM ")  # in a listing for another machine
    return is_remark or parses(text) or (not is_prose(text) and len(_foreign_words(text)) <= 1)


def _foreign_words(text: str) -> list[str]:
    """Return the words that are no run of keywords and variables, as FORI and TON are."""
    words = _WORD.findall(_STRING.sub(" ", text))
    return [word for word in words if re.search(r"\w\w", _KEYWORD.sub(" ", upper(word)))]


def split_lines(phrases: Iterable[Phrase]) -> tuple[list[Row], list[Phrase]]:
    """Return the lines of BASIC, and the phrases that belong to none."""
    pieces = [piece for phrase in phrases for piece in _parted(phrase)]
    layout, lines = Layout(pieces), []
    used: set[Phrase] = set()
    line_starts: set[Phrase] = set()
    starts = [piece for piece in pieces if _NUMBER.match(without_area(piece.text))]
    if len(starts) > _MOST_STARTS:
        raise FileError(f"over {_MOST_STARTS:,} numbers, which is the limit; take a shorter piece")
    # From the right, so that a line knows where the next column starts.
    for start in sorted(starts, key=lambda phrase: -phrase.left):
        column_end = _start_of_next_column(start, layout, line_starts)
        beside = layout.right_of(start)[:_MOST_PHRASES]
        following = [phrase for phrase in beside if phrase.left < column_end and phrase not in used]
        row, count = _longest_line(start, following)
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


def _longest_line(start: Phrase, following: list[Phrase]) -> tuple[Row, int]:
    """Return the line that begins with `start`, and how many of the phrases after it it takes."""
    best, best_count = without_remark(start), 0
    whole, has_remark = start, best.phrase.text != start.text
    for count, phrase in enumerate(following, 1):
        if has_remark or not _may_go_on(whole, phrase):
            break
        whole = whole.joined(phrase, whole.spaces_to(phrase) if in_string(whole.text) else 1)
        longer = without_remark(whole)
        has_remark = longer.phrase.text != whole.text
        if parses(longer.phrase.text) or not parses(best.phrase.text):
            best, best_count = longer, count
    beside = following[best_count:]
    if beside and not has_remark and _may_be_lost_end(best.phrase, beside[0]):
        best = replace(best, note=_left_out(beside[0].text))
    text = best.phrase.text
    return replace(best, number=number_of(text), area=area_of(text)), best_count


def _is_remark(phrase: Phrase) -> bool:
    return is_prose(phrase.text) or bool(_REMARK_MARK.match(" " + phrase.text, 1))


def _may_go_on(line: Phrase, phrase: Phrase) -> bool:
    """Tell whether the next phrase in a row may belong to a line."""
    gap = line.gap_to(phrase)
    if in_string(line.text):
        return gap < _FAR
    if without_area(line.text).isdigit():
        return gap < _FAR and not phrase.text.isdigit()
    # The tokenizer skips spaces, so it would make one number of a target and a count of steps.
    ends_in_operand = line.text[-1].isalnum() and not upper(line.text).endswith(tuple(WORDS))
    would_run_together = ends_in_operand and phrase.text[0].isdigit() and parses(line.text)
    if line.text[-1] in ":;,=+-*/(" or phrase.text[0] == ":":
        reach: float = _FAR
    else:  # an arrow or a dash of a drawing would carry on any sum
        reach = _NEAR / 2 if phrase.text[0] in "+-*/↑" else _NEAR
    return gap < reach and not would_run_together and not _is_remark(phrase)


def _may_be_lost_end(line: Phrase, phrase: Phrase) -> bool:
    """Tell whether what was left out beside a line could be its end, with a slip in it."""
    starts_with_sign = phrase.text[0] in ':;,+-*/↑)"' and any(map(str.isalnum, phrase.text))
    reach = _FAR if starts_with_sign else _NEAR / 2
    return line.gap_to(phrase) < reach and not _is_remark(phrase)


def without_remark(phrase: Phrase) -> Row:
    """Cut off a remark that follows a line's statements with no wide gap before it."""
    text = phrase.text
    if parses(text):
        return Row(phrase)
    outside_strings = _STRING.sub(lambda string: '"' * len(string[0]), text)
    if mark := _REMARK_MARK.search(outside_strings):
        remark = text[mark.start() :]
        is_sure = is_prose(remark) or remark.startswith(("//", "/*", "..", "←"))
        return Row(phrase.cut(0, mark.start()), note="" if is_sure else _left_out(remark))
    for gap in re.finditer(" +", outside_strings):
        head, words = text[: gap.start()], text[gap.end() :].split()
        if words and is_prose(words[0]):
            # A sentence may start like a line too, as in "10 END is the last line of ...".
            if parses(head) and len(words) <= _MOST_WORDS_OF_A_REMARK:
                return Row(phrase.cut(0, gap.start()), note=_left_out(" ".join(words)))
            break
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
