"""Looks for other mends once one is found, so that a wrong one is not offered as the only one.

Each step of the mend is taken back in turn. That shows whether it is needed, and every other step
is then tried in its place. Steps that cost no more than that one are always tried. The dearer ones
are too many in a long program, so they get a fixed amount of work.
"""

import math
from collections.abc import Generator, Iterable, Iterator
from typing import NamedTuple

from fx702p.language.check.rereading import THOROUGH, USUAL
from fx702p.language.check.slips import Cost
from fx702p.proofreading.mending.attempts import MAX_EXTRA_COST, Attempts
from fx702p.proofreading.mending.draft import (
    ListingReading,
    RowReading,
    cost_of,
    one_step_back,
    with_row,
)
from fx702p.proofreading.mending.neighbours import neighbours_of

_WORK_FOR_DEARER_MENDS = 250_000  # in statements
_MARGIN = 2  # how much more another way to make a row parse may cost, since there are many
_FAR_FETCHED_MARGIN = Cost.UNLIKELY - Cost.ADDED  # the same, where no look-alike explains the row


class _Substitutes(NamedTuple):
    """Readings of rows that may each complete a mend from which one step was taken back."""

    extra_cost: int  # over that of the mend
    rest: ListingReading
    rows: Iterable[RowReading]


def find_other_mends(attempts: Attempts) -> Iterator[None]:
    """Add to the attempts the mends that differ from the likeliest in one step."""
    done: set[ListingReading] = set()
    while (mend := attempts.mends()[0]) not in done:  # another may be likelier still
        done.add(mend)
        yield from _try_substitutes(attempts, mend, max_extra_cost=0, max_work=math.inf)
    max_work = attempts.work + _WORK_FOR_DEARER_MENDS
    yield from _try_substitutes(attempts, mend, MAX_EXTRA_COST, max_work)


def _try_substitutes(
    attempts: Attempts, mend: ListingReading, max_extra_cost: int, max_work: float
) -> Iterator[None]:
    limit = attempts.tried[mend].limit_for_similar
    groups: list[_Substitutes] = []
    for old in sorted(mend, key=lambda old: old.row):
        groups += yield from _substitutes_for(attempts, mend, old)
    for group in sorted(groups, key=lambda group: group.extra_cost):
        if group.extra_cost > max_extra_cost:
            return
        for new in group.rows:
            if attempts.work > max_work:
                return
            if (reading := with_row(group.rest, new)) not in attempts.tried:
                yield from attempts.run(reading, limit, must_agree=math.inf)


def _substitutes_for(
    attempts: Attempts, mend: ListingReading, old: RowReading
) -> Generator[None, None, list[_Substitutes]]:
    """Run the mend without its last step in one row, and return what could replace that step."""
    draft, limit = attempts.draft, attempts.tried[mend].limit_for_similar
    rest, groups = one_step_back(mend, old), []
    if old.restores_syntax:
        ways = draft.that_parse(mend, old.row, THOROUGH if old.is_far_fetched else USUAL)
        margin = _FAR_FETCHED_MARGIN if old.is_far_fetched else _MARGIN
        close = (way for way in ways if way.cost <= old.cost + margin)
        groups = [_Substitutes(way.cost - old.cost, rest, [way]) for way in close]
        if old.row not in draft.refused_rows and rest not in attempts.tried:
            yield from attempts.run(rest, limit)  # the row may not have to parse at all
        if not ways or old == ways[0]:
            return groups
        rest = with_row(mend, ways[0])  # the likeliest may be right, with a slip beside it
    parent = attempts.tried.get(rest) or (yield from attempts.run(rest, limit))
    if rest not in attempts.agreeing:
        saved = cost_of(mend) - cost_of(rest)
        neighbours = neighbours_of(parent, draft)
        groups += [_Substitutes(cost - saved, rest, rows) for cost, rows in neighbours]
    return groups
