"""A folder as the calculator's tape."""

import os
from collections.abc import Generator
from contextlib import suppress
from functools import partial
from itertools import count
from pathlib import Path

from fx702p.errors import FileError
from fx702p.language.characters import upper
from fx702p.machine.devices import FileKind, Played, TapeFile
from fx702p.media.files import AnyPath, kept, refusing, write_keeping
from fx702p.media.reader import read_file
from fx702p.media.signatures import is_audio, is_image, is_tape, read_limited
from fx702p.media.tape import encoder
from fx702p.media.tape.contents import to_tape
from fx702p.media.tape.decoder import Found
from fx702p.media.tape.reader import files_in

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
_NAMELESS = "without-name"  # longer than any name
_DEVICES = {"CON", "PRN", "AUX", "NUL", *(port + n for port in ("COM", "LPT") for n in "123456789")}


def _stem(name: str) -> str:
    """Only letters and digits stand for themselves, so no name can lead out of the folder."""
    escaped = (c if c.isascii() and c.isalnum() else f"%{ord(c):02X}" for c in name)
    return ("".join(escaped) or _NAMELESS) + "%" * (name in _DEVICES)


class TapeFolder:
    def __init__(self, folder: AnyPath) -> None:
        self._folder = Path(folder)
        self._own_data: dict[Path, tuple[bytes, str | None]] = {}
        if os.path.exists(folder) and not os.path.isdir(folder):
            raise FileError(f"{self._folder}: a tape is a folder, and this is not one")

    def record(self, file: TapeFile) -> list[str]:
        """Replaces an earlier file of the same name and kind, and nothing else."""
        data = encoder.image(encoder.blocks(file))
        with refusing(self._folder):
            self._folder.mkdir(parents=True, exist_ok=True)
        marks = (f"-{copy}" if copy > 1 else "" for copy in count(1))
        paths = (self._folder / (_stem(file.name) + mark + _SUFFIXES[file.kind]) for mark in marks)
        path = next(p for p in paths if not os.path.lexists(p) or self._holds_only(p, file))
        if file.kind is not FileKind.VARIABLES:
            return kept(write_keeping(path, data))
        # PUT may stand in a loop, so the versions that this calculator wrote share one backup.
        written, backup = self._own_data.get(path, (None, None))
        is_own = path.is_file() and read_limited(str(path)) == written
        fresh = write_keeping(path, data, backup if is_own else None)
        self._own_data[path] = data, (fresh or backup) if is_own else None
        return [] if is_own and backup else kept(fresh)

    def play(self, kind: FileKind | None, name: str) -> Generator[float, None, Played]:
        for path in self._likeliest_first(name):
            named_alike = self._is_named(path, name)
            try:
                candidates = yield from self._files(path, kind)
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
        with suppress(FileError):
            if (
                path.is_file()
                and not path.is_symlink()
                and is_image(data := read_limited(str(path)))
            ):
                held = [(found.file.kind, found.file.name) for found in files_in(str(path), data)]
                return held == [(file.kind, file.name)]
        return False

    @staticmethod
    def _is_named(path: Path, name: str) -> bool:
        return upper(path.name.partition(".")[0]) in (name, upper(_stem(name)))

    def _likeliest_first(self, name: str) -> list[Path]:
        """Those whose own name fits, and among equals the newest."""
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

    def _files(self, path: Path, kind: FileKind | None) -> Generator[float, None, list[Found]]:
        if is_audio(data := read_limited(str(path))):
            from fx702p.media.tape.background import in_background  # only audio needs a thread

            return (yield from in_background(partial(files_in, str(path), data)))
        if is_tape(data):
            return files_in(str(path), data)
        contents = read_file(path).sound()
        file, areas = to_tape(contents), tuple(contents.areas().values())
        if kind is FileKind.PROGRAM and len(areas) == 1:
            file = TapeFile(kind, contents.name, areas)
        return [Found(file, "", [], list(map(str, contents.problems)), None)]
