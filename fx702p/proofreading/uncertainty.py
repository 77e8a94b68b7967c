"""Finds out which printed digits depend on the last digits of the machine's functions.

Casio promises its functions to ±1 in the tenth digit, and their algorithms are not known. So the
program is run again on made-up calculators, whose inexact results are moved at random within that
promise. Verrou and CADNA do the like for binary floats.

The values that a number takes in those reruns are its spread. Where an INT or an IF turns a tiny
difference into a large one, they fall into separate clusters. A printed number must then lie in
the cluster of the run that it is compared with.
"""

import math
from collections.abc import Callable, Collection
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from hashlib import blake2b
from itertools import pairwise
from statistics import median_low
from typing import Any

from fx702p.number.arithmetic import DIGITS, WIDE, cut
from fx702p.number.formats import SHOWN_DIGITS
from fx702p.number.inexact import INEXACT

RERUNS = 32
FEWEST_CERTAIN = 3  # digits; a spread that leaves fewer proves little

_MARGIN = Fraction(1, 4)  # of a cluster's width, on either side of it
_NARROW_GAP_UNITS = 3  # of the tenth digit; a gap up to this never separates two clusters
_WIDE_GAP_FACTOR = 20  # a gap separates two clusters if it is so many times the median gap
_FEWEST_FOR_A_RANGE = 6  # different values; fewer have no median gap to speak of

_UNIT = 10 ** (DIGITS - SHOWN_DIGITS)  # one in the tenth digit, in units of the twelfth
_LARGEST = Decimal("9.99999999999E99")
_SHORT = 4  # digits; the other functions are exact only at such values as 0.5, 30 or 180


class Nudger:
    """Holds the functions of one made-up calculator. Like a real one's, they are repeatable."""

    def __init__(self, seed: int) -> None:
        self.used = False
        self.functions = {name: self._nudged(name, exact) for name, exact in INEXACT.items()}
        self._seed = seed

    def _nudged(self, name: str, function: Callable[..., Any]) -> Callable[..., Any]:
        def nudged(*operands: Any) -> Any:
            result = function(*operands)
            if name == "RPC":
                return tuple(self._nudge(name, x, not _is_short(x)) for x in result)
            return self._nudge(name, result, not _is_exact(name, result, *operands))

        return nudged

    def _nudge(self, name: str, value: Decimal, is_inexact: bool) -> Decimal:
        if not (is_inexact and value):
            return value
        self.used = True
        key = f"{self._seed} {name} {WIDE.normalize(value)}".encode()
        units = int.from_bytes(blake2b(key, digest_size=4).digest()) % (2 * _UNIT + 1) - _UNIT
        nudged = WIDE.add(value, WIDE.scaleb(units, value.adjusted() - DIGITS + 1))
        return cut(max(_LARGEST.copy_negate(), min(nudged, _LARGEST)))


def _is_short(value: Decimal) -> bool:
    return len(WIDE.normalize(value).as_tuple().digits) <= _SHORT


def _is_exact(name: str, result: Decimal, *operands: Any) -> bool:
    if name == "SQR":
        return bool(WIDE.multiply(result, result) == operands[0])
    if name == "!":
        return result == math.factorial(int(operands[0]))
    if name == "↑":
        base, exponent = operands
        # Only a root or a whole power can be exact, and their exponents are short.
        return bool(base) and _is_short(exponent) and WIDE.power(base, exponent) == result
    return _is_short(result)


@dataclass(frozen=True)
class Spread:
    """The values that one number of the output took in all the runs."""

    value: Decimal  # in the run that is being compared with the printout
    samples: frozenset[Decimal]  # this value among them

    @property
    def certain_digits(self) -> int | None:
        """How many leading digits are worth more than the spread, or None if it never moved."""
        return _certain_digits(self.value, self.samples)

    @property
    def is_wide(self) -> bool:
        """Whether so few digits are certain that agreement proves little."""
        certain = _certain_digits(self.value, self.cluster())
        return certain is not None and certain < FEWEST_CERTAIN

    def covers(self, printed: Decimal) -> bool:
        """Tell whether a calculator that took the same branches could have shown this number."""
        cluster = self.cluster()
        if len(cluster) == 1:
            return False
        low, high, number = Fraction(cluster[0]), Fraction(cluster[-1]), Fraction(printed)
        margin = (high - low) * _MARGIN
        # Values that INT or a mask has rounded move in steps, and nothing lies between two steps.
        step = _greatest_common_divisor([Fraction(sample) - low for sample in cluster])
        return low - margin <= number <= high + margin and (number - low) % step == 0

    def cluster(self) -> list[Decimal]:
        """Return in order the samples that no wide gap separates from the value."""
        ordered = sorted(self.samples)
        gaps = [WIDE.subtract(above, below) for below, above in pairwise(ordered)]
        widest = WIDE.scaleb(_NARROW_GAP_UNITS, self.value.adjusted() - SHOWN_DIGITS + 1)
        if not self.value:
            widest = Decimal(0)
        if len(ordered) >= _FEWEST_FOR_A_RANGE:
            widest = max(widest, WIDE.multiply(median_low(gaps), _WIDE_GAP_FACTOR))
        first = last = ordered.index(self.value)
        while first > 0 and gaps[first - 1] <= widest:
            first -= 1
        while last < len(gaps) and gaps[last] <= widest:
            last += 1
        return ordered[first : last + 1]


def _certain_digits(value: Decimal, samples: Collection[Decimal]) -> int | None:
    width = WIDE.subtract(max(samples), min(samples))
    if not width:
        return None
    return max(0, value.adjusted() - width.adjusted()) if value else 0


def _greatest_common_divisor(fractions: list[Fraction]) -> Fraction:
    denominator = math.lcm(*(fraction.denominator for fraction in fractions))
    numerators = (int(fraction * denominator) for fraction in fractions)
    return Fraction(math.gcd(*numerators), denominator)
