"""The readings that lie one step beyond a reading which has run, and what each step costs.

A step may make the line parse at which a syntax error stopped the run, or make a row parse in
another way. It may put a row in order, or undo one slip in a line that ran or in any line number.
There are thousands of neighbours, so they come in groups of one cost, and each group is worked out
only when its turn comes.
"""

from collections.abc import Iterator
from typing import NamedTuple

from fx702p.language.check.rereading import THOROUGH
from fx702p.language.check.slips import Cost
from fx702p.proofreading.mending.candidate import Candidate
from fx702p.proofreading.mending.draft import Draft, ListingReading, RowReading

_COST_OF_A_DETOUR = 3  # for passing by a syntax error, which the run may not be meant to reach
_DISCOUNT_FOR_CULPRIT = 3  # on an unlikely slip in the row that showed the wrong line
_LEAST_COST = 1


class Neighbours(NamedTuple):
    """Readings of single rows, each of which can be put into the listing at the same cost."""

    cost: int
    rows: Iterator[RowReading]


def neighbours_of(parent: Candidate, draft: Draft) -> Iterator[Neighbours]:
    """Yield all the neighbours of a reading."""
    reading, rows = parent.reading, draft.rows_by_place(parent.reading)
    yield from _with_one_more_slip(parent, draft)
    misplaced = draft.misplaced_rows(reading)
    in_order = (new for row in misplaced for new in draft.renumberings(reading, row))
    yield Neighbours(_LEAST_COST, in_order)
    for old in sorted(reading, key=lambda old: old.row):
        if old.restores_syntax:
            for other in draft.that_parse(reading, old.row):
                yield Neighbours(max(_LEAST_COST, other.cost - old.cost), iter([other]))
            yield Neighbours(Cost.LOST, _even_far_fetched(draft, reading, old.row))
    if parent.syntax_error in rows:
        row = rows[parent.syntax_error]
        ways = draft.that_parse(reading, row)
        yield Neighbours(Cost.RARE, _even_far_fetched(draft, reading, row))
        # Of groups that cost the same, the search takes the last first.
        for way in reversed(ways):
            yield Neighbours(way.cost - ways[0].cost, iter([way]))


def _with_one_more_slip(parent: Candidate, draft: Draft) -> Iterator[Neighbours]:
    rows = draft.rows_by_place(parent.reading)
    rows_run = {rows[place] for place in parent.lines_run if place in rows}
    # If the output is right, a slip that takes up room may stand in a row that never ran.
    is_merely_too_long = parent.excess_steps > 0 and parent.fills_printout
    broken_row = rows.get(parent.syntax_error) if parent.syntax_error else None
    # The cause of a wrong line most likely stands in the row that showed it, or shortly before.
    culprit = rows.get(parent.first_wrong) if parent.first_wrong else None
    centre = draft.row_count if culprit is None else culprit
    in_turn = sorted(range(draft.row_count), key=lambda row: (row > centre, abs(row - centre)))

    def slips_in(some_rows: list[int], cost: Cost) -> Iterator[RowReading]:
        for row in some_rows:
            has_run = row in rows_run or is_merely_too_long
            yield from draft.with_one_more_slip(
                parent.reading, row, cost, has_run=has_run, must_parse=row == broken_row
            )

    # If every row agrees and the program merely shows more, all that a mend has to do is to stop
    # it. Many an added or lost character would do that by accident, so only look-alikes are tried.
    merely_shows_more = parent.fills_printout and parent.score.ends_without_error
    dearest = Cost.RARE if merely_shows_more and not is_merely_too_long else Cost.UNLIKELY
    detour = _COST_OF_A_DETOUR if parent.syntax_error else 0
    for cost in (cost for cost in Cost if cost <= dearest):
        yield Neighbours(cost + detour, slips_in(in_turn, cost))
        if culprit is not None and cost >= Cost.RARE and not parent.syntax_error:
            yield Neighbours(cost - _DISCOUNT_FOR_CULPRIT, slips_in([culprit], cost))


def _even_far_fetched(draft: Draft, reading: ListingReading, row: int) -> Iterator[RowReading]:
    """Yield all the ways to make a row parse. As a generator, it puts off that long search."""
    yield from draft.that_parse(reading, row, THOROUGH)
