"""Joins the rows into which the FP-10 broke long lines.

The printer gives a line 15 characters after its number, and goes on in the next row after an
indent. It breaks anywhere, even inside a keyword or a string. So a row continues the one above
only if that one is full, or ends inside a string. A scan may have lost the indents, and with them
the spaces at the ends of rows. Then the grammar decides the doubtful cases, and a note is given
unless the paper has a count of steps to check the result against.
"""

import re
from itertools import pairwise

from fx702p.language.characters import upper
from fx702p.language.check.rereading import is_valid
from fx702p.language.keywords import KEYWORDS, Role
from fx702p.machine.calculator import printer
from fx702p.media.listing.rows import (
    SECTION,
    TextRow,
    in_string,
    is_comment,
    is_heading,
    is_misnumbered_line,
)

_BODY = printer.COLUMNS - printer.INDENT  # the characters of a line that fit in one row
_NUMBERED = re.compile(r"( *[0-9]{1,4}) (?=\S)")
_JOINER = re.compile("[0-9]+ (TO|STEP|THEN)( |$)")
_SPACED_WORDS = (k.name for k in KEYWORDS.values() if k.role not in (Role.READING, Role.CALL))
_SPACED_AFTER = re.compile(f"({'|'.join(_SPACED_WORDS)})$")
_SPACED_BEFORE = re.compile("(THEN|TO|STEP) ")
_SETTING = re.compile(r"(?:[A-Z][0-9]?\$?|\$) *=")
_MAX_ROWS_OF_A_LINE = 200
_MAX_ROWS_OF_A_VARIABLE = 9


def unfold(rows: list[TextRow]) -> list[TextRow]:
    """Return the rows as whole lines if they have the paper's width, and otherwise unchanged."""
    sections = ((index, SECTION.match(upper(row.text.strip()))) for index, row in enumerate(rows))
    starts = (index for index, section in sections if section and section[1] == "VAR")
    variables = next(starts, len(rows))
    return _unfold_programs(rows[:variables]) + _unfold_variables(rows[variables:])


def _unfold_programs(rows: list[TextRow]) -> list[TextRow]:
    starts = [(i, match) for i, row in enumerate(rows) if (match := _NUMBERED.match(row.text))]
    if not starts or any(len(match.string) - match.end() > _BODY for _, match in starts):
        return rows
    first, first_number = starts[0]
    margin = first_number.end()
    has_indents = margin >= printer.INDENT and any(
        row.text.startswith(" " * margin) for row in rows[first:]
    )
    has_checksum = any(row.text.upper().endswith("STEPS") for row in rows)
    is_double_spaced = not any(row.text and below.text for row, below in pairwise(rows))
    if is_double_spaced:
        rows = [row for row in rows if row.text]

    unfolded: list[TextRow] = []
    index = 0
    while index < len(rows):
        row, pieces = rows[index], [""]
        if start := _NUMBERED.match(row.text):
            below = rows[index + 1 : index + _MAX_ROWS_OF_A_LINE]
            pieces = _pieces(row.text[start.end() :], below, margin if has_indents else None)
            if has_indents:
                text = start[0] + "".join(piece.ljust(_BODY) for piece in pieces)
            else:
                text = start[0] + _with_lost_spaces(pieces)
            if len(pieces) > 1 and not (has_indents or has_checksum):
                row = row._replace(notes=(f"joined {len(pieces)} rows of paper as {text}",))
            row = row.joined(below[: len(pieces) - 1], text.rstrip())
        unfolded.append(row)
        index += len(pieces)
    return unfolded


def _pieces(first: str, below: list[TextRow], margin: int | None) -> list[str]:
    """Return the pieces of one line, a row's worth each. There is no margin if indents are lost."""
    pieces = [first]
    for row in below:
        if margin is None:
            piece = _without_indent(pieces, row.text)
        else:
            piece = _after_indent(pieces, row.text, margin)
        if piece is None:
            break
        pieces.append(piece)
    return pieces


def _after_indent(pieces: list[str], text: str, margin: int) -> str | None:
    """Return the next piece of a line from an indented row, or None if it is something else."""
    if in_string("".join(pieces)):
        return None if text[:margin].strip() else text[margin:]
    full = len(pieces[-1]) >= _BODY - 1
    return text[margin:] if full and text.startswith(" " * margin) else None


def _without_indent(pieces: list[str], text: str) -> str | None:
    """Return the next piece of a line from a row that may have lost its indent, or None."""
    text, quoted = text.strip(), in_string("".join(pieces))
    # The first row may have lost a space at its end, and a later one at both ends.
    lost_spaces = 1 if len(pieces) == 1 else 2
    full = quoted or len(pieces[-1]) + lost_spaces >= _BODY
    if not (full and 0 < len(text) <= _BODY):
        return None
    if _NUMBERED.match(text) and not _JOINER.match(text):
        # It looks like a new line, but `10 DAYS":END` is the rest of a string that was left open.
        closes_the_string = quoted and in_string(text)
        return text if closes_the_string and not is_valid(text) else None
    head = "1 " + "".join(pieces)  # any line number will do for the grammar
    if not quoted and is_misnumbered_line(text) and not is_valid(head + text):
        # It looks like a line with a damaged number, but so does `BS A=1` after the A of ABS.
        completes_a_word = text[0].isalpha() and not is_valid(head)
        return text if completes_a_word else None
    # A row such as P0 or END is the end of the line if it can be.
    if is_heading(text) or is_comment(text) or upper(text) in ("END", "PASS"):
        fits = in_string(text) if quoted else is_valid(head + text)
        return text if fits else None
    return text


def _with_lost_spaces(pieces: list[str]) -> str:
    """Join the pieces. A row that is not full had spaces at an end, which matter in a string."""
    text = ""
    for piece in pieces[:-1]:
        if in_string(text):
            lost_leading_space = not in_string(text + piece)
        else:  # The lister puts a space after most keywords, and before THEN, TO and STEP.
            lost_leading_space = bool(_SPACED_AFTER.search(text) or _SPACED_BEFORE.match(piece))
        text += piece.rjust(_BODY) if text and lost_leading_space else piece.ljust(_BODY)
    return text + pieces[-1]


def _unfold_variables(rows: list[TextRow]) -> list[TextRow]:
    """Join the rows of LIST V, where a long value goes on at the left edge of the paper."""
    margin = len(rows[0].text) - len(rows[0].text.lstrip()) if rows else 0
    unfolded: list[TextRow] = []
    for row in rows:
        text, above = row.text[margin:], unfolded[-1].text if unfolded else ""
        full = above and len(above) % printer.COLUMNS == 0 and text[:1].isalnum()
        goes_on = in_string(above) or (full and not _SETTING.match(text) and '"' not in above)
        if (
            _SETTING.match(above)
            and goes_on
            and row.number - unfolded[-1].number < _MAX_ROWS_OF_A_VARIABLE
        ):
            width = (row.number - unfolded[-1].number) * printer.COLUMNS
            unfolded[-1] = unfolded[-1].joined([row], above.ljust(width) + text)
        else:
            unfolded.append(row._replace(text=row.text.strip()))
    return unfolded
