"""The statements that set a mode: WAIT, MODE and SET."""

from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal

from fx702p.errors import CalculatorError, Err
from fx702p.language.syntax import Command
from fx702p.machine.engine.expressions import calling
from fx702p.machine.engine.functions import whole
from fx702p.machine.state import Action, State
from fx702p.number.formats import SHOWN_DIGITS, Format
from fx702p.number.trigonometry import Angle

_ENDLESS_WAIT = 1000  # from here up, WAIT makes PRT wait for CONT again
_ANGLE_MODES = {4: Angle.DEG, 5: Angle.RAD, 6: Angle.GRA}
_PRINTER_ON, _PRINTER_OFF = 7, 8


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

    return calling(change)(node)
