"""Runs readings of a listing, remembers how each did, and keeps those that are mends."""

from collections.abc import Generator
from dataclasses import replace

from fx702p.proofreading.comparison import Ending, compare
from fx702p.proofreading.mending.candidate import Candidate, has_gone_wrong, likely_ending, work_of
from fx702p.proofreading.mending.draft import Changes, Draft, cost_of, without_change
from fx702p.proofreading.setup import Setup
from fx702p.proofreading.trial import Shown, Stop, Trial

MAX_EXTRA_COST = 9  # over that of the likeliest mend; a dearer one is not reported

_MAX_MISMATCHES = 4  # lines that match no row, after which a run is given up


class Attempts:
    """The readings of one listing that have been run so far."""

    def __init__(self, setup: Setup, max_wide: float) -> None:
        """A mend may leave at most `max_wide` lines that agree only within a wide spread."""
        self.setup, self.draft = setup, Draft(setup.contents)
        self.tried: dict[Changes, Candidate] = {}
        self.agreeing: dict[Changes, int] = {}  # with the number of lines of wide spread
        self.repaired: Candidate | None = None  # the closest reading that has nothing but repairs
        self.work = 0
        self._max_wide = max_wide
        self._wide_by_output: dict[int, int | None] = {}  # None if that output disagrees

    @property
    def is_random(self) -> bool:
        """Whether RAN# runs in the listing once it is repaired, so that searching is pointless."""
        return self.repaired is not None and self.repaired.used_random

    def run(
        self, changes: Changes, max_statements: int, must_agree: float = 0
    ) -> Generator[None, None, Candidate]:
        """Run a reading and record it. Give up if one of its first `must_agree` lines is wrong."""

        def is_hopeless(lines: list[Shown]) -> bool:
            if lines[-1].match.agrees:
                return False
            mismatches = sum(1 for line in lines if line.match.rows and not line.match.likeness)
            return mismatches >= _MAX_MISMATCHES or has_gone_wrong(lines, within=must_agree)

        trial = Trial(self.setup_for(changes, max_statements), is_hopeless=is_hopeless)
        yield from trial.run()
        faults = len(self.draft.unparsed_rows(changes)) + len(self.draft.misplaced_rows(changes))
        self.tried[changes] = candidate = Candidate.of(changes, trial, faults)
        self.work += work_of(trial)
        is_only_repaired = all(change.is_repair and not change.earlier for change in changes)
        if is_only_repaired and (not self.repaired or candidate.score > self.repaired.score):
            self.repaired = candidate
        if changes and self._may_agree_honestly(trial):
            wide = yield from self._wide_lines(candidate, trial)
            if wide is not None and wide <= self._max_wide:
                self.agreeing[changes] = wide
        return candidate

    def setup_for(self, changes: Changes, max_statements: int) -> Setup:
        limit = min(max_statements, self.setup.max_statements)
        return replace(self.setup, contents=self.draft.contents(changes), max_statements=limit)

    def mends(self) -> list[Changes]:
        """Return the mends that need the fewest excuses and no needless step, likeliest first."""
        fewest_wide = min(self.agreeing.values(), default=0)
        best = [changes for changes, wide in self.agreeing.items() if wide == fewest_wide]

        def has_needless_step(mend: Changes) -> bool:
            shorter = [without_change(mend, change) for change in mend]
            return any(other < mend or other in shorter for other in best)

        mends = sorted([mend for mend in best if not has_needless_step(mend)] or best, key=cost_of)
        return [mend for mend in mends if cost_of(mend) <= cost_of(mends[0]) + MAX_EXTRA_COST]

    def _may_agree_honestly(self, trial: Trial) -> bool:
        """Tell whether a trial may agree, and not merely because it hangs, crashes or is lucky."""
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
