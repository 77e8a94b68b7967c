"""The text of a file, which is either written in it or read from a picture of printer paper."""

import os
from dataclasses import dataclass
from typing import TYPE_CHECKING

from fx702p.errors import FileError
from fx702p.media.bundled import locate
from fx702p.media.files import AnyPath, Progress, decode_text
from fx702p.media.signatures import is_picture, read_limited

if TYPE_CHECKING:
    from fx702p.media.picture.roll import Roll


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
    """Read a text file, a picture, or the bundled file that has this name and `suffix`.

    `scan.pdf#12` chooses a page of a picture, and `photo.jpg#x,y,w,h` a part of it.
    """
    source = os.fspath(file)
    path, choice = split_choice(source, suffix)
    return text_in(read_limited(path), source, path, choice, progress)


def text_in(
    data: bytes, source: str, path: str, choice: str | None, progress: Progress | None
) -> FileText:
    """Do the work of `read_text` for a file whose start has been read as `data`."""
    if is_picture(data):
        return text_of(roll_in(data, source, path, choice, progress))
    if choice is not None:
        raise FileError(
            f"{source}: # chooses a file on a tape or a page of a picture, and {path} is neither"
        )
    return FileText(decode_text(data, source))


def roll_in(
    data: bytes, source: str, path: str, choice: str | None, progress: Progress | None
) -> "Roll":
    """Read the paper in a picture, cell by cell. The arguments are those of `text_in`."""
    from fx702p.media.picture import require_scan_extra

    try:
        require_scan_extra()
        from fx702p.media.picture.roll import read_roll  # text is read without its libraries

        return read_roll(path, data, choice, progress)
    except FileError as error:
        raise FileError(f"{source}: {error}") from None


def text_of(roll: "Roll") -> FileText:
    """Return the text of a picture's paper, with its doubts and notes."""
    rows = list(enumerate(roll.rows, 1))
    doubts = (
        Doubt(number, column, cell.character, cell.alternatives)
        for number, row in rows
        for column, cell in enumerate(row.cells)
        if cell.is_doubtful
    )
    notes = [f"row {number} {row.warning}" for number, row in rows if row.warning]
    if roll.pages:
        pages = "pages" if len(roll.pages) > 1 else "page"
        notes.insert(0, f"found printer paper on {pages} {', '.join(map(str, roll.pages))}")
    text = "\n".join(row.text for row in roll.rows)
    return FileText(text, tuple(doubts), tuple(notes), is_picture=True)


def split_choice(source: str, suffix: str) -> tuple[str, str | None]:
    """Return the path that a FILE argument names, and what follows its `#`, if anything does."""
    if not os.path.exists(source):
        for at, character in enumerate(source):
            if character == "#" and os.path.isfile(source[:at]):
                return source[:at], source[at + 1 :]
    return locate(source, suffix), None
