"""Advances the machine in real time, and keeps what its display shows meanwhile."""

import math

from fx702p.frontend.session import Session
from fx702p.frontend.terminal.messages import explanation
from fx702p.machine import listings
from fx702p.machine.display import WIDTH
from fx702p.machine.events import TICK, Event, Kind

STATEMENTS_PER_SECOND = 60  # an assumption; no real unit was timed
_LINE_TIME = 2.0  # seconds for each line of a LIST (manual, page 32)
_SCROLL_TIME = 0.15  # seconds for each character
_FULL_SPEED_SLICE = 100  # statements; few enough for STOP to answer within a tenth of a second
_KEY_INTERVAL = 0.02  # seconds between looks at a keyboard that stays idle


class Playback:
    def __init__(self, session: Session, full_speed: bool) -> None:
        self.full_speed = full_speed
        self.put_up: str | None = None  # a line that LIST has called up for editing
        self.editing = False
        self.listing = False
        self.idle_keys = False  # whether KEY found nothing when it last looked
        self._session = session
        self._calculator = session.calculator
        self._due = math.inf  # when the machine is to go on
        self.text, self._shown_at = listings.ready(session.calculator.state), 0.0
        self._scrolled: int | None = None

    @property
    def held(self) -> bool:
        """Whether nothing more will happen until a key is pressed."""
        return math.isinf(self._due)

    def show(self, text: str, now: float) -> None:
        self.text, self._shown_at, self._scrolled = text, now, None

    def resume(self, now: float) -> None:
        self._due, self.listing = now, False

    def hold(self) -> None:
        self._due = math.inf

    def scroll(self, columns: int, now: float) -> None:
        self._scrolled = max(0, min(self._overhang, self._offset(now) + columns))

    def window(self, now: float) -> str:
        """The 20 characters in view."""
        if unfinished := self._calculator.state.display.text:
            return unfinished[-WIDTH:]
        return self.text[self._offset(now) :][:WIDTH]

    @property
    def _overhang(self) -> int:
        return max(0, len(self.text.rstrip()) - WIDTH)

    def _offset(self, now: float) -> int:
        if self._scrolled is not None:
            return self._scrolled
        # A long line rests for a moment before it starts to move.
        return max(0, min(self._overhang, int((now - self._shown_at) / _SCROLL_TIME) - 3))

    def tick(self, now: float) -> float:
        """Do what is due. Returns the seconds until there is more to do, which may be infinite."""
        if now >= self._due:
            state = self._calculator.state
            before = state.statements
            event = self._session.advance(_FULL_SPEED_SLICE if self.full_speed else 1)
            pace = 0 if self.full_speed else (state.statements - before) / STATEMENTS_PER_SECOND
            # Counted from when it was due, so that waking late does not slow the pace.
            self._due = max(self._due, now - TICK) + pace
            self._handle(event, now)
        scrolling = self._scrolled is None and self._offset(now) < self._overhang
        return max(0, min(self._due - now, _SCROLL_TIME if scrolling else math.inf))

    def _handle(self, event: Event, now: float) -> None:
        self.listing = event.kind is Kind.LISTED
        match event.kind:
            case Kind.SHOWN | Kind.CLEARED | Kind.PAUSED:
                self.show(event.text, now)
            case Kind.WAITING | Kind.LISTED:
                self.show(event.text, now)
                pause = _LINE_TIME if self.listing else event.ticks * TICK
                scrolling = self._overhang and (self._overhang + 3) * _SCROLL_TIME
                self._due = max(self._due, now + pause + (0 if self.full_speed else scrolling))
            case Kind.STORED if self.editing and event.text:
                self.put_up = listings.call_up(self._calculator.state)
            case Kind.STORED:
                self.show(event.text, now)
                self._scrolled = self._overhang
            case Kind.EDITING:
                self.put_up = event.text
            case Kind.FAILED | Kind.REFUSED if event.error:
                self.show(str(event.error), now)
                self._session.note(explanation(event.error).split("\n")[0])
                if event.kind is Kind.REFUSED:
                    self.hold()  # until a key clears the error
            case Kind.NOTED | Kind.STOPPED if event.text:
                self._session.note(event.text)
            case Kind.SCANNING if self.idle_keys and self.full_speed:
                self._due = now + _KEY_INTERVAL
            case Kind.ASKING:
                self.show(event.text, now)
                self.hold()
            case Kind.READY:
                self.hold()
