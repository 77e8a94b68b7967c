import errno
import json
import os
from pathlib import Path

import pytest
from filelock import FileLock

from fx702p.machine.calculator import Machine
from fx702p.machine.events import Kind
from fx702p.media.memory.saved import SavedMemory
from tests.support import ROOT, cli, write


def repl(*lines, files=(), memory="m.json"):
    return cli("--memory", memory, *files, stdin="".join(line + "\n" for line in lines))


class Open:
    """A calculator that stays open on m.json."""

    def __init__(self):
        self.calculator, self.warnings = Machine(), []
        self.saved = SavedMemory(Path("m.json"), self.calculator.memory, self.warnings.append)
        self.saved.open()

    def enter(self, *lines):
        for line in lines:
            self.calculator.enter(line)
            while self.calculator.advance().kind is not Kind.READY:
                pass
            self.saved.save()


def test_memory_survives_and_modes_do_not():
    repl("DEFM 2", r'10 PRT "π≤\3F";1E3\17', "B9=1/3", '$="A B"', "STAT 2,3", 'PASS "X"', "MODE 5")
    shown = repl("LIST", 'LIST "X"', "B9*1E10-3333333333", "$", "SXY", "SIN 30", "DEFM").out
    assert shown == [
        *("ERR-8", r'10 PRT "π≤\3F";1E3;', " 0.33", "A B", " 6", " 0.5", "VAR: 46 PRG: 1520")
    ]


def test_a_file_of_format_version_1_opens_whole():
    document = (ROOT / "tests/media/memory-version-1.json").read_text(encoding="utf-8")
    write("m.json", document)
    assert repl("P3", 'LIST "KEY"', "A=A+1", "A=A-1").out == [
        " 1.5 1E-20HOLA 2",
        "10 IF A≠0;PRT A;A0;B$;CNT",
    ]
    assert json.loads(Path("m.json").read_text(encoding="utf-8")) == json.loads(document)


def test_a_piped_session_leaves_the_default_memory_alone():
    cli(stdin="10 END\n")
    assert list(Path().iterdir()) == []


@pytest.mark.slow
@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda text: text[:50], "damaged at line 4"),
        (lambda text: text.replace('"version": 1', '"version": 2'), "newer"),
        (lambda text: text.replace('"defm": 0', '"defm": 99'), "DEFM"),
        (lambda text: text.replace('"defm"', '"extra": 1, "defm"'), "unknown"),
        (lambda text: text.replace('"1"', '"NaN"'), "NaN"),
        (lambda text: text.replace("10 END", "END"), "the line END"),
        (lambda text: "[" * 100_000, "damaged"),
        (lambda text: "\x00\x01", "binary"),
        (lambda text: "[]", "not a memory file"),
    ],
)
def test_a_file_that_cannot_be_read_is_kept(damage, words):
    repl("10 END", "A=1")
    damaged = damage(Path("m.json").read_text())
    write("m.json", damaged)
    status, _, err = repl("20 PRT 2")
    assert (status, Path("m.json").read_text()) == (0, damaged)
    assert words in err
    assert "m-2.json" in err
    assert repl("LIST", memory="m-2.json").out == ["20 PRT 2"]


def test_two_calculators_merge_their_work():
    repl("10 END", "20 END")
    one, other = Open(), Open()
    one.enter("30 PRT 1", "A=1")
    other.enter("MODE 1", "10", "40 PRT 2", "B=2")
    one.enter("C=3")
    listed = ["P0", "20 END", "30 PRT 1", "40 PRT 2", "A= 1", "B= 2", "C= 3"]
    assert (repl("LIST ALL").out, other.warnings) == (listed, [])
    one.enter("C=4")
    (warning,) = one.warnings
    assert warning.startswith("another calculator has removed or changed P0-10 in ")


def test_two_calculators_that_make_the_same_edit_stay_in_one_file():
    repl("10 END", "20 END")
    one, other = Open(), Open()
    for line in ("10 PRT 1", "30 PRT 3", "MODE 1", "20"):
        one.enter(line)
        other.enter(line)
    assert (one.warnings, other.warnings, Path("m-2.json").exists()) == ([], [], False)
    assert repl("LIST").out == ["10 PRT 1", "30 PRT 3"]


@pytest.mark.parametrize(
    ("first", "words"), [("10 PRT 1", "also changed P0-10"), ("DEFM 20", "no room")]
)
def test_work_that_cannot_be_merged_goes_to_a_new_file(first, words):
    one, other = Open(), Open()
    one.enter(first, "5 END")
    lines = [f'{n} PRT "{"X" * 40}"' for n in (10, 20)]
    other.enter(*lines)
    assert words in other.warnings[0]
    assert repl("LIST", memory="m-2.json").out == lines
    assert {"5 END", first} - {"DEFM 20"} <= set(repl("LIST").out)


def test_a_full_disk_is_a_warning_and_loses_nothing(monkeypatch):
    calculator = Open()
    calculator.enter("10 END")

    def full(descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        calculator.enter("20 END", "30 END")
    assert ["no space left" in warning for warning in calculator.warnings] == [True]
    assert repl("LIST").out == ["10 END"]
    assert not list(Path().glob(".*.tmp"))
    calculator.enter("1")
    assert repl("LIST").out == ["10 END", "20 END", "30 END"]


def test_a_place_that_cannot_be_written():
    status, out, err = repl("10 PRT 1", "RUN", memory=write("file", "") + "/m.json")
    assert (status, out) == (0, [" 1"])
    assert "not being saved" in err


def test_a_file_on_the_command_line_never_wipes_a_program():
    repl("10 PRT 1")
    _, out, err = repl("RUN", files=[write("a.bas", "10 PRT 2")])
    assert out == [" 2"]
    assert "P0 holds another program" in err
    assert repl("RUN").out == [" 1"]
    assert list(Path().glob("*.json")) == [Path("m.json")]
    repl(files=[write("b.bas", "LIST #1\n10 PRT 3")])
    assert repl("P0", "P1").out == [" 1", " 3"]


def test_a_save_waits_for_another_calculators_lock(monkeypatch):
    monkeypatch.setattr("fx702p.media.memory.saved._LOCK_TIMEOUT_SECONDS", 0.05)
    calculator = Open()
    with FileLock("m.json.lock"):
        calculator.enter("10 END")
        assert not Path("m.json").exists()
    assert "not being saved" in calculator.warnings[0]
    calculator.enter("20 END")
    assert repl("LIST").out == ["10 END", "20 END"]


def test_two_calculators_that_both_enter_statistics():
    one, other = Open(), Open()
    one.enter("STAT 1")
    other.enter("STAT 20")
    assert "also changed the statistics" in other.warnings[0]
    assert repl("SX").out + repl("SX", memory="m-2.json").out == [" 1", " 20"]


def test_a_draft_that_a_kill_left_is_removed():
    write(".m.json.0123abcd.tmp", "{")
    repl()
    assert not list(Path().glob(".*.tmp"))
