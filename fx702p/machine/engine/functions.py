"""The Python function that stands for each function of the syntax tree.

The inexact ones, such as SIN and LN, are in `number.inexact`.
"""

import operator
from collections.abc import Callable
from decimal import Decimal

from fx702p.errors import CalculatorError, Err
from fx702p.language.cells import DOLLAR
from fx702p.language.syntax import Value
from fx702p.machine.memory import statistics
from fx702p.machine.state import State
from fx702p.number import arithmetic, functions, shortcuts
from fx702p.number.formats import as_shown

Function = Callable[..., Value]

_RANDOM_DIGITS = 10

# Functions that take a whole number as an int, and may give one.
TAKING_INTS: dict[str, Callable[..., arithmetic.Number]] = {
    "negate": operator.neg,
    "ABS": abs,
    "INT": shortcuts.floor,
    "LEN(": len,
}

# Exact functions of their operands alone.
EXACT: dict[str, Function] = {
    "π": lambda: arithmetic.PI,
    "join": operator.add,
    "SGN": functions.sign,
    "FRAC": functions.fraction,
    "RND(": functions.round_away,
    "DEG(": functions.from_sexagesimal,
    "DEG": functions.from_sexagesimal,
}


def _random(state: State) -> Decimal:
    return arithmetic.literal(str(state.random.randrange(1, 10**_RANDOM_DIGITS)), -_RANDOM_DIGITS)


def _middle(state: State, first: Decimal, count: Decimal | None = None) -> str:
    """Return what MID( does: `count` characters of $, or all the rest, from the `first`."""
    text = state.variables.text(DOLLAR)
    start = int(first) - 1
    end = len(text) if count is None else start + int(count)
    if not 0 <= start < end <= len(text):
        raise CalculatorError(Err.ARGUMENT, f"MID( reaches outside the {len(text)} characters of $")
    return text[start:end]


def _of_sums(function: Callable[..., Decimal]) -> Function:
    """Make a statistical function take the machine's state in place of its sums."""
    return lambda state, *operands: function(state.memory.sums, state.functions["SQR"], *operands)


# Functions of the machine's state, and then of their operands.
OF_STATE: dict[str, Function] = {
    "RAN#": _random,
    "MID(": _middle,
    "KEY": operator.attrgetter("scanner.down"),
    "ANS": lambda state: as_shown(state.answer),
    **{name: _of_sums(function) for name, function in statistics.READINGS.items()},
}


def whole(value: Decimal, least: int, most: int, what: str) -> int:
    """Return an argument without its fraction, or raise ERR-5 if it is out of range."""
    if not least <= value < most + 1:
        cause = f"{what} goes from {least} to {most}, not {arithmetic.plain(value)}"
        raise CalculatorError(Err.ARGUMENT, cause)
    return int(value)
