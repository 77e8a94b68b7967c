"""Writes programs in the format that the file's suffix names."""

import os

from fx702p.errors import FileError
from fx702p.media import listing_writer
from fx702p.media.contents import Contents
from fx702p.media.files import replacing


def write_file(contents: Contents, path: str, *, force: bool = False) -> None:
    if not force and os.path.lexists(path):
        raise FileError(f"{path}: already exists; --force overwrites it")
    lines = listing_writer.own_form(contents)
    with replacing(path) as file:
        file.write("".join(line + "\n" for line in lines).encode())
