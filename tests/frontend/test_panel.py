"""The panel through a real pseudo-terminal."""

import signal

import pytest

from fx702p.frontend.panel import dots
from tests.support import ESPINA_ANSWERS, ESPINA_RESULTS, ROOT, Terminal, cli

LISTING = (ROOT / "programs/espina-1984.bas").read_text(encoding="utf-8")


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


@pytest.mark.slow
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


@pytest.mark.slow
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


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rows", "columns", "seen"), [(12, 70, "▀"), (6, 40, "READY P0"), (4, 18, "Needs 26x3")]
)
def test_a_smaller_terminal(rows, columns, seen):
    with Panel("--fresh", rows=rows, columns=columns) as panel:
        panel.until(seen)
        assert "EXE  " not in panel.text


@pytest.mark.slow
def test_undo_redo_and_the_step_counter():
    with Panel("--fresh") as panel:
        panel.send("defm 20\r")
        panel.shows("VAR: 226 PRG: 80")
        panel.send("\t1")
        panel.until("0080")
        for keys, free in (("10 end\r", "0076"), ("\x15", "0080"), ("\x12", "0076")):
            panel.send(keys)
            panel.until(free)
        assert "P0-10 restored" in panel.text


def test_without_a_terminal():
    assert cli("panel")[:2] == (2, [])
