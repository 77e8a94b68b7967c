"""Searches for the fewest misread characters that make a listing agree with its printout.

It goes on from whichever reading has come closest so far. A slip that helps shows as fewer
statements that do not parse, more lines that agree, or a nearer number.
"""

import heapq
import math
import time
from collections.abc import Generator, Iterable, Iterator
from dataclasses import replace
from itertools import chain, count, takewhile
from typing import NamedTuple

from fx702p.errors import Err, Place
from fx702p.proofreading.comparison import compare
from fx702p.proofreading.report import Report
from fx702p.proofreading.slips import Listing, Slips
from fx702p.proofreading.trial import Ending, Setup, Shown, Trial
from fx702p.proofreading.typography import Likeness, begins, reading

SECONDS = 30.0

_NEAR = 4  # digits to which a number must agree to be worth the reruns for its spread
_NEGLIGIBLE = 1e-6  # a difference that may be all that is left of a cancellation
_PATIENCE = 4  # lines that differ, after which a run is given up
_FIRST_LIMIT, _LONG_LIMIT = 40_000, 1_000_000  # statements for a run
_MOST_SLIPS = 20


class Score(NamedTuple):
    """Greater is closer."""

    sound: int  # minus the statements that do not parse
    leading: int  # lines that agree, before the first that does not
    agreeing: int
    digits: float  # how near the others are


class Candidate(NamedTuple):
    """The listing with some slips undone, and how it ran."""

    slips: Slips
    score: Score
    reached: set[Place]
    first_wrong: Shown | None
    statements: int
    timed_out: bool
    output: int  # a hash


class Search:
    def __init__(self, setup: Setup, seconds: float = SECONDS) -> None:
        self._setup, self._listing = setup, Listing(setup.contents)
        self._seconds, self._started = seconds, time.monotonic()
        self._tried: dict[Slips, Candidate] = {}
        self._found: dict[Slips, int] = {}  # with how many excuses each needs
        self._most_wide = math.inf
        self._excuses: dict[tuple[object, ...], int | None] = {}  # by output; None if it differs

    def run(self, report: Report) -> Generator[float, None, Report]:
        """Yields the share of the time that is used, and returns the report with the mends."""
        finished = True
        if report.agrees:
            self._most_wide = report.wide - 1
        for _ in self._search():
            if (used := (time.monotonic() - self._started) / self._seconds) >= 1:
                finished = False
                break
            yield used
        return self._reported(report, finished)

    def _search(self) -> Iterator[float]:
        yield from self._try(frozenset(), _LONG_LIMIT)
        order = count()
        waiting: list[tuple[tuple[float, ...], Candidate, int, int]] = []

        def wait(candidate: Candidate, step: int, guesses: int, is_idle: bool = False) -> None:
            """`guesses` are the slips since one plainly helped. An idle one changed nothing."""
            *plain, digits = (-part for part in candidate.score)
            digits = math.inf if is_idle else digits
            rank = (step > 1 and guesses > 0, *plain, guesses + (step > 1), digits, next(order))
            heapq.heappush(waiting, (rank, candidate, step, guesses))

        wait(self._tried[frozenset()], 0, 0)
        while waiting and not self._found:
            _, parent, step, guesses = heapq.heappop(waiting)
            children = yield from self._expand(parent, step)
            if step < 2:
                wait(parent, step + 1, guesses)
            for child in children if len(parent.slips) < _MOST_SLIPS else ():
                # A nearer number is often luck, so it only decides which guess is followed
                # first. One guess is always allowed, as two slips can hide each other.
                if child.score[:-1] > parent.score[:-1]:
                    wait(child, 0, 0)
                elif not guesses or child.score.digits > parent.score.digits + 1:
                    wait(child, 0, guesses + 1, is_idle=child.output == parent.output)
        yield from self._find_rivals()

    def _expand(self, parent: Candidate, step: int) -> Generator[float, None, list[Candidate]]:
        """Step 0 repairs what does not parse, 1 tries every slip, and 2 waits for slow runs."""
        if step == 0:
            return (yield from self._try_all(self._repairs(parent), _LONG_LIMIT // 5))
        limit = max(_FIRST_LIMIT, 0 if parent.timed_out else 3 * parent.statements)
        if step == 1:
            return (yield from self._try_all(self._neighbours(parent), limit))
        slow = [
            s for s in self._neighbours(parent) if s in self._tried and self._tried[s].timed_out
        ]
        for slips in slow:
            del self._tried[slips]
        return (yield from self._try_all(slow, max(_LONG_LIMIT, limit)))

    def _repairs(self, parent: Candidate) -> list[Slips]:
        rows = self._listing.unreadable(parent.slips)
        error = parent.first_wrong and parent.first_wrong.error
        if not rows and error and error.code is Err.SYNTAX and error.place:
            rows = self._listing.rows_at(parent.slips, {error.place})
        return self._listing.repairs(parent.slips, rows[0]) if rows else []

    def _neighbours(self, parent: Candidate) -> Iterator[Slips]:
        """Only a line that ran can be at fault, or a line number. The nearest come first."""
        listing, place = self._listing, parent.first_wrong and parent.first_wrong.place
        rows = listing.rows_at(parent.slips, parent.reached)
        (culprit,) = listing.rows_at(parent.slips, {place} if place else set()) or [0]
        rows.sort(key=lambda row: (row > culprit, abs(row - culprit)))
        swaps = (listing.swaps(parent.slips, row) for row in rows)
        return chain(chain.from_iterable(swaps), listing.renumberings(parent.slips))

    def _find_rivals(self) -> Iterator[float]:
        """Drop each slip of a mend in turn, and see what else would do in its place."""
        dropped: set[Slips] = set()
        while (
            rests := {
                mend - {slip} for mend in self._smallest()[:8] for slip in mend if len(mend) > 1
            }
            - dropped
        ):
            dropped.add(rest := min(rests, key=sorted))
            if rest not in self._tried:
                yield from self._try(rest, _LONG_LIMIT)
            if rest not in self._found:
                parent = self._tried[rest]
                yield from self._expand(parent, 0 if self._repairs(parent) else 1)

    def _try_all(
        self, many: Iterable[Slips], limit: int
    ) -> Generator[float, None, list[Candidate]]:
        readings = []
        for slips in many:
            if slips not in self._tried:
                yield from self._try(slips, limit)
                readings.append(self._tried[slips])
        return readings

    def _try(self, slips: Slips, limit: int) -> Iterator[float]:
        limit = min(limit, self._setup.max_statements)
        setup = replace(self._setup, contents=self._listing.contents(slips), max_statements=limit)
        yield from (trial := Trial(setup, patience=_PATIENCE)).slices()
        yield 0
        machine, lines = trial.machine, [line for line in trial.lines if line.match.rows]
        digits = list(map(_agreeing_digits, lines))
        leading = len(list(takewhile(lambda found: found >= _NEAR, digits)))
        agreeing = sum(found >= _NEAR for found in digits)
        score = Score(-self._listing.faults(slips), leading, agreeing, round(sum(digits), 1))
        first_wrong = next(iter(trial.lines[leading:]), None)
        timed_out = trial.ending is Ending.CUT_SHORT and machine.statements >= limit
        output = (trial.ending, *(line.text for line in trial.lines))
        reached = machine.lines_reached
        self._tried[slips] = Candidate(
            slips, score, reached, first_wrong, machine.statements, timed_out, hash(output)
        )

        if slips and not self._listing.unreadable(slips) and _may_agree(trial, leading):
            if output not in self._excuses:
                report = yield from compare(setup)
                excuses = report.wide + len(report.remarks)
                accepted = report.agrees and report.wide <= self._most_wide
                self._excuses[output] = excuses if accepted else None
            if (known := self._excuses[output]) is not None:
                self._found[slips] = known

    def _smallest(self) -> list[Slips]:
        """Of those, the ones that need the least excuse, such as a wide spread."""
        ranks = {slips: (len(slips), excuses) for slips, excuses in self._found.items()}
        best = min(ranks.values(), default=None)
        return [slips for slips, rank in ranks.items() if rank == best]

    def _reported(self, report: Report, finished: bool) -> Report:
        mends = list(
            {tuple(mend): mend for mend in map(self._listing.mend, self._smallest())}.values()
        )
        tried = f"{len(self._tried):,} readings tried"
        if not finished:
            tried += f", until its {self._seconds:g} seconds were up"
        if len(mends) == 1:
            return replace(report, mends=mends, search=f"One mend gives full agreement ({tried}):")
        if mends:
            search = (
                f"{len(mends)} mends give full agreement, and the printout cannot choose ({tried}):"
            )
            return replace(report, mends=sorted(mends), search=search)
        best = max(self._tried.values(), key=lambda r: (r.score, -len(r.slips)), default=None)
        closest = self._listing.mend(best.slips) if best else []
        search = f"No mend was found ({tried}). " + (
            "This came closest:" if closest else "None came closer than the listing as it is."
        )
        return replace(report, closest=closest, search=search)


def _agreeing_digits(line: Shown) -> float:
    if line.match.likeness is not Likeness.LABELS:
        return 11 if line.match.likeness else -1
    pairs = zip(map(float, line.match.numbers), map(float, reading(line.text).numbers), strict=True)
    errors = [abs(a - b) / max(abs(a), abs(b), _NEGLIGIBLE * 10**_NEAR) for a, b in pairs]
    return max(0, -math.log10(max(1e-10, *errors)))


def _may_agree(trial: Trial, leading: int) -> bool:
    if trial.passed == len(trial.rows) and not any(
        line.match.rows for line in trial.lines[leading:]
    ):
        return True
    # The printout may also end within a long line.
    return trial.ending is not Ending.ENDED and any(
        begins(trial.rows[sum(line.match.rows for line in trial.lines[:leading]) :], line.text)
        for line in trial.lines[leading : leading + 1]
    )
