"""A calculator with its saved memory, as every interactive front end uses it."""

import time
from collections.abc import Callable
from pathlib import Path

from fx702p.errors import CalculatorError, FileError, with_cause
from fx702p.frontend.paste import Paster
from fx702p.machine.calculator import Machine
from fx702p.machine.devices import Printer, Recorder
from fx702p.machine.events import Event, Kind
from fx702p.media.contents import Contents, fitting_defm
from fx702p.media.loading import load
from fx702p.media.memory.history import History
from fx702p.media.memory.saved import SavedMemory

_SAVE_WHILE_RUNNING = 0.5  # seconds apart
_AT_REST = (Kind.READY, Kind.ASKING, Kind.STOPPED, Kind.FAILED, Kind.STORED)


class Session:
    def __init__(
        self,
        memory_file: Path | None,
        recorder: Recorder,
        printer: Printer | None = None,
        keys: Callable[[], str] | None = None,
        note: Callable[[str], None] | None = None,
    ) -> None:
        """Notes go to the machine's view, unless `note` takes them."""
        self.machine = Machine(keys=keys, printer=printer, recorder=recorder, listener=self._hear)
        self.note = note or self.machine.remark
        self.warnings: list[str] = []  # about the saved memory
        self.saves_at_pauses = True  # of no use where CONT is pressed at once
        self._saved: SavedMemory | None = None
        self._saved_at = 0.0
        if memory_file:
            self._saved = SavedMemory(memory_file, self.machine.memory, self._warn)
            self._saved.open()
        undo_file = memory_file and memory_file.with_name(memory_file.name + ".undo")
        self.history = History(self.machine.memory, undo_file)
        self.paster = Paster(self.machine, self.history, self.load, self.note)

    def _hear(self, event: Event) -> None:
        """Memory is saved before the user can see that something is done."""
        at_rest = event.kind in _AT_REST or (event.kind is Kind.PAUSED and self.saves_at_pauses)
        if at_rest or time.monotonic() - self._saved_at > _SAVE_WHILE_RUNNING:
            self.save()

    def save(self) -> None:
        self.history.note_edit(finished=not self.paster.under_way)
        if self._saved:
            self._saved.save()
        self._saved_at = time.monotonic()

    def load(self, contents: Contents) -> None:
        notes = load(self.machine, contents)
        self.save()
        for text in notes:
            self.note(text)

    def load_at_start(self, contents: Contents) -> None:
        """Files that would cost some of the saved memory are loaded by themselves."""
        if clash := self._clash(contents):
            self.machine.memory.clear()
            self.history.detach()
        try:
            notes = load(self.machine, contents)
        except CalculatorError as error:
            raise FileError(f"{contents.source}: {with_cause(error)}") from None
        for text in notes:
            self.note(text)
        if self._saved and clash:
            reason = f"{contents.source} is loaded by itself: in saved memory, {clash}"
            self._saved.step_aside(reason)
        self.save()

    def undo(self) -> None:
        if self.history.undo():
            self.machine.select(self.machine.area)
            self.save()
            self.note("memory is as it was before the last edit")
        else:
            self.note("there is nothing to undo")

    def _warn(self, text: str) -> None:
        self.warnings.append(text)
        self.note(text)

    def _clash(self, contents: Contents) -> str:
        """What loading the files over the saved memory would cost."""
        memory = self.machine.memory
        for number, area in contents.areas().items():
            if memory.areas[number].steps and memory.areas[number] != area:
                return f"P{number} holds another program"
        try:
            defm = fitting_defm(contents, memory)
            memory.require_room(contents.areas(memory), defm)
        except CalculatorError:
            return "there is no room for it"
        return "its DEFM would drop variables" if defm < memory.variables.defm_in_use else ""
