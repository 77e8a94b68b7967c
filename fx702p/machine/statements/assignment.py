"""The statements that change variables or statistics: =, VAC, RPC, PRC, STAT, DEL and SAC."""

from decimal import Decimal

from fx702p.language.cells import CELLS
from fx702p.language.syntax import Assign
from fx702p.machine.engine.codegen import FunctionBuilder
from fx702p.machine.engine.expressions import emit_assignment, evaluator, locator
from fx702p.machine.memory import statistics
from fx702p.machine.state import Action, State, Statement
from fx702p.number.arithmetic import ONE, ZERO, multiply


def assign(node: Assign) -> Action:
    if not node.target.is_text:
        code = FunctionBuilder()
        emit_assignment(code, node.target, node.value)
        return code.finish("statement.following")
    locate, value = locator(node.target), evaluator(node.value)

    def store(state: State, statement: Statement) -> Statement | None:
        state.variables.store(locate(state), value(state))
        return statement.following

    return store


def clear_variables(state: State) -> None:
    state.variables.clear()


def clear_statistics(state: State) -> None:
    state.memory.sums = statistics.cleared()


def add_datum(state: State, x: Decimal, y: Decimal | None, frequency: Decimal | None) -> None:
    frequency = ONE if frequency is None else frequency
    state.memory.sums = statistics.with_datum(state.memory.sums, x, y or ZERO, frequency)


def delete_datum(state: State, x: Decimal, y: Decimal | None, frequency: Decimal | None) -> None:
    add_datum(state, x, y, (ONE if frequency is None else frequency).copy_negate())


def to_polar(state: State, x: Decimal, y: Decimal) -> None:
    _set_x_and_y(state, *state.functions["RPC"](state.angle, x, y))


def to_rectangular(state: State, radius: Decimal, angle: Decimal) -> None:
    x, y = (multiply(radius, state.functions[name](state.angle, angle)) for name in ("COS", "SIN"))
    _set_x_and_y(state, x, y)


def _set_x_and_y(state: State, x: Decimal, y: Decimal) -> None:
    state.numbers.update({CELLS["X"]: x, CELLS["Y"]: y})
