"""The stored form of one listing, with its printout, its history and the calculator's memory."""

import hashlib
import json
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

from fx702p.errors import printable
from fx702p.frontend.web.page.listing.undo_tree import Document, UndoTree
from fx702p.media.listing.rows import is_header

FORMAT, VERSION = "fx702p listing", 1
RECORDS = "listings/"  # starts the name of each record in the browser's storage

_MAX_TITLE_CHARACTERS = 60


class NewerFormat(ValueError):
    """A record was written by a later release, and has to be left alone."""


@dataclass(frozen=True)
class Record:
    """All that a tab needs to go on where it was left."""

    document: Document
    memory_file: str  # the same JSON as the terminal's memory.json
    saved: float  # when its text last changed, in seconds since 1970, or 0 if that is not known
    history_data: dict[str, Any] | None = None
    site: str = ""  # the path of the site that wrote it, or "" if that is not known
    used: float = 0  # when anything in it last changed

    @cached_property
    def text(self) -> str:
        data = {
            "format": FORMAT,
            "version": VERSION,
            "saved": self.saved,
            "used": self.used,
            "site": self.site,
            "listing": self.document.listing,
            "printout": self.document.printout,
            "memory": self.memory_file,
            "history": self.history_data,
        }
        return json.dumps(data, separators=(",", ":"))

    @classmethod
    def parse(cls, text: str) -> "Record":
        """Read a record's `text`. Raise ValueError, with the cause, for anything else."""
        try:
            data = json.loads(text)
            if data["format"] == FORMAT and data["version"] > VERSION:
                raise NewerFormat("it was stored by a newer fx702p")
            texts = [data["listing"], data["printout"], data["memory"]]
            if data["format"] == FORMAT and all(isinstance(each, str) for each in texts):
                document = Document(data["listing"], data["printout"])
                saved, used = float(data["saved"]), float(data.get("used", 0))
                site = str(data.get("site", ""))
                return cls(document, data["memory"], saved, data["history"], site, used)
        except NewerFormat:
            raise
        except (ValueError, TypeError, KeyError, OverflowError, RecursionError):
            pass
        raise ValueError("it is damaged")

    def history(self) -> UndoTree:
        """Rebuild the history. Raise ValueError if it is damaged."""
        if self.history_data is None:
            return UndoTree(self.document)
        history = UndoTree.from_json(self.history_data)
        if history.current.document != self.document:
            raise ValueError("its history does not end in its text")
        return history


def checksum(text: str) -> str:
    """Return a short name that is the same only for the same text."""
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:16]


@lru_cache(maxsize=1)  # The stored listings are described after every request.
def titles_of(documents: tuple[Document, ...]) -> list[str]:
    """Describe documents. Where two would have one title, add a row that tells them apart."""
    titles = []
    for document in documents:
        title = title_of(document)
        alike = [other for other in documents if other != document and title_of(other) == title]
        their_rows = set("\n".join(alike[0]).split("\n")) if alike else None
        rows = "\n".join(document).split("\n")
        own = [row for row in rows if row not in their_rows] if their_rows else []
        titles.append(
            f"{title}, with “{printable(own[0], _MAX_TITLE_CHARACTERS)}”" if own else title
        )
    return titles


@lru_cache(maxsize=1024)
def title_of(document: Document) -> str:
    """Describe a document by its first row and its length."""
    rows = [row.strip() for row in document.listing.split("\n") if row.strip()]
    first = next((row for row in rows if not is_header(row)), None)
    if first is None:
        return "A printout without a listing" if document.printout.strip() else "An empty listing"
    length = "1 row" if len(rows) == 1 else f"{len(rows)} rows"
    size = f"{length}, {len(document.listing)} characters"
    printout = ", and a printout" if document.printout.strip() else ""
    return f"{printable(first, _MAX_TITLE_CHARACTERS)} ({size}{printout})"
