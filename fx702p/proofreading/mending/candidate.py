"""One reading of the listing, and a measure of how close its run comes to the printout."""

import math
from dataclasses import dataclass
from itertools import takewhile
from typing import NamedTuple

from fx702p.errors import Err, Place
from fx702p.proofreading.comparison import Ending, ending_of
from fx702p.proofreading.matching.typography import NEAR_DIGITS, SURE_DIGITS
from fx702p.proofreading.mending.draft import ListingReading
from fx702p.proofreading.trial import LineRole, Shown, Stop, Trial

_SHORT_RUN = 3000  # statements
_WORK_PER_TRIAL, _WORK_PER_LINE = 100, 15


class Score(NamedTuple):
    """How close a reading has come. Scores compare field by field, and greater is closer."""

    leading_lines: int  # that agree, before the first that does not
    agreeing_lines: int
    soundness: int  # minus the rows that do not parse or are out of order, and the excess steps
    ends_without_error: bool
    lines_run: int


@dataclass(frozen=True)
class Candidate:
    """A reading of the listing, and what its run showed."""

    reading: ListingReading
    score: Score
    digits: float  # that agree, summed over all lines
    results: int  # that agree, before the first line that does not
    lines_run: set[Place]
    first_wrong: Place | None  # the line that showed the first disagreement
    syntax_error: Place | None  # the line at which one ended the run
    statements: int
    hit_limit: bool  # on statements
    has_ended: bool  # at the program's end, and with no error
    used_random: bool
    fills_printout: bool  # every row agrees, so at worst the program goes on too long
    excess_steps: int  # by which it is too long for the memory
    output_hash: int

    @property
    def limit_for_similar(self) -> int:
        """The statements to allow at first for a reading that differs little from this one."""
        return _SHORT_RUN if self.hit_limit else max(_SHORT_RUN, 3 * self.statements)

    @classmethod
    def of(
        cls, reading: ListingReading, trials: list[Trial], faults: int, excess_steps: int
    ) -> "Candidate":
        """Measure a reading by its trials, of which all but the last come close to their printouts.

        `faults` are the rows that do not parse or are out of order.
        """
        last = trials[-1]
        lines = [*(line for trial in trials[:-1] for line in trial.compared), *last.lines]
        digits = [line.digits for line in lines if line.match.rows]
        leading = len(list(takewhile(lambda count: count >= NEAR_DIGITS, digits)))
        agreeing = sum(1 for count in digits if count >= NEAR_DIGITS)
        wrong = lines[leading:]
        errors = [line.error for line in wrong if line.error]
        lines_run = {place for trial in trials for place in trial.transcript.lines_run}
        return cls(
            reading,
            Score(leading, agreeing, -faults - excess_steps, not errors, len(lines_run)),
            digits=sum(digits),
            results=sum(1 for line in lines[:leading] if _is_right_result(line)),
            lines_run=lines_run,
            first_wrong=wrong[0].place if wrong else last.machine.place,
            syntax_error=errors[-1].place if errors and errors[-1].code is Err.SYNTAX else None,
            statements=max(trial.machine.statements for trial in trials),
            hit_limit=last.stop is Stop.STATEMENT_LIMIT,
            has_ended=last.stop is Stop.ENDED and not errors,
            fills_printout=leading == len(digits) and last.transcript.is_through,
            used_random=any(trial.machine.used_random for trial in trials),
            excess_steps=excess_steps,
            output_hash=hash((last.stop, *(line.display.text for line in lines))),
        )


def _is_right_result(line: Shown) -> bool:
    return line.role is LineRole.RESULT and line.digits >= SURE_DIGITS


def has_gone_wrong(lines: list[Shown], within: float = math.inf) -> bool:
    """Tell whether the latest line is far from its row, and is among the first `within` lines."""
    latest = lines[-1]
    is_far = bool(latest.match.rows) and latest.digits < NEAR_DIGITS
    return is_far and len(lines) <= within


def work_of(trial: Trial) -> int:
    """Estimate the time that a trial took, in statements. Unlike a clock, it never varies."""
    size = len(trial.setup.contents.rows) + len(trial.lines)
    return trial.machine.statements + _WORK_PER_LINE * size + _WORK_PER_TRIAL


def likely_ending(trial: Trial) -> Ending:
    """Judge cheaply whether a trial may agree. It cannot if this returns TOO_SOON."""
    compared = trial.compared
    is_near = all(line.digits >= NEAR_DIGITS for line in compared)
    if not is_near or not trial.transcript.is_through:
        return Ending.TOO_SOON
    return ending_of(trial, trial.lines[len(compared) :], compared[-1].match.is_partial)
