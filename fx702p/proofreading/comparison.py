"""Decides whether a run agrees with its printout.

It agrees if the printout has every line that the run showed, in order and with nothing else, and
the program stopped where the printout does. A row of dots stands for lines that go unchecked. Two
lines agree if they have the same letters, digits and signs in their strings, and numbers of the
same value; a number that depends on the uncertain digits of a function may lie anywhere in its
spread. A printout that closes with READY must stop at the program's end or at an error. Any other
may also stop at a question that was asked before, or anywhere if its last row is dots or the
program has no way to end. If the ordinary run disagrees, one of the reruns may agree in its place,
and the report then warns of that.
"""

from collections.abc import Generator, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from enum import Enum, auto
from itertools import takewhile

from fx702p.errors import Place
from fx702p.language.parser import errors_in
from fx702p.machine.calculator import SLICE
from fx702p.proofreading.explanation import cause_of_failure, on_commas, remarks_on_doubts
from fx702p.proofreading.left_to_check import counted
from fx702p.proofreading.matching.alignment import AlignedPair, align
from fx702p.proofreading.matching.typography import (
    Likeness,
    Match,
    is_rounding,
    labels,
    same_value,
    values,
)
from fx702p.proofreading.printout.rows import CUT_MARK, is_gap
from fx702p.proofreading.report import RANDOM_REMARK, Line, Report, Verdict
from fx702p.proofreading.setup import Layout
from fx702p.proofreading.trial import LineRole, Shown, Stop, Trial
from fx702p.proofreading.uncertainty import RERUNS, Nudger, Spread

_LONG_RUN = 100_000  # statements; if such a run agrees digit for digit, it is not repeated


class Ending(Enum):
    """How the end of a printout relates to the run."""

    COMPLETE = auto()  # the program ended there too
    AT_QUESTION = auto()  # the program goes on to ask what it has asked before
    MARKED_AS_CUT = auto()
    ENDLESS = auto()  # the program has no way to end
    TOO_SOON = auto()  # the program goes on, which is a failure


def ending_of(trial: Trial, unprinted: Sequence[Shown], is_partial: bool) -> Ending:
    """Judge the end of a printout that lacks these last lines, or part of its own last line."""
    goes_on = bool(unprinted) or is_partial
    if trial.stop is Stop.ENDED and not goes_on:
        return Ending.COMPLETE
    if trial.setup.printout.shows_end:
        # If its last dots stand for answers too, the run has no way to get to that end.
        lacks_answers = trial.setup.answers is None and trial.is_asking
        is_excused = lacks_answers and is_gap(trial.rows[-1].text) and trial.can_end
        return Ending.MARKED_AS_CUT if is_excused else Ending.TOO_SOON
    if trial.setup.printout.is_cut:
        return Ending.MARKED_AS_CUT
    if trial.stop is Stop.REPEATED_QUESTION and not goes_on:
        return Ending.AT_QUESTION
    return Ending.ENDLESS if trial.is_endless(unprinted) else Ending.TOO_SOON


def misfits(trial: Trial) -> int:
    """Count the lines and rows that have no counterpart, even if their numbers are ignored."""
    pairs = _Judge(trial, [trial]).pairs
    return sum(1 for pair in pairs if not pair.match.likeness)


def compare(trial: Trial) -> Generator[None, None, Report]:
    """Judge a finished trial, with the help of reruns where its digits are uncertain."""
    judge = _Judge(trial, [trial])
    if trial.setup.exact or (judge.passes and trial.machine.statements > _LONG_RUN):
        return judge.report()
    runs = [trial]
    is_complete = yield from _add_reruns(runs)
    if len(runs) > 1:
        judge = _Judge(trial, runs)
    for rerun in runs[1:]:
        if not judge.passes and _may_pass(rerun) and (other := _Judge(rerun, runs)).passes:
            judge = other
        yield
    report = judge.report()
    if not is_complete:
        remark = f"The time was up after {len(runs) - 1} of {RERUNS} reruns; raise --seconds."
        report = replace(report, remarks=[*report.remarks, remark])
    return report


def _add_reruns(runs: list[Trial]) -> Generator[None, None, bool]:
    """Add the reruns of the one trial in the list, and return whether there was time for all."""
    (trial,) = runs
    has_hung = trial.stop in (Stop.STATEMENT_LIMIT, Stop.OUT_OF_TIME)
    useful = trial.transcript.statements_to_last_line if has_hung else trial.machine.statements
    setup = replace(trial.setup, max_statements=min(trial.setup.max_statements, 2 * useful + SLICE))
    for seed in range(RERUNS):
        nudger = Nudger(seed)
        rerun = Trial(setup, functions=nudger.functions)
        yield from rerun.run()
        if rerun.stop is Stop.OUT_OF_TIME:
            return not nudger.used and not seed
        if not nudger.used:
            break
        runs.append(rerun)
    return True


def _may_pass(trial: Trial) -> bool:
    fits = all(line.match.likeness for line in trial.lines if line.match.rows)
    return fits and trial.transcript.is_through


class _Judge:
    """Compares one of the runs with the printout. The others supply the spreads of its numbers."""

    def __init__(self, trial: Trial, runs: list[Trial]) -> None:
        self._trial, self._runs = trial, runs
        self._paths = [_common_path(trial, run) for run in runs]
        pairs = list(align(trial.rows, [line.display for line in trial.lines], self._agrees))
        end = max(index + 1 for index, pair in enumerate(pairs) if pair.rows)
        unprinted = trial.lines[len(trial.lines) - len(pairs[end:]) :]
        self.ending = ending_of(trial, unprinted, pairs[end - 1].match.is_partial)
        self.pairs = pairs if self.ending is Ending.TOO_SOON else pairs[:end]
        self.passes = self.ending is not Ending.TOO_SOON and all(
            pair.line is not None and self._agrees(pair.line, pair.match) for pair in self.pairs
        )

    def _spreads(self, index: int) -> list[Spread]:
        """Return the spread of each number in a line, over the runs that came the same way."""
        ours = values(self._trial.lines[index].display)
        samples = [values(path[index].display) for path in self._paths if index < len(path)]
        columns = zip(*samples, strict=True)
        return [
            Spread(value, frozenset(column)) for value, column in zip(ours, columns, strict=True)
        ]

    def _verdict(self, index: int, found: Match) -> Verdict:
        line = self._trial.lines[index]
        if found.likeness is Likeness.SAME:
            return Verdict.UNCHECKED if line.role is LineRole.GAP else Verdict.SAME
        if found.likeness is Likeness.ROUNDED:
            return Verdict.ROUNDED
        if found.likeness is Likeness.TYPOGRAPHY:
            return Verdict.TYPOGRAPHY
        if found.likeness is Likeness.NONE:
            return Verdict.DIFFERS
        verdict = Verdict.UNCERTAIN
        # A printout that ends within the line has fewer numbers than the line.
        for printed, spread in zip(found.numbers, self._spreads(index), strict=False):
            if same_value(printed, spread.value):
                continue
            if spread.covers(printed):
                verdict = Verdict.WIDE if spread.is_wide else verdict
            elif line.display.may_be_rounded and _is_rounding_of_any(printed, spread):
                verdict = Verdict.ROUNDED if verdict is Verdict.UNCERTAIN else verdict
            else:
                return Verdict.DIFFERS
        return verdict

    def _agrees(self, index: int, found: Match) -> bool:
        return self._verdict(index, found) is not Verdict.DIFFERS

    def report(self) -> Report:
        trial = self._trial
        lines = list(map(self._line, self.pairs))
        has_more = trial.stop is Stop.SEEN_ENOUGH or not any(line.fails for line in lines)
        if self.ending is Ending.TOO_SOON and has_more:
            lines.append(Line(None, CUT_MARK, Verdict.MISSING, place=trial.machine.place))
        cause = ""
        if not self.passes:
            first = next(index for index, line in enumerate(lines) if line.fails)
            cause = cause_of_failure(trial, self.pairs[first:])
        compared = (trial.lines[pair.line] for pair in self.pairs if pair.line is not None)
        comma_remarks, comma_warnings = on_commas(trial, self.pairs)
        is_complete = self.ending in (Ending.COMPLETE, Ending.AT_QUESTION)
        return Report(
            trial.setup.printout.source,
            lines,
            cause,
            remarks=[
                *self._remarks(),
                *comma_remarks,
                *remarks_on_doubts(trial.setup.printout, lines),
            ],
            warnings=[*self._warnings(), *comma_warnings] if self.passes else [],
            has_result=any(
                line.role is LineRole.RESULT or line.display.numbers for line in compared
            ),
            # What ran after the last row of a printout that stops early has shown nothing.
            lines_run=trial.transcript.lines_run
            if is_complete
            else trial.transcript.lines_run_on_printout,
        )

    def _line(self, pair: AlignedPair) -> Line:
        printed = "".join(row.text for row in pair.rows) or None
        row = pair.rows[0].number if pair.rows else None
        if pair.line is None:
            return Line(printed, None, Verdict.EXTRA, row)
        shown = self._trial.lines[pair.line]
        verdict = self._verdict(pair.line, pair.match) if pair.rows else Verdict.MISSING
        certain = tuple(spread.certain_digits for spread in self._spreads(pair.line))
        display = shown.display
        if verdict is Verdict.UNCHECKED:
            count = self._left_out(shown.row)
            return Line(printed, f"({counted(count, 'line')})", verdict, row, left_out=count)
        return Line(printed, display.text, verdict, row, shown.place, certain, display.numbers)

    def _left_out(self, row: int) -> int:
        """Count the lines that a row of dots stands for, in a printout of this kind."""
        lines = [
            line for gap in self._trial.transcript.gaps if gap.row == row for line in gap.lines
        ]
        has_dialogue = any(line.display.is_dialogue for line in self._trial.lines)
        return sum(1 for line in lines if has_dialogue or not line.is_dialogue)

    def _remarks(self) -> Iterator[str]:
        trial = self._trial
        if self.ending is Ending.AT_QUESTION and self.passes:
            yield f"The printout ends where {trial.machine.place} asks its question again."
        if self.ending is Ending.MARKED_AS_CUT:
            yield f"The printout is cut short with {CUT_MARK}, so the rest went unchecked."
        if any(not gap.lines and gap.next_row < len(trial.rows) for gap in trial.transcript.gaps):
            yield "The dots stand for answers that are unknown, so the run went on without them."
        if Layout.PRINTER_ONLY in trial.setup.layout:
            yield "Only what the program printed under MODE 7 was compared."
        if trial.dialogue.skipped_numbers and self.passes:
            yield "The printout leaves out questions that show numbers, so those went unchecked."
        if self.passes and (place := _first_faulty_line(trial)):
            yield f"{place} has an error that the run never came to; see fx702p check."
        if trial.machine.used_random and not self.passes:
            yield RANDOM_REMARK
        if strayed := sum(1 for path in self._paths if len(path) < len(trial.lines)):
            yield f"{strayed} of {len(self._runs)} runs showed other lines, from uncertain digits."

    def _is_rounded_to_zero(self, pair: AlignedPair) -> bool:
        shown = () if pair.line is None else values(self._trial.lines[pair.line].display)
        numbers = zip(pair.match.numbers, shown, strict=False)
        return self._trial.setup.rounded and any(ours and not printed for printed, ours in numbers)

    def _warnings(self) -> Iterator[str]:
        for place in dict.fromkeys(self._trial.interrupted):
            yield f"The printout has READY where {place} was still asking; it was taken as a break."
        if self.ending is Ending.MARKED_AS_CUT and self._trial.setup.printout.shows_end:
            yield (
                "The closing READY went unchecked, since the dots before it stand for answers. "
                "Give all the answers with --input."
            )
        area = self._trial.setup.printout.closing_area
        if area not in {None, *(place.area for place in self._trial.transcript.lines_run)}:
            yield f"The printout closes with READY P{area}, but nothing ran in that area."
        if any(self._is_rounded_to_zero(pair) for pair in self.pairs):
            yield "A result is rounded to 0, which leaves none of its digits to compare."
        if self.ending is Ending.ENDLESS:
            yield (
                "The program has no way to end, so what follows the printout went unchecked. "
                f"If that is intended, end the printout with a row of {CUT_MARK}"
            )
        if self._trial is not self._runs[0]:
            yield (
                "The printout follows another branch than the ordinary run, which depends on "
                "uncertain digits. It was compared with a rerun that takes that branch."
            )


def _is_rounding_of_any(printed: Decimal, spread: Spread) -> bool:
    """Tell whether a number is the shown one rounded. Its last digits may be uncertain too."""
    shown = [spread.value] if spread.is_wide else spread.cluster()
    return any(is_rounding(printed, value) for value in shown)


def _first_faulty_line(trial: Trial) -> Place | None:
    """Return the first line that does not parse and has not failed in this run."""
    failed = {line.place for line in trial.lines if line.error}
    for number, area in enumerate(trial.machine.memory.areas):
        for line, code in area.lines.items():
            if errors_in(code) and Place(number, line) not in failed:
                return Place(number, line)
    return None


def _common_path(trial: Trial, other: Trial) -> list[Shown]:
    """Return the first lines of another run, for as long as only their numbers differ."""
    if other is trial:
        return trial.lines
    pairs = zip(trial.lines, other.lines, strict=False)
    alike = takewhile(lambda pair: labels(pair[0].display) == labels(pair[1].display), pairs)
    return [theirs for _, theirs in alike]
