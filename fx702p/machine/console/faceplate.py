"""What each key does, and what the display then shows.

A press first waits in the `InputQueue` if the machine is busy. `Shifts` then gives its meaning.
Most keys change the line in the `Editor`; EXE hands that line to the `Processor`, whose events
`Pacing` puts in the `Window`. The display shows the editor's line if one is open, and otherwise
the window.
"""

from collections.abc import Iterator

from fx702p.language.characters import to_machine
from fx702p.language.lister import MAX_TYPED, explanation
from fx702p.machine.console.editor import Editor
from fx702p.machine.console.input_queue import InputQueue
from fx702p.machine.console.keypad import RUB_OUT, character_of
from fx702p.machine.console.pacing import Pacing, with_number_aligned
from fx702p.machine.console.processor import Processor, ProgramStatus
from fx702p.machine.console.shifts import GiveCommand, PlainKey, Shifts, TypeKeyword
from fx702p.machine.console.window import Window
from fx702p.machine.display import WIDTH
from fx702p.machine.events import Event, Kind, View

_CURSOR_MOVES = {"←": -1, "→": 1, "HOME": -10_000}  # HOME goes further than any line is long
_LINE_IS_FULL = f"the line is full: {MAX_TYPED} characters fit, and spaces count"
_LISTENING = "listening to the tape"


class Faceplate:
    def __init__(self, processor: Processor, queue: InputQueue) -> None:
        self.is_on = True
        self.message = ""  # the emulator's latest remark
        self._processor = processor
        self._queue = queue
        self._shifts = Shifts()
        self._editor = Editor()
        self._window = Window(processor.ready_display())
        self._pacing = Pacing(processor, self._window, self._on_event)

    @property
    def _is_busy(self) -> bool:
        """Whether a key has to wait. One that is pressed during a LIST ends it instead."""
        return not (self._pacing.waits_for_key or self._pacing.is_listing)

    # What a driver does.

    def press(self, face: str, now: float, held: bool) -> None:
        if not self.is_on:
            return
        if held:
            self._queue.hold_down(face)
        if face == "AC":
            self._all_clear(now)
        elif face == "STOP":
            self._stop(now)
        elif self._is_busy or self._queue.has_presses:
            self._queue.add_press(face, now)
        else:
            self._act_on(face, now)

    def type_lines(self, lines: Iterator[str]) -> None:
        """Queue whole lines. They switch the machine on, so that a paste is never lost."""
        self.is_on = True
        self._queue.add_lines(lines)
        self._pacing.end_listing()

    def take_typed_line(self) -> str:
        text = "" if self._editor.walks_program else self._editor.text
        self._editor.close()
        return text

    def show_ready(self) -> None:
        self._pacing.end_listing()
        self._editor.close()
        self._editor.walks_program = False
        self._processor.forget_result()
        self._pacing.clear_and_resume(0)
        self._window.show(self._processor.ready_display(), 0)

    def switch_off(self) -> None:
        self._drop_waiting_input()
        self._processor.power_down()
        self.show_ready()  # which is what will be seen when it is switched on again
        self.is_on, self.message = False, ""

    def tick(self, now: float, statements: int | None) -> float:
        """Advance the machine, or give it waiting input. Return the seconds until the next tick."""
        delay = self._pacing.tick(now, statements)
        if self._pacing.waits_for_key and self._feed_waiting_input(now):
            return 0
        return delay

    def view(self, now: float) -> View:
        if not self.is_on:
            return View(" " * WIDTH, None, frozenset(), "", self.message)
        cursor: int | None
        if self._editor.is_open:
            text, cursor = self._editor.in_view()
        else:
            text = self._window.text(now)
            cursor = None if text or self._is_busy else 0
        lit = frozenset({*self._processor.annunciators(), *self._shifts.lit})
        shown = to_machine(text)[:WIDTH].ljust(WIDTH)
        return View(shown, cursor, lit, self._step_counter(), self.message)

    def _step_counter(self) -> str:
        if self._is_busy:
            return "-"
        # Casio's service text shows the leading zeros (page 13).
        return f"{self._processor.free_steps:04d}" if self._processor.in_wrt_mode else ""

    # Input that had to wait.

    def _feed_waiting_input(self, now: float) -> bool:
        """Hand over the next waiting line or press, and return whether there was one."""
        queue = self._queue
        queue.drop_presses_meant_for_key()
        if self._processor.status is ProgramStatus.RUNNING and not queue.has_presses:
            # The display shows the error of a refused answer. A new answer has to wait until
            # the program has asked its question again.
            if not queue.has_line():
                return False
            self._pacing.resume(now)
        elif (line := queue.take_line()) is not None:
            self._editor.walks_program = False
            self._enter(line, now)
        elif queue.has_presses:
            self._act_on(queue.take_press(), now)
        else:
            return False
        return True

    def _drop_waiting_input(self) -> None:
        self._queue.clear()
        self._shifts.clear()

    # What the machine reports.

    def _on_event(self, event: Event) -> None:
        if event.kind is Kind.EDITING:
            self._put_up_for_editing(event.text)
        elif event.kind is Kind.STORED and event.text and self._editor.walks_program:
            self._put_up_for_editing(self._processor.next_line_to_edit())
        elif event.kind is Kind.SEARCHING:
            self.message = f"{_LISTENING}: {event.progress:.0%}"
        elif event.kind is Kind.LOADING and self.message.startswith(_LISTENING):
            self.message = ""
        elif event.error:
            self.message = explanation(event.error).split("\n")[0]
        elif event.kind in (Kind.NOTED, Kind.STOPPED) and event.text:
            self.message = event.text

    def _put_up_for_editing(self, line: str) -> None:
        self._editor.open(with_number_aligned(line))
        self._editor.walks_program = bool(line)

    # The keys.

    def _act_on(self, face: str, now: float) -> None:
        match self._shifts.press(face):
            case TypeKeyword(text):
                self._type(text, now)
            case GiveCommand(text, keeps_display):
                self._command(text, now, keeps_display=keeps_display)
            case PlainKey(plain_face):
                self._plain_key(plain_face, now)

    def _plain_key(self, face: str, now: float) -> None:
        editor = self._editor
        if face in ("EXE", "CONT"):
            self._exe_or_cont(face, now)
        elif face in ("STAT", "DEL") and self._processor.in_wrt_mode:
            self._type(face + " ", now)
        elif face in ("STAT", "DEL"):
            self._enter(f"{editor.text} {face}", now)
        elif face == "ANS":
            self._type(self._processor.last_answer(), now)
        elif face in _CURSOR_MOVES and editor.is_open:
            editor.move_cursor(_CURSOR_MOVES[face])
        elif face in _CURSOR_MOVES:
            self._window.scroll(_CURSOR_MOVES[face], now)
        elif face == RUB_OUT:
            editor.rub_out()
        elif face == "INS":
            if editor.is_open and not editor.insert_space():
                self.message = _LINE_IS_FULL
        else:
            self._type(character_of(face), now)

    def _type(self, text: str, now: float) -> None:
        if not self._editor.is_open:
            self._editor.open(self._processor.start_of_line(text))
            self._processor.forget_result()
            self.message = ""
            self._pacing.end_listing()
            if self._processor.status in (ProgramStatus.RUNNING, ProgramStatus.ASKING):
                self._pacing.resume(now)  # past a refused answer, to its question
        if not self._editor.type(text):
            self.message = _LINE_IS_FULL

    def _exe_or_cont(self, face: str, now: float) -> None:
        status, text = self._processor.status, self._editor.text
        if self._pacing.is_listing or status is ProgramStatus.RUNNING:
            self._pacing.resume(now)
        elif face == "EXE" and (text.strip() or status is ProgramStatus.ASKING):
            self._enter(text, now)
            if self._processor.in_wrt_mode and text.strip() == "LIST":
                self._processor.command("LIST 0", typed=text)  # it puts up the first line
        elif status is ProgramStatus.STOPPED:
            self._command("CONT", now)

    def _stop(self, now: float) -> None:
        self._drop_waiting_input()
        status = self._processor.status
        if self._pacing.is_listing:
            self._pacing.wait_for_key()
        elif status is ProgramStatus.ASKING:
            self._enter("", now)  # an empty answer stops the program
        elif status is ProgramStatus.RUNNING or self._is_busy:
            self._processor.stop()
            self._pacing.resume(now)
        elif status is ProgramStatus.STOPPED:
            self._command("STOP", now)

    def _all_clear(self, now: float) -> None:
        """AC ends a running program, but not one that waits at INP (manual, page 58)."""
        self._drop_waiting_input()
        if self._is_busy:
            self._processor.abandon_command()
            if self._processor.status is ProgramStatus.RUNNING:
                self._processor.abandon_program()
        self._clear_display(now)
        self._processor.feed_paper()
        self._processor.forget_result()
        self._editor.walks_program = False
        self.message = ""

    # Handing work to the processor.

    def _enter(self, text: str, now: float) -> None:
        self._clear_display(now)
        self._processor.enter(text)

    def _command(self, text: str, now: float, *, keeps_display: bool = False) -> None:
        if keeps_display:
            self._pacing.end_listing()
            self._pacing.resume(now)
        else:
            self._editor.walks_program = False
            self._clear_display(now)
        self._processor.command(text)

    def _clear_display(self, now: float) -> None:
        self._pacing.end_listing()
        # A line that was cut short goes on saying so until the next one is begun.
        was_cut_short = self._editor.is_open and self.message == _LINE_IS_FULL
        if not was_cut_short:
            self.message = ""
        self._editor.close()
        self._pacing.clear_and_resume(now)
