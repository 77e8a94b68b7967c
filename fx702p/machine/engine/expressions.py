"""Compiles expressions.

The four operations become Python's own, under the rules of `number.shortcuts` and in the decimal
context CUT, which `Calculator.advance` installs. A whole number may be an int within compiled code
and the variables; everything else is handed a Decimal.
"""

import ast
from collections.abc import Callable
from decimal import Decimal
from typing import Any

from fx702p.language.cells import ARRAY_START
from fx702p.language.syntax import Cell, Command, Constant, Element, Expression, Operation
from fx702p.machine.engine import codegen
from fx702p.machine.engine.codegen import LOAD, NOWHERE, NUMBERS, STATE, VARIABLES, Function
from fx702p.machine.engine.functions import PURE, READINGS, WHOLE
from fx702p.machine.memory.variables import Variables
from fx702p.machine.state import Action, State, Statement
from fx702p.number.inexact import ANGULAR, INEXACT
from fx702p.number.shortcuts import WHOLE_LIMIT, floor_of_quotient

_ARITHMETIC = {"+": ast.Add(), "-": ast.Sub(), "*": ast.Mult(), "/": ast.Div()}
_COMPARISONS = {
    "=": ast.Eq(),
    "≠": ast.NotEq(),
    "<": ast.Lt(),
    ">": ast.Gt(),
    "≤": ast.LtE(),
    "≥": ast.GtE(),
}
_Emitter = Callable[[Function, Expression, int], ast.expr]


def evaluator(expression: Expression) -> Callable[[State], Any]:
    match expression:
        case Constant(value):
            return lambda state: value
    code = Function()
    return code.returning(_decimal(code, expression, 0))


def argument_of(state: State, node: Command) -> Decimal | None:
    """The value of a command's one argument, if it was given."""
    return next((evaluator(argument)(state) for argument in node.arguments if argument), None)


def simple(effect: Callable[..., None]) -> Callable[[Command], Action]:
    """The compiler of a statement that passes its arguments, or None, to a function."""

    def compile_command(node: Command) -> Action:
        arguments = [evaluator(argument) if argument else None for argument in node.arguments]

        def action(state: State, statement: Statement) -> Statement | None:
            effect(state, *[argument(state) if argument else None for argument in arguments])
            return statement.following

        return action

    return compile_command


def locator(cell: Cell) -> Callable[[State], int]:
    """A function that finds the cell which a variable or an array element names."""
    code = Function()
    found = _cell(code, cell, 0)
    if isinstance(found, ast.Constant) and isinstance(number := found.value, int):
        return lambda state: number
    return code.returning(found)


def assignment(target: Cell, expression: Expression) -> Action:
    """The action of the commonest statement, in one function: a number into a variable."""
    code = Function()
    emit_assignment(code, target, expression)
    return code.returning(codegen.FOLLOWING)


def branch(condition: Expression) -> Action:
    """The action of `IF condition;`, likewise."""
    code = Function()
    holds = emit_value(code, condition, 0)
    return code.returning(ast.IfExp(holds, codegen.FOLLOWING, codegen.NEXT_LINE, **NOWHERE))


def emit_assignment(code: Function, target: Cell, expression: Expression) -> None:
    cell = ast.Subscript(NUMBERS, _cell(code, target, 0), codegen.STORE, **NOWHERE)
    code.body.append(ast.Assign([cell], emit_value(code, expression, 1), **NOWHERE))


def emit_value(code: Function, node: Expression, slot: int) -> ast.expr:
    if isinstance(node, Constant):
        return code.object(int(node.value) if _may_be_int(node) else node.value)
    if isinstance(node, Operation):
        return _operation(code, node, slot)
    cell = _cell(code, node, slot)
    if node.is_text:
        return code.keep(code.call(Variables.text, [VARIABLES, cell], node.at), slot)
    holds_number = ast.Compare(cell, [ast.In()], [NUMBERS], **NOWHERE)
    number = ast.Subscript(NUMBERS, cell, LOAD, **NOWHERE)
    otherwise = code.call(Variables.number, [VARIABLES, cell], node.at)
    return code.keep(ast.IfExp(holds_number, number, otherwise, **NOWHERE), slot)


def _decimal(code: Function, node: Expression, slot: int) -> ast.expr:
    """The value, never as an int."""
    if isinstance(node, Constant):
        return code.object(node.value)
    value = emit_value(code, node, slot)
    return code.keep(code.call(Decimal, [value], -1), slot) if _may_be_int(node) else value


def _cell(code: Function, node: Cell, slot: int) -> ast.expr:
    if isinstance(node, Element):
        subscripts = _each(emit_value, code, node.subscripts, slot)
        return code.keep(code.call(Variables.element, [VARIABLES, *subscripts], node.at), slot)
    cell = ast.Constant(node.cell, **NOWHERE)
    if node.cell < ARRAY_START:
        return cell
    return code.keep(code.call(Variables.reach, [VARIABLES, cell], node.at), slot)


def _operation(code: Function, node: Operation, slot: int) -> ast.expr:
    name, operands, at = node
    match node:
        case Operation("(", (inner,)):
            return emit_value(code, inner, slot)
        case Operation("INT", (Operation("(", (Operation("/", operands, at),)),)):
            call = code.call(floor_of_quotient, _each(emit_value, code, operands, slot), at)
        case _ if name in _COMPARISONS:
            left, right = _each(emit_value, code, operands, slot)
            return ast.Compare(left, [_COMPARISONS[name]], [right], **NOWHERE)
        case _ if name in _ARITHMETIC:
            return _arithmetic(code, node, slot)
        case _ if name in WHOLE:
            call = code.call(WHOLE[name], _each(emit_value, code, operands, slot), at)
        case _ if name in INEXACT:
            unit = [codegen.ANGLE] if name in ANGULAR else []
            call = code.call_named(name, [*unit, *_each(_decimal, code, operands, slot)], at)
        case _ if name in PURE:
            call = code.call(PURE[name], _each(_decimal, code, operands, slot), at)
        case _:
            call = code.call(READINGS[name], [STATE, *_each(_decimal, code, operands, slot)], at)
    return code.keep(call, slot)


def _arithmetic(code: Function, node: Operation, slot: int) -> ast.expr:
    left, right = node.operands
    # Two ints must never meet in `/`, which would make a float.
    both_ints = node.name == "/" and _may_be_int(left) and _may_be_int(right)
    first = emit_value(code, left, slot)
    second = (_decimal if both_ints else emit_value)(code, right, slot + 1)
    result = code.keep(
        ast.BinOp(first, _ARITHMETIC[node.name], second, **codegen.place(node.at)), slot
    )
    code.settle(slot, _may_be_int(node))
    return result


def _each(
    emit: _Emitter, code: Function, nodes: tuple[Expression, ...], first: int
) -> list[ast.expr]:
    return [emit(code, node, slot) for slot, node in enumerate(nodes, first)]


def _may_be_int(node: Expression) -> bool:
    match node:
        case Constant(value):  # one written like 1E6 is likely to meet a Decimal
            return isinstance(value, Decimal) and str(value).isdigit() and value < WHOLE_LIMIT
        case Operation("(" | "+" | "-" | "*", operands):
            return all(map(_may_be_int, operands))
        case Operation(name):
            return name in WHOLE
    return not node.is_text
