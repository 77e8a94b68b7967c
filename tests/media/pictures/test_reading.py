"""Finding and reading paper in degraded pictures. The true text is the text that was drawn."""

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from fx702p.errors import FileError
from fx702p.media.picture.drawing import COLUMN_WIDTH, ROW_HEIGHT, draw_strip
from fx702p.media.text import Doubt, FileText
from tests import photography
from tests.benchmarks.pictures import Tally, compare, paper_text
from tests.support import cli

pytestmark = pytest.mark.slow

LISTING = [
    "P0: 65 STEPS",
    '  10 INP "WIDTH=",W,',
    '     "HEIGHT=",H',
    "  20 PRT SQR (W*W+H*",
    '     H);" IS THE DIA',
    '     GONAL"',
    "  30 GOTO 10",
]
LEFT = TOP = 2 * COLUMN_WIDTH  # of the print on a drawn strip


def read(picture, choice=""):
    picture.save("a.png", compress_level=1)
    return paper_text("a.png" + choice)


def scan_of(page, **options):
    return photography.scanned(np.asarray(page), np.random.default_rng(1), **{"dpi": 130} | options)


def cell(row, column):
    left, top = LEFT + column * COLUMN_WIDTH, TOP + row * ROW_HEIGHT
    return left, top, left + COLUMN_WIDTH, top + ROW_HEIGHT


def test_every_character():
    rows = ["ABCDEFGHIJKLMNOPQRST", "UVWXYZ 0123456789.π_", "?°'\"#$;:,>≥=≤<≠+-*/↑", "!()"]
    found = read(scan_of(draw_strip(rows), dpi=200))
    assert (found.text.split("\n"), found.doubts) == (rows, ())


def test_strips_among_prose_are_one_roll_on_a_page_that_lies_on_its_side():
    rng = np.random.default_rng(3)
    page = photography.magazine(LISTING, rng)
    picture = photography.scanned(page, rng, dpi=110, skew=3, blur=0.3).rotate(90, expand=True)
    assert read(picture).text.split("\n") == LISTING


def test_a_photograph_upside_down():
    rng = np.random.default_rng(4)
    photo = photography.photographed(photography.printed(LISTING, rng), rng, tilt=0.05, scale=0.6)
    assert read(photo.rotate(180)).text.split("\n") == LISTING


def test_two_short_rows_are_found_among_prose():
    rows = [" 36... 5", "", " 92... 4"]
    page = np.vstack([photography.prose(504, 170), draw_strip(rows)])
    assert read(scan_of(page, dpi=200)).text.split("\n") == [row[1:] for row in rows]


def test_one_row_is_a_strip_unless_it_stands_in_a_paragraph():
    alone = draw_strip(["", "SUM= 2345", ""]).point(lambda grey: min(grey + 19, 255))
    assert read(scan_of(alone)).text == "SUM= 2345"
    paragraph = Image.fromarray(photography.prose(504, 112)).convert("L")
    alone.paste(paragraph, (0, TOP + 2 * ROW_HEIGHT))
    with pytest.raises(FileError, match="found no paper"):
        read(scan_of(alone))


def test_one_bit():
    picture = scan_of(draw_strip(LISTING), dpi=200, skew=-2).point(lambda v: 255 * (v > 150), "1")
    assert read(picture).text.split("\n") == LISTING


def test_dithered_grey_paper():
    picture = scan_of(np.asarray(draw_strip(LISTING[:3])) * 0.6, dpi=330).convert("1")
    assert read(picture).text.split("\n") == LISTING[:3]


def test_strips_in_step_with_each_other_go_down_each_column_and_then_right():
    pieces = {(0, 0): LISTING[1:3], (0, 19): ["  25 PRT SQR 2"], (22, 0): ["A  = 2368", "B0 = 45"]}
    page = Image.new("L", (960, 1150), 236)
    for (column, row), rows in reversed(pieces.items()):
        strip = draw_strip(rows)
        page.paste(strip.crop((0, 0, 480, strip.height)), (column * COLUMN_WIDTH, row * ROW_HEIGHT))
    assert read(scan_of(page)).text.split("\n") == [row for rows in pieces.values() for row in rows]


def test_a_listing_that_was_pasted_out_of_line_keeps_its_indents():
    upper, lower = LISTING[:3], [*LISTING[3:], "  40 PRT 123456+7890", "  50 END"]
    page = Image.new("L", (580, 600), 236)
    page.paste(draw_strip(lower), (3 * COLUMN_WIDTH + 5, 3 * ROW_HEIGHT))
    page.paste(draw_strip(upper).crop((0, 0, 504, TOP + 3 * ROW_HEIGHT)))
    assert read(scan_of(page)).text.split("\n") == upper + lower


def test_a_row_of_dashes_is_read_and_a_ruled_line_is_not():
    rows = ["RESULTS 2345", "------------", "SUM= 6789"]
    strip = draw_strip([*rows, ""])
    middle = TOP + 3.5 * ROW_HEIGHT
    ImageDraw.Draw(strip).line((0, middle, strip.width, middle), 30, 4)
    assert read(scan_of(strip)).text.split("\n") == rows


def test_damage_is_never_misread_in_silence():
    strip = draw_strip(LISTING)
    half_eight = Image.blend(strip, draw_strip([*LISTING[:-1], "  30 GOTO 18"]), 0.5)
    left, top, _, bottom = cell(3, 2)
    scribble = [(left + 9 * step, (top + 6, bottom - 6)[step % 2]) for step in range(40)]
    ImageDraw.Draw(half_eight).line(scribble, 30, 5)
    found = read(scan_of(half_eight, dpi=200))
    assert found.notes == ("row 4 has ink that could not be read, and is left blank",)
    [doubt] = found.doubts
    assert (doubt.row, doubt.column) == (7, 11)
    assert {doubt.character, doubt.alternatives[0]} == {"0", "8"}


def test_rows_that_are_wider_than_the_paper_are_reported():
    page = Image.new("L", (700, 200), 236)
    page.paste(draw_strip(["56789"]), (20 * COLUMN_WIDTH, 0))
    page.paste(draw_strip(["ABCDEFGHJKMNOPQRSUVW"]).crop((0, 0, LEFT + 20 * COLUMN_WIDTH, 136)))
    assert "beyond the paper's 20 columns" in read(scan_of(page)).notes[0]


def test_a_row_that_the_edge_of_the_picture_cuts_is_reported():
    cropped = draw_strip(LISTING[:3]).crop((0, 0, 504, TOP + 3 * ROW_HEIGHT - 14))
    assert read(scan_of(cropped)).notes == ("row 3 runs off the edge of the picture",)


def narrow_figures():
    table = Image.new("L", (420, 200), "white")
    figures = "\n".join(str(7**power)[:11] for power in range(20, 24))
    ImageDraw.Draw(table).multiline_text(
        (20, 10), figures, 0, ImageFont.load_default(40), spacing=0
    )
    return table.resize((110, 80))


@pytest.mark.parametrize(
    "page",
    [
        lambda: scan_of(photography.prose(700, 230)),
        narrow_figures,
        lambda: Image.new("L", (1, 1)),
    ],
    ids=["typeset", "narrow type", "one pixel"],
)
def test_other_print_is_refused(page):
    with pytest.raises(FileError, match="found no paper"):
        read(page())


def test_the_benchmark_counts_wrong_lost_and_invented_characters():
    found = FileText("AB0\n\nXYZ\n..", (Doubt(1, 2, "0", ("C",)), Doubt(3, 0, "X", ("Y",))))
    assert compare("ABC\nLOST\nXYZ", found) == Tally(10, 7, wrong_flagged=1, right_flagged=1)


def notes_on(picture):
    picture.save("a.png", compress_level=1)
    status, _, err = cli("scan", "a.png")
    assert status == 0
    return err


@pytest.mark.parametrize(
    ("first", "last"), [((3, 0), (3, 19)), ((0, 0), (6, 2)), ((0, 18), (6, 19))]
)
def test_faded_print_is_not_lost_in_silence(first, last):
    strip = draw_strip(LISTING).convert("L")
    box = cell(*first)[:2] + cell(*last)[2:]
    strip.paste(strip.crop(box).point(lambda grey: 255 - (255 - grey) * 0.15), box)
    assert "too faint" in notes_on(scan_of(strip))


def test_a_last_column_that_the_picture_lacks_is_not_lost_in_silence():
    strip = draw_strip(LISTING)
    assert "edge of the picture" in notes_on(strip.crop((0, 0, cell(0, 18)[2] + 1, strip.height)))


def test_a_printout_of_only_short_rows():
    rows = ["RUN", "X?", "5", "", " 25", "", "X?", "7", "", " 49", "", "X?", "-1", "", " 1"]
    assert read(draw_strip(rows)).text.split("\n") == rows
