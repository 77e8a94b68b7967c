"""Runs a program along its printout, as the person who made the printout would have.

A trial keeps its place in the printout, and moves on by a row for each line that is shown. That
tells it which row answers an INP, and where RUN was typed again. It records what was shown and
why it stopped. Whether that is a pass is decided in `comparison.py`.
"""

import re
from collections.abc import Callable, Generator, Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

from fx702p.errors import CalculatorError, Place
from fx702p.language.characters import readable, straighten, to_machine, upper
from fx702p.language.check.flow import Flow
from fx702p.machine.calculator import WIDTH, Machine
from fx702p.machine.devices import Printer
from fx702p.machine.events import Event, Kind
from fx702p.media.loading import launch
from fx702p.number.inexact import INEXACT, Functions
from fx702p.proofreading.matching.alignment import LOOKAHEAD
from fx702p.proofreading.matching.typography import (
    DisplayLine,
    Likeness,
    Match,
    agreeing_digits,
    compare,
)
from fx702p.proofreading.matching.wrapping import match
from fx702p.proofreading.printout.numerals import Comma, ambiguous_numbers, with_plain_numbers
from fx702p.proofreading.printout.rows import READY, RUN, PrintedRow, Side, is_gap
from fx702p.proofreading.setup import Layout, Setup

_SLICE = 1000  # statements between two looks at the clock
_STATEMENTS_TO_END = 1_000_000  # after the printout's last row: half a day on the real machine
_STATEMENTS_AFTER_CUT = 20_000  # the same, where the program need not end
_MAX_IDLE_SCANS = 2000
_NUMBER = re.compile(r" *+[-+]?(?=.*[0-9])[0-9 ]*+(?:[.,][0-9 ]++)?(?:E[-+ ]?[0-9]+)? *")


class LineRole(Enum):
    RESULT = auto()
    QUESTION = auto()
    ANSWER = auto()
    COMMAND = auto()  # RUN, or the READY before it
    GAP = auto()  # a row of dots, in place of the lines that the printout leaves out


class Stop(Enum):
    """Why a trial stopped."""

    ENDED = auto()  # the program reached its end, or an error
    REPEATED_QUESTION = auto()  # there is no answer to a question that was asked before
    NEW_QUESTION = auto()  # there is no answer to a question that is asked for the first time
    WAITS_FOR_KEY = auto()
    SEEN_ENOUGH = auto()  # the program is still showing lines
    STATEMENT_LIMIT = auto()
    OUT_OF_TIME = auto()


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


class CommaAnswer(NamedTuple):
    """An answer such as 1,000, which can be typed in two ways."""

    written: str
    typed: str


class Trial:
    def __init__(
        self,
        setup: Setup,
        *,
        functions: Functions = INEXACT,
        printer: Printer | None = None,
        is_hopeless: Callable[[list[Shown]], bool] = lambda lines: False,
        longest_gap: int = 0,
    ) -> None:
        """Prepare a run, which gives up once the lines that it has shown are hopeless.

        At a gap whose length the setup lacks, it collects up to `longest_gap` lines and stops.
        """
        self.setup = setup
        self.rows = setup.printout.rows
        self.next_row = 0
        self.lines: list[Shown] = []
        self.stop = Stop.SEEN_ENOUGH
        self.other_layouts = Layout.USUAL  # those under which this run would have gone otherwise
        self.statements_to_last_line = 0
        self.skipped_numbers = 0  # in questions that a printout of results leaves out
        self.gaps: list[Gap] = []
        self.unmeasured_gap: Gap | None = None
        self.comma_answers: list[CommaAnswer] = []
        self.interrupted: list[Place] = []  # where the program was asking when READY came
        self.lines_run: set[Place] = set()  # of the listing
        self.lines_run_on_printout: set[Place] = set()  # until its last row was shown
        self._printer, self._is_hopeless, self._longest_gap = printer, is_hopeless, longest_gap
        self._has_given_up = False
        self._given_answers = None if setup.answers is None else iter(setup.answers)
        self._asked: set[tuple[object, int]] = set()  # as statement and index of its variable
        self._starts: list[Place] = []  # of each RUN
        self._row_after_answer = self._mismatches = self._lines_beyond = 0
        self._spilled = self._unfinished = DisplayLine("")
        presses = iter(to_machine(setup.keys))
        self.machine = Machine(
            seed=setup.seed or 0,
            keys=lambda: next(presses, ""),
            printer=self._print,
            recorder=setup.tape and setup.tape.rewound(),
            functions=functions,
        )
        self.machine.memory.extra_steps = setup.extra_steps

    def run(self) -> Iterator[None]:
        """Run the program, and yield now and then so that a caller can stay responsive."""
        setup, machine = self.setup, self.machine
        line = None
        if Layout.RUN_IS_A_RESULT not in setup.layout:
            _, line = self._read_run_command()
        if line is not None:
            self.other_layouts |= Layout.RUN_IS_A_RESULT
        try:
            start = setup.line or line
            launch(machine, setup.contents, setup.area, start, setup.defm, tracing=setup.trace)
            self.stop = yield from self._run_until_stop()
            while self._may_restart():
                if self.stop is not Stop.ENDED and self._ready_comes_next() and machine.place:
                    self.interrupted.append(machine.place)
                area, line = self._read_run_command()
                machine.start(machine.area if area is None else area, line, tracing=setup.trace)
                self.stop = yield from self._run_until_stop()
        except CalculatorError as error:
            self._record(DisplayLine(str(error)), LineRole.RESULT, error)
            self.stop = Stop.ENDED
        if self.stop is Stop.ENDED and self.next_row == len(self.rows) - 1 and self._is_at_gap():
            self._open_gap(0)  # dots before a closing READY need not stand for anything
        yield

    @property
    def compared(self) -> list[Shown]:
        """The lines that were shown before the printout's rows ran out."""
        return [line for line in self.lines if line.match.rows]

    @property
    def is_asking(self) -> bool:
        """Whether it stopped at a question to which it has no answer."""
        return self.stop in (Stop.NEW_QUESTION, Stop.REPEATED_QUESTION)

    @property
    def can_end(self) -> bool:
        """Whether any path through the program leads to an end."""
        return self._flow().can_end(self._starts)

    def is_endless(self, unprinted: Sequence[Shown]) -> bool:
        """Tell whether the program has no way to end, nor to ask once the printout has ended.

        `unprinted` are the lines that it was seen to show after that. It may meet an error some
        day, as a number that keeps doubling will, but none must be in sight.
        """
        here = unprinted[0].place if unprinted else self.machine.place
        if here is None or self.stop is Stop.ENDED or self.is_asking:
            return False
        return not (self.can_end or self._flow().can_ask(here))

    def _flow(self) -> Flow:
        return Flow({number: area.lines for number, area in enumerate(self.machine.memory.areas)})

    def _note_lines_run(self) -> None:
        """Add the lines that the machine has reached, since RUN and LOAD make it forget them."""
        listed, areas = self.setup.contents.lines, self.machine.memory.areas
        self.lines_run |= {
            place
            for place in self.machine.lines_reached
            if listed.get(place.area, {}).get(place.line) == areas[place.area].lines.get(place.line)
        }

    def _run_until_stop(self) -> Generator[None, None, Stop]:
        stop = yield from self._follow_events()
        self._note_lines_run()
        return stop

    def _follow_events(self) -> Generator[None, None, Stop]:
        machine, next_yield = self.machine, self.machine.statements + _SLICE
        self._starts += [machine.place] if machine.place else []
        while (stop := self._reason_to_give_up()) is None:
            event = machine.advance(min(_SLICE, self.setup.max_statements - machine.statements))
            if event.kind is Kind.ASKING:
                if stop := self._answer(event):
                    return stop
            else:
                self._observe(event)
            if event.kind in (Kind.READY, Kind.FAILED):
                return Stop.ENDED
            if event.kind is Kind.BUSY and machine.statements >= self.setup.max_statements:
                stop = Stop.STATEMENT_LIMIT
                break
            if machine.statements >= next_yield:
                next_yield = machine.statements + _SLICE
                yield
            machine.cont()
        if self._is_on_printout():
            unfinished = self._unfinished if machine.unfinished else DisplayLine("")
            self._show(self._after_spilled(unfinished))
        return stop

    def _reason_to_give_up(self) -> Stop | None:
        if self._has_given_up or self._lines_beyond >= LOOKAHEAD:
            return Stop.SEEN_ENOUGH
        if self._lines_beyond and self.setup.printout.is_cut and not self._mismatches:
            return Stop.SEEN_ENOUGH
        if self._spilled.text and len(self._spilled.text) > self._longest_line:
            return Stop.SEEN_ENOUGH
        if self.machine.idle_scans > _MAX_IDLE_SCANS:
            return Stop.WAITS_FOR_KEY
        silence = self.machine.statements - self.statements_to_last_line
        allowed = _STATEMENTS_AFTER_CUT if self.setup.printout.is_cut else _STATEMENTS_TO_END
        if silence > allowed and self.next_row == len(self.rows):
            return Stop.STATEMENT_LIMIT
        return Stop.OUT_OF_TIME if self.setup.is_out_of_time else None

    @cached_property
    def _longest_line(self) -> int:
        """The length of a line that the whole printout could not hold."""
        return sum(len(row.text) + WIDTH for row in self.rows)

    # What the program shows.

    def _observe(self, event: Event) -> None:
        if event.kind is Kind.LOADING:
            self._note_lines_run()
        elif event.kind is Kind.UNFINISHED:
            self._unfinished = DisplayLine(event.text, event.numbers)
        elif event.kind is Kind.SPILLED:
            self._spilled = self._after_spilled(DisplayLine(event.text, event.numbers))
        elif event.line is not None:
            display = self._after_spilled(DisplayLine(event.line, event.numbers))
            if event.kind is Kind.FAILED:  # neither a gap nor a printer that is off may hide it
                self._record(display, LineRole.RESULT, event.error)
            elif self._is_on_printout():
                self._show(display, event.error)

    def _show(self, shown: DisplayLine, error: CalculatorError | None = None) -> None:
        result = shown._replace(text=readable(shown.text), may_be_rounded=self.setup.rounded)
        if result.text and not self._leaves_out(result):
            self._record(result, LineRole.RESULT, error)

    def _after_spilled(self, rest: DisplayLine) -> DisplayLine:
        """Join a line to the start of it that the display has already given up."""
        start, self._spilled = self._spilled, DisplayLine("")
        shift = len(start.text)
        moved = tuple(range(part.start + shift, part.stop + shift) for part in rest.numbers)
        return rest._replace(text=start.text + rest.text, numbers=start.numbers + moved)

    def _record(
        self, shown: DisplayLine, role: LineRole, error: CalculatorError | None = None
    ) -> None:
        """Add a line to the transcript, and move on in the printout."""
        display = shown._replace(text=readable(shown.text))
        if not display.text:
            return
        found = match(self.rows, self.next_row, display)
        place = error.place if error else self.machine.place
        self.lines.append(Shown(display, role, place, found, self.next_row, error))
        self._has_given_up |= self._is_hopeless(self.lines)
        if not found.rows:
            self._lines_beyond += 1
            return
        self.statements_to_last_line = self.machine.statements
        if not found.likeness:
            self._mismatches += 1
        # A result that matches nothing must not use up a question, whose answer is still needed.
        if found.likeness or role is not LineRole.RESULT or not self._is_question(self.next_row):
            self.next_row += found.rows
        elif self._mismatches > len(self.rows) + LOOKAHEAD:
            self._lines_beyond += 1
        if self.next_row == len(self.rows):
            self._note_lines_run()
            self.lines_run_on_printout = self.lines_run.copy()

    def _print(self, row: str) -> None:
        self.other_layouts |= Layout.PRINTER_ONLY
        if self._printer:
            self._printer(row)

    def _is_on_printout(self) -> bool:
        return Layout.PRINTER_ONLY not in self.setup.layout or "PRT" in self.machine.annunciators

    # Rows of dots.

    def _is_at_gap(self) -> bool:
        return self.next_row < len(self.rows) and is_gap(self.rows[self.next_row].text)

    def _is_in_gap(self) -> bool:
        return bool(self.gaps) and len(self.gaps[-1].lines) < self.gaps[-1].length

    def _leaves_out(self, line: DisplayLine) -> bool:
        """Add a line to the gap that the printout has here, if any, and return whether it did."""
        if self._is_at_gap() and not self._is_in_gap() and not is_gap(line.text):
            length = self.setup.gap_lengths.get(self.next_row)
            self._open_gap(self._longest_gap if length is None else length)
            self.unmeasured_gap = self.gaps[-1] if length is None else None
        if self._is_in_gap():
            self.gaps[-1].lines.append(line)
            self.statements_to_last_line = self.machine.statements
            self._has_given_up |= bool(self.unmeasured_gap) and not self._is_in_gap()
            return True
        return self.unmeasured_gap is not None

    def _open_gap(self, length: int) -> None:
        first = self.next_row
        while self._is_at_gap():
            self._record(DisplayLine(self.rows[self.next_row].text), LineRole.GAP)
        self.gaps.append(Gap(first, self.next_row, length))

    # RUN and READY.

    def _row_matching(self, form: re.Pattern[str], index: int) -> re.Match[str] | None:
        return form.match(upper(self.rows[index].text)) if index < len(self.rows) else None

    def _run_comes_next(self) -> bool:
        index = self.next_row
        while self._row_matching(READY, index):
            index += 1
        return self._row_matching(RUN, index) is not None

    def _ready_comes_next(self) -> bool:
        """Tell whether the next row is the READY that would show the end of this area's program."""
        ready = self._row_matching(READY, self.next_row)
        return ready is not None and int(ready["area"]) == self.machine.area

    def _may_restart(self) -> bool:
        """Tell whether RUN was typed at a point where the machine was waiting for its user."""
        if self.unmeasured_gap or not self._run_comes_next():
            return False
        if self.stop is Stop.ENDED:
            return True
        if self._ready_comes_next() and self.can_end:
            return False
        if self.stop is Stop.NEW_QUESTION:
            last = self.lines[-1]
            return last.role in (LineRole.QUESTION, LineRole.GAP) and bool(last.match.likeness)
        return self.stop is Stop.REPEATED_QUESTION

    def _read_run_command(self) -> tuple[int | None, int | None]:
        """Pass over RUN and any READY before it. Return the area and the line that they name."""
        area = line = None
        if self._run_comes_next():
            while ready := self._row_matching(READY, self.next_row):
                area = int(ready["area"])
                self._record(DisplayLine(ready.string), LineRole.COMMAND)
            run = self._row_matching(RUN, self.next_row)
            assert run is not None
            line = int(run["line"]) if run["line"] else None
            self._record(DisplayLine(self.rows[self.next_row].text), LineRole.COMMAND)
        return area, line

    # Questions and answers.

    def _answer(self, event: Event) -> Stop | None:
        """Answer an INP, or else return why the trial stops at it."""
        question = self._after_spilled(DisplayLine(event.line or "", event.numbers, True))
        identity = self.machine.statement, event.question
        is_repeated = identity in self._asked
        self._asked.add(identity)

        is_left_out = self._is_on_printout() and self._leaves_out(question)
        is_printed = is_left_out or self._take_question(question)
        if not self._is_in_gap() and self._is_abandoned(is_printed):
            answer = None
        elif self._given_answers is not None:
            answer = self._given_answer(self._given_answers, is_printed)
        else:
            answer = self._printed_answer(question) if is_printed else None
        if answer is not None:
            self.skipped_numbers += 0 if is_printed else len(question.numbers)
            self.machine.answer(answer)
            return None
        if not (is_printed or is_repeated):
            unmatched = Match(Likeness.NONE, rows=0)
            self.lines.append(
                Shown(question, LineRole.QUESTION, self.machine.place, unmatched, self.next_row)
            )
        return Stop.REPEATED_QUESTION if is_repeated else Stop.NEW_QUESTION

    def _take_question(self, question: DisplayLine) -> bool:
        """Record a question if the printout has it, and return whether it does."""
        self._split_question_from_answer(question)
        is_printed = self._find_question(question)
        if is_printed:
            self._record(question, LineRole.QUESTION)
        return is_printed

    def _find_question(self, question: DisplayLine) -> bool:
        """Return whether the printout has this question, and move to its row if so."""
        found = match(self.rows, self.next_row, question)
        if self._given_answers is not None:  # the printout may then leave out the dialogue
            if not (found.likeness and self._is_on_printout()):
                return False
            last_row = self.next_row + found.rows - 1
            return self._is_question(last_row) or (found.agrees and not question.numbers)
        if found.likeness:
            return True
        if self._run_comes_next():
            return False
        # The two are out of step. A question nearby is the best place to get back in.
        nearby = range(self._row_after_answer, min(len(self.rows), self.next_row + LOOKAHEAD))
        questions = [index for index in nearby if self._is_question(index)]
        alike = [index for index in questions if match(self.rows, index, question).agrees]
        if questions:
            self.next_row = (alike or questions)[0]
        return bool(questions)

    def _is_abandoned(self, is_printed: bool) -> bool:
        """Tell whether RUN was typed in place of an answer."""
        if not self._run_comes_next():
            return False
        if self._given_answers is not None and not is_printed:
            return False  # a later question may be the one at which it was typed
        may_be_answer = self.machine.asks_for_text and self._row_matching(RUN, self.next_row)
        if is_printed and may_be_answer:
            self.other_layouts |= Layout.RUN_IS_NO_ANSWER
            return Layout.RUN_IS_NO_ANSWER in self.setup.layout
        return True

    def _given_answer(self, answers: Iterator[str], is_question_printed: bool) -> str | None:
        written = next(answers, None)
        if written is None:
            return None
        answer = self._as_typed(written)
        numbers = () if self.machine.asks_for_text else (range(len(answer)),)
        echo = DisplayLine(answer, numbers, is_dialogue=True)
        if is_question_printed and not self._leaves_out(echo) and self._may_be_answer():
            echoes = (echo, DisplayLine(written, is_dialogue=True))
            if printed := [e for e in echoes if match(self.rows, self.next_row, e).agrees]:
                self._record(printed[0], LineRole.ANSWER)
        return answer

    def _printed_answer(self, question: DisplayLine) -> str | None:
        if self._is_in_gap() or self.unmeasured_gap:
            return None
        if self._is_at_gap() and not self.machine.asks_for_text:
            # The answers that are left out are lost, so the run goes on with the next one.
            self._open_gap(0)
            self._split_question_from_answer(question)
            if match(self.rows, self.next_row, question).agrees:
                self._record(question, LineRole.QUESTION)
        if not self._may_be_answer():
            return None
        answer, *more = (row.text for row in self.rows[self.next_row : self.next_row + 2])
        if len(answer) == WIDTH:
            self.other_layouts |= Layout.LONG_ANSWERS
            if Layout.LONG_ANSWERS in self.setup.layout:
                answer += "".join(more)
        typed = self._as_typed(answer)
        self._record(DisplayLine(answer, is_dialogue=True), LineRole.ANSWER)
        self._row_after_answer = self.next_row
        return typed.strip()

    def _may_be_answer(self) -> bool:
        return self.next_row < len(self.rows) and self.rows[self.next_row].side is not Side.DISPLAY

    def _as_typed(self, answer: str) -> str:
        """Return the keys for an answer that a book may have written as `2,5` or `1×10⁻⁵`."""
        nearest_rows = self.rows[self.next_row : self.next_row + 2]
        was_refused = any(row.text.lstrip().startswith("ERR-2") for row in nearest_rows)
        plain = with_plain_numbers(upper(straighten(answer)), self.setup.comma)
        if self.machine.asks_for_text or was_refused or not _NUMBER.fullmatch(plain):
            return answer
        typed = Comma.DECIMAL.plain(plain).strip()
        if ambiguous_numbers(answer):
            self.comma_answers.append(CommaAnswer(answer.strip(), typed))
        return typed

    def _is_question(self, index: int) -> bool:
        return self.rows[index].text.endswith("?")

    def _split_question_from_answer(self, question: DisplayLine) -> None:
        """Make two rows of a row such as `N? 5`, which is how a terminal shows an answer."""
        if self.next_row == len(self.rows):
            return
        number, text, _ = self.rows[self.next_row]
        *parts, answer = text.split("?", question.text.count("?"))
        asked = "?".join(parts) + "?"
        if parts and answer.strip() and compare(asked, question).likeness:
            apart = [PrintedRow(number, asked), PrintedRow(number, answer.strip())]
            self.rows = [*self.rows[: self.next_row], *apart, *self.rows[self.next_row + 1 :]]
