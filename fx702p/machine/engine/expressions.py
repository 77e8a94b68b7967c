"""Compiles expressions to Python.

Each `emit_...` function adds the lines that work out one node of the syntax tree, using the slots
from a given one upwards, and returns the Python that then stands for the node's value.

The four operations become Python's own, under the rules of `number.shortcuts` and in the decimal
context CUT, which `Processor.advance` installs. A whole number may be an int within compiled code,
the variables and the inexact functions. Everything else is handed a Decimal.
"""

from collections.abc import Callable
from decimal import Decimal
from typing import Any, NoReturn

from fx702p.errors import CalculatorError
from fx702p.language.cells import ARRAY_START
from fx702p.language.syntax import (
    Cell,
    Command,
    Constant,
    Element,
    Expression,
    Fault,
    Operation,
    Variable,
)
from fx702p.machine.engine.codegen import FunctionBuilder
from fx702p.machine.engine.functions import EXACT, OF_STATE, TAKING_INTS
from fx702p.machine.state import Action, State, Statement
from fx702p.number.inexact import ANGULAR, INEXACT
from fx702p.number.shortcuts import EXACT_DIVIDEND_LIMIT, WHOLE_LIMIT, floor_of_quotient

_ARITHMETIC = {"+": "+", "-": "-", "*": "*", "/": "/"}
_COMPARISONS = {"=": "==", "≠": "!=", "<": "<", ">": ">", "≤": "<=", "≥": ">="}
_Emitter = Callable[[FunctionBuilder, Expression, int], str]


def evaluator(expression: Expression) -> Callable[[State], Any]:
    """Return a function that works out the expression, as a Decimal, a string or a truth value."""
    if isinstance(expression, Constant):
        value = expression.value
        return lambda state: value
    code = FunctionBuilder()
    return code.finish(_emit_decimal(code, expression, 0))


def locator(cell: Cell) -> Callable[[State], int]:
    """Return a function that finds the cell which a variable or an array element names."""
    if isinstance(cell, Variable) and cell.cell < ARRAY_START:
        number = cell.cell
        return lambda state: number
    code = FunctionBuilder()
    return code.finish(_emit_cell(code, cell, 0))


def argument_of(state: State, node: Command) -> Decimal | None:
    """Return the value of a command's one argument, or None if it was left out."""
    return next((evaluator(argument)(state) for argument in node.arguments if argument), None)


def calling(effect: Callable[..., None]) -> Callable[[Command], Action]:
    """Return the compiler of a statement that only passes its arguments to a function.

    An argument that was left out is passed as None.
    """

    def compile_command(node: Command) -> Action:
        arguments = [evaluator(argument) if argument else None for argument in node.arguments]

        def action(state: State, statement: Statement) -> Statement | None:
            effect(state, *[argument(state) if argument else None for argument in arguments])
            return statement.following

        return action

    return compile_command


def failing(fault: Fault) -> Action:
    """Return the action of a statement that comes to its error before it has any effect."""
    code = FunctionBuilder()
    return code.finish(emit_value(code, fault, 0))


def emit_assignment(code: FunctionBuilder, target: Cell, expression: Expression) -> None:
    """Add the lines that store a number in a variable."""
    if isinstance(target, Variable) and target.cell < ARRAY_START:
        code.write_variable(target.cell, emit_value(code, expression, 0))
    else:
        cell = _emit_cell(code, target, 0)
        code.line(f"numbers[{cell}] = {emit_value(code, expression, 1)}")


def emit_value(code: FunctionBuilder, node: Expression, slot: int) -> str:
    """Add the lines that work out a value, which may be an int."""
    if isinstance(node, Constant):
        return code.object(int(node.value) if _may_be_int(node) else node.value)
    if isinstance(node, Operation):
        return _emit_operation(code, node, slot)
    if isinstance(node, Fault):
        _emit_each(emit_value, code, node.operands, slot)
        return code.store(code.call(_raise, code.object(node)), slot, node.at)
    # A variable beyond DEFM needs no test here: `variables.text` and `.number` raise its ERR-6.
    cell = f"{node.cell:d}" if isinstance(node, Variable) else _emit_cell(code, node, slot)
    if node.is_text:
        return code.store(f"variables.text({cell})", slot, node.at)
    if isinstance(node, Variable) and node.cell < ARRAY_START:
        return code.read_variable(node.cell, node.at)
    return code.look_up(f"numbers[{cell}]", f"variables.number({cell})", slot, node.at)


def _raise(fault: Fault) -> NoReturn:
    raise CalculatorError(fault.code, fault.cause, fault.at)


def _emit_decimal(code: FunctionBuilder, node: Expression, slot: int) -> str:
    """Add the lines that work out a value, and make it a Decimal if it is an int."""
    if isinstance(node, Constant):
        return code.object(node.value)
    value = emit_value(code, node, slot)
    return code.store(f"Decimal({value})", slot) if _may_be_int(node) else value


def _emit_cell(code: FunctionBuilder, node: Cell, slot: int) -> str:
    """Add the lines that find the number of a cell, and fail if DEFM has not made it."""
    if isinstance(node, Element):
        subscripts = _emit_each(emit_value, code, node.subscripts, slot)
        table = "variables.elements" if len(subscripts) == 1 else "variables.rows"
        usual = table + "".join(f"[{subscript}]" for subscript in subscripts)
        return code.look_up(usual, f"variables.element({', '.join(subscripts)})", slot, node.at)
    if node.cell < ARRAY_START:
        return f"{node.cell:d}"
    usual = f"variables.elements[{node.cell - ARRAY_START:d}]"
    return code.look_up(usual, f"variables.reach({node.cell:d})", slot, node.at)


def _emit_operation(code: FunctionBuilder, node: Operation, slot: int) -> str:
    name, operands, at = node
    match node:
        case Operation("(", (inner,)):
            return emit_value(code, inner, slot)
        case Operation("INT", (Operation("(", (Operation("/") as division,)),)):
            return _emit_floor_of_quotient(code, division, slot)
        case _ if name in _COMPARISONS:
            left, right = _emit_each(emit_value, code, operands, slot)
            return f"{left} {_COMPARISONS[name]} {right}"
        case _ if name in _ARITHMETIC:
            return _emit_arithmetic(code, node, slot)
        case _ if name in TAKING_INTS:
            call = code.call(TAKING_INTS[name], *_emit_each(emit_value, code, operands, slot))
        case _ if name in INEXACT:
            arguments = _emit_each(emit_value, code, operands, slot)
            if name in ANGULAR:
                arguments.insert(0, "state.angle")
            # Looked up as it runs, because `verify` gives a machine other functions.
            call = f"state.functions[{code.object(name)}]({', '.join(arguments)})"
        case _ if name in EXACT:
            call = code.call(EXACT[name], *_emit_each(_emit_decimal, code, operands, slot))
        case _:
            arguments = _emit_each(_emit_decimal, code, operands, slot)
            call = code.call(OF_STATE[name], "state", *arguments)
    return code.store(call, slot, at)


def _emit_arithmetic(code: FunctionBuilder, node: Operation, slot: int) -> str:
    left, right = node.operands
    first = emit_value(code, left, slot)
    if node.name == "/" and _may_be_int(left):  # dividing two ints would make a float
        second = _emit_decimal(code, right, slot + 1)
    else:
        second = emit_value(code, right, slot + 1)
    result = code.store(f"{first} {_ARITHMETIC[node.name]} {second}", slot, node.at)
    code.snap(result, _may_be_int(node))
    return result


def _emit_floor_of_quotient(code: FunctionBuilder, division: Operation, slot: int) -> str:
    """Add `INT (a/b)`. Programs use it all the time, since the machine has no remainder."""
    dividend, divisor = _emit_each(emit_value, code, division.operands, slot)
    are_small_ints = (
        f"type({dividend}) is type({divisor}) is int"
        f" and 0 <= {dividend} < {EXACT_DIVIDEND_LIMIT} and {divisor}"
    )
    in_general = code.call(floor_of_quotient, dividend, divisor)
    value = f"{dividend} // {divisor} if {are_small_ints} else {in_general}"
    return code.store(value, slot, division.at)


def _emit_each(
    emit: _Emitter, code: FunctionBuilder, nodes: tuple[Expression, ...], first_slot: int
) -> list[str]:
    return [emit(code, node, slot) for slot, node in enumerate(nodes, first_slot)]


def _may_be_int(node: Expression) -> bool:
    """Tell whether the code for a node may give an int, and not only a Decimal."""
    match node:
        case Constant(value):
            # Only plain digits become an int. A constant such as 1E6 usually scales a fraction,
            # and as an int it would have to be converted to a Decimal each time.
            return isinstance(value, Decimal) and str(value).isdigit() and value < WHOLE_LIMIT
        case Operation("(" | "+" | "-" | "*", operands):
            return all(map(_may_be_int, operands))
        case Operation(name):
            return name in TAKING_INTS
    return isinstance(node, Cell) and not node.is_text
