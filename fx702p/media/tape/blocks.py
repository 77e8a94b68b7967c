"""Cuts the bytes of an image or a recording into headers and segments."""

from collections.abc import Iterator
from typing import NamedTuple

from fx702p.machine.devices import FileKind
from fx702p.machine.memory import MAX_NAME
from fx702p.media.tape.encoder import HEADER_BYTES, KIND_CODES, LAST, MORE, NO_NAME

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


def split(run: list[Byte]) -> Iterator[Block]:
    start = 0
    while start < len(run):
        if run[start].is_sound(0):  # casutil's padding
            start += 1
            continue
        if is_header(run[start : start + 1]):
            end = start + HEADER_BYTES
        else:
            ends = (i + 1 for i in range(start + 1, len(run)) if run[i].is_sound(MORE, LAST))
            end = next(ends, len(run))
        yield run[start:end]
        start = end
