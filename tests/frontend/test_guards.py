"""The terminal, the streams and the memory file, when something goes wrong around them."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import COMMAND, Terminal, unix_only, write

KEY_LOOP = '10 PRT "GO";\n20 A$=KEY:IF A$="" THEN 20\n30 PRT A$'


class Shell(Terminal):
    """The command in a shell that outlives it, and leaves the terminal's modes alone."""

    def __init__(self, *arguments):
        script = 'trap : INT; "$@"; echo ENDED $?; read line'
        super().__init__(*arguments, through=["sh", "-c", script, "sh"])


def in_line_mode(terminal):
    termios = pytest.importorskip("termios")
    wanted = termios.ICANON | termios.ECHO
    return termios.tcgetattr(terminal.child.child_fd)[3] & wanted == wanted


@pytest.mark.slow
@pytest.mark.parametrize("typed", ["k", "\x03"])
def test_run_gives_the_terminal_back(typed):
    with Shell("run", write("a.bas", KEY_LOOP)) as shell:
        shell.until(lambda: "GO" in shell.text and not in_line_mode(shell))
        shell.send(typed)
        shell.until("ENDED")
        assert in_line_mode(shell)


@pytest.mark.slow
def test_the_repl_gives_the_terminal_back():
    with Shell("--fresh") as shell:
        shell.until("steps free")
        shell.send("\x04")
        shell.until("ENDED")
        assert in_line_mode(shell)


@pytest.mark.slow
@pytest.mark.parametrize(("command", "ready"), [("repl", "steps free"), ("panel", "^D quit")])
def test_memory_is_saved_while_a_program_runs(command, ready):
    with Terminal(command, write("a.bas", "10 A=7\n20 GOTO 20"), "--memory", "m.json") as terminal:
        terminal.until(ready)
        terminal.send("run\r")
        terminal.until(lambda: json.loads(Path("m.json").read_bytes())["variables"] == {"A": "7"})


@pytest.mark.slow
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


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "ready", "start"),
    [(["run"], "", ""), (["repl"], "steps free", "run\r"), (["panel"], "^D quit", "run\r")],
)
def test_keys_work_after_ctrl_z_and_fg(arguments, ready, start):
    script = 'set -m; "$@"; stty sane; echo SUSPENDED; read line; fg'
    through = ["bash", "-c", script, "bash"]
    with Terminal(*arguments, write("a.bas", KEY_LOOP), through=through) as terminal:
        terminal.until(ready)
        terminal.send(start)
        terminal.until(lambda: "GO" in terminal.text and not in_line_mode(terminal))
        terminal.send("\x1a")
        terminal.until("SUSPENDED")
        terminal.send("\r")
        terminal.until(lambda: not in_line_mode(terminal))
        terminal.send("k")
        terminal.until("GOK")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "ready"), [("run", "GO"), ("repl", "steps"), ("panel", "quit")]
)
def test_sigterm_gives_the_terminal_back(command, ready):
    with Shell(command, write("a.bas", KEY_LOOP)) as shell:
        shell.until(lambda: ready in shell.text and not in_line_mode(shell))
        pid = shell.child.pid
        os.kill(int(Path(f"/proc/{pid}/task/{pid}/children").read_text()), signal.SIGTERM)
        shell.child.expect("ENDED 143")
        assert in_line_mode(shell)
        assert (b"\x1b[?1049l" in shell.child.before) == (command == "panel")  # the screen
        assert b"Traceback" not in shell.child.before


@unix_only
def test_sigterm_does_not_break_into_a_task_of_the_event_loop():
    script = """
import asyncio, signal
from fx702p.frontend import cli

async def task():
    signal.raise_signal(signal.SIGTERM)
    print("whole", flush=True)
    await asyncio.sleep(60)

cli.main = lambda: asyncio.run(task())
cli.program()
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True)
    assert (done.returncode, done.stdout, done.stderr) == (-signal.SIGTERM, b"whole\n", b"")


@pytest.mark.slow
@unix_only
def test_a_name_that_the_locale_cannot_spell():
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}

    def alone(*arguments, typed=""):
        command, env = [*COMMAND, *arguments], os.environ | ascii_only
        return subprocess.run(command, input=typed.encode(), capture_output=True, env=env)

    typed = "10 PRT 1\n.save año.wav\nCLR\n.load año.wav\n.printer ñ\nRUN\n.load ü"
    done = alone(typed=typed)
    assert (done.stdout, b"Traceback" in done.stderr) == (b" 1\n", False)
    assert alone("run", "año.wav").stdout == b" 1\n"


@pytest.mark.slow
def test_piped_lines_may_end_in_cr():
    assert subprocess.check_output(COMMAND, input=b"10 INP A:PRT A\rRUN\r5\r").split() == [
        b"?",
        b"5",
    ]
