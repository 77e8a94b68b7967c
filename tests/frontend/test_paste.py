"""Pastes: whole, with commands, in pieces, and without the terminal's brackets."""

import time
from pathlib import Path

import pytest

from fx702p.frontend.session import Session
from fx702p.machine.events import Kind
from fx702p.media.reader import read_file
from fx702p.media.tape.folder import TapeFolder
from tests.support import ESPINA_RESULTS, ROOT, Terminal, cli

LISTING = (ROOT / "programs/espina-1984.bas").read_text(encoding="utf-8")
SMALL = 'LIST # 9\n10 A=15:PRT "A B"\n120 GOTO 10\nLIST # 8\n10 B3=1\n20 RET\n'


class Pasted:
    def __init__(self, *pieces, typed=()):
        self.notes, self.typed = [], []
        self.session = Session(None, TapeFolder("tape"), note=self.notes.append)
        self.machine = self.session.machine
        self.take(typed)
        for piece in pieces:
            self.take(self.session.paster.lines(piece))

    def take(self, lines):
        for line in lines:
            self.typed.append(line)
            self.machine.enter(line)
            while self.machine.advance().kind not in (Kind.READY, Kind.ASKING):
                pass

    @property
    def memory(self):
        return self.machine.memory.areas, self.machine.memory.variables.defm, self.machine.area


@pytest.mark.slow
@pytest.mark.parametrize("cut", range(SMALL.index("120"), len(SMALL)))
def test_a_paste_in_two_pieces(cut):
    earlier = ["P9", "1 END", "12 END", "P0"]
    pasted = Pasted(SMALL[:cut], SMALL[cut:], typed=earlier)
    assert pasted.memory[:2] == Pasted(SMALL, typed=earlier).memory[:2]


@pytest.mark.parametrize("end", ["\n", ""])
@pytest.mark.parametrize("second", ["10 A=11\n20 B=22\n", "20 B=3\n", "30 C=1\n40 C=&\n"])
def test_undo_gets_back_a_paste_that_the_next_one_replaced(second, end):
    first = "10 A=1\n20 B=2" + end
    pasted = Pasted(first, second)
    pasted.session.undo()
    assert pasted.memory == Pasted(first).memory


def test_two_pastes_that_are_not_pieces():
    lines = Pasted("10 A=1\n20 B=2", "30 C=3\n40 END").machine.memory.areas[0].lines
    assert list(lines) == [10, 20, 30, 40]


@pytest.mark.parametrize(
    ("text", "typed", "lines"),
    [
        ("CLR ALL\n10 INP A\n20 END\nRUN\n5\n", ["CLR ALL", "RUN", "5"], 2),
        ("10 END\n2+2\nA=1\n", ["2+2", "A=1"], 1),
        ("10 FOR I=1 TO 9:NEXT\nI\n20 END\n", [], 2),
        ("A title\nDEFM 1\nLIST # 0\n10 END\nP0\n", ["P0"], 1),
        ("P0: 10 A=1\n20 END\n", [], 2),
        ('All programs: "A"\n P0\n10 END\n P1\n END\n', [], 1),
    ],
)
def test_listings_and_commands(text, typed, lines):
    pasted = Pasted(text)
    assert (pasted.typed, len(pasted.machine.memory.areas[0].lines)) == (typed, lines)


def test_paper():
    paper = "\n".join(cli("list", "espina-1984", "--paper").out) + "\n"
    areas = Pasted(paper).machine.memory.areas
    assert {8: areas[8], 9: areas[9]} == read_file("espina-1984").areas()


@pytest.mark.parametrize("pieces", [["CLR ALL\n" + SMALL + "DEFM 5\n"], [SMALL[:30], SMALL[30:]]])
def test_a_paste_is_undone_as_one(pieces):
    pasted = Pasted(*pieces, typed=["5 END"])
    pasted.session.undo()
    assert pasted.memory[:2] == Pasted(typed=["5 END"]).memory[:2]


BRACKETS = "\x1b[200~{}\x1b[201~"
CUT = LISTING.index("A(I,J)/P")


@pytest.mark.slow
@pytest.mark.parametrize(
    "pieces",
    [
        [LISTING + "RUN\n"],
        [BRACKETS.format(LISTING + "RUN\n")],
        [LISTING[:CUT], LISTING[CUT:] + "RUN\n"],
        [BRACKETS.format(LISTING[:CUT]), BRACKETS.format(LISTING[CUT:] + "RUN\n")],
    ],
    ids=["bare", "bracketed", "bare pieces", "bracketed pieces"],
)
@pytest.mark.parametrize(("command", "ready"), [("repl", "steps free"), ("panel", "^D quit")])
def test_espina_on_a_terminal(command, ready, pieces):
    with Terminal(command, "--memory", "m.json", rows=200) as terminal:
        terminal.until(ready)
        for piece in pieces:
            terminal.send(piece.replace("\n", "\r"))
            time.sleep(0.2)
        terminal.until("Y2, H?")
        terminal.send("7663\r9340\r11104\r10\r\r")
        terminal.until(ESPINA_RESULTS[0])
    listed = cli("--memory", "m.json", stdin="LIST #8\nLIST #9").out
    assert listed == [line for line in cli("list", "espina-1984").out if line[0].isdigit()]


@pytest.mark.slow
@pytest.mark.parametrize("form", ["{}", BRACKETS], ids=["typed", "pasted"])
def test_the_panel_treats_text_as_the_listing_reader_does(form):
    with Terminal("panel", "--memory", "m.json") as panel:
        panel.until("^D quit")
        for text, seen in [
            ("60 B=A[1]*5%", "no character ["),
            ('70 PRT "AÑO"', "replaced by N"),
            ("80\tPRT\t1", ""),
        ]:
            panel.send(form.format(text) + "\r")
            panel.until(seen)
        panel.until(lambda: Path("m.json").exists() and "80" in Path("m.json").read_text())
        panel.send("\x04")
        assert panel.exit_status() == 0
    assert cli("--memory", "m.json", stdin="LIST").out == ['70 PRT "ANO"', "80 PRT 1"]
