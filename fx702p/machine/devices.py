"""What a driver may attach: a printer and a recorder, and what goes on the tape."""

from collections.abc import Callable, Generator
from enum import Enum
from typing import NamedTuple, Protocol

from fx702p.language.cells import defm_for
from fx702p.language.syntax import Value
from fx702p.machine.memory import Area

Printer = Callable[[str], None]  # is given each line of paper


class FileKind(Enum):
    """The values are the labels that the display shows while loading."""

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
        """On tape, DEFM is only the number of variables that SAVE ALL wrote."""
        has_all = self.kind is FileKind.EVERYTHING and self.values
        return defm_for(len(self.values) - 1) if has_all else None


Played = tuple[TapeFile, list[str]]  # with remarks on it


class Recorder(Protocol):
    """Both methods raise FileError, which the machine shows as ERR-9."""

    def record(self, file: TapeFile) -> list[str]:
        """Returns remarks on it."""

    def play(self, kind: FileKind | None, name: str) -> Generator[float, None, Played]:
        """A file of that kind (or any) and name (or any). A long search yields its progress."""
