import decimal
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fx702p
from fx702p.number import arithmetic
from tests import oracle
from tests.support import examples

OPERATIONS = {
    "+": arithmetic.add,
    "-": arithmetic.subtract,
    "*": arithmetic.multiply,
    "/": arithmetic.divide,
}
mantissas = st.one_of(
    st.integers(0, 10**12 - 1),
    st.integers(0, 20),
    # Endings on either side of where snapping starts.
    st.builds(
        lambda head, tail: head * 1000 + tail, st.integers(10**8, 10**9 - 1), st.integers(-9, 9)
    ),
    st.integers(10**12 - 10, 10**12 - 1),
)
numbers = st.builds(
    lambda sign, mantissa, exponent: Decimal(f"{sign}{mantissa}E{exponent}"),
    st.sampled_from("+-"),
    mantissas,
    st.one_of(st.integers(-18, 2), st.integers(-99, 88), st.sampled_from([-99, 88])),
)


def value_of(expression):
    result = fx702p.run(text=f"10 Z={expression}", check=False)
    return str(result.error)[:5] if result.error else result.variables["Z"]


@pytest.mark.slow
@examples(750)
@given(numbers, st.sampled_from("+-*/"), st.one_of(numbers, st.just(Decimal(1))))
def test_operations_match_exact_fractions(left, sign, right):
    try:
        expected = oracle.operate(Fraction(left), sign, Fraction(right))
    except oracle.MathematicalError:
        with pytest.raises(fx702p.CalculatorError, match="ERR-3"):
            OPERATIONS[sign](left, right)
        expected = "ERR-3"
    else:
        assert OPERATIONS[sign](left, right) == expected
    assert value_of(f"({left}){sign}({right})") == expected


@pytest.mark.slow
@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("1/3*3-1", "0"),
        ("SQR 2↑2-2", "0"),
        ("123456789+.007-123456789", "0"),
        ("123456789+.008-123456789", "0.008"),
        ("2/3", "0.666666666666"),
        ("1.234567890129", "1.23456789012"),
        ("1.00000000001", "1.00000000001"),
        ("1234567890123456", "1.23456789012E15"),
        ("π", "3.1415926536"),
        ("1E-99/2", "0"),
        ("1E-100", "0"),
        ("SIN 30", "0.5"),
        ("COS 90", "0"),
        ("TAN 225", "1"),
        ("SIN -1410", "0.5"),
        ("ACS -1", "180"),
        ("ATN -1", "-45"),
        ("2↑10", "1024"),
        ("LOG 1000", "3"),
        ("0:MODE 5:Z=SIN π", "0"),
        ("0:MODE 6:Z=ASN 1", "100"),
        ("2↑3↑2", "64"),
        ("-2↑2", "-4"),
        ("2*-3↑2", "-18"),
        ("2↑-1↑2", "0.25"),
        ("2↑3!", "64"),
        ("3!↑2", "36"),
        ("2↑-2!", "0.25"),
        ("2↑3!↑2", "4096"),
        ("SQR 9!", "6"),
        ("-SIN -30↑2!", "-0.25"),
        ("RND(1.23456789496,-9)", "1.2345679"),  # the display shows 1.234567895
        ("RND(-1.23456789496,-9)", "-1.2345679"),
        ("RND(1.23456789496,-10)", "1.234567895"),
        ("RND(1.23456789496,-11)", "1.234567895"),
        ("RND(1.23456789416,-11)", "1.2345678942"),  # this digit is not shown
        ("RND(2.49999999999,-1)", "3"),
        ("RND(2.4999999994,-1)", "2"),
        ("0:MODE 5:Z=SIN 3.141592653", "6E-10"),
        ("0:MODE 5:Z=COS 1.570796326", "8E-10"),
        ("0:MODE 5:Z=TAN 3.141592653", "-6E-10"),
        ("-3!", "-6"),
        ("SQR 4/2", "1"),
        ("SIN 30↑2", "0.25"),
        ("(-2)↑3", "-8"),
        ("0↑2", "0"),
        ("0!", "1"),
        ("69!", "1.71122452428E98"),
        ("INT -2.5", "-3"),
        ("FRAC -2.5", "-0.5"),
        ("SGN -2+SGN 0+ABS -4", "3"),
        ("RND(56.088,-2)", "56.1"),
        ("RND(-1250,1)", "-1300"),
        ("RND(1E90,-99)", "1E90"),
        ("DEG 14.5+DEG(1,30", "16"),
        ("AHC 1+HTN 1E99", "1"),
        ("EXP -230", "0"),
        ("0:RPC -1,0*-1:Z=Y", "180"),
    ],
)
def test_exact_values(expression, expected):
    assert value_of(expression) == Decimal(expected)


@pytest.mark.parametrize(
    "expression",
    [
        *("SIN 1440", "COS -1440", "0:MODE 5:Z=SIN (8*π", "0:MODE 6:Z=TAN 1600", "TAN 270"),
        *("0:MODE 5:Z=TAN (π/2", "ASN 1.1", "ACS -1.1", "HSN 231", "HCS -231", "EXP 230.1"),
        *("EXP -231", "AHC .9", "AHS 2E99", "AHT 1", "LN 0", "LOG -1", "SQR -1", "70!", "2.5!"),
        *("(-1)!", "(-8)↑.5", "0↑0", "0↑-1", "10↑100", "1E100", "9.99999999995E99*1"),
    ],
)
def test_outside_the_domain(expression):
    assert value_of(expression) == "ERR-3"


@examples(300)
@given(
    st.sampled_from(["SIN", "COS", "TAN"]),
    st.integers(-33, 33),
    st.integers(-3, 3) | st.integers(-(10**10), 10**10),
)
def test_radians_are_reduced_by_the_machines_own_right_angle(name, half_right_angles, offset):
    angle = half_right_angles * Decimal("0.7853981634") + offset * Decimal("1E-10")
    try:
        expected = oracle.in_radians(name, Fraction(angle))
    except oracle.MathematicalError:
        expected = "ERR-3"
    assert value_of(f"0:MODE 5:Z={name} ({angle:f})") == expected


def test_random_numbers_have_ten_digits_and_follow_the_seed():
    def draw(seed):
        listing = "10 FOR I=0 TO 99:A(I)=RAN#:NEXT I"
        variables = fx702p.run(text=listing, seed=seed).variables
        return [variables[f"{row}{column}"] for row in "ABCDEFGHIJ" for column in range(10)]

    assert draw(1) == draw(1) != draw(2)
    assert len(set(draw(1))) == 100
    assert all(0 < x < 1 and x == round(x, 10) for x in draw(1))


def test_the_callers_decimal_context_is_neither_read_nor_changed():
    listing = "A=1/7\n10 PRT A,2/3,SIN 12.3456,-LN 90,RND(56.088,-2):DMS 14.2536"
    with decimal.localcontext(decimal.Context(prec=2, traps=[decimal.Inexact])) as context:
        output = fx702p.run(text=listing).output
        assert decimal.getcontext() is context
        assert (context.prec, any(context.flags.values())) == (2, False)
    assert output == [
        *(" 0.1428571429", " 0.6666666667", " 0.2138079201"),
        *("-4.49980967", " 56.1", " 14°15'12.96\""),
    ]
