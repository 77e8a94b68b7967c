"""The one program that is under way, if any, and whether it runs, asks or is stopped."""

from decimal import Decimal

from fx702p.errors import Place
from fx702p.machine.engine.executor import execute
from fx702p.machine.engine.linker import link
from fx702p.machine.events import Event, Job, Kind
from fx702p.machine.state import State
from fx702p.machine.statements.flow import find_area, find_line


class Run:
    def __init__(self, state: State) -> None:
        self.job: Job | None = None  # the suspended `execute`
        self.running = False  # true while INP is asking, too
        self.question: str | None = None  # the prompt of an INP that waits
        self._answer: str | None = None  # given, and not yet sent to the program
        self._state = state

    @property
    def stopped(self) -> bool:
        """Whether there is a program that CONT would resume."""
        return self.job is not None and not self.running

    @property
    def place(self) -> Place | None:
        return self._state.statement.place if self.job and self._state.statement else None

    def start(self, area: int, line: int | Decimal | None = None) -> None:
        """Select an area and run it. Raises ERR-4 if there is nothing to run."""
        state = self._state
        self.cancel()
        state.area, state.writing = area, False
        link(state)
        first = find_area(state, area) if line is None else find_line(state, area, Decimal(line))
        state.statement = first
        self.job, self.running = execute(state, first), True

    def answer(self, text: str) -> None:
        self._answer, self.question = text, None

    def advance(self, statements: int) -> Event:
        """Run until the next event, or for so many statements at most."""
        state = self._state
        if self.question is not None:
            return Event(Kind.ASKING, self.question)
        if not (self.job and self.running):
            return Event(Kind.READY)
        state.slice_end = state.statements + statements
        answer, self._answer = self._answer, None
        try:
            event = next(self.job) if answer is None else self.job.send(answer)
        except StopIteration:
            event = Event(Kind.READY)
        if event.kind in (Kind.PAUSED, Kind.STOPPED):
            self.running = state.stop_pressed = False
            if event.kind is Kind.STOPPED:
                state.has_stopped = True
        elif event.kind in (Kind.FAILED, Kind.READY):
            self.cancel()
        elif event.kind is Kind.ASKING:
            self.question = event.text
        return event

    def cont(self) -> None:
        if self.stopped:
            self.running = True

    def cancel(self) -> None:
        """Give up the program, so that CONT has nothing to resume."""
        self.job = self.question = self._answer = None
        self.running = self._state.stop_pressed = False
        self._state.debugger.statements_left = None
        self._state.display.take()
        self._state.scanner.release()
