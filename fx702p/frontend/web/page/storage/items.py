"""A copy of the browser's local storage, which a worker cannot reach by itself."""

import base64
from contextlib import suppress
from pathlib import Path

from fx702p.errors import FileError

TAPE = "tape/"


class Items:
    """Named texts that all tabs share.

    The items whose names start with "tape/" are also kept as files, in base 64 in the browser and
    as bytes in a folder, so that SAVE and LOAD work as they do on a disk.
    """

    def __init__(self, tape_folder: Path) -> None:
        self._tape_folder = tape_folder
        self._values: dict[str, str] = {}
        self._unsent: dict[str, str | None] = {}
        self._tape_stamps: dict[str, tuple[int, ...]] = {}
        tape_folder.mkdir(parents=True, exist_ok=True)

    def get(self, name: str) -> str | None:
        return self._values.get(name)

    def names(self, prefix: str = "") -> list[str]:
        return sorted(name for name in self._values if name.startswith(prefix))

    def read(self, name: str) -> bytes:
        """Return an item as the bytes of a file."""
        if name not in self._values:
            raise FileError(f"Nothing is stored as {name}. Another tab may have deleted it.")
        if name in self._tape_stamps:
            return base64.b64decode(self._values[name])
        return self._values[name].encode(errors="replace")

    def write(self, name: str, value: str | None) -> None:
        """Store an item, or remove it if the value is None."""
        if value != self.get(name):
            self.receive(name, value)
            self._unsent[name] = value

    def receive(self, name: str, value: str | None) -> None:
        """Take an item as the browser has it, at the start or after another tab has changed it."""
        if value is None:
            self._values.pop(name, None)
        else:
            self._values[name] = value
        if path := self._tape_path(name):
            self._tape_stamps.pop(name, None)
            with suppress(OSError, ValueError):  # A damaged item can still be downloaded.
                path.unlink(missing_ok=True)
                if value is not None:
                    path.write_bytes(base64.b64decode(value))
                    self._tape_stamps[name] = _stamp(path)

    def take_changes(self) -> dict[str, str | None]:
        """Return what was written here since the last call, by the page or by the calculator."""
        for path in self._tape_folder.iterdir():
            name = TAPE + path.name
            if self._tape_path(name) and self._tape_stamps.get(name) != _stamp(path):
                self._tape_stamps[name] = _stamp(path)
                value = base64.b64encode(path.read_bytes()).decode()
                self._values[name] = self._unsent[name] = value
        changes, self._unsent = self._unsent, {}
        return changes

    def _tape_path(self, name: str) -> Path | None:
        """Return the file for an item of the tape. No name can lead out of the folder."""
        file = name.removeprefix(TAPE)
        is_plain = file and not file.startswith(".") and "/" not in file and "\\" not in file
        return self._tape_folder / file if name.startswith(TAPE) and is_plain else None


def _stamp(path: Path) -> tuple[int, ...]:
    """Return something that changes whenever the file is written."""
    status = path.stat()
    return status.st_ino, status.st_mtime_ns, status.st_size
