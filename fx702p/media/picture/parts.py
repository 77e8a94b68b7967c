"""A listing or a printout that was read from a picture, and how the next picture continues it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import cv2

from fx702p.media.document.parts import Part
from fx702p.media.document.recognizing import number_of, parses
from fx702p.media.listing.from_text import read_draft
from fx702p.media.picture.arrays import Pixels
from fx702p.media.picture.overlap import line_number, without_overlap
from fx702p.media.picture.paper.roll import may_go_on, numbers_and_areas, opened_area, starts_again
from fx702p.media.picture.readings import PaperRow
from fx702p.media.picture.sense import chosen_by_sense
from fx702p.media.picture.typeset.runs import TypesetRow
from fx702p.media.text import Doubt, FileText

_THUMBNAIL_SIDE = 640


@dataclass(frozen=True, eq=False)
class Thumbnail:
    """A small picture of a page."""

    pixels: Pixels
    scale: float

    @classmethod
    def of(cls, page: Pixels) -> "Thumbnail":
        """Shrink a page."""
        scale = min(_THUMBNAIL_SIDE / max(page.shape), 1)
        height, width = (max(round(side * scale), 1) for side in page.shape)
        return cls(cv2.resize(page, (width, height), interpolation=cv2.INTER_AREA), scale)


@dataclass(frozen=True, eq=False)
class Outline:
    """Where a strip, or a column of a typeset listing, lies."""

    page: int | None  # its number, if the file has several
    thumbnail: Thumbnail
    corners: list[complex]  # in the pixels of the page


@dataclass(frozen=True, eq=False, kw_only=True)
class PicturePart(Part):
    """A part with its cells, and its place on the page."""

    rows_as_seen: Sequence[PaperRow]  # before sense, which needs whole lines
    rows: Sequence[PaperRow]
    notes: Sequence[str]  # apart from those of its rows
    outlines: Sequence[Outline]
    loose_start: PaperRow | None = None  # left out above a typeset listing; it may be a tail

    def with_notes(self, notes: Sequence[str]) -> "PicturePart":
        """Return this part with other notes."""
        return replace(self, notes=notes, read=_text_of(self.rows, notes))


def picture_part(
    is_listing: bool,
    is_paper: bool,
    rows: list[PaperRow],
    notes: Sequence[str],
    outlines: Sequence[Outline],
) -> PicturePart:
    """Return the part that has these rows, as yet without a name."""
    sensible = chosen_by_sense(rows) if is_paper else rows
    return PicturePart(
        "",
        is_listing,
        _text_of(sensible, notes),
        is_paper=is_paper,
        rows_as_seen=rows,
        rows=sensible,
        notes=notes,
        outlines=outlines,
    )


def _text_of(rows: Sequence[PaperRow], notes: Sequence[str]) -> FileText:
    numbered = list(enumerate(rows, 1))
    doubts = (
        Doubt(number, column, cell.character, cell.alternatives)
        for number, row in numbered
        for column, cell in enumerate(row.cells)
        if cell.is_doubtful
    )
    warnings = [f"{_name(number, row)} {row.warning}" for number, row in numbered if row.warning]
    text = "\n".join(row.text for row in rows)
    return FileText(text, tuple(doubts), (*notes, *warnings), is_picture=True)


def _name(number: int, row: PaperRow) -> str:
    line = number_of(row.text) if isinstance(row, TypesetRow) else None
    return f"line {line}" if line else f"row {number}"


def continued(earlier: PicturePart, later: PicturePart) -> PicturePart | None:
    """Return two pictures' parts as one, or None if the later starts anew, as errata do."""
    if earlier.is_paper != later.is_paper:
        return None
    above, below = list(earlier.rows_as_seen), list(later.rows_as_seen)
    if merged := without_overlap(above, below):
        above, below, notes = merged.earlier, merged.later, merged.notes
    elif _goes_on(earlier, later):
        notes = [f"the next picture starts at row {len(above) + 1}; see that no row is lost there"]
    else:
        return None
    notes = [*earlier.notes, *later.notes, *notes]
    if not merged and (tail := later.loose_start) and _lacks(above[-1], tail):
        above = [*above[:-1], replace(above[-1], warning=""), tail]  # the reader joins the two
        notes = [note for note in notes if not note.startswith("before line")]
    outlines = [*earlier.outlines, *later.outlines]
    return picture_part(earlier.is_listing, earlier.is_paper, above + below, notes, outlines)


def _lacks(line: PaperRow, tail: PaperRow) -> bool:
    is_wanted = not parses(line.text) or tail.text[0] in ":;"
    return is_wanted and any(parses(line.text + gap + tail.text) for gap in ("", " "))


def _is_complete(part: PicturePart) -> bool:
    """Tell whether the last area of some paper has all the steps that its heading gives."""
    counts = re.findall(r"^P([0-9]): *([0-9]+) STEPS$", part.read.text, re.MULTILINE)
    if not counts:
        return False
    area, steps = map(int, counts[-1])
    areas = read_draft(part.read.text, "").areas()
    return area in areas and areas[area].steps == steps


def _goes_on(earlier: PicturePart, later: PicturePart) -> bool:
    """Tell whether the first rows of one part are those that would follow another."""
    above = list(earlier.rows_as_seen)
    if not earlier.is_listing:
        return not later.is_listing
    if later.is_paper and may_go_on(above, list(later.rows_as_seen)):
        return True
    numbers, _ = numbers_and_areas(above)
    for row in later.rows_as_seen if later.is_listing else ():
        if starts_again(above, row, []):
            return False
        if opened_area(row) is not None or "VAR LIST" in row.text:
            return True
        if (number := line_number(row)) is not None:
            return number > max(numbers, default=0) and not _is_complete(earlier)
    return False
