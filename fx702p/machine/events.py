"""What the machine reports to whoever drives it."""

from collections.abc import Generator
from enum import Enum, auto
from typing import NamedTuple

from fx702p.errors import CalculatorError


class Kind(Enum):
    SHOWN = auto()  # `text` is on the display, and the machine goes on
    LISTED = auto()  # `text` is one of several lines, each to be shown for a while
    STORED = auto()  # the line `text` is now in the program; empty if one was deleted
    EDITING = auto()  # the line `text` is put up for editing
    CLEARED = auto()  # a bare PRT has blanked the display
    PAUSED = auto()  # `text` is on the display until CONT
    WAITING = auto()  # `text` is on the display for `ticks`
    ASKING = auto()  # INP shows `text` and needs an answer
    REFUSED = auto()  # the answer gave `error`, and INP will ask again
    STOPPED = auto()  # until CONT; `text` says why, unless it is a STOP or a trace step
    FAILED = auto()  # `error` has ended the program or the calculation
    NOTED = auto()  # `text` is a remark of the emulator's own
    SCANNING = auto()  # KEY is about to be read
    BUSY = auto()  # the slice of statements is used up
    READY = auto()  # there is nothing left to do


TICK = 0.05  # seconds


class Event(NamedTuple):
    kind: Kind
    text: str = ""
    ticks: int = 0
    error: CalculatorError | None = None


# A job yields events, and is sent the answer to each ASKING.
Job = Generator[Event, str, None]
