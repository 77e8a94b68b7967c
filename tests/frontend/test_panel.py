"""The faceplate on a clock of its own, and then the panel through a real pseudo-terminal."""

import math
import re
import signal

import pytest

from fx702p.frontend.cli import parse_options
from fx702p.frontend.panel import dots
from fx702p.frontend.panel.faceplate import Faceplate
from tests.support import ESPINA_ANSWERS, ESPINA_RESULTS, FILLER, ROOT, Terminal, cli, write

LISTING = (ROOT / "programs/espina-1984.bas").read_text(encoding="utf-8")


class Bench:
    def __init__(self, listing=None, *options):
        files = [write("a.bas", listing)] if listing else []
        self.faceplate = Faceplate(parse_options(["panel", "--fresh", *files, *options]))
        self.now, self.ticks = 100.0, 0

    def wait(self, seconds):
        end = self.now + seconds
        while self.now < end:
            self.now = min(end, self.now + max(self.faceplate.tick(self.now), 1e-4))
            self.ticks += 1
        return self.view.text.rstrip()

    @property
    def view(self):
        return self.faceplate.view(self.now)

    def press(self, keys):
        """A key is a character, or a name in brackets."""
        for named, character in re.findall(r"\[(.+?)\]|(.)", keys):
            self.faceplate.press(named or character.replace(" ", "SPC"), self.now)
            self.wait(0.01)
        return self.wait(0.2)


def test_the_manuals_editing_session():
    """Pages 30 to 35, key for key."""
    bench = Bench(FILLER)
    for keys, shown, steps in [
        ("[MODE]1", "READY P6: 012345_789", 1228),
        ("[F1]0", "READY P0: 012345_789", 1228),
        ("CLR[EXE]", "READY P0: 012345_789", 1228),
        ("10 INP A,B[EXE]", "10 INP A,B", 1221),
        ("20V=A+B[EXE]", "20 V=A+B", 1213),
        ("30W=A-B[EXE]", "30 W=A-B", 1205),
        ("40[F2];V,W[EXE]", "40 PRT V,W", 1198),
        ("50END[EXE]", "50 END", 1194),
        ("[MODE]0[F1]0", "?", 1194),
        ("47[EXE]", "?", 1194),
        ("69[EXE]", " 116", 1194),
        ("[CONT]", "-22", 1194),
        ("[MODE]1LIST 20[EXE]", "20 V=A+B", 1194),
        ("←←*[EXE]", "30 W=A-B", 1194),
        ("[AC]", "", 1194),
        ("30W=V/2[EXE]", "30 W=V/2", 1194),
        ("35U=V*2[EXE]", "35 U=V*2", 1186),
        ("LIST 40[EXE],U[EXE]", "50 END", 1184),
        ("[AC]LIST 40[EXE]←←←⌫⌫", "40 PRT W,U", 1184),
        ("[EXE]", "50 END", 1186),
        ("[AC]30[EXE]", "", 1194),
        ("[F1]210INPN[EXE]20M=N↑2[EXE]30L=N↑0.5[EXE]40PRTM,L[EXE]50END[EXE]", "50 END", 1160),
        ("LIST 20[EXE][F1]←35[EXE]", "30 L=N↑0.5", 1152),
        ("[AC]20[EXE]", "", 1160),
    ]:
        assert (bench.press(keys), bench.view.counter) == (shown, str(steps)), keys


def test_the_manuals_trace_session():
    """Page 38."""
    bench = Bench("10 Y=0\n20 INP N,X\n30 FOR I=1 TO N\n40 Y=Y+X↑2\n45 STOP\n50 NEXT I\n60 PRT Y")
    for keys, shown in [
        *(("[MODE]2", "READY P0"), ("RUN[EXE]", "P0-10"), ("[STOP]", "P0-10 Y=0"), ("[CONT]", "?")),
        *(("4[EXE]", "?"), ("87[EXE]", ""), ("[STOP]", "P0-20 INP N,X"), ("[CONT]", "P0-30")),
        *(("[CONT]", "P0-40"), ("Y[EXE]", " 7569"), ("[CONT]", "P0-45"), ("[CONT]", "P0-50")),
    ]:
        assert bench.press(keys) == shown, keys
    assert bench.view.annunciators == {"RUN", "STOP", "DEG", "TRACE"}


@pytest.mark.parametrize(
    ("keys", "shown"),
    [
        ("741+852[EXE]2431-[ANS]", "2431- 1593"),  # page 10
        ("838[EXE]*2", " 838*2"),
        ("-3[EXE]*2[EXE]", "-6"),
        ('[F1]"$.5[EXE]', " 30"),  # ARC SIN, page 17
        ('[F1]"#$30[EXE]', " 4.094622224"),  # ARC HYP SIN, page 19
        ("2.4ᴇ5[EXE]", " 240000"),
        ("T=A$←←←[F1]⌫$", "T$=A$"),  # page 12
        ("55[STAT][STAT]CNT[EXE]", " 2"),
        ("1/0[EXE]", "ERR-3"),
        ("1234567890+1234567890+1", "567890+1234567890+1"),
    ],
)
def test_keys(keys, shown):
    assert Bench().press(keys) == shown


def test_a_refused_answer_shows_until_a_key_clears_it():
    bench = Bench('10 INP "N",N:PRT N')
    assert bench.press("[F1]0*[EXE]") == "ERR-2 IN P0-10"
    assert bench.press("[AC]") == "N?"
    assert bench.press("*[EXE]7[EXE]") == " 7"


def test_wait_takes_real_time_and_list_shows_each_line_for_two_seconds():
    bench = Bench("10 WAIT 20:PRT 1\n20 PRT 2", "--fast")
    assert [bench.press("[F1]0"), bench.wait(0.7), bench.wait(0.2)] == [" 1", " 1", " 2"]
    bench.wait(1)
    assert [bench.press("LIST[EXE]"), bench.wait(2)] == ["10 WAIT 20:PRT 1", "20 PRT 2"]


def test_a_long_line_scrolls():
    bench = Bench('10 PRT "ABCDEFGHIJKLMNOPQRSTUVWXYZ"')
    assert bench.press("[F1]0") == "ABCDEFGHIJKLMNOPQRST"
    assert bench.wait(2) == "GHIJKLMNOPQRSTUVWXYZ"
    assert bench.press("←") == "FGHIJKLMNOPQRSTUVWXY"


def test_the_pace_is_sixty_statements_a_second():
    bench = Bench("10 A=A+1:GOTO 10")
    bench.press("[F1]0")
    bench.wait(9.8)
    assert int(bench.press("[STOP]A[EXE]")) == pytest.approx(300, abs=4)


@pytest.mark.parametrize("options", [[], ["--fast"]])
def test_waiting_for_a_key_does_not_spin(options):
    bench = Bench('10 A$=KEY:IF A$="" THEN 10\n20 PRT A$', *options)
    bench.press("[F1]0")
    before = bench.ticks
    bench.wait(1)
    assert bench.ticks - before < 150
    assert bench.press("K") == "K"
    assert bench.faceplate.tick(bench.now) == math.inf


def test_keys_typed_ahead_wait_for_the_question():
    bench = Bench("10 FOR I=1 TO 30:NEXT I:INP A,B:PRT A*B")
    assert bench.press("RUN[EXE]6[EXE]7[EXE]") == ""
    assert bench.wait(1) == " 42"


def test_the_game_can_be_won():
    bench = Bench(None, "catch")
    bench.faceplate.session.calculator.state.random.seed(1)
    shown = bench.press("[F1]0")
    while not shown.startswith("STARS"):
        before, shown = shown, bench.wait(0.05)
        if shown != before and "↑" in shown:
            star, arrow = shown.find("*"), shown.find("↑")  # the arrow hides a star under it
            bench.faceplate.press("5" if star < 0 else "4" if star < arrow else "6", bench.now)
    assert shown == "STARS: 5 OF 5"


def test_the_other_programs():
    assert cli("run", "factors", "--input", "360").out[-1] == " 360 = 2 * 2 * 2 * 3 * 3 * 5"
    frames = cli("run", "marquee", "--input", "ABCDEFGHIJKLMNOPQR").out[2:7]
    assert [frame.index("A") for frame in frames] == [0, 1, 2, 1, 0]
    assert any(line.startswith("catch  ") and "game" in line for line in cli("programs").out)


def test_the_dots():
    assert dots.draw("T1", cursor=1) == ["▀▛▘▗▌ ", " ▌  ▌ ", " ▌  ▌ ", " ▘ ▟█▖"]


class Panel(Terminal):
    def __init__(self, *arguments, **size):
        super().__init__("panel", *arguments, **size)
        self.until("^D quit" if not size else lambda: self.text.strip())

    def shows(self, text):
        self.until(lambda: self.lines[6].strip() == text.strip()[-20:].strip())

    def click(self, label):
        row = next(i for i in range(7, 22) if f" {label} " in self.lines[i] + " ")
        place = f"0;{(self.lines[row] + ' ').index(f' {label} ') + 2};{row + 1}"
        self.send(f"\x1b[<{place}M\x1b[<{place}m")


@pytest.mark.parametrize("form", ["{}", "\x1b[200~{}\x1b[201~"], ids=["typed", "pasted"])
def test_espina(form):
    with Panel("--fresh", "--fast") as panel:
        program = LISTING[LISTING.index("LIST # 9") :] + "70 if j=i then 110\n"
        panel.send(form.format(program.replace("\n", "\r")) + "defm 4\r")
        panel.shows("VAR: 66 PRG: 1360")
        answers = ESPINA_ANSWERS.split()
        panel.send("\x1bOP9" + "".join(answer + "\r" for answer in answers[:4]))
        for shown in ["PRA. APROXIMACION", *ESPINA_RESULTS[:3]]:
            panel.shows(shown)
            panel.send("\r")
        panel.send("".join(answer + "\r" for answer in answers[4:]))
        for shown in ESPINA_RESULTS[3:]:
            panel.shows(shown)
            panel.send("\r")


def test_mouse_interrupt_kill_and_restart():
    with Panel() as panel:
        for label in ("SQR", "8", "1", "EXE"):
            panel.click(label)
        panel.shows("9")
        panel.send('10 prt "go";\r20 if b=0 then 20\r30 prt "out"\rrun\r')
        panel.shows("GO")
        panel.send("\x03")
        panel.until("stopped at P0-20")
        panel.send("b=1\r\r")
        panel.shows("OUT")
        panel.child.kill(signal.SIGKILL)
    with Panel() as panel:
        panel.send("run\r")
        panel.shows("GOOUT")
        panel.send("\x04")
        assert panel.exit_status() == 0


@pytest.mark.parametrize(
    ("rows", "columns", "seen"), [(12, 70, "▀"), (6, 40, "READY P0"), (4, 18, "Needs 26x3")]
)
def test_a_smaller_terminal(rows, columns, seen):
    with Panel("--fresh", rows=rows, columns=columns) as panel:
        panel.until(seen)
        assert "EXE  " not in panel.text


def test_without_a_terminal():
    assert cli("panel")[:2] == (2, [])
