"""Reads what can take the place of the listing: files, a bundled program, or a link."""

import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

from fx702p.errors import FileError, printable
from fx702p.frontend.web.page import link
from fx702p.frontend.web.page.listing.text import (
    MAX_CHARACTERS,
    best_text,
    plain_text,
    require_short,
    text_of_memory,
)
from fx702p.machine.memory import AREAS, Memory
from fx702p.media.bundled import bundled
from fx702p.media.contents import Contents, combine
from fx702p.media.files import as_argument, decode_text
from fx702p.media.listing.from_text import read_listing
from fx702p.media.memory import snapshot
from fx702p.media.signatures import MAX_BYTES, is_audio, is_tape, picture_format
from fx702p.media.tape.conversion import from_tape
from fx702p.media.tape.search import choose, files_in

ESPINA = "espina-1984"
ERRATA = "-errata"  # ends the name of a bundled file that corrects another

_MAX_NAME_CHARACTERS = 80
_MAX_NOTES = 3  # on what an excerpt leaves out
# `fx702p convert` reads every picture but these, which have to be saved in another format first.
_SUFFIX_TO_SAVE_AS = {"DjVu": ".pdf", "JPEG XL": ".jpg"}


class Offer(NamedTuple):
    """Something that may take the place of the listing."""

    name: str  # for messages
    listing: str
    printout: str = ""
    memory_file: str = ""  # if it is an exported memory
    file_name: str = ""  # for its downloads, without a suffix


def of_files(files: list[tuple[str, bytes]]) -> Offer:
    """Read files, given by name and content. Several are combined as if typed in order."""
    files = [(printable(name, _MAX_NAME_CHARACTERS), data) for name, data in files]
    offers = [_of_file(name, data) for name, data in files]
    if len(offers) == 1:
        return offers[0]._replace(file_name=Path(offers[0].name).stem)
    if any(offer.memory_file for offer in offers):
        raise FileError("An exported memory has to be opened by itself. Choose only that file.")
    contents = combine(read_listing(offer.listing, offer.name).validate() for offer in offers)
    written = "".join(offer.listing for offer in offers)
    return Offer(", ".join(offer.name for offer in offers), best_text(contents, written))


def of_bundled(name: str) -> Offer:
    """Read a bundled program with its printout. A file of errata comes after its listing."""
    if name not in bundled(".bas"):
        raise FileError(f"There is no bundled program {printable(name, _MAX_NAME_CHARACTERS)}.")
    program = name.removesuffix(ERRATA)
    listing = _bundled_text(program, ".bas")
    if name != program:
        listing += _bundled_text(name, ".bas")
    return Offer(name, listing, _bundled_text(program, ".printout"), file_name=program)


def of_link(fragment: str) -> Offer:
    """Read the listing in the fragment of an address."""
    return Offer("the link's listing", re.sub("\r\n?", "\n", link.from_fragment(fragment)))


class Excerpt(NamedTuple):
    """What to keep of a text that has prose around its listings."""

    listing: str
    question: str


def excerpt_of(text: str) -> Excerpt | None:
    """Return the listing in a text, or None if it has none, or has nothing else."""
    # It is imported only now, so that the page starts sooner.
    from fx702p.media.document.text import is_document, listings_in

    if len(text) > MAX_CHARACTERS or not is_document(text):
        return None
    listings = listings_in(text)
    texts = [listing.text + "\n" for listing in listings]
    names_areas = any(row.area is not None for listing in listings for row in listing.rows)
    if len(texts) == 1:
        kept, question = texts[0], "This has other text around a listing. Keep just the listing?"
    else:
        question = f"This has other text around {len(texts)} separate listings. "
        if names_areas or len(texts) > len(AREAS):
            kept = max(texts, key=len)
            question += "Keep just the longest?"
        else:
            kept = "".join(f"LIST #{area}\n{each}" for area, each in enumerate(texts))
            question += f"Keep just those, as P0 to P{len(texts) - 1}?"
    notes = [note for listing in listings for note in listing.notes][:_MAX_NOTES]
    return Excerpt(kept, "\n".join([question, *(f"Note: {note}." for note in notes)]))


def is_bundled_or_blank(text: str) -> bool:
    """Tell whether a listing or a printout is nobody's own work."""
    return text.strip() in _texts_of_nobody()


@cache
def _texts_of_nobody() -> set[str]:
    offers = [of_bundled(name) for name in bundled(".bas")]
    return {"", *(text.strip() for offer in offers for text in (offer.listing, offer.printout))}


def _bundled_text(name: str, suffix: str) -> str:
    path = bundled(suffix).get(name)
    return Path(path).read_text(encoding="utf-8") if path else ""


def _of_file(name: str, data: bytes) -> Offer:
    if picture := picture_format(data):
        raise FileError(_advice_on_picture(name, picture))
    if is_audio(data):
        raise FileError(f"{name} is a recording, which this page cannot read; {_to_convert(name)}")
    if len(data) > MAX_BYTES:
        raise FileError(f"{name}: over 1 MB, far more than a listing or a tape image takes")
    if is_tape(data):
        found = choose(files_in(name, data), name, None)
        return Offer(name, plain_text(from_tape(found, name, 0).validate()))
    text = decode_text(data, name) + "\n"
    if text.lstrip().startswith("{"):
        return _of_memory_file(name, text)
    require_short(text, name)
    contents = _read_any_text(text, name)
    # The text of a listing with errors is opened as it is, so that they can be put right.
    return Offer(name, text if contents is None else best_text(contents, text))


def _read_any_text(text: str, name: str) -> Contents | None:
    """Return what a text holds, or None if it has errors. Refuse a text that is blank."""
    if not text.strip():
        raise FileError(f"{name} is empty, so there is nothing to open.")
    try:
        return read_listing(text, name).validate()
    except FileError:
        return None


def _of_memory_file(name: str, text: str) -> Offer:
    try:
        memory = snapshot.restore(snapshot.from_json(text), Memory())
    except ValueError as cause:
        raise FileError(f"{name} cannot be read: {cause}") from None
    return Offer(name, text_of_memory(memory), memory_file=text)


def _advice_on_picture(name: str, picture: str) -> str:
    advice = (
        f"{name} is a picture, which this page cannot read. On a phone, open it among your photos, "
        "copy its text with the phone's own tool (Live Text or Google Lens), and paste that into "
        "the listing.\nOn a computer, "
    )
    if suffix := _SUFFIX_TO_SAVE_AS.get(picture):
        return f"{advice}save it as {suffix}. Then {_to_convert(Path(name).stem + suffix)}"
    return advice + _to_convert(name)


def _to_convert(name: str) -> str:
    command = f"fx702p convert {as_argument(name)} {as_argument(Path(name).stem + '.bas')}"
    return f"convert it in a terminal, and open the result: {command}"
