"""Gives a tab the listing to start with, and stores every change that it makes."""

import time
from itertools import accumulate

from fx702p.errors import FileError
from fx702p.frontend.web.page.listing.editor import ListingEditor
from fx702p.frontend.web.page.listing.undo_tree import Document, Version
from fx702p.frontend.web.page.requests import Start
from fx702p.frontend.web.page.storage import release_1_1
from fx702p.frontend.web.page.storage.items import Items
from fx702p.frontend.web.page.storage.record import Record, checksum
from fx702p.frontend.web.page.storage.shelf import Shelf
from fx702p.machine.memory import Memory
from fx702p.media.memory import snapshot

_SAVE_INTERVAL_SECONDS = 0.5  # for the variables of a running program
_MAX_EARLY_STEPS = 20  # of Undo, one for each row that was typed while Python was loading


class Keeper:
    """Moves listings between the editor and the shelf."""

    def __init__(self, editor: ListingEditor, memory: Memory, items: Items, shelf: Shelf) -> None:
        self._editor, self._memory, self._items, self._shelf = editor, memory, items, shelf
        self._site = ""
        self._note_saved()

    def start(self, request: Start) -> str:
        """Give the editor this tab's listing, or else the site's latest. Return what to say."""
        self._site = request.site
        for name, value in request.items.items():
            self._items.receive(name, value)
        typed = Document(request.listing, request.printout)
        self._shelf.tidy(typed)
        old_record = self._carry_over()
        remark = ""
        if request.record:
            self._resume(request.record)
        elif request.was_release_1_1 and old_record:
            self._resume(old_record.text)
            self._editor.reword(self._with(typed))
        elif typed.listing:  # It was typed while Python was loading.
            rows = typed.listing.splitlines(keepends=True)
            for so_far in accumulate(rows[:_MAX_EARLY_STEPS]):
                self._editor.amend(so_far)
            if self._shelf.others():
                remark = "This is a new listing. Your earlier work is under Stored files."
        else:
            remark = self._resume_latest()
        self._editor.type(self._with(typed))
        return remark

    def open(self, document: Document) -> None:
        """Put a stored listing and its memory in place of this one, as a step that can be undone.

        The versions in its history, and in those of other records with its text, come along.
        """
        readable = []
        for name, record in self._shelf.with_text(document).items():
            try:
                snapshot.from_json(record.memory_file)
                readable.append((record.memory_file, record.history()))
            except ValueError as cause:
                self._shelf.set_aside(name, self._items.get(name) or "", cause)
        if not readable:
            raise FileError("That listing is damaged, and was not opened.")
        latest_memory = readable[0][0]
        self._editor.replace(document, latest_memory)
        for memory_file, history in readable:
            history.current.memory = "" if memory_file == latest_memory else memory_file
            self._editor.history.adopt(history)

    def save(self, *, is_running: bool = False) -> None:
        """Store the tab's record if anything in it has changed."""
        is_due = not is_running or time.monotonic() - self._saved_at > _SAVE_INTERVAL_SECONDS
        has_new_text = self._saved_version != self._version()
        if has_new_text or (is_due and self._saved_memory != snapshot.take(self._memory)):
            self._save_now()
        self._shelf.put_back_own()

    def _with(self, typed: Document) -> Document:
        """Return the editor's document, with the text of each field that is not empty."""
        stored = self._editor.document
        return Document(typed.listing or stored.listing, typed.printout or stored.printout)

    def _save_now(self) -> None:
        history, memory_file = self._editor.history, snapshot.to_json(self._memory).decode()
        document, earlier, now = self._editor.document, self._shelf.own_record, time.time()
        edited = earlier.saved if document == earlier.document else now
        self._shelf.save(Record(document, memory_file, edited, history.to_json(), self._site, now))
        self._note_saved()

    def _note_saved(self) -> None:
        self._saved_version, self._saved_memory = self._version(), snapshot.take(self._memory)
        self._saved_at = time.monotonic()

    def _version(self) -> tuple[Version, Document]:
        return self._editor.history.current, self._editor.document

    def _resume(self, text: str, name: str = "") -> bool:
        """Give the editor a record and return True, or set it aside if it is damaged."""
        try:
            record = Record.parse(text)
            self._editor.resume(record.history(), record.memory_file)
        except ValueError as cause:
            self._shelf.set_aside(name, text, cause)
            return False
        self._shelf.take_up(record, text)
        self._note_saved()
        return True

    def _resume_latest(self) -> str:
        for name, record in self._shelf.others().items():
            if record.site in ("", self._site) and self._resume(self._items.get(name) or "", name):
                if any(each.document != record.document for each in self._shelf.others().values()):
                    return "This listing was edited last. The others are under Stored files."
                break
        return ""

    def _carry_over(self) -> Record | None:
        """Put the memory of release 1.1 on the shelf, once. Return its record, if it has one."""
        if stored := self._items.get(release_1_1.MEMORY):
            try:
                snapshot.from_json(stored)
            except ValueError as cause:
                self._shelf.set_aside(release_1_1.MEMORY, stored, cause)
        memory_file = release_1_1.latest_memory(self._items)
        if memory_file is None:
            return None
        record = release_1_1.record_of(memory_file, self._items)
        if self._items.get(release_1_1.CARRIED_OVER) != checksum(memory_file):
            self._items.write(release_1_1.CARRIED_OVER, checksum(memory_file))
            self._shelf.add(record)
        return record
