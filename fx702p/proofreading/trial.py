"""Runs a program along its printout, as the person who made the printout would have.

A trial keeps its place in the printout, and moves on by a row for each line that is shown. That
tells it which row answers an INP, and where RUN was typed again. It records what was shown and
why it stopped. Whether that is a pass is decided in `comparison.py`.
"""

import re
from collections.abc import Callable, Generator, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property

from fx702p.errors import CalculatorError, Place
from fx702p.language.characters import readable, to_machine, upper
from fx702p.language.check.flow import Flow
from fx702p.machine.calculator import WIDTH, Machine
from fx702p.machine.devices import Printer
from fx702p.machine.events import Event, Kind
from fx702p.media.loading import launch
from fx702p.number.inexact import INEXACT, Functions
from fx702p.proofreading.printout import READY, RUN, PrintedRow
from fx702p.proofreading.setup import Layout, Setup
from fx702p.proofreading.typography import DisplayLine, Likeness, Match, compare
from fx702p.proofreading.wrapping import match

LOOKAHEAD = 20  # lines, within which the printout and the run can get back in step

_SLICE = 1000  # statements between two looks at the clock
_STATEMENTS_TO_END = 1_000_000  # after the printout's last row: half a day on the real machine
_STATEMENTS_AFTER_CUT = 20_000  # the same, where the program need not end
_MAX_IDLE_SCANS = 2000
_NUMBER_WITH_COMMA = re.compile(r" *[-+]?[0-9 ]*,[0-9 ]+(E.*)?")


class LineRole(Enum):
    RESULT = auto()
    QUESTION = auto()
    ANSWER = auto()
    COMMAND = auto()  # RUN, or the READY before it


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


class Trial:
    def __init__(
        self,
        setup: Setup,
        *,
        functions: Functions = INEXACT,
        printer: Printer | None = None,
        is_hopeless: Callable[[list[Shown]], bool] = lambda lines: False,
    ) -> None:
        """Prepare a run, which gives up once the lines that it has shown are hopeless."""
        self.setup = setup
        self.rows = setup.printout.rows
        self.next_row = 0
        self.lines: list[Shown] = []
        self.stop = Stop.SEEN_ENOUGH
        self.other_layouts = Layout.USUAL  # those under which this run would have gone otherwise
        self.statements_to_last_line = 0
        self.skipped_numbers = 0  # in questions that a printout of results leaves out
        self._printer, self._is_hopeless = printer, is_hopeless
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

    def run(self) -> Iterator[None]:
        """Run the program, and yield now and then so that a caller can stay responsive."""
        setup, machine = self.setup, self.machine
        area = setup.printout.area if setup.area is None else setup.area
        line = None
        if Layout.RUN_IS_A_RESULT not in setup.layout:
            _, line = self._read_run_command()
        if line is not None:
            self.other_layouts |= Layout.RUN_IS_A_RESULT
        try:
            start = setup.line or line
            launch(machine, setup.contents, area, start, setup.defm, tracing=setup.trace)
            self.stop = yield from self._run_until_stop()
            while self._may_restart():
                area, line = self._read_run_command()
                machine.start(machine.area if area is None else area, line, tracing=setup.trace)
                self.stop = yield from self._run_until_stop()
        except CalculatorError as error:
            self._record(DisplayLine(str(error)), LineRole.RESULT, error)
            self.stop = Stop.ENDED
        yield

    def is_endless(self, unprinted: Sequence[Shown]) -> bool:
        """Tell whether the program has no way to end, nor to ask once the printout has ended.

        `unprinted` are the lines that it was seen to show after that. It may meet an error some
        day, as a number that keeps doubling will, but none must be in sight.
        """
        here = unprinted[0].place if unprinted else self.machine.place
        if here is None or self.stop in (Stop.ENDED, Stop.NEW_QUESTION, Stop.REPEATED_QUESTION):
            return False
        flow = Flow({number: area.lines for number, area in enumerate(self.machine.memory.areas)})
        return not (flow.can_end(self._starts) or flow.can_ask(here))

    def _run_until_stop(self) -> Generator[None, None, Stop]:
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
            self._record(self._after_spilled(unfinished), LineRole.RESULT)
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
        if event.kind is Kind.UNFINISHED:
            self._unfinished = DisplayLine(event.text, event.numbers)
        elif event.kind is Kind.SPILLED:
            self._spilled = self._after_spilled(DisplayLine(event.text, event.numbers))
        elif event.line is not None:
            display = self._after_spilled(DisplayLine(event.line, event.numbers))
            # An error must not go unseen just because the printer was off.
            if self._is_on_printout() or event.kind is Kind.FAILED:
                self._record(display, LineRole.RESULT, event.error)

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

    def _print(self, row: str) -> None:
        self.other_layouts |= Layout.PRINTER_ONLY
        if self._printer:
            self._printer(row)

    def _is_on_printout(self) -> bool:
        return Layout.PRINTER_ONLY not in self.setup.layout or "PRT" in self.machine.annunciators

    # RUN and READY.

    def _row_matching(self, form: re.Pattern[str], index: int) -> re.Match[str] | None:
        return form.match(upper(self.rows[index].text)) if index < len(self.rows) else None

    def _run_comes_next(self) -> bool:
        index = self.next_row
        while self._row_matching(READY, index):
            index += 1
        return self._row_matching(RUN, index) is not None

    def _may_restart(self) -> bool:
        """Tell whether RUN was typed at a point where the machine was waiting for its user."""
        if self.stop is Stop.NEW_QUESTION:
            is_printed = self.lines[-1].role is LineRole.QUESTION and self.lines[-1].match.likeness
            return bool(is_printed) and self._run_comes_next()
        return self.stop in (Stop.ENDED, Stop.REPEATED_QUESTION) and self._run_comes_next()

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

        self._split_question_from_answer(question)
        is_printed = self._find_question(question)
        if is_printed:
            self._record(question, LineRole.QUESTION)
        if self._is_abandoned(is_printed):
            answer = None
        elif self._given_answers is not None:
            answer = self._given_answer(self._given_answers, is_printed)
        else:
            answer = self._printed_answer() if is_printed else None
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
        answer = next(answers, None)
        if answer is not None and is_question_printed:
            numbers = () if self.machine.asks_for_text else (range(len(answer)),)
            echo = DisplayLine(answer, numbers, is_dialogue=True)
            if match(self.rows, self.next_row, echo).agrees:
                self._record(echo, LineRole.ANSWER)
        return answer

    def _printed_answer(self) -> str | None:
        texts = [row.text for row in self.rows[self.next_row : self.next_row + 2]]
        if not texts:
            return None
        answer = texts[0]
        if len(answer) == WIDTH:
            self.other_layouts |= Layout.LONG_ANSWERS
            if Layout.LONG_ANSWERS in self.setup.layout:
                answer = "".join(texts)
        self._record(DisplayLine(answer, is_dialogue=True), LineRole.ANSWER)
        self._row_after_answer = self.next_row
        was_refused = texts[-1].lstrip().startswith("ERR-2")
        if _NUMBER_WITH_COMMA.fullmatch(answer) and not (self.machine.asks_for_text or was_refused):
            return answer.replace(",", ".")
        return answer.strip()

    def _is_question(self, index: int) -> bool:
        return self.rows[index].text.endswith("?")

    def _split_question_from_answer(self, question: DisplayLine) -> None:
        """Make two rows of a row such as `N? 5`, which is how a terminal shows an answer."""
        if self.next_row == len(self.rows):
            return
        number, text = self.rows[self.next_row]
        *parts, answer = text.split("?", question.text.count("?"))
        asked = "?".join(parts) + "?"
        if parts and answer.strip() and compare(asked, question).likeness:
            apart = [PrintedRow(number, asked), PrintedRow(number, answer.strip())]
            self.rows = [*self.rows[: self.next_row], *apart, *self.rows[self.next_row + 1 :]]
