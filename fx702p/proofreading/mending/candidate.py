"""One reading of the listing, and a measure of how close its run comes to the printout."""

import math
from dataclasses import dataclass
from itertools import takewhile
from typing import NamedTuple

from fx702p.errors import Err, Place
from fx702p.proofreading.comparison import Ending, ending_of
from fx702p.proofreading.mending.draft import Changes
from fx702p.proofreading.trial import LineRole, Shown, Stop, Trial
from fx702p.proofreading.typography import Likeness, values

_NEAR_DIGITS = 4  # to which a number must agree before the reruns for its spread are worth making
_ALL_DIGITS = 10
_SHORT_RUN = 3000  # statements
_WORK_PER_TRIAL, _WORK_PER_LINE = 100, 15
_NEGLIGIBLE = 0.01  # a smaller number may be all that is left of a cancellation


class Score(NamedTuple):
    """How close a reading has come. Scores compare field by field, and greater is closer."""

    leading_lines: int  # that agree, before the first that does not
    agreeing_lines: int
    soundness: int  # minus the rows that do not parse or are out of order
    ends_without_error: bool
    lines_run: int


@dataclass(frozen=True)
class Candidate:
    """The listing with some changes, and what its run showed."""

    changes: Changes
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
    output_hash: int

    @property
    def limit_for_similar(self) -> int:
        """The statements to allow at first for a reading that differs little from this one."""
        return _SHORT_RUN if self.hit_limit else max(_SHORT_RUN, 3 * self.statements)

    @classmethod
    def of(cls, changes: Changes, trial: Trial, faults: int) -> "Candidate":
        """Measure a finished trial. `faults` are the rows that do not parse or are out of order."""
        machine = trial.machine
        digits = [_agreeing_digits(line) for line in trial.lines if line.match.rows]
        leading = len(list(takewhile(lambda count: count >= _NEAR_DIGITS, digits)))
        agreeing = sum(1 for count in digits if count >= _NEAR_DIGITS)
        wrong = trial.lines[leading:]
        errors = [line.error for line in wrong if line.error]
        lines_run = machine.lines_reached | {line.place for line in trial.lines if line.place}
        return cls(
            changes,
            Score(leading, agreeing, -faults, not errors, len(lines_run)),
            digits=sum(digits),
            results=sum(1 for line in trial.lines[:leading] if line.role is LineRole.RESULT),
            lines_run=lines_run,
            first_wrong=wrong[0].place if wrong else machine.place,
            syntax_error=errors[-1].place if errors and errors[-1].code is Err.SYNTAX else None,
            statements=machine.statements,
            hit_limit=trial.stop is Stop.STATEMENT_LIMIT,
            has_ended=trial.stop is Stop.ENDED and not errors,
            fills_printout=leading == len(digits) and trial.next_row == len(trial.rows),
            used_random=machine.used_random,
            output_hash=hash((trial.stop, *(line.display.text for line in trial.lines))),
        )


def has_gone_wrong(lines: list[Shown], within: float = math.inf) -> bool:
    """Tell whether the latest line is far from its row, and is among the first `within` lines."""
    latest = lines[-1]
    is_far = bool(latest.match.rows) and _agreeing_digits(latest) < _NEAR_DIGITS
    return is_far and len(lines) <= within


def work_of(trial: Trial) -> int:
    """Estimate the time that a trial took, in statements. Unlike a clock, it never varies."""
    size = len(trial.setup.contents.rows) + len(trial.lines)
    return trial.machine.statements + _WORK_PER_LINE * size + _WORK_PER_TRIAL


def likely_ending(trial: Trial) -> Ending:
    """Judge cheaply whether a trial may agree. It cannot if this returns TOO_SOON."""
    compared = [line for line in trial.lines if line.match.rows]
    is_near = all(_agreeing_digits(line) >= _NEAR_DIGITS for line in compared)
    if not is_near or trial.next_row < len(trial.rows):
        return Ending.TOO_SOON
    return ending_of(trial, trial.lines[len(compared) :], compared[-1].match.is_partial)


def _agreeing_digits(line: Shown) -> float:
    """Return to how many digits the worst number of a line agrees with the printout."""
    if line.match.likeness is not Likeness.OTHER_NUMBERS:
        return _ALL_DIGITS + 1 if line.match.agrees else -1
    pairs = zip(map(float, line.match.numbers), map(float, values(line.display)), strict=False)
    errors = [abs(a - b) / max(abs(a), abs(b), _NEGLIGIBLE) for a, b in pairs]
    return max(0, -math.log10(max([10**-_ALL_DIGITS, *errors])))
