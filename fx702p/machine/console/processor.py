"""Takes typed lines, and advances them and the program from event to event."""

from collections.abc import Callable
from decimal import localcontext

from fx702p.machine.console.typed_lines import MODE_KEYS, TypedLines
from fx702p.machine.engine.run import Run
from fx702p.machine.events import Event, Job
from fx702p.machine.state import State
from fx702p.number.arithmetic import CUT


class Processor:
    def __init__(self, state: State, run: Run, listener: Callable[[Event], None]) -> None:
        self.lines = TypedLines(state, run)
        self._state, self._run, self._listener = state, run, listener
        self._typed: Job | None = None

    def enter(self, text: str) -> None:
        """MODE is a key, so it is never an answer. MODE 0 leaves an INP (manual, page 58)."""
        if self._run.question is None or MODE_KEYS.fullmatch(text):
            self.command(text)
        else:
            self._run.answer(text)

    def command(self, text: str, typed: str = "") -> None:
        """Carry out a line, even while INP is asking. The printer gets what was `typed`."""
        self._typed = self.lines.job(text, typed or text)

    def abandon_command(self) -> None:
        self._typed = None

    def stop(self) -> None:
        self._state.stop_pressed = self._run.running or self._typed is not None

    def advance(self, statements: int) -> Event:
        with localcontext(CUT):
            event = self._advance_command() or self._run.advance(statements)
        self._listener(event)
        return event

    def annunciators(self) -> list[str]:
        state = self._state
        flags = {"STOP": self._run.stopped, state.angle.name: True}
        flags |= {"TRACE": state.tracing, "PRT": state.printing}
        return ["WRT" if state.writing else "RUN", *(name for name, on in flags.items() if on)]

    def _advance_command(self) -> Event | None:
        if self._typed is None:
            return None
        if self._state.stop_pressed and not self._run.running:
            self._state.stop_pressed = False
        elif event := next(self._typed, None):
            return event
        self._typed = None
        return None
