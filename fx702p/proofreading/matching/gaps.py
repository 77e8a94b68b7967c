"""Works out how many lines of a run a row of dots stands for.

It is given the lines that the program showed from the dots on, and tries every length for the gap.
The best is the one after which the most digits agree with the next rows. Of equally good ones it
takes the shortest, unless those rows must be the run's last. This only chooses what is compared,
so it can never turn a disagreement into a pass.
"""

from collections.abc import Sequence
from typing import NamedTuple

from fx702p.language.characters import upper
from fx702p.proofreading.matching.typography import (
    NEAR_DIGITS,
    SURE_DIGITS,
    DisplayLine,
    agreeing_digits,
)
from fx702p.proofreading.matching.wrapping import match
from fx702p.proofreading.printout.rows import READY, RUN, PrintedRow, is_gap

_MAX_MISSES = 2  # lines that are far from their rows, after which a length is given up


class Fit(NamedTuple):
    """How well the rows after a gap fit, if the gap has some length."""

    length: int
    digits: float  # that agree, summed over the rows
    is_last: bool  # the run showed nothing after those rows
    is_sure: bool  # every one of those rows was found


def rows_after_gap(rows: Sequence[PrintedRow], first: int) -> Sequence[PrintedRow]:
    """Return the rows from `first` up to the next gap, the next run or the end."""
    for index in range(first, len(rows)):
        text = upper(rows[index].text)
        if is_gap(text) or RUN.match(text) or READY.match(text):
            return rows[first:index]
    return rows[first:]


def best_fit(
    rows: Sequence[PrintedRow],
    lines: Sequence[DisplayLine],
    lengths: range,
    *,
    must_be_last: bool,
    may_omit_dialogue: bool,
) -> Fit:
    """Choose among the lengths. A printout may omit the dialogue if its answers are given."""
    fits = (_fit(rows, lines, length, may_omit_dialogue) for length in lengths)
    return max(fits, key=lambda fit: (fit.digits, must_be_last and fit.is_last))


def _fit(
    rows: Sequence[PrintedRow], lines: Sequence[DisplayLine], length: int, may_omit_dialogue: bool
) -> Fit:
    digits: list[float] = []
    row, index, misses, is_omitting = 0, length, 0, False
    while row < len(rows) and index < len(lines) and misses <= _MAX_MISSES:
        line = lines[index]
        found = match(rows, row, line)
        # An answer is omitted along with its question, even if the next result has its value.
        may_be_omitted = may_omit_dialogue and line.is_dialogue and index > length
        is_omitting = may_be_omitted and (is_omitting or not found.agrees)
        if not is_omitting:
            digits.append(agreeing_digits(found, line))
            misses += 1 if digits[-1] < NEAR_DIGITS else 0
            row += found.rows
        index += 1
    is_last = all(lines[rest].is_dialogue for rest in range(index, len(lines)))
    is_sure = row == len(rows) and all(count >= SURE_DIGITS for count in digits)
    return Fit(length, sum(digits), is_last, is_sure)
