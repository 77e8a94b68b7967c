"""The text of a file, which is either written in it or read from a picture."""

import os
from dataclasses import dataclass
from typing import TYPE_CHECKING

from fx702p.errors import FileError
from fx702p.media.bundled import locate
from fx702p.media.extras import needing_extra
from fx702p.media.files import AnyPath, Progress, decode_text
from fx702p.media.signatures import is_picture, read_limited

if TYPE_CHECKING:
    from fx702p.media.picture.parts import PicturePart


@dataclass(frozen=True)
class Doubt:
    """A character of a picture that may have been misread.

    It is `text.split("\\n")[row - 1][column]`. A doubtful blank may lie beyond the end of its
    row, since rows have no trailing spaces.
    """

    row: int  # from 1, like the lines of a file
    column: int  # from 0
    character: str  # as it was read
    alternatives: tuple[str, ...]  # the likeliest first; a space means that the cell is blank


@dataclass(frozen=True)
class FileText:
    """The rows of a file, with what is uncertain about them."""

    text: str
    doubts: tuple[Doubt, ...] = ()  # in the order of the text
    notes: tuple[str, ...] = ()  # about the picture as a whole; they do not name the file
    is_picture: bool = False


def read_text(file: AnyPath, suffix: str = ".bas", progress: Progress | None = None) -> FileText:
    """Read a printout: a text file, the results in a picture, or the bundled file with `suffix`.

    `scan.pdf#12` chooses a page of a picture, and `photo.jpg#x,y,w,h` a rectangle of it.
    """
    source = os.fspath(file)
    path, choice = split_choice(source, suffix)
    data = read_limited(path)
    if not is_picture(data):
        return plain_text(data, source, path, choice)
    from fx702p.media.document.parts import the_one

    parts = parts_of_picture(data, source, path, choice, progress, wants_listing=False)
    return the_one(parts, source, is_listing=False).read


def plain_text(data: bytes, source: str, path: str, choice: str | None) -> FileText:
    """Return the text of a file that is neither a picture nor a tape."""
    if choice is not None:
        raise FileError(
            f"{source}: # chooses a file on a tape or a page of a picture, and {path} is neither"
        )
    return FileText(decode_text(data, source))


def parts_of_picture(
    data: bytes,
    source: str,
    path: str,
    choice: str | None,
    progress: Progress | None,
    *,
    wants_listing: bool,
) -> "list[PicturePart]":
    """Return the listings and results in a picture, whose start has been read as `data`."""
    try:
        with needing_extra("scan"):
            from fx702p.media.picture.scanning import read_picture
        return read_picture(path, data, choice, progress, wants_listing)
    except FileError as error:
        raise FileError(f"{source}: {error}") from None


def split_choice(source: str, suffix: str) -> tuple[str, str | None]:
    """Return the path that a FILE argument names, and what follows its `#`, if anything does."""
    if not os.path.exists(source):
        for at, character in enumerate(source):
            if character == "#" and os.path.isfile(source[:at]):
                return source[:at], source[at + 1 :]
    return locate(source, suffix), None
