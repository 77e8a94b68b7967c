"""What the editor knows of the language: where each code stands, its colour, and its completions.

The reader says what each row is, and the tokenizer where each code of a line begins and ends.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from fx702p.frontend.web.page.listing.text import read_text
from fx702p.frontend.web.page.replies import Colour, Completions, Help, Span
from fx702p.language.characters import EXPONENT, LETTERS, NUMERALS, straighten, upper
from fx702p.language.keywords import KEYWORD_CODES, KEYWORDS, Role
from fx702p.language.tokenizer import Token, tokens
from fx702p.media.listing.layout import Row, RowKind

HELP = {word.name: Help(word.syntax, word.meaning, word.example) for word in KEYWORDS.values()}

_LINE_NUMBER = re.compile(r"\s*[0-9]*")
_ROWS_OF_CODE = (RowKind.LINE, RowKind.SETTING, RowKind.DEFM, RowKind.UNREADABLE)
_ROWS_OF_PROSE = (RowKind.COMMENT, RowKind.TITLE)
_MIN_LETTERS_TO_COMPLETE = 2  # One letter is usually a variable.
_LONGEST_KEYWORD = max(map(len, KEYWORD_CODES))


class _Code(NamedTuple):
    """One code of a line, and the columns that it takes up in one of the line's rows."""

    token: Token
    row: int  # its index
    start: int
    end: int


def colours_in(listing: str) -> list[Colour]:
    """Return the parts of a listing that have a colour."""
    layout = read_text(listing).layout
    colours: list[Colour] = []
    for index, row in enumerate(layout):
        if row.kind in _ROWS_OF_CODE:
            colours += _colours_of_code(layout, index)
        elif row.kind not in (RowKind.BLANK, RowKind.TAIL):
            kind = "comment" if row.kind in _ROWS_OF_PROSE else "heading"
            colours.append(Colour(span_of_row(layout, index), kind))
    return colours


def completions_of(before_caret: str, *, is_asked_for: bool) -> Completions:
    """Return the keywords that the end of a text begins. Unless asked for, it takes two letters."""
    layout = read_text(before_caret).layout
    text = layout[-1].text
    if layout[-1].kind is RowKind.COMMENT or straighten(text).count('"') % 2:
        return Completions(0, [])
    # Keywords need no spaces around them, so one may begin wherever a code does.
    starts = [token.start for token in tokens(_straightened(text))]
    for start in [*starts[-_LONGEST_KEYWORD:], len(text)]:
        typed = upper(text[start:])
        if typed in KEYWORD_CODES or len(typed) >= _MIN_LETTERS_TO_COMPLETE or is_asked_for:
            # The machine's own order has the commoner words first, such as PRT before PRC.
            names = [name for name in KEYWORD_CODES if name.startswith(typed)]
            if names:
                return Completions(len(typed), [] if names == [typed] else names)
    return Completions(0, [])


def span_of_row(layout: Sequence[Row], index: int) -> Span:
    """Return the span of a row without the spaces around it."""
    text = layout[index].text
    return _span(layout, index, len(text) - len(text.lstrip()), len(text.rstrip()))


def span_of_codes(layout: Sequence[Row], index: int, start: int, end: int) -> Span:
    """Return where some codes of the line at a row stand, as far as they are on one row.

    An offset past the end of the line, where something is missing, gives the last code.
    """
    codes = list(_codes(layout, index))
    if not (chosen := codes[start:end] or codes[-1:]):
        return span_of_row(layout, index)
    on_one_row = [code for code in chosen if code.row == chosen[0].row]
    return _span(layout, chosen[0].row, chosen[0].start, on_one_row[-1].end)


def span_of_foreign_character(layout: Sequence[Row], index: int) -> Span | None:
    """Return the first character of a line that the machine lacks, outside its strings."""
    for code in _codes(layout, index):
        if code.token.code is None and not code.token.is_quoted:
            return _span(layout, code.row, code.start, code.end)
    return None


def _colours_of_code(layout: Sequence[Row], index: int) -> Iterator[Colour]:
    row = layout[index]
    if row.lead.strip():
        kind = "comment" if row.lead.rstrip().endswith("*/") else "heading"
        yield Colour(_span(layout, index, 0, len(row.lead)), kind)
    if (start := _start_of_code(row)) > len(row.lead):
        yield Colour(_span(layout, index, len(row.lead), start), "line")
    codes = list(_codes(layout, index))
    kinds = _kinds_of([code.token for code in codes])
    alike = groupby(zip(codes, kinds, strict=True), lambda pair: (pair[0].row, pair[1]))
    for (row_index, (kind, keyword)), group in alike:
        run = [code for code, _ in group]
        if kind:
            yield Colour(_span(layout, row_index, run[0].start, run[-1].end), kind, keyword)


def _kinds_of(line: list[Token]) -> Iterator[tuple[str, str]]:
    """Yield the colour of each token or "", with its keyword or ""."""
    previous = None
    for token in line:
        if token.is_quoted:
            yield "string", ""
        elif token.code in KEYWORDS:
            word = KEYWORDS[token.code]
            is_statement = word.role in (Role.STATEMENT, Role.JOINER)
            yield "statement" if is_statement else "function", word.name
        elif token.code in (*NUMERALS, EXPONENT) and previous not in LETTERS:  # A1 is a name.
            yield "number", ""
        else:
            yield "", ""
        previous = token.code


def _codes(layout: Sequence[Row], index: int) -> Iterator[_Code]:
    """Yield the codes of the line that starts at a row, on that row and on its tails."""
    first = layout[index]
    places = [(index, column) for column in range(_start_of_code(first), len(first.text))]
    for tail in first.tails:
        text = layout[tail].text
        places += [(tail, column) for column in range(len(text) - len(text.lstrip()), len(text))]
    joined = "".join(layout[row].text[column] for row, column in places)
    for token in tokens(_straightened(joined)):
        row, start = places[token.start]
        end = min(start + token.end - token.start, len(layout[row].text))
        yield _Code(token, row, start, end)


def _start_of_code(row: Row) -> int:
    """Return the column after a row's lead and line number."""
    number = _LINE_NUMBER.match(row.text, len(row.lead))
    return number.end() if number and row.kind is RowKind.LINE else 0


def _straightened(text: str) -> str:
    """Undo a text's typography, but leave each character in its column."""
    return straighten(text) if text.isascii() else "".join((straighten(c) + " ")[0] for c in text)


def _span(layout: Sequence[Row], index: int, start: int, end: int) -> Span:
    """Return a span as JavaScript counts it, for which an emoji is two characters."""
    text = layout[index].text
    if not text.isascii():
        start, end = (stop + sum(c > "\uffff" for c in text[:stop]) for stop in (start, end))
    return Span(index + 1, start, end)
