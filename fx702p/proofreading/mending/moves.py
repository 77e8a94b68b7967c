"""The moves that lead from one reading of a listing to the next, and what each of them costs.

A move may repair the line at which a syntax error stopped the run, choose another repair of a
row, put a row that is out of order in order, or undo one slip in a line that ran or in any line
number. There are thousands, so they come in groups of one cost, and each group is worked out only
when its turn comes.
"""

from collections.abc import Iterator
from typing import NamedTuple

from fx702p.language.check.repairs import THOROUGH
from fx702p.language.check.slips import Cost
from fx702p.proofreading.mending.candidate import Candidate
from fx702p.proofreading.mending.draft import Changes, Draft, RowChange

_COST_OF_A_DETOUR = 3  # for passing by a syntax error, which the run may not be meant to reach
_DISCOUNT_FOR_CULPRIT = 3  # on an unlikely slip in the row that showed the wrong line


class MoveGroup(NamedTuple):
    cost: int
    changes: Iterator[RowChange]


def moves_from(parent: Candidate, draft: Draft) -> Iterator[MoveGroup]:
    """Yield every move from a reading that has run."""
    changes, rows = parent.changes, draft.rows_by_place(parent.changes)
    yield from _slips(parent, draft)
    misplaced = draft.misplaced_rows(changes)
    yield MoveGroup(1, (new for row in misplaced for new in draft.renumberings(changes, row)))
    for change in sorted(changes, key=lambda change: change.row):
        if change.is_repair:
            for other in draft.repairs(changes, change.row):
                yield MoveGroup(max(1, other.cost - change.cost), iter([other]))
            yield MoveGroup(Cost.LOST, _unlikely_repairs(draft, changes, change.row))
    if parent.syntax_error in rows:
        row = rows[parent.syntax_error]
        repairs = draft.repairs(changes, row)
        yield MoveGroup(Cost.RARE, _unlikely_repairs(draft, changes, row))
        # Of groups that cost the same, the search takes the last first.
        for repair in reversed(repairs):
            yield MoveGroup(repair.cost - repairs[0].cost, iter([repair]))


def _slips(parent: Candidate, draft: Draft) -> Iterator[MoveGroup]:
    rows = draft.rows_by_place(parent.changes)
    rows_run = {rows[place] for place in parent.lines_run if place in rows}
    # The cause of a wrong line most likely stands in the row that showed it, or shortly before.
    culprit = rows.get(parent.first_wrong) if parent.first_wrong else None
    centre = draft.row_count if culprit is None else culprit
    in_turn = sorted(range(draft.row_count), key=lambda row: (row > centre, abs(row - centre)))

    def slips_in(some_rows: list[int], cost: Cost) -> Iterator[RowChange]:
        for row in some_rows:
            yield from draft.slips(parent.changes, row, cost, has_run=row in rows_run)

    # Losing any character can silence a program, so going on is too little evidence for that.
    only_goes_on = parent.fills_printout and parent.score.ends_without_error
    detour = _COST_OF_A_DETOUR if parent.syntax_error else 0
    for cost in Cost:
        if cost <= Cost.RARE or not only_goes_on:
            yield MoveGroup(cost + detour, slips_in(in_turn, cost))
            if culprit is not None and cost >= Cost.RARE and not parent.syntax_error:
                yield MoveGroup(cost - _DISCOUNT_FOR_CULPRIT, slips_in([culprit], cost))


def _unlikely_repairs(draft: Draft, changes: Changes, row: int) -> Iterator[RowChange]:
    yield from draft.repairs(changes, row, THOROUGH)
