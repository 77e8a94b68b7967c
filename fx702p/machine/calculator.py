"""The machine as its drivers see it: start something, then advance from event to event."""

from collections.abc import Callable
from decimal import Decimal, localcontext

from fx702p.errors import Place
from fx702p.machine.control import find_area, find_line
from fx702p.machine.events import Event, Job, Kind
from fx702p.machine.executor import execute
from fx702p.machine.linker import link
from fx702p.machine.state import State
from fx702p.number.arithmetic import CUT

SLICE = 20_000  # statements


class Calculator:
    def __init__(self, next_press: Callable[[], str] = lambda: "", seed: int | None = None) -> None:
        self.state = State(next_press, seed)
        self.memory = self.state.memory
        self.question: str | None = None  # the prompt of an INP that waits for its answer
        self._program: Job | None = None
        self._running = False
        self._answer: str | None = None

    @property
    def stopped(self) -> bool:
        """Whether there is a program that CONT would resume."""
        return self._program is not None and not self._running

    @property
    def place(self) -> Place | None:
        return self.state.step.place if self._program and self.state.step else None

    def start(self, area: int, line: int | None = None) -> None:
        """Select an area and run it. Raises ERR-4 if there is nothing to run."""
        state = self.state
        self.cancel()
        state.area = area
        link(state)
        first = find_area(state, area) if line is None else find_line(state, area, Decimal(line))
        state.step, state.in_traced_line, state.stop_pressed = first, False, False
        self._program, self._running = execute(state, first), True

    def cont(self) -> None:
        self._running = self._program is not None
        self.state.stop_pressed = False

    def answer(self, text: str) -> None:
        self._answer, self.question = text, None

    def press_stop(self) -> None:
        """Stop after the statement under way. A signal handler may call this."""
        self.state.stop_pressed = True

    def cancel(self) -> None:
        """Give up the program, so that CONT has nothing to resume."""
        self._program, self._running, self._answer, self.question = None, False, None, None
        self.state.display.take()
        self.state.keyboard.release()

    def advance(self, statements: int = SLICE) -> Event:
        """Run until there is something to report, or for so many statements at most."""
        if self.question is not None:
            return Event(Kind.ASKING, self.question)
        if not (self._program and self._running):
            return Event(Kind.READY)
        self.state.deadline = self.state.statements + statements
        answer, self._answer = self._answer, None
        try:
            with localcontext(CUT):
                event = next(self._program) if answer is None else self._program.send(answer)
        except StopIteration:
            event = Event(Kind.READY)
        if event.kind in (Kind.PAUSED, Kind.STOPPED):
            self._running, self.state.halted = False, True
        elif event.kind in (Kind.FAILED, Kind.READY):
            self.cancel()
        elif event.kind is Kind.ASKING:
            self.question = event.text
        return event
