"""Looks for other mends once one is found, so that a wrong one is not offered as the only one.

Each step of the mend is taken back in turn. That shows whether it is needed, and every other move
is then tried in its place. Moves that cost no more than the step are always tried. The dearer ones
are too many in a long program, so they get a fixed amount of work.
"""

import math
from collections.abc import Generator, Iterable, Iterator
from typing import NamedTuple

from fx702p.language.check.repairs import THOROUGH, USUAL
from fx702p.language.check.slips import Cost
from fx702p.proofreading.mending.attempts import MAX_EXTRA_COST, Attempts
from fx702p.proofreading.mending.draft import (
    Changes,
    RowChange,
    cost_of,
    with_change,
    without_change,
)
from fx702p.proofreading.mending.moves import moves_from

_WORK_FOR_DEARER_RIVALS = 250_000  # in statements
_REPAIR_MARGIN = 2  # how much more another repair of a row may cost, since there are many
_GUESS_MARGIN = Cost.UNLIKELY - Cost.ADDED  # the same, where no look-alike explains the row


class _RivalGroup(NamedTuple):
    """Changes that may each complete a mend from which one step was taken back."""

    extra_cost: int  # over that of the mend
    rest: Changes
    changes: Iterable[RowChange]


def find_rivals(attempts: Attempts) -> Iterator[None]:
    """Add the rivals of the likeliest mend to the attempts."""
    done: set[Changes] = set()
    while (mend := attempts.mends()[0]) not in done:  # a rival may be likelier still
        done.add(mend)
        yield from _try_rivals(attempts, mend, max_extra_cost=0, max_work=math.inf)
    yield from _try_rivals(attempts, mend, MAX_EXTRA_COST, attempts.work + _WORK_FOR_DEARER_RIVALS)


def _try_rivals(
    attempts: Attempts, mend: Changes, max_extra_cost: int, max_work: float
) -> Iterator[None]:
    limit = attempts.tried[mend].limit_for_similar
    groups: list[_RivalGroup] = []
    for change in sorted(mend, key=lambda change: change.row):
        groups += yield from _rivals_of(attempts, mend, change)
    for group in sorted(groups, key=lambda group: group.extra_cost):
        if group.extra_cost > max_extra_cost:
            return
        for change in group.changes:
            if attempts.work > max_work:
                return
            if (changes := with_change(group.rest, change)) not in attempts.tried:
                yield from attempts.run(changes, limit, must_agree=math.inf)


def _rivals_of(
    attempts: Attempts, mend: Changes, change: RowChange
) -> Generator[None, None, list[_RivalGroup]]:
    """Run the mend without the last step of one change, and return what could replace it."""
    draft, limit = attempts.draft, attempts.tried[mend].limit_for_similar
    rest, groups = without_change(mend, change), []
    if change.is_repair:
        repairs = draft.repairs(mend, change.row, THOROUGH if change.is_guess else USUAL)
        margin = _GUESS_MARGIN if change.is_guess else _REPAIR_MARGIN
        close = (other for other in repairs if other.cost <= change.cost + margin)
        groups = [_RivalGroup(other.cost - change.cost, rest, [other]) for other in close]
        if change.row not in draft.refused_rows and rest not in attempts.tried:
            yield from attempts.run(rest, limit)  # the repair may not be needed at all
        if not repairs or change == repairs[0]:
            return groups
        rest = with_change(mend, repairs[0])  # the likeliest may be right, with a slip beside it
    parent = attempts.tried.get(rest) or (yield from attempts.run(rest, limit))
    if rest not in attempts.agreeing:
        saved = cost_of(mend) - cost_of(rest)
        groups += [_RivalGroup(cost - saved, rest, new) for cost, new in moves_from(parent, draft)]
    return groups
