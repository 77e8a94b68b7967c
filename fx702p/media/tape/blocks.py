"""Cuts the bytes of an image or a recording into blocks: headers and segments.

A header has a fixed length, and a segment runs from its start mark to its end mark. Real captures
have a few stray bytes around each block, and a stray can look like the start of a header. So a
header is accepted only where a valid name follows it, and then a segment or the end of the signal.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from fx702p.language.characters import CHARACTERS, OTHER_SPACE
from fx702p.machine.devices import FileKind
from fx702p.machine.memory import MAX_NAME
from fx702p.media.tape.encoder import HEADER_BYTES, KIND_CODES, LAST, MORE, NO_NAME, SEGMENT

MAX_STRAYS = 5  # bytes on either side of a block, as many as casutil skips
_NAME_CODES = {*CHARACTERS, OTHER_SPACE}
_IDLE = 0xFF  # what a click in a leader reads as
_KINDS = {code: kind for kind, code in KIND_CODES.items()}


class Byte(NamedTuple):
    """A byte as it was read. It is intact unless it has a fault, such as a parity error."""

    value: int
    position: float | int  # seconds into a recording, or the offset in an image
    fault: str = ""

    @property
    def where(self) -> str:
        """The position as messages give it."""
        if isinstance(self.position, int):
            return f"byte {self.position}"
        minutes, hundredths = divmod(round(self.position * 100), 6000)
        return f"{minutes}:{hundredths / 100:05.2f}"

    def is_intact(self, *values: int) -> bool:
        """Tell whether the byte has no fault, and is one of these values."""
        return not self.fault and self.value in values


Block = list[Byte]


class _HeaderStart(NamedTuple):
    """A place where a header may start. The one that sorts first is the likeliest."""

    is_doubtful: bool
    strays_after: int  # counted only against a doubtful one
    offset: int


def header_kind(value: int) -> FileKind | None:
    """Return the kind of file that a header's first byte announces, or None if it is none."""
    length = value & 0x0F
    return _KINDS.get(value & 0xF0) if length <= MAX_NAME or length == NO_NAME else None


def is_header(block: Block) -> bool:
    return not block[0].fault and header_kind(block[0].value) is not None


def image_run(data: bytes) -> list[Byte]:
    """Return the bytes of an image, none of which has a fault."""
    return [Byte(value, at) for at, value in enumerate(data)]


def split(runs: Iterable[list[Byte]]) -> Iterator[Block]:
    """Yield the blocks of each run. A run is a whole image, or what lies between two leaders."""
    in_file = False
    for run in runs:
        start = 0
        while start < len(run):
            if run[start].is_intact(0):  # casutil's padding
                start += 1
                continue
            start += _strays(run[start : start + 3 * MAX_STRAYS + HEADER_BYTES + 1], in_file)
            if start == len(run):
                break
            if is_header(run[start : start + 1]):
                end = start + HEADER_BYTES
            else:
                ends = (i + 1 for i in range(start + 1, len(run)) if run[i].is_intact(MORE, LAST))
                end = next(ends, len(run))
            yield (block := run[start:end])
            in_file = is_header(block) or not block[-1].is_intact(LAST)
            start = end


def header_offset(ahead: list[Byte]) -> int | None:
    """Return where the likeliest header starts among the first few bytes, if one does."""
    candidates = []
    for at in range(min(2 * MAX_STRAYS + 1, len(ahead) - HEADER_BYTES + 1)):
        if ahead[at].fault:
            break
        after = ahead[at + HEADER_BYTES :]
        if (gap := _segment_offset(after)) is None:
            gap = _end_offset(after)
        length = ahead[at].value & 0x0F
        name = [] if length == NO_NAME else ahead[at + 1 : at + 1 + length]
        named_well = all(byte.fault or byte.value in _NAME_CODES for byte in name)
        # FF and F0 open a header too, but are the likeliest of strays.
        doubtful = ahead[at].value == _IDLE or not length
        faulty = any(byte.fault for byte in ahead[at : at + HEADER_BYTES])
        if gap is not None and is_header(ahead[at:]) and named_well and not (doubtful and faulty):
            candidates.append(_HeaderStart(doubtful, gap if doubtful else 0, at))
    return min(candidates).offset if candidates else None


def _segment_offset(ahead: list[Byte]) -> int | None:
    """Return where a segment starts, if only a few intact strays stand before it."""
    for at, byte in enumerate(ahead[: MAX_STRAYS + 1]):
        if byte.fault:
            break
        if byte.value == SEGMENT:
            return at
    return None


def _end_offset(ahead: list[Byte]) -> int | None:
    """Return where the signal ends, if that is within a few bytes."""
    intact = sum(not byte.fault for byte in ahead)
    return intact if intact <= MAX_STRAYS and all(byte.fault for byte in ahead[intact:]) else None


def _strays(ahead: list[Byte], in_file: bool) -> int:
    """Count the intact bytes that stand before the next block, or the end of the signal."""
    header, segment = header_offset(ahead), _segment_offset(ahead)
    offsets = (segment, header) if in_file else (header, segment)
    return next((at for at in (*offsets, _end_offset(ahead)) if at is not None), 0)
