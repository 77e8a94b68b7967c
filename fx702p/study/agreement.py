"""Measures how closely two results agree."""

import math

from fx702p.number.formats import SHOWN_DIGITS


def relative_difference(value: float, expected: float) -> float:
    return abs(value - expected) / abs(expected) if expected else abs(value)


def agreeing_digits(value: float, expected: float) -> int:
    """Return 10 if the display would show both alike, and else n for a difference of 10↑-n."""
    if f"{value:.{SHOWN_DIGITS - 1}e}" == f"{expected:.{SHOWN_DIGITS - 1}e}":
        return SHOWN_DIGITS
    digits = -math.log10(relative_difference(value, expected))
    return math.floor(max(0, min(SHOWN_DIGITS - 1, digits)))
