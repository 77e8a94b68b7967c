"""Arguments that aim at where a binary shortcut could go wrong, and the comparison itself.

python -m tests.number.hard_places CASES    so many for each function, half of them anywhere
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from decimal import Decimal, localcontext
from random import Random
from unittest import mock

import mpmath

from fx702p import CalculatorError
from fx702p.number import binary, functions, hyperbolic, trigonometry
from fx702p.number.arithmetic import CUT, WIDE, cut
from fx702p.number.inexact import ANGULAR, INEXACT
from fx702p.number.shortcuts import compact
from fx702p.number.trigonometry import Angle

NAMES = [name for name in INEXACT if name != "!"]
LANDMARKS = [Decimal(x) for x in (0, 0, ".5", 1, 1, 2, 10, 30, 45, 90, 100, 180, 230, 1440, 1600)]
LANDMARKS += [Decimal("1E99"), Decimal("1E-99")]
LANDMARKS += [Angle.RAD.right_angle * n for n in (1, 2, 3, 16)]
# What gives back the argument of a function from its result.
INVERSES = {
    "SQR": lambda y: y * y,
    "LN": mpmath.exp,
    "EXP": mpmath.log,
    "LOG": lambda y: 10**y,
    "HSN": mpmath.asinh,
    "HCS": mpmath.acosh,
    "HTN": mpmath.atanh,
    "AHS": mpmath.sinh,
    "AHC": mpmath.cosh,
    "AHT": mpmath.tanh,
}


def anywhere(random):
    exponent = random.choice([0, 0, -1, -1, 1, 2, random.randint(-12, 12), random.randint(-99, 99)])
    digits = random.randrange(10**11, 10**12) * random.choice([1, 1, 1, -1])
    return Decimal(f"{digits}E{exponent - 11}")


def hard(random, name):
    """Short, near a landmark, or with a result near a cut or a snap."""
    kind = random.randrange(4)
    if kind == 0:
        return Decimal(f"{random.randint(-400, 2000)}E{random.choice([0, 0, -1, -2, -3, -9])}")
    if kind == 1 and name in INVERSES:
        ending = random.choice([0, 7, 8, 992, 993, random.randrange(1000)])
        digits = random.randrange(10**8, 10**9) * 1000 + ending
        with mpmath.workdps(30):
            x = INVERSES[name](mpmath.mpf(digits) * mpmath.mpf(10) ** random.randint(-14, -10))
            return cut(Decimal(mpmath.nstr(abs(x), 14)))
    offset = Decimal(f"{random.randint(-99, 99)}E{random.randint(-16, -3)}")
    landmark = random.choice(LANDMARKS) * random.choice([1, 1, -1])
    return cut(WIDE.fma(landmark or 1, offset, landmark))


def outcome(name, arguments):
    try:
        with localcontext(CUT):
            return INEXACT[name](*arguments)
    except CalculatorError as error:
        return error.cause


def compare(name, cases, seed=0):
    """The arguments on which the shortcut differs, and how many of the others it settled."""
    random, differing, settled, valid = Random(f"{name} {seed}"), [], [], 0

    def counted(*given):
        settled.append((result := binary.certain_digits(*given)) is not None)
        return result

    def outcomes(batch, certain_digits):
        with (
            mock.patch.object(functions, "certain_digits", certain_digits),
            mock.patch.object(hyperbolic, "certain_digits", certain_digits),
            mock.patch.object(trigonometry, "certain_digits", certain_digits),
        ):
            return [outcome(name, arguments) for arguments in batch]

    while valid < cases:
        batch = []
        for _ in range(min(500, cases - valid)):
            count = 2 if name in ("↑", "RPC") else 1
            operands = [
                anywhere(random) if random.random() < 0.5 else hard(random, name)
                for _ in range(count)
            ]
            if name != "RPC" and random.random() < 0.5:  # as compiled code passes them
                operands = list(map(compact, operands))
            batch.append([random.choice(list(Angle))] * (name in ANGULAR) + operands)
        fast, plain = outcomes(batch, counted), outcomes(batch, lambda *_: None)
        differing += [given for given, a, b in zip(batch, fast, plain, strict=True) if a != b]
        valid += sum(not isinstance(result, str) for result in plain)
    return differing, sum(settled) / valid


if __name__ == "__main__":
    cases = int(sys.argv[1])
    with ProcessPoolExecutor() as pool:
        results = pool.map(compare, NAMES, [cases] * len(NAMES), [1] * len(NAMES))
        for name, (differing, share) in zip(NAMES, results, strict=True):
            row = f"{name:4}{cases} in its domain, {share:.1%} settled in binary"
            print(f"{row}, {len(differing)} differ", *differing[:3], flush=True)
