"""A best-first search for the likeliest changes that make a listing agree with its printout.

It starts from the listing with the likeliest repair of each row that could not be read, and runs
it. From any reading that has run, the moves in `moves.py` lead on to others.

Every reading has an *effort*, and the move with the least effort plus cost is made next. A move
that brings the run closer to the printout than any before it lowers the effort, so the search
follows it up at once. A move that does not help at all is a guess and raises it, but two slips can
hide each other, so a cheap guess is still followed up in its turn. The search ends at the first
mend, and `rivals.py` takes over.
"""

import heapq
from collections.abc import Generator, Iterator
from dataclasses import dataclass, field, replace
from itertools import count

from fx702p.language.check.slips import Cost
from fx702p.proofreading.comparison import best_trial
from fx702p.proofreading.mending.attempts import Attempts
from fx702p.proofreading.mending.candidate import Candidate, Score
from fx702p.proofreading.mending.draft import Changes, RowChange, cost_of, with_change
from fx702p.proofreading.mending.moves import moves_from
from fx702p.proofreading.mending.rivals import find_rivals

# Many slips make a program hang, so a run is short at first, and is repeated if it was too short.
_FIRST_RUN = 200_000  # statements
_LONGER_RUN_FACTOR = 20

# Efforts are on the scale of `Cost`.
_MAX_EFFORT = 13
_EFFORT_OF_A_GUESS = 3
_EFFORT_OF_A_LONGER_RUN = 4
_SHARE_KEPT_AFTER_A_RECORD = 0.25
_GUESSES_PER_EFFORT = 15  # so many guesses make each later one dearer by 1


@dataclass(order=True)
class _QueuedMoves:
    """Moves of one cost from one reading, which wait their turn."""

    effort: float
    order: int  # the later first, so that of equal efforts the furthest reading goes on
    parent: Candidate = field(compare=False)
    changes: Iterator[RowChange] = field(compare=False)
    max_statements: int = field(compare=False)


class Search:
    """One search. What it finds is recorded in its `Attempts`."""

    def __init__(self, attempts: Attempts) -> None:
        self._attempts, self._draft = attempts, attempts.draft
        self.unrepairable_rows: list[int] = []  # which could not be read, and have no repair
        self._queue: list[_QueuedMoves] = []  # a heap
        self._order = count(0, -1)
        self._best_score: Score | None = None
        self._guesses = 0  # since the best score was reached

    def run(self) -> Iterator[None]:
        """Search, and yield after each small piece of work. The caller may stop at any yield."""
        attempts = self._attempts
        start = yield from self.likeliest_repairs(self._draft.unreadable_rows)
        if self.unrepairable_rows or attempts.setup.is_out_of_time:
            return
        if start:  # only now can the program show which layout its printout has
            trial = yield from best_trial(attempts.setup_for(start, _FIRST_RUN))
            attempts.setup = replace(attempts.setup, layout=trial.setup.layout)
        first = yield from attempts.run(start, _FIRST_RUN)
        self._best_score = first.score
        self._queue_moves(first, effort=0)
        while self._queue and not attempts.agreeing and not attempts.is_random:
            yield from self._make_next_move()
        if attempts.agreeing:
            yield from find_rivals(attempts)

    def likeliest_repairs(self, rows: list[int]) -> Generator[None, None, Changes]:
        """Return the likeliest repair of each of these rows, without running anything."""
        changes: Changes = frozenset()
        for row in rows:
            if self._attempts.setup.is_out_of_time:
                break
            if found := self._draft.repairs(changes, row):
                changes = with_change(changes, found[0])
            elif row in self._draft.refused_rows:
                self.unrepairable_rows.append(row)
            yield
        return changes

    def _queue_moves(self, parent: Candidate, effort: float) -> None:
        limit = parent.limit_for_similar
        for cost, changes in moves_from(parent, self._draft):
            self._push(_QueuedMoves(effort + cost, next(self._order), parent, changes, limit))

    def _push(self, moves: _QueuedMoves) -> None:
        if moves.effort <= _MAX_EFFORT:
            heapq.heappush(self._queue, moves)

    def _make_next_move(self) -> Iterator[None]:
        moves = self._queue[0]
        parent, limit = moves.parent, moves.max_statements
        if (change := next(moves.changes, None)) is None:
            heapq.heappop(self._queue)
            yield
            return
        changes = with_change(parent.changes, change)
        known = self._attempts.tried.get(changes)
        if known and not (known.hit_limit and known.statements < limit):
            return
        child = yield from self._attempts.run(changes, limit, parent.score.leading_lines)
        if child.hit_limit and limit <= child.statements < self._attempts.setup.max_statements:
            is_promising = child.score > parent.score or change.is_repair
            effort = moves.effort + (1 if is_promising else _EFFORT_OF_A_LONGER_RUN)
            longer = limit * _LONGER_RUN_FACTOR
            self._push(replace(moves, effort=effort, changes=iter([change]), max_statements=longer))
        if (next_effort := self._effort_of(child, parent, moves.effort)) is not None:
            self._queue_moves(child, next_effort)

    def _effort_of(self, child: Candidate, parent: Candidate, effort: float) -> float | None:
        """Return the effort of a reading, given that of the move to it, or None to abandon it."""
        if self._best_score is None or child.score > self._best_score:
            self._best_score, self._guesses = child.score, 0
            return effort * _SHARE_KEPT_AFTER_A_RECORD
        if child.score > parent.score or child.score.soundness > parent.score.soundness:
            return effort
        if cost_of(child.changes) - cost_of(parent.changes) > Cost.RARE:
            return None  # two unlikely slips could turn any number into any other
        if child.digits > parent.digits + 1:  # which may be luck
            return effort + 1
        # Pairs of guesses are so many that they would hold up the unlikelier single slips.
        self._guesses += 1
        crowding = min(self._guesses / _GUESSES_PER_EFFORT, _EFFORT_OF_A_GUESS)
        changed_nothing = child.output_hash == parent.output_hash
        return effort + _EFFORT_OF_A_GUESS + crowding + (1 if changed_nothing else 0)
