from decimal import Decimal
from pathlib import Path

import pytest

import fx702p
from tests.support import write


def test_output_and_variables():
    path = Path(write("a.bas", '10 INP A,B$:C1=A/4:$="X":PRT C1'))
    result = fx702p.run(path, answers=[1, "hi"])
    assert result.output == ["?", "1", "?", "hi", " 0.25"]
    wanted = {"A": 1, "B$": "HI", "C1": Decimal("0.25"), "$": "X", "Z": 0}
    assert {name: result.variables[name] for name in wanted} == wanted


def test_keys_and_printer():
    listing = '10 MODE 7\n20 A$=KEY:IF A$≠"";PRT A$:GOTO 20'
    assert fx702p.run(text=listing, keys="ab").printed == ["A", "", "B", ""]


def test_one_press_is_seen_by_a_row_of_tests():
    listing = '10 IF KEY="A";PRT "A"\n20 IF KEY="B";PRT "B":END\n30 GOTO 10'
    assert fx702p.run(text=listing, keys="ab").output == ["A", "B"]


@pytest.mark.parametrize(
    ("listing", "message", "status"),
    [
        ("10 PRT 1/0", "ERR-3 IN P0-10: division by zero", 1),
        ("10 INP A", "INP has no more answers in P0-10", 3),
        ("10 GOTO 10", "max_statements reached in P0-10", 4),
    ],
)
def test_a_run_that_does_not_end(listing, message, status):
    with pytest.raises(fx702p.RunError) as caught:
        fx702p.run(text=listing, max_statements=100)
    assert (str(caught.value), caught.value.result.status) == (message, status)
    assert fx702p.run(text=listing, max_statements=100, check=False).status == status


def test_the_error_has_its_code_and_place():
    error = fx702p.run(text="LIST #2\n20 RET", check=False).error
    assert (error.code, error.place) == (7, (2, 20))


def test_a_missing_file():
    with pytest.raises(fx702p.FileError, match=r"nothing\.bas: no such file"):
        fx702p.run("nothing.bas")
