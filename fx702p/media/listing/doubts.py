"""Finds the doubtful characters of a picture in the lines that its rows were joined into.

Joining rows adds and removes only spaces, so a character is found by counting the others.
"""

from collections.abc import Sequence

from fx702p.language.check.slips import Cost, Slip
from fx702p.media.text import Doubt


def in_words(doubt: Doubt) -> str:
    """Say what a doubtful character may be, as in "the 8 may be B or 3"."""
    read = f"the {doubt.character}" if doubt.character.strip() else "a blank"
    return f"{read} may be {' or '.join(c.strip() or 'a blank' for c in doubt.alternatives)}"


def column_in_line(doubt: Doubt, file_rows: Sequence[str], first_row: int, line: str) -> int | None:
    """Return the column of a doubt in the line that starts in `first_row`, if it has one there."""
    own_row = file_rows[doubt.row - 1]
    rows_above = "".join(file_rows[first_row - 1 : doubt.row - 1])
    in_row, in_line = _inked_columns(own_row), _inked_columns(line)
    if not in_row:
        return None
    # A blank is placed by its distance from the nearest character in its row.
    anchor = min(in_row, key=lambda column: abs(column - doubt.column))
    index = len(_inked_columns(rows_above)) + in_row.index(anchor)
    if index >= len(in_line):
        return None
    column = in_line[index] + doubt.column - anchor
    is_there = column >= 0 and line.ljust(column + 1)[column] == doubt.character
    return column if is_there else None


def as_slips(doubt: Doubt, column: int, line: str) -> list[Slip]:
    """Return a slip for each alternative. A blank beyond the line's end is a lost character."""
    column = min(column, len(line))
    read = line[column : column + 1]
    return [Slip(Cost.DOUBTED, column, read, meant) for meant in doubt.alternatives]


def _inked_columns(text: str) -> list[int]:
    return [column for column, character in enumerate(text) if character != " "]
