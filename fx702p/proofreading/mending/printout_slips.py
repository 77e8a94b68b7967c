"""Finds out whether one slip in the printout would explain a disagreement.

A printout is typed or scanned just as a listing is. If one wrong character in it accounts for
everything, the listing may well be right, however good a mend looks.
"""

from collections.abc import Generator, Iterator
from dataclasses import replace
from itertools import islice
from string import digits

from fx702p.language.characters import upper
from fx702p.proofreading.comparison import Ending, compare
from fx702p.proofreading.mending.candidate import has_gone_wrong, likely_ending, work_of
from fx702p.proofreading.printout import CUT_MARK, PrintedRow
from fx702p.proofreading.report import Report, Verdict
from fx702p.proofreading.setup import Setup
from fx702p.proofreading.trial import LineRole, Trial
from fx702p.proofreading.typography import DisplayLine
from fx702p.proofreading.typography import compare as compare_line

_LONGEST_ROW = 80


def printout_slips(
    trial: Trial, report: Report, max_work: float
) -> Generator[None, None, list[str]]:
    """Describe each single slip in a result or an answer that would explain a failed report.

    Trying another answer takes a run, so `max_work` bounds those, in statements.
    """
    found = list(_slip_in_result(report))
    work = 0
    for index in _answers_before_failure(trial):
        row = trial.rows[index]
        for text in _with_one_digit_wrong(row.text):
            if work > max_work or trial.setup.is_out_of_time:
                return found
            other = Trial(_with_row(trial, index, text), is_hopeless=has_gone_wrong)
            yield from other.run()
            work += work_of(other)
            if likely_ending(other) is not Ending.TOO_SOON and (yield from compare(other)).agrees:
                found.append(_described(report.source, row.number, text, row.text))
    return found


def _slip_in_result(report: Report) -> Iterator[str]:
    failing = [line for line in report.lines if line.fails]
    if failing and all(line.printout is None for line in report.lines[-len(failing) :]):
        if report.lines[0].printout is not None:
            yield f"{report.source} is cut short, and lacks a last row of {CUT_MARK}"
        return
    if len(failing) != 1 or failing[0].verdict is not Verdict.DIFFERS:
        return
    (line,) = failing
    assert line.printout and line.emulator and line.row
    shown = DisplayLine(line.emulator, line.numbers)
    variants = _with_one_character_wrong(line.printout[:_LONGEST_ROW], upper(line.emulator))
    for text in islice((text for text in variants if compare_line(text, shown).agrees), 1):
        yield _described(report.source, line.row, text, line.printout)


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
    rows[index] = PrintedRow(rows[index].number, text)
    printout = replace(trial.setup.printout, rows=rows)
    limit = min(trial.setup.max_statements, 3 * trial.machine.statements + 1000)
    return replace(trial.setup, printout=printout, max_statements=limit)


def _with_one_digit_wrong(text: str) -> Iterator[str]:
    is_number = any(character in digits for character in text) and len(text) <= _LONGEST_ROW
    variants = dict.fromkeys(_with_one_character_wrong(text, digits)) if is_number else {}
    return (variant for variant in variants if variant.strip() and variant != text)


def _with_one_character_wrong(text: str, alphabet: str) -> Iterator[str]:
    """Yield a text with one character replaced, dropped or added, or with two swapped."""
    characters = sorted(set(alphabet))
    for at in range(len(text)):
        yield from (text[:at] + character + text[at + 1 :] for character in characters)
    for at in range(len(text)):
        yield text[:at] + text[at + 1 :]
        yield text[:at] + text[at + 1 : at + 2] + text[at] + text[at + 2 :]
    for at in range(len(text) + 1):
        yield from (text[:at] + character + text[at:] for character in characters)


def _described(source: str, row: int, meant: str, printed: str) -> str:
    return f"{source}:{row}: {meant.strip()}    in place of    {printed.strip()}"
