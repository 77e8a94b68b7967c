"""Puts an offer in place of the listing, after asking if that would replace someone's work."""

import base64
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import assert_never

from fx702p.errors import FileError
from fx702p.frontend.web.page import espina, link, offers, requests
from fx702p.frontend.web.page.driver import Driver
from fx702p.frontend.web.page.listing.editor import ListingEditor
from fx702p.frontend.web.page.listing.text import plain_text, read_text
from fx702p.frontend.web.page.listing.undo_tree import Document
from fx702p.frontend.web.page.offers import Offer, is_own_work
from fx702p.frontend.web.page.proof import Proof
from fx702p.frontend.web.page.storage.items import Items
from fx702p.frontend.web.page.storage.shelf import SITE_LISTING


@dataclass(frozen=True)
class _Waiting:
    """An offer that waits for the visitor's answer."""

    offer: Offer
    afterwards: Callable[[], None] | None


class Opener:
    """Handles the requests to open something. Each returns the question to ask first, if any."""

    def __init__(self, driver: Driver, editor: ListingEditor, proof: Proof) -> None:
        self._driver, self._editor, self._proof = driver, editor, proof
        self._waiting: _Waiting | None = None
        self._site_listing = Offer("this site's listing", "")

    def handle(self, request: requests.ToOpen) -> str | None:
        match request:
            case requests.OpenFiles(files):
                decoded = [(name, base64.b64decode(data)) for name, data in files]
                return self.propose(offers.of_files(decoded))
            case requests.OpenBundled(name):
                return self.propose(offers.of_bundled(name))
            case requests.OpenSiteListing():
                return self.propose(self._site_listing)
            case requests.OpenEspina(as_printed=True):
                printed = replace(offers.of_bundled(offers.ESPINA), name="Espina's program")
                return self.propose(printed, self._search_espina)
            case requests.OpenEspina():
                corrected = offers.of_bundled(offers.ESPINA + offers.ERRATA)
                return self.propose(replace(corrected, name="Espina's program"), self._run_espina)
            case requests.OpenLink(fragment):
                if link.is_link(fragment):
                    return self.propose(offers.of_link(fragment), is_unrequested=True)
            case requests.Answer(replace=is_yes):
                waiting, self._waiting = self._waiting, None
                if is_yes and waiting:
                    self._accept(waiting.offer, waiting.afterwards)
            case _:
                assert_never(request)
        return None

    def start(self, request: requests.Start, items: Items) -> str | None:
        """Offer a link's listing, or else the site's own, but not twice over one's edits."""
        listing = request.site_listing
        self._site_listing = Offer("this site's listing", listing)
        if link.is_link(request.fragment):
            return self.handle(requests.OpenLink(request.fragment))
        was_offered = items.get(SITE_LISTING) in (listing, _as_release_1_1_wrote(listing))
        if not listing or (was_offered and self._editor.document.listing.strip()):
            return None
        items.write(SITE_LISTING, listing)
        return self.propose(self._site_listing)

    def propose(
        self,
        offer: Offer,
        afterwards: Callable[[], None] | None = None,
        *,
        is_unrequested: bool = False,
    ) -> str | None:
        """Open an offer, or return the question to ask first.

        An offer that `is_unrequested`, as a link is, asks even about a bundled program.
        """
        old, new = self._editor.document, self._document_with(offer)
        at_stake = []
        is_worth_asking = bool(old.listing.strip()) if is_unrequested else is_own_work(old.listing)
        if is_worth_asking and old.listing.strip() != new.listing.strip():
            at_stake.append("listing")
        if is_own_work(old.printout) and old.printout != new.printout:
            at_stake.append("printout")
        if not at_stake:
            self._accept(offer, afterwards)
            return None
        self._waiting = _Waiting(offer, afterwards)
        question = f"Replace your {' and '.join(at_stake)} with {offer.name}? Undo takes that back."
        if any(map(is_own_work, old)):
            question += " A copy of your work is also put under Stored files."
        return question

    def _document_with(self, offer: Offer) -> Document:
        """Return the document after an offer. A typed printout stays unless it brings its own."""
        printout = self._editor.document.printout
        return Document(
            offer.listing, offer.printout or (printout if is_own_work(printout) else "")
        )

    def _accept(self, offer: Offer, afterwards: Callable[[], None] | None) -> None:
        machine = self._driver.machine
        self._driver.abandon()
        self._editor.replace(self._document_with(offer), offer.memory_file)
        if self._editor.refusal:
            raise FileError(
                f"Opened {offer.name}, but it is not in memory. See the findings under the listing."
            )
        machine.remark(f"Opened {offer.name}. Run starts P{machine.area}.")
        if afterwards:
            afterwards()

    def _run_espina(self) -> None:
        self._proof.start(mend=False, note=espina.CORRECTION_NOTE)
        lines = espina.lines_to_enter(self._editor.document.printout)
        self._driver.demonstrate(lines)

    def _search_espina(self) -> None:
        self._proof.start(mend=True)


def _as_release_1_1_wrote(listing: str) -> str:
    """Return a site's listing without its comments, which that release left out."""
    with suppress(FileError):
        return plain_text(read_text(listing))
    return listing
