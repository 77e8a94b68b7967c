"""Continuous memory: keeps a calculator's memory in a file, and loses nobody's work."""

import os
import sys
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext, suppress
from itertools import count
from pathlib import Path

from fx702p.errors import CalculatorError, FileError
from fx702p.machine.memory import Memory
from fx702p.media.files import decode_text, drafts, read_start, refusing, remove_drafts, replacing
from fx702p.media.memory import snapshot
from fx702p.media.memory.snapshot import Snapshot

HOW_TO_OPEN = "; open that with --memory"

_LARGEST_FILE = 200_000  # bytes; a full memory takes under a tenth of that
_LOCK_PATIENCE = 2  # seconds


class _MustKeep(Exception):
    """The file holds something that a save would destroy."""


class SavedMemory:
    """Each save applies only this calculator's own changes to what the file holds by then.

    Where that cannot be done, the file is left alone and the work goes to a new one beside it.
    """

    def __init__(self, path: Path, memory: Memory, warn: Callable[[str], None]) -> None:
        self._path = Path(os.path.realpath(path))
        self._memory = memory
        self._warn = warn
        self._saved = snapshot.take(memory)
        self._aside: Snapshot | None = None  # the work that needs no new file
        self._failing = False

    def open(self) -> None:
        try:
            self._saved = self._read() or self._saved
            snapshot.restore(self._saved, self._memory)
        except (_MustKeep, FileError) as reason:
            self.step_aside(str(reason))
        if drafts(self._path):
            with suppress(OSError), self._locked():
                remove_drafts(self._path)

    def _locked(self) -> AbstractContextManager[object]:
        if sys.platform == "emscripten":  # in a browser, the files are this calculator's alone
            return nullcontext()
        from filelock import FileLock

        return FileLock(f"{self._path}.lock", timeout=_LOCK_PATIENCE)

    def step_aside(self, reason: str) -> None:
        """Leave the file as it is from now on."""
        self._warn(f"{reason}. That file is kept as it is, and new work goes to a new one.")
        self._aside = snapshot.work(snapshot.take(self._memory))

    def save(self) -> None:
        """Write what has changed. A failure is a warning, and the next save tries again."""
        current = snapshot.take(self._memory)
        if current == self._saved or snapshot.work(current) == self._aside:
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
            self._saved, self._failing = current, False

    def _write(self, current: Snapshot) -> None:
        if self._aside is None:
            try:
                merged = self._merged(current)
            except _MustKeep as reason:
                self.step_aside(str(reason))
            else:
                with replacing(self._path) as file:
                    file.write(snapshot.to_json(merged))
                return
        names = (self._path.with_stem(f"{self._path.stem}-{n}") for n in count(2))
        path = next(name for name in names if not os.path.lexists(name))
        with replacing(path) as file:
            file.write(snapshot.to_json(self._memory))
        self._path, self._aside = path, None
        self._warn(f"this calculator is now saved in {path}{HOW_TO_OPEN}")

    def _merged(self, current: Snapshot) -> Memory:
        theirs = self._read() or dict(self._saved)
        for key in current.keys() | self._saved.keys():
            mine, before = current.get(key), self._saved.get(key)
            if mine == before:
                continue
            if key[0] in snapshot.WORK and theirs.get(key) not in (before, mine):
                what = snapshot.WORK[key[0]].format(key[1])
                raise _MustKeep(f"{self._path}: another calculator has also changed {what}")
            theirs[key] = mine
        try:
            return snapshot.restore({k: v for k, v in theirs.items() if v is not None}, Memory())
        except CalculatorError:
            reason = "there is no room for this and another calculator's work"
            raise _MustKeep(f"{self._path}: {reason}") from None

    def _read(self) -> Snapshot | None:
        if not os.path.exists(self._path):
            return None
        if not os.path.isfile(self._path):
            raise FileError(f"{self._path}: not a regular file")
        if not (data := read_start(self._path, _LARGEST_FILE + 1)):
            return None
        try:
            if len(data) > _LARGEST_FILE:
                raise ValueError("it is too large to be a memory file")
            return snapshot.from_json(decode_text(data, "it is damaged at line"))
        except (ValueError, FileError) as reason:
            raise _MustKeep(f"{self._path} cannot be read: {reason}") from None
