"""Compiles an expression to a Python function of the machine's state.

The function is put together from `ast` nodes, and a program's numbers and strings reach it
only as objects. Each node's line number is the offset of its code in the BASIC line, so a
traceback says where to put the caret, at no cost while nothing fails.
"""

import ast
from collections.abc import Callable
from functools import cache
from types import TracebackType
from typing import Any

from fx702p.language.syntax import Cell, Constant, Element, Expression, Operation, Variable
from fx702p.machine.operations import PURE, READINGS
from fx702p.machine.state import State
from fx702p.machine.variables import Variables

Evaluator = Callable[[State], Any]

_FILE_NAME = "<BASIC>"
_FIRST_OFFSET_LINE = 2  # line 1 is for what has no place in the BASIC line
_LOAD, _STORE = ast.Load(), ast.Store()
_COMPARISONS = {
    "=": ast.Eq(),
    "≠": ast.NotEq(),
    "<": ast.Lt(),
    ">": ast.Gt(),
    "≤": ast.LtE(),
    "≥": ast.GtE(),
}


def evaluator(expression: Expression) -> Evaluator:
    match expression:
        case Constant(value):
            return lambda state: value
    builder = _Builder()
    return builder.function(builder.value(expression, 0))


def locator(cell: Cell) -> Callable[[State], int]:
    """A function that finds the cell which a variable or an array element names."""
    builder = _Builder()
    return builder.function(builder.cell(cell, 0))


def failing_offset(traceback: TracebackType | None) -> int | None:
    """Where in its BASIC line a compiled expression failed."""
    while traceback and traceback.tb_frame.f_code.co_filename != _FILE_NAME:
        traceback = traceback.tb_next
    if traceback and traceback.tb_lineno >= _FIRST_OFFSET_LINE:
        return traceback.tb_lineno - _FIRST_OFFSET_LINE
    return None


def _place(at: int) -> dict[str, Any]:
    return {"lineno": at + _FIRST_OFFSET_LINE, "col_offset": 0}


_NOWHERE = _place(-1)


@cache
def _name(identifier: str) -> ast.Name:
    return ast.Name(identifier, _LOAD, **_NOWHERE)


_STATE, _VARIABLES = _name("state"), _name("variables")
_TEMPLATE: Any = ast.parse("def evaluate(state): variables = state.variables").body[0]


class _Builder:
    """Emits one assignment for each operation, into slots that work like the machine's stack."""

    def __init__(self) -> None:
        self._body: list[ast.stmt] = list(_TEMPLATE.body)
        self._objects: dict[str, Any] = {}

    def function(self, result: ast.expr) -> Evaluator:
        body = [*self._body, ast.Return(result, **_NOWHERE)]
        definition = ast.FunctionDef(**vars(_TEMPLATE) | {"body": body})
        exec(compile(ast.Module([definition], []), _FILE_NAME, "exec"), self._objects)
        function: Evaluator = self._objects["evaluate"]
        return function

    def value(self, node: Expression, slot: int) -> ast.expr:
        if isinstance(node, Constant):
            return self._object(node.value)
        if isinstance(node, Operation):
            return self._operation(node, slot)
        if isinstance(node, Element):
            cell = self.cell(node, slot)
        else:
            cell = ast.Constant(node.cell, **_NOWHERE)
        if node.is_text:
            return self._call(Variables.text, [_VARIABLES, cell], slot, node.at)
        return self._keep(ast.Subscript(_VARIABLES, cell, _LOAD, **_place(node.at)), slot)

    def cell(self, node: Cell, slot: int) -> ast.expr:
        if isinstance(node, Variable):
            return self._call(Variables.reach, [_VARIABLES, self._object(node.cell)], slot, node.at)
        subscripts = self._operands(node.subscripts, slot)
        return self._call(Variables.element, [_VARIABLES, *subscripts], slot, node.at)

    def _operation(self, node: Operation, slot: int) -> ast.expr:
        operands = self._operands(node.operands, slot)
        if node.name == "(":
            return operands[0]
        if node.name in _COMPARISONS:
            return ast.Compare(operands[0], [_COMPARISONS[node.name]], operands[1:], **_NOWHERE)
        if node.name in PURE:
            return self._call(PURE[node.name], operands, slot, node.at)
        return self._call(READINGS[node.name], [_STATE, *operands], slot, node.at)

    def _operands(self, nodes: tuple[Expression, ...], first_slot: int) -> list[ast.expr]:
        return [self.value(node, slot) for slot, node in enumerate(nodes, first_slot)]

    def _call(self, function: object, arguments: list[ast.expr], slot: int, at: int) -> ast.Name:
        return self._keep(ast.Call(self._object(function), arguments, [], **_place(at)), slot)

    def _keep(self, value: ast.expr, slot: int) -> ast.Name:
        target = ast.Name(f"slot{slot}", _STORE, **_NOWHERE)
        self._body.append(ast.Assign([target], value, **_NOWHERE))
        return _name(target.id)

    def _object(self, value: object) -> ast.Name:
        identifier = f"object{len(self._objects)}"
        self._objects[identifier] = value
        return _name(identifier)
