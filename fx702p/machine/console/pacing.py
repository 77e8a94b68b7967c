"""Advances the machine on a driver's clock, and leaves each display up for its time.

The machine never sleeps. Instead, `Pacing` keeps the time at which it is next due to go on. Each
`tick` after that time advances it by one event, puts the event in the display's window, and moves
the due time on by what the real machine would have taken. When the machine waits for a key, the
due time is infinite.
"""

import math
import re
from collections.abc import Callable

from fx702p.machine.console.processor import Processor
from fx702p.machine.console.window import Window
from fx702p.machine.events import TICK, Event, Kind

_LIST_LINE_SECONDS = 2.0  # manual, page 32
_GLANCE_SECONDS = 1.0  # to read TRACE's place, or the name of a tape file; an assumption
_IDLE_KEY_SECONDS = 0.02  # between looks at an idle keyboard, at full speed
_EVENTS_THAT_SHOW_NOTHING = (
    Kind.BUSY,
    Kind.SCANNING,
    Kind.NOTED,
    Kind.STOPPED,
    Kind.READY,
    Kind.SEARCHING,
)


def with_number_aligned(line: str) -> str:
    """Right-align a line's number in 4 columns, as the display does (pages 30 to 35)."""
    return re.sub("^[0-9]+", lambda number: number[0].rjust(4), line)


class Pacing:
    def __init__(
        self, processor: Processor, window: Window, listener: Callable[[Event], None]
    ) -> None:
        self._processor = processor
        self._window = window
        self._listener = listener
        self._due = math.inf
        self._is_listing = False
        # TRACE's place stays up for a moment, and the next display is put off until then.
        self._readable_until = -math.inf
        self._put_off: Event | None = None

    @property
    def waits_for_key(self) -> bool:
        """Whether nothing more will happen until a key is pressed."""
        return math.isinf(self._due)

    @property
    def is_listing(self) -> bool:
        """Whether the display shows one of the lines of a LIST."""
        return self._is_listing

    def resume(self, now: float) -> None:
        """Go on at once, even from the middle of a WAIT."""
        self._due, self._is_listing = now, False

    def clear_and_resume(self, now: float) -> None:
        self._window.show("", now)
        self._put_off, self._readable_until = None, -math.inf
        self.resume(now)

    def wait_for_key(self) -> None:
        self._due = math.inf

    def end_listing(self) -> None:
        """Give up a LIST that is under way, if there is one."""
        if self._is_listing:
            self._processor.abandon_command()
            self._is_listing = False
            self.wait_for_key()

    def tick(self, now: float, statements: int | None) -> float:
        """Do what is due, and return the seconds until there is more to do.

        It runs up to `statements` at full speed or, given None, one at the real machine's pace.
        """
        if now >= self._due:
            event = self._put_off or self._advance(now, statements)
            self._put_off = None
            if now < self._readable_until and event.kind not in _EVENTS_THAT_SHOW_NOTHING:
                self._put_off, self._due = event, self._readable_until
            else:
                self._show(event, now)
                self._listener(event)
        return max(0, min(self._due - now, self._window.seconds_to_next_move(now)))

    def _advance(self, now: float, statements: int | None) -> Event:
        if statements is None:
            event, seconds = self._processor.advance_timed()
            # Counted from when it was due, so that waking a little late does not slow the pace.
            self._due = max(self._due, now - TICK) + seconds
            return event
        event = self._processor.advance(statements)
        if event.kind is Kind.SCANNING and self._processor.keyboard_is_idle:
            self._due = now + _IDLE_KEY_SECONDS
        return event

    def _show(self, event: Event, now: float) -> None:
        window = self._window
        self._is_listing = event.kind is Kind.LISTED
        match event.kind:
            case Kind.SHOWN | Kind.CLEARED | Kind.PAUSED:
                window.write(event.text, now)
            case Kind.TRACED:
                window.show(event.text, now)
                self._readable_until = now + _GLANCE_SECONDS
            case Kind.UNFINISHED | Kind.WAITING:
                window.write(event.text, now, unfinished=event.kind is Kind.UNFINISHED)
                self._leave_up_for(event.ticks * TICK, now)
            case Kind.SPILLED:
                window.drop_start(len(event.text))
            case Kind.LISTED | Kind.LOADING:
                window.show(with_number_aligned(event.text), now)
                self._leave_up_for(_LIST_LINE_SECONDS if self._is_listing else _GLANCE_SECONDS, now)
            case Kind.STORED:
                line = with_number_aligned(event.text)
                window.show(line, now)
                window.scroll(len(line), now)
            case Kind.FAILED:
                window.show(str(event.error), now)
            case Kind.REFUSED:
                window.show(str(event.error), now)
                self.wait_for_key()
            case Kind.ASKING:
                window.write(event.text, now)
                self.wait_for_key()
            case Kind.READY:
                self.wait_for_key()

    def _leave_up_for(self, seconds: float, now: float) -> None:
        """Wait so long after the end of the line has scrolled into view."""
        self._due = max(self._due, max(now, self._window.scrolling_ends) + seconds)
