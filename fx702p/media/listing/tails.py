"""Joins a line to the tail that a narrow page wrapped onto the next rows.

Nothing marks such a tail, so the grammar decides. The rows below a line are joined to it if they
are no lines themselves, and if the whole then parses. Each join gets a note.
"""

import re
from itertools import takewhile

from fx702p.errors import printable
from fx702p.language.check.rereading import is_valid
from fx702p.media.listing.rows import TextRow, is_heading, is_misnumbered_line

_MAX_TAILS = 5
_MAX_ATTEMPTS = 500  # more lines than the machine holds


def join_tails(rows: list[TextRow]) -> list[TextRow]:
    """Return the rows with each tail joined to its line. No row may be blank or a comment."""
    joined: list[TextRow] = []
    index = attempts = 0
    while index < len(rows):
        row, tails = rows[index], []
        if row.text[0].isdigit() and attempts < _MAX_ATTEMPTS:
            tails = list(takewhile(_may_be_tail, rows[index + 1 : index + 1 + _MAX_TAILS]))
        if tails:
            attempts += 1
            # A row that starts with a number is a line of its own, unless this one needs it.
            if is_valid(row.text) or _in_sequence(rows[index : index + 3]):
                tails = list(takewhile(lambda tail: not _has_number(tail), tails))
        for count in range(len(tails), 0, -1):  # the longest join that parses wins
            if text := _joined(row.text, tails[:count]):
                note = f"joined what follows to this line, as {printable(text)}"
                row = row.joined(tails[:count], text)._replace(notes=(*row.notes, note))
                index += count
                break
        joined.append(row)
        index += 1
    return joined


def _has_number(row: TextRow) -> bool:
    """Tell whether a row starts with a line number, rather than with the 1 of `1 TO 9`."""
    digits, _, rest = row.text.partition(" ")
    return digits.isdigit() and not rest.upper().startswith(("TO", "STEP", "THEN"))


def _in_sequence(rows: list[TextRow]) -> bool:
    """Tell whether the second row has a statement, and a number between those of its neighbours."""
    numbers = [int(found[1]) for row in rows if (found := re.match("([0-9]{1,4}) ", row.text))]
    return " " in rows[1].text and len(numbers) > 1 and numbers == sorted(set(numbers))


def _may_be_tail(row: TextRow) -> bool:
    is_numbered = row.text[0].isdigit() and (is_valid(row.text) or is_misnumbered_line(row.text))
    return not (is_numbered or is_heading(row.text))


def _joined(head: str, tails: list[TextRow]) -> str | None:
    """Return the join that parses, if any. A page breaks at a space, and the printer anywhere."""
    pieces = [head, *(tail.text for tail in tails)]
    return next(filter(is_valid, (" ".join(pieces), "".join(pieces))), None)
