"""The parts of a document or a picture, and the choice among them.

A part is one listing, or the results of a run. Separate programs are never merged, so a command
takes a file's only listing, or the one that `#part2` after its name selects.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

from fx702p.errors import FileError, printable
from fx702p.media.document.listings import find_listings
from fx702p.media.document.recognizing import number_of
from fx702p.media.document.results import find_results
from fx702p.media.document.text import phrases_in
from fx702p.media.text import FileText

_PART = re.compile(r"(?:^|:) *part *([0-9]{1,4})$", re.IGNORECASE)
_MOST_LISTED = 100


@dataclass(frozen=True, eq=False)
class Part:
    """A listing, or the results of a run."""

    name: str  # the FILE argument that selects it
    is_listing: bool
    read: FileText
    is_paper: bool = False  # whether it is from the FP-10 printer
    file_rows: Sequence[int] = ()  # in a text file, the number of each of its rows

    @property
    def kind(self) -> str:
        """What the part is, in a word or two."""
        return "a listing" if self.is_listing else "results"

    @property
    def first_line(self) -> str:
        """The row by which a person would know it."""
        rows = [row.strip() for row in self.read.text.split("\n") if row.strip()]
        lines = [row for row in rows if self.is_listing and number_of(row)]
        return printable((lines or rows or [""])[0], 40)


AnyPart = TypeVar("AnyPart", bound=Part)


def split_part(choice: str | None) -> tuple[str | None, int | None]:
    """Split what follows `#`, such as `12:part2`, into the rest and the number of a part."""
    if choice is None or not (part := _PART.search(choice)):
        return choice, None
    return choice[: part.start()] or None, int(part[1])


def part_name(path: str, choice: str | None, number: int) -> str:
    """Return the FILE argument that selects a part."""
    return f"{path}#{choice}:part{number}" if choice else f"{path}#part{number}"


def parts_of_text(text: str, path: str) -> list[Part]:
    """Return the listings of a text file, and then its results."""
    phrases, row_numbers = phrases_in(text)
    listings, others = find_listings(phrases)
    parts: list[Part] = []
    for listing in listings:
        rows = [row_numbers[row.phrase.keys[0]] for row in listing.rows]
        notes = [f"line {row.number} {row.note}" for row in listing.rows if row.note]
        read = FileText(listing.text, notes=(*listing.notes, *notes))
        parts.append(Part(part_name(path, None, len(parts) + 1), True, read, file_rows=rows))
    for results in find_results(others, listings):
        read = FileText("\n".join(row.text for row in results))
        parts.append(Part(part_name(path, None, len(parts) + 1), False, read))
    return parts


def numbered(parts: list[AnyPart], number: int | None) -> list[AnyPart]:
    """Return all the parts, or only the one that was chosen."""
    if number is None:
        return parts
    if not 1 <= number <= len(parts):
        raise FileError(f"there is no part {number}; there are these:\n{table_of(parts)}")
    return [parts[number - 1]]


def the_one(parts: Sequence[AnyPart], source: str, *, is_listing: bool) -> AnyPart:
    """Return a file's only listing or its only results, or raise a FileError that lists its parts.

    A file that has just one part gives that, whatever it seems to be.
    """
    wanted = [part for part in parts if part.is_listing == is_listing]
    if len(wanted) == 1 or len(parts) == 1:
        return (wanted or parts)[0]
    if wanted:
        what = "listings" if is_listing else "sets of results"
        cause = f"this has {len(wanted)} separate {what}; give one of these names"
    else:
        what = "listing" if is_listing else "results"
        cause = f"found no {what}; point at the print with #x,y,w,h, or give one of these names"
    raise FileError(f"{source}: {cause}:\n{table_of(parts)}")


def table_of(parts: Sequence[Part]) -> str:
    """Return a row for each part, with the name that selects it and its first line."""
    listed = parts[:_MOST_LISTED]
    width = max(len(part.name) for part in listed)
    rows = [f"  {part.name:{width}}  {part.kind}, from {part.first_line}" for part in listed]
    more = len(parts) - len(listed)
    return "\n".join([*rows, f"  and {more} more"] if more else rows)
