"""Merges the rows that two pictures of one strip both show.

The end of the earlier picture is slid over the start of the later, and the longest overlap in
which the rows match is taken. Lines of a program can be much alike, so an overlap needs an anchor:
a line's number, a heading or a variable's name that both have. Where the two readings of a row
differ, the surer one is kept, or else the later, since that may be a correction.
"""

import re
from dataclasses import dataclass
from difflib import SequenceMatcher

from fx702p.errors import printable
from fx702p.machine.calculator import printer
from fx702p.media.document.recognizing import number_of
from fx702p.media.listing.rows import is_heading
from fx702p.media.picture.readings import PaperRow

_LIKENESS = 0.7  # of two readings of one row
_MOST_ROWS = 400
_LEAST_WITHOUT_ANCHOR = 3  # rows, which must then be equal
_VARIABLE = re.compile(r"([A-Z][0-9]?\$?|\$) *= ?")


@dataclass(frozen=True)
class Merged:
    """Two runs of rows that no longer overlap."""

    earlier: list[PaperRow]
    later: list[PaperRow]
    notes: list[str]


def is_tail(row: PaperRow) -> bool:
    """Tell whether a row goes on with the line above it."""
    return bool(row.text) and not row.text[: printer.INDENT].strip()


def is_variable(row: PaperRow) -> bool:
    """Tell whether a row may be one of those that LIST V prints."""
    return bool(_VARIABLE.match(row.text))


def line_number(row: PaperRow) -> int | None:
    """Return the number that a row starts with, unless it is a tail."""
    return None if is_tail(row) else number_of(row.text.strip())


def without_overlap(earlier: list[PaperRow], later: list[PaperRow]) -> Merged | None:
    """Return the rows with those that both have given to the earlier, or None if there are none."""
    for count in range(min(len(earlier), len(later), _MOST_ROWS), 0, -1):
        pairs = list(zip(earlier[-count:], later[:count], strict=True))
        if _is_overlap(pairs):
            first = len(earlier) - count + 1
            rows = f"rows {first} to {len(earlier)} are" if count > 1 else f"row {first} is"
            notes = [f"{rows} in two pictures, which were merged there"]
            kept = [_surer(*pair) for pair in pairs]
            for number, pair, row in zip(range(first, first + count), pairs, kept, strict=True):
                other = pair[1] if row is pair[0] else pair[0]
                if other.text and other.text != row.text:
                    notes.append(
                        f"row {number} is {printable(other.text.strip())} in the other picture"
                    )
            return Merged(earlier[:-count] + kept, later[count:], notes)
    return None


def _anchor(row: PaperRow) -> str | None:
    """Return what tells a row from all the others near it, if anything does."""
    if (number := line_number(row)) is not None:
        return str(number)
    if variable := _VARIABLE.match(row.text):
        return variable[1]
    return row.text if is_heading(row.text) else None


def _unsureness(row: PaperRow) -> tuple[bool, bool, int]:
    return not row.text, bool(row.warning), sum(cell.is_doubtful for cell in row.cells)


def _is_sure(row: PaperRow) -> bool:
    return not any(_unsureness(row))


def _may_be_one_row(first: PaperRow, second: PaperRow, *, is_at_edge: bool) -> bool:
    if first.text == second.text or not (first.text and second.text):
        return True
    anchors = _anchor(first), _anchor(second)
    if all(anchors) and anchors[0] == anchors[1]:
        return True
    if _is_sure(first) and _is_sure(second) and any(anchors):
        return False
    is_cut = is_at_edge and not (_is_sure(first) and _is_sure(second))
    return is_cut or SequenceMatcher(None, first.text, second.text).ratio() >= _LIKENESS


def _is_overlap(pairs: list[tuple[PaperRow, PaperRow]]) -> bool:
    edges = (0, len(pairs) - 1)
    if not all(_may_be_one_row(*pair, is_at_edge=i in edges) for i, pair in enumerate(pairs)):
        return False
    if any(_anchor(first) and _anchor(first) == _anchor(second) for first, second in pairs):
        return True
    equal = [first for first, second in pairs if first.text and first.text == second.text]
    return len(equal) >= _LEAST_WITHOUT_ANCHOR or any(map(is_tail, equal))


def _surer(earlier: PaperRow, later: PaperRow) -> PaperRow:
    """Return the better reading of a row. A clear difference is taken for a correction."""
    differing = [
        b for a, b in zip(earlier.cells, later.cells, strict=False) if a.character != b.character
    ]
    is_correction = (
        later.text and not later.warning and any(not cell.is_doubtful for cell in differing)
    )
    if is_correction and not earlier.warning:
        return later
    return min(later, earlier, key=_unsureness)
