"""A best-first search for the likeliest changes that make a listing agree with its printout.

It starts from the listing with the likeliest repair of each row that could not be read, and runs
it. From any reading that has run, the moves in `moves.py` lead on to others.

Every reading has an *effort*, and the move with the least effort plus cost is made next. A move
that brings the run closer to the printout lowers the effort, so the search follows it up at once.
A move that does not is a guess and raises it, but two slips can hide each other, so a cheap guess
is still followed up in its turn.

Once a mend is found, each of its changes is taken back in turn, to see whether it is needed and
what else would do in its place. A mend never relies on a hang or on RAN#.
"""

import heapq
import math
from collections.abc import Generator, Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import count
from typing import NamedTuple

from fx702p.language.check.repairs import THOROUGH, USUAL
from fx702p.language.check.slips import Cost
from fx702p.proofreading.comparison import Ending, best_trial, compare
from fx702p.proofreading.mending.candidate import (
    Candidate,
    Score,
    has_gone_wrong,
    likely_ending,
    work_of,
)
from fx702p.proofreading.mending.draft import (
    Change,
    Changes,
    Draft,
    cost_of,
    with_change,
    without_change,
)
from fx702p.proofreading.mending.moves import moves_from
from fx702p.proofreading.setup import Setup
from fx702p.proofreading.trial import Shown, Stop, Trial

_MAX_MISMATCHES = 4  # lines that match no row, after which a run is given up
_SHORT_RUN, _FIRST_RUN = 3000, 200_000  # statements
_LONGER_RUN_FACTOR = 20

_MAX_EFFORT = 13
_EFFORT_OF_A_GUESS = 3
_GUESSES_PER_EFFORT = 15
_EFFORT_OF_A_LONGER_RUN = 4

_MAX_EXTRA_COST = 9  # a rival that costs more than this much more than a mend is not reported
_REPAIR_MARGIN = 2  # the same for another repair of a row, of which there are many
_GUESS_MARGIN = Cost.UNLIKELY - Cost.ADDED
_WORK_FOR_RIVALS = 250_000  # in statements, for rivals that are less likely than the mend


@dataclass(order=True)
class _Moves:
    """Moves of one cost from one reading, which wait their turn."""

    effort: float
    order: int  # the later first, so that of equal efforts the furthest reading goes on
    parent: Candidate = field(compare=False)
    changes: Iterator[Change] = field(compare=False)
    max_statements: int = field(compare=False)


class _Rivals(NamedTuple):
    """Changes that may each complete a mend from which one step was taken back."""

    extra_cost: int  # over that of the mend
    rest: Changes
    changes: Iterable[Change]


class Search:
    def __init__(self, setup: Setup, max_wide: float) -> None:
        """Prepare a search for mends that leave at most so many lines with a wide spread."""
        self.setup, self.draft = setup, Draft(setup.contents)
        self.tried: dict[Changes, Candidate] = {}
        self.repaired: Candidate | None = None  # the closest reading that has nothing but repairs
        self.unrepairable_rows: list[int] = []  # which could not be read, and have no repair
        self._max_wide = max_wide
        self._found: dict[Changes, int] = {}  # with the number of lines of wide spread
        self._wide_by_output: dict[int, int | None] = {}  # None if that output disagrees
        self._queue: list[_Moves] = []  # a heap
        self._order = count(0, -1)
        self._best_score: Score | None = None
        self._work = self._guesses = 0

    def run(self) -> Iterator[None]:
        """Search, and yield after each small piece of work. The caller may stop at any yield."""
        start = yield from self._repair_rows(frozenset(), self.draft.unreadable_rows)
        if self.unrepairable_rows or self.setup.is_out_of_time:
            return
        if start:  # only now can the program show which layout its printout has
            contents = self.draft.contents(start)
            limit = min(_FIRST_RUN, self.setup.max_statements)
            trial = yield from best_trial(
                replace(self.setup, contents=contents, max_statements=limit)
            )
            self.setup = replace(self.setup, layout=trial.setup.layout)
        first = yield from self._try(start, _FIRST_RUN)
        self._queue_moves(first, effort=0)
        while self._queue and not self._found and not self.is_random:
            yield from self._make_next_move()
        if self._found:
            yield from self._find_rivals()

    @property
    def is_random(self) -> bool:
        """Whether RAN# runs in the listing once it is repaired, so that searching is pointless."""
        return self.repaired is not None and self.repaired.used_random

    def mends(self) -> list[Changes]:
        """Return the mends that were found, the likeliest first, without any that has a spare."""
        fewest_wide = min(self._found.values(), default=0)
        best = {changes for changes, wide in self._found.items() if wide == fewest_wide}
        needed = [c for c in best if not any(other < c for other in best)]
        needed = [c for c in needed if not any(without_change(c, x) in best for x in c)] or needed
        order = {changes: index for index, changes in enumerate(self._found)}
        needed.sort(key=lambda changes: (cost_of(changes), order[changes]))
        return [c for c in needed if cost_of(c) <= cost_of(needed[0]) + _MAX_EXTRA_COST]

    def likeliest_repairs(self) -> Generator[None, None, Changes]:
        """Return the likeliest repair of every row that does not parse, with no run at all."""
        return (yield from self._repair_rows(frozenset(), self.draft.unparsed_rows(frozenset())))

    def _repair_rows(self, changes: Changes, rows: list[int]) -> Generator[None, None, Changes]:
        for row in rows:
            if self.setup.is_out_of_time:
                break
            if found := self.draft.repairs(changes, row):
                changes = with_change(changes, found[0])
            elif row in self.draft.refused_rows:
                self.unrepairable_rows.append(row)
            yield
        return changes

    # Until the first mend.

    def _queue_moves(self, parent: Candidate, effort: float) -> None:
        limit = _SHORT_RUN if parent.hit_limit else max(_SHORT_RUN, 3 * parent.statements)
        for cost, changes in moves_from(parent, self.draft):
            self._push(_Moves(effort + cost, next(self._order), parent, changes, limit))

    def _push(self, moves: _Moves) -> None:
        if moves.effort <= _MAX_EFFORT:
            heapq.heappush(self._queue, moves)

    def _make_next_move(self) -> Iterator[None]:
        moves = self._queue[0]
        if (change := next(moves.changes, None)) is None:
            heapq.heappop(self._queue)
            yield
            return
        changes = with_change(moves.parent.changes, change)
        known = self.tried.get(changes)
        if known and not (known.hit_limit and known.statements < moves.max_statements):
            return
        child = yield from self._try(
            changes, moves.max_statements, moves.parent.score.leading_lines
        )
        if child.hit_limit and moves.max_statements <= child.statements < self.setup.max_statements:
            effort, limit = moves.effort + _EFFORT_OF_A_LONGER_RUN, _longer(moves.max_statements)
            if child.score > moves.parent.score or change.is_repair:
                effort = moves.effort + 1
            self._push(replace(moves, effort=effort, changes=iter([change]), max_statements=limit))
        if changes not in self._found and (next_effort := self._effort(child, moves)) is not None:
            self._queue_moves(child, next_effort)

    def _effort(self, child: Candidate, moves: _Moves) -> float | None:
        """Return the effort of the reading that a move has led to, or None to abandon it."""
        parent, is_record = moves.parent, child.score == self._best_score
        if child.score > parent.score:
            return moves.effort / 4 if is_record else moves.effort / 2 + 1
        if child.score.soundness > parent.score.soundness:
            return moves.effort
        if cost_of(child.changes) - cost_of(parent.changes) > Cost.RARE:
            return None  # two unlikely slips could turn any number into any other
        if child.digits > parent.digits + 1:  # which may be luck
            return moves.effort + 1
        is_idle = child.output_hash == parent.output_hash
        # Pairs of guesses are so many that they would hold up the unlikelier single slips.
        self._guesses += 1
        crowding = min(self._guesses / _GUESSES_PER_EFFORT, _EFFORT_OF_A_GUESS)
        return moves.effort + _EFFORT_OF_A_GUESS + crowding + (1 if is_idle else 0)

    # After the first mend.

    def _find_rivals(self) -> Iterator[None]:
        """Try the likely rivals of the best mend, and then the others for a while."""
        done: set[Changes] = set()
        while (mend := self.mends()[0]) not in done:
            done.add(mend)
            yield from self._replace_each_change(mend, range(1), math.inf)
        extra_costs = range(1, _MAX_EXTRA_COST + 1)
        yield from self._replace_each_change(mend, extra_costs, self._work + _WORK_FOR_RIVALS)

    def _replace_each_change(self, mend: Changes, extra: range, max_work: float) -> Iterator[None]:
        """Try the mend with one step taken back, and another made that costs `extra` more."""
        limit = max(_SHORT_RUN, 3 * self.tried[mend].statements)
        rivals: list[_Rivals] = []
        for change in sorted(mend, key=lambda change: change.row):
            rivals += yield from self._rivals_of(change, mend, limit)
        for extra_cost, rest, moves in sorted(rivals, key=lambda group: group.extra_cost):
            for change in moves if max(0, extra_cost) in extra else ():
                if self._work > max_work:
                    return
                if (changes := with_change(rest, change)) not in self.tried:
                    yield from self._try(changes, limit, must_agree=math.inf)

    def _rivals_of(
        self, change: Change, mend: Changes, limit: int
    ) -> Generator[None, None, list[_Rivals]]:
        rest, rivals = without_change(mend, change), []
        if change.is_repair:
            # Where no look-alike explains a row, one unlikely reading is as good as another.
            breadth, margin = (
                (THOROUGH, _GUESS_MARGIN) if change.is_guess else (USUAL, _REPAIR_MARGIN)
            )
            repairs = self.draft.repairs(mend, change.row, breadth)
            close = (new for new in repairs if new.cost <= change.cost + margin)
            rivals = [_Rivals(new.cost - change.cost, rest, [new]) for new in close]
            if change.row not in self.draft.refused_rows and rest not in self.tried:
                yield from self._try(rest, limit)  # the repair may not be needed at all
            if not repairs or change == repairs[0]:
                return rivals
            rest = with_change(mend, repairs[0])  # that may be right, with a slip beside it
        parent = self.tried.get(rest) or (yield from self._try(rest, limit))
        if rest not in self._found:
            saved = cost_of(mend) - cost_of(rest)
            rivals += [
                _Rivals(cost - saved, rest, new) for cost, new in moves_from(parent, self.draft)
            ]
        return rivals

    # Running one reading.

    def _try(
        self, changes: Changes, max_statements: int, must_agree: float = 0
    ) -> Generator[None, None, Candidate]:
        """Run a reading and record it. Give up if one of its first `must_agree` lines is wrong."""

        def is_hopeless(lines: list[Shown]) -> bool:
            if lines[-1].match.agrees:
                return False
            mismatches = sum(1 for line in lines if line.match.rows and not line.match.likeness)
            return mismatches >= _MAX_MISMATCHES or has_gone_wrong(lines, within=must_agree)

        limit = min(max_statements, self.setup.max_statements)
        setup = replace(self.setup, contents=self.draft.contents(changes), max_statements=limit)
        trial = Trial(setup, is_hopeless=is_hopeless)
        yield from trial.run()
        faults = len(self.draft.unparsed_rows(changes)) + len(self.draft.misplaced_rows(changes))
        self.tried[changes] = candidate = Candidate.of(changes, trial, faults)
        if self._best_score is None or candidate.score > self._best_score:
            self._best_score, self._guesses = candidate.score, 0
        self._work += work_of(trial)
        is_only_repaired = all(change.is_repair and not change.earlier for change in changes)
        if is_only_repaired and (not self.repaired or candidate.score > self.repaired.score):
            self.repaired = candidate
        if changes and self._is_harmless(trial):
            wide = yield from self._wide_lines(candidate, trial)
            if wide is not None and wide <= self._max_wide:
                self._found[changes] = wide
        return candidate

    def _is_harmless(self, trial: Trial) -> bool:
        """Whether a trial may agree, and not merely because it hangs, crashes or is lucky."""
        if trial.machine.used_random or trial.stop in (Stop.STATEMENT_LIMIT, Stop.OUT_OF_TIME):
            return False
        match likely_ending(trial):
            case Ending.ENDLESS:
                return not (self.repaired and self.repaired.has_ended)
            case Ending.MARKED_AS_CUT:
                return not any(line.error for line in trial.lines if not line.match.rows)
            case ending:
                return ending is not Ending.TOO_SOON

    def _wide_lines(self, candidate: Candidate, trial: Trial) -> Generator[None, None, int | None]:
        """Compare in full. Return how many lines have a wide spread, or None if it disagrees."""
        if candidate.output_hash not in self._wide_by_output:
            report = yield from compare(trial)
            agrees = report.agrees and report.has_result
            self._wide_by_output[candidate.output_hash] = report.wide if agrees else None
        return self._wide_by_output[candidate.output_hash]


def _longer(max_statements: int) -> int:
    return max_statements * _LONGER_RUN_FACTOR
