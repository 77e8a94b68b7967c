"""The REPL on a pipe. In tests/sessions, a line is typed unless `|` marks it as a display."""

import io
from pathlib import Path
from unittest import mock

import pytest

from fx702p.frontend.cli import main
from fx702p.frontend.repl.help import DOT_COMMANDS, TOPICS
from fx702p.frontend.terminal import streams
from fx702p.language.check.rereading import is_valid
from fx702p.language.keywords import KEYWORDS
from tests.support import ESPINA, ESPINA_ANSWERS, ESPINA_RESULTS, ROOT, cases, cli, results, write


def repl(*lines, options=()):
    return cli(*options, stdin="".join(line + "\n" for line in lines))


@pytest.mark.parametrize("lines", cases("sessions"))
def test_session(lines):
    outcome = repl(*(line for line in lines if not line.startswith("|")))
    assert outcome[:2] == (0, [line[1:] for line in lines if line.startswith("|")])


def test_files_on_the_command_line_get_the_variables_they_need():
    assert results(repl("RUN", *ESPINA_ANSWERS.split(), options=ESPINA).out) == ESPINA_RESULTS


def test_espina_typed_in_as_printed():
    listing = (ROOT / "programs/espina-1984.bas").read_text(encoding="utf-8").splitlines()
    outcome = repl(*listing, "70 if j=i then 110", "defm 4", "p9", *ESPINA_ANSWERS.split())
    assert results(outcome.out) == ESPINA_RESULTS


def test_the_printer():
    lines = ["10 PRT 1", "MODE 7", "RUN", "LIST", "2+2", "MODE 8", "5"]
    assert repl(*lines).out == ["ERR-9 IN P0-10", "ERR-9", "ERR-9", " 5"]
    repl(".printer paper.txt", *lines)
    assert Path("paper.txt").read_text() == "RUN\n\n 1\n\nLIST\n  10 PRT 1\n2+2\n 4\n\n"


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_printer_that_fails():
    lines = ['10 MODE 7:PRT "A";', "RUN", "MODE 8", "20 A=1/0", "RUN"]
    assert repl(".printer /dev/full", *lines).out == ["ERR-9 IN P0-10", "ERR-3 IN P0-20"]


def test_save_does_not_overwrite_another_file():
    write("mine.bas", "precious")
    assert "already exists" in repl("10 END", ".save mine.bas").err
    assert Path("mine.bas").read_text() == "precious"
    repl("10 END", ".save mine.bas --force", "20 END", ".save mine.bas")
    assert Path("mine.bas").read_text() == "LIST # 0\n10 END\n20 END\n"


def test_a_locked_area_stays_secret():
    outcome = repl("10 SECRET=1", 'PASS "P"', ".break 10", "RUN", "STOP", "CONT", ".save a.bas")
    assert outcome.out == ["break at P0-10", "P0-10", "ERR-2 IN P0-10", "ERR-8"]
    assert "ECR" not in outcome.err


@pytest.mark.parametrize(
    "line",
    [
        ".load",
        ".load nothing",
        ".load a\0",
        ".save a\0",
        ".break x",
        ".break 5",
        ".watch 1",
        ".step x",
        ".zap",
        *(".reload", ".renum", ".renum 0", ".list x", ".list 5", ".edit 5", ".edit x", ".check x"),
        ".save a --no-vars",
        '.save "',
    ],
)
def test_a_misused_dot_command_says_so(line):
    status, out, err = repl(line, "1")
    assert (status, out) == (0, [" 1"])
    assert err


def test_input_from_windows_nul_is_no_terminal(monkeypatch):
    nul = io.StringIO()
    nul.isatty = lambda: True
    monkeypatch.setattr("sys.stdin", nul)
    monkeypatch.setattr(streams, "on_windows", lambda: True)
    monkeypatch.setattr(streams, "_console_mode", lambda stream: None)
    assert (main(["repl"]), list(Path().iterdir())) == (0, [])


def test_input_that_ends_at_a_question():
    assert repl("10 INP A", "RUN")[:2] == (3, ["?"])


@pytest.mark.slow
@pytest.mark.parametrize("name", TOPICS)
def test_help_has_syntax_and_an_example(name):
    syntax, _, example = repl(f"help {name.lower().rstrip('(')}").out
    assert name.rstrip("(") in syntax
    assert example.startswith("  example: ")
    assert name.rstrip("(") in " ".join(repl("help").out)


@pytest.mark.slow
@pytest.mark.parametrize(
    "word", [w for w in KEYWORDS.values() if w.name != "ROM"], ids=lambda w: w.name
)
def test_the_examples_are_valid(word):
    if word.example[0].isdigit():
        assert is_valid(word.example)
    else:
        assert "ERR-2" not in repl(word.example).out


@pytest.mark.parametrize("name", ["ERR-2", "ERR-3", "ERR-4", "ERR-5", "ERR-6", "ERR-8"])
def test_an_errors_example_gives_that_error(name):
    assert repl(TOPICS[name].example).out == [name]


def test_every_dot_command_exists(monkeypatch):
    monkeypatch.setenv("VISUAL", "no-such-editor")
    assert "there is no ." not in repl(*DOT_COMMANDS).err


def test_a_second_save_keeps_edits_made_meanwhile():
    def typist():
        yield from ("10 END\n", ".save a.bas\n")
        write("a.bas", "10 END\n// my remark")
        yield from ("20 END\n", ".save a.bas\n", "")

    lines = typist()
    with mock.patch("fx702p.frontend.repl.loop.read_line", lambda: next(lines) or None):
        assert "kept as a.bas.~1~" in cli().err
    assert Path("a.bas.~1~").read_text().endswith("my remark")


def test_a_listing_typed_with_its_headers_gets_its_variables():
    assert repl("LIST #1", "10 B3=1", "DEFM").out == ["VAR: 46 PRG: 1520"]
    assert repl("DEFM 1", "LIST #1", "10 B3=1", "DEFM").out[1] == "VAR: 36 PRG: 1600"
    assert repl("10 B3=1", "RUN").out == ["ERR-6 IN P0-10"]


@pytest.mark.parametrize("word", ["exit", "QUIT", "exit()", ".exit"])
def test_exit_and_quit_say_how_to_leave(word):
    assert cli(stdin=f"{word}\n1+1") == (0, [" 2"], "to leave, press Ctrl-D or type .quit\n")
