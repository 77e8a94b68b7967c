"""Opens any FILE that a command is given, and tells its format by its content."""

import os
import re
from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

from fx702p.errors import FileError
from fx702p.media.contents import Contents, Problem, combine
from fx702p.media.files import AnyPath, Progress
from fx702p.media.listing.from_text import read_listing
from fx702p.media.signatures import is_picture, is_tape, read_limited
from fx702p.media.text import FileText, parts_of_picture, plain_text, split_choice

if TYPE_CHECKING:
    from fx702p.media.picture.parts import PicturePart

_MOST_NAMED_LINES = 8
# `fx702p scan` prints this above each listing, if it finds several parts.
_SCANNED_LISTING = re.compile(r"^// Part [0-9]+ of [0-9]+ is a listing: ", re.MULTILINE)


class _Pictured(NamedTuple):
    """The listing in one picture, or in several that continue each other."""

    source: str
    part: "PicturePart"


def read_file(file: AnyPath, area: int = 0, progress: Progress | None = None) -> Contents:
    """Read a file or a bundled program. A program that names no area goes into `area`.

    `side.wav#2` and `side.wav#NAME` choose among the files on a tape, and `scan.pdf#12` among
    the pages of a picture.
    """
    return read_each([file], area, progress)[0]


def read_each(
    files: Iterable[AnyPath], area: int = 0, progress: Progress | None = None
) -> list[Contents]:
    """Return what each file holds, with its problems. Pictures of one listing count as one file."""
    opened: list[Contents | _Pictured] = []
    for file in files:
        latest = _open(os.fspath(file), area, progress)
        if opened and isinstance(opened[-1], _Pictured) and isinstance(latest, _Pictured):
            from fx702p.media.picture.parts import continued

            if whole := continued(opened[-1].part, latest.part):
                latest = _Pictured(f"{opened[-1].source}+{latest.source}", whole)
                del opened[-1]
        opened.append(latest)
    read: list[Contents] = []
    for each in opened:
        if isinstance(each, _Pictured):
            read.append(_with_replacements_noted(_listing(each.part.read, each.source, area), read))
        else:
            read.append(each)
    return read


def _with_replacements_noted(picture: Contents, earlier: list[Contents]) -> Contents:
    """Say which lines a picture replaces, since it may lack the heading of their area."""
    places = [str(p) for p in picture.origins if any(p in each.origins for each in earlier)]
    if places:
        more = len(places) - _MOST_NAMED_LINES
        named = ", ".join(places[:_MOST_NAMED_LINES]) + (f" and {more} more" if more > 0 else "")
        picture.problems.append(Problem(picture.source, f"this replaces {named}"))
    return picture


def read_files(
    files: Iterable[AnyPath], area: int = 0, progress: Progress | None = None
) -> Contents:
    """Read several files as if typed in order, or raise FileError if any has an error."""
    return combine(read_each(files, area, progress)).validate()


def _open(source: str, area: int, progress: Progress | None) -> Contents | _Pictured:
    # What only tapes or pictures need is imported late, so that a listing starts faster.
    path, choice = split_choice(source, ".bas")
    data = read_limited(path)
    if is_tape(data):
        from fx702p.media.tape import conversion, search

        found = search.choose(search.files_in(path, data, progress), path, choice)
        return conversion.from_tape(found, source, area)
    if is_picture(data):
        from fx702p.media.document.parts import table_of, the_one

        parts = parts_of_picture(data, source, path, choice, progress, wants_listing=True)
        part = the_one(parts, source, is_listing=True)
        if len(parts) > 1:
            part = part.with_notes(
                [f"took the listing among these:\n{table_of(parts)}", *part.notes]
            )
        return _Pictured(source, part)
    return _text_listing(plain_text(data, source, path, choice), source, area)


def _listing(read: FileText, source: str, area: int) -> Contents:
    contents = read_listing(read.text, source, area, read.doubts)
    contents.problems += [Problem(source, note) for note in read.notes]
    return contents


def _text_listing(read: FileText, source: str, area: int) -> Contents:
    """Read a text file strictly. If it is a document with a listing in it, point to `scan`."""
    if (count := len(_SCANNED_LISTING.findall(read.text))) > 1:
        raise FileError(
            f"{source}: this has {count} separate listings; keep only one of them in it"
        )
    try:
        contents = _listing(read, source, area)
    except FileError as error:
        if _is_document(read.text):
            raise FileError(f"{error}\n{source}: {_advice(source)}") from None
        raise
    if contents.errors and _is_document(read.text):
        # It is only a note where errata or `--mend` could still make the file whole.
        unreadable = {row.origin.where for row in contents.rows if not row.has_no_number}
        is_error = any(error.where not in unreadable for error in contents.errors)
        contents.problems.insert(0, Problem(source, _advice(source), is_error))
    return contents


def _is_document(text: str) -> bool:
    from fx702p.media.document.text import is_document

    return is_document(text)


def _advice(source: str) -> str:
    command = f"fx702p scan {source} --output FILE.bas"
    return f"this looks like a document with a listing in it; to take that out, give {command}"
