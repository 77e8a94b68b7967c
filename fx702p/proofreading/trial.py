"""Runs a program along its printout, from which it takes the answers."""

import re
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from enum import Enum, auto
from itertools import chain
from typing import NamedTuple

from fx702p.errors import CalculatorError, Place
from fx702p.language.characters import to_machine, upper
from fx702p.machine.calculator import MAX_STATEMENTS, SLICE, WIDTH, Machine
from fx702p.machine.devices import Printer
from fx702p.machine.events import Event, Kind
from fx702p.media.contents import Contents
from fx702p.media.loading import launch
from fx702p.number.inexact import INEXACT, Functions
from fx702p.proofreading.printout import RUN, Printout, Row
from fx702p.proofreading.rehearsal import Rehearsal
from fx702p.proofreading.typography import Likeness, Match, compare, match

LOOKAHEAD = 20  # lines, over which printout and emulator can get back in step
_STATEMENTS_BEYOND = 1_000_000  # after the printout's end, to see whether the program ends too
_MOST_IDLE_SCANS = 2000
_NUMBER_WITH_COMMA = re.compile(r" *[-+]?[0-9 ]+,[0-9 ]+(E.*)?")


@dataclass(frozen=True)
class Setup:
    """A program with the options of `fx702p run`, and how to read its printout."""

    contents: Contents
    printout: Printout
    answers: list[str] | None = None
    keys: str = ""
    area: int | None = None
    line: int | None = None
    defm: int | None = None
    seed: int | None = None
    trace: bool = False
    tape: Rehearsal | None = None
    max_statements: int = MAX_STATEMENTS
    exact: bool = False
    paper_only: bool = False  # the printout has only what the program printed under MODE 7
    long_answers: bool = False  # an answer that fills its row goes on in the next


class Shown(NamedTuple):
    text: str
    place: Place | None
    match: Match  # with the row that the run had come to
    error: CalculatorError | None = None


class Ending(Enum):
    ENDED = auto()
    UNANSWERED = auto()
    CUT_SHORT = auto()  # it would have gone on


class Trial:
    def __init__(
        self,
        setup: Setup,
        *,
        functions: Functions = INEXACT,
        printer: Printer = lambda row: None,
        patience: int | None = None,
        most_lines: int | None = None,
    ) -> None:
        """It gives up after `patience` lines that differ, or after `most_lines` in all."""
        self.rows = setup.printout.rows
        self.lines: list[Shown] = []
        self.passed = 0  # rows
        self.asked: list[object] = []  # the INP statements, in turn
        self.ending = Ending.CUT_SHORT
        self.used_printer = False
        self._setup, self._patience, self._most_lines = setup, patience, most_lines
        self._given = None if setup.answers is None else iter(setup.answers)
        self._answered = self._beyond = 0
        self._last_statement = setup.max_statements
        self._printer = printer
        presses = iter(to_machine(setup.keys))
        self.machine = Machine(
            seed=setup.seed or 0,
            keys=lambda: next(presses, ""),
            printer=self._print,
            recorder=setup.tape and setup.tape.rewound(),
            functions=functions,
        )

    def slices(self) -> Iterator[float]:
        """The run, which yields now and then so that a caller can stay responsive."""
        setup, machine = self._setup, self.machine
        area = setup.printout.area if setup.area is None else setup.area
        line = self._typed_run()
        try:
            start = setup.line or line
            launch(machine, setup.contents, area, start, setup.defm, tracing=setup.trace)
            while (yield from self._to_the_end()) and self._row_is(RUN):
                machine.start(machine.area, self._typed_run(), tracing=setup.trace)
        except CalculatorError as error:
            self._show(str(error), error)
            self.ending = Ending.ENDED

    def _to_the_end(self) -> Generator[float, None, bool]:
        """Returns whether the program came to its end."""
        machine = self.machine
        self.ending = Ending.CUT_SHORT
        while not self._has_seen_enough():
            left = self._last_statement - machine.statements
            event = machine.advance(min(SLICE, left))
            if event.kind is Kind.ASKING:
                if not self._answer(event):
                    self.ending = Ending.UNANSWERED
                    return False
            elif (text := event.line) and self._is_on_printout():
                self._show(text, event.error)
            if event.kind in (Kind.READY, Kind.FAILED):
                self.ending = Ending.ENDED
                return True
            if event.kind is Kind.BUSY:
                yield 0
            if (event.kind is Kind.BUSY and left <= 0) or machine.idle_scans > _MOST_IDLE_SCANS:
                for text in machine.flush():
                    self._show(text)
                return False
            machine.cont()
        return False

    def _has_seen_enough(self) -> bool:
        if self._most_lines is not None and len(self.lines) >= self._most_lines:
            return True
        return self._patience == 0 or self._beyond > 50 * LOOKAHEAD

    def _print(self, row: str) -> None:
        self.used_printer = True
        self._printer(row)

    def _is_on_printout(self) -> bool:
        return not self._setup.paper_only or "PRT" in self.machine.annunciators

    def _row_is(self, form: re.Pattern[str]) -> re.Match[str] | None:
        rows = self.rows[self.passed : self.passed + 1]
        return form.match(upper(rows[0].text)) if rows else None

    def _typed_run(self) -> int | None:
        """Pass over a RUN, if one comes next. Returns its line number."""
        if not (run := self._row_is(RUN)):
            return None
        self._show(self.rows[self.passed].text)
        return int(run[1]) if run[1] else None

    def _show(self, text: str, error: CalculatorError | None = None) -> None:
        if not text.strip():
            return
        found = match(self.rows, self.passed, text)
        if not found.rows:
            self._beyond += 1
        if self._beyond <= LOOKAHEAD or error:
            self.lines.append(
                Shown(text, error.place if error else self.machine.place, found, error)
            )
        if found.likeness or (found.rows and not self._is_prompt(self.passed)):
            self.passed += found.rows
        if not found.likeness and self._patience:
            self._patience -= 1
        if self.passed == len(self.rows):
            last = self.machine.statements + _STATEMENTS_BEYOND
            self._last_statement = min(self._last_statement, last)

    def _is_prompt(self, at: int) -> bool:
        return self.rows[at].text.endswith("?")

    def _answer(self, event: Event) -> bool:
        prompt = event.line or ""
        self.asked.append(self.machine.statement)
        self._part_prompt_from_answer(prompt)
        in_step = match(self.rows, self.passed, prompt).likeness >= Likeness.TYPOGRAPHY
        if self._given is None:
            answer = self._printed_answer(prompt, in_step)
        elif (answer := next(self._given, None)) is not None and in_step and self._is_on_printout():
            # A printout that needs its answers given may still show the prompts, or both.
            self._show(prompt)
            if match(self.rows, self.passed, answer).likeness >= Likeness.TYPOGRAPHY:
                self._show(answer)
        elif in_step:
            self._show(prompt)
        if answer is not None:
            self.machine.answer(answer)
        return answer is not None

    def _printed_answer(self, prompt: str, in_step: bool) -> str | None:
        if not in_step:
            ahead = range(self._answered, min(len(self.rows), self.passed + LOOKAHEAD))
            alike = (i for i in ahead if match(self.rows, i, prompt).likeness > Likeness.LABELS)
            at = next(chain(filter(self._is_prompt, alike), filter(self._is_prompt, ahead)), None)
            if at is None:
                self.lines.append(Shown(prompt, self.machine.place, Match(Likeness.NONE, rows=0)))
                return None
            self.passed = at
        before = self.passed
        self._show(prompt)
        self.passed = max(self.passed, before + 1)
        if self.passed == len(self.rows):
            return None
        rows = self.rows[self.passed : self.passed + 2]
        answer = rows[0].text
        if self._setup.long_answers and len(answer) == WIDTH:
            answer = "".join(row.text for row in rows)
        self._show(answer)
        self._answered = self.passed
        is_refused = rows[-1].text.lstrip().startswith("ERR-2")
        if _NUMBER_WITH_COMMA.fullmatch(answer) and not (self.machine.asks_for_text or is_refused):
            return answer.replace(",", ".")
        return answer.strip()

    def _part_prompt_from_answer(self, prompt: str) -> None:
        """A terminal shows `N? 5` on one row."""
        if self.passed < len(self.rows):
            number, text = self.rows[self.passed]
            *question, answer = text.split("?", prompt.count("?"))
            if question and answer.strip():
                asked = "?".join(question) + "?"
                if compare(asked, prompt).likeness >= Likeness.TYPOGRAPHY:
                    parted = [Row(number, asked), Row(number, answer.strip())]
                    self.rows = [*self.rows[: self.passed], *parted, *self.rows[self.passed + 1 :]]
