"""The REPL through a real pseudo-terminal."""

import shlex
import signal
import sys
from pathlib import Path

import pytest

from fx702p.frontend.data_folder import data_folder
from tests.support import (
    ESPINA_ANSWERS,
    ESPINA_RESULTS,
    FILLER,
    ROOT,
    Terminal,
    cli,
    results,
    write,
)

pytestmark = pytest.mark.slow

LISTING = (ROOT / "programs/espina-1984.bas").read_text(encoding="utf-8")
LEFT, RIGHT, HOME, DELETE, CTRL_C = "\x1b[D", "\x1b[C", "\x01", "\x1b[3~", "\x03"


class Repl(Terminal):
    def __init__(self, *arguments, rows=70):
        """There must be rows enough for nothing to scroll."""
        super().__init__(*arguments, rows=rows)
        self.until("steps free")

    @property
    def status(self):
        return next((line for line in self.lines if "steps free" in line), "")

    @property
    def prompt(self):
        return self.lines[self.screen.cursor.y]

    def press(self, keys):
        """Send keys that end in a new prompt, and return what was shown before it."""
        row = self.screen.cursor.y
        self.send(keys)
        self.until(lambda: self.screen.cursor.y > row and self.status and self.screen.cursor.x)
        return self.lines[row + 1 : self.screen.cursor.y]

    def enter(self, *lines):
        return [shown for line in lines for shown in self.press(line + "\r")]

    def expect(self, keys, shown, steps):
        assert self.press(keys) == shown
        self.until(lambda: f"| {steps} steps free" in self.status)

    def run_espina(self):
        answers, shown = ESPINA_ANSWERS.split(), self.enter("p9")
        while answers or "STOP" in self.status:
            shown += self.enter("" if "STOP" in self.status else answers.pop(0))
        return results(shown)


def test_typing_in_espina_and_running_it():
    with Repl("--fresh", rows=200) as repl:
        repl.send(LISTING.replace("\n", "\r") + "70 if j=i then 110\rdefm 4\r")
        repl.until(lambda: "VAR: 66" in repl.text and "390 steps" in repl.status)
        assert repl.run_espina() == ESPINA_RESULTS


def test_a_paste_goes_in_whole():
    with Repl("--fresh", rows=120) as repl:
        shown = repl.press(f"\x1b[200~{LISTING}\x1b[201~")
        assert {"P9: 38 lines loaded", "P8: 30 lines loaded"} <= set(shown)
        repl.enter(".load espina-1984-errata")
        assert repl.run_espina() == ESPINA_RESULTS
        repl.send("\x1b[200~clr all\r10 prt 6*7\rrun\r\x1b[201~")
        repl.until(lambda: " 42" in repl.lines)


def test_interrupting_and_continuing():
    with Repl("--fresh") as repl:
        repl.enter('10 prt "go";', "20 a=a+1:if b=0 then 20", '30 inp "n",n:prt n*2')
        repl.send("run\r")
        repl.until(lambda: repl.prompt == "GO")
        assert repl.press(CTRL_C)[-1] == "stopped at P0-20 A=A+1:IF B=0 THEN 20"
        assert repl.enter("sgn a", "b=1", "cont") == [" 1"]
        assert repl.prompt == "N?"
        assert repl.press(CTRL_C) == ["STOP in P0-30"]
        assert repl.press("half a line" + CTRL_C) == []
        assert repl.enter("", "21") == [" 42"]
        repl.send("\x04")
        assert repl.exit_status() == 0


def test_memory_and_history_outlive_a_kill():
    with Repl() as repl:
        repl.enter("defm 1", "10 b=a0*2:prt b", "a0=21", "stat 5", "run")
        repl.child.kill(signal.SIGKILL)
    with Repl() as repl:
        assert repl.enter("b+sx", "list") == [" 47", "10 B=A0*2:PRT B"]
        assert repl.press("\x1b[A" * 3 + "\r") == [" 42"]
    with Repl("--fresh") as repl:
        assert repl.enter("list", "b") == [" 0"]


def test_two_calculators_on_one_file():
    with Repl("--memory", "m.json") as one, Repl("--memory", "m.json") as other:
        one.enter("10 prt 1")
        other.enter("p1", "10 prt 2")
        one.enter("20 end")
    shown = cli("--memory", "m.json", stdin="LIST ALL\n").out
    assert shown == ["P0", "10 PRT 1", "20 END", "P1", "10 PRT 2"]


def test_completion_highlighting_and_the_default_printer():
    with Repl("--fresh") as repl:
        repl.send("10 fra\t")
        repl.until("> 10 FRAC")
        row = repl.screen.buffer[repl.screen.cursor.y]
        assert row[5].fg == "cyan" != row[2].fg
        repl.press(CTRL_C)
        repl.enter("mode 7", "6*7")
        assert "PRT" in repl.status
    assert Path("data/fx702p/printer.txt").read_text() == "6*7\n 42\n\n"


def test_the_manuals_editing_session():
    """Pages 30 to 35."""
    with Repl("--fresh", write("p6.bas", FILLER)) as repl:
        repl.expect("mode 1\r", ["READY P6: 012345_789"], 1228)
        repl.expect("p0\r", ["READY P0: 012345_789"], 1228)
        repl.expect("clr\r", ["READY P0: 012345_789"], 1228)
        repl.expect("10 inp a,b\r", [], 1221)
        repl.expect("20 v=a+b\r", [], 1213)
        repl.expect("30 w=a-b\r", [], 1205)
        repl.expect("40 prt v,w\r", [], 1198)
        repl.expect("50 end\r", [], 1194)
        assert repl.enter("mode 0", "p0", "47", "69", "") == ["READY P0", " 116", "-22"]
        assert repl.enter("list 30") == ["30 W=A-B", "40 PRT V,W", "50 END"]

        repl.expect("mode 1\r", ["READY P0: _12345_789"], 1194)
        repl.enter("list 20")
        assert repl.prompt == "> 20 V=A+B"
        repl.expect(f"{LEFT * 2}{DELETE}*\r", [], 1194)
        assert repl.prompt == "> 30 W=A-B"
        repl.expect("30 w=v/2\r", [], 1194)
        repl.expect("35 u=v*2\r", [], 1186)
        repl.enter("list 40")
        repl.expect(",u\r", [], 1184)
        assert repl.prompt == "> 50 END"
        repl.press(CTRL_C)
        repl.enter("list 40")
        repl.expect(f"{LEFT * 3}\x7f\x7f\r", [], 1186)
        repl.expect("30\r", [], 1194)
        assert repl.enter("list") == ["10 INP A,B", "20 V=A*B", "35 U=V*2", "40 PRT W,U", "50 END"]

        repl.enter("p2", "10 inp n", "20 m=n^2", "30 l=n^0.5", "40 prt m,l", "50 end")
        repl.expect("p2\r", ["READY P2: _1_345_789"], 1160)
        repl.enter("list 20")
        repl.expect(f"{HOME}{DELETE * 2}35\r", [], 1152)
        repl.expect("20\r", [], 1160)
        assert repl.enter("list") == ["10 INP N", "30 L=N↑0.5", "35 M=N↑2", "40 PRT M,L", "50 END"]


def test_the_manuals_trace_session():
    """Page 38."""
    program = (
        "10 Y=0\n20 INP N,X\n30 FOR I=1 TO N\n40 Y=Y+X↑2\n45 STOP\n50 NEXT I\n60 PRT Y\n70 END"
    )
    with Repl("--fresh", write("a.bas", program)) as repl:
        assert repl.enter("mode 2", "run", "stop") == ["P0-10", "P0-10 Y=0"]
        assert repl.status.startswith(" RUN STOP DEG TRACE")
        assert repl.enter("cont", "4", "87", "stop") == ["P0-20", "P0-20 INP N,X"]
        assert repl.enter("cont", "stop") == ["P0-30", "P0-30 FOR I=1 TO N"]
        assert repl.enter("cont", "stop", "y") == ["P0-40", "P0-40 Y=Y+X↑2", " 7569"]
        assert repl.enter("cont", "stop") == ["P0-45", "P0-45 STOP"]
        assert repl.enter("cont", "stop") == ["P0-50", "P0-50 NEXT I"]


def test_editing_a_line_and_editing_in_an_editor(monkeypatch):
    editor = "import sys; open(sys.argv[1], 'a').write(input('editor: ') + '\\n')"
    monkeypatch.setenv("VISUAL", shlex.join([sys.executable, "-c", editor]))
    with Repl("--fresh", write("a.bas", "10 INP A\n20 PRT A\n30 END")) as repl:
        repl.enter("run", ".edit 20")
        assert repl.prompt == "> 20 PRT A"
        repl.press("*2\r")
        repl.enter(".edit 30")
        repl.press("\x7f" * 4 + "\r")
        assert repl.enter("list") == ["10 INP A", "20 PRT A*2"]
        repl.enter(".edit 20")
        assert repl.press("\x152+2\r") == [" 4"]
        repl.enter("mode 1", ".edit 20", "")
        assert repl.prompt == ">"

        repl.send(".edit\r")
        repl.until("editor:")
        repl.send("30 A=%\r")
        repl.until("Open it again? [Y/n]")
        repl.send("\r")
        repl.until(lambda: repl.text.count("editor:") == 2)
        repl.send("40 END\r")
        repl.until(lambda: repl.text.count("Open it again?") == 2)
        repl.press("n\r")
    assert (data_folder() / "edited.bas").read_text().endswith("30 A=%\n40 END\n")


def test_the_prompt_stays_on_the_terminal_when_the_displays_go_to_a_file():
    with Terminal("--fresh", through=["sh", "-c", '"$@" > log.txt', "sh"]) as terminal:
        terminal.until("steps free")
        terminal.send("6*7\r")
        terminal.until(lambda: Path("log.txt").read_text().endswith("READY P0\n 42\n"))
        assert "> 6*7" in terminal.text
