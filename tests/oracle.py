"""The definition of the arithmetic, in exact fractions. It shares no code with the product."""

from fractions import Fraction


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
    if sign == "/":
        if not right:
            raise MathematicalError
        return settle(left / right)
    return settle({"+": left + right, "-": left - right, "*": left * right}[sign])
