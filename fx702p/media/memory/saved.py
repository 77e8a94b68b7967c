"""Keeps a calculator's memory in a file that other calculators may be using too.

A save is a three-way merge. Under a lock, it reads what the file holds by now, applies only the
entries that this calculator has changed since its last save, and writes the result. If that would
destroy something, the calculator steps aside: it leaves the file as it is, and saves in a new one
beside it from then on.
"""

import os
from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from itertools import count
from pathlib import Path
from textwrap import shorten

from fx702p.errors import CalculatorError, FileError
from fx702p.machine.memory import Memory
from fx702p.media.files import decode_text, drafts, read_start, refusing, remove_drafts, replacing
from fx702p.media.locks import file_lock
from fx702p.media.memory import snapshot
from fx702p.media.memory.history import History
from fx702p.media.memory.snapshot import STATISTICS, EntryKey, EntryKind, Snapshot
from fx702p.media.memory.undo_file import UndoFile

_MAX_BYTES = 200_000  # a full memory takes under a tenth of that
_LOCK_TIMEOUT_SECONDS = 2


class _MustKeep(Exception):
    """The file holds something that a save would destroy."""


class SavedMemory:
    """The file of one calculator's memory, with the history of its edits."""

    def __init__(
        self,
        path: Path,
        memory: Memory,
        warn: Callable[[str], None],
        history: History | None = None,
    ) -> None:
        self._path = Path(os.path.realpath(path))
        self._undo_file = UndoFile(path)
        self._memory = memory
        self._history = history or History(memory)
        self._warn = warn
        self._saved = snapshot.take(memory)  # this calculator's memory at its last save
        self._is_aside = False  # whether the next save has to go to a new file
        self._not_worth_saving: Snapshot | None = None  # nothing is saved until the work differs
        self._failing = False
        self._unsaved: set[EntryKey] = set()  # lines that another calculator took from the file

    def open(self) -> None:
        """Fill the empty memory and its history from their files."""
        try:
            if stored := self._read():
                self._saved = stored
                snapshot.restore(stored, self._memory)
                self._history.start_from(self._undo_file.read(stored))
        except (_MustKeep, FileError) as reason:
            self._step_aside(str(reason))
        for path in (self._path, self._undo_file.path):
            if drafts(path):
                with suppress(OSError), self._locked():
                    remove_drafts(path)

    def wait_for_work(self) -> None:
        """Save nothing until the user has typed something in that memory does not hold yet."""
        self._not_worth_saving = snapshot.work(snapshot.take(self._memory))

    def _step_aside(self, reason: str) -> None:
        """Leave the file as it is from now on."""
        self._warn(f"{reason}. That file is kept as it is, and new work goes to a new one.")
        self._is_aside = True
        self.wait_for_work()

    def save(self) -> None:
        """Write what has changed. A failure is a warning, and the next save tries again."""
        current = snapshot.take(self._memory)
        if self._not_worth_saving is not None and not self._failing:
            if snapshot.work(current) == self._not_worth_saving:
                return
        elif current == self._saved and not self._undo_file.is_behind(self._history.changes):
            return
        try:
            with refusing(self._path):
                self._path.parent.mkdir(parents=True, exist_ok=True)
                with self._locked():
                    self._write(current)
        except FileError as error:
            if not self._failing:
                self._warn(f"warning: memory is not being saved: {error}")
            self._failing = True
        else:
            self._saved = current
            self._not_worth_saving = None
            self._failing = False

    def _locked(self) -> AbstractContextManager[object]:
        return file_lock(Path(f"{self._path}.lock"), _LOCK_TIMEOUT_SECONDS)

    def _write(self, current: Snapshot) -> None:
        if not self._is_aside:
            try:
                self._merge_into_file(current)
                return
            except _MustKeep as reason:
                self._step_aside(str(reason))
        self._move_to_new_file(current)

    def _merge_into_file(self, current: Snapshot) -> None:
        stored = self._read()
        theirs = stored or self._saved
        changed = snapshot.difference(self._saved, current)
        for key, mine in changed.items():
            if key.is_work and theirs.get(key) not in (self._saved.get(key), mine):
                what = "the statistics" if key == STATISTICS else key
                raise _MustKeep(f"{self._path}: another calculator has also changed {what}")
        merged = snapshot.patched(theirs, changed)
        try:
            memory = snapshot.restore(merged, Memory())
        except CalculatorError:
            reason = "there is no room for this and another calculator's work"
            raise _MustKeep(f"{self._path}: {reason}") from None
        with replacing(self._path) as file:
            file.write(snapshot.to_json(memory))
            # Inside the block, the history reaches the disk just before the memory does.
            self._undo_file.write(self._history.changes, stored, merged)
        self._warn_of_unsaved_lines(current, merged)

    def _warn_of_unsaved_lines(self, current: Snapshot, merged: Snapshot) -> None:
        """Say once which lines this calculator still lists, though the file has them no more."""
        lines = (key for key in current if key.kind is EntryKind.LINE)
        unsaved = [key for key in lines if merged.get(key) != current[key]]
        if fresh := [str(key) for key in unsaved if key not in self._unsaved]:
            named = shorten(", ".join(fresh), 40, placeholder=" ...")
            self._warn(
                f"another calculator has removed or changed {named} in {self._path}; "
                ".save in the REPL keeps this version"
            )
        self._unsaved = set(unsaved)

    def _move_to_new_file(self, current: Snapshot) -> None:
        names = (self._path.with_stem(f"{self._path.stem}-{n}") for n in count(2))
        path = next(name for name in names if not os.path.lexists(name))
        with replacing(path) as file:
            file.write(snapshot.to_json(self._memory))
        self._path = path
        self._undo_file = UndoFile(path)
        self._is_aside = False
        self._undo_file.write(self._history.changes, None, current)
        self._warn(f"this calculator is now saved in {path}; open that with --memory")

    def _read(self) -> Snapshot | None:
        """Return what the file holds, or None if it is missing or empty."""
        if not os.path.exists(self._path):
            return None
        if not os.path.isfile(self._path):
            raise FileError(f"{self._path}: not a regular file")
        if not (data := read_start(self._path, _MAX_BYTES + 1)):
            return None
        try:
            if len(data) > _MAX_BYTES:
                raise ValueError("it is too large to be a memory file")
            return snapshot.from_json(decode_text(data, "it is damaged at line"))
        except (ValueError, FileError) as reason:
            raise _MustKeep(f"{self._path} cannot be read: {reason}") from None
