"""Puts a Python function of the machine's state together from `ast` nodes.

A program's numbers and strings reach the function only as objects, never as source. Each node's
line number is the offset of its code in the BASIC line, so a traceback says where to put the
caret, at no cost while nothing fails.
"""

import ast
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from decimal import Decimal
from functools import cache
from types import TracebackType
from typing import Any

from fx702p.number.arithmetic import settle
from fx702p.number.shortcuts import ENDING, SUSPECT_ENDINGS, WHOLE_LIMIT

_FILE_NAME = "<BASIC>"
_FIRST_OFFSET_LINE = 10  # the lines before are for what has no place in the BASIC line

_TEMPLATE: Any = ast.parse("def evaluate(state, statement=None): numbers = state.numbers").body[0]
_HELPERS = {"ending": ENDING, "suspect": SUSPECT_ENDINGS, "settle": settle, "Decimal": Decimal}
# `shortcuts.settled`, spelt out to save the call.
_SETTLE_DECIMAL = "str(x)[ending] in suspect"
_SETTLE_EITHER = (
    f"(not -{WHOLE_LIMIT} < x < {WHOLE_LIMIT} if type(x) is int else {_SETTLE_DECIMAL})"
)


def place(at: int) -> dict[str, Any]:
    return {"lineno": at + _FIRST_OFFSET_LINE, "col_offset": 0}


NOWHERE = place(-1)
LOAD, STORE = ast.Load(), ast.Store()
STATE, NUMBERS, _STATEMENT = (
    ast.Name(name, LOAD, **NOWHERE) for name in ("state", "numbers", "statement")
)
VARIABLES = ast.Attribute(STATE, "variables", LOAD, **NOWHERE)
ANGLE = ast.Attribute(STATE, "angle", LOAD, **NOWHERE)
_FUNCTIONS = ast.Attribute(STATE, "functions", LOAD, **NOWHERE)
FOLLOWING = ast.Attribute(_STATEMENT, "following", LOAD, **NOWHERE)
NEXT_LINE = ast.Attribute(_STATEMENT, "next_line", LOAD, **NOWHERE)


def failing_offset(traceback: TracebackType | None) -> int | None:
    """Where in its BASIC line a generated function failed."""
    from traceback import walk_tb  # only a failure needs it

    lines = [line for frame, line in walk_tb(traceback) if frame.f_code.co_filename == _FILE_NAME]
    return lines[-1] - _FIRST_OFFSET_LINE if lines and lines[-1] >= _FIRST_OFFSET_LINE else None


@cache
def _settling(slot: int, may_be_int: bool) -> ast.stmt:
    source = f"if {_SETTLE_EITHER if may_be_int else _SETTLE_DECIMAL}: x = settle(Decimal(x))"
    return ast.parse(source.replace("x", f"slot{slot}")).body[0]


class Function:
    """One assignment after another, into slots that work like the machine's stack."""

    def __init__(self) -> None:
        self.body: list[ast.stmt] = list(_TEMPLATE.body)
        self._objects: dict[str, Any] = dict(_HELPERS)

    def object(self, value: Any) -> ast.Name:
        identifier = f"object{len(self._objects)}"
        self._objects[identifier] = value
        return ast.Name(identifier, LOAD, **NOWHERE)

    def call(self, function: Callable[..., Any], arguments: list[ast.expr], at: int) -> ast.expr:
        return ast.Call(self.object(function), arguments, [], **place(at))

    def call_named(self, name: str, arguments: list[ast.expr], at: int) -> ast.expr:
        """Call one of the machine's own table of functions."""
        function = ast.Subscript(_FUNCTIONS, ast.Constant(name, **NOWHERE), LOAD, **NOWHERE)
        return ast.Call(function, arguments, [], **place(at))

    def keep(self, value: ast.expr, slot: int) -> ast.expr:
        target = ast.Name(f"slot{slot}", STORE, **NOWHERE)
        self.body.append(ast.Assign([target], value, **NOWHERE))
        return ast.Name(target.id, LOAD, **NOWHERE)

    def write(self, template: str, **objects: Any) -> None:
        """Add a piece of the emulator's own Python, whose {fields} stand for objects."""
        names = {field: self.object(value).id for field, value in objects.items()}
        self.body += ast.parse(template.format(**names)).body

    @contextmanager
    def nested(self) -> Iterator[list[ast.stmt]]:
        """Collect what is added meanwhile, as the body of a loop or a condition."""
        outer, self.body = self.body, []
        yield self.body
        self.body = outer

    def settle(self, slot: int, may_be_int: bool) -> None:
        self.body.append(_settling(slot, may_be_int))

    def returning(self, result: ast.expr) -> Callable[..., Any]:
        body = [*self.body, ast.Return(result, **NOWHERE)]
        definition = ast.FunctionDef(**vars(_TEMPLATE) | {"body": body})
        exec(compile(ast.Module([definition], []), _FILE_NAME, "exec"), self._objects)
        function: Callable[..., Any] = self._objects["evaluate"]
        return function
