"""Keeps the lines that a run has shown, and the place in the printout that it has come to."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto

from fx702p.errors import CalculatorError, Place
from fx702p.language.characters import readable, upper
from fx702p.machine.calculator import Machine
from fx702p.proofreading.matching.alignment import LOOKAHEAD
from fx702p.proofreading.matching.typography import (
    DisplayLine,
    Match,
    agreeing_digits,
    compare,
)
from fx702p.proofreading.matching.wrapping import match
from fx702p.proofreading.printout.rows import READY, RUN, PrintedRow, is_gap
from fx702p.proofreading.setup import Layout, Setup


class LineRole(Enum):
    RESULT = auto()
    QUESTION = auto()
    ANSWER = auto()
    COMMAND = auto()  # RUN, or the READY before it
    GAP = auto()  # a row of dots, in place of the lines that the printout leaves out


@dataclass(frozen=True)
class Shown:
    """A line of the run's transcript."""

    display: DisplayLine
    role: LineRole
    place: Place | None
    match: Match  # with the row that the trial had come to
    row: int  # the index of that row
    error: CalculatorError | None = None

    @property
    def digits(self) -> float:
        """To how many digits it agrees with that row."""
        return agreeing_digits(self.match, self.display)


@dataclass
class Gap:
    """The lines of a run that a row of dots stands for."""

    row: int  # the index of the dots
    next_row: int
    length: int
    lines: list[DisplayLine] = field(default_factory=list)


Hopeless = Callable[[list[Shown]], bool]


class Transcript:
    def __init__(
        self, setup: Setup, machine: Machine, is_hopeless: Hopeless, longest_gap: int
    ) -> None:
        self.rows = setup.printout.rows
        self.next_row = 0
        self.lines: list[Shown] = []
        self.gaps: list[Gap] = []
        self.unmeasured_gap: Gap | None = None
        self.statements_to_last_line = 0
        self.lines_run: set[Place] = set()  # of the listing
        self.lines_run_on_printout: set[Place] = set()  # until its last row was shown
        self._setup, self._machine = setup, machine
        self._is_hopeless, self._longest_gap = is_hopeless, longest_gap
        self._has_given_up = False
        self._mismatches = self._lines_beyond = 0

    @property
    def is_through(self) -> bool:
        """Whether the run has come past the printout's last row."""
        return self.next_row == len(self.rows)

    @property
    def has_seen_enough(self) -> bool:
        """Whether more lines would tell nothing more."""
        if self._has_given_up or self._lines_beyond >= LOOKAHEAD:
            return True
        return self._lines_beyond > 0 and self._setup.printout.is_cut and not self._mismatches

    def record(
        self, shown: DisplayLine, role: LineRole, error: CalculatorError | None = None
    ) -> None:
        """Add a line to the transcript, and move on in the printout."""
        display = shown._replace(text=readable(shown.text))
        if not display.text:
            return
        found = match(self.rows, self.next_row, display)
        place = error.place if error else self._machine.place
        self.lines.append(Shown(display, role, place, found, self.next_row, error))
        self._has_given_up |= self._is_hopeless(self.lines)
        if not found.rows:
            self._lines_beyond += 1
            return
        self.statements_to_last_line = self._machine.statements
        if not found.likeness:
            self._mismatches += 1
        # A result that matches nothing must not use up a question, whose answer is still needed.
        if found.likeness or role is not LineRole.RESULT or not self.is_question(self.next_row):
            self.next_row += found.rows
        elif self._mismatches > len(self.rows) + LOOKAHEAD:
            self._lines_beyond += 1
        if self.is_through:
            self.note_lines_run()
            self.lines_run_on_printout = self.lines_run.copy()

    def note_lines_run(self) -> None:
        """Add the lines that the machine has reached, since RUN and LOAD make it forget them."""
        listed, areas = self._setup.contents.lines, self._machine.memory.areas
        self.lines_run |= {
            place
            for place in self._machine.lines_reached
            if listed.get(place.area, {}).get(place.line) == areas[place.area].lines.get(place.line)
        }

    def is_on_printout(self) -> bool:
        return Layout.PRINTER_ONLY not in self._setup.layout or "PRT" in self._machine.annunciators

    # Rows of dots.

    def is_at_gap(self) -> bool:
        return self.next_row < len(self.rows) and is_gap(self.rows[self.next_row].text)

    def is_in_gap(self) -> bool:
        return bool(self.gaps) and len(self.gaps[-1].lines) < self.gaps[-1].length

    def leaves_out(self, line: DisplayLine) -> bool:
        """Add a line to the gap that the printout has here, if any, and return whether it did."""
        if self.is_at_gap() and not self.is_in_gap() and not is_gap(line.text):
            length = self._setup.gap_lengths.get(self.next_row)
            self.open_gap(self._longest_gap if length is None else length)
            self.unmeasured_gap = self.gaps[-1] if length is None else None
        if self.is_in_gap():
            self.gaps[-1].lines.append(line)
            self.statements_to_last_line = self._machine.statements
            self._has_given_up |= bool(self.unmeasured_gap) and not self.is_in_gap()
            return True
        return self.unmeasured_gap is not None

    def open_gap(self, length: int) -> None:
        first = self.next_row
        while self.is_at_gap():
            self.record(DisplayLine(self.rows[self.next_row].text), LineRole.GAP)
        self.gaps.append(Gap(first, self.next_row, length))

    # The rows that come next.

    def row_matching(self, form: re.Pattern[str], index: int) -> re.Match[str] | None:
        return form.match(upper(self.rows[index].text)) if index < len(self.rows) else None

    def run_comes_next(self) -> bool:
        index = self.next_row
        while self.row_matching(READY, index):
            index += 1
        return self.row_matching(RUN, index) is not None

    def is_question(self, index: int) -> bool:
        return self.rows[index].text.endswith("?")

    def split_question_from_answer(self, question: DisplayLine) -> None:
        """Make two rows of a row such as `N? 5`, which is how a terminal shows an answer."""
        if self.is_through:
            return
        number, text, _ = self.rows[self.next_row]
        *parts, answer = text.split("?", question.text.count("?"))
        asked = "?".join(parts) + "?"
        if parts and answer.strip() and compare(asked, question).likeness:
            apart = [PrintedRow(number, asked), PrintedRow(number, answer.strip())]
            self.rows = [*self.rows[: self.next_row], *apart, *self.rows[self.next_row + 1 :]]
