"""Decides which blocks of lines are one program.

A block is parted wherever its numbers start again. Each piece then either continues a listing that
came before it, or starts a new one. Rising numbers alone do not make one program of two pieces,
since the second example of a book may well start at 100. The first must also lead into the second:
by a jump, by an open loop, or by running on where its column ends.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from fx702p.errors import printable
from fx702p.media.document.blocks import Block, blocks_of
from fx702p.media.document.lines import Row, split_lines
from fx702p.media.document.phrases import Phrase
from fx702p.media.document.recognizing import parses
from fx702p.media.document.settling import settled

_USUAL_STEP = 10
_MOST_OPEN_LISTINGS = 8  # so many of the latest may still be continued
_MOST_PAGES_ON = 3  # a page of figures or of advertisements may come between
_MOST_ROWS = 600  # of one listing, which is more than the machine holds
_ENOUGH_LINES = 2  # that parse
_MOST_NOTED_LINES = 10
_MOST_NOTED_ROWS = 3  # of one interruption

_TITLE = re.compile(
    r"[#* ]*(Program|Listing|Ex[ae]mpl|Ejemplo|Beispiel)\w* +[0-9A-Z]\b(?!.*cont)", re.I
)
_JUMP = re.compile(r"(?:GOTO|GSB|GOSUB|THEN)([^:]{1,40})")
_FINAL_STATEMENT = re.compile(r"(?:END\.?|RET|RETURN|GOTO[^:]*)$")


@dataclass(frozen=True, eq=False)
class Listing:
    """One program of a document."""

    rows: list[Row]  # its headings and settings, and its lines with their tails joined
    notes: list[str]  # on what was left out
    loose_start: Row | None = None  # a row above its first line, which may end an earlier picture

    @property
    def lines(self) -> list[Row]:
        """The rows that are lines of BASIC."""
        return [row for row in self.rows if row.number is not None]

    @property
    def text(self) -> str:
        """The listing as a file would hold it."""
        return "\n".join(row.phrase.text for row in self.rows)


@dataclass(eq=False)
class _Piece:
    """Rows whose line numbers rise within each area."""

    rows: list[Row]
    first_block: Block
    last_block: Block
    notes: list[str] = field(default_factory=list)

    @property
    def lines(self) -> list[Row]:
        return [row for row in self.rows if row.number is not None]

    @property
    def areas(self) -> list[int]:
        """The areas that are opened above the last line."""
        up_to_last_line = self.rows[: self.rows.index(self.lines[-1]) + 1]
        return [row.area for row in up_to_last_line if row.area is not None]

    @property
    def next_area(self) -> int | None:
        """The area whose heading stands below the last line, as at the foot of a column."""
        opened = [row.area for row in self.rows if row.area is not None]
        return opened[-1] if len(opened) > len(self.areas) else None

    @property
    def last_area(self) -> list[Row]:
        """The lines of the last area."""
        lines = self.lines
        rows = self.rows[: self.rows.index(lines[-1]) + 1]
        start = max((index for index, row in enumerate(rows) if row.area is not None), default=0)
        return [row for row in rows[start:] if row.number is not None]

    @property
    def numbers(self) -> list[int]:
        """The line numbers of the last area."""
        return [row.number for row in self.last_area if row.number is not None]


def find_listings(phrases: Iterable[Phrase]) -> tuple[list[Listing], list[Phrase]]:
    """Return the listings of a document in reading order, and the phrases outside their lines."""
    lines, others = split_lines(phrases)
    found: list[_Piece] = []
    for block in blocks_of(lines, others):
        for piece in _pieces(block):
            if listing := _continued_by(piece, found[-_MOST_OPEN_LISTINGS:]):
                _append(listing, piece)
            else:
                found.append(piece)
    listings = [each for each in map(_listing, found) if _is_basic(each)]
    return _without_lone_lines(listings), others


def _listing(piece: _Piece) -> Listing:
    rows, notes = settled(piece.rows)
    above = piece.rows[: piece.rows.index(piece.lines[0])][-1:]
    loose_start = next((row for row in above if row.phrase not in {r.phrase for r in rows}), None)
    return Listing(rows, piece.notes + notes, loose_start)


def _is_basic(listing: Listing) -> bool:
    """Tell a listing from a table of formulas. A long one may have many slips."""
    count = sum(parses(row.line) for row in listing.lines)
    return count >= min(len(listing.lines) / 2, _ENOUGH_LINES)


def _pieces(block: Block) -> list[_Piece]:
    """Part a block before each area's heading, and wherever its numbers start again."""
    pieces = [_Piece([], block, block)]
    following = iter([row.number for row in block.rows if row.number is not None][1:])
    numbers: list[int] = []
    for row in block.rows:
        starts_again = False
        if row.number is not None:
            starts_again = restarts(numbers, row.number, next(following, None))
        if numbers and (starts_again or row.area is not None):
            pieces.append(_Piece([], block, block))
            numbers = []
        pieces[-1].rows.append(row)
        if row.number is not None:
            numbers.append(row.number)
    if len(pieces) > 1 and not numbers:  # a heading at the foot of a column
        pieces[-2].rows += pieces.pop().rows
    return pieces


def restarts(numbers: list[int], number: int, following: int | None) -> bool:
    """Tell whether a number starts a new program, and is not one misprint among rising numbers."""
    if not numbers or number > numbers[-1]:
        return False
    if len(numbers) < 2 or (len(numbers) == 2 and number <= numbers[0]):
        return True
    is_too_low = following is not None and following > numbers[-1]
    follows_one_too_high = number > numbers[-2]
    return not (is_too_low or follows_one_too_high)


def _continued_by(piece: _Piece, found: list[_Piece]) -> _Piece | None:
    """Return the listing that a piece continues, if there is one."""
    if not found:
        return None
    page = piece.first_block.first.page
    # A single line that prose quotes does not come between a listing and its next piece.
    latest = next((each for each in reversed(found) if len(each.lines) > 1), found[-1])
    candidates = [
        each
        for each in reversed(found)
        if each.last_block.first.page == page
        or (each in (latest, found[-1]) and each.last_block.first.page >= page - _MOST_PAGES_ON)
    ]
    continued = []
    for listing in candidates:
        is_latest = listing in (latest, found[-1])
        area = piece.areas[0] if piece.areas else listing.next_area
        if area is not None and area not in listing.areas[-1:]:
            if _takes_area(listing, piece, area, is_latest=is_latest):
                return listing
        elif (is_latest or _is_in_new_column(listing, piece)) and _leads_into(listing, piece):
            continued.append(listing)
    return max(continued, key=lambda listing: listing.numbers[-1], default=None)


def _takes_area(listing: _Piece, piece: _Piece, area: int, *, is_latest: bool) -> bool:
    """Tell whether a piece that opens an area belongs with the areas of a listing."""
    if area in (listing.areas or [0]):
        return False
    is_called = f"#{area}" in _targets(listing.rows)
    is_adjoining = piece.first_block is listing.last_block
    return is_called or (is_latest and (bool(listing.areas) or is_adjoining))


def _leads_into(listing: _Piece, piece: _Piece) -> bool:
    """Tell whether a piece has the next lines of a listing's last area."""
    if len(listing.rows) > _MOST_ROWS or piece.numbers[0] <= listing.numbers[-1]:
        return False
    block = piece.first_block
    is_straight_below = block.under is listing.last_block and not block.interruption
    has_next_number, runs_on = _has_next_number(listing, piece), _runs_on(listing)
    if _is_in_new_column(listing, piece) or is_straight_below:
        return has_next_number or runs_on or _are_linked(listing, piece)
    has_own_title = any(_TITLE.match(phrase.text) for phrase in block.interruption)
    return (has_next_number and runs_on and not has_own_title) or _are_linked(listing, piece)


def _is_in_new_column(listing: _Piece, piece: _Piece) -> bool:
    last, first = listing.lines[-1].phrase, piece.first_block.first
    return first.page > last.page or first.middle < last.middle + last.height / 2


def _has_next_number(listing: _Piece, piece: _Piece) -> bool:
    return piece.numbers[0] - listing.numbers[-1] <= _USUAL_STEP


def _targets(rows: list[Row]) -> set[str]:
    """Return what follows each GOTO, GSB and THEN."""
    return {target for row in rows for target in _JUMP.findall(row.code)}


def _are_linked(listing: _Piece, piece: _Piece) -> bool:
    """Tell whether one of two pieces needs the other, for a jump or to close a loop."""
    earlier, later = set(map(str, listing.numbers)), set(map(str, piece.numbers))
    targets = _targets(listing.last_area)
    if targets & later or _targets(piece.rows) & earlier:
        return True
    first, second = ("".join(row.code for row in each.rows) for each in (listing, piece))
    loops = set(re.findall("NEXT([A-Z])", second)) - set(re.findall("FOR([A-Z])", second))
    if any(f"FOR{name}" in first for name in loops):
        return True
    # A jump to a line that comes later still passes over the piece, and a calculated one may.
    passes_over = any(target.isdigit() and int(target) > piece.numbers[-1] for target in targets)
    is_calculated = any(not target.lstrip("#").isdigit() for target in targets)
    return passes_over or is_calculated


def _runs_on(listing: _Piece) -> bool:
    """Tell whether a program would go on past its last line."""
    last = listing.lines[-1].code
    return "IF" in last or not _FINAL_STATEMENT.search(last)


def _append(listing: _Piece, piece: _Piece) -> None:
    """Add a piece to a listing, with a note on any prose that came between them."""
    block = piece.first_block
    if block.under is listing.last_block and block.interruption and not piece.areas:
        texts = [printable(phrase.text, 40) for phrase in block.interruption]
        if (more := len(texts) - _MOST_NOTED_ROWS) > 0:
            texts[_MOST_NOTED_ROWS:] = [f"and {more} more"]
        place = f"between lines {listing.numbers[-1]} and {piece.numbers[0]}"
        listing.notes.append(f"{place}, left out {' / '.join(texts)}")
    elif not (piece.areas or _has_next_number(listing, piece) or _are_linked(listing, piece)):
        line = piece.numbers[0]
        listing.notes.append(f"took the lines from {line} on, which stand apart, as part of it")
    listing.rows += piece.rows
    listing.last_block = block


def _without_lone_lines(listings: list[Listing]) -> list[Listing]:
    """Drop the single lines that prose quotes, if there is a listing beside them.

    A listing on the same page gets a note unless it has the same line, since one that differs
    may be a correction.
    """
    longer = [each for each in listings if len(each.lines) > 1 or each.rows[0].area is not None]
    kept = set(longer)
    for lone in [each.lines[0] for each in listings if each not in kept][:_MOST_NOTED_LINES]:
        for listing in longer:
            is_on_its_page = any(row.phrase.page == lone.phrase.page for row in listing.rows)
            if is_on_its_page and all(row.code != lone.code for row in listing.rows):
                listing.notes.append(
                    f"left out a line that stands by itself: {printable(lone.line, 40)}"
                )
    return longer or listings
