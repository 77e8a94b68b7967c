"""Memory as it was before each of the latest edits, for undo."""

import json
from contextlib import suppress
from pathlib import Path

from fx702p.errors import FileError
from fx702p.machine.memory import Memory
from fx702p.media.files import read_start, replacing
from fx702p.media.memory import snapshot
from fx702p.media.memory.snapshot import Snapshot

_DEPTH = 20
_LARGEST_FILE = 4_000_000  # bytes


class History:
    """Its file is a JSON list of memory documents, oldest first. Losing it loses no memory."""

    def __init__(self, memory: Memory, path: Path | None) -> None:
        self._memory, self._path = memory, path
        self._documents = self._read()
        self._before: Snapshot | None = None  # the edit under way
        self._noted = False
        memory.before_edit = self._begin

    def note_edit(self, *, finished: bool) -> None:
        """Record the edit under way, if it changed anything. Until `finished`, more may join."""
        if self._before and not self._noted and self._before != snapshot.take(self._memory):
            document = snapshot.to_json(snapshot.restore(self._before, Memory())).decode()
            self._documents = [*self._documents, document][-_DEPTH:]
            self._noted = True
            self._write()
        if finished:
            self._before, self._noted = None, False

    def reopen(self) -> None:
        """Count what follows as part of the latest edit."""
        self._begin()
        self._noted = True

    def detach(self) -> None:
        """Start anew, and leave the file to the memory that it belongs to."""
        self._path, self._documents, self._before = None, [], None

    def undo(self) -> bool:
        """Whether there was anything to bring back."""
        self.note_edit(finished=True)
        while self._documents:
            with suppress(ValueError):
                earlier = snapshot.from_json(self._documents.pop())
                self._memory.clear()
                snapshot.restore(earlier, self._memory)
                self._before = None
                self._write()
                return True
        return False

    def _begin(self) -> None:
        self._before = self._before or snapshot.take(self._memory)

    def _read(self) -> list[str]:
        if self._path and self._path.is_file():
            with suppress(FileError, ValueError, TypeError, RecursionError):
                return list(map(json.dumps, json.loads(read_start(self._path, _LARGEST_FILE))))
        return []

    def _write(self) -> None:
        if self._path:
            # A disk that refuses this refuses the memory file too, and that gives the warning.
            with suppress(FileError, OSError):
                self._path.parent.mkdir(parents=True, exist_ok=True)
                with replacing(self._path) as file:
                    file.write(f"[{','.join(self._documents)}]".encode())
