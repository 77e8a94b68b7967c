"""The statements that decide what runs next: jumps, IF, loops, STOP and END."""

from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal

from fx702p.errors import CalculatorError, Err
from fx702p.language.cells import NAMES
from fx702p.language.syntax import Command, For, If, Jump, Variable
from fx702p.machine.engine.codegen import FunctionBuilder
from fx702p.machine.engine.expressions import emit_value, evaluator, locator
from fx702p.machine.engine.functions import whole
from fx702p.machine.memory import AREAS
from fx702p.machine.state import Action, Call, Dialogue, Loop, State, Statement
from fx702p.number.arithmetic import ONE, plain
from fx702p.number.shortcuts import compact

MAX_CALLS = 10
MAX_LOOPS = 8


def area_number(value: Decimal) -> int:
    return whole(value, AREAS[0], AREAS[-1], "an area number")


def find_line(state: State, area: int, number: Decimal) -> Statement:
    try:
        return state.lines[area][int(number)]
    except KeyError:
        raise CalculatorError(Err.LINE, f"P{area} has no line {plain(number)}") from None


def find_area(state: State, area: int) -> Statement:
    for first in state.lines[area].values():
        return first
    raise CalculatorError(Err.LINE, f"P{area} is empty")


def jump(node: Jump) -> Action:
    """Return the action of GOTO or GSB."""
    target = evaluator(node.target)

    def to_line(state: State, statement: Statement) -> Statement:
        return find_line(state, statement.place.area, target(state))

    def to_area(state: State, statement: Statement) -> Statement:
        return find_area(state, area_number(target(state)))

    go = to_area if node.to_area else to_line

    def call(state: State, statement: Statement) -> Statement:
        if len(state.calls) == MAX_CALLS:
            cause = f"subroutines nest {MAX_CALLS} deep at most; is a RET missing?"
            raise CalculatorError(Err.NESTING, cause)
        subroutine = go(state, statement)
        state.calls.append(Call(statement, statement.following))
        return subroutine

    return call if node.returns else go


def return_(state: State, statement: Statement) -> Statement | None:
    if not state.calls:
        raise CalculatorError(Err.NESTING, "RET without a GSB; is an END missing above it?")
    return state.calls.pop().returns_to


def if_(node: If) -> Action:
    if node.jump is None:
        code = FunctionBuilder()
        condition = emit_value(code, node.condition, 0)
        return code.finish(f"statement.following if {condition} else statement.next_line")
    holds, go = evaluator(node.condition), jump(node.jump)
    return lambda state, statement: go(state, statement) if holds(state) else statement.next_line


def for_(node: For) -> Action:
    locate, first, limit = locator(node.variable), evaluator(node.first), evaluator(node.limit)
    increment = evaluator(node.increment) if node.increment else lambda state: ONE

    def action(state: State, statement: Statement) -> Statement | None:
        cell = locate(state)
        state.numbers[cell] = compact(first(state))
        # A FOR on a variable that is already looping replaces that loop, and those inside it.
        del state.loops[_depth(state, cell) :]
        if len(state.loops) == MAX_LOOPS:
            raise CalculatorError(Err.NESTING, f"FOR loops nest {MAX_LOOPS} deep at most")
        # The body runs once even if the limit is already passed.
        state.loops.append(
            Loop(cell, compact(limit(state)), compact(increment(state)), statement.following)
        )
        return statement.following

    return action


def next_(node: Command) -> Action:
    code = FunctionBuilder()
    with emit_next(code, node) as body:
        code.line(f"return {body}")
    return code.finish("statement.following")


@contextmanager
def emit_next(code: FunctionBuilder, node: Command) -> Iterator[str]:
    """Add the lines of a NEXT. Within the `with`, the caller adds the jump to the loop's body."""
    (variable,) = node.arguments
    assert isinstance(variable, Variable)
    cell = f"{variable.cell:d}"
    code.line("loops = state.loops")
    with code.block(f"if not loops or (loop := loops[-1]).cell != {cell}"):
        code.line(f"loop = {code.call(_unwind, 'state', cell)}")
    value = code.store(f"{emit_value(code, variable, slot=0)} + loop.increment", slot=0)
    code.snap(value, may_be_int=True)
    code.line(f"numbers[{cell}] = {value}")
    code.forget_variables()
    with code.block(f"if {value} >= loop.limit if loop.counts_down else {value} <= loop.limit"):
        yield "loop.body"
    code.line("loops.pop()")


def _unwind(state: State, cell: int) -> Loop:
    """Drop the loops inside the one on this variable, and return that one."""
    depth = _depth(state, cell)
    if depth == len(state.loops):
        raise CalculatorError(Err.NESTING, f"no FOR {NAMES[cell]} is under way")
    del state.loops[depth + 1 :]
    return state.loops[depth]


def _depth(state: State, cell: int) -> int:
    """Count the loops outside the one on this variable, or all of them if it has none."""
    return next((i for i, loop in enumerate(state.loops) if loop.cell == cell), len(state.loops))


def stop(state: State, statement: Statement) -> Dialogue:
    yield from state.stop()
    return statement.following


def end(state: State, statement: Statement) -> None:
    return None
