"""A tape for trial runs, which reads the real one and records only in memory."""

from collections.abc import Generator

from fx702p.machine.devices import FileKind, Played, Recorder, TapeFile


class Rehearsal:
    """A recorder that lets a program be run many times without changing any file."""

    def __init__(self, tape: Recorder) -> None:
        self._tape = tape
        self._heard: dict[tuple[FileKind | None, str], Played] = {}
        self._recorded: list[TapeFile] = []

    def rewound(self) -> "Rehearsal":
        """Forget what earlier runs recorded, and return this tape."""
        self._recorded = []
        return self

    def record(self, file: TapeFile) -> list[str]:
        others = (old for old in self._recorded if (old.kind, old.name) != (file.kind, file.name))
        self._recorded = [file, *others]
        return []

    def play(self, kind: FileKind | None, name: str) -> Generator[float, None, Played]:
        for file in self._recorded:
            if kind in (None, file.kind) and name in ("", file.name):
                return file, []
        if (kind, name) not in self._heard:
            self._heard[kind, name] = yield from self._tape.play(kind, name)
        return self._heard[kind, name]
