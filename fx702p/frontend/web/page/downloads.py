"""Turns the listing into files, a cassette or a link."""

import re
import time
from typing import assert_never

from fx702p.errors import FileError
from fx702p.frontend.web.page import link, requests
from fx702p.frontend.web.page.listing.editor import NO_PROGRAM, ListingEditor
from fx702p.frontend.web.page.listing.text import read_text
from fx702p.frontend.web.page.replies import Attachment, Cassette, Reply
from fx702p.machine.calculator import Machine
from fx702p.media.contents import Contents
from fx702p.media.listing.layout import RowKind
from fx702p.media.listing.writer import notes_on_702
from fx702p.media.memory import snapshot
from fx702p.media.writer import FORMATS

_MAX_WORDS_IN_NAME = 5
_MAX_NAME_CHARACTERS = 40


class Downloads:
    """Handles the requests to take something away. Each returns a reply that holds it."""

    def __init__(self, editor: ListingEditor, machine: Machine) -> None:
        self._editor, self._machine = editor, machine
        self._file_names: dict[str, str] = {}  # by the first row of their listing

    def handle(self, request: requests.ToDeliver) -> Reply:
        match request:
            case requests.Download(".bas"):
                return Reply(download=self.listing_file(self._typed_text()))
            case requests.Download(suffix):
                if suffix == ".702":
                    self._machine.remark("\n".join(notes_on_702(self._programs())))
                return Reply(download=self._programs_file(suffix))
            case requests.PlayCassette():
                command = "LOAD" if self._programs().is_one_program else "LOAD ALL"
                return Reply(cassette=Cassette(self._programs_file(".wav"), command))
            case requests.CopyLink():
                return Reply(link=link.to_fragment(self._typed_text()))
            case requests.ExportMemory():
                self._require_in_memory()
                memory_file = snapshot.to_json(self._machine.memory)
                return Reply(download=Attachment.of("memory.json", memory_file))
            case _:
                assert_never(request)

    def note_file_name(self, listing: str, name: str) -> None:
        """Have the downloads of a listing named after the file that it came from."""
        if name:
            self._file_names[_first_row(listing)] = name

    def listing_file(self, listing: str) -> Attachment:
        """Return a listing as a file, exactly as it was typed."""
        return Attachment.of(self._name_of(listing) + ".bas", listing.encode(errors="replace"))

    def _programs_file(self, suffix: str) -> Attachment:
        name = self._name_of(self._editor.document.listing)
        return Attachment.of(name + suffix, FORMATS[suffix](self._programs()))

    def _name_of(self, listing: str) -> str:
        """Name a listing after its file, its own name, a comment, a string, or else the time."""
        if name := self._file_names.get(_first_row(listing)):
            return name
        contents = read_text(listing)
        prose = [
            row.text for row in contents.layout if row.kind in (RowKind.COMMENT, RowKind.TITLE)
        ]
        lines = "\n".join(row.text for row in contents.layout if row.kind is RowKind.LINE)
        for title in (contents.name, *prose, *re.findall('"(.*?)"', lines)):
            if words := re.findall(r"\w+", re.split("[:;,.] ", title.lower().replace("'", ""))[0]):
                return "-".join(words[:_MAX_WORDS_IN_NAME])[:_MAX_NAME_CHARACTERS]
        return time.strftime("listing-%Y-%m-%d-%H%M")

    def _typed_text(self) -> str:
        if not self._editor.document.listing.strip():
            raise FileError(NO_PROGRAM)
        return self._editor.document.listing

    def _programs(self) -> Contents:
        self._require_in_memory()
        contents = read_text(self._editor.document.listing)
        if not contents.steps:
            raise FileError(NO_PROGRAM)
        return contents

    def _require_in_memory(self) -> None:
        if self._editor.refusal:
            raise FileError(
                "The listing is not in memory, so it can only be downloaded as .bas. "
                "For another format, or to export memory, put right the findings under it."
            )


def _first_row(listing: str) -> str:
    """Return the row by which a listing is known again after some edits."""
    common = (RowKind.BLANK, RowKind.HEADER, RowKind.HEADING, RowKind.DEFM)
    return next((row.text for row in read_text(listing).layout if row.kind not in common), "")
