"""The stored listings of all tabs, open or closed.

A record is stored under a checksum of its own text, so no two tabs can write different things
under one name, and they need no lock. A tab saves by writing its new record and removing its last
one. If two tabs had the same record, the other tab finds it gone and writes it again. From then on
each has its own.

Typing that Python has not received yet is stored by the page's JavaScript as a *draft*. A draft
that outlives its tab is turned into a record at the next visit.
"""

import json
import time
from contextlib import suppress
from dataclasses import replace

from fx702p.errors import FileError
from fx702p.frontend.web.page.listing.undo_tree import Document
from fx702p.frontend.web.page.replies import Item, StoredFile
from fx702p.frontend.web.page.storage import release_1_1
from fx702p.frontend.web.page.storage.items import Items
from fx702p.frontend.web.page.storage.record import (
    RECORDS,
    NewerFormat,
    Record,
    checksum,
    titles_of,
)
from fx702p.machine.memory import Memory
from fx702p.media.memory import snapshot

# With a site's path after it, this names the item that has its own listing as it was last offered.
SITE_LISTING = "opened"
EMPTY = Record(Document(), snapshot.to_json(Memory()).decode(), saved=0)

_PREVIEW_CHARACTERS = 600
_DRAFTS = "drafts/"
_BOOKKEEPING = (_DRAFTS, SITE_LISTING, *release_1_1.BOOKKEEPING)


class Shelf:
    """Stores this tab's record, and gives access to the others."""

    def __init__(self, items: Items) -> None:
        self.own = _item(EMPTY.text)  # this tab's record, as it is stored
        self.warnings: list[str] = []  # that the visitor has yet to see
        self.own_record = EMPTY
        self._items = items
        self._parsed: dict[str, Record | None] = {}  # by name; None if it cannot be read

    def save(self, record: Record) -> None:
        """Store a record in place of this tab's last one."""
        earlier = self.own
        self.take_up(record, record.text)
        if earlier != self.own:
            self._items.write(earlier.name, None)

    def take_up(self, record: Record, text: str) -> None:
        """Make a record this tab's own, and leave its last one on the shelf."""
        self.own, self.own_record = _item(text), record
        self.put_back_own()

    def put_back_own(self) -> None:
        """Store this tab's record again if another tab has removed it."""
        if self.own_record != EMPTY:
            self._items.write(self.own.name, self.own.value)

    def add(self, record: Record) -> None:
        """Store a record beside this tab's own."""
        self._items.write(_item(record.text).name, record.text)

    def keep_copy(self, document: Document, memory_file: str) -> None:
        """Store a document that this tab is giving up, in place of any earlier such copy."""
        for name, record in self.with_text(document).items():
            if record.history_data is None:
                self._items.write(name, None)
        copy = replace(self.own_record, document=document, memory_file=memory_file)
        self.add(replace(copy, history_data=None, used=time.time()))

    def others(self) -> dict[str, Record]:
        """Return the readable records except this tab's, by name, the last edited first."""
        names = [name for name in self._items.names(RECORDS) if name != self.own.name]
        self._parsed = {name: self._parse(name) for name in names}
        readable = [(name, record) for name, record in self._parsed.items() if record]
        readable.sort(key=lambda pair: (pair[1].saved, pair[1].used), reverse=True)
        return dict(readable)

    def with_text(self, document: Document) -> dict[str, Record]:
        """Return the other records that have these texts, which count as one stored listing."""
        return {name: each for name, each in self.others().items() if each.document == document}

    def stored_files(self) -> list[StoredFile]:
        """List the other listings, and then the tape's files and whatever else is stored."""
        records = self.others()
        names: dict[Document, str] = {}  # of the latest record with each text
        for name, record in records.items():
            names.setdefault(record.document, name)
        entries = [
            StoredFile(name, title, records[name].saved, document.listing[:_PREVIEW_CHARACTERS])
            for (document, name), title in zip(names.items(), titles_of(tuple(names)), strict=True)
        ]
        for name in self._items.names():
            if name not in records and name != self.own.name and not name.startswith(_BOOKKEEPING):
                entries.append(StoredFile(name, name))
        return entries

    def delete(self, name: str) -> None:
        if all(entry.name != name for entry in self.stored_files()):
            raise FileError("That is no longer stored. Another tab may have changed it.")
        record = self.others().get(name)
        for each in self.with_text(record.document) if record else [name]:
            self._items.write(each, None)
        if name == release_1_1.MEMORY:
            self._items.write(release_1_1.UNDO, None)

    def set_aside(self, name: str, text: str, cause: ValueError) -> None:
        """Move a damaged item out of the way, so that it is reported only once."""
        kept_as = f"damaged-{checksum(text)[:6]}.json"
        self._items.write(kept_as, text)
        self._items.write(name, None)
        what = name if name == release_1_1.MEMORY else "A stored listing"
        self.warnings.append(
            f"{what} cannot be read: {cause}. It is kept as {kept_as} under Stored files, "
            "where you can download or delete it."
        )

    def tidy(self, typed: Document) -> None:
        """Set damaged records aside, and file every draft but `typed`, which this tab has."""
        for name in self._items.names(RECORDS):
            text = self._items.get(name) or ""
            try:
                Record.parse(text)
            except NewerFormat:
                continue
            except ValueError as cause:
                self.set_aside(name, text, cause)
        for name in self._items.names(_DRAFTS):
            text = self._items.get(name) or ""
            try:
                self._file_draft(json.loads(text), typed)
            except (ValueError, TypeError, KeyError, RecursionError):
                self.set_aside(name, text, ValueError("it is damaged"))
            self._items.write(name, None)

    def _file_draft(self, draft: dict[str, str], typed: Document) -> None:
        """Store a draft as one more version of the record that it was typed over."""
        document = Document(str(draft["listing"]), str(draft["printout"]))
        if document != typed:
            base = self.others().get(draft["base"])
            history = (base or EMPTY).history()
            history.add(document)
            memory_file = (base or EMPTY).memory_file
            saved, site = float(draft["saved"]), str(draft.get("site", ""))
            self.add(Record(document, memory_file, saved, history.to_json(), site))
            if base:
                self._items.write(draft["base"], None)

    def _parse(self, name: str) -> Record | None:
        if name in self._parsed:
            return self._parsed[name]
        with suppress(ValueError):
            return Record.parse(self._items.get(name) or "")
        return None


def _item(text: str) -> Item:
    return Item(RECORDS + checksum(text), text)
