"""Circular and hyperbolic functions, which `decimal` lacks, by way of mpmath."""

import threading
from collections.abc import Callable
from decimal import Decimal
from enum import Enum
from functools import cache
from typing import Any

from fx702p.number.arithmetic import ONE, PI, WIDE, impossible, settle
from fx702p.number.functions import MAX_EXP_ARGUMENT

_TRUE_RIGHT_ANGLE = Decimal("1.570796326794896619231321691639751442099")
_LARGEST = Decimal("1E99")
_MAX_QUADRANTS = 16
_LOCK = threading.Lock()  # mpmath keeps its precision and its constants in shared state


class Angle(Enum):
    """The angle units, each with its right angle."""

    DEG = Decimal(90)
    RAD = WIDE.divide(PI, 2)
    GRA = Decimal(100)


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
    """Split |x| into whole right angles and the rest, in radians."""
    if x.copy_abs() >= WIDE.multiply(unit.value, _MAX_QUADRANTS):
        raise impossible("an angle must be below 1440 degrees (8π radians, 1600 grads)")
    quadrants, rest = WIDE.divmod(x.copy_abs(), unit.value)
    if unit is not Angle.RAD:
        rest = WIDE.divide(WIDE.multiply(rest, _TRUE_RIGHT_ANGLE), unit.value)
    return int(quadrants), rest


def _sine(quadrants: int, rest: Decimal) -> Decimal:
    value = _precisely("cos" if quadrants % 2 else "sin", rest)
    return value.copy_negate() if quadrants % 4 >= 2 else value


def _from_radians(radians: Decimal, unit: Angle) -> Decimal:
    if unit is Angle.RAD:
        return settle(radians)
    return settle(WIDE.divide(WIDE.multiply(radians, unit.value), _TRUE_RIGHT_ANGLE))


def sin(unit: Angle, x: Decimal) -> Decimal:
    quadrants, rest = _reduce(x, unit)
    return settle(_sine(quadrants + 2 * (x < 0), rest))


def cos(unit: Angle, x: Decimal) -> Decimal:
    quadrants, rest = _reduce(x, unit)
    return settle(_sine(quadrants + 1, rest))


def tan(unit: Angle, x: Decimal) -> Decimal:
    quadrants, rest = _reduce(x, unit)
    value = _precisely("tan", rest)
    if quadrants % 2:
        if not rest:
            raise impossible("TAN has no value at a right angle")
        value = WIDE.divide(-1, value)
    return settle(value.copy_negate() if x < 0 else value)


def asn(unit: Angle, x: Decimal) -> Decimal:
    if x.copy_abs() > 1:
        raise impossible("ASN needs a number from -1 to 1")
    return _from_radians(_precisely("asin", x), unit)


def acs(unit: Angle, x: Decimal) -> Decimal:
    if x.copy_abs() > 1:
        raise impossible("ACS needs a number from -1 to 1")
    return _from_radians(_precisely("acos", x), unit)


def atn(unit: Angle, x: Decimal) -> Decimal:
    return _from_radians(_precisely("atan", x), unit)


def to_polar(unit: Angle, x: Decimal, y: Decimal) -> tuple[Decimal, Decimal]:
    if max(x.copy_abs(), y.copy_abs()) > _LARGEST:
        raise impossible("RPC needs numbers from -1E99 to 1E99")
    radius = WIDE.sqrt(WIDE.fma(x, x, WIDE.multiply(y, y)))
    return settle(radius), _from_radians(_precisely("atan2", y, x), unit)


def _hyperbolic(
    name: str, accepts: Callable[[Decimal], bool], refusal: str
) -> Callable[[Decimal], Decimal]:
    def function(x: Decimal) -> Decimal:
        if not accepts(x):
            raise impossible(refusal)
        return settle(_precisely(name, x))

    return function


hsn = _hyperbolic("sinh", lambda x: x.copy_abs() <= MAX_EXP_ARGUMENT, "HSN needs -230 to 230")
hcs = _hyperbolic("cosh", lambda x: x.copy_abs() <= MAX_EXP_ARGUMENT, "HCS needs -230 to 230")
ahs = _hyperbolic("asinh", lambda x: x.copy_abs() <= _LARGEST, "AHS needs -1E99 to 1E99")
ahc = _hyperbolic("acosh", lambda x: 1 <= x <= _LARGEST, "AHC needs a number from 1 to 1E99")
aht = _hyperbolic("atanh", lambda x: x.copy_abs() < 1, "AHT needs a number between -1 and 1")


def htn(x: Decimal) -> Decimal:
    if x.copy_abs() > MAX_EXP_ARGUMENT:
        return ONE.copy_sign(x)
    return settle(_precisely("tanh", x))
