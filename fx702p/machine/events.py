"""What the machine reports to whoever drives it."""

from collections.abc import Generator
from enum import Enum, auto
from typing import NamedTuple

from fx702p.errors import CalculatorError
from fx702p.language.characters import readable

TICK = 0.05  # seconds

# The columns of a line that PRT or DMS filled with a number. All others came from strings.
NumberColumns = tuple[range, ...]


class Kind(Enum):
    SHOWN = auto()  # `text` is on the display, and the machine goes on
    TRACED = auto()  # likewise, and `text` is the place of the line about to run
    UNFINISHED = auto()  # `PRT ...;` has left `text` on the display, and more may follow
    SPILLED = auto()  # `text` has left the start of a very long unfinished line
    LISTED = auto()  # `text` is one of several lines, each to be shown for a while
    STORED = auto()  # the line `text` is now in the program; empty if one was deleted
    EDITING = auto()  # the line `text` is put up for editing
    CLEARED = auto()  # the display is blank
    PAUSED = auto()  # `text` is on the display until CONT
    WAITING = auto()  # `text` is on the display for `ticks`
    SEARCHING = auto()  # the recorder is still at work, and has done `progress` of it
    LOADING = auto()  # `text` names the tape file that is being read
    ASKING = auto()  # INP shows `text` and needs an answer
    REFUSED = auto()  # the answer gave `error`, and INP will ask again
    STOPPED = auto()  # until CONT; `text` says why, unless it is a STOP or TRACE's stop
    FAILED = auto()  # `error` has ended the program or the calculation
    NOTED = auto()  # `text` is a remark of the emulator's own
    SCANNING = auto()  # KEY is about to be read
    BUSY = auto()  # the slice of statements is used up
    READY = auto()  # there is nothing left to do


_TRANSCRIBED = (
    *(Kind.PAUSED, Kind.WAITING, Kind.SHOWN, Kind.ASKING),
    *(Kind.TRACED, Kind.SPILLED, Kind.LISTED, Kind.EDITING),
)


class Event(NamedTuple):
    """One report of the machine. Its kind says which of the other fields are filled."""

    kind: Kind
    text: str = ""
    ticks: int = 0
    error: CalculatorError | None = None
    progress: float = 0
    numbers: NumberColumns = ()  # where they stand in `text`
    question: int = 0  # which of its variables an INP asks for, counted from 0

    @property
    def line(self) -> str | None:
        """The line that this event adds to a transcript, or None if it adds none."""
        if self.kind in _TRANSCRIBED or (self.kind is Kind.STOPPED and self.text):
            return readable(self.text)
        return str(self.error) if self.error else None


class View(NamedTuple):
    """Everything that the display shows at one moment."""

    text: str  # the 20 characters
    cursor: int | None
    annunciators: frozenset[str]
    counter: str  # the free steps in WRT mode, and a minus sign while it calculates
    message: str  # the emulator's latest remark, which the real machine has no place for


# A job yields events, and is sent the answer to each ASKING.
Job = Generator[Event, str, None]
