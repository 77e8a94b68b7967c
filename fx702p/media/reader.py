"""Opens any FILE that a command is given, and tells its format by its content."""

import os
from collections.abc import Iterable

from fx702p.media.contents import Contents, Problem, combine
from fx702p.media.files import AnyPath, Progress
from fx702p.media.listing.from_text import read_listing
from fx702p.media.signatures import is_tape, read_limited
from fx702p.media.text import split_choice, text_in


def read_file(file: AnyPath, area: int = 0, progress: Progress | None = None) -> Contents:
    """Read a file or a bundled program. A program that names no area goes into `area`.

    `side.wav#2` and `side.wav#NAME` choose among the files on a tape, and `scan.pdf#12` among
    the pages of a picture.
    """
    source = os.fspath(file)
    path, choice = split_choice(source, ".bas")
    data = read_limited(path)
    if is_tape(data):
        from fx702p.media.tape import conversion, search  # a listing starts faster without them

        found = search.choose(search.files_in(path, data, progress), path, choice)
        return conversion.from_tape(found, source, area)
    read = text_in(data, source, path, choice, progress)
    listing = read_listing(read.text, source, area, read.doubts)
    listing.problems += [Problem(source, note) for note in read.notes]
    return listing


def read_each(
    files: Iterable[AnyPath], area: int = 0, progress: Progress | None = None
) -> list[Contents]:
    """Read several files, and return what each holds, with its problems."""
    return [read_file(file, area, progress) for file in files]


def read_files(
    files: Iterable[AnyPath], area: int = 0, progress: Progress | None = None
) -> Contents:
    """Read several files as if typed in order, or raise FileError if any has an error."""
    return combine(read_each(files, area, progress)).validate()
