"""What the tests share: ways to start the product, and Espina's answers."""

import contextlib
import io
import os
import re
import sys
import time
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import pexpect
import pyte
import pytest
from hypothesis import settings

from fx702p.frontend.cli import main

ROOT = Path(__file__).parent.parent
COMMAND = [sys.executable, "-m", "fx702p"]
ESPINA = ["espina-1984", "espina-1984-errata"]
ESPINA_ANSWERS = "7663 9340 11104 10 5 0 7663 5 8510 10 9340 15 10196 20 11104"
# The first three are the printout's. The others are what an independent calculation gives
# under the rule of cutting and snapping.
ESPINA_RESULTS = [
    *("A= 0.0320324377", "B = 1.899276858", "K = 22217.15856"),
    *("A = 0.03283620646", "B = 1.777285519", "K = 21298.7656"),
]

# The 452 steps that P6 holds at the start of the manual's editing session.
FILLER = "LIST #6\n" + "".join(f'{n} PRT "{"X" * 50}"\n' for n in range(1, 9)) + "9 END"

unix_only = pytest.mark.skipif(sys.platform == "win32", reason="it needs a Unix system")


class Outcome(NamedTuple):
    status: int
    out: list[str]
    err: str


def cli(*arguments, stdin=""):
    """Run a command in this process, with input that is not a terminal."""
    out, err = io.StringIO(), io.StringIO()
    with (
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(err),
        mock.patch("sys.stdin", io.StringIO(stdin)),
    ):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as exit:
            status = exit.code
    return Outcome(status, out.getvalue().splitlines(), err.getvalue())


def examples(count):
    """Give a property test so many examples, or the profile's own number if it is not `full`."""
    is_full = settings.default is settings.get_profile("full")
    return settings(max_examples=count) if is_full else settings()


def write(name, content):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return name


def cases(folder):
    """The lines of each block that starts with `## its name` in a folder of transcripts."""
    return [
        pytest.param(block.strip().split("\n")[1:], id=f"{path.stem}: {block.splitlines()[0]}")
        for path in sorted((ROOT / "tests" / folder).glob("*.txt"))
        for block in path.read_text(encoding="utf-8").split("\n## ")[1:]
    ]


def faces(keys):
    """A key is a character, or a name in brackets."""
    return [named or character for named, character in re.findall(r"\[(.+?)\]|(.)", keys)]


def results(output):
    return [line for line in output if line.replace(" ", "")[:2] in ("A=", "B=", "K=")]


class Terminal:
    """The program in a real pseudo-terminal, with the screen that a person would see."""

    def __init__(self, *arguments, rows=24, columns=80, through=()):
        if sys.platform == "win32":
            pytest.skip("Windows has no pseudo-terminal that pexpect can drive")
        self.screen = pyte.Screen(columns, rows)
        self._stream = pyte.ByteStream(self.screen)
        program, *words = [*through, *COMMAND, *map(str, arguments)]
        self.child = pexpect.spawn(
            program,
            words,
            dimensions=(rows, columns),
            env={**os.environ, "TERM": "xterm-256color"},
        )
        self.child.delaybeforesend = None

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.child.close(force=True)

    @property
    def lines(self):
        return [line.rstrip() for line in self.screen.display]

    @property
    def text(self):
        return "\n".join(self.lines)

    def send(self, keys):
        self.child.send(keys)

    def pump(self, seconds=0.02):
        with contextlib.suppress(pexpect.TIMEOUT, pexpect.EOF):
            self._stream.feed(self.child.read_nonblocking(65536, seconds))

    def until(self, wanted):
        """Wait for a text to be on the screen, or for a condition to hold."""
        deadline = time.monotonic() + 20
        while not (wanted() if callable(wanted) else wanted in self.text):
            assert time.monotonic() < deadline, f"no {wanted!r} on:\n{self.text}"
            self.pump()

    def exit_status(self):
        self.until(lambda: not self.child.isalive())
        self.pump()
        return self.child.exitstatus
