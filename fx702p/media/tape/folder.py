"""A folder as the calculator's tape.

SAVE and PUT write one tape image for each name. LOAD and GET search every file in the folder, as
the calculator would search a cassette, and start with those whose file name fits.
"""

import os
from collections.abc import Generator
from contextlib import suppress
from functools import partial
from itertools import count
from pathlib import Path
from typing import NamedTuple

from fx702p.errors import FileError
from fx702p.language.characters import upper
from fx702p.machine.devices import FileKind, Played, TapeFile
from fx702p.media.files import (
    AnyPath,
    backup_names,
    holds,
    kept,
    refusing,
    remove_drafts,
    write_keeping,
)
from fx702p.media.locks import folder_lock
from fx702p.media.reader import read_file
from fx702p.media.signatures import is_audio, is_picture, is_tape, is_tape_image, read_limited
from fx702p.media.tape import encoder
from fx702p.media.tape.conversion import to_tape
from fx702p.media.tape.decoder import Found
from fx702p.media.tape.search import files_in

_SUFFIXES = {
    FileKind.PROGRAM: ".bin",
    FileKind.VARIABLES: ".data.bin",
    FileKind.EVERYTHING: ".all.bin",
}
_NOUNS = {
    FileKind.PROGRAM: "program",
    FileKind.VARIABLES: "data file",
    FileKind.EVERYTHING: "ALL file",
}
_LOCK_TIMEOUT_SECONDS = 10
_NAMELESS = "without-name"  # longer than any name
# Windows gives these names to devices, so no file can have them.
_DEVICES = {"CON", "PRN", "AUX", "NUL", *(port + n for port in ("COM", "LPT") for n in "123456789")}


def _stem(name: str) -> str:
    """Escape all but letters and digits, so that no name can lead out of the folder."""
    escaped = (c if c.isascii() and c.isalnum() else f"%{ord(c):02X}" for c in name)
    stem = "".join(escaped) or _NAMELESS
    return stem + "%" if name in _DEVICES else stem


class _Put(NamedTuple):
    """What this calculator's latest PUT to a file left in the folder."""

    data: bytes
    backup: Path | None = None  # where its own version before that one is kept
    backup_data: bytes = b""


class TapeFolder:
    """The recorder that the machine's tape commands use."""

    def __init__(self, folder: AnyPath) -> None:
        self._folder = Path(folder)
        self._puts: dict[Path, _Put] = {}
        if os.path.exists(folder) and not os.path.isdir(folder):
            raise FileError(f"{self._folder}: a tape is a folder, and this is not one")

    def record(self, file: TapeFile) -> list[str]:
        """Write a file in place of any of the same name and kind. Return notes for the user."""
        data = encoder.image(encoder.blocks(file))
        with refusing(self._folder):
            self._folder.mkdir(parents=True, exist_ok=True)
            with folder_lock(self._folder, _LOCK_TIMEOUT_SECONDS):
                path = self._path_for(file)
                remove_drafts(path)
                if file.kind is FileKind.VARIABLES:
                    return self._put(path, data)
                return kept(write_keeping(path, data))

    def _path_for(self, file: TapeFile) -> Path:
        """Return NAME.bin, or NAME-2.bin and so on if that holds something else."""
        marks = (f"-{copy}" if copy > 1 else "" for copy in count(1))
        paths = (self._folder / (_stem(file.name) + mark + _SUFFIXES[file.kind]) for mark in marks)
        return next(p for p in paths if not os.path.lexists(p) or self._holds_only(p, file))

    def _put(self, path: Path, data: bytes) -> list[str]:
        """Write variables. PUT may stand in a loop, so our own versions share one backup.

        Contents are compared first, because another calculator may have written either file.
        """
        last = self._puts.get(path)
        if last is None or not holds(path, last.data):
            notes = kept(write_keeping(path, data))
            self._puts[path] = _Put(data)
            return notes
        if data == last.data:
            write_keeping(path, data)  # so that it is the newest file on the tape
            return []
        if last.backup and holds(last.backup, last.backup_data):
            backup, notes = last.backup, []
        else:
            backup = next(name for name in backup_names(path) if not os.path.lexists(name))
            notes = kept(str(backup))
        write_keeping(path, data, str(backup))
        self._puts[path] = _Put(data, backup, last.data)
        return notes

    def play(self, kind: FileKind | None, name: str) -> Generator[float, None, Played]:
        """Search for a file, yielding progress. An empty name or no kind matches any."""
        for path in self._likeliest_first(name):
            named_alike = self._is_named(path, name)
            try:
                candidates = yield from self._files(path, kind, named_alike)
            except FileError:
                if named_alike:
                    raise
                continue
            for found in candidates:
                file = found.file
                matches = name in ("", file.name) or (named_alike and len(candidates) == 1)
                if matches and kind in (None, file.kind):
                    if found.damage:
                        raise FileError("\n".join(f"{path}: {text}" for text in found.damage))
                    return file._replace(name=file.name or name), found.remarks
        wanted = (_NOUNS[kind] if kind else "file") + (f' named "{name}"' if name else "")
        raise FileError(f"{self._folder} holds no {wanted}")

    def _holds_only(self, path: Path, file: TapeFile) -> bool:
        """Tell whether a path is an image with just one file, of this kind and name."""
        with suppress(FileError):
            if (
                path.is_file()
                and not path.is_symlink()
                and is_tape_image(data := read_limited(str(path)))
            ):
                held = [(found.file.kind, found.file.name) for found in files_in(str(path), data)]
                return held == [(file.kind, file.name)]
        return False

    @staticmethod
    def _is_named(path: Path, name: str) -> bool:
        return upper(path.name.partition(".")[0]) in (name, upper(_stem(name)))

    def _likeliest_first(self, name: str) -> list[Path]:
        """List the files: first those whose own name fits, and among equals the newest."""
        if not self._folder.exists():
            return []
        with refusing(self._folder):
            paths = [p for p in self._folder.iterdir() if p.is_file() and p.name[0] != "."]
            paths = [path for path in paths if not path.name.endswith("~")]  # previous versions
            fitting = upper(_stem(name))
            return sorted(
                paths,
                key=lambda p: (
                    not upper(p.name).startswith(fitting),
                    -p.stat().st_mtime_ns,
                    p.name,
                ),
            )

    def _files(
        self, path: Path, kind: FileKind | None, is_asked_for: bool
    ) -> Generator[float, None, list[Found]]:
        """Read a recording, a tape image or a listing as tape files, yielding progress."""
        if is_audio(data := read_limited(str(path))):
            from fx702p.media.tape.background import in_background  # only audio needs a thread

            return (yield from in_background(partial(files_in, str(path), data)))
        if is_tape(data):
            return files_in(str(path), data)
        if is_picture(data) and not is_asked_for:  # reading one takes seconds
            return []
        contents = read_file(path).validate()
        file, areas = to_tape(contents), tuple(contents.areas().values())
        if kind is FileKind.PROGRAM and len(areas) == 1:
            file = TapeFile(kind, contents.name, areas)
        return [Found(file, "", [], list(map(str, contents.problems)), None)]
