"""The definition of the arithmetic, in fractions and mpmath. It shares no code with the product."""

import math
from fractions import Fraction

import mpmath


class MathematicalError(Exception):
    pass


def digits(value):
    """The first twelve digits of a value above zero, and what the last of them is worth."""
    exponent = len(str(value.numerator)) - len(str(value.denominator))
    exponent -= Fraction(10) ** exponent > value
    unit = Fraction(10) ** (exponent - 11)
    return value // unit, unit


def settle(value):
    if abs(value) < Fraction(1, 10**99):
        return Fraction(0)
    mantissa, unit = digits(abs(value))
    ending = mantissa % 1000
    if ending <= 7:
        mantissa -= ending
    elif ending >= 993:
        mantissa += 1000 - ending
    if mantissa * unit >= 10**100:
        raise MathematicalError
    return mantissa * unit * (1 if value > 0 else -1)


def operate(left, sign, right):
    if sign == "↑":
        return power(left, right)
    if sign == "/":
        if not right:
            raise MathematicalError
        return settle(left / right)
    return settle({"+": left + right, "-": left - right, "*": left * right}[sign])


def _exact(number):
    return Fraction(mpmath.nstr(number, 260, strip_zeros=False))


def _real(value):
    return mpmath.mpf(value.numerator) / value.denominator


def _require(condition):
    if not condition:
        raise MathematicalError


def power(base, exponent):
    _require(base > 0 or (exponent.denominator == 1 if base else exponent > 0))
    if not base:
        return base
    with mpmath.workdps(280):
        size = _real(exponent) * mpmath.log10(abs(_real(base)))
        _require(size < 101)
        return settle(_exact(_real(base) ** _real(exponent))) if size > -101 else Fraction(0)


# In degrees. Each has its domain, and its value by mpmath.
_BY_MPMATH = {
    "SIN": (lambda x: abs(x) < 1440, lambda x: mpmath.sinpi(x / 180)),
    "COS": (lambda x: abs(x) < 1440, lambda x: mpmath.cospi(x / 180)),
    "TAN": (
        lambda x: abs(x) < 1440 and x % 180 != 90,
        lambda x: mpmath.sinpi(x / 180) / mpmath.cospi(x / 180),
    ),
    "ASN": (lambda x: abs(x) <= 1, lambda x: mpmath.degrees(mpmath.asin(x))),
    "ACS": (lambda x: abs(x) <= 1, lambda x: mpmath.degrees(mpmath.acos(x))),
    "ATN": (lambda x: True, lambda x: mpmath.degrees(mpmath.atan(x))),
    "HSN": (lambda x: abs(x) <= 230, mpmath.sinh),
    "HCS": (lambda x: abs(x) <= 230, mpmath.cosh),
    "HTN": (lambda x: True, lambda x: mpmath.tanh(max(-300, min(300, x)))),
    "AHS": (lambda x: abs(x) <= 10**99, mpmath.asinh),
    "AHC": (lambda x: 1 <= x <= 10**99, mpmath.acosh),
    "AHT": (lambda x: abs(x) < 1, mpmath.atanh),
    "SQR": (lambda x: x >= 0, mpmath.sqrt),
    "EXP": (lambda x: abs(x) <= 230, mpmath.exp),
    "LN": (lambda x: x > 0, mpmath.log),
    "LOG": (lambda x: x > 0, mpmath.log10),
}
_UNSNAPPED = {
    "-": lambda x: -x,
    "ABS": abs,
    "SGN": lambda x: (x > 0) - (x < 0),
    "INT": math.floor,
    "FRAC": lambda x: x - math.trunc(x),
}
FUNCTIONS = [*_BY_MPMATH, *_UNSNAPPED]


def apply(name, x):
    if name in _UNSNAPPED:
        return Fraction(_UNSNAPPED[name](x))
    if name == "!":
        _require(x.denominator == 1 and 0 <= x <= 69)
        return settle(Fraction(math.factorial(int(x))))
    accepts, function = _BY_MPMATH[name]
    _require(accepts(x))
    with mpmath.workdps(280):
        return settle(_exact(function(_real(x))))
