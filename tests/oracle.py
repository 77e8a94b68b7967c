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


def cut_and_snap(value):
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
        return cut_and_snap(left / right)
    return cut_and_snap({"+": left + right, "-": left - right, "*": left * right}[sign])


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
        return cut_and_snap(_exact(_real(base) ** _real(exponent))) if size > -101 else Fraction(0)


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
RIGHT_ANGLE = Fraction("1.5707963268")


def in_radians(name, x):
    """SIN, COS or TAN, reduced by the machine's own right angle."""
    quadrants, rest = divmod(abs(x), RIGHT_ANGLE)
    _require(quadrants < 16)
    with mpmath.workdps(280):
        if rest > RIGHT_ANGLE / 2:
            cosine, sine = (f(_real(RIGHT_ANGLE - rest)) for f in (mpmath.sin, mpmath.cos))
        else:
            sine, cosine = (f(_real(rest)) for f in (mpmath.sin, mpmath.cos))
        for _ in range(quadrants):
            sine, cosine = cosine, -sine
        sine = -sine if x < 0 else sine
        _require(name != "TAN" or cosine)
        value = sine if name == "SIN" else cosine if name == "COS" else sine / cosine
        return cut_and_snap(_exact(value))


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
        return cut_and_snap(Fraction(math.factorial(int(x))))
    accepts, function = _BY_MPMATH[name]
    _require(accepts(x))
    with mpmath.workdps(280):
        return cut_and_snap(_exact(function(_real(x))))
