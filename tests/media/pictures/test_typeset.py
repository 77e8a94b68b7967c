"""Typeset pages: RapidOCR on small drawn ones, a PDF's own text, and the choice among readings."""

import subprocess
import sys

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont, ImageOps

from fx702p.media.picture.readings import Cell, CellReading
from fx702p.media.picture.typeset import layout, lines, ocr, parts
from fx702p.media.picture.typeset.runs import Box, Mark, text_of
from fx702p.media.picture.typeset.shapes import with_lookalikes
from tests.support import cli, write
from tests.typesetting import FACES, page

LISTING = ['10 INP "SIDE",A', "20 FOR I=1 TO 2", "30 IF I≠2;PRT A↑I*10", "40 NEXT I"]


def marks(text, **alternatives):
    """Return a line as the model might read it. `at7=("8", 0.5)` gives the eighth mark another."""
    font = ImageFont.truetype(FACES["sans serif"], 30)
    as_read, _, as_printed = text.partition(" | ")
    line = []
    for index, character in enumerate(as_read):
        other = alternatives.get(f"at{index}")
        cell = Cell((CellReading(character, 0), *([CellReading(*other)] if other else [])))
        ink = None
        if as_printed and character != " ":
            glyph = Image.new("L", (48, 48))
            ImageDraw.Draw(glyph).text((8, 4), as_printed[index], 255, font)
            ink = np.asarray(glyph)
        line.append(Mark(with_lookalikes(cell), 20 * index, 20 * index + 15, ink=ink))
    return line


def settled(*rows):
    """Return each line with the alternatives of its doubts in brackets."""
    return [
        "".join(
            text_of([mark])
            + (f"[{''.join(mark.cell.alternatives)}]" if mark.cell.is_doubtful else "")
            for mark in line
        )
        for line in lines.settled(list(rows), row_height=40)
    ]


@pytest.mark.parametrize(
    ("read", "meant"),
    [
        ("1O G0T0 2O", "10 GOTO 20"),
        ("10 FOR 1=1 TO 9", "10 FOR I=1 TO 9"),
        ("201=5", "20 I=5"),
        ("50 A=O5", "50 A=05"),
    ],
)
def test_grammar_settles_a_slip_without_a_note(read, meant):
    assert settled(marks(read)) == [meant]


def test_a_slip_that_is_proved_once_puts_its_twins_in_doubt():
    assert settled(marks("50 1=1+2")) == ["50 I=1[I]+2"]


def test_a_number_that_does_nothing_is_doubted_if_the_program_has_that_variable():
    assert settled(marks("20 INP I"), marks("30 M=A*1"))[1] == "30 M=A*1[I]"
    assert settled(marks("20 INP J"), marks("30 M=A*1"))[1] == "30 M=A*1"


def test_the_models_runner_up_is_a_doubt_only_if_it_is_likely_and_parses():
    assert settled(marks("10 A=38", at6=("3", 0.5))) == ["10 A=38[3]"]
    assert settled(marks("10 A=38", at6=("3", 1.5))) == ["10 A=38"]
    assert settled(marks("10 A=38", at4=("-", 0.5))) == ["10 A=38"]


def test_a_character_takes_the_reading_of_the_sure_ones_that_it_looks_like():
    read = [marks("10 INP I | 10 INP I"), marks("21 A=A(1)+1 | 21 A=A(I)+1")]
    assert settled(*read)[1] == "21 A=A(I)+1"


def test_an_arrow_is_told_from_a_plus_by_its_shape():
    assert settled(marks("10 A=B+2+3 | 10 A=B↑2+3"))[0].startswith("10 A=B↑2+3")


def test_a_wrapped_row_is_not_forced_to_parse_before_its_tail_is_found():
    assert parts._as_start_of_row(marks("10 B=EXP")) == "10 B=EXP"
    assert parts._as_start_of_row(marks("1O B=2")) == "10 B=2"


def test_a_subscript_has_no_fraction():
    assert settled(marks("10 A(3.2)=1.5"))[0].startswith("10 A(3,")


def test_a_word_in_a_string_has_no_digit():
    assert settled(marks('10 PRT "R0OT"', at9=("O", 0.1))) == ['10 PRT "ROOT"']


def test_spaces_in_a_string_are_counted_by_their_width():
    line = marks('10 PRT "A   B"+"C" | 10 PRT "A   B"+"C"')
    assert settled([*line[:10], *line[12:]]) == ['10 PRT "A   B"+"C"']


def test_the_upright_line_of_a_table_is_removed_and_a_missed_character_is_found():
    picture = page([(10, 40, ["NEXT I"])], (200, 120))
    ImageDraw.Draw(picture).line((150, 0, 150, 120), 0, 3)
    cleaned = layout._without_rules(np.asarray(picture), 40)
    assert cleaned[:, 140:].min() == 255
    (missed,) = layout._missed(cleaned, [Box(5 + 57j, 85 + 57j, 40)], 40)
    assert 90 < missed.start.real < missed.end.real < 130


@pytest.mark.slow
def test_a_page_runs_without_its_prose_and_its_results_are_the_printout():
    results = ["RUN", "SIDE?", "3", " 30"]
    texts = [(20, 10, ["10 readers asked for this."]), (50, 60, LISTING), (50, 300, results)]
    picture = page([*texts, (470, 100, ["the loop"])], (640, 480), FACES["Times-like"])
    picture.rotate(184, Image.Resampling.BICUBIC, fillcolor=255).save("a.png")
    scanned = cli("scan", "a.png", "--proof", "proof.png")
    assert scanned.out[:5] == ["// Part 1 of 2 is a listing: a.png#part1", *LISTING]
    printout = "a.png#0,0,100%,40%"  # the page is upside down
    assert cli("verify", write("a.bas", "\n".join(LISTING)), "--printout", printout).status == 0


@pytest.mark.slow
def test_the_reader_neither_prints_nor_reaches_the_network():
    ImageOps.invert(page([(10, 10, ["10 PRT 12*12"])], (260, 60))).save("a.png")  # a negative
    script = """if True:
        import sys
        calls = []
        sys.addaudithook(lambda event, _: event.startswith("socket.") and calls.append(event))
        import fx702p
        assert fx702p.run("a.png").output == [" 144"]
        assert calls == [] and "requests" not in sys.modules, calls
    """
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")


@pytest.mark.slow
def test_a_missing_model_is_named_and_not_fetched(monkeypatch, tmp_path):
    monkeypatch.setattr(ocr, "_MODELS", tmp_path)
    monkeypatch.setattr(ocr, "_model", ocr._model.__wrapped__)
    page([(10, 10, ["10 END"])], (140, 60)).save("a.png")
    assert "is missing or damaged; install the ocr extra again" in cli("run", "a.png").err


@pytest.fixture
def without_ocr(monkeypatch):
    for module in ("layout", "upright", "decoding", "ocr"):
        monkeypatch.delitem(sys.modules, f"fx702p.media.picture.typeset.{module}")
    monkeypatch.delattr("fx702p.media.picture.typeset.ocr")
    monkeypatch.setitem(sys.modules, "rapidocr", None)


@pytest.mark.slow
def test_the_missing_extra_is_named(without_ocr):
    page([(10, 10, ["10 END"])], (140, 60)).save("a.png")
    refused = cli("run", "a.png")
    assert refused.status == 2 and 'need the ocr extra: pip install ".[ocr]"' in refused.err


@pytest.mark.slow
def test_a_pdfs_own_text_needs_no_extra_and_a_listing_is_followed_across_its_pages(without_ocr):
    from matplotlib import rc_context  # only here, since it takes a second
    from matplotlib.backends.backend_pdf import PdfPages
    from matplotlib.figure import Figure

    pages = [["10 END", "20 END", "An example follows.", *LISTING[:2]], ["- 2 -", "", *LISTING[2:]]]
    with rc_context({"pdf.fonttype": 42}), PdfPages("a.pdf") as pdf:
        for rows in [["Nothing is here."], *pages]:
            figure = Figure((3, 2))
            figure.text(0.1, 0.9, "\n".join(rows), va="top", family="DejaVu Sans Mono")
            pdf.savefig(figure)
    refused = cli("run", "a.pdf")
    assert refused.status == 2
    assert refused.err.splitlines()[1:] == [
        "  a.pdf#2:part1    a listing, from 10 END",
        '  a.pdf#2-3:part2  a listing, from 10 INP "SIDE",A',
    ]
    assert cli("run", "a.pdf#2-3:part2", "--input", "3") == (0, ["SIDE?", "3", " 30"], "")
