"""Remembers what each file gave to memory, so that its next version can take the place of that.

The record is kept beside the memory file, as memory.json.files. An entry of memory counts as a
file's only while it still has the value that the file gave it, so a record that is out of date does
no harm. Losing the record loses no memory, and its faults are passed over in silence.
"""

import json
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from textwrap import shorten
from typing import Any, NamedTuple

from fx702p.errors import FileError, Place
from fx702p.language.renumbering import Renumbering
from fx702p.machine.calculator import Machine
from fx702p.machine.memory import Memory
from fx702p.media.contents import Contents, fitting_defm, install
from fx702p.media.files import decode_text, read_start, replacing
from fx702p.media.loading import load
from fx702p.media.memory import snapshot
from fx702p.media.memory.snapshot import EntryKey, EntryKind, Snapshot

FORMAT, VERSION = "fx702p files", 1

_SUFFIX = ".files"
_MAX_FILES = 20
_MAX_VERSIONS = 10  # of one file
_MAX_NAMED_WIDTH = 60  # characters
_MAX_BYTES = 5_000_000
_DAMAGE = (FileError, ValueError, KeyError, TypeError, AttributeError, RecursionError)

_Line = tuple[EntryKey, bytes]


class _Source(NamedTuple):
    entries: Snapshot
    was_saved: bool  # whether the file was written from memory, and not read into it
    superseded: list[Snapshot]  # what its latest loads took out, which an undo may bring back


class Sources:
    """The files that one memory was loaded from or saved to, by their real paths."""

    def __init__(self, memory: Memory, memory_file: Path | None) -> None:
        self._memory = memory
        self._memory_file = memory_file
        self._path = f"{memory_file}{_SUFFIX}"
        self._sources: dict[str, _Source] = {}  # those that this calculator has recorded
        self._is_saved = True
        self._renumberings: list[dict[_Line, _Line]] = []

    def superseded_by(self, contents: Contents, *, is_reload: bool = False) -> Snapshot:
        """Return the entries that memory still holds from earlier versions of a file."""
        if (source := self._find(contents.source)) is None:
            return {}
        held = self._still_held(source)
        # A saved file holds all of memory, so an area that was cut from it may be the only copy
        # of another program.
        if source.was_saved or (_goes_elsewhere(contents, source) and not is_reload):
            areas = contents.areas()
            return {key: value for key, value in held.items() if key.area in (*areas, None)}
        return held

    def record(
        self, file: str, contents: Contents, superseded: Snapshot, *, was_saved: bool = False
    ) -> None:
        """Note that memory and a file now have these contents in common, in place of others."""
        before = self._find(file)
        earlier = before.superseded if before and not _goes_elsewhere(contents, before) else []
        entries = _entries(contents)
        if lost := {key: value for key, value in superseded.items() if entries.get(key) != value}:
            earlier = [*earlier, lost][-_MAX_VERSIONS:]
        self._sources[os.path.realpath(file)] = _Source(entries, was_saved, earlier)
        self._is_saved = False

    def save(self) -> None:
        """Write the record, as soon as there is a memory file for it to stand beside."""
        if self._is_saved or not (self._memory_file and os.path.isfile(self._memory_file)):
            return
        others = [item for item in self._read().items() if item[0] not in self._sources]
        latest = [*others, *self._sources.items()][-_MAX_FILES:]
        files = {file: _to_json(source) for file, source in latest}
        document = {"format": FORMAT, "version": VERSION, "files": files}
        with suppress(FileError), replacing(self._path) as file:
            file.write(json.dumps(document).encode() + b"\n")
        self._is_saved = True

    def follow(self, area: int, lines: Mapping[int, bytes], renumbering: Renumbering) -> None:
        """Let an area's lines count as their files' under their new numbers too."""
        self._renumberings.append(
            {
                _line(area, old, lines[old]): _line(area, new, renumbering.lines[new])
                for old, new in renumbering.numbers.items()
            }
        )

    def _find(self, file: str) -> _Source | None:
        path = os.path.realpath(file)
        return self._sources.get(path) or self._read().get(path)

    def _still_held(self, source: _Source) -> Snapshot:
        """Return a file's entries that are in memory, except in areas that were locked since."""
        given = {
            item for entries in (source.entries, *source.superseded) for item in entries.items()
        }
        for renumbering in self._renumberings:
            given |= {renumbering[line] for line in given if line in renumbering}
        current = snapshot.take(self._memory)
        held = {key: value for key, value in given if current.get(key) == value}
        passwords = (key for key in current if key.kind is EntryKind.PASSWORD)
        locked = [key.area for key in passwords if key not in held]
        return {key: value for key, value in held.items() if key.area not in locked}

    def _read(self) -> dict[str, _Source]:
        if self._memory_file and os.path.isfile(self._path):
            with suppress(*_DAMAGE):
                document = json.loads(decode_text(read_start(self._path, _MAX_BYTES), self._path))
                if (document["format"], document["version"]) == (FORMAT, VERSION):
                    return {file: _from_json(each) for file, each in document["files"].items()}
        return {}


def _to_json(source: _Source) -> dict[str, Any]:
    return {
        "entries": snapshot.patch_to_json(source.entries),
        "saved": source.was_saved,
        "superseded": list(map(snapshot.patch_to_json, source.superseded)),
    }


def _from_json(written: dict[str, Any]) -> _Source:
    """Read one file's record. A file gives only lines, passwords and variables."""
    entries, *superseded = map(
        snapshot.patch_from_json, [written["entries"], *written["superseded"]]
    )
    for given in (entries, *superseded):
        if snapshot.DEFM in given or snapshot.STATISTICS in given or None in given.values():
            raise ValueError("no file gives such an entry")
    return _Source(entries, written["saved"], superseded)


def _goes_elsewhere(contents: Contents, source: _Source) -> bool:
    """Tell whether a file now goes to other areas altogether, as it does when it is copied."""
    return contents.areas().keys().isdisjoint(key.area for key in source.entries)


def without(entries: Snapshot, memory: Memory) -> Memory:
    """Return a copy of a memory that lacks some entries."""
    return snapshot.restore(
        snapshot.patched(snapshot.take(memory), dict.fromkeys(entries)), Memory()
    )


def load_in_place_of(superseded: Snapshot, machine: Machine, contents: Contents) -> list[str]:
    """Take some entries out of memory and load the contents, or raise and change nothing."""
    memory = machine.memory
    trial = without(superseded, memory)
    install(contents, trial, fitting_defm(contents, trial))  # raises if the real load would
    rest = without(superseded, memory)
    memory.arrange(dict(enumerate(rest.areas)))
    for key in superseded:
        if key.kind is EntryKind.VARIABLE:
            memory.variables.erase(key.where)
    notes = load(machine, contents)
    if superseded:
        notes = [*notes, *_notes_on_lines(superseded, rest, contents)]
    return notes


def _notes_on_lines(superseded: Snapshot, rest: Memory, contents: Contents) -> Iterator[str]:
    """Name the file's lines that have gone, and the user's that were replaced or remain."""
    new = _entries(contents)
    if gone := _named(key for key in superseded if key not in new):
        yield f"removed {gone}, which the file gave before"
    typed = {k: code for k, code in snapshot.take(rest).items() if k.area in contents.lines}
    if replaced := _named(key for key, code in typed.items() if new.get(key, code) != code):
        yield f"the file has replaced your {replaced}; .undo takes that back"
    if kept := _named(key for key in typed if key not in new):
        yield f"kept your {kept}, which the file does not have"


def _named(keys: Iterable[EntryKey]) -> str:
    places = sorted(key.where for key in keys if key.kind is EntryKind.LINE)
    return shorten(", ".join(map(str, places)), _MAX_NAMED_WIDTH, placeholder=" ...")


def _line(area: int, number: int, code: bytes) -> _Line:
    return EntryKey(EntryKind.LINE, Place(area, number)), code


def _entries(contents: Contents) -> Snapshot:
    entries: Snapshot = {}
    for number, area in contents.areas().items():
        entries |= snapshot.of_area(number, area)
    for cell, value in contents.variables.items():
        entries[EntryKey(EntryKind.VARIABLE, cell)] = value
    return entries
