"""Reads the text of the page's listing, and finds the text for programs that have none."""

from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache

from fx702p.errors import FileError
from fx702p.machine.memory import Area, Memory
from fx702p.media.contents import Contents, Problem, contents_of
from fx702p.media.listing.from_text import read_draft
from fx702p.media.listing.layout import Row, RowKind
from fx702p.media.listing.writer import own_form

SOURCE = "listing"  # what the reader calls the text in its messages
# This is several times a full memory, and is still read before the keys seem stuck.
MAX_CHARACTERS = 50_000
_TOO_LONG = f"over {MAX_CHARACTERS:,} characters, far more than the calculator holds; shorten it"


def require_short(text: str, name: str) -> None:
    """Raise FileError for a text that would take too long to read."""
    if len(text) > MAX_CHARACTERS:
        raise FileError(f"{name}: {_TOO_LONG}")


@lru_cache(maxsize=4)  # Memory, the findings and the debugger all ask about the same text.
def read_text(text: str) -> Contents:
    """Return what a listing holds, with its problems. The result is shared: do not change it."""
    if len(text) <= MAX_CHARACTERS:
        return read_draft(text, SOURCE)
    contents = Contents(SOURCE)
    contents.problems.append(Problem(SOURCE, _TOO_LONG, is_error=True))
    contents.layout = [Row(row, RowKind.UNREADABLE, area=0) for row in text.split("\n")]
    return contents


def row_number(where: str) -> int | None:
    """Return the row of a position such as "listing:12", or None if it names no row."""
    digits = where.removeprefix(f"{SOURCE}:")
    return int(digits) if digits.isdecimal() else None


def programs_in(source: Contents | Memory) -> Mapping[int, Area]:
    """Return the areas that are not empty, by number, so that they can be compared."""
    areas = source.areas() if isinstance(source, Contents) else dict(enumerate(source.areas))
    return {number: area for number, area in areas.items() if area.steps}


def plain_text(contents: Contents) -> str:
    """Write a listing as `fx702p list` does, or return "" if there is nothing to list."""
    if not (contents.steps or contents.variables or contents.defm):
        return ""
    return "".join(row + "\n" for row in own_form(contents))


def text_of_memory(memory: Memory) -> str:
    """Write a listing of the programs in memory and its DEFM, without the variables."""
    contents = contents_of(memory)
    contents.variables = {}
    return plain_text(contents)


def best_text(contents: Contents, written: str) -> str:
    """Return `written`, which has the comments, if it reads as `contents`; else a plain listing."""
    with suppress(FileError):
        read = read_text(written).validate()
        has_same_settings = (read.defm, read.variables) == (contents.defm, contents.variables)
        if has_same_settings and programs_in(read) == programs_in(contents):
            return written
    return plain_text(contents)
