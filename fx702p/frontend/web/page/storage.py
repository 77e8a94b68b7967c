"""Keeps a folder in step with the browser's storage, so that memory and tape work as on disk."""

import base64
from contextlib import suppress
from pathlib import Path

from fx702p.errors import FileError
from fx702p.media.files import refusing


class Storage:
    """An item's name is its path. Memory is stored as its own JSON, and a tape in base 64."""

    def __init__(self, folder: Path, items: dict[str, str]) -> None:
        self.folder = folder
        self._seen: dict[str, tuple[int, ...]] = {}
        (folder / "tape").mkdir(parents=True, exist_ok=True)
        for name, value in items.items():
            self.take(name, value)

    def take(self, name: str, value: str | None) -> None:
        """An item as the browser has it, perhaps from another tab."""
        with suppress(FileError, OSError, ValueError):
            path = self.path(name)
            if value is None:
                path.unlink(missing_ok=True)
                self._seen.pop(name, None)
            else:
                path.write_bytes(base64.b64decode(value) if "/" in name else value.encode())
                self._seen[name] = _stamp(path)

    def changes(self) -> dict[str, str]:
        """The items that have been written here since the last call."""
        changed = {}
        for name in self._listed():
            if self._seen.get(name) != (stamp := _stamp(path := self.folder / name)):
                self._seen[name], data = stamp, path.read_bytes()
                changed[name] = base64.b64encode(data).decode() if "/" in name else data.decode()
        return changed

    def names(self) -> list[str]:
        """As of the last call of `changes`."""
        return sorted(self._seen)

    def _listed(self) -> list[str]:
        paths = [*self.folder.iterdir(), *(self.folder / "tape").iterdir()]
        files = (path for path in paths if path.is_file() and path.suffix != ".lock")
        return sorted(path.relative_to(self.folder).as_posix() for path in files)

    def read(self, name: str) -> bytes:
        with refusing(name):
            return self.path(name).read_bytes()

    def path(self, name: str) -> Path:
        file = name.removeprefix("tape/")
        if not file or file.startswith(".") or "/" in file or "\\" in file:
            raise FileError(f"{name}: nothing is stored under this name")
        return self.folder / name


def _stamp(path: Path) -> tuple[int, ...]:
    status = path.stat()  # a file is always replaced whole, which gives it a new inode
    return status.st_ino, status.st_mtime_ns, status.st_size
