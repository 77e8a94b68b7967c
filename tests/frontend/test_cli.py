"""The first word of a command line, and libraries that fail as a command starts."""

import sys

import pytest

from tests.support import cli, write


@pytest.mark.slow
@pytest.mark.parametrize("words", [["help"], ["HELP"], ["/?"]])
def test_help_lists_the_commands(words):
    assert cli(*words) == cli("--help") and cli(*words).status == 0


def test_help_takes_a_command():
    assert cli("help", "run").out[0].startswith("usage: fx702p run")
    assert cli("help", "fitt") == (2, [], "fx702p: fitt is not a command; did you mean fit?\n")


@pytest.mark.parametrize(
    ("word", "advice"),
    [
        ("verfy", "did you mean verify?"),
        ("RUN", "did you mean run?"),
        ("version", "did you mean --version?"),
        ("espina1984", "did you mean espina-1984?"),
        ("game", "did you mean game.bas?"),
        ("zzz", "fx702p --help lists the commands"),
    ],
)
def test_a_mistyped_command_is_no_missing_file(word, advice):
    write("game.bas", "10 END")
    message = f"fx702p: {word} is not a command, a file or a bundled program; {advice}\n"
    assert cli(word, "game.bas") == (2, [], message)


@pytest.mark.parametrize("name", ["help", "game"])
def test_a_file_without_a_suffix_still_opens_at_the_prompt(name):
    assert cli(write(name, "10 PRT 7"), stdin="RUN").out == [" 7"]


def test_a_missing_file_is_still_called_one():
    assert "no such file" in cli("gone.bas").err


def test_a_library_that_will_not_load_gives_no_traceback(monkeypatch):
    monkeypatch.delitem(sys.modules, "fx702p.frontend.commands.panel", raising=False)
    monkeypatch.setitem(sys.modules, "fx702p.frontend.panel.app", None)
    status, _, message = cli("panel")
    assert status == 2 and message.startswith("fx702p: a library will not load")


def test_repeated_answers_add_up():
    listing = write("a.bas", "10 INP A,B,C:PRT A*B+C")
    assert cli("run", listing, "--input", "5 -2", "--input", "1").out[-1] == "-9"
