"""The machine as its drivers see it: start something, then advance from event to event."""

from collections.abc import Callable
from decimal import localcontext

from fx702p.machine.console.typed_lines import Entry
from fx702p.machine.engine.run import Run
from fx702p.machine.events import Event, Job, Kind
from fx702p.machine.state import State
from fx702p.number.arithmetic import CUT

SLICE = 20_000  # statements


class Calculator:
    def __init__(self, next_press: Callable[[], str] = lambda: "", seed: int | None = None) -> None:
        self.state = State(next_press, seed)
        self.memory = self.state.memory
        self.run = Run(self.state)
        self.entry = Entry(self.state, self.run)
        self.question: str | None = None  # the prompt of an INP that waits for its answer
        self._typed: Job | None = None
        self._answer: str | None = None

    def enter(self, text: str) -> None:
        """Type a line and press EXE: an answer if INP is asking, and otherwise a command."""
        if self.question is None:
            self._typed = self.entry.job(text)
        else:
            self._answer, self.question = text, None

    def press_stop(self) -> None:
        """Stop after the statement under way. A signal handler may call this."""
        self.state.stop_pressed = self.run.running

    def abandon_command(self) -> None:
        self._typed = None

    def annunciators(self) -> list[str]:
        state = self.state
        flags = {"STOP": self.run.stopped, state.angle.name: True}
        flags |= {"TRACE": state.tracing, "PRT": state.printing}
        return ["WRT" if state.writing else "RUN", *(name for name, on in flags.items() if on)]

    def advance(self, statements: int = SLICE) -> Event:
        """Run until there is something to report, or for so many statements at most."""
        if self.question is not None:
            return Event(Kind.ASKING, self.question)
        with localcontext(CUT):
            if self._typed and (event := next(self._typed, None)):
                return event
            self._typed = None
            return self._advance_program(statements)

    def _advance_program(self, statements: int) -> Event:
        run, state = self.run, self.state
        if not (run.job and run.running):
            return Event(Kind.READY)
        state.deadline = state.statements + statements
        answer, self._answer = self._answer, None
        try:
            event = next(run.job) if answer is None else run.job.send(answer)
        except StopIteration:
            event = Event(Kind.READY)
        if event.kind in (Kind.PAUSED, Kind.STOPPED):
            run.halt()
            state.has_stopped |= event.kind is Kind.STOPPED
        elif event.kind in (Kind.FAILED, Kind.READY):
            run.cancel()
        elif event.kind is Kind.ASKING:
            self.question = event.text
        return event
