"""What compiled code may do in place of the plain definitions, with identical results.

Two facts carry it. Only a result with all 12 digits can snap, so a whole number of up to 11
can be an `int`. And the last characters of a Decimal's `str` are enough to rule snapping out.
"""

from decimal import ROUND_FLOOR, Decimal

from fx702p.number.arithmetic import CUT, DIGITS, MAX_EXPONENT, SNAP_DISTANCE, is_whole, settle

Number = Decimal | int

WHOLE_LIMIT = 10 ** (DIGITS - 1)  # an int lies strictly between minus and plus this
_EXACT_QUOTIENTS = 10 ** (DIGITS - 3)


def _suspect_endings() -> frozenset[str]:
    snapping = [f"{n % 1000:03d}" for n in range(-SNAP_DISTANCE, SNAP_DISTANCE + 1) if n]
    exponents = [f"{mark}{sign}" for mark in "Ee" for sign in "+-"]
    short = snapping + [f"{exponent}{n}" for exponent in exponents for n in range(10)]
    return frozenset(
        [digit + ending for digit in "0123456789" for ending in short]
        + [f"{ending[:at]}.{ending[at:]}" for ending in snapping for at in range(3)]
        + [f"{exponent}{n}" for exponent in exponents for n in range(10, 100)]
        + [f"-{n}" for n in range(MAX_EXPONENT + 1, MAX_EXPONENT + DIGITS)]
    )


# A result of CUT is already settled unless its last four characters are among these:
# the digits that snap, with a point among them or not, or an exponent, which hides the digits.
SUSPECT_ENDINGS = _suspect_endings()
ENDING = slice(-4, None)


def settled(value: Number) -> Number:
    """`settle`, for the result of an operation on ints or in the context CUT."""
    if isinstance(value, int):
        return value if -WHOLE_LIMIT < value < WHOLE_LIMIT else settle(Decimal(value))
    return settle(value) if str(value)[ENDING] in SUSPECT_ENDINGS else value


def compact(value: Decimal) -> Number:
    """An int, if the value can be one."""
    return int(value) if value.adjusted() < DIGITS - 1 and is_whole(value) else value


def floor(x: Number) -> Number:
    return x if isinstance(x, int) else compact(x.to_integral_value(ROUND_FLOOR, CUT))


def floor_of_quotient(dividend: Number, divisor: Number) -> Number:
    """INT (a/b). A quotient of small ints that is not whole is too far from it to snap there."""
    if type(dividend) is type(divisor) is int and 0 <= dividend < _EXACT_QUOTIENTS and divisor:
        return dividend // divisor
    return floor(settled(CUT.divide(dividend, divisor)))
