"""Dividing a roll of paper into parts, and joining the pictures of one strip."""

from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from fx702p.media.listing.from_text import read_listing
from fx702p.media.listing.writer import paper_form
from fx702p.media.picture.drawing import draw_strip
from fx702p.media.picture.paper.roll import PaperStrip, stretches_of
from fx702p.media.picture.parts import continued, picture_part
from fx702p.media.picture.readings import Cell, CellReading, PaperRow
from tests.support import cli

PROGRAM = """\
B=7
LIST #3
10 INP "FIRST",A,"NEXT":B=2
20 A=A+M:GOTO 20
21 B=B+M:GOTO 20
30 IF A>1234567 THEN 1000:C=5
40 PRT "A STRING THAT FILLS SOME ROWS"
LIST #4
10 PRT A:RET
"""
PAPER = list(paper_form(read_listing(PROGRAM, "a.bas")))[:26]


def row(text, doubtful=None):
    cells = [
        Cell((CellReading(c, 0), CellReading("?", 9)), at == doubtful)
        for at, c in enumerate(text.ljust(20))
    ]
    return PaperRow(tuple(cells) if text else (), np.zeros((4, 4), np.uint8))


def rows(texts):
    return [text if isinstance(text, PaperRow) else row(text) for text in texts]


def stretches(*strips):
    found = stretches_of([PaperStrip(rows(texts), 0, []) for texts in strips])
    return [(each.is_listing, [row.text for row in each.rows]) for each in found]


def picture(texts):
    (stretch,) = stretches_of([PaperStrip(rows(texts), 0, [])])
    return picture_part(stretch.is_listing, True, stretch.rows, [], [])


def filled(texts):
    return [text for text in texts if text]


@pytest.mark.slow
@pytest.mark.parametrize("overlap", [0, 1, 2, 5])
def test_a_strip_may_be_cut_anywhere(overlap):
    for cut in range(7, len(PAPER) - 1):
        whole = continued(picture(PAPER[:cut]), picture(PAPER[cut - overlap :]))
        assert whole and filled(whole.read.text.split("\n")) == filled(PAPER), cut
        is_merged = bool(filled(PAPER[cut - overlap : cut]))
        assert ("merged" if is_merged else "no row is lost") in whole.read.notes[0]


def test_lines_that_are_much_alike_are_no_overlap():
    whole = continued(picture(["  20 A=A+M:GOTO 20"]), picture(["  21 B=B+M:GOTO 20"]))
    assert whole.read.text == "  20 A=A+M:GOTO 20\n  21 B=B+M:GOTO 20"


def test_the_surer_reading_of_a_row_is_kept():
    first, second, third = "  10 A=1", "  20 B=380", "  30 C=3"
    misread = row("  20 B=300", doubtful=8)
    for earlier, later in ((second, misread), (misread, second)):
        whole = continued(picture([first, earlier]), picture([later, third]))
        assert whole.read.text.split("\n") == [first, second, third]
        assert "row 2 is 20 B=300 in the other picture" in whole.read.notes


def test_a_row_that_the_edge_of_a_picture_cut_is_dropped():
    halved = replace(row(" ,.. __"), warning="ends at the edge of the picture")
    earlier, later = ["  10 A=1", "  20 B=2", halved], ["  20 B=2", "  30 C=3", "  40 END"]
    assert continued(picture(earlier), picture(later)).read.text.split("\n") == [earlier[0], *later]


@pytest.mark.parametrize(
    "errata", [["  10 A=5"], ["  20 B=5", "  40 END"], ["LIST #0", "  90 END"], ["RUN", " 5"]]
)
def test_errata_and_results_do_not_continue_a_listing(errata):
    assert continued(picture(["  10 A=1", "  20 B=2", "  30 C=3"]), picture(errata)) is None


def test_errata_for_the_last_line_replace_it():
    whole = continued(picture(["  10 A=1", "  20 B=2"]), picture(["  20 B=5"]))
    assert whole.read.text == "  10 A=1\n  20 B=5"


def test_listings_and_results_are_told_apart():
    first, second = ["  10 INP A", "  20 PRT A", "  30 END"], ["LIST", "  10 END"]
    run = ["READY P0", "RUN", "?", "5", " 5"]
    assert stretches(first + run + second) == [(True, first), (False, run), (True, second)]
    assert stretches(first, run[2:], first) == [(True, first), (False, run[2:]), (True, first)]
    assert stretches(first, first) == [(True, first), (True, first)]
    assert stretches(first, ["  40 END"]) == [(True, [*first, "  40 END"])]
    assert stretches(PAPER[:9], PAPER[9:23], PAPER[23:]) == [(True, PAPER)]


def test_one_misread_number_or_a_typed_line_starts_no_program():
    misread = ["   5 VAC", "  10 A=1", "  20 B=2", "  10 C=3", "  40 D=4", "20 B=5", "10 A=5"]
    assert stretches(misread) == [(True, misread)]


def save(name, texts):
    draw_strip(texts).reduce(2).save(name)
    return name


@pytest.mark.slow
def test_pictures_that_follow_each_other_are_one_roll_and_errata_replace_lines():
    first = save("a.png", ["P3: 9 STEPS", "  10 PRT 1234567890:"])
    second = save("b.png", ["     A=5", "  20 PRT A*2"])
    errata = save("c.png", ["LIST #3", "  10 A=4"])
    listed = cli("list", first, second, errata)
    assert listed.out == ["LIST # 3", "10 A=4", "20 PRT A*2"]
    assert "c.png: this replaces P3-10" in listed.err
    scanned = cli("scan", first, second)
    assert scanned.out == ["P3: 9 STEPS", "  10 PRT 1234567890:", "     A=5", "  20 PRT A*2"]
    assert "a.png b.png:1: P3 should have 9 steps, and 25 were counted" in scanned.err


@pytest.mark.slow
def test_one_strip_serves_as_listing_and_printout_and_the_proof_outlines_it():
    save("a.png", ["  10 PRT 25*25", "RUN", " 625"])
    verified = cli("verify", "a.png", "--printout", "a.png")
    assert verified.status == 0 and "a.png#part2  results, from RUN" in verified.err
    cli("scan", "a.png", "--proof", "proof.png")
    page = np.asarray(Image.open("proof.png"))[: Image.open("a.png").height]
    assert (page == (255, 0, 0)).all(axis=2).sum() > 200


def test_errata_do_not_lengthen_an_area_that_has_all_its_steps():
    assert continued(picture(["P1: 4 STEPS", "  10 END"]), picture([" 410 A=1"])) is None
    assert continued(picture(["P1: 10 STEPS", "  10 END"]), picture([" 410 A=1"]))


def test_the_tail_at_the_top_of_a_typeset_picture_joins_the_line_before():
    earlier, later = (picture_part(True, False, rows([t]), [], []) for t in ("10 A=", "20 END"))
    whole = continued(earlier, replace(later, loose_start=row("B+1")))
    assert read_listing(whole.read.text, "").lines == read_listing("10 A=B+1\n20 END", "").lines


def test_a_lone_doubtful_row_beside_a_listing_is_only_a_note():
    strips = [PaperStrip(rows(texts), 0, []) for texts in ([row("1O8O STEPS", 1)], ["  10 END"])]
    (listing,) = stretches_of(strips)
    assert listing.notes == ["left out a row that stands by itself: 1O8O STEPS"]
