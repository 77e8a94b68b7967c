"""Tells the format of a file from its first bytes, whatever its name."""

import codecs
import re
from contextlib import suppress

from fx702p.errors import FileError
from fx702p.media.files import decode_text, read_start
from fx702p.media.tape.ascii import is_ascii_tape
from fx702p.media.tape.blocks import header_offset, image_run

MAX_BYTES = 1 << 20

_AUDIO_MARKS = (b"RIFF", b"RIFX", b"RF64", b"fLaC", b"OggS", b"FORM", b"ID3", b"caff")
_TEXT_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
_HEADER = 11  # bytes of a tape's header
_START = 64  # bytes, which hold a header and the strays around it
_PICTURE_MARKS = {
    "PNG": rb"\x89PNG\r\n\x1a\n",
    "JPEG": rb"\xff\xd8\xff[\xc0-\xfe]",
    "TIFF": rb"II[*+]\0|MM\0[*+]",
    "WebP": rb"RIFF....WEBP",
    "PDF": rb"(\xef\xbb\xbf)?\s*%PDF-[0-9]",
    "AVIF": rb"....ftyp(m[is]f1(....){1,6})?avi[fs]",  # mif1 stands for either of these two
    "HEIC": rb"....ftyp(hei[cxms]|hev[cxms]|m[is]f1)",
    "JPEG 2000": rb"\0\0\0\x0cjP  \r\n|\xff\x4f\xff\x51",
    "JPEG XL": rb"\0\0\0\x0cJXL \r\n",
    "DjVu": rb"AT&TFORM....DJV[MU]",
    "GIF": rb"GIF8[79]a.{0,64}\0",
    "BMP": rb"BM....\0\0\0\0",
}
# Mail programs and web servers may leave their own headers before a PDF's. It is then known by the
# first object that follows, so that a text which only mentions %PDF stays a text.
_LATE_PDF = re.compile(rb"%PDF-[0-9]\.[0-9].{0,1000}?\s[0-9]{1,9} [0-9]{1,5} obj", re.DOTALL)
_LATE_PDF_BYTES = 16_384  # how far into a file it is looked for


def read_limited(path: str) -> bytes:
    """Return a whole file, or the start of a recording or a picture."""
    data = read_start(path, MAX_BYTES + 1)
    if len(data) > MAX_BYTES and not (is_audio(data) or is_picture(data)):
        raise FileError(f"{path}: over 1 MB, the limit for anything but audio and pictures")
    return data


def picture_format(data: bytes) -> str | None:
    """Return the name of a picture's format, such as "PNG" or "PDF", or None for another file."""
    for name, mark in _PICTURE_MARKS.items():
        if re.match(mark, data, re.DOTALL):
            return name
    return "PDF" if bytes_before_pdf(data) else None


def bytes_before_pdf(data: bytes) -> int:
    """Count the stray bytes before the header of a PDF. Any other file has none."""
    header = _LATE_PDF.search(data, 0, _LATE_PDF_BYTES)
    return header.start() if header else 0


def is_picture(data: bytes) -> bool:
    """Tell whether a file is a scan, a photograph or a PDF."""
    return picture_format(data) is not None


def is_tape(data: bytes) -> bool:
    """Tell whether a file is a cassette in any form: a recording, a tape image or its ASCII."""
    return not is_picture(data) and (is_audio(data) or is_tape_image(data) or _is_ascii(data))


def is_audio(data: bytes) -> bool:
    """Tell whether a file is a sound recording."""
    if is_picture(data):  # WebP shares its container with WAV, and HEIC with M4A
        return False
    if data.startswith(_AUDIO_MARKS) or data[4:8] == b"ftyp":
        # Text may begin with the same letters, but has no zero bytes.
        return b"\0" in data[:_START]
    # An MP3 without a tag starts like a stray FF and a tape's header.
    is_mp3_frame = len(data) > _START and data[0] == 0xFF and data[1] & 0xE6 == 0xE2
    return is_mp3_frame and not header_offset(image_run(data[:_START]))


def is_tape_image(data: bytes) -> bool:
    """Tell whether a file holds a tape's bytes.

    They open with a header of 11 bytes, whose first is D0, E0 or F0 plus a length, and then comes
    the 01 that starts a segment. A real capture may have a few stray bytes before the header.
    """
    if data.startswith(_TEXT_MARKS) or b"\x01" not in data[_HEADER:_START]:
        return False
    starts_with_header = data[_HEADER] == 1 and data[0] >= 0xD0
    return starts_with_header or header_offset(image_run(data[:_START])) is not None


def _is_ascii(data: bytes) -> bool:
    """Tell whether a file is a tape in the ASCII encoding, whose leader is a run of o."""
    if b"o" * 8 in data[:400].translate(None, b"\0\r\n"):
        with suppress(FileError):
            return is_ascii_tape(decode_text(data, ""))
    return False
