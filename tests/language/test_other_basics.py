"""What `check` says of lines that were written for another BASIC."""

import pytest

from fx702p.language.parser import errors_in
from fx702p.language.tokenizer import tokenize
from tests.support import cli, write

FOREIGN = "10 PRT *\n20 LET A=5\n30 DIM B(5)\n40 GOTO 99\n"


def cause(statement):
    return errors_in(tokenize(statement).code)[0].cause


@pytest.mark.parametrize(
    ("name", "equivalent"),
    [
        *[("SQRT", "SQR"), ("LOG10", "LOG"), ("LOG2", "LN x/LN 2"), ("SIGN", "SGN")],
        *[("ASIN", "ASN"), ("ACOS", "ACS"), ("ATAN", "ATN"), ("ARCTAN", "ATN")],
        *[("SINH", "HSN"), ("COSH", "HCS"), ("TANH", "HTN"), ("ASINH", "AHS")],
        *[("FIX", "x-FRAC x"), ("POW", "x↑y")],
    ],
)
@pytest.mark.parametrize("statement", ["B={}(A)", "PRT 1:IF 2*{} (A)>1 THEN 10"])
def test_a_function_is_named_with_its_equivalent(statement, name, equivalent):
    expected = f"{name}( is a function of another BASIC; here it is {equivalent}"
    assert cause(statement.format(name)) == expected


@pytest.mark.parametrize(
    ("statement", "hint"),
    [
        ("IF A>3 THEN B=2", "write IF condition;statement"),
        ("IF A>3 THEN A(1)=2", "write IF condition;statement"),
        ("B=A**2", "a power is ↑"),
        ("NEXT", "NEXT needs the variable of its FOR"),
        ("NEXT J,I", "NEXT takes one variable"),
        ("B=2A+SQRT(A)", "an operator is missing"),
        ('PRT "FIX("A', "a ; or , is missing"),
        ("B=SQR Z(1)", "Z( ) is an array of the PB-100"),
    ],
)
def test_the_cause_of_the_first_fault_is_named(statement, hint):
    assert hint in cause(statement)


def test_check_reports_every_problem_of_a_file_in_another_basic():
    status, out, _ = cli("check", write("a.bas", FOREIGN))
    assert status == 2
    assert out[0].startswith("a.bas: error: this is not a listing for the FX-702P")
    assert "a.bas:3: warning: DIM belongs to another BASIC" in out
    errors = [row.partition(": error: ")[0] for row in out if ": error: " in row]
    assert errors == ["a.bas", "a.bas:1", "a.bas:2", "a.bas:3", "a.bas:4"]


@pytest.mark.parametrize("command", ["run", "list", "renumber", "verify", "verify --mend"])
def test_the_other_commands_refuse_it(command):
    write("a.printout", "5\n")
    status, out, err = cli(*command.split(), write("a.bas", FOREIGN))
    assert (status, out) == (2, [])
    assert "a.bas:2: LET belongs to another BASIC" in err
