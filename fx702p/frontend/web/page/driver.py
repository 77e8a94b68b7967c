"""The calculator on the page: its keys, its power switch, its display and its paper."""

import math
import re
import time
from collections import deque
from collections.abc import Iterator
from pathlib import Path

from fx702p.errors import CalculatorError, FileError, printable
from fx702p.frontend.session import Session
from fx702p.frontend.web.page.listing.text import require_short
from fx702p.frontend.web.page.replies import Glass
from fx702p.language.characters import readable, straighten, upper
from fx702p.language.glyphs import GLYPHS
from fx702p.machine.calculator import WIDTH
from fx702p.machine.events import Event, Kind
from fx702p.media.tape.folder import TapeFolder

_STATEMENTS_PER_TICK = 1000  # at full speed
_BUSY = "-"  # what the step counter shows while the machine is at work
_MAX_PAPER_ROWS = 2000  # in one reply
_MAX_PASTED_KEYS = 200  # of a paste without a line end; the calculator's line holds 62
_MAX_MESSAGE_CHARACTERS = 1000


class Driver:
    """Drives a machine by the browser's keys and clock."""

    def __init__(self, tape: Path) -> None:
        self._paper: deque[str] = deque(maxlen=_MAX_PAPER_ROWS)
        self._session = Session(None, TapeFolder(tape), self._paper.append, listener=self._hear)
        self.machine = self._session.machine
        self.full_speed = False  # as the visitor has set it
        self.demonstrated: tuple[str, ...] = ()  # the displays of the latest demonstration
        self._is_demonstrating = False
        self._is_between_statements = False  # whether the latest stop was before a statement
        self._error: CalculatorError | None = None
        self._statements_at_error = 0

    @property
    def error(self) -> CalculatorError | None:
        """The error that ended the latest program, until another has run."""
        return self._error if self.machine.statements == self._statements_at_error else None

    def forget_error(self) -> None:
        self._error = None

    def press(self, face: str, *, is_held: bool) -> None:
        self._is_demonstrating = False
        if face in ("CONT", "EXE") and self.machine.stopped:
            self.machine.debugger.statements_left = None  # A step may have ended in a PRT.
        self.machine.press(_key_for(face), time.monotonic(), held=is_held)

    def release(self, face: str) -> None:
        self.machine.release(_key_for(face))

    def paste(self, text: str) -> None:
        """Enter the lines of a text, or type a text that has no line end."""
        require_short(text, "the paste")
        if re.search("[\r\n]", text):
            whole = self.machine.take_typed_line() + text
            self.machine.type_lines(self._session.paster.lines(whole))
        else:
            for character in upper(straighten(text[:_MAX_PASTED_KEYS])):
                self.press(character, is_held=False)

    def set_power(self, *, is_on: bool) -> None:
        if is_on:
            self.machine.switch_on()
        else:
            self.machine.switch_off()

    def select(self, area: int) -> None:
        self.abandon()
        self.machine.select(area)

    def run(self, area: int | None = None) -> None:
        """Give up whatever the calculator is doing, and run an area, or else the selected one."""
        self.select(self.machine.area if area is None else area)
        in_wrt_mode = "WRT" in self.machine.annunciators
        self.machine.type_lines(iter(["MODE 0", "RUN"] if in_wrt_mode else ["RUN"]))

    def step(self) -> None:
        """Go on to the start of the next statement, or stop a program that is running."""
        machine = self.machine
        if machine.question is not None:
            machine.debugger.statements_left = 0
            raise FileError("INP is asking. Type the answer on the calculator, and press EXE.")
        if machine.place and not machine.stopped:
            self.press("STOP", is_held=False)
            return
        if not machine.stopped:
            self.abandon()
        machine.take_typed_line()
        waits_for_key = self.glass().counter != _BUSY
        machine.single_step(1 if machine.stopped and self._is_between_statements else 0)
        if waits_for_key:
            machine.press("CONT", time.monotonic())

    def demonstrate(self, lines: Iterator[str]) -> None:
        """Enter some lines at full speed, in the modes that the calculator has when switched on."""
        area = self.machine.area
        self.machine.switch_off()
        self.machine.select(area)
        self.machine.type_lines(lines)
        self._is_demonstrating, self.demonstrated = True, ()

    def abandon(self) -> None:
        """Switch on, and give up a running program and any lines that wait to be entered."""
        self.machine.switch_on()
        self.forget_error()
        self.press("STOP", is_held=False)
        self.machine.select(self.machine.area)

    def tick(self) -> float:
        """Do what is due, and return the seconds until there is more, which may be infinite."""
        self.machine.full_speed = self.full_speed or self._is_demonstrating
        delay = self.machine.tick(time.monotonic(), _STATEMENTS_PER_TICK)
        if math.isinf(delay):
            self._is_demonstrating = False
        return delay

    def glass(self) -> Glass:
        view = self.machine.view(time.monotonic())
        return Glass(
            text=readable(view.text).ljust(WIDTH),
            dots=[list(GLYPHS.get(character, b"")) for character in view.text],
            cursor=view.cursor,
            annunciators=sorted(view.annunciators),
            counter=view.counter,
            is_on=self.machine.is_on,
        )

    def message(self) -> str:
        """Return the remark that stands under the calculator."""
        return printable(self.machine.view(time.monotonic()).message, _MAX_MESSAGE_CHARACTERS)

    def take_paper(self) -> list[str]:
        """Return the rows that were printed since the last call."""
        rows = list(self._paper)
        self._paper.clear()
        return rows

    def _hear(self, event: Event) -> None:
        if event.kind in (Kind.PAUSED, Kind.STOPPED):
            # Only the debugger and the STOP key say where they have stopped.
            self._is_between_statements = event.kind is Kind.STOPPED and bool(event.text)
        if event.kind is Kind.PAUSED and self._is_demonstrating:
            self.demonstrated += (readable(event.text),)
        if event.kind is Kind.FAILED and event.error and event.error.place:
            self._error, self._statements_at_error = event.error, self.machine.statements


def _key_for(face: str) -> str:
    """Return the machine's form of a typed character. The name of a key stays as it is."""
    return upper(straighten(face)) if len(face) == 1 else face
