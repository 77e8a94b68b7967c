"""Draws each row of a picture beside its reading, for a person to compare.

The reading is printed in the printer's own dots, so that a wrong character differs in shape
from its neighbour on the left. A doubtful cell is marked on both sides, and its alternatives
follow the row.
"""

import math
from collections.abc import Sequence

from PIL import Image, ImageChops, ImageDraw, ImageFont, ImageOps

from fx702p.machine.calculator import printer
from fx702p.media.picture.drawing import COLUMN_WIDTH, ROW_HEIGHT, as_png, draw_row
from fx702p.media.picture.readings import PaperRow

_ROW_WIDTH = printer.COLUMNS * COLUMN_WIDTH
_PICTURE_LEFT = 4 * COLUMN_WIDTH  # after the row's number
_READING_LEFT = _PICTURE_LEFT + _ROW_WIDTH + COLUMN_WIDTH
_REMARK_LEFT = _READING_LEFT + _ROW_WIDTH + COLUMN_WIDTH
_REMARK_COLUMNS = 14
_WIDTH = _REMARK_LEFT + _REMARK_COLUMNS * COLUMN_WIDTH
_SHRINKING = 2 / 3
_LEAST_PANEL_ROWS = 60  # a long roll is laid out in panels, side by side
_MOST_PANELS = 8

_READING_COLOUR, _REMARK_COLOUR, _NUMBER_COLOUR, _MARK_COLOUR = "navy", "darkred", "grey", "gold"


def proof_png(rows: Sequence[PaperRow]) -> bytes:
    """Return a PNG file in which the rows are numbered as `fx702p scan` prints them."""
    numbered = list(enumerate(rows, 1))  # blank rows too, in case they are not really blank
    panels = min(math.ceil(len(numbered) / _LEAST_PANEL_ROWS), _MOST_PANELS)
    panel_rows = math.ceil(len(numbered) / panels)
    width, height = round(_WIDTH * _SHRINKING), round(ROW_HEIGHT * _SHRINKING)
    proof = Image.new("RGB", (panels * width, panel_rows * height), "white")
    for index, (number, row) in enumerate(numbered):
        panel, place = divmod(index, panel_rows)
        drawn = _drawn(number, row).resize((width, height), Image.Resampling.LANCZOS)
        proof.paste(drawn, (panel * width, place * height))
    return as_png(proof)


def _drawn(number: int, row: PaperRow) -> Image.Image:
    size = (_WIDTH, ROW_HEIGHT)
    drawn, marks = Image.new("RGB", size, "white"), Image.new("RGB", size, "white")
    ImageDraw.Draw(drawn).text(
        (_PICTURE_LEFT - COLUMN_WIDTH / 2, ROW_HEIGHT / 2),
        str(number),
        _NUMBER_COLOUR,
        ImageFont.load_default(COLUMN_WIDTH * 1.2),
        anchor="rm",
    )
    picture = Image.fromarray(row.picture).resize((_ROW_WIDTH, ROW_HEIGHT))
    drawn.paste(ImageOps.autocontrast(picture) if row.text else picture, (_PICTURE_LEFT, 0))
    draw_row(drawn, row.text, _READING_LEFT, 0, _READING_COLOUR)
    draw_row(drawn, _remark(row), _REMARK_LEFT, 0, _REMARK_COLOUR)
    for column, cell in enumerate(row.cells):
        if cell.is_doubtful:
            for side in (_PICTURE_LEFT, _READING_LEFT):
                left = side + column * COLUMN_WIDTH
                marks.paste(_MARK_COLOUR, (left, 0, left + COLUMN_WIDTH, ROW_HEIGHT))
    return ImageChops.multiply(drawn, marks)


def _remark(row: PaperRow) -> str:
    """Return the alternatives of each doubtful cell, with _ for a blank."""
    if row.warning:
        return "CHECK THIS ROW"
    doubtful = (cell for cell in row.cells if cell.is_doubtful)
    remark = " ".join("".join(cell.alternatives).replace(" ", "_") for cell in doubtful)
    return remark if len(remark) <= _REMARK_COLUMNS else remark[: _REMARK_COLUMNS - 3] + "..."
