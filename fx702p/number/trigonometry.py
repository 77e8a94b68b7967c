"""The circular functions and their inverses, in degrees, radians or grads.

An angle is first reduced, exactly and in decimal, to a whole number of right angles and a
remainder of at most half a right angle either way. In radians the right angle is half of the
machine's own π, 1.5707963268. So `SIN π` is 0, and `SIN 3.141592653` is 6E-10, as is reported of
the sibling FX-602P.

The function of the remainder is then tried as a float (see `binary`), and worked out by mpmath
if that leaves a digit in doubt.
"""

import math
from bisect import bisect_left
from decimal import Decimal
from enum import Enum

from fx702p.number.arithmetic import PI, WIDE, ZERO, Number, cut_and_snap, math_error
from fx702p.number.binary import certain_digits
from fx702p.number.precise import precisely

LARGEST_ARGUMENT = Decimal("1E99")  # of RPC, AHS and AHC (manual, page 82)

_TRUE_RIGHT_ANGLE = Decimal("1.570796326794896619231321691639751442099")
_MAX_RIGHT_ANGLES = 16
# Making a float of an angle, and changing its unit, take up to this many roundings.
_ANGLE_ROUNDINGS = 4.0
# Within half a right angle of 0, SIN and COS do not magnify those errors, and TAN by π/2 at most.
_TAN_ROUNDINGS = _ANGLE_ROUNDINGS * math.pi / 2
# The sine of r plus 0, 1, 2 or 3 right angles, as a function of r and a sign.
_SINE_BY_QUADRANT = [("sin", 1.0), ("cos", 1.0), ("sin", -1.0), ("cos", -1.0)]


class Angle(Enum):
    """The angle units. The value of each is its right angle."""

    DEG = Decimal(90)
    RAD = WIDE.divide(PI, 2)
    GRA = Decimal(100)

    def __init__(self, right_angle: Decimal) -> None:
        self.right_angle = right_angle
        self.in_radians = 1.0 if self.name == "RAD" else math.pi / 2 / float(right_angle)
        self.multiples = [WIDE.multiply(right_angle, n) for n in range(_MAX_RIGHT_ANGLES + 1)]
        half = WIDE.divide(right_angle, 2)
        self.midpoints = [WIDE.add(multiple, half) for multiple in self.multiples[:-1]]


def _reduce(size: Number, unit: Angle) -> tuple[int, Decimal]:
    """Split the size of an angle into the nearest whole number of right angles, and the rest.

    The rest has no more digits than the angle, so it is exact in the machine's context.
    """
    right_angles = bisect_left(unit.midpoints, size)
    rest = size - unit.multiples[right_angles]
    if right_angles == _MAX_RIGHT_ANGLES and rest >= 0:
        raise math_error("an angle must be below 1440 degrees (8π radians, 1600 grads)")
    return right_angles, rest


def _true_radians(angle: Decimal, unit: Angle) -> Decimal:
    if unit is Angle.RAD:
        return angle
    return WIDE.divide(WIDE.multiply(angle, _TRUE_RIGHT_ANGLE), unit.right_angle)


def _sine(unit: Angle, size: Number, right_angles_more: int) -> Decimal:
    """Return the sine of an angle of 0 or more, with so many right angles added to it."""
    right_angles, rest = _reduce(size, unit)
    name, sign = _SINE_BY_QUADRANT[(right_angles + right_angles_more) % 4]
    radians = float(rest) * unit.in_radians
    value = math.sin(radians) if name == "sin" else math.cos(radians)
    result = certain_digits(sign * value, _ANGLE_ROUNDINGS)
    if result is not None:
        return result
    precise = precisely(name, _true_radians(rest, unit))
    return cut_and_snap(precise if sign > 0 else precise.copy_negate())


def sin(unit: Angle, x: Number) -> Decimal:
    # The sine of -x is that of x plus two right angles.
    return _sine(unit, x, 0) if x >= ZERO else _sine(unit, -x, 2)


def cos(unit: Angle, x: Number) -> Decimal:
    # The cosine of x, or of -x, is the sine of x plus one right angle.
    return _sine(unit, x if x >= ZERO else -x, 1)


def tan(unit: Angle, x: Number) -> Decimal:
    if x < ZERO:
        return -tan(unit, -x)
    right_angles, rest = _reduce(x, unit)
    is_near_pole = right_angles % 2 == 1
    if is_near_pole and not rest:
        raise math_error("TAN has no value at a right angle")
    value = math.tan(float(rest) * unit.in_radians)
    result = certain_digits(-1.0 / value if is_near_pole else value, _TAN_ROUNDINGS)
    if result is not None:
        return result
    precise = precisely("tan", _true_radians(rest, unit))
    return cut_and_snap(WIDE.divide(-1, precise) if is_near_pole else precise)


def _as_angle(name: str, unit: Angle, radians: float, condition: float, *exact: Number) -> Decimal:
    """Return an inverse function's result in the unit, given its float and its arguments."""
    result = certain_digits(radians / unit.in_radians, condition + _ANGLE_ROUNDINGS)
    if result is not None:
        return result
    precise = precisely(name, *map(Decimal, exact))
    if unit is Angle.RAD:
        return cut_and_snap(precise)
    return cut_and_snap(WIDE.divide(WIDE.multiply(precise, unit.right_angle), _TRUE_RIGHT_ANGLE))


def condition_of_inverse(x: float, y: float, dx_dy: float) -> float:
    """Return how many times an inverse function y(x) magnifies a relative error of x.

    Where its slope is infinite, x is ±1, which a float holds without error.
    """
    return abs(x / y / dx_dy) if y and dx_dy else 0.0


def asn(unit: Angle, x: Number) -> Decimal:
    if not -1 <= x <= 1:
        raise math_error("ASN needs a number from -1 to 1")
    sine = float(x)
    radians = math.asin(sine)
    condition = condition_of_inverse(sine, radians, math.sqrt(1 - sine * sine))
    return _as_angle("asin", unit, radians, condition, x)


def acs(unit: Angle, x: Number) -> Decimal:
    if not -1 <= x <= 1:
        raise math_error("ACS needs a number from -1 to 1")
    cosine = float(x)
    radians = math.acos(cosine)
    condition = condition_of_inverse(cosine, radians, math.sqrt(1 - cosine * cosine))
    return _as_angle("acos", unit, radians, condition, x)


def atn(unit: Angle, x: Number) -> Decimal:
    return _as_angle("atan", unit, math.atan(x), 1.0, x)


def to_polar(unit: Angle, x: Decimal, y: Decimal) -> tuple[Decimal, Decimal]:
    """Return the radius and the angle, as RPC does."""
    if max(x.copy_abs(), y.copy_abs()) > LARGEST_ARGUMENT:
        raise math_error("RPC needs numbers from -1E99 to 1E99")
    radius = WIDE.sqrt(WIDE.fma(x, x, WIDE.multiply(y, y)))
    radians = math.atan2(y or 0, x or 0)  # the machine has no negative zero
    return cut_and_snap(radius), _as_angle("atan2", unit, radians, 2.0, y, x)
