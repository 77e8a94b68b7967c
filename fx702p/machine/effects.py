"""The statements that change the state and go on to the next one."""

from collections.abc import Callable
from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal

from fx702p.errors import CalculatorError, Err
from fx702p.language.cells import CELLS
from fx702p.language.syntax import Assign, Command
from fx702p.machine import statistics
from fx702p.machine.expressions import assignment, evaluator, locator
from fx702p.machine.operations import whole
from fx702p.machine.state import Action, State, Step
from fx702p.number import trigonometry
from fx702p.number.arithmetic import ONE, ZERO
from fx702p.number.formats import SHOWN_DIGITS, Format

_ENDLESS_WAIT = 1000
_ANGLE_MODES = dict(enumerate(trigonometry.Angle, 4))
_PRINTER_ON, _PRINTER_OFF = 7, 8


def assign(node: Assign) -> Action:
    if not node.target.is_text:
        return assignment(node.target, node.value)
    locate, value = locator(node.target), evaluator(node.value)

    def store(state: State, step: Step) -> Step | None:
        state.variables.store(locate(state), value(state))
        return step.following

    return store


def simple(effect: Callable[..., None]) -> Callable[[Command], Action]:
    """The compiler of a statement that passes its arguments, or None, to a function."""

    def compile_command(node: Command) -> Action:
        arguments = [evaluator(argument) if argument else None for argument in node.arguments]

        def action(state: State, step: Step) -> Step | None:
            effect(state, *[argument(state) if argument else None for argument in arguments])
            return step.following

        return action

    return compile_command


def wait(state: State, ticks: Decimal) -> None:
    state.wait = None if ticks >= _ENDLESS_WAIT else whole(ticks, 0, _ENDLESS_WAIT - 1, "WAIT")


def mode_number(value: Decimal) -> int:
    return whole(value, 0, _PRINTER_OFF, "MODE")


def mode(state: State, value: Decimal) -> None:
    number = mode_number(value)
    if number in _ANGLE_MODES:
        state.angle = _ANGLE_MODES[number]
    elif number in (_PRINTER_ON, _PRINTER_OFF):
        if state.display.paper:
            state.print(state.display.paper)
        state.display.paper = ""
        state.printing = number == _PRINTER_ON
    else:
        raise CalculatorError(Err.ARGUMENT, "MODE 0 to 3 are keys; a program can use 4 to 8")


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
    _set_x_and_y(state, *trigonometry.to_polar(state.angle, x, y))


def to_rectangular(state: State, radius: Decimal, angle: Decimal) -> None:
    _set_x_and_y(state, *trigonometry.to_rectangular(state.angle, radius, angle))


def _set_x_and_y(state: State, x: Decimal, y: Decimal) -> None:
    state.numbers.update({CELLS["X"]: x, CELLS["Y"]: y})


def set_format(node: Command) -> Action:
    def change(state: State) -> None:
        rounding = state.format.rounding
        match tuple(node.form):
            case "F", digit:
                state.format = Format(rounding, decimals=int(digit))
            case "E", digit:
                state.format = Format(rounding, significant=int(digit) or SHOWN_DIGITS)
            case ("N",):
                state.format = Format(rounding)
            case _:
                rounding = ROUND_DOWN if node.form == "0" else ROUND_HALF_UP
                state.format = state.format._replace(rounding=rounding)

    return simple(change)(node)
