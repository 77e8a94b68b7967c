"""How the start of a file tells its format."""

import codecs
from contextlib import suppress

from fx702p.errors import FileError
from fx702p.media.files import decode_text, read_start
from fx702p.media.tape.ascii import is_ascii_tape
from fx702p.media.tape.blocks import header_offset, image_run

MAX_BYTES = 1 << 20

_AUDIO_MARKS = (b"RIFF", b"RIFX", b"RF64", b"fLaC", b"OggS", b"FORM", b"ID3", b"caff")
_TEXT_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
_START = 64  # bytes, which hold a header and the strays around it


def read_limited(path: str) -> bytes:
    """A whole file, or the start of a recording."""
    data = read_start(path, MAX_BYTES + 1)
    if len(data) > MAX_BYTES and not is_audio(data):
        raise FileError(f"{path}: over 1 MB, which is the limit for anything but audio")
    return data


def is_tape(data: bytes) -> bool:
    return is_audio(data) or is_image(data) or is_ascii(data)


def is_audio(data: bytes) -> bool:
    if data.startswith(_AUDIO_MARKS) or data[4:8] == b"ftyp":
        return b"\0" in data[:_START]
    # An MP3 without a tag starts like a stray FF and a tape's header.
    is_frame = len(data) > _START and data[0] == 0xFF and data[1] & 0xE6 == 0xE2
    return is_frame and not header_offset(image_run(data[:_START]))


def is_image(data: bytes) -> bool:
    """A header of 11 bytes that starts with D0, E0 or F0 and a length, then a segment's 01."""
    if data.startswith(_TEXT_MARKS) or b"\x01" not in data[11:_START]:
        return False
    return (data[11] == 1 and data[0] >= 0xD0) or header_offset(
        image_run(data[:_START])
    ) is not None


def is_ascii(data: bytes) -> bool:
    if b"o" * 8 in data[:400].translate(None, b"\0\r\n"):
        with suppress(FileError):
            return is_ascii_tape(decode_text(data, ""))
    return False
