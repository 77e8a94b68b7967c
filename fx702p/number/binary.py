"""Takes a function's 12 digits from a binary float, where they are beyond doubt (Ziv's strategy).

The true value lies within a known distance of the float. If both ends of that interval cut and
snap to the same digits, those are the result. If not, the caller works it out in full.
"""

from decimal import Decimal
from math import floor, log10

from fx702p.number.arithmetic import CUT, DIGITS, SNAP_DISTANCE, ZERO

_ROUNDING = 2.0**-53  # the relative error of one operation, or of an argument made a float
# In roundings: 8 units in the last place for any platform's libm, and 8 for our own scaling.
_ALLOWANCE = 24
_WIDEST = 0.25  # of the twelfth digit
_LEAST, _MOST = 10.0 ** (DIGITS - 1) - _WIDEST, 10.0**DIGITS + _WIDEST

# By the exponent of the first digit: what makes the 12 digits whole, and what undoes that.
_SCALES = {
    n: (float(f"1e{DIGITS - 1 - n}"), Decimal(f"1E{n - DIGITS + 1}")) for n in range(-97, 98)
}
_SNAP = [0] * 1000
for _distance in range(-SNAP_DISTANCE, SNAP_DISTANCE + 1):
    _SNAP[_distance] = -_distance


def certain(value: float, condition: float) -> Decimal | None:
    """`condition` is how many times the function magnifies a relative error of its argument.

    A float of 0 must mean that the result is 0.
    """
    size = abs(value)
    if not 1e-96 < size < 1e97:
        return None if value else ZERO
    scale, unit = _SCALES[floor(log10(size))]
    digits = size * scale
    # Twice the first-order bound, which also covers its own error.
    doubt = digits * (2 * condition + _ALLOWANCE) * _ROUNDING
    if not (doubt < _WIDEST and _LEAST < digits < _MOST):
        return None
    low, high = floor(digits - doubt), floor(digits + doubt)
    low += _SNAP[low % 1000]
    if low != high + _SNAP[high % 1000]:
        return None
    return CUT.multiply(low if value > 0 else -low, unit)
