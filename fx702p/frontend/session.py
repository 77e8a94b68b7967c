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
from fx702p.media.memory import snapshot
from fx702p.media.memory.history import History
from fx702p.media.memory.saved import SavedMemory
from fx702p.media.memory.snapshot import EntryKind, Patch, Snapshot

_SAVE_INTERVAL_SECONDS = 0.5  # while a program runs
_MAX_NAMED_ENTRIES = 3
_AT_REST = (Kind.READY, Kind.ASKING, Kind.STOPPED, Kind.FAILED, Kind.STORED)


class Session:
    """Joins a machine to its memory file, its history of edits and its handling of pastes."""

    def __init__(
        self,
        memory_file: Path | None,
        recorder: Recorder,
        printer: Printer | None = None,
        keys: Callable[[], str] | None = None,
        note: Callable[[str], None] | None = None,
        listener: Callable[[Event], None] = lambda event: None,
    ) -> None:
        """Open the memory file, if any.

        Notes go to `note`, or else to the machine's view. `listener` is told of every event.
        """
        self._listener = listener
        self.machine = Machine(keys=keys, printer=printer, recorder=recorder, listener=self._hear)
        self.note = note or self.machine.remark
        self.warnings: list[str] = []  # about the saved memory
        self.saves_at_pauses = True  # a driver that presses CONT at once turns this off
        self.history = History(self.machine.memory)
        self._saved: SavedMemory | None = None
        self._saved_at = 0.0
        if memory_file:
            self._saved = SavedMemory(memory_file, self.machine.memory, self._warn, self.history)
            self._saved.open()
        self.paster = Paster(self.machine, self.history, self.load, self.note)

    def _hear(self, event: Event) -> None:
        """Save memory before the user can see that something is done."""
        at_rest = event.kind in _AT_REST or (event.kind is Kind.PAUSED and self.saves_at_pauses)
        if at_rest or time.monotonic() - self._saved_at > _SAVE_INTERVAL_SECONDS:
            self.save()
        self._listener(event)

    def save(self) -> None:
        """Record the edit under way, and write memory to its file."""
        self.history.note_edit(finished=not self.paster.under_way)
        if self._saved:
            self._saved.save()
        self._saved_at = time.monotonic()

    def load(self, contents: Contents) -> None:
        """Add what files hold to memory, as if it were typed."""
        notes = load(self.machine, contents)
        self.save()
        for text in notes:
            self.note(text)

    def load_at_start(self, contents: Contents) -> None:
        """Load the command line's files, apart from saved memory if they would cost some of it."""
        if clash := self._clash(contents):
            self.machine.memory.clear()
            self.history.start_from([])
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
        """Take back the latest edit, and say what that changed."""
        if replaced := self.history.undo():
            self._report("memory is as it was before the last edit", replaced)
        else:
            self.note("there is nothing to undo")

    def redo(self) -> None:
        """Make the edit that was last undone again, and say what that changed."""
        if replaced := self.history.redo():
            self._report("the edit is made again", replaced)
        else:
            self.note("there is nothing to redo")

    def _report(self, outcome: str, replaced: Patch) -> None:
        self.machine.select(self.machine.area)  # a stopped program cannot go on after an edit
        self.save()
        self.note(f"{outcome}: {_summary(replaced, snapshot.take(self.machine.memory))}")

    def _warn(self, text: str) -> None:
        self.warnings.append(text)
        self.note(text)

    def _clash(self, contents: Contents) -> str:
        """Say what loading the files over the saved memory would cost, if anything."""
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


def _summary(replaced: Patch, memory: Snapshot) -> str:
    """Describe a change in words, such as "P0-30 removed; 12 lines, DEFM restored"."""
    removed = [key for key in replaced if key not in memory]
    restored = [key for key in replaced if key in memory]
    clauses = []
    for verb, keys in (("removed", removed), ("restored", restored)):
        names = []
        for kind in EntryKind:
            alike = [str(key) for key in keys if key.kind is kind]
            names += alike if len(alike) <= _MAX_NAMED_ENTRIES else [f"{len(alike)} {kind}s"]
        if names:
            clauses.append(f"{', '.join(names)} {verb}")
    return "; ".join(clauses)
