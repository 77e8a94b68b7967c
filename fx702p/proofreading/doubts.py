"""Finds out which doubts of a picture's reader the printouts settle.

The listing agrees as it was read. Each alternative of each doubt is now put in by itself, and the
program is run again. If every alternative breaks the agreement, the character was read correctly.
Most runs are short, because they are given up at the first line that is plainly wrong.
"""

from collections.abc import Generator, Sequence
from dataclasses import replace
from typing import NamedTuple

from fx702p.errors import Place
from fx702p.language.check.rereading import stored
from fx702p.language.check.slips import Slip
from fx702p.media.contents import Contents, Problem, SourceRow
from fx702p.number.formats import SHOWN_DIGITS
from fx702p.proofreading.comparison import compare
from fx702p.proofreading.fitting import fitted_trial
from fx702p.proofreading.report import Report
from fx702p.proofreading.setup import with_lines
from fx702p.proofreading.trial import Shown, Trial

# A run that takes so much longer than the listing's own is taken to hang.
_HANG_FACTOR, _HANG_STATEMENTS = 10, 50_000
_SPARE_DIGITS = 2  # a number that is wrong so far above its uncertain digits needs no reruns


class Agreement(NamedTuple):
    """A run of the listing as it was read, and the report that it agrees with one printout."""

    trial: Trial
    report: Report


def is_doubt(problem: Problem) -> bool:
    return problem.alternatives is not None


def sift_doubts(
    contents: Contents, agreements: Sequence[Agreement]
) -> Generator[None, None, tuple[list[str], int]]:
    """Return the notes on the doubts that are left, and the number of those that are settled."""
    rows = {row.origin.where: row for row in contents.rows}
    left, settled = [], 0
    for note in filter(is_doubt, contents.problems):
        row = rows.get(note.where)
        if row and _is_replaced(row, contents):
            continue
        if row and (yield from _is_settled(row, note.alternatives or (), agreements)):
            settled += 1
        else:
            left.append(str(note))
    return left, settled


def _is_replaced(row: SourceRow, contents: Contents) -> bool:
    """Tell whether a later row, such as one of the errata, has taken the place of this one."""
    return row.line is not None and contents.origins[Place(row.area, row.line)] != row.origin


def _is_settled(
    row: SourceRow, alternatives: Sequence[Slip], agreements: Sequence[Agreement]
) -> Generator[None, None, bool]:
    if not alternatives or stored(row.origin.text)[:2] != (row.line, row.code):
        return False  # the alternatives cannot be put in
    for slip in alternatives:
        number, code, _ = stored(slip.undone_in(row.origin.text))
        is_no_line = number is None
        makes_no_difference = (number, code) == (row.line, row.code)  # as with most blanks
        if is_no_line or makes_no_difference:
            continue
        for agreement in agreements:
            if (yield from _breaks(agreement, row, row._replace(line=number, code=code))):
                break
        else:
            return False
    return True


def _breaks(agreement: Agreement, row: SourceRow, other: SourceRow) -> Generator[None, None, bool]:
    """Tell whether the listing is sure to disagree if it has the other row in place of this one."""
    base = agreement.trial
    if other.line == row.line and (row.area, row.line) not in base.transcript.lines_run:
        return False
    least_digits = _least_digits(agreement)

    def is_plainly_wrong(lines: list[Shown]) -> bool:
        return len(lines) <= len(least_digits) and lines[-1].digits < least_digits[len(lines) - 1]

    limit = _HANG_FACTOR * base.machine.statements + _HANG_STATEMENTS
    setup = replace(
        base.setup,
        contents=_with_row(base.setup.contents, row, other),
        max_statements=min(limit, base.setup.max_statements),
    )
    trial = yield from fitted_trial(setup, is_plainly_wrong)
    if setup.is_out_of_time or _output(trial) == _output(base):
        return False
    if trial.lines and is_plainly_wrong(trial.lines):
        return True
    report = yield from compare(trial)
    return not report.agrees and not setup.is_out_of_time


def _least_digits(agreement: Agreement) -> list[int]:
    """Return to how many digits each of the first lines must agree, for a run to have a chance."""
    least = []
    for shown, line in zip(agreement.trial.lines, agreement.report.lines, strict=False):
        certain = [digits for digits in line.certain_digits if digits is not None]
        needed = min(certain, default=SHOWN_DIGITS) - _SPARE_DIGITS
        if shown.digits < needed:  # it was a rerun that agreed, so this run says no more
            break
        least.append(needed)
    return least


def _output(trial: Trial) -> tuple[object, ...]:
    return trial.stop, trial.can_end, *(line.display for line in trial.lines)


def _with_row(contents: Contents, old: SourceRow, new: SourceRow) -> Contents:
    rows = (new if row is old else row for row in contents.rows)
    return with_lines(contents, ((row.area, row.line, row.code) for row in rows))
