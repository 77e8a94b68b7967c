"""The terminal, the streams and the memory file, when something goes wrong around them."""

import json
import os
import subprocess
import termios
from pathlib import Path

import pytest

from tests.support import COMMAND, Terminal, write

KEY_LOOP = '10 PRT "GO";\n20 A$=KEY:IF A$="" THEN 20\n30 PRT A$'


class Shell(Terminal):
    """The command in a shell that outlives it, and leaves the terminal's modes alone."""

    def __init__(self, *arguments):
        script = 'trap : INT; "$@"; echo ENDED $?; read line'
        super().__init__(*arguments, through=["sh", "-c", script, "sh"])

    @property
    def in_line_mode(self):
        wanted = termios.ICANON | termios.ECHO
        return termios.tcgetattr(self.child.child_fd)[3] & wanted == wanted


@pytest.mark.parametrize("keys", ["k", "\x03"])
def test_run_gives_the_terminal_back(keys):
    with Shell("run", write("a.bas", KEY_LOOP)) as shell:
        shell.until(lambda: "GO" in shell.text and not shell.in_line_mode)
        shell.send(keys)
        shell.until("ENDED")
        assert shell.in_line_mode


def test_the_repl_gives_the_terminal_back():
    with Shell("--fresh") as shell:
        shell.until("steps free")
        shell.send("\x04")
        shell.until("ENDED")
        assert shell.in_line_mode


@pytest.mark.parametrize(("command", "ready"), [("repl", "steps free"), ("panel", "^D quit")])
def test_memory_is_saved_while_a_program_runs(command, ready):
    with Terminal(command, write("a.bas", "10 A=7\n20 GOTO 20"), "--memory", "m.json") as terminal:
        terminal.until(ready)
        terminal.send("run\r")
        terminal.until(lambda: json.loads(Path("m.json").read_bytes())["variables"] == {"A": "7"})


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
def test_the_streams_speak_utf_8_whatever_the_locale(encoding):
    done = subprocess.run(
        COMMAND,
        input="2↑3\nDMS 1\nπ/0\n".encode(),
        capture_output=True,
        env={**os.environ, "PYTHONIOENCODING": encoding},
    )
    assert done.stdout.decode().splitlines() == [" 8", " 1°0'0.00\"", "ERR-3"]
    assert "π/0" in done.stderr.decode()
