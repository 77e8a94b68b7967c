"""The machine as its drivers see it.

A driver is whatever connects the machine to a person or a test: the REPL, the panel, the web page
or the Python API. It can work the machine in two ways:

- A line at a time. It calls `enter`, and then `advance` from one event to the next.
- By keys and a clock. It calls `press` and `tick`, and draws the `view`.
"""

from collections.abc import Callable, Iterator

from fx702p.errors import Place
from fx702p.language.characters import readable
from fx702p.machine import listings, printer
from fx702p.machine.console import keypad
from fx702p.machine.console.faceplate import Faceplate
from fx702p.machine.console.input_queue import InputQueue
from fx702p.machine.console.processor import Processor
from fx702p.machine.console.typed_lines import is_program_line
from fx702p.machine.devices import Printer, Recorder
from fx702p.machine.display import WIDTH
from fx702p.machine.engine.debugger import Debugger
from fx702p.machine.engine.linker import lines_reached
from fx702p.machine.engine.run import Run
from fx702p.machine.events import Event, View
from fx702p.machine.state import State
from fx702p.number.inexact import INEXACT, Functions

__all__ = ["MAX_STATEMENTS", "SLICE", "WIDTH", "Machine", "is_program_line", "keypad", "printer"]

SLICE = 20_000  # the statements that `advance` runs at most before it returns
MAX_STATEMENTS = 10_000_000  # for a run that nobody watches, unless it is told otherwise
_TICK_SLICE = 100  # few enough for STOP to answer within a tenth of a second
_MAX_CATCH_UP_TICKS = 20


class Machine:
    def __init__(
        self,
        *,
        seed: int | None = None,
        keys: Callable[[], str] | None = None,
        printer: Printer | None = None,
        recorder: Recorder | None = None,
        functions: Functions = INEXACT,
        listener: Callable[[Event], None] = lambda event: None,
    ) -> None:
        """Make an empty machine.

        KEY calls `keys` for each press if that is given, and otherwise sees what `press` was
        given. `functions` replaces SIN, LN and their like. `listener` is told of every event.
        """
        self._state = state = State(seed)
        state.printer, state.recorder, state.functions = printer, recorder, functions
        self._unused_random = state.random.getstate()
        self._run = Run(state)
        self._processor = Processor(state, self._run, listener)
        self._input = InputQueue()
        self._faceplate = Faceplate(self._processor, self._input)
        state.scanner.source = keys or self._input.read_key
        self.memory = state.memory
        self.full_speed = False

    # A line at a time.

    def enter(self, text: str) -> None:
        """Type a line and press EXE. If INP is asking, any line but `MODE n` is its answer."""
        self._processor.enter(text)

    def enter_edited(self, text: str) -> None:
        """Enter a line that was called up for editing. It is taken as in WRT mode."""
        self._processor.enter_edited(text)

    def answer(self, text: str) -> None:
        self._run.answer(text)

    def advance(self, statements: int = SLICE) -> Event:
        """Run until there is something to report, or for so many statements at most."""
        return self._processor.advance(statements)

    def start(self, area: int, line: int | None = None, *, tracing: bool = False) -> None:
        """Start an area's program, or raise ERR-4 if there is nothing to run."""
        self._state.tracing = tracing
        self._run.start(area, line)

    def stop(self) -> None:
        """Stop after the statement under way. A signal handler may call this."""
        self._processor.stop()

    def cont(self) -> None:
        self._run.cont()

    def select(self, area: int) -> None:
        """Give up any running program and select an area. Call this after changing memory."""
        self._run.cancel()
        self._state.area = area
        self._faceplate.show_ready()

    def next_line_to_edit(self) -> str:
        return self._processor.next_line_to_edit()

    def flush(self) -> list[str]:
        """Finish the line that `PRT ...;` has left, if there is one."""
        return [readable(event.text) for event in self._state.flush()]

    # By keys and a clock. `now` is in seconds, from any start.

    def press(self, face: str, now: float, *, held: bool = False) -> None:
        """Press a key, or type a character. KEY sees a `held` key until its `release`."""
        self._catch_up(now)
        self._faceplate.press(face, now, held)

    def release(self, face: str) -> None:
        self._input.release(face)

    def type_lines(self, lines: Iterator[str]) -> None:
        """Enter each line when the machine is ready for it."""
        self._faceplate.type_lines(lines)

    def take_typed_line(self) -> str:
        """Remove what is being typed, so that a paste can go on from it."""
        return self._faceplate.take_typed_line()

    def tick(self, now: float, statements: int = _TICK_SLICE) -> float:
        """Do what is due, and return the seconds until there is more, which may be infinite."""
        return self._faceplate.tick(now, statements if self.full_speed else None)

    def view(self, now: float) -> View:
        return self._faceplate.view(now)

    def remark(self, text: str) -> None:
        """Set the view's message."""
        self._faceplate.message = text

    def switch_off(self) -> None:
        """Give up any program and reset the modes. Memory stays, and the keys do nothing."""
        self._faceplate.switch_off()

    def switch_on(self) -> None:
        self._faceplate.is_on = True

    @property
    def is_on(self) -> bool:
        return self._faceplate.is_on

    def _catch_up(self, now: float) -> None:
        """Finish what takes no time, so that keys typed ahead find the machine ready."""
        for _ in range(_MAX_CATCH_UP_TICKS):
            if self.tick(now) > 0:
                break

    # Devices and the debugger.

    def attach_printer(self, printer: Printer) -> None:
        self._state.printer = printer

    def reset(self) -> None:
        """Erase programs, variables, statistics and modes."""
        self._run.cancel()
        self.memory.clear()
        self._state.reset_modes()

    @property
    def debugger(self) -> Debugger:
        return self._state.debugger

    def single_step(self, statements: int) -> None:
        """Run so many statements and stop. If no program is under way, start the selected one."""
        if self.place is None:
            self._run.start(self.area)
        # An INP that is asking has begun already, and is the first of them.
        self.debugger.statements_left = statements if self.question is None else statements - 1
        self.cont()

    def stack(self) -> list[str]:
        """Describe where the program is, and its subroutines and loops."""
        return list(listings.stack(self._state)) if self.place else []

    # What can be seen of it.

    @property
    def area(self) -> int:
        return self._state.area

    @property
    def place(self) -> Place | None:
        return self._run.place

    @property
    def offset(self) -> int:
        """Where the statement under way starts in the codes of its line."""
        return self._state.statement.at if self._state.statement else 0

    @property
    def statement(self) -> object:
        """A token for the statement under way, which is good only for comparing with others."""
        return self._state.statement

    @property
    def question(self) -> str | None:
        """The prompt of an INP that waits for its answer."""
        return self._run.question

    @property
    def asks_for_text(self) -> bool:
        return self._state.asks_for_text

    @property
    def lines_reached(self) -> set[Place]:
        """Every line that the latest run has reached."""
        return {entry.place for entry in lines_reached(self._state)}

    @property
    def stopped(self) -> bool:
        """Whether there is a program that CONT would resume."""
        return self._run.stopped

    @property
    def statements(self) -> int:
        """The number of statements that this machine has run."""
        return self._state.statements

    @property
    def annunciators(self) -> list[str]:
        return self._processor.annunciators()

    @property
    def ready(self) -> str:
        return self._processor.ready_display()

    @property
    def unfinished(self) -> str:
        """What `PRT ...;` has left on the display."""
        return readable(self._state.display.text)

    @property
    def used_random(self) -> bool:
        """Whether RAN# has been read since the machine was made."""
        return self._state.random.getstate() != self._unused_random

    @property
    def idle_scans(self) -> int:
        """How many times in a row KEY has found no key."""
        return self._state.scanner.idle_scans
