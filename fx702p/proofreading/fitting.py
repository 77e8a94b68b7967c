"""Finds the way of reading a printout under which a run fits it best.

A printout does not say how many lines a row of dots stands for, how an answer such as 1,000 was
typed, or which `Layout` it has. So the program is run in each way that makes a difference.
"""

from collections.abc import Generator
from dataclasses import replace

from fx702p.machine.devices import Printer
from fx702p.proofreading.comparison import misfits
from fx702p.proofreading.matching.gaps import best_fit, rows_after_gap
from fx702p.proofreading.printout.numerals import Comma
from fx702p.proofreading.printout.rows import is_gap
from fx702p.proofreading.setup import Layout, Setup
from fx702p.proofreading.trial import Hopeless, Trial

# Most gaps are short, and a program that never ends must not be run far to find that out.
_LONGEST_GAPS = (200, 2000, 20_000)  # lines


def best_trial(setup: Setup, printer: Printer | None = None) -> Generator[None, None, Trial]:
    """Run the program under each layout that the printout may have, and return the best fit."""
    best = yield from fitted_trial(setup)
    for layout in Layout:
        if layout in best.other_layouts and misfits(best):
            other = yield from fitted_trial(replace(setup, layout=best.setup.layout | layout))
            if misfits(other) < misfits(best):
                best = other
    if printer:  # which is to get just one run
        best = Trial(best.setup, printer=printer)
        yield from best.run()
    return best


def fitted_trial(
    setup: Setup, is_hopeless: Hopeless = lambda lines: False
) -> Generator[None, None, Trial]:
    """Run the program under one layout. The trial's own setup says how to repeat that run."""
    trial = yield from _with_gaps_measured(setup, is_hopeless)
    if not trial.dialogue.comma_answers or _fits_exactly(trial):
        return trial
    (other_comma,) = set(Comma) - {setup.comma}
    other = yield from _with_gaps_measured(replace(setup, comma=other_comma), is_hopeless)
    return max(trial, other, key=lambda one: sum(line.digits for line in one.lines))


def _fits_exactly(trial: Trial) -> bool:
    return trial.transcript.is_through and all(line.match.agrees for line in trial.lines)


def _with_gaps_measured(setup: Setup, is_hopeless: Hopeless) -> Generator[None, None, Trial]:
    """Run up to each gap and on through it, until every gap has its length."""
    lengths: dict[int, int] = {}
    limits = iter(_LONGEST_GAPS)
    longest = next(limits)
    while True:
        known = replace(setup, gap_lengths=lengths.copy())
        trial = Trial(known, is_hopeless=is_hopeless, longest_gap=longest)
        yield from trial.run()
        if (gap := trial.transcript.unmeasured_gap) is None:
            return trial
        length, is_sure = _length_of_gap(trial)
        if is_sure or len(gap.lines) < longest or longest == _LONGEST_GAPS[-1]:
            lengths[gap.row] = length
        else:
            longest = next(limits)


def _length_of_gap(trial: Trial) -> tuple[int, bool]:
    """Return the best length for the gap in which a trial stopped, and whether that is sure."""
    gap, setup = trial.transcript.gaps[-1], trial.setup
    rows = rows_after_gap(trial.rows, gap.next_row)
    following = trial.rows[gap.next_row + len(rows) :][:1]
    may_go_on = is_gap(following[0].text) if following else setup.printout.is_cut
    must_be_last = not may_go_on and not trial.is_endless([])
    error = [line.display for line in trial.lines[-1:] if line.error]
    # Dots stand for one line at least, unless they stand for answers that the run cannot know.
    starts_at_question = setup.answers is None and trial.is_asking and len(gap.lines) == 1
    fit = best_fit(
        rows,
        [*gap.lines, *error],
        range(0 if starts_at_question else 1, len(gap.lines) + 1),
        must_be_last=must_be_last,
        may_omit_dialogue=setup.answers is not None,
    )
    return fit.length, fit.is_sure and not must_be_last
