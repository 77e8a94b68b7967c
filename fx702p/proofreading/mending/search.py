"""A best-first search for the likeliest reading of a listing that agrees with its printouts.

It starts from the listing in which each unreadable row has its likeliest reading, and runs that.
From any reading that has run, `neighbours.py` leads on to others.

Every reading has an *effort*, and the neighbour with the least effort plus cost is tried next. A
reading that comes closer to the printout than any before it sheds most of its effort, so the search
follows it up at once. One that comes no closer is *fruitless* and gains effort. But two slips can
hide each other, so a cheap fruitless reading is still followed up in its turn. The search ends at
the first mend, and `other_mends.py` takes over.
"""

import heapq
from collections.abc import Generator, Iterator
from dataclasses import dataclass, field, replace
from itertools import count

from fx702p.language.check.slips import Cost
from fx702p.proofreading.mending.attempts import Attempts
from fx702p.proofreading.mending.candidate import Candidate, Score
from fx702p.proofreading.mending.draft import (
    AS_GIVEN,
    ListingReading,
    RowReading,
    cost_of,
    with_row,
)
from fx702p.proofreading.mending.neighbours import neighbours_of
from fx702p.proofreading.mending.other_mends import find_other_mends

# Many slips make a program hang, so a run is short at first, and is repeated if it was too short.
_FIRST_RUN = 200_000  # statements
_LONGER_RUN_FACTOR = 20

# Efforts are on the scale of `Cost`.
_MAX_EFFORT = 13
_SHARE_KEPT_AFTER_A_RECORD = 0.25
_EFFORT_OF_MORE_DIGITS = 1  # which may have come to agree by luck
_EFFORT_OF_NO_GAIN = 3
_EFFORT_OF_NO_EFFECT = 4  # the output is just as it was
_MAX_CROWDING, _FRUITLESS_PER_CROWDING = 3, 15
_EFFORT_OF_A_LONGER_RUN, _EFFORT_OF_A_PROMISING_LONGER_RUN = 4, 1


@dataclass(order=True)
class _Queued:
    """Neighbours of one reading and of one cost, which wait their turn."""

    effort: float
    order: int  # the later first, so that of equal efforts the furthest reading goes on
    parent: Candidate = field(compare=False)
    rows: Iterator[RowReading] = field(compare=False)
    max_statements: int = field(compare=False)


class Search:
    """One search. What it finds is recorded in its `Attempts`."""

    def __init__(self, attempts: Attempts) -> None:
        self._attempts, self._draft = attempts, attempts.draft
        self.hopeless_rows: list[int] = []  # which were refused, and which no reading makes parse
        self._queue: list[_Queued] = []  # a heap
        self._order = count(0, -1)
        self._best_score: Score | None = None
        self._fruitless = 0  # readings since the best score was reached

    def run(self) -> Iterator[None]:
        """Search, and yield after each small piece of work. The caller may stop at any yield."""
        attempts = self._attempts
        start = yield from self.likeliest_reading(self._draft.unreadable_rows)
        if self.hopeless_rows or attempts.is_out_of_time:
            return
        yield from attempts.fit_setups(start, _FIRST_RUN)
        if attempts.lacks_room:  # a misread keyword takes a step for each of its letters
            start = yield from self.likeliest_reading(self._draft.unparsed_rows(AS_GIVEN))
        first = yield from attempts.run(start, _FIRST_RUN)
        self._best_score = first.score
        self._queue_neighbours(first, effort=0)
        while self._queue and not attempts.agreeing and not attempts.is_random:
            yield from self._try_next_neighbour()
        if attempts.agreeing:
            yield from find_other_mends(attempts)

    def likeliest_reading(self, rows: list[int]) -> Generator[None, None, ListingReading]:
        """Make each of these rows parse in the likeliest way, without running anything."""
        reading = AS_GIVEN
        for row in rows:
            if self._attempts.is_out_of_time:
                break
            if ways := self._draft.that_parse(reading, row):
                reading = with_row(reading, ways[0])
            elif row in self._draft.refused_rows:
                self.hopeless_rows.append(row)
            yield
        return reading

    def _queue_neighbours(self, parent: Candidate, effort: float) -> None:
        limit = parent.limit_for_similar
        for cost, rows in neighbours_of(parent, self._draft):
            self._push(_Queued(effort + cost, next(self._order), parent, rows, limit))

    def _push(self, queued: _Queued) -> None:
        if queued.effort <= _MAX_EFFORT:
            heapq.heappush(self._queue, queued)

    def _try_next_neighbour(self) -> Iterator[None]:
        queued = self._queue[0]
        parent, limit = queued.parent, queued.max_statements
        if (row := next(queued.rows, None)) is None:
            heapq.heappop(self._queue)
            yield
            return
        reading = with_row(parent.reading, row)
        known = self._attempts.tried.get(reading)
        if known and not (known.hit_limit and known.statements < limit):
            return
        child = yield from self._attempts.run(reading, limit, parent.score.leading_lines)
        if child.hit_limit and limit <= child.statements < self._attempts.max_statements:
            is_promising = child.score > parent.score or row.restores_syntax
            more = _EFFORT_OF_A_PROMISING_LONGER_RUN if is_promising else _EFFORT_OF_A_LONGER_RUN
            longer = limit * _LONGER_RUN_FACTOR
            again = replace(queued, rows=iter([row]), max_statements=longer)
            self._push(replace(again, effort=queued.effort + more))
        effort = self._effort_of(child, parent, queued.effort)
        if effort is not None and effort <= _MAX_EFFORT:
            self._queue_neighbours(child, effort)

    def _effort_of(self, child: Candidate, parent: Candidate, effort: float) -> float | None:
        """Return the effort of a reading, given that of the step to it, or None to abandon it."""
        if self._best_score is None or child.score > self._best_score:
            self._best_score, self._fruitless = child.score, 0
            return effort * _SHARE_KEPT_AFTER_A_RECORD
        if child.score > parent.score or child.score.soundness > parent.score.soundness:
            return effort
        if cost_of(child.reading) - cost_of(parent.reading) > Cost.RARE:
            return None  # two unlikely slips could turn any number into any other
        if child.digits > parent.digits + 1:
            return effort + _EFFORT_OF_MORE_DIGITS
        self._fruitless += 1
        has_no_effect = child.output_hash == parent.output_hash
        penalty = _EFFORT_OF_NO_EFFECT if has_no_effect else _EFFORT_OF_NO_GAIN
        return effort + penalty + self._crowding()

    def _crowding(self) -> float:
        """Return an effort that grows with the number of fruitless readings since the last record.

        Each has thousands of neighbours, which would otherwise hold up the rarer single slips.
        """
        return min(self._fruitless / _FRUITLESS_PER_CROWDING, _MAX_CROWDING)
