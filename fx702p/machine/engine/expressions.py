"""Compiles expressions.

The four operations become Python's own, under the rules of `number.shortcuts` and in the decimal
context CUT, which `Processor.advance` installs. A whole number may be an int within compiled code
and the variables; everything else is handed a Decimal.
"""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

from fx702p.language.cells import ARRAY_START
from fx702p.language.syntax import Cell, Command, Constant, Element, Expression, Operation, Variable
from fx702p.machine.engine.codegen import Function
from fx702p.machine.engine.functions import PURE, READINGS, WHOLE
from fx702p.machine.state import Action, State, Statement
from fx702p.number.inexact import ANGULAR, INEXACT
from fx702p.number.shortcuts import WHOLE_LIMIT, floor_of_quotient

_ARITHMETIC = {"+": "+", "-": "-", "*": "*", "/": "/"}
_COMPARISONS = {"=": "==", "≠": "!=", "<": "<", ">": ">", "≤": "<=", "≥": ">="}
_Emitter = Callable[[Function, Expression, int], str]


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
    if isinstance(cell, Variable) and (number := cell.cell) < ARRAY_START:
        return lambda state: number
    code = Function()
    return code.returning(_cell(code, cell, 0))


def assignment(target: Cell, expression: Expression) -> Action:
    """The action of the commonest statement, in one function: a number into a variable."""
    code = Function()
    emit_assignment(code, target, expression)
    return code.returning("statement.following")


def branch(condition: Expression) -> Action:
    """The action of `IF condition;`, likewise."""
    code = Function()
    holds = emit_value(code, condition, 0)
    return code.returning(f"statement.following if {holds} else statement.next_line")


def emit_assignment(code: Function, target: Cell, expression: Expression) -> None:
    cell = _cell(code, target, 0)
    code.line(f"numbers[{cell}] = {emit_value(code, expression, 1)}")


def emit_value(code: Function, node: Expression, slot: int) -> str:
    """Add the lines that work out a value, and return the Python that then stands for it."""
    if isinstance(node, Constant):
        return code.object(int(node.value) if _may_be_int(node) else node.value)
    if isinstance(node, Operation):
        return _operation(code, node, slot)
    # Reading a variable that is not there checks DEFM anyway.
    cell = f"{node.cell:d}" if isinstance(node, Variable) else _cell(code, node, slot)
    if node.is_text:
        return code.keep(f"variables.text({cell})", slot, node.at)
    return code.look_up(f"numbers[{cell}]", f"variables.number({cell})", slot, node.at)


def _decimal(code: Function, node: Expression, slot: int) -> str:
    """The value, never as an int."""
    if isinstance(node, Constant):
        return code.object(node.value)
    value = emit_value(code, node, slot)
    return code.keep(f"Decimal({value})", slot) if _may_be_int(node) else value


def _cell(code: Function, node: Cell, slot: int) -> str:
    if isinstance(node, Element):
        subscripts = _each(emit_value, code, node.subscripts, slot)
        table = "variables.elements" if len(subscripts) == 1 else "variables.rows"
        usual = table + "".join(f"[{subscript}]" for subscript in subscripts)
        return code.look_up(usual, f"variables.element({', '.join(subscripts)})", slot, node.at)
    if node.cell < ARRAY_START:
        return f"{node.cell:d}"
    usual = f"variables.elements[{node.cell - ARRAY_START:d}]"
    return code.look_up(usual, f"variables.reach({node.cell:d})", slot, node.at)


def _operation(code: Function, node: Operation, slot: int) -> str:
    name, operands, at = node
    match node:
        case Operation("(", (inner,)):
            return emit_value(code, inner, slot)
        case Operation("INT", (Operation("(", (Operation("/", operands, at),)),)):
            call = code.call(floor_of_quotient, *_each(emit_value, code, operands, slot))
        case _ if name in _COMPARISONS:
            left, right = _each(emit_value, code, operands, slot)
            return f"{left} {_COMPARISONS[name]} {right}"
        case _ if name in _ARITHMETIC:
            return _arithmetic(code, node, slot)
        case _ if name in WHOLE:
            call = code.call(WHOLE[name], *_each(emit_value, code, operands, slot))
        case _ if name in INEXACT:
            arguments = ["state.angle"] * (name in ANGULAR) + _each(_decimal, code, operands, slot)
            call = f"state.functions[{code.object(name)}]({', '.join(arguments)})"
        case _ if name in PURE:
            call = code.call(PURE[name], *_each(_decimal, code, operands, slot))
        case _:
            call = code.call(READINGS[name], "state", *_each(_decimal, code, operands, slot))
    return code.keep(call, slot, at)


def _arithmetic(code: Function, node: Operation, slot: int) -> str:
    left, right = node.operands
    # Two ints must never meet in `/`, which would make a float.
    both_ints = node.name == "/" and _may_be_int(left) and _may_be_int(right)
    first = emit_value(code, left, slot)
    second = (_decimal if both_ints else emit_value)(code, right, slot + 1)
    result = code.keep(f"{first} {_ARITHMETIC[node.name]} {second}", slot, node.at)
    code.settle(result, _may_be_int(node))
    return result


def _each(emit: _Emitter, code: Function, nodes: tuple[Expression, ...], first: int) -> list[str]:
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
