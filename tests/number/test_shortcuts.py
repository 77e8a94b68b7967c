"""Each fast path, held to the plain definition."""

import decimal
from decimal import Decimal
from fractions import Fraction
from math import floor

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fx702p
from fx702p.number import shortcuts
from fx702p.number.arithmetic import CUT, cut_and_snap
from tests import oracle
from tests.support import examples

MANY = examples(500)
# Whole numbers, often close to where an int must give way to a Decimal.
wholes = st.one_of(
    st.integers(-30, 30),
    st.builds(
        lambda sign, size, offset: sign * (size + offset),
        st.sampled_from([1, -1]),
        st.sampled_from([10**5, 316228, 10**9, 5 * 10**10, 10**11]),
        st.integers(-12, 12),
    ),
    st.integers(-(10**11), 10**11),
)


@pytest.mark.parametrize("capitals", [0, 1])
def test_every_ending_at_every_exponent(capitals):
    tails = [*range(-12, 13), 70, 500, 930]
    with decimal.localcontext(capitals=capitals):
        for exponent in range(-122, 89):
            for tail in tails:
                value = CUT.plus(Decimal(f"{-1234567 * 10**5 + tail}E{exponent}"))
                assert shortcuts.snapped(value) == cut_and_snap(value)


@MANY
@given(wholes, st.sampled_from("+-*/"), wholes)
def test_whole_numbers(left, sign, right):
    listing = f"10 A={left}:B={right}:Y=A{sign}B:Z=INT (A{sign}B):X=({left}){sign}({right})"
    result = fx702p.run(text=listing, check=False)
    if sign == "/" and not right:
        assert str(result.error) == "ERR-3 IN P0-10"
    else:
        exact = oracle.operate(Fraction(left), sign, Fraction(right))
        assert [result.variables[name] for name in "XYZ"] == [exact, exact, floor(exact)]


@MANY
@given(st.integers(0, 2 * 10**9), st.integers(1, 10**11 - 1), st.integers(-3, 3), st.booleans())
def test_the_floor_of_a_quotient_that_is_nearly_whole(quotient, divisor, rest, negative):
    dividend = min(quotient, 9 * 10**10 // divisor) * divisor + rest
    divisor *= -1 if negative else 1
    expected = floor(oracle.operate(Fraction(dividend), "/", Fraction(divisor)))
    listing = "10 INP A,B:C=INT (A/B)"
    assert fx702p.run(text=listing, answers=[dividend, divisor]).variables["C"] == expected


@given(wholes, st.one_of(wholes, st.decimals("0.001", "0.02", places=3)))
def test_next(first, step):
    listing = f"10 FOR I={first} TO {'1E99' if step < 0 else '-1E99'} STEP {step}:NEXT I"
    expected = oracle.operate(Fraction(first), "+", Fraction(step))
    assert fx702p.run(text=listing).variables["I"] == expected


@pytest.mark.slow
@given(st.from_regex(r"-?[0-9]{1,20}(\.[0-9]{0,20})?([eE][-+]?[0-9]{1,2})?", fullmatch=True))
def test_a_plain_answer_is_read_as_the_parser_would(answer):
    plain, parsed = (
        fx702p.run(text="10 INP A:PRT A", answers=[text], check=False)
        for text in (answer, f"({answer})")
    )
    assert (plain.output[2:], plain.variables) == (parsed.output[2:], parsed.variables)
