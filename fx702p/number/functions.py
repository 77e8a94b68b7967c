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
from fx702p.number.binary import certain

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
    if (result := _binary_power(float(base), float(exponent))) is not None:
        return result
    try:
        return settle(_GUARDED.power(base, exponent))
    except ArithmeticError:
        raise overflow() from None


def _binary_power(base: float, exponent: float) -> Decimal | None:
    logarithm = abs(exponent * math.log(abs(base)))
    if logarithm > MAX_EXP_ARGUMENT or abs(exponent) > 1e9:
        return None
    return certain(math.pow(base, exponent), abs(exponent) + logarithm)


def factorial(x: Decimal) -> Decimal:
    if not (0 <= x <= MAX_FACTORIAL and is_whole(x)):
        raise impossible(f"! needs a whole number from 0 to {MAX_FACTORIAL}")
    return settle(Decimal(math.factorial(int(x))))


def square_root(x: Decimal) -> Decimal:
    if x < 0:
        raise impossible("SQR needs a number of 0 or more")
    result = certain(math.sqrt(x), 0.5)
    return settle(_GUARDED.sqrt(x)) if result is None else result


def exp(x: Decimal) -> Decimal:
    if (size := abs(argument := float(x))) > MAX_EXP_ARGUMENT:
        raise impossible(f"EXP needs a number from -{MAX_EXP_ARGUMENT} to {MAX_EXP_ARGUMENT}")
    result = certain(math.exp(argument), size)
    return settle(_GUARDED.exp(x)) if result is None else result


def ln(x: Decimal) -> Decimal:
    if x <= 0:
        raise impossible("LN needs a number above 0")
    result = certain(y := math.log(float(x)), y and 1 / abs(y))
    return settle(_GUARDED.ln(x)) if result is None else result


def log(x: Decimal) -> Decimal:
    if x <= 0:
        raise impossible("LOG needs a number above 0")
    result = certain(y := math.log10(float(x)), y and 1 / abs(y))
    return settle(_GUARDED.log10(x)) if result is None else result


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
