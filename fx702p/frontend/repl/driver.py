"""What the dot commands need of the REPL that runs them, and how they refuse."""

from typing import Protocol


class Misuse(Exception):
    """A dot command was not given what it needs. Without a message, its usage is shown."""


class Driver(Protocol):
    """The REPL, on a terminal or on a pipe."""

    def progress(self, done: float) -> None:
        """Show what share of a long read is done."""

    def offer(self, line: str) -> None:
        """Put a line at the next prompt, to be edited."""

    def confirm(self, question: str) -> bool:
        """Ask a question that has yes or no for its answer."""

    def run_program(self, command: list[str]) -> int:
        """Hand the terminal to another program until it ends, and return its exit code."""
