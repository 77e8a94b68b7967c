"""Finds out whether one slip in the printout would explain a disagreement.

A printout is typed or scanned just as a listing is. If one wrong character in it accounts for
everything, the listing may well be right, however good a mend looks. Such a slip is costed
from the same table as the listing's, so that the two explanations can be weighed.
"""

from collections.abc import Generator, Iterator
from dataclasses import replace
from string import digits
from typing import NamedTuple

from fx702p.language.characters import upper
from fx702p.language.check.slips import Cost, Slip, cost_of_added, lookalikes
from fx702p.proofreading.comparison import Ending, compare
from fx702p.proofreading.fitting import fitted_trial
from fx702p.proofreading.matching.typography import DisplayLine
from fx702p.proofreading.matching.typography import compare as compare_line
from fx702p.proofreading.mending.candidate import has_gone_wrong, likely_ending, work_of
from fx702p.proofreading.printout import Printout
from fx702p.proofreading.printout.rows import CUT_MARK
from fx702p.proofreading.report import Line, Report, Verdict
from fx702p.proofreading.setup import Setup
from fx702p.proofreading.trial import LineRole, Trial

_LONGEST_ROW = 80
_COST_OF_A_HABIT = Cost.OCCASIONAL  # authors often round their results, or leave out the last ones


class PrintoutSlip(NamedTuple):
    cost: int
    description: str


def printout_slips(
    trial: Trial, report: Report, max_work: float
) -> Generator[None, None, list[PrintoutSlip]]:
    """Return each single slip in a result or an answer that would explain a failed report.

    Trying another answer takes a run, so `max_work` bounds those, in statements.
    """
    printout = trial.setup.printout
    found = list(_slips_in_results(printout, report))
    work = 0
    for index in _answers_before_failure(trial):
        number, text, _ = trial.rows[index]
        is_number = any(character in digits for character in text) and len(text) <= _LONGEST_ROW
        for cost, meant in _readings(printout, number, text, digits) if is_number else ():
            if work > max_work or trial.setup.is_out_of_time:
                return sorted(found)
            other = yield from fitted_trial(_with_row(trial, index, meant), has_gone_wrong)
            work += work_of(other)
            if likely_ending(other) is not Ending.TOO_SOON and (yield from compare(other)).agrees:
                found.append(PrintoutSlip(cost, _described(report.source, number, meant, text)))
    return sorted(found)


def _slips_in_results(printout: Printout, report: Report) -> Iterator[PrintoutSlip]:
    failing = [line for line in report.lines if line.fails]
    if all(line.printout is None for line in report.lines[-len(failing) :]):
        if report.lines[0].printout is not None and not printout.shows_end:
            description = f"{report.source} is cut short, and lacks a last row of {CUT_MARK}"
            yield PrintoutSlip(_COST_OF_A_HABIT, description)
        return
    if any(line.verdict is not Verdict.DIFFERS for line in failing):
        return
    if all(_agrees(line.printout or "", line, may_be_rounded=True) for line in failing):
        description = f"{report.source} has rounded results, and lacks the comment // rounded"
        yield PrintoutSlip(_COST_OF_A_HABIT, description)
    elif len(failing) == 1:
        (line,) = failing
        assert line.printout and line.emulator and line.row
        text, alphabet = line.printout[:_LONGEST_ROW], upper(line.emulator)
        for cost, meant in _readings(printout, line.row, text, alphabet):
            if _agrees(meant, line):
                yield PrintoutSlip(cost, _described(report.source, line.row, meant, line.printout))
                return


def _agrees(text: str, line: Line, *, may_be_rounded: bool = False) -> bool:
    shown = DisplayLine(line.emulator or "", line.numbers, may_be_rounded=may_be_rounded)
    return compare_line(text, shown).agrees


def _answers_before_failure(trial: Trial) -> list[int]:
    """Return the rows of the answers that the run had read when it first disagreed, last first."""
    rows = []
    for line in trial.lines if trial.setup.answers is None else ():
        if line.role is LineRole.ANSWER:
            rows.append(line.row)
        elif not line.match.agrees and line.match.numbers == ():
            break
    return rows[::-1]


def _with_row(trial: Trial, index: int, text: str) -> Setup:
    rows = trial.rows.copy()
    rows[index] = rows[index]._replace(text=text)
    printout = replace(trial.setup.printout, rows=rows)
    limit = min(trial.setup.max_statements, 3 * trial.machine.statements + 1000)
    return replace(trial.setup, printout=printout, max_statements=limit)


def _readings(printout: Printout, row: int, text: str, alphabet: str) -> list[tuple[int, str]]:
    """Return a row with each possible slip undone, and the cost of that, the cheapest first."""
    doubted = {
        (doubt.character, meant)
        for doubt in printout.doubts
        if doubt.row == row
        for meant in doubt.alternatives
    }
    costs: dict[str, int] = {}
    for slip in sorted(_slips(text, sorted(set(alphabet)), doubted)):
        costs.setdefault(slip.undone_in(text), slip.cost)
    return [(cost, meant) for meant, cost in costs.items() if meant.strip() and meant != text]


def _slips(text: str, alphabet: list[str], doubted: set[tuple[str, str]]) -> Iterator[Slip]:
    """Yield each character replaced, dropped or added, and each two swapped.

    In a row of figures, any digit is mistyped about as often as a character is added.
    """
    for at, read in enumerate(text):
        is_in_word = text[max(0, at - 1) : at].isalpha() and text[at + 1 : at + 2].isalpha()
        for meant in alphabet:
            cost = lookalikes(read).get(meant, Cost.ADDED)
            is_evident = (read, meant) in doubted or (is_in_word and read.isdigit())
            yield Slip(Cost.DOUBTED if is_evident else cost, at, read, meant)
        yield Slip(Cost.ADDED if read.isdigit() else cost_of_added(text, at), at, read, "")
        yield Slip(Cost.ADDED, at, text[at : at + 2], text[at : at + 2][::-1])
    for at in range(len(text) + 1):
        yield from (Slip(Cost.LOST, at, "", meant) for meant in alphabet)


def _described(source: str, row: int, meant: str, printed: str) -> str:
    return f"{source}:{row}: {meant.strip()}    in place of    {printed.strip()}"
