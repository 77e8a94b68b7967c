"""Turns the pages of a file into grey pixels: `pdf` those of a PDF, and `raster` all others."""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

from fx702p.errors import FileError
from fx702p.media.picture.arrays import Pixels

MOST_PIXELS = 100_000_000  # of a page


@dataclass(frozen=True)
class Word:
    """Text that a PDF holds as characters, and its box in the pixels of the page.

    The box is as high as the font, so the words of a row agree whatever their letters are.
    """

    text: str
    left: float
    top: float
    right: float
    bottom: float


class Decoded(NamedTuple):
    """A whole page. `pages.PicturePage` explains the fields."""

    grey: Pixels
    words: tuple[Word, ...] = ()
    has_pictures: bool = True


class PagedFile(Protocol):
    """A file of one or more pages, which are indexed from 0."""

    count: int

    def require_small(self, index: int) -> None:
        """Refuse a page that has too many pixels, without decoding them."""

    def decode(self, index: int) -> Decoded:
        """Return a page, upright and in grey, and the words that it holds as text."""


def too_large() -> FileError:
    return FileError(f"over {MOST_PIXELS // 10**6} megapixels, the limit; crop or shrink it")


def require_few_pixels(width: int, height: int) -> None:
    if width * height > MOST_PIXELS:
        raise too_large()
