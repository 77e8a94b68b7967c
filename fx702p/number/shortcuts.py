"""What compiled code may do in place of the plain definitions, with identical results.

There are two shortcuts. First, only a result that has all 12 digits can snap, so a whole number of
up to 11 digits can be a Python `int`. Second, `decimal` already cuts in the machine's context, and
a look at the last four characters of a result is enough to rule out snapping in nearly all cases.
"""

from decimal import ROUND_FLOOR, Decimal

from fx702p.number.arithmetic import (
    CUT,
    DIGITS,
    MAX_EXPONENT,
    SNAP_DISTANCE,
    Number,
    cut_and_snap,
    is_whole,
)

WHOLE_LIMIT = 10 ** (DIGITS - 1)  # an int lies strictly between minus and plus this
# If an int below this is divided by an int, the quotient is whole or too far from that to snap.
EXACT_DIVIDEND_LIMIT = 10 ** (DIGITS - 3)


def _suspect_endings() -> frozenset[str]:
    """Return each way in which the `str` of a number that may need snapping can end."""
    snapping = [f"{n % 1000:03d}" for n in range(-SNAP_DISTANCE, SNAP_DISTANCE + 1) if n]
    marks = ["E+", "E-", "e+", "e-"]
    endings = set()
    for last_three in snapping:
        endings |= {digit + last_three for digit in "0123456789"}
        endings |= {f"{last_three[:at]}.{last_three[at:]}" for at in range(3)}
    # An exponent hides the last digits, so every number that has one is suspect.
    for mark in marks:
        endings |= {f"{digit}{mark}{exponent}" for digit in range(10) for exponent in range(10)}
        endings |= {f"{mark}{exponent}" for exponent in range(10, 100)}
    endings |= {f"-{exponent}" for exponent in range(MAX_EXPONENT + 1, MAX_EXPONENT + DIGITS)}
    return frozenset(endings)


SUSPECT_ENDINGS = _suspect_endings()
ENDING = slice(-4, None)


def snapped(value: Number) -> Number:
    """Do what `cut_and_snap` does, to the result of an operation on ints or in the context CUT."""
    if isinstance(value, int):
        return value if -WHOLE_LIMIT < value < WHOLE_LIMIT else cut_and_snap(Decimal(value))
    return cut_and_snap(value) if str(value)[ENDING] in SUSPECT_ENDINGS else value


def compact(value: Decimal) -> Number:
    """Return the value as an int if it can be one."""
    return int(value) if value.adjusted() < DIGITS - 1 and is_whole(value) else value


def floor(x: Number) -> Number:
    return x if isinstance(x, int) else compact(x.to_integral_value(ROUND_FLOOR, CUT))


def floor_of_quotient(dividend: Number, divisor: Number) -> Number:
    """Return INT (dividend/divisor)."""
    return floor(snapped(CUT.divide(dividend, divisor)))
