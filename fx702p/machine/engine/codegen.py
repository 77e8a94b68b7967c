"""Puts a Python function of the machine's state together, a line of source at a time.

The lines are the emulator's own. A program's numbers and strings reach the function only as
objects, never as source. Intermediate values are kept in the local variables `slot0`, `slot1` and
so on, which work like the machine's stack. For example, `A=B+1` becomes roughly:

    cell1 = numbers[1]
    slot1 = cell1 + object5
    if (slot1 may need snapping): slot1 = cut_and_snap(Decimal(slot1))
    numbers[0] = cell0 = slot1

Each line remembers where in the BASIC it comes from. A traceback therefore says which statement
failed and where to put the caret, at no cost while nothing fails.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from decimal import Decimal
from types import TracebackType
from typing import Any, NamedTuple

from fx702p.machine.state import Statement
from fx702p.number.arithmetic import cut_and_snap
from fx702p.number.shortcuts import ENDING, SUSPECT_ENDINGS, WHOLE_LIMIT

_FILE_NAME = "<BASIC>"
_HELPERS = {
    "ending": ENDING,
    "suspect": SUSPECT_ENDINGS,
    "cut_and_snap": cut_and_snap,
    "Decimal": Decimal,
}
_SMALL = 10**9  # Python compares ints of this size faster


class BasicPlace(NamedTuple):
    """The place in the BASIC that a generated line comes from."""

    statement: Statement | None  # given only in a function of several statements
    at: int | None


def failing_origin(traceback: TracebackType | None) -> BasicPlace:
    """Return the place in the BASIC that the generated functions of a traceback had come to."""
    statement = at = None
    while traceback:
        frame = traceback.tb_frame
        if frame.f_code.co_filename == _FILE_NAME:
            origin: BasicPlace = frame.f_globals["origins"][(traceback.tb_lineno or 1) - 1]
            statement, at = origin.statement or statement, origin.at
        traceback = traceback.tb_next
    return BasicPlace(statement, at)


class FunctionBuilder:
    """The source of one function. A method that returns a string returns a piece of Python."""

    def __init__(self, parameters: str = "state, statement=None") -> None:
        self.statement: Statement | None = None  # the one that the next lines belong to
        # The variables among A to Z whose values the lines so far have left in local variables.
        self._cells_in_locals: set[int] = set()
        self._lines: list[str] = []
        self._origins: list[BasicPlace] = []
        self._objects: dict[str, Any] = dict(_HELPERS, origins=self._origins)
        self._indent = 0
        self.line(f"def evaluate({parameters}):")
        self._indent = 1
        self.line("variables, numbers = state.variables, state.numbers")

    def object(self, value: Any) -> str:
        """Make an object visible to the function, and return its name there."""
        name = f"object{len(self._objects)}"
        self._objects[name] = value
        return name

    def call(self, function: Callable[..., Any], *arguments: str) -> str:
        return f"{self.object(function)}({', '.join(arguments)})"

    def line(self, text: str, at: int | None = None) -> None:
        """Add a line. If it fails, the caret goes at the offset `at` of the BASIC line."""
        self._lines.append(" " * self._indent + text)
        self._origins.append(BasicPlace(self.statement, at))

    @contextmanager
    def block(self, heading: str) -> Iterator[None]:
        self.line(heading + ":")
        self._indent += 1
        yield
        self._indent -= 1

    def store(self, value: str, slot: int, at: int | None = None) -> str:
        """Put a value into a slot, and return the slot's name."""
        self.line(f"slot{slot} = {value}", at)
        return f"slot{slot}"

    def look_up(self, usual: str, otherwise: str, slot: int, at: int) -> str:
        """Store the result of a quick look-up or, if its key is missing, of a slower call."""
        self.line(f"try: slot{slot} = {usual}")
        self.line(f"except KeyError: slot{slot} = {otherwise}", at)
        return f"slot{slot}"

    def read_variable(self, cell: int, at: int) -> str:
        """Read one of A to Z as a number, unless its value is in a local variable already."""
        if cell not in self._cells_in_locals:
            self.line(f"try: cell{cell:d} = numbers[{cell:d}]")
            self.line(f"except KeyError: cell{cell:d} = variables.number({cell:d})", at)
            self._cells_in_locals.add(cell)
        return f"cell{cell:d}"

    def write_variable(self, cell: int, value: str) -> None:
        """Store a number in one of A to Z, and keep it in a local variable too."""
        self.line(f"numbers[{cell:d}] = cell{cell:d} = {value}")
        self._cells_in_locals.add(cell)

    def forget_variables(self) -> None:
        """Note that the next line may be jumped to, or that any variable may have changed."""
        self._cells_in_locals.clear()

    def snap(self, x: str, may_be_int: bool) -> None:
        """Add what `shortcuts.snapped` does to a slot, written out to save the call."""
        test = f"str({x})[ending] in suspect"
        if may_be_int:
            is_too_long = f"({x} > {_SMALL} or {x} < -{_SMALL}) and abs({x}) >= {WHOLE_LIMIT}"
            test = f"({is_too_long} if type({x}) is int else {test})"
        self.line(f"if {test}: {x} = cut_and_snap(Decimal({x}))")

    def finish(self, result: str) -> Callable[..., Any]:
        """End the function by returning `result`, and compile it."""
        self.line(f"return {result}")
        exec(compile("\n".join(self._lines), _FILE_NAME, "exec"), self._objects)
        function: Callable[..., Any] = self._objects["evaluate"]
        return function
