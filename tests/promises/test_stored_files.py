"""What a release wrote opens whole. The files in written-by-1.0 are never made again."""

import shutil
from decimal import Decimal
from pathlib import Path

import pytest

import fx702p
from tests.support import cli

P0 = [
    '10 INP "WIDTH",W,"HEIGHT",H:PRT "AREA=";##.#;W*H',
    "20 IF W≠H;IF W≤9 THEN 10",
    '30 PRT "π°";π*1E3;A$;B9;$',
    "40 FOR I=1 TO 2:PRT I↑2:NEXT I",
]
LOCKED = '10 PRT "LOCKED"'
DOLLAR = "<THIRTY CHARACTERS, NO FEWER.>"
VARIABLES = [f'$="{DOLLAR}"', 'A$="SEVEN 7"', "B=-0.333333333333", 'C$="X"', 'D$=""', "E=0"]
VARIABLES += ["B9=1.23456789012E-50"]


@pytest.fixture(autouse=True)
def stored():
    shutil.copytree(Path(__file__).with_name("written-by-1.0"), ".", dirs_exist_ok=True)


def typed(*lines, options=()):
    return cli("--tape", ".", *options, stdin="".join(line + "\n" for line in lines)).out


@pytest.mark.parametrize(
    ("options", "first", "echo"),
    [(["--memory", "memory.json"], "SXY", [" 6"]), ([], "LOAD ALL", ["PVF:WORK", "READY P0"])],
)
def test_a_whole_memory(options, first, echo):
    for listing in ("work.bas", "work.702"):  # LOAD would take these too
        Path(listing).unlink()
    shown = typed(first, "DEFM", "LIST #0", "LIST #4", 'LIST #4 "KEY"', ".vars", options=options)
    assert shown == [*echo, "VAR: 46 PRG: 1520", *P0, "ERR-8", LOCKED, *VARIABLES]


@pytest.mark.parametrize("name", ["work.bas", "work.702", "WORK.all.bin"])
def test_a_file_with_everything(name):
    password = ['Password: "KEY"'] if name.endswith(".bin") else []
    listed = ["DEFM 2", *VARIABLES, "LIST # 0", *P0, "LIST # 4", *password, LOCKED]
    assert cli("list", name)[:2] == (0, listed)


def test_a_program():
    assert typed('LOAD "OPEN"', "LIST") == ["PF:OPEN", "READY P0", *P0]


@pytest.mark.parametrize("name", ["LOCKED.bin", "locked.wav"])
def test_a_password(name):
    assert cli("list", name) == (0, ["LIST # 0", 'Password: "KEY"', LOCKED], "")


def test_variables():
    listing = '10 GET "DATA" $,A,F:GET "BARE" X,Z'
    read = fx702p.run(text=listing, tape=".").variables
    third = Decimal("-0.333333333333")
    wanted = {"$": DOLLAR, "A$": "SEVEN 7", "B": third, "C$": "X", "D$": "", "E": 0, "F": 0}
    wanted |= {"X$": "SEVEN 7", "Y": third, "Z$": "X"}
    assert {name: read[name] for name in wanted} == wanted
