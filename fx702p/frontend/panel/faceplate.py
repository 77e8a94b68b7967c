"""What each key does, and what the display then shows. It knows nothing of the terminal."""

from argparse import Namespace
from collections import deque
from typing import NamedTuple

from fx702p.errors import CalculatorError, FileError
from fx702p.frontend.panel.playback import Playback
from fx702p.frontend.session import Session
from fx702p.language.characters import CODES
from fx702p.language.keywords import KEYWORD_CODES
from fx702p.machine.console.edited_line import Line
from fx702p.machine.console.keypad import KEYS, RUB_OUT
from fx702p.machine.display import WIDTH
from fx702p.number.formats import Format, show

# What SIN, COS and TAN become after ARC, HYP, or both.
_VARIANTS = {
    "SIN": ("SIN", "ASN", "HSN", "AHS"),
    "COS": ("COS", "ACS", "HCS", "AHC"),
    "TAN": ("TAN", "ATN", "HTN", "AHT"),
}
_COMMAND_KEYS = {"ASTAT", "SAC", *(f"P{area}" for area in range(10))}
_MOST_TYPED_AHEAD, _MOST_WAITING_FOR_KEY = 5000, 4


class View(NamedTuple):
    text: str
    cursor: int | None
    annunciators: frozenset[str]
    counter: str
    message: str
    full_speed: bool


class Faceplate:
    def __init__(self, options: Namespace) -> None:
        self.message = ""
        self._presses: deque[str] = deque(maxlen=_MOST_TYPED_AHEAD)
        self._program_reads_keys = False
        self._pasted: deque[str] = deque()
        self._shifts: set[str] = set()  # F1, F2, ARC, HYP and MODE act on the next key
        self._line: Line | None = None
        self.session = Session(options, self._next_press, self._note)
        self._calculator = self.session.calculator
        self.playback = Playback(self.session, options.fast)
        if self.session.warnings:
            self.message = self.session.warnings[-1]
        elif options.files:
            self.message = f"Type RUN and press Enter to start P{self._calculator.state.area}."

    def _note(self, text: str) -> None:
        self.message = text

    def _next_press(self) -> str:
        self._program_reads_keys = True
        faces = (" " if face == "SPC" else face for face in self._presses)
        self._presses = deque((face for face in faces if face in CODES), _MOST_WAITING_FOR_KEY)
        self.playback.idle_keys = not self._presses
        return self._presses.popleft() if self._presses else ""

    @property
    def _busy(self) -> bool:
        """Whether a program is running, and not waiting for an answer or a key after an error."""
        return self._calculator.run.running and not self.playback.held

    def tick(self, now: float) -> float:
        """Do what is due. Returns the seconds until there is more to do."""
        delay = self._advance(now)
        if not self.playback.held:
            return delay
        # Keys pressed while a program ran were meant for it if it reads KEY, or else for later.
        if self._program_reads_keys:
            self._presses, self._program_reads_keys = deque(maxlen=_MOST_TYPED_AHEAD), False
        if self._pasted:
            self._execute(self._pasted.popleft(), now)
        elif self._presses:
            self._act(self._presses.popleft(), now)
        else:
            return delay
        return 0

    def _advance(self, now: float) -> float:
        delay = self.playback.tick(now)
        if self.playback.put_up is not None:
            self._line = Line(self.playback.put_up)
            self.playback.editing, self.playback.put_up = bool(self._line.text), None
        return delay

    def view(self, now: float) -> View:
        text, cursor = self.playback.window(now), None
        if self._line is not None:
            start = max(0, self._line.cursor - WIDTH + 1)
            text, cursor = self._line.text[start : start + WIDTH], self._line.cursor - start
        elif not text and not self._busy:
            cursor = 0
        lit = frozenset({*self._calculator.annunciators(), *self._shifts})
        counter = "-" if self._busy else str(self._calculator.memory.free)
        return View(text.ljust(WIDTH), cursor, lit, counter, self.message, self.playback.full_speed)

    def paste(self, text: str) -> None:
        try:
            self._pasted += self.session.paste(text)
        except CalculatorError as error:
            self._note(f"{error}: {error.cause}")
        except FileError as error:
            self._note(str(error))

    def press(self, face: str, now: float) -> None:
        """Press a key, named by its face, or type a character that has no key to itself."""
        self._settle(now)
        if face in ("AC", "STOP"):
            self._pasted.clear()
            self._presses.clear()
            self._shifts.clear()
            (self._all_clear if face == "AC" else self._stop)(now)
        elif self._busy or self._presses:
            self._presses.append(face)
        else:
            self._act(face, now)

    def _act(self, face: str, now: float) -> None:
        shifts, self._shifts = self._shifts, set()
        key = KEYS.get(face)
        if face in ("F1", "F2", "MODE"):
            self._shifts = set() if face in shifts else {face}
        elif "MODE" in shifts:
            if face in "012345678":
                self._mode(face, now)
        elif key and "F2" in shifts and key.second:
            self._type(key.second + " ", now)
        elif key and shifts & {"F1", "ARC", "HYP"} and key.first:
            self._first_function(key.first, shifts, now)
        else:
            self._plain(face, now)

    def _settle(self, now: float) -> None:
        """Let the machine finish what takes no time, so that keys typed ahead find it ready."""
        for _ in range(20):
            if self.tick(now):
                break

    def _first_function(self, legend: str, shifts: set[str], now: float) -> None:
        if legend in ("ARC", "HYP"):
            self._shifts = shifts - {"F1"} | {legend}
        elif legend in _VARIANTS:
            self._type(_VARIANTS[legend][("ARC" in shifts) + 2 * ("HYP" in shifts)] + " ", now)
        elif legend in _COMMAND_KEYS:
            self._leave_question()
            self._execute(legend, now)
        elif legend in KEYWORD_CODES and legend != "DEL":
            self._type(legend if legend.endswith(("(", "#")) else legend + " ", now)
        else:
            self._plain(legend, now)

    def _plain(self, face: str, now: float) -> None:
        line = self._line
        if face in ("EXE", "CONT"):
            self._exe_or_cont(face, now)
        elif face in ("STAT", "DEL"):
            if self._calculator.state.writing:
                self._type(face + " ", now)
            else:
                self._execute(f"{line.text if line else ''} {face}", now)
        elif face == "ANS":
            self._type(show(self._calculator.state.answer, Format()), now)
        elif face in ("←", "→", "HOME"):
            columns = {"←": -1, "→": 1, "HOME": -10_000}[face]
            if line:
                line.move(columns)
            else:
                self.playback.scroll(columns, now)
        elif face in (RUB_OUT, "INS"):
            if line:
                (line.rub_out if face == RUB_OUT else line.insert_space)()
        else:
            self._type(" " if face == "SPC" else face, now)

    def _type(self, text: str, now: float) -> None:
        if self._line is None:
            entry = self._calculator.entry
            continues = (
                entry.result_shown and text in "+-*/↑!" and self._calculator.question is None
            )
            # The result stays on the display and is typed on from (manual, page 10).
            self._line = Line(self.playback.text if continues else "")
            entry.result_shown, self.message = False, ""
            self._end_listing()
            if self._calculator.run.running:
                self.playback.resume(now)  # past a refused answer, to its question
        self._line.type(text)

    def _exe_or_cont(self, face: str, now: float) -> None:
        calculator = self._calculator
        text = self._line.text if self._line else ""
        if self.playback.listing or (calculator.run.running and calculator.question is None):
            self.playback.resume(now)
        elif face == "EXE" and (text.strip() or calculator.question is not None):
            first_line = calculator.state.writing and text.strip() == "LIST"
            self._execute("LIST 0" if first_line else text, now)
        elif calculator.run.stopped:
            self._execute("CONT", now)

    def _execute(self, text: str, now: float) -> None:
        self._end_listing()
        self._line, self.message = None, ""
        self._calculator.entry.result_shown = False
        self._calculator.enter(text)
        self.playback.show("", now)
        self.playback.resume(now)

    def _mode(self, digit: str, now: float) -> None:
        self._leave_question()
        shown, line = self.playback.text, self._line
        self.playback.editing = False
        self._execute(f"MODE {digit}", now)
        if digit not in "01":
            self.playback.show(shown, now)
            self._line = line

    def _stop(self, now: float) -> None:
        if self.playback.listing:
            self.playback.hold()
        elif self._calculator.question is not None:
            self._execute("", now)
        elif self._calculator.run.running:
            self._calculator.press_stop()
            self.playback.resume(now)
        elif self._calculator.run.stopped:
            self._execute("STOP", now)

    def _all_clear(self, now: float) -> None:
        """AC ends a running program, but not one that waits at INP (manual, page 58)."""
        self._end_listing()
        if self._busy:
            self._calculator.run.cancel()
        self._line, self.message = None, ""
        self.playback.editing = self._calculator.entry.result_shown = False
        self.playback.show("", now)
        self.playback.resume(now)

    def _end_listing(self) -> None:
        if self.playback.listing:
            self._calculator.abandon_command()
            self.playback.listing = False
            self.playback.hold()

    def _leave_question(self) -> None:
        """Stop at an INP, as an empty answer does, so that a command is not taken for one."""
        if self._calculator.question is not None:
            self._calculator.enter("")
            self._calculator.advance()
