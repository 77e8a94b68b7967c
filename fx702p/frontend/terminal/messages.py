"""What the emulator says in its own voice. It all goes to standard error."""

import sys

from fx702p.errors import CalculatorError, Err, printable
from fx702p.language.lister import point_at

_TITLES = {
    Err.MEMORY: "memory or stack full",
    Err.SYNTAX: "syntax error",
    Err.MATHEMATICS: "mathematical error",
    Err.LINE: "no such line",
    Err.ARGUMENT: "argument out of range",
    Err.VARIABLE: "variable error",
    Err.NESTING: "nesting error",
    Err.PASSWORD: "password",
    Err.OPTION: "printer or tape",
}


def say(text: str) -> None:
    sys.stdout.flush()  # so that the two streams keep their order when they are joined
    print(printable(text), file=sys.stderr, flush=True)


def explanation(error: CalculatorError) -> str:
    """An error in plain words, with its line and a caret."""
    where = f" in {error.place}" if error.place else ""
    heading = f"{_TITLES[error.code]}{where}: {error.cause}"
    return "\n  ".join([heading, *point_at(error)])
