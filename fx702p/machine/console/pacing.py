"""Advances the machine on a driver's clock, and gives each display its time."""

import math
import re
from collections.abc import Callable

from fx702p.language.lister import MAX_TYPED
from fx702p.machine import listings
from fx702p.machine.console.processor import Processor
from fx702p.machine.console.window import Window
from fx702p.machine.events import TICK, Event, Kind
from fx702p.machine.state import State

STATEMENTS_PER_SECOND = 60  # an assumption; no real unit was timed
_LINE_TIME = 2.0  # seconds for each line of a LIST (manual, page 32)
_GLANCE = 1.0  # seconds to read TRACE's place, or the name of a tape file
_KEY_INTERVAL = 0.02  # seconds between looks at a keyboard that stays idle
_LEAVE_THE_DISPLAY = (
    Kind.BUSY,
    Kind.SCANNING,
    Kind.NOTED,
    Kind.STOPPED,
    Kind.READY,
    Kind.SEARCHING,
)


def aligned(line: str) -> str:
    """The display right-aligns a line's number in 4 columns (pages 30 to 35)."""
    return re.sub("^[0-9]+", lambda number: number[0].rjust(4), line)


class Pacing:
    def __init__(self, state: State, processor: Processor, tell: Callable[[Event], None]) -> None:
        self.window = Window(listings.ready(state))
        self.listing = False
        self._state, self._processor, self._tell = state, processor, tell
        self._due = math.inf  # when the machine is to go on
        self._readable_until = -math.inf
        self._next: Event | None = None  # a display that waits until then

    @property
    def held(self) -> bool:
        """Whether nothing more will happen until a key is pressed."""
        return math.isinf(self._due)

    def blank(self, now: float) -> None:
        self.window.show("", now)
        self._next, self._readable_until = None, -math.inf

    def resume(self, now: float) -> None:
        self._due, self.listing = now, False

    def hold(self) -> None:
        self._due = math.inf

    def tick(self, now: float, statements: int | None) -> float:
        """Run so many statements if that is due, or one at the original's pace."""
        if now >= self._due:
            event, self._next = self._next or self._advance(now, statements), None
            if now < self._readable_until and event.kind not in _LEAVE_THE_DISPLAY:
                self._next, self._due = event, self._readable_until
            else:
                self._handle(event, now)
                self._tell(event)
        return max(0, min(self._due - now, self.window.next_move(now)))

    def _advance(self, now: float, statements: int | None) -> Event:
        state = self._state
        before = state.statements
        event = self._processor.advance(1 if statements is None else statements)
        if statements is None:
            # Counted from when it was due, so that waking late does not slow the pace.
            pace = (state.statements - before) / STATEMENTS_PER_SECOND
            self._due = max(self._due, now - TICK) + pace
        elif event.kind is Kind.SCANNING and state.scanner.idle_scans:
            self._due = now + _KEY_INTERVAL
        return event

    def _handle(self, event: Event, now: float) -> None:
        window = self.window
        self.listing = event.kind is Kind.LISTED
        match event.kind:
            case Kind.SHOWN | Kind.CLEARED | Kind.PAUSED:
                window.write(event.text, now)
            case Kind.TRACED:
                window.show(event.text, now)
                self._readable_until = now + _GLANCE
            case Kind.UNFINISHED | Kind.WAITING:
                window.write(event.text, now, unfinished=event.kind is Kind.UNFINISHED)
                self._wait(event.ticks * TICK, now)
            case Kind.SPILLED:
                window.drop(len(event.text))
            case Kind.LISTED | Kind.LOADING:
                window.show(aligned(event.text), now)
                self._wait(_LINE_TIME if self.listing else _GLANCE, now)
            case Kind.STORED:
                window.show(aligned(event.text), now)
                window.scroll(2 * MAX_TYPED, now)
            case Kind.FAILED | Kind.REFUSED:
                window.show(str(event.error), now)
                if event.kind is Kind.REFUSED:
                    self.hold()  # until a key clears the error
            case Kind.ASKING:
                window.write(event.text, now)
                self.hold()
            case Kind.READY:
                self.hold()

    def _wait(self, seconds: float, now: float) -> None:
        self._due = max(self._due, max(now, self.window.still_from) + seconds)
