"""Powers, logarithms and the other functions that need no angle unit.

An inexact function is first tried as a float: see `binary`. If that leaves a digit in doubt,
`decimal` works it out to 28 digits.
"""

import math
from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal

from fx702p.errors import CalculatorError, Err
from fx702p.number.arithmetic import (
    CUT,
    DIGITS,
    MAX_EXPONENT,
    ONE,
    WIDE,
    ZERO,
    Number,
    context,
    cut,
    cut_and_snap,
    is_whole,
    math_error,
    overflow,
)
from fx702p.number.binary import certain_digits
from fx702p.number.formats import SHOWN_DIGITS, as_shown

MAX_EXP_ARGUMENT = 230.0
MAX_FACTORIAL = 69

_LN_2 = math.log(2)
_PRECISE = context(2 * DIGITS + 4)


def power(base: Number, exponent: Number) -> Decimal:
    x, y = float(base), float(exponent)
    if x == 0.0:
        if y <= 0.0:
            raise math_error("0 has no power of 0 or less")
        return ZERO
    if x < 0.0 and not is_whole(exponent):
        raise math_error("a negative number needs a whole exponent")
    # This is the natural logarithm of the result. math.log2 is quicker to call than math.log.
    logarithm = abs(y * math.log2(abs(x))) * _LN_2
    if logarithm <= MAX_EXP_ARGUMENT:  # or else the float might overflow
        result = certain_digits(math.pow(x, y), abs(y) + logarithm)
        if result is not None:
            return result
    try:
        return cut_and_snap(_PRECISE.power(base, exponent))
    except ArithmeticError:
        raise overflow() from None


def factorial(x: Number) -> Decimal:
    if not (0 <= x <= MAX_FACTORIAL and is_whole(x)):
        raise math_error(f"! needs a whole number from 0 to {MAX_FACTORIAL}")
    return cut_and_snap(Decimal(math.factorial(int(x))))


def square_root(x: Number) -> Decimal:
    argument = float(x)
    if argument < 0.0:
        raise math_error("SQR needs a number of 0 or more")
    condition = 0.5  # a square root halves a relative error
    result = certain_digits(math.sqrt(argument), condition)
    return cut_and_snap(_PRECISE.sqrt(x)) if result is None else result


def exp(x: Number) -> Decimal:
    argument = float(x)
    condition = abs(argument)
    if condition > MAX_EXP_ARGUMENT:
        raise math_error("EXP needs a number from -230 to 230")
    result = certain_digits(math.exp(argument), condition)
    return cut_and_snap(_PRECISE.exp(x)) if result is None else result


def ln(x: Number) -> Decimal:
    argument = float(x)
    if argument <= 0.0:
        raise math_error("LN needs a number above 0")
    value = math.log(argument)
    result = certain_digits(value, 1.0 / abs(value)) if value else ZERO
    return cut_and_snap(_PRECISE.ln(x)) if result is None else result


def log(x: Number) -> Decimal:
    argument = float(x)
    if argument <= 0.0:
        raise math_error("LOG needs a number above 0")
    value = math.log10(argument)
    result = certain_digits(value, 1.0 / abs(value)) if value else ZERO
    return cut_and_snap(_PRECISE.log10(x)) if result is None else result


def fraction(x: Decimal) -> Decimal:
    return CUT.subtract(x, x.to_integral_value(ROUND_DOWN, CUT))


def sign(x: Decimal) -> Decimal:
    return ONE.copy_sign(x) if x else ZERO


def round_away(x: Decimal, position: Decimal) -> Decimal:
    """Round as RND does, so that the digit worth 10↑position, and all below it, are gone.

    If that digit is one of the ten that the display shows, it is taken as shown. This rule is
    inferred from a single reading in Casio's factory check: see docs/evidence.md.
    """
    if position.copy_abs() >= MAX_EXPONENT + 1:
        raise CalculatorError(Err.ARGUMENT, "RND needs a position from -99 to 99")
    digits_before = x.adjusted() - int(position)
    if digits_before >= DIGITS:
        return x
    if digits_before < SHOWN_DIGITS:
        x = as_shown(x)
    last_kept = WIDE.scaleb(ONE, int(position) + 1)
    return cut(x.quantize(last_kept, ROUND_HALF_UP, WIDE))


def from_sexagesimal(degrees: Decimal, minutes: Decimal = ZERO, seconds: Decimal = ZERO) -> Decimal:
    all_minutes = WIDE.fma(degrees, 60, minutes)
    all_seconds = WIDE.fma(all_minutes, 60, seconds)
    return cut_and_snap(WIDE.divide(all_seconds, 3600))
