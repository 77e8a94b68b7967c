"""The machine's arithmetic: an exact result is cut to 12 digits, and then snapped.

To cut is to drop the digits after the twelfth without rounding. To snap is to move a result whose
last three digits are 001 to 007 down, or 993 to 999 up, to the nearest 000. That is why
`1/3*3` is exactly 1 on the machine. docs/arithmetic.md has the evidence for the rule.
"""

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

# A whole number may be held as an int, which is faster: see `shortcuts`.
Number = Decimal | int


def context(digits: int, rounding: str = ROUND_HALF_EVEN, exponent: int = 9999) -> Context:
    """Make a context that owes nothing to the caller's, or to `decimal.DefaultContext`."""
    return Context(
        prec=digits,
        rounding=rounding,
        Emin=-exponent,
        Emax=exponent,
        capitals=1,
        clamp=0,
        flags=[],
        traps=[decimal.InvalidOperation, decimal.DivisionByZero, decimal.Overflow],
    )


CUT = context(DIGITS, ROUND_DOWN, MAX_EXPONENT)
WIDE = context(40)  # for intermediate values that stand in for exact ones
_NINE_DIGITS = context(DIGITS - 3)


def math_error(cause: str) -> CalculatorError:
    """Return an ERR-3."""
    return CalculatorError(Err.MATHEMATICS, cause)


def overflow() -> CalculatorError:
    return math_error("the result is 1E100 or more; scale the numbers down")


def translate(fault: CalculatorError | ArithmeticError) -> CalculatorError:
    """Return the calculator's error for a signal of `decimal`. Its own errors pass through."""
    if isinstance(fault, CalculatorError):
        return fault
    if isinstance(fault, decimal.Overflow):
        return overflow()
    return math_error("division by zero")


def cut(exact: Decimal) -> Decimal:
    """Return the first 12 digits of a value. One that is too small is 0, and too large ERR-3."""
    if not exact or exact.adjusted() < -MAX_EXPONENT:
        return ZERO
    if exact.adjusted() > MAX_EXPONENT:
        raise overflow()
    return CUT.plus(exact)


def cut_and_snap(exact: Decimal) -> Decimal:
    """Cut to 12 digits, then snap the endings 001 to 007 down and 993 to 999 up."""
    value = cut(exact)
    nearest = _NINE_DIGITS.plus(value)
    distance = WIDE.scaleb(WIDE.subtract(nearest, value), DIGITS - 1 - value.adjusted())
    return cut(nearest) if 0 < distance.copy_abs() <= SNAP_DISTANCE else value


def _machine_operation(
    operate: Callable[[Decimal, Decimal], Decimal],
) -> Callable[[Decimal, Decimal], Decimal]:
    def operation(left: Decimal, right: Decimal) -> Decimal:
        try:
            return cut_and_snap(operate(left, right))
        except ArithmeticError as signal:
            raise translate(signal) from None

    return operation


add = _machine_operation(CUT.add)
subtract = _machine_operation(CUT.subtract)
multiply = _machine_operation(CUT.multiply)
divide = _machine_operation(CUT.divide)


def literal(mantissa: str, exponent: int = 0) -> Decimal:
    """Return a number as it is written. It keeps its first 12 digits and is not snapped."""
    return cut(Decimal(f"{mantissa}E{exponent}"))


def is_whole(value: Number) -> bool:
    return value == CUT.to_integral_value(value)


def plain(value: Decimal) -> Decimal:
    """Return the value without trailing zeros or a sign on zero, for use outside the machine."""
    if is_whole(value) and value.adjusted() < DIGITS:
        return Decimal(int(value))
    return CUT.normalize(value) if value else ZERO
