"""Works out which numbers each row of a listing could have, judging by its neighbours.

Line numbers rise, so the longest rising sequence among them is taken to be right. Any row should
then have a number between those of the nearest other rows of that sequence.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence

from fx702p.language.check.rereading import (
    ANY_NUMBER,
    QUICK,
    has_damaged_number,
    readings_that_parse,
    stored,
    with_single_signs,
)

_MAX_DAMAGED_ROWS = 300  # the machine holds hardly more lines than that


def possible_numbers(rows: Sequence[str]) -> list[range]:
    """Return a range of numbers for each of the rows of one program area."""
    damaged = [index for index, row in enumerate(rows) if has_damaged_number(row)]
    numbers = list(map(_leading_number, rows))
    for count, index in enumerate(damaged):
        numbers[index] = _likeliest_number(rows[index]) if count < _MAX_DAMAGED_ROWS else None
    trusted = _longest_rising(numbers)
    bounds = [0, *(numbers[index] or 0 for index in trusted), ANY_NUMBER.stop]
    return [
        range(bounds[bisect_left(trusted, index)] + 1, bounds[bisect_right(trusted, index) + 1])
        for index in range(len(rows))
    ]


def _leading_number(row: str) -> int | None:
    digits = row[: len(row) - len(row.lstrip("0123456789"))]
    return int(digits) if 0 < len(digits) <= len(str(ANY_NUMBER[-1])) else None


def _likeliest_number(row: str) -> int | None:
    """Mend the row's first word alone, so that the rest of it cannot get in the way."""
    found = readings_that_parse(with_single_signs(row).partition(" ")[0] + " END", breadth=QUICK)
    return stored(found[0].text).number if found else None


def _longest_rising(numbers: Sequence[int | None]) -> list[int]:
    """Return the indexes of a longest rising sequence, found by patience sorting."""
    tops: list[int] = []  # for each length, the least number in which such a sequence ends
    top_indexes: list[int] = []
    previous: dict[int, int | None] = {}
    for index, number in enumerate(numbers):
        if number is not None:
            length = bisect_left(tops, number)
            previous[index] = top_indexes[length - 1] if length else None
            tops[length : length + 1], top_indexes[length : length + 1] = [number], [index]
    sequence = []
    last = top_indexes[-1] if top_indexes else None
    while last is not None:
        sequence.append(last)
        last = previous[last]
    return sequence[::-1]
