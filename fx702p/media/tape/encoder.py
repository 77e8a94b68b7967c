"""Turns a tape file into blocks: a header, and then segments. The layout is casutil's."""

from collections.abc import Iterator

from fx702p.errors import FileError
from fx702p.language.characters import END_OF_LINE, encode
from fx702p.machine.devices import FileKind, TapeFile
from fx702p.machine.memory import MAX_NAME, Area
from fx702p.media.tape.values import encode_variables

KIND_CODES = {FileKind.PROGRAM: 0xD0, FileKind.VARIABLES: 0xE0, FileKind.EVERYTHING: 0xF0}
NO_NAME = 0x0F
HEADER_BYTES = 11
SEGMENT, MORE, LAST, END_OF_AREA = 0x01, 0xF1, 0xF0, 0xE0
SEGMENT_BYTES = 64
PASSWORD_LINE = 0

_END = bytes([END_OF_LINE])


def blocks(file: TapeFile) -> list[bytes]:
    """Return the blocks of a file. Raise FileError if a line cannot go on tape."""
    first_line = next((min(area.lines) for area in file.areas if area.lines), 0)
    kind = KIND_CODES[file.kind] | (len(file.name) or NO_NAME)
    header = bytes([kind]) + encode(file.name).ljust(MAX_NAME, b"\0") + _bcd(first_line)
    segments = [b""]
    for item in _items(file):
        # SAVE ALL is one segment, of any length.
        if file.kind is not FileKind.EVERYTHING and len(segments[-1] + item) > SEGMENT_BYTES:
            segments.append(b"")
        segments[-1] += item
    ends = [MORE] * (len(segments) - 1) + [LAST]
    return [
        header,
        *(bytes([SEGMENT, *body, end]) for body, end in zip(segments, ends, strict=True)),
    ]


def image(blocks: list[bytes]) -> bytes:
    """Return the contents of a .bin file, which casutil ends with a zero."""
    return b"".join(blocks) + b"\0"


def _bcd(number: int) -> bytes:
    return bytes.fromhex(f"{number:04d}")[::-1]


def _items(file: TapeFile) -> Iterator[bytes]:
    """Yield the pieces that a segment never splits: lines, ends of areas, and variables."""
    for area in file.areas:
        yield from _lines(area)
        if file.kind is FileKind.EVERYTHING:
            yield bytes([END_OF_AREA])
    yield from encode_variables(file.dollar, file.values)


def _lines(area: Area) -> Iterator[bytes]:
    if area.password is not None:
        yield _bcd(PASSWORD_LINE) + encode(f'"{area.password}"') + _END
    for number, code in area.lines.items():
        line = _bcd(number) + code + _END
        if len(line) > SEGMENT_BYTES:
            limit = f"{SEGMENT_BYTES} fit on tape, so split it in two"
            raise FileError(f"line {number} takes {len(line)} steps; {limit}")
        if marks := {MORE, LAST, END_OF_AREA} & set(code):
            raise FileError(f"line {number} holds code {marks.pop():02X}, which is a mark on tape")
        yield line
