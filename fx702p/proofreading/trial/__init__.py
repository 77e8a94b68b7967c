"""Runs a program along its printout, as the person who made the printout would have.

Its `transcript` keeps a place in the printout, and goes on by a row for each line that is shown.
That tells its `dialogue` which row answers an INP, and it shows where RUN was typed again. A trial
records what was shown and why it stopped. Whether that is a pass is decided in `comparison.py`.
"""

from collections.abc import Generator, Iterator, Sequence
from enum import Enum, auto
from functools import cached_property

from fx702p.errors import CalculatorError, Place
from fx702p.language.characters import readable, to_machine
from fx702p.language.check.flow import Flow
from fx702p.machine.calculator import WIDTH, Machine
from fx702p.machine.devices import Printer
from fx702p.machine.events import Event, Kind
from fx702p.media.loading import launch
from fx702p.number.inexact import INEXACT, Functions
from fx702p.proofreading.matching.typography import DisplayLine
from fx702p.proofreading.printout.rows import BARE_READY, READY, RUN, PrintedRow
from fx702p.proofreading.setup import Layout, Setup
from fx702p.proofreading.trial.dialogue import Dialogue
from fx702p.proofreading.trial.transcript import Hopeless, LineRole, Shown, Transcript

__all__ = ["Hopeless", "LineRole", "Shown", "Stop", "Trial"]

_SLICE = 1000  # statements between two looks at the clock
_STATEMENTS_TO_END = 1_000_000  # after the printout's last row: half a day on the real machine
_STATEMENTS_AFTER_CUT = 20_000  # the same, where the program need not end
_MAX_IDLE_SCANS = 2000


class Stop(Enum):
    """Why a trial stopped."""

    ENDED = auto()  # the program reached its end, or an error
    REPEATED_QUESTION = auto()  # there is no answer to a question that was asked before
    NEW_QUESTION = auto()  # there is no answer to a question that is asked for the first time
    WAITS_FOR_KEY = auto()
    SEEN_ENOUGH = auto()  # the program is still showing lines
    STATEMENT_LIMIT = auto()
    OUT_OF_TIME = auto()


class Trial:
    def __init__(
        self,
        setup: Setup,
        *,
        functions: Functions = INEXACT,
        printer: Printer | None = None,
        is_hopeless: Hopeless = lambda lines: False,
        longest_gap: int = 0,
    ) -> None:
        """Prepare a run, which gives up once the lines that it has shown are hopeless.

        At a gap whose length the setup lacks, it collects up to `longest_gap` lines and stops.
        """
        self.setup = setup
        self.stop = Stop.SEEN_ENOUGH
        self.interrupted: list[Place] = []  # where the program was asking when READY came
        self._printer = printer
        self._other_layouts = Layout.USUAL
        self._asked: set[tuple[object, int]] = set()  # as statement and index of its variable
        self._starts: list[Place] = []  # of each RUN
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
        self.transcript = Transcript(setup, self.machine, is_hopeless, longest_gap)
        self.dialogue = Dialogue(setup, self.machine, self.transcript)

    def run(self) -> Iterator[None]:
        """Run the program, and yield now and then so that a caller can stay responsive."""
        setup, machine = self.setup, self.machine
        line = None
        if Layout.RUN_IS_A_RESULT not in setup.layout:
            self._read_bare_ready(must_precede_run=True)
            _, line = self._read_run_command()
        if line is not None or len(self.lines) > 1:
            self._other_layouts |= Layout.RUN_IS_A_RESULT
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
            self.transcript.record(DisplayLine(str(error)), LineRole.RESULT, error)
            self.stop = Stop.ENDED
        is_at_last_row = self.transcript.next_row == len(self.rows) - 1
        if self.stop is Stop.ENDED and is_at_last_row and self.transcript.is_at_gap():
            self.transcript.open_gap(0)  # dots before a closing READY need not stand for anything
        yield

    @property
    def rows(self) -> list[PrintedRow]:
        return self.transcript.rows

    @property
    def lines(self) -> list[Shown]:
        return self.transcript.lines

    @property
    def other_layouts(self) -> Layout:
        """The layouts under which this run would have gone otherwise."""
        return self._other_layouts | self.dialogue.other_layouts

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

    def _run_until_stop(self) -> Generator[None, None, Stop]:
        stop = yield from self._follow_events()
        self.transcript.note_lines_run()
        if stop is Stop.ENDED:
            self._read_bare_ready(must_precede_run=False)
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
        if self.transcript.is_on_printout():
            unfinished = self._unfinished if machine.unfinished else DisplayLine("")
            self._show(self._after_spilled(unfinished))
        return stop

    def _reason_to_give_up(self) -> Stop | None:
        if self.transcript.has_seen_enough:
            return Stop.SEEN_ENOUGH
        if self._spilled.text and len(self._spilled.text) > self._longest_line:
            return Stop.SEEN_ENOUGH
        if self.machine.idle_scans > _MAX_IDLE_SCANS:
            return Stop.WAITS_FOR_KEY
        silence = self.machine.statements - self.transcript.statements_to_last_line
        allowed = _STATEMENTS_AFTER_CUT if self.setup.printout.is_cut else _STATEMENTS_TO_END
        if silence > allowed and self.transcript.is_through:
            return Stop.STATEMENT_LIMIT
        return Stop.OUT_OF_TIME if self.setup.is_out_of_time else None

    @cached_property
    def _longest_line(self) -> int:
        """The length of a line that the whole printout could not hold."""
        return sum(len(row.text) + WIDTH for row in self.rows)

    # What the program shows.

    def _observe(self, event: Event) -> None:
        if event.kind is Kind.LOADING:
            self.transcript.note_lines_run()
        elif event.kind is Kind.UNFINISHED:
            self._unfinished = DisplayLine(event.text, event.numbers)
        elif event.kind is Kind.SPILLED:
            self._spilled = self._after_spilled(DisplayLine(event.text, event.numbers))
        elif event.line is not None:
            display = self._after_spilled(DisplayLine(event.line, event.numbers))
            if event.kind is Kind.FAILED:  # neither a gap nor a printer that is off may hide it
                self.transcript.record(display, LineRole.RESULT, event.error)
            elif self.transcript.is_on_printout():
                self._show(display, event.error)

    def _answer(self, event: Event) -> Stop | None:
        """Answer an INP, or else return why the trial stops at it."""
        question = self._after_spilled(DisplayLine(event.line or "", event.numbers, True))
        identity = self.machine.statement, event.question
        is_repeated = identity in self._asked
        self._asked.add(identity)
        if self.dialogue.answer(question, is_repeated=is_repeated):
            return None
        return Stop.REPEATED_QUESTION if is_repeated else Stop.NEW_QUESTION

    def _show(self, shown: DisplayLine, error: CalculatorError | None = None) -> None:
        result = shown._replace(text=readable(shown.text), may_be_rounded=self.setup.rounded)
        if result.text and not self.transcript.leaves_out(result):
            self.transcript.record(result, LineRole.RESULT, error)

    def _after_spilled(self, rest: DisplayLine) -> DisplayLine:
        """Join a line to the start of it that the display has already given up."""
        start, self._spilled = self._spilled, DisplayLine("")
        shift = len(start.text)
        moved = tuple(range(part.start + shift, part.stop + shift) for part in rest.numbers)
        return rest._replace(text=start.text + rest.text, numbers=start.numbers + moved)

    def _print(self, row: str) -> None:
        self._other_layouts |= Layout.PRINTER_ONLY
        if self._printer:
            self._printer(row)

    # RUN and READY.

    def _ready_comes_next(self) -> bool:
        """Tell whether the next row is the READY that would show the end of this area's program."""
        ready = self.transcript.row_matching(READY, self.transcript.next_row)
        return ready is not None and int(ready["area"]) == self.machine.area

    def _may_restart(self) -> bool:
        """Tell whether RUN was typed at a point where the machine was waiting for its user."""
        if self.transcript.unmeasured_gap or not self.transcript.run_comes_next():
            return False
        if self.stop is Stop.ENDED:
            return True
        if self._ready_comes_next() and self.can_end:
            return False
        if self.stop is Stop.NEW_QUESTION:
            last = self.lines[-1]
            return last.role in (LineRole.QUESTION, LineRole.GAP) and bool(last.match.likeness)
        return self.stop is Stop.REPEATED_QUESTION

    def _read_bare_ready(self, *, must_precede_run: bool) -> None:
        """Pass over a READY that has no area, at a point where no program is running."""
        transcript = self.transcript
        ready = transcript.row_matching(BARE_READY, transcript.next_row)
        if ready and (
            transcript.row_matching(RUN, transcript.next_row + 1) or not must_precede_run
        ):
            transcript.record(DisplayLine(ready.string), LineRole.COMMAND)

    def _read_run_command(self) -> tuple[int | None, int | None]:
        """Pass over RUN and any READY before it. Return the area and the line that they name."""
        area = line = None
        if self.transcript.run_comes_next():
            while ready := self.transcript.row_matching(READY, self.transcript.next_row):
                area = int(ready["area"])
                self.transcript.record(DisplayLine(ready.string), LineRole.COMMAND)
            run = self.transcript.row_matching(RUN, self.transcript.next_row)
            assert run is not None
            line = int(run["line"]) if run["line"] else None
            self.transcript.record(
                DisplayLine(self.rows[self.transcript.next_row].text), LineRole.COMMAND
            )
            self.dialogue.row_after_input = self.transcript.next_row
        return area, line
