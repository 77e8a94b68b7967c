"""Circular and hyperbolic functions, which `decimal` lacks.

Each is tried in binary first, with its condition number, and otherwise worked out by mpmath.
"""

import math
import threading
from collections.abc import Callable
from decimal import Decimal
from enum import Enum
from functools import cache
from typing import Any

from fx702p.number.arithmetic import PI, WIDE, impossible, settle
from fx702p.number.binary import certain
from fx702p.number.functions import MAX_EXP_ARGUMENT

_TRUE_RIGHT_ANGLE = Decimal("1.570796326794896619231321691639751442099")
_LARGEST = Decimal("1E99")
_MAX_QUADRANTS = 16
_ANGLE_ROUNDINGS = 4  # in making a float of an angle, and in changing its unit
_LOCK = threading.Lock()  # mpmath keeps its precision and its constants in shared state


class Angle(Enum):
    """The angle units, each with its right angle."""

    DEG = Decimal(90)
    RAD = WIDE.divide(PI, 2)
    GRA = Decimal(100)

    def __init__(self, right_angle: Decimal) -> None:
        self.right_angle = right_angle
        self.limit = WIDE.multiply(right_angle, _MAX_QUADRANTS)
        self.in_radians = 1.0 if right_angle < 2 else math.pi / 2 / float(right_angle)


@cache
def _mpmath() -> Any:
    import mpmath

    return mpmath.MPContext()


def _precisely(name: str, *arguments: Decimal) -> Decimal:
    # Near 0 these functions differ from x only by x↑3, and that decides the cut.
    digits = WIDE.prec + 2 * max(0, *(-x.adjusted() for x in arguments))
    with _LOCK:
        mp = _mpmath()
        mp.dps = digits
        return Decimal(str(getattr(mp, name)(*(mp.mpf(str(x)) for x in arguments))))


def _reduce(x: Decimal, unit: Angle) -> tuple[int, Decimal]:
    """Split |x| into whole right angles and the rest. This is exact, so it is done in decimal."""
    size = x.copy_abs()
    if size < unit.right_angle:
        return 0, size
    if size >= unit.limit:
        raise impossible("an angle must be below 1440 degrees (8π radians, 1600 grads)")
    quadrants, rest = WIDE.divmod(size, unit.right_angle)
    return int(quadrants), rest


def _radians(angle: Decimal, unit: Angle) -> Decimal:
    if unit is Angle.RAD:
        return angle
    return WIDE.divide(WIDE.multiply(angle, _TRUE_RIGHT_ANGLE), unit.right_angle)


def _sine(quadrants: int, rest: Decimal, unit: Angle) -> Decimal:
    radians = float(rest) * unit.in_radians
    if quadrants % 2:
        y = math.cos(radians)
        condition = radians * radians / abs(y)  # at least radians · tan radians
    else:
        y, condition = math.sin(radians), 1.0
    negative = quadrants % 4 >= 2
    result = certain(-y if negative else y, _ANGLE_ROUNDINGS * condition)
    if result is not None:
        return result
    value = _precisely("cos" if quadrants % 2 else "sin", _radians(rest, unit))
    return settle(value.copy_negate() if negative else value)


def sin(unit: Angle, x: Decimal) -> Decimal:
    quadrants, rest = _reduce(x, unit)
    return _sine(quadrants + 2 * x.is_signed(), rest, unit)


def cos(unit: Angle, x: Decimal) -> Decimal:
    quadrants, rest = _reduce(x, unit)
    return _sine(quadrants + 1, rest, unit)


def tan(unit: Angle, x: Decimal) -> Decimal:
    quadrants, rest = _reduce(x, unit)
    if quadrants % 2 and not rest:
        raise impossible("TAN has no value at a right angle")
    radians = float(rest) * unit.in_radians
    y = math.tan(radians)
    condition = y and radians * (1 + y * y) / abs(y)
    y = -1 / y if quadrants % 2 else y
    if (result := certain(-y if x < 0 else y, _ANGLE_ROUNDINGS * condition)) is not None:
        return result
    value = _precisely("tan", _radians(rest, unit))
    value = WIDE.divide(-1, value) if quadrants % 2 else value
    return settle(value.copy_negate() if x < 0 else value)


def _angle(name: str, unit: Angle, radians: float, condition: float, *exact: Decimal) -> Decimal:
    """What an inverse function gives, in the unit."""
    if (result := certain(radians / unit.in_radians, condition + _ANGLE_ROUNDINGS)) is not None:
        return result
    value = _precisely(name, *exact)
    if unit is Angle.RAD:
        return settle(value)
    return settle(WIDE.divide(WIDE.multiply(value, unit.right_angle), _TRUE_RIGHT_ANGLE))


def _condition(x: float, y: float, dx_dy: float) -> float:
    """Of an inverse function. Where its slope is infinite, x is ±1, which a float holds exactly."""
    return abs(x / y / dx_dy) if y and dx_dy else 0


def asn(unit: Angle, x: Decimal) -> Decimal:
    if x.copy_abs() > 1:
        raise impossible("ASN needs a number from -1 to 1")
    y = math.asin(z := float(x))
    return _angle("asin", unit, y, _condition(z, y, math.sqrt(1 - z * z)), x)


def acs(unit: Angle, x: Decimal) -> Decimal:
    if x.copy_abs() > 1:
        raise impossible("ACS needs a number from -1 to 1")
    y = math.acos(z := float(x))
    return _angle("acos", unit, y, _condition(z, y, math.sqrt(1 - z * z)), x)


def atn(unit: Angle, x: Decimal) -> Decimal:
    return _angle("atan", unit, math.atan(x), 1, x)


def to_polar(unit: Angle, x: Decimal, y: Decimal) -> tuple[Decimal, Decimal]:
    if max(x.copy_abs(), y.copy_abs()) > _LARGEST:
        raise impossible("RPC needs numbers from -1E99 to 1E99")
    radius = WIDE.sqrt(WIDE.fma(x, x, WIDE.multiply(y, y)))
    radians = math.atan2(y or 0, x or 0)  # the machine has no negative zero
    return settle(radius), _angle("atan2", unit, radians, 2, y, x)


def _hyperbolic(
    name: str,
    accepts: Callable[[Decimal], bool],
    refusal: str,
    condition: Callable[[float, float], float],
) -> Callable[[Decimal], Decimal]:
    def function(x: Decimal) -> Decimal:
        if not accepts(x):
            raise impossible(refusal)
        y = getattr(math, name)(z := float(x))
        result = certain(y, condition(z, y))
        return settle(_precisely(name, x)) if result is None else result

    return function


def _within(limit: Decimal | int) -> Callable[[Decimal], bool]:
    return lambda x: x.copy_abs() <= limit


_EXP_DOMAIN = _within(MAX_EXP_ARGUMENT)
hsn = _hyperbolic("sinh", _EXP_DOMAIN, "HSN needs -230 to 230", lambda x, y: 1 + abs(x))
hcs = _hyperbolic("cosh", _EXP_DOMAIN, "HCS needs -230 to 230", lambda x, y: abs(x))
htn = _hyperbolic("tanh", lambda x: True, "", lambda x, y: 1)
ahs = _hyperbolic("asinh", _within(_LARGEST), "AHS needs -1E99 to 1E99", lambda x, y: 1)
ahc = _hyperbolic(
    "acosh",
    lambda x: 1 <= x <= _LARGEST,
    "AHC needs a number from 1 to 1E99",
    lambda x, y: _condition(x, y, math.sqrt(x * x - 1)),
)
aht = _hyperbolic(
    "atanh",
    lambda x: x.copy_abs() < 1,
    "AHT needs a number between -1 and 1",
    lambda x, y: _condition(x, y, 1 - x * x),
)
