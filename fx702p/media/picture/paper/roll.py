"""Divides the strips of printer paper in a picture into listings and results.

Strips are one roll, in reading order. A listing ends at RUN, at a strip that has no line of BASIC,
or where another program starts. Any other row stays in it, so that the reader of listings can
object to it.
"""

import re
from dataclasses import dataclass, field

from fx702p.media.document.listings import restarts
from fx702p.media.document.recognizing import area_of, is_line
from fx702p.media.listing.rows import CAPACITY, is_heading
from fx702p.media.picture.overlap import is_tail, is_variable, line_number, without_overlap
from fx702p.media.picture.readings import PaperRow

_RUN = re.compile(r"RUN ?[0-9]{0,4}$")
_LISTED_NUMBER = re.compile(r"[ 0-9]{3}[0-9] ")
_ALL_AREAS = re.compile(r"LIST ?ALL$|\*+ PRG LIST$")


@dataclass(frozen=True)
class PaperStrip:
    """The rows that were read from one strip."""

    rows: list[PaperRow]
    page: int  # from 0, among the pages that are read
    outline: list[complex]


@dataclass
class Stretch:
    """A length of the roll that is one listing, or results."""

    is_listing: bool
    rows: list[PaperRow] = field(default_factory=list)
    strips: list[PaperStrip] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def stretches_of(strips: list[PaperStrip]) -> list[Stretch]:
    """Return the listings and the results on some strips, in their order."""
    stretches: list[Stretch] = []
    for strip in strips:
        rows = strip.rows
        last = stretches[-1] if stretches else None
        is_on_next_page = last and last.is_listing and last.strips[-1].page != strip.page
        if last and is_on_next_page and (merged := without_overlap(last.rows, rows)):
            last.rows, rows = merged.earlier, merged.later
            last.notes += merged.notes
        is_listed = has_listing(rows) or (last and may_go_on(last.rows, rows))
        if last is None or (last.is_listing and rows and not is_listed):
            stretches.append(Stretch(is_listing=False))
        for index in range(len(rows)):
            _add(stretches, strip, rows[index], rows[index + 1 :])
    return _without_strays([s for s in stretches if any(r.text or r.warning for r in s.rows)])


def _without_strays(stretches: list[Stretch]) -> list[Stretch]:
    """Turn a lone, doubtful row beside a listing into a note, since it may be typeset print."""
    listing = next((stretch for stretch in stretches if stretch.is_listing), None)
    kept = []
    for stretch in stretches:
        row, *others = stretch.rows
        is_doubtful = any(cell.is_doubtful for cell in row.cells)
        if listing and not stretch.is_listing and not others and is_doubtful:
            listing.notes.append(f"left out a row that stands by itself: {row.text.strip()}")
        else:
            kept.append(stretch)
    return kept


def has_listing(rows: list[PaperRow]) -> bool:
    """Tell whether some rows have a line of BASIC, or a heading that LIST prints."""
    return any(_is_line(row) or _is_heading(row) for row in rows)


def may_go_on(listing: list[PaperRow], rows: list[PaperRow]) -> bool:
    """Tell whether rows that have no line of their own start with a tail, or list variables."""
    first_two = [row for row in rows if row.text][:2]
    is_in_variables = any("VAR LIST" in row.text for row in listing)
    starts_with_tail = any(map(is_tail, first_two[:1]))
    return starts_with_tail or (is_in_variables and any(map(is_variable, first_two)))


def _is_line(row: PaperRow) -> bool:
    return not is_tail(row) and is_line(row.text.strip())


def _is_heading(row: PaperRow) -> bool:
    """Tell whether a row comes only from LIST. A run may show READY, and DEFM the capacity."""
    text = row.text.strip()
    return is_heading(text) and not text.startswith("READY") and not CAPACITY.match(text)


def _listed_number(row: PaperRow) -> int | None:
    """Return the number of a line that LIST printed, as against one that was typed."""
    return line_number(row) if _LISTED_NUMBER.match(row.text) else None


def opened_area(row: PaperRow) -> int | None:
    """Return the area that a row opens, if it is a heading."""
    return None if is_tail(row) else area_of(row.text.strip())


def _add(stretches: list[Stretch], strip: PaperStrip, row: PaperRow, below: list[PaperRow]) -> None:
    """Add a row to the last stretch, or start another with it."""
    last = stretches[-1]
    if last.is_listing:
        if _RUN.match(row.text):
            _start(stretches, strip, is_listing=False)
        elif starts_again(last.rows, row, below):
            _start(stretches, strip, is_listing=True)
    elif _is_heading(row) or _is_line(row):
        has_run = any(_RUN.match(earlier.text) for earlier in last.rows)
        is_new_strip = not last.strips or last.strips[-1] is not strip
        if not has_run and all(each is strip for each in last.strips):
            last.is_listing = True  # what stands above it is a title, or the tail of a line
        elif _is_heading(row) or is_new_strip:
            _start(stretches, strip, is_listing=True)
    stretch = stretches[-1]
    stretch.rows.append(row)
    if not stretch.strips or stretch.strips[-1] is not strip:
        stretch.strips.append(strip)


def _start(stretches: list[Stretch], strip: PaperStrip, *, is_listing: bool) -> None:
    """Start a stretch, and give it the headings that the last one ends with."""
    rows = stretches[-1].rows
    end = len(rows)
    while end and (not rows[end - 1].text or _opens(rows[end - 1], is_listing)):
        end -= 1
    moved = rows[end:]
    while moved and not moved[0].text:
        del moved[0]
    stretches[-1].rows = rows[:end] + [row for row in rows[end:] if row.warning and not row.text]
    stretches.append(Stretch(is_listing, moved, [strip]))


def _opens(row: PaperRow, is_listing: bool) -> bool:
    return row.text.startswith("READY") or (is_listing and is_heading(row.text))


def numbers_and_areas(rows: list[PaperRow]) -> tuple[list[int], set[int]]:
    """Return the line numbers of a listing's last area, and all the areas that have lines."""
    numbers: list[int] = []
    area, areas = 0, set()
    for row in rows:
        if (opened := opened_area(row)) is not None:
            area, numbers = opened, []
        if (number := line_number(row)) is not None:
            numbers.append(number)
            areas.add(area)
    return numbers, areas


def starts_again(listing: list[PaperRow], row: PaperRow, below: list[PaperRow]) -> bool:
    """Tell whether a row starts another program than the listing above it."""
    area, number = opened_area(row), _listed_number(row)
    if area is None and number is None and not _ALL_AREAS.match(row.text):
        return False
    numbers, areas = numbers_and_areas(listing)
    if number is None:
        return area in areas if area is not None else bool(areas)
    return restarts(numbers, number, next(filter(None, map(_listed_number, below)), None))
