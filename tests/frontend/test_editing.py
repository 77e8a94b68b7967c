"""Writing a program at the prompt: .edit, .reload, .renum, .check and .list."""

import os
import sys
from pathlib import Path
from unittest import mock

import pytest

from fx702p.frontend.data_folder import data_folder
from fx702p.frontend.repl import editor
from tests.support import cli, write

REMINDER = "// Comments are not kept in memory.\n"


def repl(*lines, options=()):
    """Type the lines. One that is a function is called instead, as if between two lines."""

    def typist():
        for line in lines:
            if callable(line):
                line()
            else:
                yield line
        yield None

    with mock.patch("fx702p.frontend.repl.loop.read_line", typist().__next__):
        return cli(*options)


def saving(name, text):
    return lambda: write(name, text)


@pytest.fixture
def edits(monkeypatch):
    """Stand in for an editor that saves each of `edits.texts` in turn, and keeps what it `saw`."""
    edits = mock.Mock(texts=[], saw=[], status=0)

    def call(command, **_):
        draft = Path(command[-1])
        edits.saw.append(draft.read_text(encoding="utf-8-sig"))
        edits.folder = draft.parent
        if edits.texts:
            write(draft, edits.texts.pop(0))
        return edits.status

    monkeypatch.setenv("VISUAL", sys.executable)
    monkeypatch.setattr("subprocess.call", call)
    return edits


def test_an_edit_with_deletions_is_one_step_to_undo(edits):
    edits.texts = ["DEFM 1\nLIST #0\n10 PRT π\n30 END\nLIST #2\n5 RET"]
    before = ["P0", "10 PRT A", "20 STOP", "P1", "10 END", "A= 7"]
    typed = ["A=7", "DEFM 1", "10 PRT A", "20 STOP", "P1", "10 END"]
    _, out, err = repl(*typed, ".edit", "LIST ALL", ".undo", "LIST ALL")
    assert edits.saw == [REMINDER + "DEFM 1\nLIST # 0\n10 PRT A\n20 STOP\nLIST # 1\n10 END\n"]
    assert out[2:] == ["P0", "10 PRT π", "30 END", "P2", "5 RET", "A= 7", *before]
    assert "P0-30, P2-5 added; P0-10 changed; P0-20, P1-10 removed" in err
    assert not edits.folder.exists()


def test_an_edit_may_start_from_nothing_or_leave_nothing(edits):
    edits.texts = ["10 PRT *\n// why", ""]
    _, out, err = repl("P3", ".edit", "LIST ALL", ".edit", "LIST ALL")
    assert (edits.saw[0], out) == (REMINDER + "LIST # 3\n", ["READY P3", "P3", "10 PRT *"])
    assert "P3-10: stored, but it will give ERR-2" in err
    assert "memory cannot hold comments" in err
    assert (data_folder() / "edited.bas").read_text().endswith("// why")


def test_edit_again_keeps_what_was_typed_meanwhile(edits):
    edits.texts = ["10 PRT 5\n20 END\n30 END\njunk", "10 PRT 5\n20 END\n30 END"]
    typed = ["10 END", "20 END", "30 END", "40 END", ".edit", "15 A=1", "20 A=2", "MODE 1", "30"]
    assert repl(*typed, ".edit again", "LIST").out[1:] == ["10 PRT 5", "15 A=1", "20 A=2"]


def test_a_repeated_line_number_offers_the_editor_again(edits, monkeypatch):
    edits.texts = ["10 A=1\n10 A=2", "10 A=1\n20 A=2"]
    monkeypatch.setattr("fx702p.frontend.repl.loop.Piped.confirm", lambda self, question: True)
    assert repl(".edit", "LIST").out == ["10 A=1", "20 A=2"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("10 PRT 2\n20 A=5%", "programs.bas:2: P0-20: the FX-702P has no character %"),
        ("Dear diary", "it has no numbered lines"),
        ("\0\1\2", "binary"),
        ("".join(f'{n} PRT "{"X" * 50}"\n' for n in range(1, 40)), "ERR-1"),
        ("LIST #1\n10 PRT 2", "ERR-8"),
    ],
    ids=["character", "prose", "binary", "too long", "locked"],
)
def test_text_that_cannot_be_loaded_is_kept_and_reopened(edits, text, cause):
    edits.texts = [text, "10 PRT 3"]
    locked = ["P1", "10 PRT 9", 'PASS "X"', "P0"]
    _, out, err = repl(*locked, "10 PRT 1", ".edit", "RUN", ".edit again", "RUN", "P1", "LIST")
    assert out[2:] == [" 1", " 3", " 9", "ERR-8"]
    assert cause in err
    assert edits.saw == [REMINDER + "LIST # 0\n10 PRT 1\n", text]
    assert (data_folder() / "edited.bas").read_text() == text


def test_an_editor_that_fails_loads_nothing_and_loses_nothing(edits):
    edits.texts, edits.status = ["10 PRT 2"], 1
    assert repl("10 PRT 1", ".edit", "RUN").out == [" 1"]
    assert (data_folder() / "edited.bas").read_text() == "10 PRT 2"


def test_text_stays_in_its_temporary_folder_if_the_data_folder_cannot_have_it(edits, monkeypatch):
    monkeypatch.setattr(editor, "data_folder", lambda: Path(write("file", "")))
    monkeypatch.setattr("tempfile.tempdir", os.getcwd())
    edits.texts = ["oops"]
    assert f"kept in {os.getcwd()}" in repl(".edit").err
    assert (edits.folder / "programs.bas").read_text() == "oops"


def test_an_edit_that_changes_nothing_leaves_a_stopped_program_alone(edits):
    _, out, err = repl("10 STOP:PRT 5", "RUN", ".edit", "CONT")
    assert (out[-1], "nothing was changed" in err) == (" 5", True)


NOTEPAD = r"C:\Program Files\Notepad++\notepad++.exe"


@pytest.mark.parametrize(
    ("on_windows", "setting", "command"),
    [
        (True, "", ["notepad"]),
        (True, NOTEPAD, [NOTEPAD]),
        (True, f'"{NOTEPAD}" -multiInst', [NOTEPAD, "-multiInst"]),
        (True, r"C:\O'Neil\ed.exe /w", [r"C:\O'Neil\ed.exe", "/w"]),
        (False, "", ["nano"]),
        (False, r"/my\ ed -c 'set nu'", ["/my ed", "-c", "set nu"]),
    ],
)
def test_the_editor_is_split_as_its_system_would(monkeypatch, on_windows, setting, command):
    monkeypatch.delenv("VISUAL", raising=False)
    monkeypatch.setenv("EDITOR", setting)
    monkeypatch.setattr(editor, "on_windows", lambda: on_windows)
    monkeypatch.setattr("shutil.which", lambda name: name if name == command[0] else None)
    assert editor.editor_command() == command


@pytest.mark.parametrize("setting", ["no-such-editor", 'vi "'])
def test_an_editor_that_cannot_be_started(monkeypatch, setting):
    monkeypatch.setenv("VISUAL", setting)
    status, out, err = repl(".edit", "1")
    assert (status, out, setting in err) == (0, [" 1"], True)


@pytest.mark.parametrize("again", [".reload", ".load a.bas"])
def test_a_file_takes_the_place_of_what_it_gave(again):
    write("a.bas", 'A=1\nB=2\n10 PRT 1\n20 PRT 2\n30 PRT 3\nP1\nPassword: "X"\n10 END')
    edited = saving("a.bas", "B=3\n10 PRT 5")
    _, out, err = repl(".load a.bas", "15 PRT 0", "30 END", edited, again, "LIST ALL")
    assert out == ["P0", "10 PRT 5", "15 PRT 0", "30 END", "B= 3"]
    assert "removed P0-20, P1-10, which the file gave before" in err


def test_reload_is_one_edit_and_knows_the_command_line_and_the_area():
    files = [write("a.bas", "10 PRT 1\n20 PRT 2"), write("b.bas", "30 PRT 3")]
    typed = ["P4", saving("b.bas", "40 PRT 4"), ".reload", "RUN", ".undo", "RUN"]
    assert repl(*typed, options=files).out[1:] == [" 1", " 2", " 4", " 1", " 2", " 3"]


@pytest.mark.parametrize("text", ["10 A=%", "".join(f'{n} $="{"X" * 50}"\n' for n in range(1, 40))])
def test_a_reload_that_fails_changes_nothing(text):
    write("a.bas", "10 PRT 1")
    assert repl(".load a.bas", saving("a.bas", text), ".reload", "LIST").out[-1] == "10 PRT 1"


def test_reload_follows_a_renumbering_and_a_save():
    write("a.bas", "1 GOTO 2\n2 END")
    assert repl(".load a.bas", ".renum", ".reload", "LIST").out == ["1 GOTO 2", "2 END"]
    typed = ["P1", "5 END", "P0", "10 A=1", "20 A=2", ".save b.bas", saving("b.bas", "10 A=1")]
    assert repl(*typed, ".reload", "LIST ALL").out[2:] == ["P0", "10 A=1", "P1", "5 END"]


def test_a_file_can_be_loaded_into_two_areas():
    write("a.bas", "10 END")
    shown = repl(".load a.bas", "P1", ".load a.bas", "LIST ALL").out
    assert shown[1:] == ["P0", "10 END", "P1", "10 END"]


def test_reload_leaves_an_area_that_has_been_locked():
    write("a.bas", "P0\n10 PRT 1\nP1\n10 PRT 2")
    typed = [".load a.bas", 'PASS "X"', saving("a.bas", "P1\n10 PRT 3"), ".reload", "P0", "P1"]
    assert repl(*typed).out == [" 1", " 3"]


def start(*lines, text=None):
    files = [] if text is None else [write("game.bas", text)]
    return repl(*lines, options=["--memory", "m.json", *files])


def memories():
    return sorted(map(str, Path().glob("*.json")))


def test_editing_a_file_and_running_it_leaves_no_litter():
    start("10 PRT 0", ".save game.bas")
    for n in (3, 2, 1):
        _, out, err = start("RUN", text=f"{n} STAT 1:PRT {n}")
        assert (out, "by itself" in err) == ([f" {n}"], False)
    assert (memories(), start("LIST").out) == (["m.json"], ["1 STAT 1:PRT 1"])
    assert start(".undo", "LIST").out == ["2 STAT 1:PRT 2"]


def test_typed_lines_stay_over_a_restart():
    start("20 PRT 0", text="10 PRT 1")
    _, out, err = start("RUN", text="10 PRT 2")
    assert (out, "kept your P0-20" in err, memories()) == ([" 2", " 0"], True, ["m.json"])


def test_a_retyped_line_is_not_lost_and_every_version_shares_one_other_memory():
    start("20 PRT 0", text="10 PRT 1\n20 END")
    assert "it would replace your P0-20" in start(text="10 PRT 1\n20 END").err
    assert len(list(Path().iterdir())) == len(list(Path().glob("m.json*"))) + 1
    for n in (2, 3, 4):
        assert start("RUN", f"3{n} END", text=f"{n} PRT {n}\n20 END").out == [f" {n}"]
    assert memories() == ["m-for-game.json", "m.json"]
    assert start("LIST").out == ["10 PRT 1", "20 PRT 0"]
    assert start("LIST", text="20 END").out == ["20 END", "32 END", "33 END", "34 END"]


def test_another_file_of_the_same_name_can_be_undone():
    start("10 PRT 0")
    start("20 END", text="10 PRT 1")
    Path("other").mkdir()
    options = ["--memory", "m.json", write("other/game.bas", "10 PRT 2")]
    _, out, err = repl("LIST", ".undo", "LIST", options=options)
    assert (out, "held other lines" in err) == (["10 PRT 2", "10 PRT 1", "20 END"], True)


def test_a_line_that_an_undo_brings_back_is_still_the_files():
    typed = [saving("game.bas", "10 PRT 1"), ".reload", ".undo", ".reload", "LIST", ".undo"]
    assert start(*typed, text="10 PRT 1\n20 PRT 2").out == ["10 PRT 1"]
    assert start("LIST", text="10 PRT 1").out == ["10 PRT 1"]


def test_reload_names_the_typed_lines_that_it_replaces_or_keeps():
    err = start("10 PRT 5", "15 END", ".reload", text="10 PRT 1\n20 PRT 2").err
    assert "the file has replaced your P0-10; .undo takes that back\nkept your P0-15," in err


@pytest.mark.parametrize("record", ["{", "[]", '{"format": "fx702p files", "version": 1}', "\0"])
def test_a_damaged_record_of_files_costs_no_program(record):
    start(text="10 PRT 1")
    write("m.json.files", record)
    assert start("RUN", text="10 PRT 2").out + start("RUN").out == [" 2", " 1"]


def test_renum_moves_breakpoints_and_is_undone_at_once():
    typed = ["P1", "1 END", "P0", "1 GOTO 3", "3 END", ".break 3", ".renum 100 5", "LIST ALL"]
    assert repl(*typed, "RUN", ".undo", "LIST", "RUN").out[2:] == [
        *("P0", "100 GOTO 105", "105 END", "P1", "1 END"),
        *("break at P0-105 END", "1 GOTO 3", "3 END", "break at P0-3 END"),
    ]


def test_renum_refuses_an_area_and_does_the_others():
    typed = ["1 GOTO A*100", "P1", "1 END", "P2", "1 END", 'PASS "X"', ".renum --all", "LIST ALL"]
    _, out, err = repl(*typed)
    assert out[2:] == ["P0", "1 GOTO A*100", "P1", "10 END", "P2", "PASS"]
    assert "P0-1: GOTO A*100 has a calculated target" in err
    assert "P2 is not renumbered, because it has a password" in err
    assert repl("1 GOTO A*100", ".renum --force", "LIST").out == ["10 GOTO A*100"]


def test_renum_cannot_be_forced_beyond_the_memory():
    typed = ["DEFM 20", f'1 PRT "{"X" * 50}"', f'2 PRT "{"X" * 13}"', "3 GOTO 1"]
    _, out, err = repl(*typed, ".renum --force", "LIST 3")
    assert out[1:] == ["3 GOTO 1"]
    assert err.endswith("steps needed 1, free 0\nP0 is not renumbered\n")


def test_check_looks_at_memory_and_not_at_old_values_or_locked_lines():
    typed = ["B=1", "P1", "10 C=1:SECRET", 'PASS "X"', "P0", "10 PRT B;C;A0:GSB #1:END", "20 END"]
    assert repl(*typed, ".check --xref").out[2:-3] == [
        "P1 is not checked, because it has a password",
        "warning: P0-10: B is read, but nothing sets it",
        "warning: P0-10: A0 is read, but nothing sets it",
        "warning: P0-20: unreachable: no path leads to this line",
        "error: DEFM 0 is set, and 1 is needed",
        "Variables",
        *("  B         set in no line", "            read in P0-10"),
        *("  C         set in no line", "            read in P0-10"),
        *("  A0        set in no line", "            read in P0-10"),
        *("Jumps", "  P1        from P0-10"),
    ]


@pytest.mark.parametrize(
    ("part", "numbers"),
    [
        *[(part, [20, 30]) for part in ("15-30", "20 - 35", "20,30", "20 30", "P0 20-30")],
        *[("", [10, 20, 30, 40]), ("20", [20]), ("30-", [30, 40]), ("-20", [10, 20])],
    ],
)
def test_list_shows_a_part(part, numbers):
    shown = repl(*(f"{n} END" for n in (10, 20, 30, 40)), f".list {part}").out
    assert shown == [f"{n} END" for n in numbers]


@pytest.mark.parametrize("command", [".list", ".edit 10"])
def test_a_locked_line_is_not_shown(command):
    assert repl("10 END", 'PASS "X"', command).out == ["ERR-8"]


@pytest.mark.parametrize("part", ["100-150", "100,150", " 100 TO 150"])
def test_list_with_a_range_says_what_to_type(part):
    assert ".list 100-150" in repl("100 END", f"LIST{part}").err


def test_a_dot_command_at_an_inp_is_no_answer():
    typed = ["10 A=5:INP N,B$,C$:PRT N;B$;C$", "RUN", ".vars", ".vras", ".5", ".stack", ".COM"]
    _, out, err = repl(*typed, "HELP")
    assert [line for line in out if line != "?"] == [
        *("A=5", "at P0-10 A=5:INP N,B$,C$:PRT N;B$;C$", " 0.5.COMHELP")
    ]
    assert "there is no .vras" in err


def test_a_step_at_an_inp_does_not_start_the_program_again():
    typed = ["10 A=A+1:INP N", "20 PRT A", "RUN", ".step", "7", "CONT"]
    assert repl(*typed).out[2:] == ["step to P0-20 PRT A", " 1"]


@pytest.mark.parametrize(
    ("word", "topic"),
    [
        *[(word, "ERR-6") for word in ("err6", "ERR 6", "ERR-6 IN P0-10")],
        *[(word, "A(i)") for word in ("A(", "a(1,2)", "A$(", "B3")],
        *[("B$", "$, "), ("^", "x↑y"), ("PI", "π"), ("SIN(X)", "SIN x"), ("MID$", "MID(")],
        ("ERR", "ERR-1 "),
    ],
)
def test_help_finds_a_topic_by_other_spellings(word, topic):
    assert repl(f"HELP {word}").out[0].startswith(topic)


@pytest.mark.parametrize(("line", "erased"), [("new", "P0"), ("NEW ALL", "all ten areas")])
def test_new_says_what_it_has_erased(line, erased):
    _, out, err = repl("10 END", line, "LIST", ".undo", "LIST")
    assert (out, f"has erased {erased}; at the prompt, .undo" in err) == (["10 END"], True)


def test_save_can_leave_out_the_variables():
    typed = ["DEFM 1", "S=42", "10 PRT S", ".save a.bas", ".save --no-variables b.bas"]
    assert repl(*typed).err.count("--no-variables") == 1
    assert Path("a.bas").read_text() == "DEFM 1\nS=42\nLIST # 0\n10 PRT S\n"
    assert Path("b.bas").read_text() == "DEFM 1\nLIST # 0\n10 PRT S\n"
