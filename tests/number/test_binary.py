"""The functions' binary shortcut, held to their plain definitions."""

import math
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fx702p.number import functions, hyperbolic, trigonometry
from fx702p.number.binary import certain_digits
from tests import oracle
from tests.number.hard_places import NAMES, compare
from tests.support import examples


@pytest.mark.slow
@pytest.mark.parametrize("name", NAMES)
def test_the_hard_places(name):
    differing, settled = compare(name, 1500)
    assert differing == []
    assert settled > 0.4  # or this would test little


@pytest.mark.slow
@pytest.mark.parametrize("ulps", [-7, 7])
@pytest.mark.parametrize("name", NAMES)
def test_a_poorer_libm_changes_nothing(name, ulps, monkeypatch):
    def poorer(function):
        return lambda *x: (y := function(*x)) and y + ulps * math.ulp(y)

    names = (
        "sin",
        "cos",
        "tan",
        "asin",
        "acos",
        "atan",
        "atan2",
        "exp",
        "log",
        "log10",
        "pow",
        "log2",
    )
    names += ("sinh", "cosh", "tanh", "asinh", "acosh", "atanh")
    libm = SimpleNamespace(**vars(math) | {name: poorer(getattr(math, name)) for name in names})
    for module in (functions, hyperbolic, trigonometry):
        monkeypatch.setattr(module, "math", libm)
    assert compare(name, 300, seed=ulps)[0] == []


@examples(500)
@given(
    st.sampled_from([10**8, 10**9 - 1, 10**9]) | st.integers(10**8, 10**9),
    st.sampled_from([0, 7, 8, 500, 992, 993, 999]),
    st.integers(-40, 40),
    st.integers(-108, 86),
    st.integers(0, 100),
)
def test_digits_are_taken_only_if_the_whole_interval_has_them(
    start, ending, ulps, power, condition
):
    value = float(f"{start * 1000 + ending}e{power}")
    value += ulps * math.ulp(value)
    if (result := certain_digits(value, condition)) is not None:
        error = Fraction(condition + 16, 2**53)
        assert {oracle.cut_and_snap(Fraction(value) * (1 + e)) for e in (-error, error)} == {result}


def test_an_exact_result_is_taken_where_it_snaps():
    assert [certain_digits(math.sin(math.pi / 6), 4), certain_digits(1000.0, 0)] == [
        Decimal("0.5"),
        1000,
    ]
    assert certain_digits(1.23456789012, 0) is None


@pytest.mark.slow
def test_most_runs_do_without_mpmath():
    listing = "10 PRT SIN 30+COS 90+SIN 0+TAN 45+ASN 1+ACS 1+ATN 2+HSN 1+SIN 12.3456"
    script = f"import sys, fx702p; fx702p.run(text={listing!r}); print('mpmath' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script]) == b"False\n"
