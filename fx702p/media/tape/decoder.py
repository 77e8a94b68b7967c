"""From blocks back to tape files, keeping what is sound and naming what is not."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from fx702p.language.characters import (
    CHARACTERS,
    END_OF_LINE,
    OTHER_SPACE,
    QUOTE,
    SEPARATOR,
    SPACE,
    decode,
)
from fx702p.language.keywords import KEYWORDS
from fx702p.machine.devices import FileKind, TapeFile
from fx702p.machine.memory import AREAS, MAX_DEFM, MAX_NAME, Area
from fx702p.machine.memory.variables import size_of
from fx702p.media.tape.blocks import Block, Byte, header_kind, is_header
from fx702p.media.tape.encoder import (
    END_OF_AREA,
    HEADER_BYTES,
    LAST,
    MORE,
    NO_NAME,
    PASSWORD_LINE,
    SEGMENT,
)
from fx702p.media.tape.values import decode_variables

_SHORTEST_SEGMENT = 6  # bytes; a shorter disturbance in a leader cannot have hidden a line
_MOST_REPORTS = 500
_SIZES = [size_of(defm) for defm in range(MAX_DEFM + 1)]
_KNOWN_CODES = {*CHARACTERS, *KEYWORDS, SEPARATOR}
_ONE_SPACE = bytes.maketrans(bytes([OTHER_SPACE]), bytes([SPACE]))


class Found(NamedTuple):
    file: TapeFile
    where: str
    damage: list[str]
    remarks: list[str]
    blocks: list[bytes] | None  # exactly as they were read, if every byte was sound


def find_files(blocks: Iterable[Block]) -> Iterator[Found]:
    group: list[Block] = []
    stray: list[Block] = []  # what may turn out to have been the next file's header
    for block in blocks:
        is_segment = block[0].is_sound(SEGMENT) or block[-1].is_sound(MORE, LAST)
        if is_header(block):
            if group:
                yield _Decoder(group).found()
            group, stray = [block], []
        elif group and (is_segment or len(block) >= _SHORTEST_SEGMENT):
            group.append(block)
        elif is_segment and len(block) > 2 and (block[0].fault or block[0].value == SEGMENT):
            group, stray = [*stray, block], []
        elif len(block) == HEADER_BYTES:
            stray = [block]
        if group and not is_header(group[-1]) and group[-1][-1].is_sound(LAST):
            yield _Decoder(group).found()
            group = []
    if group:
        yield _Decoder(group).found()


def _values(block: Block) -> bytes:
    return bytes(byte.value for byte in block)


def _first_fault(block: Block) -> str:
    return next((f"{byte.fault} at {byte.where}" for byte in block if byte.fault), "")


def _line_number(item: Block) -> int | None:
    digits = _values(item[:2])[::-1].hex()
    return (
        int(digits)
        if len(digits) == 4 and digits.isdigit() and not _first_fault(item[:2])
        else None
    )


def _text(codes: bytes) -> str:
    return decode(codes.translate(_ONE_SPACE).replace(bytes([QUOTE]), b""))


class _Decoder:
    def __init__(self, blocks: list[Block]) -> None:
        self._blocks = blocks
        self._damage: list[str] = []
        self._remarks: list[str] = []
        self._kind, self._name = FileKind.PROGRAM, ""
        self._lines: list[dict[int, bytes]] = [{}]  # by area; the last is being filled
        self._variables: list[bytes] = []  # by segment
        self._variables_fault = ""

    def found(self) -> Found:
        segments = self._read_header()
        for segment in segments:
            self._read_segment(segment)
        last = self._blocks[-1][-1]
        if not (segments and last.is_sound(LAST)):
            self._report(f"the file breaks off at {last.where}")
        elif self._kind is FileKind.EVERYTHING and not self._in_variables:
            self._damage.append("an area's end is missing, so lines may be in the wrong areas")
        count = {FileKind.PROGRAM: 1, FileKind.VARIABLES: 0}.get(self._kind, len(AREAS))
        areas = tuple(map(self._area, (self._lines + [{}] * count)[:count]))
        file = self._with_variables(TapeFile(self._kind, self._name, areas))
        sound = not (self._damage or any(map(_first_fault, self._blocks))) and last.is_sound(LAST)
        blocks = list(map(_values, self._blocks)) if sound else None
        if len(self._damage) > _MOST_REPORTS:
            self._damage[_MOST_REPORTS:] = [f"and {len(self._damage) - _MOST_REPORTS} more faults"]
        return Found(file, self._blocks[0][0].where, self._damage, self._remarks, blocks)

    @property
    def _in_variables(self) -> bool:
        return self._kind is FileKind.VARIABLES or len(self._lines) > len(AREAS)

    def _read_header(self) -> list[Block]:
        """Returns the blocks that come after it."""
        header, *segments = self._blocks
        if is_header(header):
            self._kind = header_kind(header[0].value) or self._kind
            length = header[0].value & 0x0F
            self._name = "" if length == NO_NAME else _text(_values(header[1 : 1 + length]))
            # A gap after the header hid nothing if the line that it announces comes next.
            first = _line_number(header[1 + MAX_NAME :])
            while len(segments) > 1 and all(byte.fault for byte in segments[0]):
                if self._kind is not FileKind.PROGRAM or first != _line_number(segments[1][1:]):
                    break
                del segments[0]
        else:
            if any(byte.is_sound(END_OF_AREA) for block in self._blocks for byte in block):
                self._kind = FileKind.EVERYTHING
            if header[0].is_sound(SEGMENT) or header[-1].is_sound(MORE, LAST):
                self._damage.append(f"the file's start is missing before {header[0].where}")
                return self._blocks
        if fault := _first_fault(header):
            self._damage.append(f"{fault} in the header")
        elif not is_header(header):
            self._damage.append(f"the header at {header[0].where} is of no known kind")
        return segments

    def _read_segment(self, segment: Block) -> None:
        if not segment[0].is_sound(SEGMENT):
            self._report(_first_fault(segment[:1]) or f"no segment starts at {segment[0].where}")
            if all(byte.fault for byte in segment):
                return
            if segment[1:] and segment[1].is_sound(SEGMENT):
                # The true mark after a damaged leader, or else a line number: it cannot be told.
                segment = [
                    segment[0],
                    segment[1]._replace(fault=segment[0].fault or "a stray byte"),
                    *segment[2:],
                ]
        item: Block = []
        for byte in segment[1 : -1 if segment[-1].is_sound(MORE, LAST) else None]:
            ends_area = self._kind is FileKind.EVERYTHING and byte.is_sound(END_OF_AREA)
            if (byte.is_sound(END_OF_LINE) or ends_area) and not self._in_variables:
                self._read_line(item, None if ends_area else byte)
                self._lines += [{}] * ends_area
                item = []
            else:
                item.append(byte)
        if self._in_variables:
            self._variables_fault = self._variables_fault or _first_fault(item)
            self._variables.append(_values(item))
        else:
            self._read_line(item, None)

    def _read_line(self, item: Block, end: Byte | None) -> None:
        if not item:
            return
        fault = _first_fault(item)
        number, lines = _line_number(item), self._lines[-1]
        code = _values(item[2:]).translate(_ONE_SPACE)
        if fault or end is None or number is None:
            self._report(fault or f"no whole line at {item[0].where}", number)
        elif number > next(reversed(lines), -1):
            lines[number] = code
            if not _KNOWN_CODES.issuperset(code):
                self._remarks.append(
                    f"line {number} holds a code that no key types; is it damaged?"
                )
        elif self._damage and self._kind is FileKind.EVERYTHING and len(self._lines) < len(AREAS):
            self._lines.append({number: code})  # the damage took the end of an area
        else:
            self._report(f"line numbers out of order at {item[0].where}", number)

    def _report(self, what: str, number: int | None = None) -> None:
        if self._in_variables:
            self._variables_fault = self._variables_fault or what
            return
        area = f" of P{len(self._lines) - 1}" if self._kind is FileKind.EVERYTHING else ""
        before = next(reversed(self._lines[-1]), 0)
        if number is not None:
            self._damage.append(f"{what} in line {number}{area}, which is left out")
        else:
            line = f"after line {before}" if before else "before the first line"
            self._damage.append(f"{what} {line}{area}; a line may be lost")

    @staticmethod
    def _area(lines: dict[int, bytes]) -> Area:
        password = _text(lines.pop(PASSWORD_LINE, b""))[:MAX_NAME]
        return Area(password=password or None).edited(lines)

    def _with_variables(self, file: TapeFile) -> TapeFile:
        """Variables that cannot be read never keep the programs from loading."""
        fault = self._variables_fault
        with suppress(ValueError):
            dollar, values = decode_variables(self._variables)
            whole = file.kind is FileKind.VARIABLES or len(values) in _SIZES
            if (
                not fault
                and (whole or (dollar is None and not values))
                and len(values) <= _SIZES[-1]
            ):
                return file._replace(dollar=dollar, values=values)
        fault = fault or "their layout is not the one assumed here"
        if file.kind is FileKind.VARIABLES:
            self._damage.append(f"the variables cannot be read: {fault}")
        else:
            self._remarks.append(f"the variables and DEFM are left out: {fault}")
        return file
