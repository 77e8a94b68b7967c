"""Puts an offer in place of the listing, after asking if that would replace someone's work."""

import base64
import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import assert_never

from fx702p.errors import FileError
from fx702p.frontend.web.page import espina, link, offers, requests
from fx702p.frontend.web.page.driver import Driver
from fx702p.frontend.web.page.listing.editor import ListingEditor
from fx702p.frontend.web.page.listing.text import plain_text, read_text
from fx702p.frontend.web.page.listing.undo_tree import Document
from fx702p.frontend.web.page.offers import Offer
from fx702p.frontend.web.page.proof import Proof
from fx702p.frontend.web.page.replies import Reply
from fx702p.frontend.web.page.storage.items import Items
from fx702p.frontend.web.page.storage.shelf import SITE_LISTING
from fx702p.media.bundled import summary

Action = Callable[[], Reply | None]  # It may return a further question.

_EXCERPT_ANSWERS = ("Keep all the text", "Keep just the listing")


class Opener:
    """Handles the requests to open something. Each returns the question to ask first, if any."""

    def __init__(
        self,
        driver: Driver,
        editor: ListingEditor,
        proof: Proof,
        on_opening: Callable[[Offer], None],
    ) -> None:
        self._driver, self._editor, self._proof = driver, editor, proof
        self._on_opening = on_opening
        self._if_yes: Action | None = None  # what the answer to the latest question leads to
        self._if_no: Action | None = None
        self._site_listing = Offer("this site's listing", "")
        self._published: set[str] = set()  # the listings that sites on this host have come with

    def handle(self, request: requests.ToOpen) -> Reply | None:
        match request:
            case requests.OpenFiles(files):
                decoded = [(name, base64.b64decode(data)) for name, data in files]
                return self.propose(offers.of_files(decoded))
            case requests.OpenBundled(name):
                return self.propose(offers.of_bundled(name), partial(self._run_bundled, name))
            case requests.OpenSiteListing():
                return self.propose(self._site_listing, self._driver.run)
            case requests.OpenEspina(as_printed=True):
                return self.propose(espina.AS_PRINTED, partial(self._proof.start, mend=True))
            case requests.OpenEspina():
                return self.propose(espina.CORRECTED, self._run_espina)
            case requests.OpenLink(fragment):
                if link.is_link(fragment):
                    return self.propose(offers.of_link(fragment), is_unrequested=True)
            case requests.PastedIntoListing(text):
                return self._offer_excerpt(text)
            case requests.Answer(replace=is_yes):
                action = self._if_yes if is_yes else self._if_no
                self._if_yes = self._if_no = None
                return action() if action else None
            case _:
                assert_never(request)
        return None

    def start(self, request: requests.Start, items: Items) -> Reply | None:
        """Offer a link's listing, or else the site's own, but not twice over one's edits."""
        listing, item = request.site_listing, SITE_LISTING + request.site
        self._site_listing = self._site_listing._replace(listing=listing)
        offered = [items.get(name) or "" for name in items.names(SITE_LISTING)]
        self._published = {text.strip() for text in (listing, *offered)}
        if link.is_link(request.fragment):
            return self.handle(requests.OpenLink(request.fragment))
        last_offered = items.get(item) or items.get(SITE_LISTING)  # Release 1.2 named no site.
        was_offered = last_offered in (listing, _as_release_1_1_wrote(listing))
        if not listing or (was_offered and self._editor.document.listing.strip()):
            return None
        note_as_offered = partial(items.write, item, listing)
        question = self.propose(self._site_listing, note_as_offered)
        if question:  # Until it is answered, a reload asks again.
            self._if_no = note_as_offered
        return question

    def paste_into_calculator(self, text: str, paste: Callable[[str], None]) -> Reply | None:
        """Call `paste` with a text, or first ask whether to leave out the prose in it."""
        excerpt = offers.excerpt_of(re.sub("\r\n?", "\n", text))
        if excerpt is None:
            paste(text)
            return None
        self._if_yes, self._if_no = partial(paste, excerpt.listing), partial(paste, text)
        return Reply(question=excerpt.question, answers=_EXCERPT_ANSWERS)

    def is_own_work(self, text: str) -> bool:
        """Tell whether a text is more than blank, and is neither bundled nor a site's own."""
        return text.strip() not in self._published and not offers.is_bundled_or_blank(text)

    def propose(
        self, offer: Offer, afterwards: Action | None = None, *, is_unrequested: bool = False
    ) -> Reply | None:
        """Open an offer, or return the question to ask first.

        An offer that `is_unrequested`, as a link is, asks even about a bundled program.
        """
        old, new = self._editor.document, self._document_with(offer)
        at_stake = []
        is_worth_asking = is_unrequested or self.is_own_work(old.listing)
        if is_worth_asking and old.listing.strip() not in ("", new.listing.strip()):
            at_stake.append("listing")
        if self.is_own_work(old.printout) and old.printout != new.printout:
            at_stake.append("printout")
        accept = partial(self._accept, offer, afterwards)
        if not at_stake:
            return accept()
        self._if_yes, self._if_no = accept, None
        question = f"Replace your {' and '.join(at_stake)} with {offer.name}? Undo takes that back."
        if any(map(self.is_own_work, old)):
            question += " A copy of your work is also put under Stored files."
        return Reply(question=question, answers=("Keep mine", "Replace"))

    def _document_with(self, offer: Offer) -> Document:
        """Return the document after an offer. A typed printout stays unless it brings its own."""
        printout = self._editor.document.printout
        return Document(
            offer.listing, offer.printout or (printout if self.is_own_work(printout) else "")
        )

    def _accept(self, offer: Offer, afterwards: Action | None) -> Reply | None:
        machine = self._driver.machine
        self._driver.abandon()
        self._editor.replace(self._document_with(offer), offer.memory_file)
        self._on_opening(offer)
        if self._editor.refusal:
            machine.remark(
                f"Opened {offer.name}, but it is not in memory. See the findings under the listing."
            )
            return self._offer_excerpt(offer.listing)
        machine.remark(f"Opened {offer.name}. Run starts P{machine.area}.")
        return afterwards() if afterwards else None

    def _offer_excerpt(self, text: str) -> Reply | None:
        """Ask whether to cut a part of the listing's text down to the listing in it."""
        excerpt = offers.excerpt_of(text)
        if excerpt is None:
            return None

        def cut_down() -> None:
            before, found, after = self._editor.document.listing.rpartition(text)
            if not found:
                raise FileError("The listing has changed since, so nothing was taken out of it.")
            self._editor.amend(before + excerpt.listing + after)
            self._driver.machine.remark("Kept just the listing. Undo brings back all of the text.")

        self._if_yes, self._if_no = cut_down, None
        return Reply(question=excerpt.question, answers=_EXCERPT_ANSWERS)

    def _run_bundled(self, name: str) -> None:
        self._editor.notice = summary(name)  # For a game, it says how to play.
        self._driver.run()

    def _run_espina(self) -> None:
        self._driver.demonstrate(espina.lines_to_enter())


def _as_release_1_1_wrote(listing: str) -> str:
    """Return a site's listing without its comments, which that release left out."""
    with suppress(FileError):
        return plain_text(read_text(listing))
    return listing
