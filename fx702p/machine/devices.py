"""What a driver may attach: a printer and a recorder, and what goes on the tape."""

from collections.abc import Callable, Generator
from enum import Enum
from typing import NamedTuple, Protocol

from fx702p.language.cells import defm_for
from fx702p.language.syntax import Value
from fx702p.machine.memory import Area

Printer = Callable[[str], None]  # is given each line of paper


class FileKind(Enum):
    """What a tape file holds. The values are the labels that the display shows while loading."""

    PROGRAM = "PF"
    VARIABLES = "VF"
    EVERYTHING = "PVF"


class TapeFile(NamedTuple):
    kind: FileKind
    name: str = ""
    areas: tuple[Area, ...] = ()  # one, all ten, or none
    dollar: str | None = None
    values: tuple[Value | None, ...] = ()  # of consecutive cells; None for a cleared one

    @property
    def defm(self) -> int | None:
        """The DEFM of a SAVE ALL file, which shows only in how many variables it has."""
        has_all = self.kind is FileKind.EVERYTHING and self.values
        return defm_for(len(self.values) - 1) if has_all else None


Played = tuple[TapeFile, list[str]]  # a file that was read, and the remarks on it


class Recorder(Protocol):
    """A tape recorder. Both methods may raise FileError, which the machine shows as ERR-9."""

    def record(self, file: TapeFile) -> list[str]:
        """Write a file, and return any remarks for the user."""

    def play(self, kind: FileKind | None, name: str) -> Generator[float, None, Played]:
        """Find and return a file. A kind of None, or an empty name, matches any.

        A long search yields its progress, from 0 to 1.
        """
