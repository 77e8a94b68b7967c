"""How the start of a file tells its format."""

import codecs

from fx702p.errors import FileError
from fx702p.media.files import read_start

MAX_BYTES = 1 << 20

_AUDIO_MARKS = (b"RIFF", b"RIFX", b"RF64", b"fLaC", b"OggS", b"FORM")


def read_limited(path: str) -> bytes:
    """A whole file, or the start of a recording."""
    data = read_start(path, MAX_BYTES + 1)
    if len(data) > MAX_BYTES and not is_audio(data):
        raise FileError(f"{path}: over 1 MB, which is the limit for anything but audio")
    return data


def is_audio(data: bytes) -> bool:
    return data.startswith(_AUDIO_MARKS) and b"\0" in data[:64]


def is_image(data: bytes) -> bool:
    """A header of 11 bytes that starts with D0, E0 or F0 and a length, then a segment's 01."""
    marked_text = data.startswith((codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return data[11:12] == b"\x01" and data[0] >= 0xD0 and not marked_text
