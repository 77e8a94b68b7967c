"""The six sums and what follows from them, by the formulas on the manual's pages 21 and 22."""

from collections.abc import Callable
from decimal import Decimal

from fx702p.number.arithmetic import ONE, ZERO, add, divide, math_error, multiply, subtract

SUMS = ("CNT", "SX", "SY", "SX2", "SY2", "SXY")
Sums = dict[str, Decimal]
Root = Callable[[Decimal], Decimal]  # the machine's SQR


def cleared() -> Sums:
    return dict.fromkeys(SUMS, ZERO)


def with_datum(sums: Sums, x: Decimal, y: Decimal, frequency: Decimal) -> Sums:
    """Return the sums with a datum added, or taken out if the frequency is negative."""
    terms = (ONE, x, y, multiply(x, x), multiply(y, y), multiply(x, y))
    return {
        name: add(sums[name], multiply(term, frequency))
        for name, term in zip(SUMS, terms, strict=True)
    }


def _ratio(numerator: Decimal, denominator: Decimal) -> Decimal:
    if not denominator:
        raise math_error("there are too few data, or they are all alike; enter more with STAT")
    return divide(numerator, denominator)


def _deviation(sums: Sums, root: Root, axis: str, lost: Decimal) -> Decimal:
    """Return the standard deviation of X or Y, with `lost` degrees of freedom taken from n."""
    total, count = sums["S" + axis], sums["CNT"]
    squares = subtract(sums[f"S{axis}2"], _ratio(multiply(total, total), count))
    return root(_ratio(squares, subtract(count, lost)))


def _moment(sums: Sums, product: str, left: str, right: str) -> Decimal:
    """Return n·Σxy - Σx·Σy, or its like for the sums that are named."""
    return subtract(multiply(sums["CNT"], sums[product]), multiply(sums[left], sums[right]))


def _slope(sums: Sums) -> Decimal:
    return _ratio(_moment(sums, "SXY", "SX", "SY"), _moment(sums, "SX2", "SX", "SX"))


def _intercept(sums: Sums) -> Decimal:
    return _ratio(subtract(sums["SY"], multiply(_slope(sums), sums["SX"])), sums["CNT"])


def _correlation(sums: Sums, root: Root) -> Decimal:
    spread = multiply(_moment(sums, "SX2", "SX", "SX"), _moment(sums, "SY2", "SY", "SY"))
    return _ratio(_moment(sums, "SXY", "SX", "SY"), root(spread))


# By keyword. Each takes the sums and the square root, and EOX and EOY their argument too.
READINGS: dict[str, Callable[..., Decimal]] = {
    **{name: lambda sums, root, name=name: sums[name] for name in SUMS},
    "MX": lambda sums, root: _ratio(sums["SX"], sums["CNT"]),
    "MY": lambda sums, root: _ratio(sums["SY"], sums["CNT"]),
    "SDX": lambda sums, root: _deviation(sums, root, "X", ONE),
    "SDY": lambda sums, root: _deviation(sums, root, "Y", ONE),
    "SDXN": lambda sums, root: _deviation(sums, root, "X", ZERO),
    "SDYN": lambda sums, root: _deviation(sums, root, "Y", ZERO),
    "LRA": lambda sums, root: _intercept(sums),
    "LRB": lambda sums, root: _slope(sums),
    "COR": _correlation,
    "EOX": lambda sums, root, y: divide(subtract(y, _intercept(sums)), _slope(sums)),
    "EOY": lambda sums, root, x: add(_intercept(sums), multiply(_slope(sums), x)),
}
