"""Pictures as the FILE of a command: their formats, choices and limits, and `fx702p scan`."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from fx702p.media.picture.drawing import draw_strip, paper_png
from tests.support import cli, write

SQUARES = ['  10 INP "N",N', "  20 PRT N*N+380"]


def small(rows):
    return draw_strip(rows).reduce(2)


@pytest.mark.slow
def test_drawn_paper_converts_back_to_the_same_program():
    write("a.bas", 'A=1.5E20\nLIST #3\n10 IF A≥π;PRT "A  LONG LINE THAT WRAPS";A↑2\n')
    assert cli("convert", "a.bas", "a.png").status == 0
    assert cli("convert", "a.png", "b.bas") == (0, [], "")
    assert cli("list", "b.bas").out == ["DEFM 0", *cli("list", "a.bas").out]


@pytest.mark.slow
def test_a_page_of_a_pdf_runs():
    blank = Image.new("L", (60, 60), "white")
    blank.save("a.pdf", save_all=True, append_images=[small(SQUARES), blank], resolution=200)
    assert cli("run", "a.pdf#2", "--input", "7") == (0, ["N?", "7", " 429"], "")
    assert cli("scan", "a.pdf") == (0, SQUARES, "a.pdf: found printer paper on page 2\n")


@pytest.mark.slow
def test_a_doubt_is_reported_marked_in_the_proof_and_mended_by_a_pictured_printout():
    Image.blend(small(SQUARES), small([SQUARES[0], "  20 PRT N*N+300"]), 0.53).save("a.png")
    scanned = cli("scan", "a.png", "--proof", "proof.png")
    assert scanned.out == [SQUARES[0], "  20 PRT N*N+300"]
    assert scanned.err.startswith("a.png:2: column 15 was read as 0 but may be 8")
    is_gold = (np.asarray(Image.open("proof.png")) == (255, 215, 0)).all(axis=2)
    half = len(is_gold) // 2
    assert is_gold[half:].any() and not is_gold[:half].any()

    write("results.png", paper_png(["RUN", "", "N?", "7", " 429"]))
    mended = cli("verify", "a.png", "--printout", "results.png", "--mend")
    assert "20 PRT N*N+380" in "\n".join(mended.out)


def test_scan_draws_no_proof_of_text_and_never_draws_over_its_picture():
    assert "this is not a picture" in cli("scan", write("a.bas", "10 END"), "--proof", "a.png").err
    small(SQUARES).save("a.png")
    before = Path("a.png").read_bytes()
    assert "this is the file to be scanned" in cli("scan", "a.png", "--proof", "./a.png").err
    assert "ends in .png" in cli("scan", "a.png", "--proof", "a.bas").err
    assert Path("a.png").read_bytes() == before


def test_what_paper_cannot_hold_is_said():
    locked = cli("convert", write("a.bas", 'Password: "X"\n10 END'), "a.png")
    assert "P0 is locked, so the paper has PASS" in locked.err
    raw = cli("convert", write("b.bas", '10 PRT "\\3F"'), "b.png")
    assert raw.status == 2 and "the printer has no \\" in raw.err


def test_the_missing_extra_is_named(monkeypatch):
    small(SQUARES).save("a.png")
    for module in ("picture.scanning", "picture.drawing"):
        monkeypatch.delitem(sys.modules, f"fx702p.media.{module}", raising=False)
    for library in ("cv2", "PIL"):
        monkeypatch.setitem(sys.modules, library, None)
    assert "a.png: pictures need the scan extra" in cli("run", "a.png").err
    assert "b.png: pictures need the scan extra" in cli("convert", "factors", "b.png").err


@pytest.mark.slow
def test_text_is_converted_without_the_libraries_for_pictures():
    script = (
        "import sys; from fx702p.frontend.cli import main; main(['convert', 'factors', 'a.bas']);"
        "print({'PIL', 'cv2', 'pypdfium2'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"
