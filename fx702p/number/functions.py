"""Powers, logarithms and the other functions that need no angle unit."""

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
    context,
    cut,
    impossible,
    is_whole,
    overflow,
    settle,
)

MAX_EXP_ARGUMENT = 230
MAX_FACTORIAL = 69

_GUARDED = context(2 * DIGITS + 4)


def power(base: Decimal, exponent: Decimal) -> Decimal:
    if not base:
        if exponent <= 0:
            raise impossible("0 has no power of 0 or less")
        return ZERO
    if base < 0 and not is_whole(exponent):
        raise impossible("a negative number needs a whole exponent")
    try:
        return settle(_GUARDED.power(base, exponent))
    except ArithmeticError:
        raise overflow() from None


def factorial(x: Decimal) -> Decimal:
    if not (0 <= x <= MAX_FACTORIAL and is_whole(x)):
        raise impossible(f"! needs a whole number from 0 to {MAX_FACTORIAL}")
    return settle(Decimal(math.factorial(int(x))))


def square_root(x: Decimal) -> Decimal:
    if x < 0:
        raise impossible("SQR needs a number of 0 or more")
    return settle(_GUARDED.sqrt(x))


def exp(x: Decimal) -> Decimal:
    if x.copy_abs() > MAX_EXP_ARGUMENT:
        raise impossible(f"EXP needs a number from -{MAX_EXP_ARGUMENT} to {MAX_EXP_ARGUMENT}")
    return settle(_GUARDED.exp(x))


def ln(x: Decimal) -> Decimal:
    if x <= 0:
        raise impossible("LN needs a number above 0")
    return settle(_GUARDED.ln(x))


def log(x: Decimal) -> Decimal:
    if x <= 0:
        raise impossible("LOG needs a number above 0")
    return settle(_GUARDED.log10(x))


def fraction(x: Decimal) -> Decimal:
    return CUT.subtract(x, x.to_integral_value(ROUND_DOWN, CUT))


def sign(x: Decimal) -> Decimal:
    return ONE.copy_sign(x) if x else ZERO


def round_away(x: Decimal, position: Decimal) -> Decimal:
    """RND: round so that the digit worth 10↑position, and all below it, are gone."""
    if position.copy_abs() >= MAX_EXPONENT + 1:
        raise CalculatorError(Err.ARGUMENT, "RND needs a position from -99 to 99")
    kept = int(position) + 1
    if kept <= x.adjusted() - DIGITS:
        return x
    return cut(x.quantize(WIDE.scaleb(ONE, kept), ROUND_HALF_UP, WIDE))


def from_sexagesimal(degrees: Decimal, minutes: Decimal = ZERO, seconds: Decimal = ZERO) -> Decimal:
    total = WIDE.fma(WIDE.fma(degrees, 60, minutes), 60, seconds)
    return settle(WIDE.divide(total, 3600))
