"""Drives a program to its end, pressing CONT and skipping WAIT, and reports what it showed."""

from enum import IntEnum
from typing import Protocol

from fx702p.errors import CalculatorError
from fx702p.language.characters import readable
from fx702p.machine.calculator import SLICE, Calculator
from fx702p.machine.events import Kind


class Status(IntEnum):
    """How a run ended. The values are the exit codes of `fx702p run`."""

    ENDED = 0
    FAILED = 1
    NO_ANSWER = 3
    STATEMENT_LIMIT = 4


class Reader(Protocol):
    """Whoever reads the transcript and gives the answers."""

    def show(self, line: str) -> None: ...

    def ask(self) -> str | None:
        """The next answer, or None if there are no more."""

    def explain(self, error: CalculatorError) -> None: ...

    def note(self, text: str) -> None: ...

    def glance(self, unfinished: str) -> None:
        """Called now and then with what `PRT ...;` has left on the display."""


def transcribe(calculator: Calculator, reader: Reader, max_statements: int | None = None) -> Status:
    state = calculator.state
    first = state.statements
    while True:
        left = SLICE if max_statements is None else first + max_statements - state.statements
        event = calculator.advance(min(SLICE, left))
        match event.kind:
            case Kind.SHOWN | Kind.PAUSED | Kind.WAITING:
                reader.show(readable(event.text))
            case Kind.ASKING:
                reader.show(readable(event.text))
                if (answer := reader.ask()) is None:
                    return Status.NO_ANSWER
                calculator.enter(answer)
            case Kind.FAILED | Kind.REFUSED if event.error:
                reader.show(str(event.error))
                reader.explain(event.error)
                if event.kind is Kind.FAILED:
                    return Status.FAILED
            case Kind.NOTED:
                reader.note(event.text)
            case Kind.BUSY if left <= 0:
                for unfinished in state.flush():
                    reader.show(readable(unfinished.text))
                return Status.STATEMENT_LIMIT
            case Kind.BUSY | Kind.SCANNING:
                reader.glance(readable(state.display.text))
            case Kind.READY:
                return Status.ENDED
        calculator.run.cont()
