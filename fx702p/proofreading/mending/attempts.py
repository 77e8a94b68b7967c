"""Runs readings of a listing, remembers how each did, and keeps those that are mends."""

from collections.abc import Generator, Iterator
from dataclasses import replace
from functools import partial

from fx702p.errors import Err
from fx702p.language.check.needs import variables_needed
from fx702p.machine.memory import MAX_DEFM, room
from fx702p.media.contents import MOST_STEPS, Contents
from fx702p.proofreading.comparison import Ending, compare
from fx702p.proofreading.fitting import best_trial, fitted_trial
from fx702p.proofreading.mending.candidate import Candidate, has_gone_wrong, likely_ending, work_of
from fx702p.proofreading.mending.draft import Draft, ListingReading, cost_of, one_step_back
from fx702p.proofreading.report import Report
from fx702p.proofreading.setup import Setup
from fx702p.proofreading.trial import Shown, Stop, Trial

MAX_EXTRA_COST = 9  # over that of the likeliest mend; a dearer one is not reported

_MAX_MISMATCHES = 4  # lines that match no row, after which a run is given up


class Attempts:
    """The readings of one listing that have been run so far."""

    def __init__(self, setups: list[Setup], max_wide: float) -> None:
        """There is a setup for each printout, and a mend must agree with them all.

        It may leave at most `max_wide` lines that agree only within a wide spread.
        """
        self.setups, self.draft = setups, Draft(setups[0].contents)
        self.max_statements = setups[0].max_statements
        self.tried: dict[ListingReading, Candidate] = {}
        self.agreeing: dict[ListingReading, int] = {}  # with the number of lines of wide spread
        self.parsed: Candidate | None = None  # the closest reading that only makes rows parse
        self.lacks_room = False  # the listing ran out of memory, which slips may have taken up
        self.work = 0
        self._max_wide = max_wide
        self._wide_by_output: dict[int, int | None] = {}  # None if that output disagrees

    @property
    def is_out_of_time(self) -> bool:
        return self.setups[0].is_out_of_time

    @property
    def is_random(self) -> bool:
        """Whether RAN# runs in the listing once it parses, so that searching is pointless."""
        return self.parsed is not None and self.parsed.used_random

    def fit_setups(self, start: ListingReading, max_statements: int) -> Iterator[None]:
        """Find out which layout each printout has, which only a listing that runs can show."""
        trials = []
        for setup in self.setups_for(start, max_statements):
            trial = yield from best_trial(setup)
            if _lacks_room(trial):
                self.lacks_room = True
                trial = yield from best_trial(_with_unlimited_room(setup))
            trials.append(trial)
        pairs = zip(self.setups, trials, strict=True)
        self.setups = [replace(setup, layout=trial.setup.layout) for setup, trial in pairs]

    def setups_for(self, reading: ListingReading, max_statements: int) -> list[Setup]:
        contents, limit = self.draft.contents(reading), min(max_statements, self.max_statements)
        return [replace(setup, contents=contents, max_statements=limit) for setup in self.setups]

    def run(
        self, reading: ListingReading, max_statements: int, must_agree: float = 0
    ) -> Generator[None, None, Candidate]:
        """Run a reading and record it. Give up if one of its first `must_agree` lines is wrong."""
        setups = self.setups_for(reading, max_statements)
        # The listing gets all the room that it wants, so that its run can show where the slips are.
        roomy = list(map(_with_unlimited_room, setups)) if self.lacks_room else setups
        trials = yield from self._trials(roomy, must_agree)
        faults = len(self.draft.unparsed_rows(reading)) + len(self.draft.misplaced_rows(reading))
        excess = _excess_steps(setups[0].contents, setups[0].defm) if self.lacks_room else 0
        self.tried[reading] = candidate = Candidate.of(reading, trials, faults, excess)
        only_parses = all(row.restores_syntax and not row.earlier for row in reading)
        if only_parses and (not self.parsed or candidate.score > self.parsed.score):
            self.parsed = candidate
        if self.lacks_room and self._may_be_mend(trials):
            trials = yield from self._trials(setups, must_agree)  # a mend must fit the real memory
        if reading and self._may_be_mend(trials):
            wide = yield from self._wide_lines(candidate, trials)
            if wide is not None and wide <= self._max_wide:
                self.agreeing[reading] = wide
        return candidate

    def mends(self) -> list[ListingReading]:
        """Return the mends that need the fewest excuses and no needless step, likeliest first."""
        fewest_wide = min(self.agreeing.values(), default=0)
        best = [reading for reading, wide in self.agreeing.items() if wide == fewest_wide]

        def has_needless_step(mend: ListingReading) -> bool:
            shorter = [one_step_back(mend, row) for row in mend]
            return any(other < mend or other in shorter for other in best)

        mends = sorted([mend for mend in best if not has_needless_step(mend)] or best, key=cost_of)
        return [mend for mend in mends if cost_of(mend) <= cost_of(mends[0]) + MAX_EXTRA_COST]

    def _trials(self, setups: list[Setup], must_agree: float) -> Generator[None, None, list[Trial]]:
        """Run along one printout after another, up to the first that cannot agree."""
        trials = []
        for setup in setups:
            trial = yield from fitted_trial(setup, partial(_is_hopeless, must_agree=must_agree))
            trials.append(trial)
            self.work += work_of(trial)
            must_agree -= len(trial.compared)
            if likely_ending(trial) is Ending.TOO_SOON:
                break
        return trials

    def _may_be_mend(self, trials: list[Trial]) -> bool:
        return all(map(self._may_agree_honestly, reversed(trials)))

    def _may_agree_honestly(self, trial: Trial) -> bool:
        """Tell whether a trial may agree, and not merely because it hangs, crashes or is lucky."""
        if trial.machine.used_random or trial.stop in (Stop.STATEMENT_LIMIT, Stop.OUT_OF_TIME):
            return False
        match likely_ending(trial):
            case Ending.ENDLESS:
                return not (self.parsed and self.parsed.has_ended)
            case Ending.MARKED_AS_CUT:
                return not any(line.error for line in trial.lines if not line.match.rows)
            case ending:
                return ending is not Ending.TOO_SOON

    def _wide_lines(
        self, candidate: Candidate, trials: list[Trial]
    ) -> Generator[None, None, int | None]:
        """Compare in full. Return how many lines have a wide spread, or None if it disagrees."""
        if candidate.output_hash not in self._wide_by_output:
            parts = []
            for trial in trials:
                parts.append((yield from compare(trial)))
            agrees = all(part.agrees and part.has_result for part in parts)
            wide = Report.joined(parts).wide
            self._wide_by_output[candidate.output_hash] = wide if agrees else None
        return self._wide_by_output[candidate.output_hash]


def _is_hopeless(lines: list[Shown], must_agree: float) -> bool:
    if lines[-1].match.agrees:
        return False
    mismatches = sum(1 for line in lines if line.match.rows and not line.match.likeness)
    return mismatches >= _MAX_MISMATCHES or has_gone_wrong(lines, within=must_agree)


def _lacks_room(trial: Trial) -> bool:
    """Tell whether a run failed for want of steps, or of the variables that steps crowd out."""
    errors = [line.error for line in trial.lines if line.error and not line.match.agrees]
    if not errors:
        return False
    is_too_long = _excess_steps(trial.setup.contents, trial.setup.defm) > 0
    lacks_variables = errors[-1].code is Err.VARIABLE and "DEFM" in errors[-1].cause
    return is_too_long or (lacks_variables and trial.setup.defm is None)


def _excess_steps(contents: Contents, defm: int | None) -> int:
    """Return by how many steps a listing is too long, beside the variables that it names."""
    if defm is None:
        codes = (code for lines in contents.lines.values() for code in lines.values())
        defm = variables_needed(codes).defm if contents.defm is None else contents.defm
    return max(0, contents.steps - room(defm))


def _with_unlimited_room(setup: Setup) -> Setup:
    is_chosen = setup.defm is not None or setup.contents.defm is not None
    return replace(setup, defm=setup.defm if is_chosen else MAX_DEFM, extra_steps=MOST_STEPS)
