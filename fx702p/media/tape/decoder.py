"""Turns blocks back into tape files, keeping what is intact and naming what is not.

The blocks are first grouped into files, each from a header to a segment that is marked as the last.
A file's segments are then cut into lines at their end marks. A line with a faulty byte is left out
and reported. Damage can also take a header or the end of an area, so the kind of file is then
guessed from its marks, and a new area is assumed where the line numbers start again.
"""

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
_MAX_REPORTS = 500
_SIZES = [size_of(defm) for defm in range(MAX_DEFM + 1)]  # the variables of each DEFM
_KNOWN_CODES = {*CHARACTERS, *KEYWORDS, SEPARATOR}
_ONE_SPACE = bytes.maketrans(bytes([OTHER_SPACE]), bytes([SPACE]))


class Found(NamedTuple):
    """A file on a tape, with what went wrong in reading it."""

    file: TapeFile
    where: str  # the position of its start
    damage: list[str]  # what keeps it from loading
    remarks: list[str]  # what does not
    blocks: list[bytes] | None  # exactly as they were read, if every byte was intact


def find_files(blocks: Iterable[Block]) -> Iterator[Found]:
    """Group the blocks into files, and decode each. Short bursts of noise are passed over."""
    group: list[Block] = []
    stray: list[Block] = []  # what may turn out to have been the next file's header
    for block in blocks:
        is_segment = block[0].is_intact(SEGMENT) or block[-1].is_intact(MORE, LAST)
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
        if group and not is_header(group[-1]) and group[-1][-1].is_intact(LAST):
            yield _Decoder(group).found()
            group = []
    if group:
        yield _Decoder(group).found()


def _values(block: Block) -> bytes:
    return bytes(byte.value for byte in block)


def _first_fault(block: Block) -> str:
    """Describe the first faulty byte of a block, or return an empty text if it has none."""
    return next((f"{byte.fault} at {byte.where}" for byte in block if byte.fault), "")


def _line_number(line_bytes: Block) -> int | None:
    """Read the first two bytes as BCD with the low byte first, or return None if they are not."""
    digits = _values(line_bytes[:2])[::-1].hex()
    if len(digits) == 4 and digits.isdigit() and not _first_fault(line_bytes[:2]):
        return int(digits)
    return None


def _text(codes: bytes) -> str:
    return decode(codes.translate(_ONE_SPACE).replace(bytes([QUOTE]), b""))


class _Decoder:
    """Decodes the blocks of one file."""

    def __init__(self, blocks: list[Block]) -> None:
        self._blocks = blocks
        self._damage: list[str] = []
        self._remarks: list[str] = []
        self._kind = FileKind.PROGRAM
        self._name = ""
        self._lines: list[dict[int, bytes]] = [{}]  # by area; the last is being filled
        self._variables: list[bytes] = []  # by segment
        self._variables_fault = ""

    def found(self) -> Found:
        segments = self._read_header()
        for segment in segments:
            self._read_segment(segment)
        last = self._blocks[-1][-1]
        if not (segments and last.is_intact(LAST)):
            self._report(f"the file breaks off at {last.where}")
        elif self._kind is FileKind.EVERYTHING and not self._in_variables:
            self._damage.append("an area's end is missing, so lines may be in the wrong areas")
        count = {FileKind.PROGRAM: 1, FileKind.VARIABLES: 0}.get(self._kind, len(AREAS))
        areas = tuple(map(self._area, (self._lines + [{}] * count)[:count]))
        file = self._with_variables(TapeFile(self._kind, self._name, areas))
        is_damaged = self._damage or any(map(_first_fault, self._blocks))
        is_whole = last.is_intact(LAST) and not is_damaged
        blocks = list(map(_values, self._blocks)) if is_whole else None
        if len(self._damage) > _MAX_REPORTS:
            self._damage[_MAX_REPORTS:] = [f"and {len(self._damage) - _MAX_REPORTS} more faults"]
        return Found(file, self._blocks[0][0].where, self._damage, self._remarks, blocks)

    @property
    def _in_variables(self) -> bool:
        """Whether all the programs have been read, so that what follows is variables."""
        return self._kind is FileKind.VARIABLES or len(self._lines) > len(AREAS)

    def _read_header(self) -> list[Block]:
        """Read the file's kind and name, and return the blocks that come after the header."""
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
            if any(byte.is_intact(END_OF_AREA) for block in self._blocks for byte in block):
                self._kind = FileKind.EVERYTHING
            if header[0].is_intact(SEGMENT) or header[-1].is_intact(MORE, LAST):
                self._damage.append(f"the file's start is missing before {header[0].where}")
                return self._blocks
        if fault := _first_fault(header):
            self._damage.append(f"{fault} in the header")
        elif not is_header(header):
            self._damage.append(f"the header at {header[0].where} is of no known kind")
        return segments

    def _read_segment(self, segment: Block) -> None:
        if not segment[0].is_intact(SEGMENT):
            self._report(_first_fault(segment[:1]) or f"no segment starts at {segment[0].where}")
            if all(byte.fault for byte in segment):
                return
            if segment[1:] and segment[1].is_intact(SEGMENT):
                # The true mark after a damaged leader, or else a line number: it cannot be told.
                segment = [
                    segment[0],
                    segment[1]._replace(fault=segment[0].fault or "a stray byte"),
                    *segment[2:],
                ]
        line_bytes: Block = []
        body = segment[1:-1] if segment[-1].is_intact(MORE, LAST) else segment[1:]
        for byte in body:
            ends_area = self._kind is FileKind.EVERYTHING and byte.is_intact(END_OF_AREA)
            if (byte.is_intact(END_OF_LINE) or ends_area) and not self._in_variables:
                self._read_line(line_bytes, None if ends_area else byte)
                if ends_area:
                    self._lines.append({})
                line_bytes = []
            else:
                line_bytes.append(byte)
        if self._in_variables:
            self._variables_fault = self._variables_fault or _first_fault(line_bytes)
            self._variables.append(_values(line_bytes))
        else:
            self._read_line(line_bytes, None)

    def _read_line(self, line_bytes: Block, end: Byte | None) -> None:
        if not line_bytes:
            return
        fault = _first_fault(line_bytes)
        number, lines = _line_number(line_bytes), self._lines[-1]
        code = _values(line_bytes[2:]).translate(_ONE_SPACE)
        if fault or end is None or number is None:
            self._report(fault or f"no whole line at {line_bytes[0].where}", number)
        elif number > next(reversed(lines), -1):
            lines[number] = code
            if not _KNOWN_CODES.issuperset(code):
                self._remarks.append(
                    f"line {number} holds a code that no key types; is it damaged?"
                )
        elif self._damage and self._kind is FileKind.EVERYTHING and len(self._lines) < len(AREAS):
            self._lines.append({number: code})  # the damage took the end of an area
        else:
            self._report(f"line numbers out of order at {line_bytes[0].where}", number)

    def _report(self, what: str, number: int | None = None) -> None:
        """Record damage, with the line that it cost or the line after which it lies."""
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
        """Add the variables to a file. If they cannot be read, its programs still load."""
        fault = self._variables_fault
        with suppress(ValueError):
            dollar, values = decode_variables(self._variables)
            if file.kind is FileKind.VARIABLES:
                count_fits = len(values) <= _SIZES[-1]
            else:
                count_fits = len(values) in _SIZES or (dollar is None and not values)
            if count_fits and not fault:
                return file._replace(dollar=dollar, values=values)
        fault = fault or "their layout is not the one assumed here"
        if file.kind is FileKind.VARIABLES:
            self._damage.append(f"the variables cannot be read: {fault}")
        else:
            self._remarks.append(f"the variables and DEFM are left out: {fault}")
        return file
