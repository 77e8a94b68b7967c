"""Reads what the page of release 1.1 stored: one memory for all tabs, and its undo file.

They become a record, in which each memory of the undo file is an earlier version. The old items
stay where they are, since a site of that release on the same host may still use them.
"""

import json
import re
from contextlib import suppress

from fx702p.frontend.web.page.listing.text import text_of_memory
from fx702p.frontend.web.page.listing.undo_tree import Document, UndoTree
from fx702p.frontend.web.page.storage.items import Items
from fx702p.frontend.web.page.storage.record import Record
from fx702p.machine.memory import Memory
from fx702p.media.memory import snapshot

MEMORY, UNDO = "memory.json", "memory.json.undo"
CARRIED_OVER = "carried-over"  # the item with the checksum of the memory that became a record
BOOKKEEPING = (UNDO, CARRIED_OVER)

# When memory.json was damaged, each visit saved its work as memory-2.json, memory-3.json and so on.
_LATER_MEMORY = re.compile(r"memory-([0-9]{1,9})\.json")


def latest_memory(items: Items) -> str | None:
    """Return the memory file that the visitor last worked with, if a readable one is stored."""
    later = [match for match in map(_LATER_MEMORY.fullmatch, items.names()) if match]
    later.sort(key=lambda match: int(match[1]), reverse=True)
    for name in [MEMORY, *(match[0] for match in later)]:
        with suppress(ValueError):
            text = items.get(name) or ""
            snapshot.from_json(text)
            return text
    return None


def record_of(memory_file: str, items: Items) -> Record:
    """Make a record of a readable memory file and the undo file."""
    history: UndoTree | None = None
    for text in [*_undo_file(items), memory_file]:
        with suppress(ValueError):
            memory = snapshot.restore(snapshot.from_json(text), Memory())
            document = Document(text_of_memory(memory))
            if history:
                history.add(document)
            else:
                history = UndoTree(document)
            history.current.memory = text
    assert history is not None
    history.current.memory = ""  # The record itself holds the present memory.
    return Record(history.current.document, memory_file, 0, history.to_json())


def _undo_file(items: Items) -> list[str]:
    with suppress(ValueError, TypeError, RecursionError):
        return [json.dumps(memory) for memory in json.loads(items.get(UNDO) or "")]
    return []
