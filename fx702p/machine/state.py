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

# An action does a statement's work and returns the statement to take next, or None at the end.
# One that has something to report is a generator of events, and returns the same.
Dialogue = Generator[Event, str, "Statement | None"]
Action = Callable[["State", "Statement"], "Statement | Dialogue | None"]


class Statement:
    """One statement at its place in a program, linked to what follows it."""

    __slots__ = ("action", "at", "following", "label", "next_line", "place", "source")

    def __init__(self, action: Action, place: Place, source: bytes, at: int = 0) -> None:
        self.action = action
        self.label: int | None = None  # by which the compiled program can be entered here
        self.place = place
        self.source = source
        self.at = at
        self.following: Statement | None = None
        self.next_line: Statement | None = None


class Program(NamedTuple):
    """The lines that have run so far, as one function of the state and a label."""

    run: Callable[["State", int], "Statement | Dialogue | None"]
    line_count: int
    statement_count: int  # which is the most that it runs between two looks at its budget
    # If a statement fails, this many have run since the budget was last charged.
    uncharged_at: Mapping[Statement, int]


class Loop:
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

        self.wait: int | None = None
        self.linked: tuple[Area, ...] = ()  # the areas that `lines` was made from
        self.lines: list[dict[int, Statement]] = []  # by area and line number
        self.program: Program | None = None
        self.uncompiled = 0  # statements run one by one, since compiling was last considered
        self.statement: Statement | None = None
        self.last_begun: Statement | None = None  # the first statement of the latest slice
        self.calls: list[
            tuple[Statement, Statement | None]
        ] = []  # each GSB, and where it returns to
        self.loops: list[Loop] = []
        self.statements = 0
        self.deadline = 0
        self.budget = 0  # the statements left to the inner loop
        self.stop_pressed = False
        self.has_stopped = False  # during the latest statement
        self.in_traced_line = False
        self.asks_for_text = False

    def reset_modes(self) -> None:
        """Set what power-off does not keep."""
        self.area = self.called_up = 0
        self.angle = Angle.DEG
        self.format = Format()
        self.writing = self.tracing = self.printing = False
        self.answer = ZERO
        self.debugger = Debugger(self.variables)

    def finish_line(self) -> str:
        text, paper = self.display.take()
        if paper:
            self.print(paper)
        return text

    def flush(self) -> Iterator[Event]:
        """Report what `PRT ...;` has left on the display."""
        if text := self.finish_line():
            yield Event(Kind.SHOWN, text)

    def stop(self, reason: str = "") -> Iterator[Event]:
        yield from self.flush()
        yield Event(Kind.STOPPED, reason)

    def print(self, text: str) -> None:
        if self.printing and self.printer:
            for row in rows(text):
                self.printer(row)

    def shown(self, text: str) -> Event:
        """A display that is also printed."""
        self.print(text)
        return Event(Kind.SHOWN, text)

    def require_printer(self) -> None:
        if self.printing and not self.printer:
            cause = "MODE 7 is on and no printer is attached; use MODE 8, or --printer FILE"
            raise CalculatorError(Err.OPTION, cause)
