"""Draws rows of text as the FP-10 would print them, with the proportions of real paper."""

import io
from collections.abc import Sequence
from functools import cache

from PIL import Image, ImageDraw

from fx702p.errors import FileError
from fx702p.machine.calculator import printer
from fx702p.media.picture.paper.printer_glyphs import PRINTER_GLYPHS, dots_of

COLUMN_WIDTH, ROW_HEIGHT = 21, 52  # pixels; this is real paper at about 370 dpi

_DOT_STEP_ACROSS, _DOT_STEP_DOWN = 3.0, 5.6
_DOT_WIDTH, _DOT_HEIGHT = 3.9, 4.9
_SMOOTHING = 4  # a character is drawn this many times too large, and then shrunk
_PAPER, _INK, _TABLE = 236, 30, 255  # greys
_MARGIN = 2 * COLUMN_WIDTH  # around the print, and between strips
_STRIP_ROWS = 50  # a longer roll is cut into strips, which lie side by side


@cache
def _stencil(character: str) -> Image.Image:
    """Return a cell that is white where a character has ink."""
    large = Image.new("L", (COLUMN_WIDTH * _SMOOTHING, ROW_HEIGHT * _SMOOTHING))
    for row, dots in enumerate(dots_of(character)):
        for column in (column for column, dot in enumerate(dots) if dot):
            left = (COLUMN_WIDTH - _DOT_WIDTH) / 2 + (column - 2) * _DOT_STEP_ACROSS
            top = (ROW_HEIGHT - _DOT_HEIGHT) / 2 + (row - 3) * _DOT_STEP_DOWN
            box = [_SMOOTHING * edge for edge in (left, top, left + _DOT_WIDTH, top + _DOT_HEIGHT)]
            ImageDraw.Draw(large).ellipse(box, fill="white")
    return large.reduce(_SMOOTHING)


def draw_row(picture: Image.Image, text: str, left: int, top: int, ink: int | str = _INK) -> None:
    """Print one row onto a picture."""
    for column, character in enumerate(text):
        if character != " ":
            picture.paste(ink, (left + column * COLUMN_WIDTH, top), _stencil(character))


def draw_strip(rows: Sequence[str]) -> Image.Image:
    """Return a grey picture of one strip of paper."""
    size = (printer.COLUMNS * COLUMN_WIDTH + 2 * _MARGIN, len(rows) * ROW_HEIGHT + 2 * _MARGIN)
    strip = Image.new("L", size, _PAPER)
    for index, row in enumerate(rows):
        if missing := set(row) - {" ", *PRINTER_GLYPHS}:
            raise FileError(
                f"the printer has no {min(missing)} for the row {row.strip()}; write a .bas file"
            )
        draw_row(strip, row, _MARGIN, _MARGIN + index * ROW_HEIGHT)
    return strip


def paper_png(rows: Sequence[str]) -> bytes:
    """Return a PNG file of a roll of paper."""
    strips = [draw_strip(piece) for piece in _cut(rows)]
    step = strips[0].width + _MARGIN
    size = (len(strips) * step + _MARGIN, max(strip.height for strip in strips) + 2 * _MARGIN)
    page = Image.new("L", size, _TABLE)
    for index, strip in enumerate(strips):
        page.paste(strip, (_MARGIN + index * step, _MARGIN))
    return as_png(page)


def _cut(rows: Sequence[str]) -> list[list[str]]:
    """Cut a roll into strips of about equal length, but never within a listed line."""
    length = len(rows) / max(round(len(rows) / _STRIP_ROWS), 1)
    pieces: list[list[str]] = [[]]
    for index, row in enumerate(rows):
        if index >= length * len(pieces) and row[: printer.INDENT].strip():
            pieces.append([])
        pieces[-1].append(row)
    return pieces


def as_png(picture: Image.Image) -> bytes:
    """Return the bytes of a picture's PNG file."""
    file = io.BytesIO()
    picture.save(file, "PNG")
    return file.getvalue()
