"""Moves inexact results within Casio's promise, to see which printed digits depend on them.

Verrou and CADNA do the like for binary floats.
"""

import math
from collections.abc import Callable, Iterable
from decimal import Decimal
from hashlib import blake2b
from typing import Any, NamedTuple

from fx702p.number.arithmetic import DIGITS, WIDE, cut
from fx702p.number.formats import SHOWN_DIGITS
from fx702p.number.inexact import INEXACT

RERUNS = 32
MARGIN = Decimal("0.25")  # of the spread's width, on either side
FEWEST_CERTAIN = 3  # digits; a spread that leaves fewer proves little

_UNIT = 10 ** (DIGITS - SHOWN_DIGITS)  # one in the tenth digit, in units of the twelfth
_LARGEST = Decimal("9.99999999999E99")
_SHORT = 4  # digits; the other functions are exact only at such values as 0.5, 30 or 180


class Nudger:
    """The functions of one made-up calculator. Like a real one's, they are repeatable."""

    def __init__(self, seed: int) -> None:
        self.used = False
        self.functions = {name: self._nudged(name, exact) for name, exact in INEXACT.items()}
        self._seed = seed

    def _nudged(self, name: str, function: Callable[..., Any]) -> Callable[..., Any]:
        def nudged(*operands: Any) -> Any:
            result = function(*operands)
            if name == "RPC":
                return tuple(self._move(name, x, not _is_short(x)) for x in result)
            return self._move(name, result, not _is_exact(name, result, *operands))

        return nudged

    def _move(self, name: str, value: Decimal, is_inexact: bool) -> Decimal:
        if not (is_inexact and value):
            return value
        self.used = True
        key = f"{self._seed} {name} {WIDE.normalize(value)}".encode()
        units = int.from_bytes(blake2b(key, digest_size=4).digest()) % (2 * _UNIT + 1) - _UNIT
        moved = WIDE.add(value, WIDE.scaleb(units, value.adjusted() - DIGITS + 1))
        return cut(max(_LARGEST.copy_negate(), min(moved, _LARGEST)))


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


class Spread(NamedTuple):
    """What one number of the output came to, in all the runs."""

    value: Decimal  # in the ordinary run
    low: Decimal
    high: Decimal

    @classmethod
    def of(cls, numbers: Iterable[str]) -> "Spread":
        values = list(map(Decimal, numbers))
        return cls(values[0], min(values), max(values))

    @property
    def width(self) -> Decimal:
        return WIDE.subtract(self.high, self.low)

    @property
    def certain_digits(self) -> int | None:
        """The leading ones that are each worth more than the spread. None if it never moved."""
        if not self.width:
            return None
        return max(0, self.value.adjusted() - self.width.adjusted()) if self.value else 0

    def covers(self, number: str) -> bool:
        margin = WIDE.multiply(self.width, MARGIN)
        low, high = WIDE.subtract(self.low, margin), WIDE.add(self.high, margin)
        return bool(self.width) and low <= Decimal(number) <= high
