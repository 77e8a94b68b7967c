"""Undo and redo.

The history is a list of changes, oldest first. A change holds the earlier values of just those
entries that it touched, so taking it back leaves everything else as it is.

An undo is a change too, and is added to the list with the id of the change that it takes back.
The undos at the very end of the list are the ones that can be redone. A new edit is simply added
after them. They then count as ordinary changes, and undo can take them back in their turn, as in
Emacs. So no text is lost by typing after an undo.
"""

import os
from dataclasses import dataclass, field, replace
from itertools import takewhile

from fx702p.errors import CalculatorError
from fx702p.language.cells import defm_for
from fx702p.machine.memory import Memory, largest_defm
from fx702p.media.memory import snapshot
from fx702p.media.memory.snapshot import DEFM, EntryKind, Patch, Snapshot

MAX_CHANGES = 200


@dataclass(frozen=True)
class Change:
    """One edit of memory, or one undo."""

    before: Patch  # what the entries that it touched held until then
    undoes: str | None = None  # the id of the change that it took back, if it is an undo
    id: str = field(default_factory=lambda: os.urandom(6).hex())


class History:
    """Records the edits of a memory, and takes them back."""

    def __init__(self, memory: Memory) -> None:
        self.changes: list[Change] = []
        self._memory = memory
        self._start: Snapshot | None = None  # memory at the start of the edit under way
        self._recorded: Change | None = None  # as much of that edit as is in `changes`
        memory.before_edit = self._begin

    def start_from(self, changes: list[Change]) -> None:
        """Forget what was recorded, and take these as the changes that led to present memory."""
        self.changes = changes
        self._start = None
        self._recorded = None

    def note_edit(self, *, finished: bool) -> None:
        """Record the edit under way, if it changed anything. Until `finished`, more may join it."""
        if self._start is not None:
            before = snapshot.difference(snapshot.take(self._memory), self._start)
            others = [change for change in self.changes if change is not self._recorded]
            if before:
                self._recorded = replace(self._recorded or Change({}), before=before)
                self.changes = [*others, self._recorded][-MAX_CHANGES:]
            else:
                self.changes = others
        if finished:
            self._start = None
            self._recorded = None

    def join_latest_to(self, earlier: Change) -> None:
        """Make one edit of the latest and `earlier`, if that is the one just before it."""
        if self.changes[-2:-1] == [earlier]:
            before = self.changes[-1].before | earlier.before
            self.changes[-2:] = [replace(earlier, before=before)]

    def undo(self) -> Patch:
        """Take back the latest edit. Return the values that this replaced, which may be none."""
        self.note_edit(finished=True)
        undos = self._latest_undos()
        cancelled = {undo.id for undo in undos} | {undo.undoes for undo in undos}
        for change in reversed([c for c in self.changes if c.id not in cancelled]):
            if replaced := self._revert(change):
                self.changes.append(Change(replaced, undoes=change.id))
                return replaced
            self.changes.remove(change)  # two calculators made it, and it is taken back already
        return {}

    def redo(self) -> Patch:
        """Take back the latest undo. Return the values that this replaced, which may be none."""
        self.note_edit(finished=True)
        for undo in self._latest_undos():
            self.changes.remove(undo)
            if replaced := self._revert(undo):
                return replaced
        return {}

    def _begin(self) -> None:
        if self._start is None:
            self._start = snapshot.take(self._memory)

    def _latest_undos(self) -> list[Change]:
        """Return the undos that no edit has followed, the latest first."""
        return list(takewhile(lambda change: change.undoes, reversed(self.changes)))

    def _revert(self, change: Change) -> Patch:
        """Give the entries their earlier values, and return the values that this replaced."""
        current = snapshot.take(self._memory)
        try:
            earlier = _made_to_fit(snapshot.patched(current, change.before))
            snapshot.restore(earlier, Memory())  # a trial, so that a failure changes nothing
        except CalculatorError:
            return {}
        self._memory.clear()
        snapshot.restore(earlier, self._memory)
        self._start = None  # that was no new edit
        return snapshot.difference(earlier, current)


def _made_to_fit(entries: Snapshot) -> Snapshot:
    """Lower DEFM if the programs need the room, and drop the variables that lie beyond it."""
    steps = sum(area.steps for area in snapshot.areas_of(entries).values())
    defm = max(0, min(entries[DEFM], largest_defm(steps)))
    beyond = [
        key for key in entries if key.kind is EntryKind.VARIABLE and defm_for(key.where) > defm
    ]
    return snapshot.patched(entries, {DEFM: defm, **dict.fromkeys(beyond)})
