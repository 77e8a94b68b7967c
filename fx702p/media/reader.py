"""Opens any FILE that a command is given."""

import os
from collections.abc import Iterable

from fx702p.errors import FileError
from fx702p.media.bundled import locate
from fx702p.media.contents import Contents, combine
from fx702p.media.files import AnyPath, decode_text, read_start
from fx702p.media.listing import read_listing

MAX_TEXT_BYTES = 1_000_000


def read_file(file: AnyPath, area: int = 0) -> Contents:
    """What a file or a bundled program holds. A program that names no area goes into `area`."""
    source = os.fspath(file)
    data = read_start(locate(source, ".bas"), MAX_TEXT_BYTES + 1)
    if len(data) > MAX_TEXT_BYTES:
        raise FileError(f"{source}: over 1 MB, which is the limit for a listing")
    return read_listing(decode_text(data, source), source, area)


def read_files(files: Iterable[AnyPath], area: int = 0) -> Contents:
    """Several files as if typed in order. Raises FileError unless all of them read whole."""
    return combine(read_file(file, area).sound() for file in files)
