"""The one program that is under way, if any."""

from decimal import Decimal

from fx702p.errors import Place
from fx702p.machine.engine.executor import execute
from fx702p.machine.engine.linker import link
from fx702p.machine.events import Job
from fx702p.machine.state import State
from fx702p.machine.statements.flow import find_area, find_line


class Run:
    def __init__(self, state: State) -> None:
        self.job: Job | None = None
        self.running = False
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
        state.statement, state.stop_pressed = first, False
        self.job, self.running = execute(state, first), True

    def halt(self) -> None:
        self.running = self._state.stop_pressed = False

    def cont(self) -> None:
        if self.stopped:
            self.running = True

    def cancel(self) -> None:
        """Give up the program, so that CONT has nothing to resume."""
        self.job, self.running = None, False
        self._state.debugger.statements_left = None
        self._state.display.take()
        self._state.scanner.release()
