"""Reads a picture into its parts: the listings and the results on its pages.

A page is searched for printer paper first. Unless that has a listing, the rest of its print is
taken from a PDF's own text, or else read as typeset.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

import cv2
import numpy as np
from threadpoolctl import threadpool_limits

from fx702p.errors import FileError
from fx702p.media.document.parts import numbered, part_name, split_part
from fx702p.media.extras import needing_extra
from fx702p.media.files import Progress
from fx702p.media.picture.arrays import Pixels
from fx702p.media.picture.choice import Choice, parse_choice
from fx702p.media.picture.pages import PicturePage, Word, pages_of
from fx702p.media.picture.paper.pyramid import Pyramid
from fx702p.media.picture.paper.recognition import read_strip
from fx702p.media.picture.paper.roll import PaperStrip, has_listing, stretches_of
from fx702p.media.picture.paper.search.page_search import find_strips
from fx702p.media.picture.parts import Outline, PicturePart, Thumbnail, picture_part
from fx702p.media.picture.typeset.parts import Print
from fx702p.media.picture.typeset.runs import TypesetPage
from fx702p.media.picture.typeset.words import page_of_words

_MOST_ROWS = 10_000  # of paper
_LEAST_INK = 1e-4  # the share of a page that must have ink for it to be read
_CONTRAST_OF_INK = 50  # levels of grey
_ADVICE = "  If it is there, point at it with #x,y,w,h after the file's name, or scan at 300 dpi."
_NO_LISTING = f"found no listing, on the FP-10 printer's paper or typeset\n{_ADVICE}"


@dataclass(frozen=True)
class _Sheet:
    """What was read from one page."""

    number: int | None
    thumbnail: Thumbnail
    strips: list[PaperStrip]
    typeset: TypesetPage
    obstacle: str = ""  # why its typeset print was not read, if it was not


def read_picture(
    path: str, start: bytes, choice_text: str | None, progress: Progress | None, wants_listing: bool
) -> list[PicturePart]:
    """Return the chosen parts of a picture, or raise a FileError that does not name the file.

    `start` is what `read_limited` gave for it.
    """
    choice_text, part_number = split_part(choice_text)
    choice = parse_choice(choice_text)
    sheets = _sheets(path, start, choice, progress)
    parts = _parts(sheets, choice)
    is_missed = wants_listing and not any(part.is_listing or part.is_paper for part in parts)
    if not parts or is_missed:
        obstacle = next((sheet.obstacle for sheet in sheets if sheet.obstacle), "")
        no_paper = f"found no paper of the FP-10 printer, and {obstacle}\n{_ADVICE}"
        raise FileError(no_paper if obstacle else _NO_LISTING)
    parts = [_named(part, path, choice_text, sheets, parts) for part in parts]
    return numbered(parts, part_number)


def _sheets(path: str, start: bytes, choice: Choice, progress: Progress | None) -> list[_Sheet]:
    sheets: list[_Sheet] = []
    try:
        for page in pages_of(path, start, choice):
            if progress:
                progress(page.share_done)
            sheets.append(_sheet(page, len(sheets), is_pointed_at=choice.region is not None))
            if sum(len(strip.rows) for sheet in sheets for strip in sheet.strips) > _MOST_ROWS:
                raise FileError(f"over {_MOST_ROWS:,} rows of paper; choose pages, as in #12-14")
    finally:
        if progress:
            progress(1)
    return sheets


def _sheet(page: PicturePage, index: int, *, is_pointed_at: bool) -> _Sheet:
    sheet = _Sheet(page.number, Thumbnail.of(page.grey), [], page_of_words(page.grey, page.words))
    if page.words and not page.has_pictures:
        return sheet
    strips = strips_on(page.grey, index, is_pointed_at=is_pointed_at)
    sheet = replace(sheet, strips=strips)
    if any(has_listing(strip.rows) for strip in strips) or Print([sheet.typeset]).has_listing():
        return sheet
    rest = _without(page.grey, [strip.outline for strip in strips] + [*map(_corners, page.words)])
    if not _has_ink(rest):
        return sheet
    try:
        with needing_extra("ocr"):
            from fx702p.media.picture.typeset.layout import read_page
    except FileError as error:
        return replace(sheet, obstacle=str(error))
    with _on_one_thread():
        typeset = read_page(rest)
    # A page that has text of its own keeps that, unless a picture on it holds the listing.
    is_wanted = not page.words or Print([typeset]).has_listing()
    return replace(sheet, typeset=typeset) if is_wanted else sheet


def strips_on(page: Pixels, index: int, *, is_pointed_at: bool) -> list[PaperStrip]:
    """Return the strips of printer paper on the page that has this index, in reading order."""
    with _on_one_thread():
        found = find_strips(Pyramid(page), is_likely=is_pointed_at)
        return [PaperStrip(read_strip(strip), index, list(strip.outline)) for strip in found]


def _corners(word: Word) -> list[complex]:
    return [complex(x, y) for x in (word.left, word.right) for y in (word.top, word.bottom)]


def _without(page: Pixels, outlines: list[list[complex]]) -> Pixels:
    """Return a page with what has been read already painted out."""
    if outlines:
        page, paper = page.copy(), float(np.median(page[::8, ::8]))
        for outline in outlines:
            corners = np.array([(at.real, at.imag) for at in outline], np.int32)
            cv2.fillConvexPoly(page, cv2.convexHull(corners), (paper,))
    return page


def _has_ink(page: Pixels) -> bool:
    sample = page[::2, ::2]
    paper = int(np.median(sample[::4, ::4]))
    is_ink = cv2.absdiff(sample, np.full_like(sample, paper)) > _CONTRAST_OF_INK
    return bool(is_ink.mean() > _LEAST_INK)


def _parts(sheets: Sequence[_Sheet], choice: Choice, first: int = 0) -> list[PicturePart]:
    """Return the parts on some pages. `first` is the index of the first among all that are read."""
    parts = []
    for stretch in stretches_of([strip for sheet in sheets for strip in sheet.strips]):
        outlines = [_outline(sheets[s.page - first], s.outline) for s in stretch.strips]
        parts.append(picture_part(stretch.is_listing, True, stretch.rows, stretch.notes, outlines))
    typeset = Print([sheet.typeset for sheet in sheets])
    for found in typeset.parts(wants_results=not parts, is_pointed_at=choice.region is not None):
        outlines = [_outline(sheets[page], corners) for page, corners in found.outlines]
        part = picture_part(found.is_listing, False, found.rows, found.notes, outlines)
        parts.append(replace(part, loose_start=found.loose_start))
    return sorted(parts, key=lambda part: part.outlines[0].page or 0)


def _outline(sheet: _Sheet, corners: list[complex]) -> Outline:
    return Outline(sheet.number, sheet.thumbnail, corners)


def _named(
    part: PicturePart,
    path: str,
    choice_text: str | None,
    sheets: list[_Sheet],
    parts: list[PicturePart],
) -> PicturePart:
    """Give a part the name that selects it, in which only its own pages have to be read."""
    name = part_name(path, choice_text, parts.index(part) + 1)
    if len(sheets) == 1:
        return replace(part, name=name)
    pages = sorted({outline.page for outline in part.outlines if outline.page})
    choice = parse_choice(choice_text)
    indexes = [
        index for index, sheet in enumerate(sheets) if pages[0] <= (sheet.number or 0) <= pages[-1]
    ]
    alone = _parts([sheets[index] for index in indexes], choice, indexes[0])
    for number, other in enumerate(alone, 1):
        if other.read.text == part.read.text:
            span = f"{pages[0]}-{pages[-1]}" if len(pages) > 1 else f"{pages[0]}"
            name = part_name(path, f"{span}:{choice.region}" if choice.region else span, number)
            break
    what = "printer paper" if part.is_paper else part.kind
    where = f"{'pages' if len(pages) > 1 else 'page'} {', '.join(map(str, pages))}"
    notes = [f"found {what} on {where}"] if choice.pages is None else []
    return replace(part.with_notes([*notes, *part.notes]), name=name)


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
