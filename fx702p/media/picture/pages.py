"""Opens a picture file as grey, upright pages, within limits of size and number."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import BinaryIO

from PIL import Image

from fx702p.errors import FileError
from fx702p.media.extras import needing_extra
from fx702p.media.picture.arrays import Pixels
from fx702p.media.picture.choice import Choice, Region
from fx702p.media.picture.decoders import PagedFile, Word, raster, too_large
from fx702p.media.signatures import MAX_BYTES, bytes_before_pdf, picture_format

__all__ = ["PicturePage", "Word", "pages_of"]

MOST_PAGES = 500


@dataclass(frozen=True)
class PicturePage:
    """One page of a picture, or the chosen part of it."""

    grey: Pixels
    number: int | None  # from 1, or None if the file has only this page
    share_done: float  # of the chosen pages, before this one
    words: tuple[Word, ...] = ()  # the visible text of a PDF's page, unless the page is a scan
    has_pictures: bool = True  # False for a PDF's page that has only text and drawings


def pages_of(path: str, start: bytes, choice: Choice) -> Iterator[PicturePage]:
    """Yield the chosen pages, one at a time. `start` is what `read_limited` gave for the file."""
    kind = str(picture_format(start))
    # A pipe cannot be opened a second time, so a file that has been read whole is not.
    with io.BytesIO(start) if len(start) <= MAX_BYTES else open(path, "rb") as file:
        with _refusing_damage(kind):
            document = _opened(file, kind, start)
        numbers = _chosen(choice, document.count)
        with _refusing_damage(kind):
            for number in numbers:
                document.require_small(number - 1)
        for done, number in enumerate(numbers):
            with _refusing_damage(kind):
                grey, words, has_pictures = document.decode(number - 1)
            if choice.region:
                grey, words = _part(grey, words, choice.region)
            shown_number = number if document.count > 1 else None
            yield PicturePage(grey, shown_number, done / len(numbers), words, has_pictures)


def _opened(file: BinaryIO, kind: str, start: bytes) -> PagedFile:
    if kind in raster.FORMATS:
        return raster.Raster(file, kind)
    if kind == "PDF":
        with needing_extra("scan"):
            from fx702p.media.picture.decoders.pdf import Pdf
        return Pdf(file, bytes_before_pdf(start))
    if kind == "DjVu":
        raise FileError(
            "DjVu files cannot be read; convert this one to PDF, "
            "for example with ddjvu -format=pdf book.djvu book.pdf"
        )
    raise FileError(f"{kind} pictures cannot be read; export this one as JPEG or PNG")


def _chosen(choice: Choice, count: int) -> range:
    numbers = choice.pages or range(1, count + 1)
    if numbers.stop > count + 1:
        raise FileError(f"there is no page {numbers[-1]}; the last is page {count}")
    if len(numbers) > MOST_PAGES:
        raise FileError(f"over {MOST_PAGES} pages, which is the limit; choose some, as in #12-14")
    return numbers


def _part(grey: Pixels, words: tuple[Word, ...], region: Region) -> tuple[Pixels, tuple[Word, ...]]:
    """Return the pixels of a region, and the words whose middles lie in it."""
    rows, columns = region.within(*grey.shape)
    x, y = columns.start, rows.start
    inside = (
        Word(word.text, word.left - x, word.top - y, word.right - x, word.bottom - y)
        for word in words
        if x <= (word.left + word.right) / 2 < columns.stop
        and y <= (word.top + word.bottom) / 2 < rows.stop
    )
    return grey[rows, columns].copy(), tuple(inside)


@contextmanager
def _refusing_damage(kind: str) -> Iterator[None]:
    """Turn whatever a decoder raises into a FileError, and silence its warnings."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except FileError:
        raise
    except Image.DecompressionBombError:
        raise too_large() from None
    except Exception as error:  # the decoders raise many kinds, and document none of them
        if "password" in str(error).lower():
            raise FileError(f"this {kind} needs a password; save a copy without one") from None
        raise FileError(f"this {kind} file is damaged or cut short; get another copy") from None
