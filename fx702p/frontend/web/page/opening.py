"""What the page can be given to open: files, a bundled program, or a link."""

import shlex
import tempfile
from pathlib import Path
from typing import NamedTuple

from fx702p.errors import FileError, printable
from fx702p.frontend.web.page.editor import filled, read_text
from fx702p.media.bundled import bundled
from fx702p.media.contents import Contents, combine
from fx702p.media.files import decode_text
from fx702p.media.memory import snapshot
from fx702p.media.memory.snapshot import Snapshot
from fx702p.media.reader import read_file
from fx702p.media.signatures import MAX_BYTES, is_audio, is_tape

ESPINA = "espina-1984"


class Offer(NamedTuple):
    """Something to take the place of the programs in memory."""

    name: str
    contents: Contents
    text: str | None = None  # as it was written, if it is one listing
    memory: Snapshot | None = None  # if it is an exported memory


def of_files(files: list[tuple[str, bytes]]) -> Offer:
    offers = [_of_file(printable(name, 80), data) for name, data in files]
    if len(offers) == 1:
        return offers[0]
    if any(offer.memory for offer in offers):
        raise FileError("an exported memory has to be opened by itself")
    contents = combine(offer.contents.sound() for offer in offers)
    return Offer(", ".join(offer.name for offer in offers), contents)


def _of_file(name: str, data: bytes) -> Offer:
    if is_audio(data):
        command = f"fx702p convert {shlex.quote(name)} program.bas"
        raise FileError(f"{name} is a recording. Convert it first, with: {command}")
    if len(data) > MAX_BYTES:
        raise FileError(f"{name}: over 1 MB, which is the limit")
    text = None if is_tape(data) else decode_text(data, name)
    if text and text.lstrip().startswith("{"):
        try:
            return Offer(name, Contents(name), memory=snapshot.from_json(text))
        except ValueError as reason:
            raise FileError(f"{name} cannot be read: {reason}") from None
    with tempfile.TemporaryDirectory() as folder:
        # Only its suffix is taken from the name, since that tells a .702 file.
        path = Path(folder, "file.702" if name.lower().endswith(".702") else "file")
        path.write_bytes(data)
        try:
            contents = read_file(path)
            return Offer(name, contents if text else contents.sound(), text)
        except FileError as error:
            raise FileError(str(error).replace(str(path), name)) from None


def of_bundled(name: str) -> Offer:
    """A file of errata comes with its listing."""
    paths = bundled(".bas")
    if name not in paths:
        raise FileError(f"there is no bundled program {printable(name, 40)}")
    names = dict.fromkeys([name.removesuffix("-errata"), name])
    text = "".join(Path(paths[each]).read_text(encoding="utf-8") for each in names)
    return Offer(name, read_text(text), text)


def is_bundled(programs: Contents) -> bool:
    """Whether nobody's work is lost with these."""
    return any(filled(of_bundled(name).contents) == filled(programs) for name in bundled(".bas"))


def printout_of(name: str) -> str:
    path = bundled(".printout").get(name.removesuffix("-errata"))
    return Path(path).read_text(encoding="utf-8") if path else ""
