"""The calculator's errors, ERR-1 to ERR-9, and the error for a file that cannot be used."""

from enum import IntEnum
from typing import NamedTuple


class Err(IntEnum):
    """The codes of the errors on page 79 of the manual."""

    MEMORY = 1
    SYNTAX = 2
    MATHEMATICS = 3
    LINE = 4
    ARGUMENT = 5
    VARIABLE = 6
    NESTING = 7
    PASSWORD = 8
    OPTION = 9  # the manual's word for the printer and the tape


class Place(NamedTuple):
    """A line of a program. It is written as the display shows it, such as P0-10."""

    area: int
    line: int

    def __str__(self) -> str:
        return f"P{self.area}-{self.line}"


class CalculatorError(Exception):
    """An error of the calculator. `str()` gives it as the display shows it.

    `code` is the number after ERR-, `cause` says it in plain words, and `place` is the
    area and line, or None for something typed.
    """

    def __init__(self, code: Err, cause: str, offset: int | None = None) -> None:
        super().__init__(code, cause)
        self.code = code
        self.cause = cause
        self.place: Place | None = None
        self.source = b""  # the codes of the line at fault
        self.offset = offset  # and the index of the one to point at

    def __str__(self) -> str:
        return f"ERR-{self.code:d}" + (f" IN {self.place}" if self.place else "")


class FileError(Exception):
    """A file cannot be read or written. The message names the file, the line and the cause."""


def with_cause(error: CalculatorError) -> str:
    return f"{error}: {error.cause}"


def printable(text: str, limit: int | None = None) -> str:
    """Make foreign text safe for a terminal, and no longer than `limit`."""
    if limit is not None and len(text) > limit:
        text = text[:limit] + "..."
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)
