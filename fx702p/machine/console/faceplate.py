"""What each key does, and what the glass then shows."""

from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain

from fx702p.errors import CalculatorError
from fx702p.language.characters import CODES, to_machine
from fx702p.language.keywords import KEYWORD_CODES
from fx702p.language.lister import MAX_TYPED, explanation
from fx702p.machine import listings
from fx702p.machine.console.edited_line import EditedLine
from fx702p.machine.console.keypad import KEYS, RUB_OUT
from fx702p.machine.console.pacing import Pacing, aligned
from fx702p.machine.console.processor import Processor
from fx702p.machine.display import WIDTH
from fx702p.machine.engine.run import Run
from fx702p.machine.events import Event, Kind, View
from fx702p.machine.state import State
from fx702p.number.formats import Format, show

# What SIN, COS and TAN become after ARC, HYP, or both.
_VARIANTS = {
    "SIN": ("SIN", "ASN", "HSN", "AHS"),
    "COS": ("COS", "ACS", "HCS", "AHC"),
    "TAN": ("TAN", "ATN", "HTN", "AHT"),
}
_COMMAND_KEYS = {"ASTAT", "SAC", *(f"P{area}" for area in range(10))}
_MODE_DIGITS = set("012345678")
_MOVES = {"←": -1, "→": 1, "HOME": -10_000}
_MOST_TYPED_AHEAD, _MOST_WAITING_FOR_KEY = 5000, 4
_FULL = f"the line is full: {MAX_TYPED} characters fit, and spaces count"


def _character(face: str) -> str:
    return " " if face == "SPC" else face


class Faceplate:
    def __init__(self, state: State, run: Run, processor: Processor) -> None:
        self.message = ""
        self._state, self._run, self._processor = state, run, processor
        self._pacing = Pacing(state, processor, self._notice)
        self._presses: deque[str] = deque(maxlen=_MOST_TYPED_AHEAD)
        self._held: list[str] = []
        self._program_reads_keys = False
        self._lines: Iterator[str] = iter(())
        self._shifts: set[str] = set()  # F1, F2, ARC, HYP and MODE act on the next key
        self._line: EditedLine | None = None
        self._editing = False  # whether EXE puts up the next line of the program

    @property
    def _busy(self) -> bool:
        """Whether a key has to wait. One pressed during a LIST ends it instead."""
        return not (self._pacing.held or self._pacing.listing)

    def press(self, face: str, now: float, held: bool) -> None:
        if held and face not in self._held:
            self._held.append(face)
        if face in ("AC", "STOP"):
            self._lines = iter(())
            self._presses.clear()
            self._shifts.clear()
            (self._all_clear if face == "AC" else self._stop)(now)
        elif self._busy or self._presses:
            self._presses.append(face)
        else:
            self._act(face, now)

    def release(self, face: str) -> None:
        self._held = [other for other in self._held if other != face]

    def next_press(self) -> str:
        """What KEY finds: a press that it has not seen yet, or else a key that is held down."""
        self._program_reads_keys = True
        unseen = (face for face in self._presses if _character(face) in CODES)
        self._presses = deque(unseen, _MOST_WAITING_FOR_KEY)
        if self._presses:
            return _character(self._presses.popleft())
        return next((c for c in map(_character, reversed(self._held)) if c in CODES), "")

    def type_lines(self, lines: Iterator[str]) -> None:
        self._lines = chain(self._lines, lines)
        self._end_listing()

    def show_ready(self) -> None:
        self._end_listing()
        self._line, self._editing, self._processor.lines.result = None, False, ""
        self._pacing.blank(0)
        self._pacing.resume(0)  # it may have been in a WAIT
        self._pacing.window.show(listings.ready(self._state), 0)

    def take_typed_line(self) -> str:
        line, self._line = self._line, None
        return line.text if line and not self._editing else ""

    def tick(self, now: float, statements: int | None) -> float:
        delay = self._pacing.tick(now, statements)
        if not self._pacing.held:
            return delay
        # Keys pressed while a program ran were meant for it if it reads KEY, or else for later.
        if self._program_reads_keys:
            self._presses, self._program_reads_keys = deque(maxlen=_MOST_TYPED_AHEAD), False
        if self._run.running and self._run.question is None and not self._presses:
            return self._past_refusal(now, delay)
        if (line := next(self._lines, None)) is not None:
            self._editing = False
            self._execute(line, now)
        elif self._presses:
            self._act(self._presses.popleft(), now)
        else:
            self._lines = iter(())
            return delay
        return 0

    def view(self, now: float) -> View:
        text, cursor = self._pacing.window.text(now), None
        if self._line is not None:
            start = max(0, self._line.cursor - WIDTH + 1)
            text, cursor = self._line.text[start : start + WIDTH], self._line.cursor - start
        elif not text and not self._busy:
            cursor = 0
        lit = frozenset({*self._processor.annunciators(), *self._shifts})
        free = str(self._state.memory.free) if self._state.writing else ""
        counter = "-" if self._busy else free
        return View(to_machine(text)[:WIDTH].ljust(WIDTH), cursor, lit, counter, self.message)

    def _past_refusal(self, now: float, delay: float) -> float:
        """A refused answer shows until there is a new one, which then has to find its question."""
        if (line := next(self._lines, None)) is None:
            return delay
        self._lines = chain([line], self._lines)
        self._pacing.resume(now)
        return 0

    def _notice(self, event: Event) -> None:
        if event.kind is Kind.EDITING:
            self._put_up(event.text)
        elif event.kind is Kind.STORED and self._editing and event.text:
            self._put_up(listings.call_up(self._state))
        elif event.kind is Kind.SEARCHING:
            self.message = f"listening to the tape: {event.progress:.0%}"
        elif event.kind is Kind.LOADING and self.message.startswith("listening"):
            self.message = ""
        elif event.error:
            self.message = explanation(event.error).split("\n")[0]
        elif event.kind in (Kind.NOTED, Kind.STOPPED) and event.text:
            self.message = event.text

    def _put_up(self, line: str) -> None:
        self._line, self._editing = EditedLine(aligned(line)), bool(line)

    def _act(self, face: str, now: float) -> None:
        shifts, self._shifts = self._shifts, set()
        key = KEYS.get(face)
        if face in ("F1", "F2", "MODE"):
            self._shifts = set() if face in shifts else {face}
        elif "MODE" in shifts:
            if face in _MODE_DIGITS:
                self._command(f"MODE {face}", now, keeps_display=face not in "01")
        elif key and "F2" in shifts and key.second:
            self._type(key.second + " ", now)
        elif key and shifts & {"F1", "ARC", "HYP"} and key.first:
            self._first_function(key.first, shifts, now)
        else:
            self._plain(face, now)

    def _first_function(self, legend: str, shifts: set[str], now: float) -> None:
        if legend in ("ARC", "HYP"):
            self._shifts = shifts - {"F1"} | {legend}
        elif legend in _VARIANTS:
            self._type(_VARIANTS[legend][("ARC" in shifts) + 2 * ("HYP" in shifts)] + " ", now)
        elif legend in _COMMAND_KEYS:
            self._command(legend, now)
        elif legend in KEYWORD_CODES and legend != "DEL":
            self._type(legend if legend.endswith(("(", "#")) else legend + " ", now)
        else:
            self._plain(legend, now)

    def _plain(self, face: str, now: float) -> None:
        line = self._line
        if face in ("EXE", "CONT"):
            self._exe_or_cont(face, now)
        elif face in ("STAT", "DEL"):
            if self._state.writing:
                self._type(face + " ", now)
            else:
                self._execute(f"{line.text if line else ''} {face}", now)
        elif face == "ANS":
            self._type(show(self._state.answer, Format()), now)
        elif face in _MOVES:
            if line:
                line.move(_MOVES[face])
            else:
                self._pacing.window.scroll(_MOVES[face], now)
        elif face == RUB_OUT:
            if line:
                line.rub_out()
        elif face == "INS":
            if line and not line.insert_space():
                self.message = _FULL
        else:
            self._type(_character(face), now)

    def _type(self, text: str, now: float) -> None:
        if self._line is None:
            lines = self._processor.lines
            self._line = EditedLine(lines.start_for(text) if self._run.question is None else "")
            lines.result = self.message = ""
            self._end_listing()
            if self._run.running:
                self._pacing.resume(now)  # past a refused answer, to its question
        if not self._line.type(text):
            self.message = _FULL

    def _exe_or_cont(self, face: str, now: float) -> None:
        run, text = self._run, self._line.text if self._line else ""
        if self._pacing.listing or (run.running and run.question is None):
            self._pacing.resume(now)
        elif face == "EXE" and (text.strip() or run.question is not None):
            self._execute(text, now)
            if self._state.writing and text.strip() == "LIST":
                self._processor.command("LIST 0", typed=text)  # it puts up the first line
        elif run.stopped:
            self._command("CONT", now)

    def _execute(self, text: str, now: float) -> None:
        self._clear(now)
        self._processor.enter(text)

    def _command(self, text: str, now: float, *, keeps_display: bool = False) -> None:
        if keeps_display:
            self._end_listing()
            self._pacing.resume(now)
        else:
            self._editing = False
            self._clear(now)
        self._processor.command(text)

    def _clear(self, now: float) -> None:
        self._end_listing()
        # A line that was cut short says so until the next one is begun.
        self._line, self.message = None, _FULL if self.message == _FULL and self._line else ""
        self._pacing.blank(now)
        self._pacing.resume(now)

    def _stop(self, now: float) -> None:
        if self._pacing.listing:
            self._pacing.hold()
        elif self._run.question is not None:
            self._execute("", now)
        elif self._run.running or self._busy:
            self._processor.stop()
            self._pacing.resume(now)
        elif self._run.stopped:
            self._command("STOP", now)

    def _all_clear(self, now: float) -> None:
        """AC ends a running program, but not one that waits at INP (manual, page 58)."""
        if self._busy:
            self._processor.abandon_command()
            if self._run.running and self._run.question is None:
                self._run.cancel()
        self._clear(now)
        with suppress(CalculatorError):  # AC has to work, whatever the printer does
            self._state.print("")
        self._editing, self._processor.lines.result, self.message = False, "", ""

    def _end_listing(self) -> None:
        if self._pacing.listing:
            self._processor.abandon_command()
            self._pacing.listing = False
            self._pacing.hold()
