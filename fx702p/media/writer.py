"""Writes programs in the format that the file's suffix names."""

import os
from collections.abc import Callable, Iterable

from fx702p.errors import FileError
from fx702p.media.audio.modulator import wav
from fx702p.media.contents import Contents
from fx702p.media.extras import needing_extra
from fx702p.media.files import kept, write_keeping
from fx702p.media.listing import writer as listing
from fx702p.media.tape import ascii, encoder
from fx702p.media.tape.conversion import to_tape

LISTING_SUFFIXES = (".bas", ".txt")
PAPER_SUFFIX = ".png"


def _text(contents: Contents, lines: Iterable[str]) -> bytes:
    """Encode lines, followed by comments on whatever a damaged tape has lost."""
    return "".join(line + "\n" for line in [*lines, *listing.losses(contents)]).encode()


def _listing(contents: Contents) -> bytes:
    label = [listing.label(contents)] if contents.name else []
    return _text(contents, [*label, *listing.own_form(contents)])


def _paper(contents: Contents) -> bytes:
    with needing_extra("scan"):
        from fx702p.media.picture.drawing import paper_png

    if contents.errors:
        raise FileError("paper has no way to say that lines were lost; write a .bas file")
    return paper_png(list(listing.paper_form(contents)))


def _blocks(contents: Contents) -> list[bytes]:
    # A tape is copied byte for byte, so even variables of an unknown layout survive.
    return contents.blocks or encoder.blocks(to_tape(contents))


FORMATS: dict[str, Callable[[Contents], bytes]] = {
    **dict.fromkeys(LISTING_SUFFIXES, _listing),
    ".702": lambda contents: _text(contents, listing.form_702(contents)),
    ".bin": lambda contents: encoder.image(_blocks(contents)),
    ".asc": lambda contents: ascii.write(_blocks(contents)),
    ".wav": lambda contents: wav(_blocks(contents)),
    PAPER_SUFFIX: _paper,
}


def check_target(path: str, *, force: bool) -> Callable[[Contents], bytes]:
    """Return the encoder for a path's suffix, or raise FileError if it is not to be written."""
    encode = FORMATS.get(os.path.splitext(path)[1].lower())
    if encode is None:
        raise FileError(f"{path}: the suffix chooses the format: {' '.join(FORMATS)}")
    if not force and os.path.lexists(path):
        raise FileError(f"{path}: already exists; --force overwrites it")
    return encode


def write_file(contents: Contents, path: str, *, force: bool = False) -> list[str]:
    """Write the file, keep any that it replaces, and return the notes for the user."""
    encode = check_target(path, force=force)
    try:
        data = encode(contents)
    except FileError as error:
        raise FileError(f"{path}: {error}") from None
    notes = listing.notes_on_702(contents) if path.lower().endswith(".702") else []
    target = os.path.realpath(path) if os.path.islink(path) else path
    return notes + kept(write_keeping(target, data))
