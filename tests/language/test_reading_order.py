"""The machine interprets as it reads, so it finds an error only when it gets there."""

import pytest

import fx702p
from tests.support import cli, write

BROKEN = [
    *("ER", "", "*", "10 X", "PRT 1", "PRT 1:PRT 2", '"OPEN', "1E", "#", "10;PRT 1", "ANS+*"),
    *("(" * 21 + "10", "1E100", "\\01"),
]


def shown(listing, **options):
    return fx702p.run(text=listing, check=False, **options).output


@pytest.mark.slow
@pytest.mark.parametrize("rest", BROKEN)
@pytest.mark.parametrize("condition", ["IF A=1", "IF 1=1;IF A=1", "IF 1=(A"])
def test_what_follows_then_is_read_only_if_the_condition_holds(condition, rest):
    listing = f'10 {condition} THEN {rest}\n20 PRT "ON"'
    assert shown(listing) == ["ON"]
    (error,) = shown("5 A=1\n" + listing)
    code = {"1E100": 3, "(" * 21 + "10": 1}.get(rest, 2)
    assert error == f"ERR-{code} IN P0-10"
    assert cli("check", write("a.bas", listing)).status == 1


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "before", "code"),
    [
        ("IF 1=1;", [], 2),
        ("IF 1=2 PRT 1", [], 2),
        ("IF 1/0=1 PRT 1", [], 3),
        ('PRT "A",*', ["A"], 2),
        ('PRT "A";1;*', ["A 1"], 2),
        ('PRT "A","B', ["A"], 2),
        ('PRT "A",1E100', ["A"], 3),
        ('PRT "A",' + "(" * 21 + "1", ["A"], 1),
        ('PRT "A",1/0+*', ["A"], 3),
        ("PRT 3X", [], 2),
        ("INP A,3", ["?", "7"], 2),
        ('INP "N",A,"M";B', ["N?", "7"], 2),
        ("A=1/0+*", [], 3),
        ("A=1/0)", [], 3),
        ("A=LN 0 X", [], 3),
        ("A=2*(LN 0*", [], 3),
        ("A=1/0↑*", [], 2),  # the divisor is not complete
        ("A=1+*/0", [], 2),
        ("A=1/0+1E", [], 3),
        ("A(500)=*", [], 5),
        ("A$=MID(9)+1", [], 5),
        ("RPC 1/0,*", [], 3),
        ("FOR I=1 TO 1/0 STEP", [], 3),
        ("GOTO 1/0 X", [], 3),
        ("GOTO 20 X", [], 2),
        ("RET X", [], 2),
        ("END X", [], 2),
        ("1/0+*", [], 2),
        ("RUN 1/0+*", [], 2),
        *((f'A$="X":{statement}', [], 2) for statement in ("A=*", "A B", "NEXT A B", "INP A B")),
        ('A$="X":B=A+*', [], 6),
    ],
)
def test_what_stands_before_an_error_takes_effect(line, before, code):
    listing = f'10 {line}\n20 PRT "ON"'
    assert shown(listing, answers=[7]) == [*before, f"ERR-{code} IN P0-10"]
    assert cli("check", write("a.bas", listing)).status == 1


def test_a_false_condition_needs_nothing_after_its_semicolon():
    assert shown('10 IF 1=2;\n20 PRT "ON"') == ["ON"]


@pytest.mark.parametrize(("line", "value"), [("INP A,3", 7), ("FOR A=7 TO *", 7), ("A=7X", 0)])
def test_a_variable_is_set_once_its_part_of_the_statement_has_ended(line, value):
    assert fx702p.run(text=f"10 {line}", answers=[7], check=False).variables["A"] == value


@pytest.mark.parametrize(
    ("line", "displays"),
    [
        ("1/0+*", ["ERR-3"]),
        ('PRT "A",*', ["A", "ERR-2"]),
        ("STAT 1/0,*", ["ERR-3"]),
        ("1/0,* STAT", ["ERR-3"]),
        ("IF 1=2 THEN ER", ["ERR-2"]),
        ("INP A,3", ["ERR-2"]),
    ],
)
def test_a_typed_line_is_read_in_the_same_way(line, displays):
    assert fx702p.Calculator().enter(line) == displays


def test_a_keyword_keeps_its_space_before_a_colon():
    listed = cli("list", write("a.bas", "10 VAC:SAC:A=CNT:RET")).out
    assert listed[-1] == "10 VAC :SAC :A=CNT:RET"
