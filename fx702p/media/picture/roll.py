"""Reads all the strips of a picture as one roll of paper."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import cv2
from threadpoolctl import threadpool_limits

from fx702p.errors import FileError
from fx702p.media.files import Progress
from fx702p.media.picture.choice import parse_choice
from fx702p.media.picture.pages import PicturePage, pages_of
from fx702p.media.picture.pyramid import Pyramid
from fx702p.media.picture.readings import PaperRow
from fx702p.media.picture.recognition import read_strip
from fx702p.media.picture.search.page_search import find_strips
from fx702p.media.picture.sense import chosen_by_sense

_MOST_ROWS = 10_000
_NO_PAPER = (
    "found no paper of the FP-10 printer (20 columns of dotted characters)\n"
    "  If the listing is typeset, put it through OCR, and the text through fx702p verify --mend.\n"
    "  If the paper is there, point at it with #x,y,w,h after the file's name, or scan it at "
    "200 dpi or more."
)


@dataclass(frozen=True)
class Roll:
    """The rows of paper in a picture."""

    rows: list[PaperRow]
    pages: list[int]  # those that had paper, if all of several were searched


def read_roll(path: str, start: bytes, choice_text: str | None, progress: Progress | None) -> Roll:
    """Read the chosen pages of a picture, or raise a FileError that does not name the file."""
    choice = parse_choice(choice_text)
    rows: list[PaperRow] = []
    pages = []
    try:
        for page in pages_of(path, start, choice):
            if progress:
                progress(page.share_done)
            found = _rows_on(page, is_pointed_at=choice.region is not None)
            rows += found
            if found and page.number:
                pages.append(page.number)
            if len(rows) > _MOST_ROWS:
                raise FileError(f"over {_MOST_ROWS:,} rows of paper; choose pages, as in #12-14")
    finally:
        if progress:
            progress(1)
    if not rows:
        raise FileError(_NO_PAPER)
    return Roll(chosen_by_sense(rows), pages if choice.pages is None else [])


def _rows_on(page: PicturePage, is_pointed_at: bool) -> list[PaperRow]:
    with _on_one_thread():
        strips = find_strips(Pyramid(page.grey), is_likely=is_pointed_at)
        return [row for strip in strips for row in read_strip(strip)]


@contextmanager
def _on_one_thread() -> Iterator[None]:
    """Keep the libraries from sharing out their work.

    The arrays are small and many. On a busy machine, threads spend several times as long waiting
    for each other as one thread takes in all.
    """
    threads = cv2.getNumThreads()
    cv2.setNumThreads(1)
    try:
        with threadpool_limits(1):
            yield
    finally:
        cv2.setNumThreads(threads)
