"""Joins the rows into which the FP-10 broke long lines, also where a scan lost the indents."""

import re
from itertools import pairwise

from fx702p.language.characters import upper
from fx702p.language.check.repairs import is_valid
from fx702p.machine.calculator import printer
from fx702p.media.listing.rows import (
    SECTION,
    Row,
    in_string,
    is_comment,
    is_heading,
    is_misnumbered_line,
)

_BODY = printer.COLUMNS - printer.INDENT
_NUMBERED = re.compile(r"( *[0-9]{1,4}) (?=\S)")
_JOINER = re.compile("[0-9]+ (TO|STEP|THEN)( |$)")
_SETTING = re.compile(r"(?:[A-Z][0-9]?\$?|\$) *=")
_MOST_ROWS = 200  # of one line


def unfold(rows: list[Row]) -> list[Row]:
    """The rows themselves, unless they have the paper's width."""
    sections = [(i, SECTION.match(upper(row.text.strip()))) for i, row in enumerate(rows)]
    cut = next((i for i, section in sections if section and section[1] == "VAR"), len(rows))
    return _unfold_programs(rows[:cut]) + _unfold_variables(rows[cut:])


def _unfold_programs(rows: list[Row]) -> list[Row]:
    starts = [(i, match) for i, row in enumerate(rows) if (match := _NUMBERED.match(row.text))]
    if not starts or any(len(match.string) - match.end() > _BODY for _, match in starts):
        return rows
    first, margin = starts[0][0], starts[0][1].end()
    indented = margin >= printer.INDENT and any(
        row.text.startswith(" " * margin) for row in rows[first:]
    )
    has_checksum = any(row.text.upper().endswith("STEPS") for row in rows)
    if not any(row.text and below.text for row, below in pairwise(rows)):
        rows = [row for row in rows if row.text]  # double spacing
    unfolded: list[Row] = []
    index = 0
    while index < len(rows):
        row, index = rows[index], index + 1
        if start := _NUMBERED.match(row.text):
            pieces = [row.text[start.end() :]]
            while index < len(rows) and len(pieces) < _MOST_ROWS:
                following = (_after_indent if indented else _without_indent)(
                    pieces, rows[index].text, margin
                )
                if following is None:
                    break
                pieces, index = [*pieces, following], index + 1
            text = start[0] + "".join(piece.ljust(_BODY) if indented else piece for piece in pieces)
            if not indented and len(pieces) > 1:
                text = start[0] + _with_lost_spaces(pieces)
                if not has_checksum:
                    row = row._replace(notes=(f"joined {len(pieces)} rows of paper as {text}",))
            row = row._replace(text=text.rstrip())
        unfolded.append(row)
    return unfolded


def _after_indent(pieces: list[str], text: str, margin: int) -> str | None:
    """The next piece of a line, or None if this row is something else."""
    if in_string("".join(pieces)):
        return None if text[:margin].strip() else text[margin:]
    full = len(pieces[-1]) >= _BODY - 1
    return text[margin:] if full and text.startswith(" " * margin) else None


def _without_indent(pieces: list[str], text: str, margin: int) -> str | None:
    text, quoted = text.strip(), in_string("".join(pieces))
    full = quoted or len(pieces[-1]) >= _BODY - min(2, len(pieces))
    if not (full and 0 < len(text) <= _BODY):
        return None
    if _NUMBERED.match(text) and not _JOINER.match(text):
        return text if quoted and in_string(text) and not is_valid(text) else None
    head = "1 " + "".join(pieces)
    if not quoted and is_misnumbered_line(text) and not is_valid(head + text):
        # `BS A=1` looks the same, where the row above ends in the A of ABS.
        return text if text[0].isalpha() and not is_valid(head) else None
    # A row such as P0 or END is the end of the line if it can be.
    if is_heading(text) or is_comment(text) or upper(text) in ("END", "PASS"):
        fits = in_string(text) if quoted else is_valid(head + text)
        return text if fits else None
    return text


def _with_lost_spaces(pieces: list[str]) -> str:
    """A row that is not full had spaces at an end, and those within a string matter."""
    text = ""
    for piece in pieces[:-1]:
        leading = in_string(text) and not in_string(text + piece)
        text += piece.rjust(_BODY) if leading else piece.ljust(_BODY)
    return text + pieces[-1]


def _unfold_variables(rows: list[Row]) -> list[Row]:
    """These go on at the left edge."""
    margin = min((len(r.text) - len(r.text.lstrip()) for r in rows[:1]), default=0)
    unfolded: list[Row] = []
    for row in rows:
        text, above = row.text[margin:], unfolded[-1].text if unfolded else ""
        full = above and len(above) % printer.COLUMNS == 0 and text[:1].isalnum()
        goes_on = in_string(above) or (full and not _SETTING.match(text) and '"' not in above)
        if _SETTING.match(above) and goes_on and row.number - unfolded[-1].number < 9:
            width = (row.number - unfolded[-1].number) * printer.COLUMNS
            unfolded[-1] = unfolded[-1]._replace(text=above.ljust(width) + text)
        else:
            unfolded.append(row._replace(text=row.text.strip()))
    return unfolded
