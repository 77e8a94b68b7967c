"""Turns the listing into files, a cassette or a link."""

from typing import assert_never

from fx702p.errors import FileError
from fx702p.frontend.web.page import link, requests
from fx702p.frontend.web.page.listing.editor import ListingEditor
from fx702p.frontend.web.page.listing.text import read_text
from fx702p.frontend.web.page.replies import Attachment, Cassette, Reply
from fx702p.machine.calculator import Machine
from fx702p.media.contents import Contents
from fx702p.media.listing.writer import notes_on_702
from fx702p.media.memory import snapshot
from fx702p.media.writer import FORMATS

NO_PROGRAM = "There is no program yet. Type one into the listing, or choose one under Programs."


def deliver(request: requests.ToDeliver, editor: ListingEditor, machine: Machine) -> Reply:
    """Return a reply that holds what was asked for."""
    match request:
        case requests.Download(".bas"):
            return Reply(download=listing_file(_typed_text(editor)))
        case requests.Download(suffix):
            contents = _programs(editor)
            if suffix == ".702":
                machine.remark("\n".join(notes_on_702(contents)))
            return Reply(download=Attachment.of(f"programs{suffix}", FORMATS[suffix](contents)))
        case requests.PlayCassette():
            contents = _programs(editor)
            sound = Attachment.of("programs.wav", FORMATS[".wav"](contents))
            return Reply(
                cassette=Cassette(sound, "LOAD" if contents.is_one_program else "LOAD ALL")
            )
        case requests.CopyLink():
            return Reply(link=link.to_fragment(_typed_text(editor)))
        case requests.ExportMemory():
            return Reply(download=Attachment.of("memory.json", snapshot.to_json(machine.memory)))
        case _:
            assert_never(request)


def listing_file(text: str) -> Attachment:
    """Return a listing as a file, exactly as it was typed."""
    return Attachment.of("programs.bas", text.encode(errors="replace"))


def _typed_text(editor: ListingEditor) -> str:
    if not editor.document.listing.strip():
        raise FileError(NO_PROGRAM)
    return editor.document.listing


def _programs(editor: ListingEditor) -> Contents:
    if editor.refusal:
        raise FileError(
            "The listing is not in memory, so it can only be downloaded as .bas. "
            "For another format, put right the findings under it."
        )
    contents = read_text(editor.document.listing)
    if not contents.steps:
        raise FileError(NO_PROGRAM)
    return contents
