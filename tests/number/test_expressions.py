"""Random expressions against the oracle, to all 12 digits."""

from fractions import Fraction
from random import Random

import pytest

import fx702p
from tests import oracle

VARIABLES = {"A": "7", "B": "-99999999999", "C": ".333333333333", "D": "0"}
PRIORITY = {"+": 1, "-": 1, "*": 2, "/": 2, "↑": 4}
SIGNED, POWER, FACTORIAL, ATOM = 3, 4, 5, 6


def leaf(random):
    text = random.choice(
        [
            random.choice(list(VARIABLES)),
            str(random.randint(0, 12)),
            str(random.randrange(10 ** random.randint(1, 12))),
            f"{random.randrange(10**12)}E{random.randint(-14, -9)}",
            f"{random.randint(1, 999)}E{random.randint(-99, 97)}",
        ]
    )
    return text, ATOM, lambda: Fraction(VARIABLES.get(text, text))


def expression(random, depth):
    """Its text with as few parentheses as the priorities allow, its priority, and its value."""

    def operand(least):
        text, priority, value = expression(random, depth - 1)
        return text if priority >= least else f"({text})", value

    kind = random.random()
    if not depth or kind < 0.15:
        return leaf(random)
    if kind < 0.45:
        name = random.choice([*oracle.FUNCTIONS, "INT", "INT", "-", "!"])
        text, x = operand({"-": POWER, "!": FACTORIAL}.get(name, ATOM))
        priority = {"-": SIGNED, "!": FACTORIAL}.get(name, ATOM)
        return (
            f"{text}!" if name == "!" else f"{name} {text}",
            priority,
            lambda: oracle.apply(name, x()),
        )
    sign = random.choice("++--**//↑")
    (left, x), (right, y) = operand(PRIORITY[sign]), operand(PRIORITY[sign] + 1)
    return f"{left}{sign}{right}", PRIORITY[sign], lambda: oracle.operate(x(), sign, y())


@pytest.mark.slow
@pytest.mark.parametrize("first_seed", range(0, 2000, 500))
def test_random_expressions(first_seed):
    settings = ":".join(f"{name}={value}" for name, value in VARIABLES.items())
    for seed in range(first_seed, first_seed + 500):
        text, _, value = expression(Random(seed), 3)
        result = fx702p.run(text=f"10 {settings}\n20 Z={text}", check=False)
        try:
            expected = value()
        except oracle.MathematicalError:
            expected = "ERR-3 IN P0-20"
        assert (str(result.error) if result.error else result.variables["Z"]) == expected, text
