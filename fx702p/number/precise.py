"""Circular and hyperbolic functions to 40 digits or more, by mpmath, since `decimal` lacks them.

mpmath is slow to import and seldom needed, so it is loaded on first use.
"""

import threading
from decimal import Decimal

from fx702p.number.arithmetic import WIDE

_BITS_PER_DIGIT = 4  # a little more than enough
_LOCK = threading.Lock()  # mpmath caches its constants in shared state


def precisely(name: str, *arguments: Decimal) -> Decimal:
    """Return the value of the function that mpmath knows by this name, such as "sinh"."""
    # Its low-level functions take their precision as an argument, and have little overhead.
    from mpmath import libmp

    # Near 0 these functions differ from x only by x↑3, and that decides the cut.
    leading_zeros = max(0, *(-x.adjusted() for x in arguments))
    digits = WIDE.prec + 2 * leading_zeros
    bits = digits * _BITS_PER_DIGIT
    with _LOCK:
        converted = [libmp.from_rational(*x.as_integer_ratio(), bits) for x in arguments]
        value = getattr(libmp, f"mpf_{name}")(*converted, bits)
        return Decimal(libmp.to_str(value, digits))
