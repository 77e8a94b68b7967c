"""Renders the pages of a PDF at the resolution of their scans, and finds their own text."""

import math
from collections.abc import Iterator
from contextlib import closing
from typing import Any, BinaryIO, NamedTuple

import numpy as np
import pypdfium2
import pypdfium2.raw as pdfium

from fx702p.media.picture.arrays import Pixels
from fx702p.media.picture.decoders import Decoded, Word, require_few_pixels

_POINTS_PER_INCH = 72
_DRAWN_DPI = 300  # for a page that is more than one plain scan
_MOST_RENDERED_PIXELS = 40_000_000  # a little more than A4 at 600 dpi
_LONGEST_RENDERED_SIDE = 60_000
_MOST_UNEVENNESS = 1.2  # resolutions across and down that are closer than this are averaged
_LEAST_CONTRAST = 16  # of 255; a word whose box is plainer is white on white, or covered up
_HIDDEN_MODES = (pdfium.FPDF_TEXTRENDERMODE_INVISIBLE, pdfium.FPDF_TEXTRENDERMODE_CLIP)


class _Picture(NamedTuple):
    """A picture as it is placed on a page."""

    pixels_per_point: float
    area: float  # in square points


class _Character(NamedTuple):
    index_on_page: int
    text: str


class Pdf:
    """A PDF, whose pages may be scans, text, or both."""

    def __init__(self, file: BinaryIO, stray_bytes: int) -> None:
        file.seek(stray_bytes)  # PDFium itself would skip no more than 1,024
        self._pdf = pypdfium2.PdfDocument(file.read() if stray_bytes else file)
        self.count = len(self._pdf)

    def require_small(self, index: int) -> None:
        with closing(self._pdf[index]) as page:
            for image in page.get_objects([pdfium.FPDF_PAGEOBJ_IMAGE]):
                require_few_pixels(*image.get_px_size())

    def decode(self, index: int) -> Decoded:
        with closing(self._pdf[index]) as page:
            pictures = list(_pictures(page))
            is_scan = sum(picture.area for picture in pictures) >= math.prod(page.get_size()) / 2
            bitmap = page.render(scale=_pixels_per_point(page, pictures, is_scan), grayscale=True)
            grey = np.array(bitmap.to_numpy()).reshape(bitmap.height, bitmap.width)
            words = () if is_scan else _words(page, bitmap.get_posconv(page))
            visible = tuple(word for word in words if _shows(word, grey))
            return Decoded(grey, visible, has_pictures=bool(pictures))


def _pictures(page: Any) -> Iterator[_Picture]:
    for image in page.get_objects([pdfium.FPDF_PAGEOBJ_IMAGE]):
        # A picture's matrix places it in its form, and each form's places that in the next.
        matrix, form = image.get_matrix(), image.container
        while form is not None:
            matrix, form = matrix.multiply(form.get_matrix()), form.container
        width, height = math.hypot(matrix.a, matrix.b), math.hypot(matrix.c, matrix.d)
        if width and height:
            columns, rows = image.get_px_size()
            coarser, finer = sorted((columns / width, rows / height))
            is_like_fax = finer > _MOST_UNEVENNESS * coarser
            yield _Picture(finer if is_like_fax else math.sqrt(coarser * finer), width * height)


def _pixels_per_point(page: Any, pictures: list[_Picture], is_scan: bool) -> float:
    """Return a scale that loses nothing of the page's pictures, as far as memory allows."""
    width, height = page.get_size()
    scales = [picture.pixels_per_point for picture in pictures]
    # A scan that is stored in layers may keep its finest detail in a mask, which is not listed.
    if len(pictures) != 1 or not is_scan:
        scales.append(_DRAWN_DPI / _POINTS_PER_INCH)
    largest = math.sqrt(_MOST_RENDERED_PIXELS / (width * height))
    return float(min(max(scales), largest, _LONGEST_RENDERED_SIDE / max(width, height)))


def _words(page: Any, positions: Any) -> Iterator[Word]:
    """Yield a page's words. `positions` converts places on the page to pixels."""
    with closing(page.get_textpage()) as text_page:
        for characters in filter(None, _split_at_spaces(text_page)):
            boxes = [text_page.get_charbox(each.index_on_page, loose=True) for each in characters]
            corners = [positions.to_bitmap(*xy) for box in boxes for xy in (box[:2], box[2:])]
            xs, ys = zip(*corners, strict=True)
            # A character beyond U+FFFF may come in two halves, which this joins.
            halves = "".join(each.text for each in characters).encode("utf-16", "surrogatepass")
            yield Word(halves.decode("utf-16", "replace"), min(xs), min(ys), max(xs), max(ys))


def _split_at_spaces(text_page: Any) -> Iterator[list[_Character]]:
    """Yield the runs of visible characters. PDFium puts a space wherever there is a gap."""
    run: list[_Character] = []
    for index in range(text_page.count_chars()):
        text = chr(pdfium.FPDFText_GetUnicode(text_page, index))
        if pdfium.FPDFText_IsHyphen(text_page, index) == 1:
            # This is a minus at the end of a row, after which PDFium leaves out the line break.
            yield [*run, _Character(index, "-")]
            run = []
        elif text.isspace() or _is_hidden(text_page, index):
            yield run
            run = []
        else:
            run.append(_Character(index, text))
    yield run


def _is_hidden(text_page: Any, index: int) -> bool:
    """Tell whether a character is not drawn, like those that OCR lays over a scan."""
    text_object = pdfium.FPDFText_GetTextObject(text_page, index)
    return pdfium.FPDFTextObj_GetTextRenderMode(text_object) in _HIDDEN_MODES


def _shows(word: Word, grey: Pixels) -> bool:
    """Tell whether a word has left any ink on the rendered page."""
    top, bottom, left, right = (
        max(round(edge), 0) for edge in (word.top, word.bottom, word.left, word.right)
    )
    box = grey[top:bottom, left:right]
    return bool(box.size and np.ptp(box) >= _LEAST_CONTRAST)
