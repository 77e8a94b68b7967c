"""A calculator with its saved memory, as every interactive front end uses it."""

import re
import time
from collections.abc import Callable
from pathlib import Path

from fx702p.errors import CalculatorError, FileError, with_cause
from fx702p.frontend.paste import Paster
from fx702p.machine.calculator import Machine
from fx702p.machine.devices import Printer, Recorder
from fx702p.machine.events import Event, Kind
from fx702p.machine.memory import Memory
from fx702p.media.contents import Contents, fitting_defm
from fx702p.media.loading import load
from fx702p.media.memory import snapshot
from fx702p.media.memory.history import History
from fx702p.media.memory.saved import SavedMemory
from fx702p.media.memory.snapshot import EntryKey, EntryKind, Patch, Snapshot
from fx702p.media.memory.sources import Sources, load_in_place_of, without

_SAVE_INTERVAL_SECONDS = 0.5  # while a program runs
_MAX_NAMED_ENTRIES = 3
_MAX_NAME_LENGTH = 40  # of the part that a file gives to the name of its memory file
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
        self._memory_file = memory_file
        self.sources = Sources(self.machine.memory, None)
        if memory_file:
            self._open(memory_file)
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
            self.sources.save()
        self._saved_at = time.monotonic()

    def load(self, contents: Contents) -> None:
        """Add a listing to memory, as if it were typed."""
        self._finish_load(load(self.machine, contents))

    def load_files(self, contents: Contents, *, is_reload: bool = False) -> None:
        """Add what files hold to memory, in place of what they gave it before."""
        superseded = self.sources.superseded_by(contents, is_reload=is_reload)
        self._finish_load(self._replace(superseded, contents))

    def _replace(self, superseded: Snapshot, contents: Contents) -> list[str]:
        notes = load_in_place_of(superseded, self.machine, contents)
        self.sources.record(contents.source, contents, superseded)
        return notes

    def _finish_load(self, notes: list[str]) -> None:
        self.save()
        for text in notes:
            self.note(text)

    def load_at_start(self, contents: Contents) -> None:
        """Load the command line's files, apart from saved memory if they would cost some of it."""
        clash = _clash(contents, self.sources.superseded_by(contents), self.machine.memory)
        try:
            if self._memory_file and clash:
                self._load_by_itself(contents, self._memory_file, clash)
            else:
                self.load_files(contents)
        except CalculatorError as error:
            raise FileError(f"{contents.source}: {with_cause(error)}") from None

    def _load_by_itself(self, contents: Contents, shared_file: Path, clash: str) -> None:
        """Leave saved memory as it is, and go on in a memory file that is named after the files.

        Every version of them uses the same one, so that editing a file does not pile up memories.
        """
        memory = self.machine.memory
        name = re.sub(r"[^\w-]", "_", Path(contents.source).stem)[:_MAX_NAME_LENGTH]
        own_file = shared_file.with_stem(f"{shared_file.stem}-for-{name}")
        memory.clear()
        self.history.start_from([])
        saved = self._open(own_file)
        is_unused = not memory.used
        superseded = self.sources.superseded_by(contents)
        is_update = superseded and not _lack_of_room(contents, without(superseded, memory))
        if not (is_unused or is_update):
            self.note(f"{own_file} held other lines, which .undo brings back")
            memory.clear()
            superseded = {}
        notes = self._replace(superseded, contents)
        if is_unused:
            saved.wait_for_work()
        self._finish_load(notes)
        self._warn(
            f"{contents.source} is loaded by itself: in saved memory, {clash}. "
            f"That is kept as it is, and what you type in goes to {own_file}"
        )

    def _open(self, memory_file: Path) -> SavedMemory:
        self.sources = Sources(self.machine.memory, memory_file)
        self._saved = SavedMemory(memory_file, self.machine.memory, self._warn, self.history)
        self._saved.open()
        return self._saved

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

    def report_edit(self, before: Snapshot) -> None:
        """Finish an edit that was made on memory itself, and say what it changed."""
        after = self._finish_edit()
        changes = snapshot.difference(before, after)
        groups = {
            "added": [key for key in changes if key not in before],
            "changed": [key for key in changes if key in before and key in after],
            "removed": [key for key in changes if key not in after],
        }
        self.note(_summary(groups) or "the programs are as they were")

    def _report(self, outcome: str, replaced: Patch) -> None:
        after = self._finish_edit()
        groups = {
            "removed": [key for key in replaced if key not in after],
            "restored": [key for key in replaced if key in after],
        }
        self.note(f"{outcome}: {_summary(groups)}")

    def _finish_edit(self) -> Snapshot:
        self.machine.select(self.machine.area)  # a stopped program cannot go on after an edit
        self.save()
        return snapshot.take(self.machine.memory)

    def _warn(self, text: str) -> None:
        self.warnings.append(text)
        self.note(text)


def _clash(contents: Contents, superseded: Snapshot, memory: Memory) -> str:
    """Say what loading the files in place of their earlier version would cost, if anything."""
    rest = without(superseded, memory)
    for number, area in contents.areas().items():
        new, held = (snapshot.of_area(number, each) for each in (area, rest.areas[number]))
        others = [key for key, value in held.items() if new.get(key) != value]
        if others and all(key.area != number for key in superseded):
            return f"P{number} holds another program"
        # Lines that were typed in between the file's own can stay where they are.
        if lost := [key for key in others if key in new or key.kind is EntryKind.PASSWORD]:
            return f"it would replace your {lost[0]}"
    return _lack_of_room(contents, rest)


def _lack_of_room(contents: Contents, memory: Memory) -> str:
    try:
        defm = fitting_defm(contents, memory)
        memory.require_room(contents.areas(memory), defm)
    except CalculatorError:
        return "there is no room for it"
    return "its DEFM would drop variables" if defm < memory.variables.defm_in_use else ""


def _summary(groups: dict[str, list[EntryKey]]) -> str:
    """Say what was done to each group, such as "P0-30 removed; 12 lines, DEFM restored"."""
    clauses = []
    for verb, keys in groups.items():
        names = []
        for kind in EntryKind:
            alike = [str(key) for key in keys if key.kind is kind]
            names += alike if len(alike) <= _MAX_NAMED_ENTRIES else [f"{len(alike)} {kind}s"]
        if names:
            clauses.append(f"{', '.join(names)} {verb}")
    return "; ".join(clauses)
