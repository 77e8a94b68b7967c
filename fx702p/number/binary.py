"""Takes a function's 12 digits from a binary float, where they are beyond doubt.

This is Ziv's strategy. A float has about 16 digits, and the true value lies within a known
distance of it. If both ends of that interval cut and snap to the same 12 digits, those are the
result. If not, which happens about once in 200 calls, the caller works it out in full.
"""

from decimal import Decimal
from math import floor, log10

from fx702p.number.arithmetic import DIGITS, SNAP_DISTANCE, ZERO

_ROUNDING = 2.0**-53  # the relative error of one operation, or of an argument made a float
# Twice the first-order bound, which also covers that bound's own error.
_ERROR_PER_CONDITION = 2 * _ROUNDING
# 8 units in the last place (16 roundings) for any platform's libm, and 8 roundings for scaling.
_FIXED_ERROR = 24 * _ROUNDING
# In units of the twelfth digit. An interval this narrow that straddles a power of ten, where the
# digits change their worth, snaps to that power from both sides.
_MAX_DOUBT = 0.25

# By the exponent of the first digit: the factor that makes the 12 digits whole, and its inverse.
_SCALES = {
    exponent: (float(f"1e{DIGITS - 1 - exponent}"), Decimal(f"1E{exponent - DIGITS + 1}"))
    for exponent in range(-96, 97)
}
# By the last three digits: what snapping adds to them.
_SNAP = [0] * 1000
for _distance in range(-SNAP_DISTANCE, SNAP_DISTANCE + 1):
    _SNAP[_distance] = -_distance


def certain_digits(value: float, condition: float) -> Decimal | None:
    """Return the machine's result for a float, or None if the float cannot tell.

    `condition` is how many times the function magnifies a relative error of its argument. A
    float of 0 must mean that the result is 0. The decimal context must have 12 digits or more,
    as the machine's has.
    """
    size = abs(value)
    try:
        scale, unit = _SCALES[floor(log10(size))]
    except (KeyError, ValueError):  # near the ends of the machine's range, or zero
        return None if value else ZERO
    digits = size * scale
    doubt = digits * (condition * _ERROR_PER_CONDITION + _FIXED_ERROR)
    if doubt > _MAX_DOUBT:
        return None
    low, high = floor(digits - doubt), floor(digits + doubt)
    snapped = low + _SNAP[low % 1000]
    if low != high and snapped != high + _SNAP[high % 1000]:
        return None
    return unit * (snapped if value > 0.0 else -snapped)
