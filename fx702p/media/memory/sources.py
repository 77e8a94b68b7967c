"""Remembers what each file gave to memory, so that its next version can take the place of that.

The record is kept beside the memory file, as memory.json.files. An entry of memory counts as a
file's only while it still has the value that the file gave it, so a record that is out of date does
no harm. Losing the record loses no memory, and its faults are passed over in silence.
"""

import json
import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from textwrap import shorten
from typing import NamedTuple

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

_MAX_FILES = 20
_MAX_BYTES = 2_000_000
_DAMAGE = (FileError, ValueError, KeyError, TypeError, AttributeError, RecursionError)

_Line = tuple[EntryKey, bytes]


class _Source(NamedTuple):
    entries: Snapshot
    was_saved: bool  # whether the file was written from memory, and not read into it


class Sources:
    """The files that one memory was loaded from or saved to, by their real paths."""

    def __init__(self, memory: Memory, memory_file: Path | None) -> None:
        self._memory = memory
        self._path = memory_file and memory_file.with_name(memory_file.name + ".files")
        self._sources: dict[str, _Source] = {}
        self._renumberings: list[dict[_Line, _Line]] = []

    def superseded_by(self, contents: Contents, *, is_reload: bool = False) -> Snapshot:
        """Return the entries that memory still holds from the earlier version of a file."""
        source = (self._read() | self._sources).get(os.path.realpath(contents.source))
        if source is None:
            return {}
        given = set(source.entries.items())
        for renumbering in self._renumberings:
            given |= {renumbering[line] for line in given if line in renumbering}
        current = snapshot.take(self._memory)
        held = {key: value for key, value in given if current.get(key) == value}
        locked_since = [k.area for k in current if k.kind is EntryKind.PASSWORD and k not in held]
        held = {key: value for key, value in held.items() if key.area not in locked_since}

        areas = {*contents.lines, *contents.passwords}
        # A file that now goes to other areas altogether is being copied there. And a saved file
        # holds all of memory, so an area that was cut from it may be another program's only copy.
        is_copy = not is_reload and all(key.area not in areas for key in source.entries)
        if is_copy or source.was_saved:
            return {key: value for key, value in held.items() if key.area in (*areas, None)}
        return held

    def record(self, file: str, contents: Contents, *, was_saved: bool = False) -> None:
        """Note that memory and a file now have these contents in common."""
        key = os.path.realpath(file)
        self._sources[key] = source = _Source(_entries(contents), was_saved)
        others = [item for item in self._read().items() if item[0] != key]
        self._write(dict([*others, (key, source)][-_MAX_FILES:]))

    def follow(self, area: int, lines: Mapping[int, bytes], renumbering: Renumbering) -> None:
        """Let an area's lines count as their files' under their new numbers too."""
        self._renumberings.append(
            {
                _line(area, old, lines[old]): _line(area, new, renumbering.lines[new])
                for old, new in renumbering.numbers.items()
            }
        )

    def _read(self) -> dict[str, _Source]:
        if self._path and self._path.is_file():
            with suppress(*_DAMAGE):
                document = json.loads(decode_text(read_start(self._path, _MAX_BYTES), ""))
                if (document["format"], document["version"]) == (FORMAT, VERSION):
                    return {
                        file: _Source(snapshot.patch_from_json(each["entries"]), each["saved"])
                        for file, each in document["files"].items()
                    }
        return {}

    def _write(self, sources: dict[str, _Source]) -> None:
        files = {
            file: {"saved": was_saved, "entries": snapshot.patch_to_json(entries)}
            for file, (entries, was_saved) in sources.items()
        }
        document = {"format": FORMAT, "version": VERSION, "files": files}
        if self._path:
            with suppress(FileError), replacing(self._path) as file:
                file.write(json.dumps(document).encode() + b"\n")


def without(entries: Snapshot, memory: Memory) -> Memory:
    """Return a copy of a memory that lacks some entries."""
    return snapshot.restore(
        snapshot.patched(snapshot.take(memory), dict.fromkeys(entries)), Memory()
    )


def load_in_place_of(superseded: Snapshot, machine: Machine, contents: Contents) -> list[str]:
    """Take some entries out of memory and load the contents, or raise and change nothing."""
    memory = machine.memory
    rest, trial = without(superseded, memory), without(superseded, memory)
    install(contents, trial, fitting_defm(contents, trial))
    memory.arrange(dict(enumerate(rest.areas)))
    for key in superseded:
        if key.kind is EntryKind.VARIABLE:
            memory.variables.erase(key.where)
    notes = load(machine, contents)
    now = snapshot.take(memory)
    if gone := sorted(k.where for k in superseded if k.kind is EntryKind.LINE and k not in now):
        named = shorten(", ".join(map(str, gone)), 40, placeholder=" ...")
        notes.append(f"removed {named}, which the file no longer has")
    return notes


def _line(area: int, number: int, code: bytes) -> _Line:
    return EntryKey(EntryKind.LINE, Place(area, number)), code


def _entries(contents: Contents) -> Snapshot:
    entries: Snapshot = {}
    for number, area in contents.areas().items():
        entries |= snapshot.of_area(number, area)
    for cell, value in contents.variables.items():
        entries[EntryKey(EntryKind.VARIABLE, cell)] = value
    return entries
