"""Decides which 20 columns of the grid are the paper, for each row of a strip.

As a rule, the paper begins at the leftmost print. A listing says more: a line's number ends in
the fourth column, whether or not anything stands in the first. And since editors cut listings up
and pasted the pieces out of line, the margin of a listing may change from one row to the next.
The Viterbi algorithm picks the margins that suit the most rows with the fewest changes.
"""

import re

import numpy as np

from fx702p.machine.calculator import printer
from fx702p.media.picture.paper.search.grid import GRID_COLUMNS
from fx702p.media.picture.paper.search.row_fitting import FoundRow
from fx702p.media.picture.paper.typeface import CHARACTERS

_LISTED_LINE = re.compile(r"[1-9][0-9]{0,3} (?=[A-Z$])")
_AREA_HEADING = re.compile(r"P[0-9]: ")

_NUMBERED_REWARD = 1.0  # for a line's number in its place
_ALIGNED_REWARD = 0.3  # for a row that starts at the margin, or at the indent of a continued line
_CUT_PENALTY = 1.0  # for each character that falls outside the paper
_CHANGE_PENALTY = 2.5


def paper_columns(rows: list[FoundRow], used: range) -> list[range]:
    """Return the paper's columns for each row of print, in a strip that has print in `used`."""
    texts = [own_text(row, used) for row in rows]
    numbered = {margin for text in texts if (margin := _listing_margin(text)) is not None}
    last_possible = GRID_COLUMNS - printer.COLUMNS
    margins = sorted({min(max(margin, 0), last_possible) for margin in {used.start, *numbered}})
    changes = _CHANGE_PENALTY * (1 - np.eye(len(margins)))
    totals = [np.zeros(len(margins))]
    for text in texts:
        suitability = [_suitability(text, margin) for margin in margins]
        totals.append(suitability + (totals[-1] - changes).max(axis=1))
    path = [totals[-1].argmax()]
    for total in reversed(totals[1:-1]):
        path.insert(0, (total - changes[path[0]]).argmax())
    return [range(margins[index], margins[index] + printer.COLUMNS) for index in path]


def own_text(row: FoundRow, used: range) -> str:
    """Return a row's good characters, one for each column, without those of its neighbours."""
    own = row.reach(used, range(GRID_COLUMNS))
    return "".join(
        CHARACTERS[character] if row.is_good[column] and column in own else " "
        for column, character in enumerate(row.matches.character)
    )


def line_number(text: str) -> int | None:
    """Return the number of the listed line that a row of paper starts, if it starts one."""
    return int(text[: printer.INDENT]) if _listing_margin(text) == 0 else None


def goes_on_with(above: list[str], text: str) -> bool:
    """Tell whether some rows of paper end in an area's listing, and the next row belongs to it."""
    start = next((row for row in reversed(above) if row[: printer.INDENT].strip()), "")
    last_number = 0 if _AREA_HEADING.match(start) else line_number(start)
    if last_number is None:
        return False
    number = line_number(text)
    return number > last_number if number else not text[: printer.INDENT].strip()


def count_outside(text: str, columns: range) -> int:
    """Count the characters of a row that fall outside some columns."""
    return len((text[: columns.start] + text[columns.stop :]).replace(" ", ""))


def _indent(text: str) -> int:
    return len(text) - len(text.lstrip())


def _listing_margin(text: str) -> int | None:
    """Return where the paper begins if this row starts a listed line, and otherwise None."""
    number = _LISTED_LINE.match(text, _indent(text))
    return number.end() - printer.INDENT if number else None


def _suitability(text: str, margin: int) -> float:
    score = -_CUT_PENALTY * count_outside(text, range(margin, margin + printer.COLUMNS))
    if _listing_margin(text) == margin:
        return score + _NUMBERED_REWARD
    if _indent(text) in (margin, margin + printer.INDENT):
        return score + _ALIGNED_REWARD
    return score
