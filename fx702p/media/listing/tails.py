"""Joins a line to the tail that a narrow page wrapped, where the two parse as one."""

import re
from itertools import takewhile

from fx702p.errors import printable
from fx702p.language.check.repairs import is_valid
from fx702p.media.listing.rows import Row, is_heading, is_misnumbered_line

_MOST_TAILS = 5
_MOST_ATTEMPTS = 500  # more lines than the machine holds


def join_tails(rows: list[Row]) -> list[Row]:
    """The rows are stripped, and none is blank or a comment."""
    joined: list[Row] = []
    index = attempts = 0
    while index < len(rows):
        row, index = rows[index], index + 1
        below = rows[index : index + _MOST_TAILS] if attempts < _MOST_ATTEMPTS else []
        if row.text[0].isdigit() and (tails := list(takewhile(_may_be_tail, below))):
            attempts += 1
            # A row that starts with a number is a line of its own, unless this one needs it.
            if is_valid(row.text) or _in_sequence(rows[index - 1 : index + 2]):
                tails = list(takewhile(lambda tail: not _has_number(tail), tails))
            for count in range(len(tails), 0, -1):
                if text := _joined(row.text, tails[:count]):
                    note = f"joined what follows to this line, as {printable(text)}"
                    row, index = Row(row.number, text, (*row.notes, note)), index + count
                    break
        joined.append(row)
    return joined


def _has_number(row: Row) -> bool:
    digits, _, rest = row.text.partition(" ")
    return digits.isdigit() and not rest.upper().startswith(("TO", "STEP", "THEN"))


def _in_sequence(rows: list[Row]) -> bool:
    """Whether the second has a statement, and a number between those of its neighbours."""
    numbers = [int(found[1]) for row in rows if (found := re.match("([0-9]{1,4}) ", row.text))]
    return " " in rows[1].text and len(numbers) > 1 and numbers == sorted(set(numbers))


def _may_be_tail(row: Row) -> bool:
    is_numbered = row.text[0].isdigit() and (is_valid(row.text) or is_misnumbered_line(row.text))
    return not (is_numbered or is_heading(row.text))


def _joined(head: str, tails: list[Row]) -> str | None:
    """A page breaks at a space, and the printer anywhere."""
    pieces = [head, *(tail.text for tail in tails)]
    return next(filter(is_valid, (" ".join(pieces), "".join(pieces))), None)
