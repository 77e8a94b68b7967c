"""A drawn picture for each of the paper reader's rules of thumb, which is misread without it."""

import numpy as np
import pytest
from PIL import Image, ImageChops, ImageDraw, ImageFilter, ImageFont, ImageOps

from fx702p.media.picture.drawing import COLUMN_WIDTH, ROW_HEIGHT, draw_row, draw_strip
from fx702p.media.picture.readings import PICTURE_MARGIN
from fx702p.media.picture.scanning import strips_on
from tests import photography

pytestmark = pytest.mark.slow

ROWS = ['  10 INP "WIDTH=",W', "  20 PRT SQR 345", "  30 GOTO 20"]
FULL = [ROWS[0], "  20 PRT SQR W+23456"]  # the last row fills the paper, so a tail may follow
INK, PAPER = 30, 236


def page(*pieces, columns=20, rows=4):
    """Draw pieces of paper. Each is its first column, its first row and its rows."""
    picture = draw_strip([""] * rows).resize(((columns + 4) * COLUMN_WIDTH, int(y(rows)) + 42))
    for column, first, texts in pieces:
        for row, text in enumerate(texts):
            draw_row(picture, text, int(x(column)), int(y(first + row)))
    return picture


def x(column):
    return (column + 2) * COLUMN_WIDTH


def y(row):
    return 2 * COLUMN_WIDTH + row * ROW_HEIGHT


def box(left, top, right, bottom):
    return tuple(map(round, (x(left), y(top), x(right), y(bottom))))


def lined(picture, places, width=4):
    ImageDraw.Draw(picture).line([(x(column), y(row)) for column, row in places], INK, width)
    return picture


def scribble(first, last, row, step):
    columns = np.arange(first, last + 0.01, step)
    return [(column, row + 0.33 * (-1) ** index) for index, column in enumerate(columns)]


def typeset(picture, text, column, row, size=42):
    ImageDraw.Draw(picture).text((x(column), y(row)), text, INK, ImageFont.load_default(size))
    return picture


def changed(picture, place, change):
    picture.paste(change(picture.crop(place)), place[:2])
    return picture


def read(picture, is_pointed_at=False, **options):
    """Return the rows of a picture, each with its warning after a |."""
    rng = np.random.default_rng(1)
    grey = np.asarray(photography.scanned(np.asarray(picture), rng, **{"dpi": 120} | options))
    rows = [row for strip in strips_on(grey, 0, is_pointed_at=is_pointed_at) for row in strip.rows]
    return [f"{row.text}|{row.warning}" if row.warning else row.text for row in rows]


def thickened(picture):
    return picture.filter(ImageFilter.MinFilter(5))


def faded(picture):
    return picture.point(lambda grey: PAPER - (PAPER - grey) / 4)


def smeared(picture):
    return ImageChops.darker(picture, ImageChops.offset(picture, 4, 0))


def listing(*pieces, **size):
    return page((0, 0, ROWS), *pieces, **size)


def above_prose():
    picture = listing((3, 7, ["111"]), rows=8)
    for row in range(3, 7):
        typeset(picture, "some words", 1, row)
    return picture


def slanted():
    shear = (1, -0.22, 20, 0, 1, 0)
    return listing().transform((540, 292), Image.AFFINE, shear, Image.BICUBIC, fillcolor=PAPER)


# Each of these shows ROWS, and nothing else that should be read or noted.
FLAWED = {
    "a tear": lambda: changed(listing((-2, 3, ["π" * 24])), box(-2, 3, 22, 4), smeared),
    "a speck below": lambda: listing((8, 4, ["."]), rows=5),
    "a caption below": lambda: typeset(listing(), "see", 6, 3),
    "prose below": above_prose,
    "a frame": lambda: lined(listing(), [(1.4, -0.7), (1.4, 4.5)]),
    "a line through a row": lambda: lined(listing(), [(-2, 2.4), (22, 2.5)]),
    "a row out of step": lambda: page((0, 0, ROWS[:2]), (0, 2.5, ROWS[2:])),
    "half a row out of step": lambda: page(
        (0, 0, [ROWS[0], "  20 PRT", ROWS[2]]), (9.45, 1, ["SQR 345"])
    ),
    "a slant": slanted,
    "a negative": lambda: ImageOps.invert(listing()),
    "a page number": lambda: typeset(listing(columns=27), "80", 23, 0),
    "print from the back": lambda: changed(
        listing((26, 0, ["88"]), columns=28), box(25, 0, 28, 1), faded
    ),
    "a figure in prose": lambda: typeset(listing((24, 1, ["8"]), columns=28), "word", 22, 2),
}


@pytest.mark.parametrize("flaw", FLAWED)
def test_a_flaw_does_not_change_the_reading(flaw):
    assert read(FLAWED[flaw]()) == ROWS


NOT_PAPER = {
    "one or two characters, repeated": lambda: page((0, 0, ["88888888", "80808080"]), rows=2),
    "a short word in narrow type": lambda: typeset(page(rows=1), "2035", 1, 0).resize((330, 136)),
    "wider dots": lambda: page((0, 0, ROWS[1:]), rows=2).resize((720, 188)),
    "mirrored": lambda: ImageOps.mirror(page((0, 0, ["808 HOW AUTO"]), rows=1)),
}


@pytest.mark.parametrize("kind", NOT_PAPER)
def test_too_little_evidence_makes_no_strip(kind):
    assert read(NOT_PAPER[kind]()) == []


def test_a_row_of_poor_print_is_read_where_a_row_is_expected():
    picture = changed(listing((0, 3, ["  40 END"])), box(0, 3, 20, 4), thickened)
    assert read(picture) == [*ROWS, "  40 END"]


def test_a_strip_may_lie_sideways_among_upright_prose():
    strip = np.rot90(page((0, 0, ROWS), rows=3))
    assert read(np.hstack([photography.prose(2200, len(strip)), strip]), dpi=100) == ROWS


def test_less_is_asked_of_a_part_that_is_pointed_at():
    poor = page((0, 0, ["A=23", "B=45"]), rows=2).filter(ImageFilter.MinFilter(3))
    poor = poor.filter(ImageFilter.GaussianBlur(3))
    assert (read(poor), read(poor, is_pointed_at=True)) == ([], ["A=23", "B=45"])


def test_a_lone_character_off_the_grid_is_noted_and_not_read():
    *rows, last = read(listing((7, 4.45, ["8"]), rows=6))
    assert rows == ROWS[:2] and last.startswith(ROWS[2] + "|") and last.endswith("left out: 8")


@pytest.mark.parametrize(
    ("last_column", "expected"),
    [
        (["  70 RET"], ["  70 RET"]),
        (["     78"], ["     78|stands apart, and was taken for the rest of the line before it"]),
    ],
)
def test_a_last_column_of_one_row_is_read(last_column, expected):
    picture = page((0, 0, FULL), (23, 0, last_column), columns=32, rows=2)
    ImageDraw.Draw(picture).rectangle(box(22.5, -0.7, 33, 1.7), outline=INK, width=3)
    assert read(picture) == FULL + expected


def test_blank_rows_are_noted_only_inside_an_areas_listing():
    rows = read(page((0, 0, [FULL[1], "", ROWS[2], "", "P1: 9 STEPS"]), rows=5))
    assert rows[1].startswith("|is blank inside a listing")
    assert rows[2:] == [ROWS[2], "", "P1: 9 STEPS"]


def test_a_gap_that_splits_a_strip_is_noted():
    rows = read(page((0, 0, FULL), (0, 16, [ROWS[2]]), rows=17))
    assert rows == [*FULL, ROWS[2] + "|follows a gap in the listing, where rows may be lost"]


def test_ink_beside_the_grid_is_noted_and_stays_in_the_rows_picture():
    picture = lined(page((2, 0, ["CDE= 2345", "SUM= 6789"]), rows=2), scribble(0, 1.8, 0.5, 0.2))
    [strip] = strips_on(np.asarray(picture.reduce(3)), 0, is_pointed_at=False)
    first, second = strip.rows
    assert (first.text, second.warning) == ("CDE= 2345", "")
    assert first.warning.startswith("has ink to its left")
    margin = first.picture.shape[1] * PICTURE_MARGIN // (20 + 2 * PICTURE_MARGIN)
    assert first.picture[:, :margin].min() < 150 < second.picture[:, : margin - 2].min()


def test_an_unreadable_row_at_the_end_of_a_listing_is_noted():
    rows = read(lined(page((0, 0, FULL), rows=3), scribble(5, 9, 2.5, 0.3)))
    assert rows[1].startswith(FULL[1] + "|has ink below it")


@pytest.mark.parametrize(
    ("places", "width"), [([(20.2, -0.8), (21.2, 2.8)], 5), ([(20.3, 1.5), (20.8, 1.5)], 11)]
)
def test_a_frame_or_a_speck_beside_the_grid_is_no_lost_print(places, width):
    assert read(lined(page((0, 0, FULL), rows=2), places, width)) == FULL


def test_a_small_mark_that_stands_alone_may_be_dirt():
    picture = np.asarray(page((0, 0, ["SUM . 2345", "B= 6.78"]), rows=2).reduce(2))
    [strip] = strips_on(picture, 0, is_pointed_at=False)
    doubtful = [cell for row in strip.rows for cell in row.cells if cell.is_doubtful]
    assert [(cell.character, cell.alternatives[0]) for cell in doubtful] == [(".", " ")]
