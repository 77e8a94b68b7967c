"""What release 1.2 wrote opens whole. The files in written-by-1.2 are never made again.

They hold the same work as those of release 1.1. The pytest plugin collects the printouts in that
folder, so they are tested too.
"""

import shutil
from decimal import Decimal
from pathlib import Path

import pytest

import fx702p
from tests.promises.test_stored_files_1_1 import DOLLAR, P0, P4, VARIABLES, listed, typed
from tests.support import cli

LONE = ["LIST # 0", '10 PRT "A≤π≥P"', "20 A=1.5E20:IF A≠2;PRT 2↑3"]


@pytest.fixture(autouse=True)
def stored():
    shutil.copytree(Path(__file__).with_name("written-by-1.2"), ".", dirs_exist_ok=True)


@pytest.mark.parametrize("name", ["work.bas", "work.txt", "work.702", "WORK.all.bin", "work.asc"])
def test_a_file_with_everything(name):
    assert listed(name) == ["DEFM 2", *VARIABLES, "LIST # 0", *P0, "LIST # 4", *P4]


def test_a_lone_program_in_the_java_emulators_form():
    assert listed("lone.702") == LONE
    assert cli("convert", "lone.702", "copy.bas").status == 0
    assert '"LONE"' in Path("copy.bas").read_text("utf-8").splitlines()[0]


def test_the_printers_paper():
    assert listed("paper.txt") == ["DEFM 2", *VARIABLES, "LIST # 0", *P0]


@pytest.mark.slow
def test_drawn_paper():
    assert listed("lone.png") == ["DEFM 0", *LONE]


def test_a_program():
    assert listed("OPEN.bin") == ["LIST # 0", *P0]


def test_a_password():
    assert listed("locked.wav") == ["LIST # 0", *P4]


def test_variables():
    read = fx702p.run(text='10 GET "DATA" $,A,F', tape=".").variables
    assert (read["$"], read["A$"], read["D"]) == (DOLLAR, "SEVEN 7", Decimal("1.5E20"))


def test_saved_memory():
    shown = typed("SXY", "DEFM", "LIST #0", 'LIST #4 "KEY"', ".vars")
    assert shown == [" 6", "VAR: 46 PRG: 1520", *P0, P4[1], *VARIABLES]


def test_undo():
    """Two lines were typed and erased with CLR, and then the present programs were loaded."""
    shown = typed(".undo", ".undo", "LIST #0")
    assert shown[-2:] == ['10 PRT "FIRST"', '20 PRT "SECOND"']


def test_redo():
    """The last thing that was done was to undo the typing of line 50."""
    assert typed(".redo", "LIST #0")[-1] == '50 PRT "UNDONE"'
