"""Everything that a running statement can read or change."""

import random
from collections.abc import Callable, Generator, Iterator, Mapping
from typing import NamedTuple

from fx702p.errors import CalculatorError, Err, Place
from fx702p.machine.devices import Printer, Recorder
from fx702p.machine.display import Display
from fx702p.machine.engine.debugger import Debugger
from fx702p.machine.events import Event, Kind
from fx702p.machine.memory import Area, Memory
from fx702p.machine.printer import rows
from fx702p.machine.scanner import Scanner
from fx702p.number.arithmetic import ZERO, Number
from fx702p.number.formats import Format
from fx702p.number.inexact import INEXACT
from fx702p.number.trigonometry import Angle

# An action does a statement's work, and returns the statement to run next or None at the end.
# An action that has something to report is a generator, which is called a dialogue. It yields
# events, is sent the answers to its questions, and returns the next statement in the same way.
Dialogue = Generator[Event, str, "Statement | None"]
Action = Callable[["State", "Statement"], "Statement | Dialogue | None"]


class Statement:
    """One statement at its place in a program, linked to what follows it."""

    __slots__ = ("action", "at", "following", "label", "next_line", "place", "source")

    def __init__(self, action: Action, place: Place, source: bytes, at: int = 0) -> None:
        self.action = action
        self.place = place
        self.source = source  # the codes of its whole line
        self.at = at  # its offset in those
        self.following: Statement | None = None
        self.next_line: Statement | None = None  # where a false IF goes
        self.label: int | None = None  # set if the compiled program can be entered here


class Program(NamedTuple):
    """The lines that have run so far, compiled to one function of the state and a label."""

    run: Callable[["State", int], "Statement | Dialogue | None"]
    line_count: int
    statement_count: int  # which is the most that it runs between two looks at its budget
    # If a statement fails, this many have run since the budget was last charged.
    uncharged_at: Mapping[Statement, int]


class Call(NamedTuple):
    """A subroutine that is under way."""

    gsb: Statement
    returns_to: Statement | None


class Loop:
    """A FOR loop that is under way."""

    __slots__ = ("body", "cell", "counts_down", "increment", "limit")

    def __init__(self, cell: int, limit: Number, increment: Number, body: Statement | None) -> None:
        self.cell = cell
        self.limit = limit
        self.increment = increment
        self.counts_down = increment < 0
        self.body = body


class State:
    def __init__(self, seed: int | None) -> None:
        self.memory = Memory()
        self.variables = self.memory.variables
        self.numbers = self.variables.numbers
        self.display = Display()
        self.scanner = Scanner()
        self.printer: Printer | None = None
        self.recorder: Recorder | None = None
        self.functions = INEXACT
        self.random = random.Random(seed)
        self.reset_modes()

        # The programs in the form in which they run.
        self.linked_areas: tuple[Area, ...] = ()  # the areas that `lines` was made from
        self.lines: list[dict[int, Statement]] = []  # the first statement, by area and line number
        self.program: Program | None = None
        self.uncompiled = 0  # statements run one by one since compiling was last considered

        # The run that is under way.
        self.statement: Statement | None = None
        self.calls: list[Call] = []
        self.loops: list[Loop] = []
        self.wait: int | None = None  # WAIT's ticks, or None if PRT waits for CONT
        self.asks_for_text = False  # whether the latest INP was for a string
        self.stop_pressed = False
        self.has_stopped = False  # whether the latest statement stopped the program
        self.in_traced_line = False  # whether TRACE has shown this line's place already

        # The count of statements, by which a run is cut into slices.
        self.statements = 0  # since the machine was made
        self.slice_end = 0  # the count at which the present slice is over
        self.budget = 0  # how many the executor's inner loop may still run
        self.last_begun: Statement | None = None  # the one with which that loop last began

    def reset_modes(self) -> None:
        """Reset all that the machine forgets when it is switched off."""
        self.area = 0
        self.edited_line = 0  # the number of the line that was last put up for editing
        self.angle = Angle.DEG
        self.format = Format()
        self.writing = False  # WRT mode
        self.tracing = False
        self.printing = False  # MODE 7
        self.answer = ZERO  # ANS
        self.debugger = Debugger(self.variables)

    def finish_line(self) -> str:
        """Print the line that PRT has built, return its text, and start a new one."""
        text, paper = self.display.take()
        if paper:
            self.print(paper)
        return text

    def flush(self) -> Iterator[Event]:
        """Report what `PRT ...;` has left on the display."""
        numbers = self.display.numbers
        if text := self.finish_line():
            yield Event(Kind.SHOWN, text, numbers=numbers)

    def stop(self, reason: str = "") -> Iterator[Event]:
        yield from self.flush()
        yield Event(Kind.STOPPED, reason)

    def print(self, text: str) -> None:
        if self.printing and self.printer:
            for row in rows(text):
                self.printer(row)

    def shown(self, text: str) -> Event:
        """Print a display under MODE 7, and return the event that shows it."""
        self.print(text)
        return Event(Kind.SHOWN, text)

    def require_printer(self) -> None:
        if self.printing and not self.printer:
            cause = "MODE 7 is on and no printer is attached; use MODE 8, or --printer FILE"
            raise CalculatorError(Err.OPTION, cause)
