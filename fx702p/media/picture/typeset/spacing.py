"""Settles the spaces of a typeset listing.

The reading model gives one space for any gap, and sometimes one where there is none. That matters
only in strings, so there the spaces are counted from the ink. In a typewriter face they are the
empty columns. In any other, a gap is measured against the usual one between words.
"""

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from statistics import median

from fx702p.media.listing.rows import in_string
from fx702p.media.picture.typeset.runs import Line, Mark, space, text_of

_OFF_PITCH = 0.22  # of a column, by which a character of a typewriter face may be out of place
_SHARE_ON_PITCH = 0.88
_NARROWEST_SPACE = 0.7  # of the usual gap between words
_WIDTH_OF_A_SPACE = 0.75  # the same, since the gap also holds the margins of two characters

# How many spaces there are between two marks, given how many were read.
_Counter = Callable[[Mark, Mark, int], int]


def with_spaces_counted(lines: list[Line]) -> list[Line]:
    """Return the lines of a listing with as many spaces in their strings as the page has."""
    steps, word_gaps = [], []
    for line in lines:
        inked = [index for index, mark in enumerate(line) if mark.cell.character.strip()]
        for first, second in pairwise(inked):
            if _is_measurable(line[first], line[second]):
                steps.append(line[second].middle - line[first].middle)
                if " " in text_of(line[first:second]):
                    word_gaps.append(line[second].left - line[first].right)
    if not word_gaps:
        return lines
    usual_step = median(steps)
    pitch = median(step for step in steps if step < 1.5 * usual_step)  # with no space in it
    if sum(_is_whole(step / pitch) for step in steps) >= _SHARE_ON_PITCH * len(steps):
        return [_respaced(line, partial(_empty_columns, pitch)) for line in lines]
    return [_respaced(line, partial(_spaces_in_gap, median(word_gaps))) for line in lines]


def spaced_like(line: Line, text: str) -> Line:
    """Return a line with the spaces of a text that has the same characters otherwise."""
    marks = iter(mark for mark in line if mark.cell.character != " ")
    spaced: Line = []
    for character in text:
        if character == " ":
            spaced.append(space())
            continue
        for mark in marks:  # up to the next that reads as something
            spaced.append(mark)
            if mark.cell.character:
                break
    return [*spaced, *marks]


def _is_measurable(first: Mark, second: Mark) -> bool:
    """Tell whether two marks have ink of their own, and the second is not on the next row."""
    return first.ink is not None and second.ink is not None and first.right <= second.left


def _is_whole(columns: float) -> bool:
    return abs(columns - round(columns)) < _OFF_PITCH


def _empty_columns(pitch: float, first: Mark, second: Mark, as_read: int) -> int:
    columns = (second.middle - first.middle) / pitch
    return max(round(columns) - 1, 0) if _is_whole(columns) else as_read


def _spaces_in_gap(usual_gap: float, first: Mark, second: Mark, as_read: int) -> int:
    width = (second.left - first.right) / max(usual_gap, 1)
    if not as_read or width < _NARROWEST_SPACE:
        return 0
    return 1 + max(int((width - 1) / _WIDTH_OF_A_SPACE), 0)


def _respaced(line: Line, count_spaces: _Counter) -> Line:
    spaced: Line = []
    last = 0  # the index in `spaced` of the latest character
    for mark in line:
        if mark.cell.character.strip():
            if in_string(text_of(spaced)) and _is_measurable(spaced[last], mark):
                between = spaced[last + 1 :]
                count = count_spaces(spaced[last], mark, len(text_of(between)))
                lost = [each for each in between if not each.cell.character]
                spaced[last + 1 :] = [*lost, *[space()] * count]
            last = len(spaced)
        spaced.append(mark)
    return spaced
