"""The hyperbolic functions and their inverses, within the domains on page 82 of the manual.

Each is tried as a float (see `binary`), and worked out by mpmath if that leaves a digit in doubt.
"""

import math
from decimal import Decimal

from fx702p.number.arithmetic import Number, cut_and_snap, math_error
from fx702p.number.binary import certain_digits
from fx702p.number.functions import MAX_EXP_ARGUMENT
from fx702p.number.precise import precisely
from fx702p.number.trigonometry import LARGEST_ARGUMENT, condition_of_inverse


def _result(name: str, x: Number, value: float, condition: float) -> Decimal:
    """Return the machine's result, given the function's name in mpmath and its float value."""
    result = certain_digits(value, condition)
    return cut_and_snap(precisely(name, Decimal(x))) if result is None else result


def hsn(x: Number) -> Decimal:
    size = abs(float(x))
    if size > MAX_EXP_ARGUMENT:
        raise math_error("HSN needs a number from -230 to 230")
    return _result("sinh", x, math.sinh(x), condition=1 + size)


def hcs(x: Number) -> Decimal:
    size = abs(float(x))
    if size > MAX_EXP_ARGUMENT:
        raise math_error("HCS needs a number from -230 to 230")
    return _result("cosh", x, math.cosh(x), condition=size)


def htn(x: Number) -> Decimal:
    return _result("tanh", x, math.tanh(x), condition=1)


def ahs(x: Number) -> Decimal:
    if not -LARGEST_ARGUMENT <= x <= LARGEST_ARGUMENT:
        raise math_error("AHS needs a number from -1E99 to 1E99")
    return _result("asinh", x, math.asinh(x), condition=1)


def ahc(x: Number) -> Decimal:
    if not 1 <= x <= LARGEST_ARGUMENT:
        raise math_error("AHC needs a number from 1 to 1E99")
    cosh = float(x)
    value = math.acosh(cosh)
    return _result("acosh", x, value, condition_of_inverse(cosh, value, math.sqrt(cosh * cosh - 1)))


def aht(x: Number) -> Decimal:
    if not -1 < x < 1:
        raise math_error("AHT needs a number between -1 and 1")
    tanh = float(x)
    value = math.atanh(tanh)
    return _result("atanh", x, value, condition_of_inverse(tanh, value, 1 - tanh * tanh))
