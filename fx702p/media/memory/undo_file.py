"""Keeps the history of edits in a file beside the memory file, such as memory.json.undo.

Calculators that share a memory file share this one too. Each adds only its own changes, so the
file lists all changes in the order in which they reached the memory file.

The file carries a fingerprint of the programs that those changes led to. If the memory file holds
other programs, it was replaced or edited by hand, and the history is not its own. This file is
written first, so it also has the fingerprint from before that save, in case a kill came between.

Losing this file loses no memory, so its faults are passed over in silence.
"""

import hashlib
import json
from contextlib import suppress
from itertools import pairwise
from pathlib import Path
from typing import Any

from fx702p.errors import FileError
from fx702p.media.files import decode_text, read_start, replacing
from fx702p.media.memory import snapshot
from fx702p.media.memory.history import MAX_CHANGES, Change
from fx702p.media.memory.snapshot import Snapshot

FORMAT, VERSION = "fx702p undo", 2

_MAX_BYTES = 20_000_000
_DAMAGE = (ValueError, KeyError, TypeError, RecursionError)


class UndoFile:
    """The undo file of one memory file, as one calculator reads and updates it."""

    def __init__(self, memory_file: Path) -> None:
        self.path = memory_file.with_name(memory_file.name + ".undo")
        self._known: dict[str, Change] = {}  # by id: this calculator's changes when last in step

    def read(self, memory: Snapshot) -> list[Change]:
        """Return the changes that led to this memory, as far as the file has them."""
        document, changes = self._document(), []
        with suppress(*_DAMAGE):
            if isinstance(document, list):
                changes = _from_release_1_1(document, memory)
            elif _belongs_to(document, memory):
                changes = list(filter(None, map(_from_json, document["changes"])))
        self._known = {change.id: change for change in changes}
        return changes

    def is_behind(self, changes: list[Change]) -> bool:
        """Tell whether a calculator's history has changed since it was read or written."""
        return changes != list(self._known.values())

    def write(self, changes: list[Change], old: Snapshot | None, new: Snapshot) -> None:
        """Merge in a calculator's history, as the memory file goes from `old` to `new`.

        The caller holds the memory file's lock.
        """
        if old and _fingerprint(old) == _fingerprint(new) and not self.is_behind(changes):
            return
        document = self._document()
        if _is_from_newer_release(document):
            self._known = {change.id: change for change in changes}
            return
        records = None
        with suppress(*_DAMAGE):
            if old and _belongs_to(document, old):
                records = self._merged(document["changes"], changes)
        if records is None:
            records = [_to_json(change) for change in changes]
        document = {
            "format": FORMAT,
            "version": VERSION,
            "fingerprints": [_fingerprint(memory) for memory in (old, new) if memory],
            "changes": records,
        }
        with suppress(FileError):
            with replacing(self.path) as file:
                file.write(json.dumps(document, ensure_ascii=False).encode() + b"\n")
            self._known = {change.id: change for change in changes}

    def _merged(self, stored: list[Any], changes: list[Change]) -> list[Any]:
        records = {record["id"]: record for record in stored}
        for dropped in self._known.keys() - {change.id for change in changes}:
            records.pop(dropped, None)
        for change in changes:
            if change != self._known.get(change.id):
                records[change.id] = _to_json(change)
        merged = list(records.values())
        # Undoing must not push out the oldest changes, which it is on its way to.
        return merged if merged and merged[-1]["undoes"] else merged[-MAX_CHANGES:]

    def _document(self) -> Any:
        if self.path.is_file():
            with suppress(FileError, *_DAMAGE):
                return json.loads(decode_text(read_start(self.path, _MAX_BYTES), str(self.path)))
        return None


def _fingerprint(memory: Snapshot) -> str:
    """Hash the stored bytes of the programs, which no change in their spelling can affect."""
    digest = hashlib.sha256()
    for number, area in snapshot.areas_of(memory).items():
        for line, code in area.lines.items():
            digest.update(f"{number} {line} {code.hex()}\n".encode())
    return digest.hexdigest()[:16]


def _belongs_to(document: Any, memory: Snapshot) -> bool:
    is_readable = (document["format"], document["version"]) == (FORMAT, VERSION)
    return is_readable and _fingerprint(memory) in document["fingerprints"]


def _is_from_newer_release(document: Any) -> bool:
    match document:
        case {"version": int(version)}:
            return version > VERSION
    return False


def _to_json(change: Change) -> dict[str, Any]:
    before = snapshot.patch_to_json(change.before)
    return {"id": change.id, "undoes": change.undoes, "before": before}


def _from_json(record: Any) -> Change | None:
    """Return None for a damaged record, which need not cost the others."""
    match record:
        case {"id": str(change_id), "undoes": str() | None as undoes, "before": dict(before)}:
            with suppress(ValueError):
                return Change(snapshot.patch_from_json(before), undoes, change_id)
    return None


def _from_release_1_1(documents: list[Any], memory: Snapshot) -> list[Change]:
    """Read the first form of the file: a list of whole memories, each from before an edit."""
    states = []
    for document in documents:
        with suppress(ValueError):
            states.append(snapshot.from_json(json.dumps(document)))
    return [
        Change(snapshot.difference(later, earlier), id=f"1.1-{number}")
        for number, (earlier, later) in enumerate(pairwise([*states, memory]))
    ]
