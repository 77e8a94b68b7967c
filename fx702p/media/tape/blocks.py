"""Cuts the bytes of an image or a recording into headers and segments."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from fx702p.language.characters import CHARACTERS, OTHER_SPACE
from fx702p.machine.devices import FileKind
from fx702p.machine.memory import MAX_NAME
from fx702p.media.tape.encoder import HEADER_BYTES, KIND_CODES, LAST, MORE, NO_NAME, SEGMENT

MOST_STRAYS = 5  # bytes on either side of a block, as many as casutil skips
_NAME_CODES = {*CHARACTERS, OTHER_SPACE}
_IDLE = 0xFF  # what a click in a leader reads as
_KINDS = {code: kind for kind, code in KIND_CODES.items()}


class Byte(NamedTuple):
    value: int
    position: float | int  # seconds into a recording, or the offset in an image
    fault: str = ""

    @property
    def where(self) -> str:
        if isinstance(self.position, int):
            return f"byte {self.position}"
        minutes, hundredths = divmod(round(self.position * 100), 6000)
        return f"{minutes}:{hundredths / 100:05.2f}"

    def is_sound(self, *values: int) -> bool:
        return not self.fault and self.value in values


Block = list[Byte]


def header_kind(value: int) -> FileKind | None:
    length = value & 0x0F
    return _KINDS.get(value & 0xF0) if length <= MAX_NAME or length == NO_NAME else None


def is_header(block: Block) -> bool:
    return not block[0].fault and header_kind(block[0].value) is not None


def image_run(data: bytes) -> list[Byte]:
    return [Byte(value, at) for at, value in enumerate(data)]


def split(runs: Iterable[list[Byte]]) -> Iterator[Block]:
    """A run is a whole image, or what lies between two leaders."""
    in_file = False
    for run in runs:
        start = 0
        while start < len(run):
            if run[start].is_sound(0):  # casutil's padding
                start += 1
                continue
            start += _strays(run[start : start + 3 * MOST_STRAYS + HEADER_BYTES + 1], in_file)
            if start == len(run):
                break
            if is_header(run[start : start + 1]):
                end = start + HEADER_BYTES
            else:
                ends = (i + 1 for i in range(start + 1, len(run)) if run[i].is_sound(MORE, LAST))
                end = next(ends, len(run))
            yield (block := run[start:end])
            in_file = is_header(block) or not block[-1].is_sound(LAST)
            start = end


def header_offset(ahead: list[Byte]) -> int | None:
    """Where a header starts among the first few bytes, given what must follow one."""
    candidates = []
    for at in range(min(2 * MOST_STRAYS + 1, len(ahead) - HEADER_BYTES + 1)):
        if ahead[at].fault:
            break
        after = ahead[at + HEADER_BYTES :]
        if (gap := _segment_offset(after)) is None:
            gap = _end_offset(after)
        length = ahead[at].value & 0x0F
        name = ahead[at + 1 :][: 0 if length == NO_NAME else length]
        named_well = all(byte.fault or byte.value in _NAME_CODES for byte in name)
        # FF and F0 open a header too, but are the likeliest of strays.
        doubtful = ahead[at].value == _IDLE or not length
        faulty = any(byte.fault for byte in ahead[at : at + HEADER_BYTES])
        if gap is not None and is_header(ahead[at:]) and named_well and not (doubtful and faulty):
            candidates.append((doubtful, gap * doubtful, at))
    return min(candidates)[-1] if candidates else None


def _segment_offset(ahead: list[Byte]) -> int | None:
    for at, byte in enumerate(ahead[: MOST_STRAYS + 1]):
        if byte.fault:
            break
        if byte.value == SEGMENT:
            return at
    return None


def _end_offset(ahead: list[Byte]) -> int | None:
    """Where the signal ends, if that is within a few bytes."""
    sound = sum(not byte.fault for byte in ahead)
    return sound if sound <= MOST_STRAYS and all(byte.fault for byte in ahead[sound:]) else None


def _strays(ahead: list[Byte], in_file: bool) -> int:
    """How many sound bytes stand before the next block, or the end of the signal."""
    header, segment = header_offset(ahead), _segment_offset(ahead)
    offsets = (segment, header) if in_file else (header, segment)
    return next((at for at in (*offsets, _end_offset(ahead)) if at is not None), 0)
