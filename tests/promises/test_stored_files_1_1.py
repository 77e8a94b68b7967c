"""What release 1.1 wrote opens whole. The files in written-by-1.1 are never made again.

The pytest plugin collects the printouts in that folder, so they are tested too.
"""

import shutil
from decimal import Decimal
from pathlib import Path

import pytest

import fx702p
from tests.support import cli

DOLLAR = "<THIRTY CHARACTERS, NO FEWER.>"
VARIABLES = [f'$="{DOLLAR}"', 'A$="SEVEN 7"', "B=-0.333333333333", 'C$="X"', "D=1.5E+20"]
VARIABLES += ["B9=1.23456789012E-50"]
P0 = [
    '10 INP "WIDTH",W,"HEIGHT",H:PRT "AREA=";##.#;W*H',
    "20 IF W≠H;IF W≤9 THEN 10",
    '30 PRT "π°≤≥≠P";π*1E3;A$;B9;$',
    "40 SAC:VAC:FOR I=1 TO 2:PRT I↑-2:NEXT I",
]
P4 = ['Password: "KEY"', '10 PRT "LOCKED"']


@pytest.fixture(autouse=True)
def stored():
    shutil.copytree(Path(__file__).with_name("written-by-1.1"), ".", dirs_exist_ok=True)


def as_stored(lines):
    """A space before a colon is not stored, so a listing may show one or not."""
    return [line.replace(" :", ":") for line in lines]


def listed(name):
    status, out, _ = cli("list", name)
    assert status == 0
    return as_stored(out)


def typed(*lines):
    stdin = "".join(line + "\n" for line in lines)
    return as_stored(cli("--memory", "memory.json", stdin=stdin).out)


@pytest.mark.parametrize("name", ["work.bas", "work.702", "WORK.all.bin", "work.asc"])
def test_a_file_with_everything(name):
    assert listed(name) == ["DEFM 2", *VARIABLES, "LIST # 0", *P0, "LIST # 4", *P4]


@pytest.mark.parametrize("name", ["work.bas", "work.702"])
def test_a_listing_keeps_its_name(name):
    assert cli("convert", name, "copy.bin").status == 0
    assert Path("copy.bin").read_bytes()[:5] == Path("WORK.all.bin").read_bytes()[:5]


def test_the_printers_paper():
    assert listed("paper.txt") == ["DEFM 2", *VARIABLES, "LIST # 0", *P0]


def test_a_program():
    assert listed("OPEN.bin") == ["LIST # 0", *P0]


@pytest.mark.parametrize("name", ["LOCKED.bin", "locked.wav"])
def test_a_password(name):
    assert listed(name) == ["LIST # 0", *P4]


def test_variables():
    read = fx702p.run(text='10 GET "DATA" $,A,F', tape=".").variables
    wanted = {"$": DOLLAR, "A$": "SEVEN 7", "B": Decimal("-0.333333333333"), "C$": "X"}
    wanted |= {"D": Decimal("1.5E20"), "E": 0}
    assert {name: read[name] for name in wanted} == wanted


def test_saved_memory():
    shown = typed("SXY", "DEFM", "LIST #0", 'LIST #4 "KEY"', ".vars")
    assert shown == [" 6", "VAR: 46 PRG: 1520", *P0, P4[1], *VARIABLES]


def test_the_undo_file():
    """Two lines were typed and erased with CLR, and then the present programs were loaded."""
    shown = typed(".undo", ".undo", "LIST #0")
    assert shown[-2:] == ['10 PRT "FIRST"', '20 PRT "SECOND"']
