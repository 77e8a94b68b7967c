"""Puts a Python function of the machine's state together, a line at a time.

The lines are the emulator's own. A program's numbers and strings reach the function only as
objects, never as source. Each line remembers where in the BASIC it comes from, so a traceback
says which statement failed and where to put the caret, at no cost while nothing fails.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from decimal import Decimal
from types import TracebackType
from typing import Any, NamedTuple

from fx702p.machine.state import Statement
from fx702p.number.arithmetic import settle
from fx702p.number.shortcuts import ENDING, SUSPECT_ENDINGS, WHOLE_LIMIT

_FILE_NAME = "<BASIC>"
_HELPERS = {"ending": ENDING, "suspect": SUSPECT_ENDINGS, "settle": settle, "Decimal": Decimal}
_SMALL = 10**9  # Python compares ints of this size faster
# `shortcuts.settled`, spelt out to save the call.
_DECIMAL_IS_SUSPECT = "str({x})[ending] in suspect"
_INT_IS_TOO_LONG = f"({{x}} > {_SMALL} or {{x}} < -{_SMALL}) and abs({{x}}) >= {WHOLE_LIMIT}"


class Origin(NamedTuple):
    statement: Statement | None  # in a function of several
    at: int | None


def failing_origin(traceback: TracebackType | None) -> Origin:
    """Where in the BASIC the generated functions of a traceback had come to."""
    statement = at = None
    while traceback:
        if (frame := traceback.tb_frame).f_code.co_filename == _FILE_NAME:
            origin: Origin = frame.f_globals["origins"][(traceback.tb_lineno or 1) - 1]
            statement, at = origin.statement or statement, origin.at
        traceback = traceback.tb_next
    return Origin(statement, at)


class Function:
    """Values pass through slots, which work like the machine's stack."""

    def __init__(self, parameters: str = "state, statement=None") -> None:
        self.statement: Statement | None = None  # that the next lines belong to
        self._lines: list[str] = []
        self._origins: list[Origin] = []
        self._objects: dict[str, Any] = dict(_HELPERS, origins=self._origins)
        self._depth = 0
        self.line(f"def evaluate({parameters}):")
        self._depth = 1
        self.line("variables, numbers = state.variables, state.numbers")

    def object(self, value: Any) -> str:
        name = f"object{len(self._objects)}"
        self._objects[name] = value
        return name

    def call(self, function: Callable[..., Any], *arguments: str) -> str:
        return f"{self.object(function)}({', '.join(arguments)})"

    def line(self, text: str, at: int | None = None) -> None:
        self._lines.append(" " * self._depth + text)
        self._origins.append(Origin(self.statement, at))

    @contextmanager
    def block(self, heading: str) -> Iterator[None]:
        self.line(heading + ":")
        self._depth += 1
        yield
        self._depth -= 1

    def keep(self, value: str, slot: int, at: int | None = None) -> str:
        self.line(f"slot{slot} = {value}", at)
        return f"slot{slot}"

    def look_up(self, usual: str, otherwise: str, slot: int, at: int) -> str:
        """Keep the result of a look-up, or of a call that knows what a missing key means."""
        self.line(f"try: slot{slot} = {usual}")
        self.line(f"except KeyError: slot{slot} = {otherwise}", at)
        return f"slot{slot}"

    def settle(self, x: str, may_be_int: bool) -> None:
        test = _DECIMAL_IS_SUSPECT
        if may_be_int:
            test = f"({_INT_IS_TOO_LONG} if type({{x}}) is int else {test})"
        self.line(f"if {test.format(x=x)}: {x} = settle(Decimal({x}))")

    def returning(self, result: str) -> Callable[..., Any]:
        self.line(f"return {result}")
        exec(compile("\n".join(self._lines), _FILE_NAME, "exec"), self._objects)
        function: Callable[..., Any] = self._objects["evaluate"]
        return function
