"""Drives a program to its end, pressing CONT and skipping WAIT, and reports what it showed."""

from enum import IntEnum
from typing import Protocol

from fx702p.errors import CalculatorError
from fx702p.machine.calculator import SLICE, Machine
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
        """Return the next answer, or None if there are no more."""

    def explain(self, error: CalculatorError) -> None: ...

    def note(self, text: str) -> None: ...

    def progress(self, done: float) -> None:
        """Show how much of a search on the tape is done, from 0 to 1."""

    def glance(self, unfinished: str) -> None:
        """Show what `PRT ...;` has left on the display. This is called now and then."""


def transcribe(machine: Machine, reader: Reader, max_statements: int | None = None) -> Status:
    """Run the program that the machine has started, and return how it ended."""
    first = machine.statements
    while True:
        left = SLICE if max_statements is None else first + max_statements - machine.statements
        event = machine.advance(min(SLICE, left))
        if (line := event.line) is not None:
            reader.show(line)
        if event.error:
            reader.explain(event.error)
        match event.kind:
            case Kind.ASKING:
                if (answer := reader.ask()) is None:
                    return Status.NO_ANSWER
                machine.answer(answer)
            case Kind.FAILED:
                return Status.FAILED
            case Kind.SEARCHING | Kind.LOADING:
                reader.progress(event.progress if event.kind is Kind.SEARCHING else 1)
            case Kind.NOTED:
                reader.note(event.text)
            case Kind.BUSY if left <= 0:
                for unfinished in machine.flush():
                    reader.show(unfinished)
                return Status.STATEMENT_LIMIT
            case Kind.BUSY | Kind.SCANNING:
                reader.glance(machine.unfinished)
            case Kind.READY:
                return Status.ENDED
        machine.cont()
