"""The four operations: the exact result is cut to 12 digits, then snapped."""

import decimal
from collections.abc import Callable
from decimal import ROUND_DOWN, ROUND_HALF_EVEN, Context, Decimal

from fx702p.errors import CalculatorError, Err

DIGITS = 12
MAX_EXPONENT = 99
SNAP_DISTANCE = 7  # in units of the twelfth digit

ZERO = Decimal(0)
ONE = Decimal(1)
PI = Decimal("3.1415926536")  # as traced on the bus of a real unit


def context(digits: int, rounding: str = ROUND_HALF_EVEN, exponent: int = 9999) -> Context:
    """A context that owes nothing to the caller's, or to `decimal.DefaultContext`."""
    traps = [decimal.InvalidOperation, decimal.DivisionByZero, decimal.Overflow]
    return Context(digits, rounding, -exponent, exponent, 1, 0, [], traps)


CUT = context(DIGITS, ROUND_DOWN, MAX_EXPONENT)
WIDE = context(40)  # for intermediate values that stand in for exact ones
_NINE_DIGITS = context(DIGITS - 3)


def impossible(cause: str) -> CalculatorError:
    return CalculatorError(Err.MATHEMATICS, cause)


def overflow() -> CalculatorError:
    return impossible("the result is 1E100 or more; scale the numbers down")


def translate(fault: CalculatorError | ArithmeticError) -> CalculatorError:
    """A fault as the calculator's error: itself, or what a signal of `decimal` stands for."""
    if isinstance(fault, CalculatorError):
        return fault
    if isinstance(fault, decimal.Overflow):
        return overflow()
    return impossible("division by zero")


def cut(exact: Decimal) -> Decimal:
    """The first 12 digits of a value, within the machine's range."""
    if not exact or exact.adjusted() < -MAX_EXPONENT:
        return ZERO
    if exact.adjusted() > MAX_EXPONENT:
        raise overflow()
    return CUT.plus(exact)


def settle(exact: Decimal) -> Decimal:
    """Cut to 12 digits, then snap endings 001 to 007 down and 993 to 999 up."""
    value = cut(exact)
    nearest = _NINE_DIGITS.plus(value)
    distance = WIDE.scaleb(WIDE.subtract(nearest, value), DIGITS - 1 - value.adjusted())
    return cut(nearest) if 0 < distance.copy_abs() <= SNAP_DISTANCE else value


def _operation(
    operate: Callable[[Decimal, Decimal], Decimal],
) -> Callable[[Decimal, Decimal], Decimal]:
    def settled(left: Decimal, right: Decimal) -> Decimal:
        try:
            return settle(operate(left, right))
        except ArithmeticError as signal:
            raise translate(signal) from None

    return settled


add = _operation(CUT.add)
subtract = _operation(CUT.subtract)
multiply = _operation(CUT.multiply)
divide = _operation(CUT.divide)


def literal(mantissa: str, exponent: int = 0) -> Decimal:
    """A number as written: it keeps its first 12 digits and is not snapped."""
    return cut(Decimal(f"{mantissa}E{exponent}"))


def is_whole(value: Decimal) -> bool:
    return value == CUT.to_integral_value(value)


def plain(value: Decimal) -> Decimal:
    """The same value without trailing zeros or a sign on zero, for use outside the machine."""
    if is_whole(value) and value.adjusted() < DIGITS:
        return Decimal(int(value))
    return CUT.normalize(value) if value else ZERO
