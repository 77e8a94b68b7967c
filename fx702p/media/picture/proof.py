"""Draws each row of a picture beside its reading, for a person to compare.

The proof is headed by a small picture of each page, on which the parts are outlined and numbered.
That shows what was not read at all. The reading is printed in the printer's own dots, so that a
wrong character differs in shape from its neighbour on the left. A doubtful cell is marked on both
sides, and its alternatives follow the row.
"""

import math
from collections.abc import Sequence

from PIL import Image, ImageChops, ImageDraw, ImageFont, ImageOps

from fx702p.language.characters import upper
from fx702p.machine.calculator import printer
from fx702p.media.picture.drawing import COLUMN_WIDTH, ROW_HEIGHT, as_png, draw_row
from fx702p.media.picture.paper.printer_glyphs import PRINTER_GLYPHS
from fx702p.media.picture.parts import Outline, PicturePart, Thumbnail
from fx702p.media.picture.readings import PICTURE_MARGIN, PaperRow
from fx702p.media.picture.typeset.runs import TypesetRow

_PICTURE_LEFT = 4 * COLUMN_WIDTH  # after the row's number
_REMARK_COLUMNS = 14
_MOST_COLUMNS = 80  # of a row's picture, and of its reading
_SHRINKING = 2 / 3
_LEAST_PANEL_ROWS = 60  # a long roll is laid out in panels, side by side
_MOST_PANELS = 8
_MOST_THUMBNAILS = 12
_GAP = 16  # pixels around a thumbnail
_LABEL_SIZE = 26

_READING_COLOUR, _REMARK_COLOUR, _NUMBER_COLOUR, _MARK_COLOUR = "navy", "darkred", "grey", "gold"
_OUTLINE_COLOUR = "red"


def proof_png(parts: Sequence[PicturePart]) -> bytes:
    """Return a PNG file in which the parts and rows are numbered as `fx702p scan` prints them."""
    rows = []
    for number, part in enumerate(parts, 1):
        rows.append(_heading(f"Part {number}: {part.kind}"))
        picture_width = max(_picture_width(row) for row in part.rows)
        columns = min(max(printer.COLUMNS, *(len(row.text) for row in part.rows)), _MOST_COLUMNS)
        # Blank rows are drawn too, in case they are not really blank.
        rows += [_drawn(n, row, picture_width, columns) for n, row in enumerate(part.rows, 1)]
    panels = _in_panels(rows)
    return as_png(_stacked([*_overview(parts, panels.width), panels]))


def _overview(parts: Sequence[PicturePart], width: int) -> list[Image.Image]:
    """Return the pages with their parts outlined, in rows that have about this width."""
    pages: dict[Thumbnail, Image.Image] = {}
    for number, part in enumerate(parts, 1):
        for outline in part.outlines:
            if outline.thumbnail not in pages:
                pages[outline.thumbnail] = Image.fromarray(outline.thumbnail.pixels).convert("RGB")
            _draw_outline(pages[outline.thumbnail], outline, str(number))
    framed = [
        ImageOps.expand(ImageOps.expand(page, 1, _NUMBER_COLOUR), _GAP, "white")
        for page in list(pages.values())[:_MOST_THUMBNAILS]
    ]
    count = max(width // max(page.width for page in framed), 2)
    return [_side_by_side(framed[at : at + count]) for at in range(0, len(framed), count)]


def _draw_outline(page: Image.Image, outline: Outline, label: str) -> None:
    scale = outline.thumbnail.scale
    corners = [(corner.real * scale, corner.imag * scale) for corner in outline.corners]
    pen = ImageDraw.Draw(page)
    pen.line([*corners, corners[0]], _OUTLINE_COLOUR, width=2)
    x = min(max(x for x, _ in corners) + 4, page.width - _LABEL_SIZE)
    y = max(min(y for _, y in corners), 0)
    font = ImageFont.load_default(_LABEL_SIZE)
    pen.text((x, y), label, _OUTLINE_COLOUR, font, stroke_width=2, stroke_fill="white")


def _stacked(pictures: Sequence[Image.Image]) -> Image.Image:
    size = (max(each.width for each in pictures), sum(each.height for each in pictures))
    whole, top = Image.new("RGB", size, "white"), 0
    for picture in pictures:
        whole.paste(picture, (0, top))
        top += picture.height
    return whole


def _side_by_side(pictures: Sequence[Image.Image]) -> Image.Image:
    flipped = [picture.transpose(Image.Transpose.TRANSPOSE) for picture in pictures]
    return _stacked(flipped).transpose(Image.Transpose.TRANSPOSE)


def _in_panels(rows: list[Image.Image]) -> Image.Image:
    panels = min(math.ceil(len(rows) / _LEAST_PANEL_ROWS), _MOST_PANELS)
    count = math.ceil(len(rows) / panels)
    return _side_by_side([_stacked(rows[at : at + count]) for at in range(0, len(rows), count)])


def _shrunk(row: Image.Image) -> Image.Image:
    size = (round(row.width * _SHRINKING), round(row.height * _SHRINKING))
    return row.resize(size, Image.Resampling.LANCZOS)


def _heading(text: str) -> Image.Image:
    heading = Image.new("RGB", (printer.COLUMNS * COLUMN_WIDTH, ROW_HEIGHT), "white")
    font = ImageFont.load_default(COLUMN_WIDTH * 1.4)
    ImageDraw.Draw(heading).text((_GAP, ROW_HEIGHT / 2), text, _OUTLINE_COLOUR, font, anchor="lm")
    return _shrunk(heading)


def _picture_width(row: PaperRow) -> int:
    """Return how wide a row's picture is drawn. Paper is drawn as wide as its reading."""
    if not isinstance(row, TypesetRow):
        return (printer.COLUMNS + 2 * PICTURE_MARGIN) * COLUMN_WIDTH
    height, width = map(int, row.picture.shape)
    return min(max(round(width * ROW_HEIGHT / height), 1), _MOST_COLUMNS * COLUMN_WIDTH)


def _place_in_picture(row: PaperRow, column: int) -> int:
    """Return where a cell starts in a row's picture, as that is drawn."""
    if not isinstance(row, TypesetRow):
        return (PICTURE_MARGIN + column) * COLUMN_WIDTH
    scale = _picture_width(row) / len(row.picture[0])
    return round(row.places[column] * scale - COLUMN_WIDTH / 2)


def _drawn(number: int, row: PaperRow, picture_width: int, columns: int) -> Image.Image:
    reading_left = _PICTURE_LEFT + picture_width + COLUMN_WIDTH
    remark_left = reading_left + (columns + 1) * COLUMN_WIDTH
    size = (remark_left + _REMARK_COLUMNS * COLUMN_WIDTH, ROW_HEIGHT)
    drawn, marks = Image.new("RGB", size, "white"), Image.new("RGB", size, "white")
    ImageDraw.Draw(drawn).text(
        (_PICTURE_LEFT - COLUMN_WIDTH / 2, ROW_HEIGHT / 2),
        str(number),
        _NUMBER_COLOUR,
        ImageFont.load_default(COLUMN_WIDTH * 1.2),
        anchor="rm",
    )
    picture = Image.fromarray(row.picture).resize((_picture_width(row), ROW_HEIGHT))
    drawn.paste(ImageOps.autocontrast(picture) if row.text else picture, (_PICTURE_LEFT, 0))
    draw_row(drawn, _in_dots(row.text[:columns]), reading_left, 0, _READING_COLOUR)
    draw_row(drawn, _in_dots(_remark(row)), remark_left, 0, _REMARK_COLOUR)
    for column, cell in enumerate(row.cells):
        if cell.is_doubtful:
            in_picture = _PICTURE_LEFT + _place_in_picture(row, column)
            for left in (in_picture, reading_left + column * COLUMN_WIDTH):
                marks.paste(_MARK_COLOUR, (left, 0, left + COLUMN_WIDTH, ROW_HEIGHT))
    return _shrunk(ImageChops.multiply(drawn, marks))


def _in_dots(text: str) -> str:
    """Return a text with ? for each character that the printer lacks."""
    return "".join(c if c == " " or c in PRINTER_GLYPHS else "?" for c in upper(text))


def _remark(row: PaperRow) -> str:
    """Return the alternatives of each doubtful cell, with _ for a blank."""
    if row.warning:
        return "CHECK THIS ROW"
    doubtful = (cell for cell in row.cells if cell.is_doubtful)
    remark = " ".join("".join(cell.alternatives).replace(" ", "_") for cell in doubtful)
    return remark if len(remark) <= _REMARK_COLUMNS else remark[: _REMARK_COLUMNS - 3] + "..."
