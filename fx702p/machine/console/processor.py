"""Takes typed lines, and advances them and the running program from one event to the next.

A typed command has priority over the program, so `MODE 5` can be given while INP is asking.
The keys and the pacing reach the rest of the machine only through this class.
"""

from collections.abc import Callable
from contextlib import suppress
from decimal import localcontext
from enum import Enum, auto

from fx702p.errors import CalculatorError
from fx702p.machine import listings
from fx702p.machine.console.timing import seconds_for
from fx702p.machine.console.typed_lines import MODE_KEYS, TypedLines
from fx702p.machine.engine.run import Run
from fx702p.machine.events import Event, Job
from fx702p.machine.state import State
from fx702p.number.arithmetic import CUT
from fx702p.number.formats import Format, show


class ProgramStatus(Enum):
    NONE = auto()  # no program is under way
    RUNNING = auto()
    ASKING = auto()  # INP waits for its answer
    STOPPED = auto()  # CONT would resume it


class Processor:
    def __init__(self, state: State, run: Run, listener: Callable[[Event], None]) -> None:
        self._state = state
        self._run = run
        self._listener = listener
        self._typed_lines = TypedLines(state, run)
        self._command: Job | None = None  # the typed line that is being carried out

    # Giving it work.

    def enter(self, text: str) -> None:
        """Take a line as the answer to INP if that is asking, and otherwise as a command.

        MODE is a key, so it is never an answer. MODE 0 leaves an INP (manual, page 58).
        """
        if self.status is ProgramStatus.ASKING and not MODE_KEYS.fullmatch(text):
            self._run.answer(text)
        else:
            self.command(text)

    def enter_edited(self, text: str) -> None:
        self._command = self._typed_lines.job(text, text, is_edited=True)

    def command(self, text: str, typed: str = "") -> None:
        """Carry out a line, even while INP is asking. The printer gets what was `typed`."""
        self._command = self._typed_lines.job(text, typed or text)

    def abandon_command(self) -> None:
        self._command = None

    def abandon_program(self) -> None:
        self._run.cancel()

    def stop(self) -> None:
        """Stop the program or the command after the statement under way."""
        self._state.stop_pressed = self._run.running or self._command is not None

    def feed_paper(self) -> None:
        """Print a blank row. AC does this, and it has to work even if the printer fails."""
        with suppress(CalculatorError):
            self._state.print("")

    def power_down(self) -> None:
        """Forget all that the real machine loses when it is switched off (manual, page 13)."""
        self.abandon_command()
        self.abandon_program()
        self._state.reset_modes()
        self._typed_lines = TypedLines(self._state, self._run)

    # Advancing it.

    def advance(self, statements: int) -> Event:
        with localcontext(CUT):
            event = self._advance_command() or self._run.advance(statements)
        self._listener(event)
        return event

    def advance_timed(self) -> tuple[Event, float]:
        """Advance by one statement at most, and also return the real machine's time for that."""
        self._state.last_begun = None
        event = self.advance(1)
        statement = self._state.last_begun
        return event, seconds_for(statement.source, statement.at) if statement else 0

    def _advance_command(self) -> Event | None:
        if self._command is None:
            return None
        if self._state.stop_pressed and not self._run.running:
            self._state.stop_pressed = False
        elif event := next(self._command, None):
            return event
        self._command = None
        return None

    # What the keys and the display need to know.

    @property
    def status(self) -> ProgramStatus:
        if self._run.question is not None:
            return ProgramStatus.ASKING
        if self._run.running:
            return ProgramStatus.RUNNING
        return ProgramStatus.STOPPED if self._run.stopped else ProgramStatus.NONE

    @property
    def in_wrt_mode(self) -> bool:
        return self._state.writing

    @property
    def free_steps(self) -> int:
        return self._state.memory.free

    @property
    def keyboard_is_idle(self) -> bool:
        """Whether KEY found no key when it last looked."""
        return self._state.scanner.idle_scans > 0

    def annunciators(self) -> list[str]:
        state = self._state
        is_lit = {
            "RUN": not state.writing,
            "WRT": state.writing,
            "STOP": self._run.stopped,
            state.angle.name: True,
            "TRACE": state.tracing,
            "PRT": state.printing,
        }
        return [name for name in is_lit if is_lit[name]]

    def ready_display(self) -> str:
        return listings.ready(self._state)

    def last_answer(self) -> str:
        """Return the ten digits that the ANS key types."""
        return show(self._state.answer, Format())

    def next_line_to_edit(self) -> str:
        return listings.line_to_edit(self._state)

    def start_of_line(self, first_typed: str) -> str:
        """Return the result on display if a line that starts like this goes on from it."""
        if self.status is ProgramStatus.ASKING:
            return ""
        return self._typed_lines.start_for(first_typed)

    def forget_result(self) -> None:
        """Note that the last result has left the display, so no line can go on from it."""
        self._typed_lines.result = ""
