"""Connects the page's JavaScript to its Python.

The JavaScript only draws and forwards. It sends each thing that the visitor does as a request in
JSON (`requests.py`). `Page` hands the request to the part that it concerns, lets the calculator
and the comparison work for a moment, stores what has changed, and returns a reply (`replies.py`).
The reply says when to send the next Tick, so nothing here ever waits.
"""

import math
import time
from pathlib import Path
from typing import assert_never

from fx702p.errors import CalculatorError, FileError, with_cause
from fx702p.frontend.web.page import espina, offers, requests
from fx702p.frontend.web.page.downloads import Downloads
from fx702p.frontend.web.page.driver import Driver
from fx702p.frontend.web.page.listing import words
from fx702p.frontend.web.page.listing.debugging import Debugging
from fx702p.frontend.web.page.listing.editor import ListingEditor
from fx702p.frontend.web.page.listing.findings import findings_in
from fx702p.frontend.web.page.listing.text import SOURCE
from fx702p.frontend.web.page.listing.undo_tree import Document, Version
from fx702p.frontend.web.page.opening import Opener
from fx702p.frontend.web.page.proof import Proof
from fx702p.frontend.web.page.replies import (
    AbandonedVersion,
    Attachment,
    Chart,
    Reply,
    Texts,
    Versions,
)
from fx702p.frontend.web.page.storage.items import TAPE, Items
from fx702p.frontend.web.page.storage.keeper import Keeper
from fx702p.frontend.web.page.storage.record import title_of
from fx702p.frontend.web.page.storage.shelf import Shelf
from fx702p.media.listing.renumbering import renumber_listing

_TURN_SECONDS = 0.015  # of work between two requests


class Page:
    """The Python side of one tab."""

    def __init__(self, tape_folder: Path) -> None:
        self._driver = Driver(tape_folder)
        self._machine = self._driver.machine
        self._items = Items(tape_folder)
        self._shelf = Shelf(self._items)
        self._editor = ListingEditor(self._machine, self._keep_copy)
        self._keeper = Keeper(self._editor, self._machine.memory, self._items, self._shelf)
        self._proof = Proof(self._editor, self._machine)
        self._opener = Opener(self._driver, self._editor, self._proof, self._note_opening)
        self._debugging = Debugging(self._driver, self._editor)
        self._downloads = Downloads(self._editor, self._machine)
        self._in_fields = Document()  # what the page's two fields hold
        self._is_on_the_keys = False  # whether the calculator was used since the listing was
        self._sent = Reply()  # the description of the page that the JavaScript has

    def handle(self, request: str) -> str:
        """Carry out a request and return the reply, both in JSON."""
        reply = Reply()
        try:
            reply = self._dispatch(requests.parse(request)) or reply
        except FileError as error:
            self._editor.notice = ""
            self._machine.remark(str(error))
        except CalculatorError as error:
            self._machine.remark(with_cause(error))
        self._debugging.follow_listing()  # so that the program runs with the right breakpoints
        delay = self._work()
        self._editor.follow_calculator()
        self._debugging.follow_listing()  # The keys may have changed the listing again.
        self._proof.drop_if_outdated()
        self._keeper.save(is_running=not math.isinf(delay))
        reply.delay = None if math.isinf(delay) else delay
        self._add_news(reply)
        return reply.to_json()

    def _dispatch(self, request: requests.Request) -> Reply | None:
        if isinstance(request, requests.Start):
            return self._start(request)
        if isinstance(request, requests.ToOpen):
            return self._opener.handle(request)
        if isinstance(request, requests.ToDeliver):
            return self._downloads.handle(request)
        if isinstance(request, requests.ToStorage):
            return self._to_storage(request)
        if isinstance(request, requests.GetColours):
            return Reply(colours=words.colours_in(request.listing))
        if isinstance(request, requests.GetCompletions):
            found = words.completions_of(request.before_caret, is_asked_for=request.is_asked_for)
            return Reply(completions=found)
        if isinstance(request, requests.ToCalculator):
            return self._to_calculator(request)
        if isinstance(request, requests.ToListing):
            self._to_listing(request)
        elif isinstance(request, requests.ToDebugger):
            self._clear_messages()
            self._debugging.handle(request)
        elif isinstance(request, requests.ToProof):
            self._to_proof(request)
        return None

    def _start(self, request: requests.Start) -> Reply | None:
        self._in_fields = Document(request.listing, request.printout)
        self._machine.remark(self._keeper.start(request))
        return self._opener.start(request, self._items)

    def _to_calculator(self, request: requests.ToCalculator) -> Reply | None:
        self._is_on_the_keys = isinstance(
            request, requests.Press | requests.Release | requests.Paste
        )
        match request:
            case requests.Press(face, is_held):
                self._editor.pasted = ""
                self._editor.end_typing()
                self._driver.press(face, is_held=is_held)
            case requests.Release(face):
                self._driver.release(face)
            case requests.Paste(text):
                return self._opener.paste_into_calculator(text, self._paste)
            case requests.SetPace(full_speed):
                self._driver.full_speed = full_speed
            case requests.SetPower(is_on):
                self._driver.set_power(is_on=is_on)
            case _:
                assert_never(request)
        return None

    def _paste(self, text: str) -> None:
        self._driver.paste(text)
        self._editor.pasted = "".join(row + "\n" for row in text.splitlines())

    def _to_listing(self, request: requests.ToListing) -> None:
        history = self._editor.history
        self._clear_messages()
        match request:
            case requests.Edit(listing, printout):
                self._in_fields = Document(listing, printout)
                self._editor.type(self._in_fields)
            case requests.Undo():
                self._go_to(history.current.parent, "Undid", "There is nothing to undo.")
            case requests.Redo():
                self._go_to(history.current.redo, "Redid", "There is nothing to redo.")
            case requests.Revisit(position):
                version = dict(enumerate(history.versions)).get(position)
                self._go_to(version, "Brought back", "That version is no longer kept.")
            case requests.Renumber():
                self._renumber()
            case _:
                assert_never(request)

    def _to_storage(self, request: requests.ToStorage) -> Reply | None:
        record = self._shelf.others().get(request.name)
        match request:
            case requests.ItemChanged(name, value):
                self._items.receive(name, value)
            case requests.OpenStored() if record:
                self._driver.abandon()
                self._keeper.open(record.document)
                self._note_opening(offers.Offer(request.name, record.document.listing))
                self._machine.remark("Opened the stored listing. Undo brings back the one before.")
            case requests.OpenStored(name):
                offer = offers.of_files([(name, self._items.read(name))])
                return self._opener.propose(offer)
            case requests.DownloadStored() if record:
                return Reply(download=self._downloads.listing_file(record.document.listing))
            case requests.DownloadStored(name):
                return Reply(
                    download=Attachment.of(name.removeprefix(TAPE), self._items.read(name))
                )
            case requests.DeleteStored(name):
                self._shelf.delete(name)
        return None

    def _to_proof(self, request: requests.ToProof) -> None:
        match request:
            case requests.Verify(mend):
                self._proof.start(mend=mend)
            case requests.Cancel():
                self._proof.cancel()
            case requests.ApplyMend(position):
                self._proof.apply_mend(position)
            case _:
                assert_never(request)

    def _go_to(self, version: Version | None, verb: str, otherwise: str) -> None:
        """Move to a version and say so with `verb`, or say `otherwise` if there is none."""
        if version is None:
            raise FileError(otherwise)
        before, after = self._editor.document, version.document
        self._editor.go_to(version)
        is_printout = before.listing == after.listing and before.printout != after.printout
        self._machine.remark(f"{verb} a change of the {'printout' if is_printout else 'listing'}.")

    def _renumber(self) -> None:
        self._editor.require_program()
        listing = self._editor.document.listing
        renumbered = renumber_listing(listing, SOURCE)
        was_under_way = self._machine.place is not None
        self._editor.amend(renumbered.text)
        notes = [
            f"An area keeps its numbers because of {each.message}"
            if each.is_error
            else each.message
            for each in renumbered.problems
        ]
        if renumbered.text != listing:
            notes.insert(0, "Renumbered in tens, with the jumps. Undo takes that back.")
            notes += ["Like any edit, it has ended the run."] if was_under_way else []
        self._machine.remark("\n".join(notes) or "The lines are numbered in tens already.")

    def _clear_messages(self) -> None:
        self._machine.remark("")
        self._is_on_the_keys, self._editor.notice = False, ""

    def _note_opening(self, offer: offers.Offer) -> None:
        self._editor.notice, self._driver.demonstrated = "", ()
        self._debugging.follow_listing(is_another_program=True)
        self._downloads.note_file_name(offer.listing, offer.file_name)

    def _keep_copy(self, document: Document, memory_file: str) -> None:
        """Put a document that is being replaced on the shelf, if it is anyone's own work."""
        if any(map(self._opener.is_own_work, document)):
            self._shelf.keep_copy(document, memory_file)
            self._machine.remark("The listing that was here is kept under Stored files.")

    def _work(self) -> float:
        """Let the calculator and the comparison work. Return the seconds until there is more."""
        end = time.monotonic() + _TURN_SECONDS
        while True:
            delay = self._driver.tick()
            if self._proof.advance():
                delay = 0
            if delay > 0 or time.monotonic() > end:
                return delay

    def _add_news(self, reply: Reply) -> None:
        """Add to a reply whatever the JavaScript does not know yet."""
        document = self._editor.document
        if document != self._in_fields:
            reply.texts, self._in_fields = Texts(*document), document
        reply.paper = self._driver.take_paper() or None
        reply.store = self._items.take_changes() or None
        reply.warning = " ".join(self._shelf.warnings) or None
        self._shelf.warnings.clear()
        present = self._describe(is_running=reply.delay is not None)
        for name, part in vars(present).items():
            if part != getattr(self._sent, name):
                setattr(reply, name, part)
        self._sent = present

    def _describe(self, *, is_running: bool) -> Reply:
        """Return the parts of a reply that say how the page is to look at present."""
        listing, printout = self._editor.document
        # The misprints in Espina's listing are history, and nothing for a visitor to put right.
        is_espina = listing == espina.CORRECTED.listing
        messages = [self._driver.message() or self._reminder(), self._editor.notice]
        return Reply(
            glass=self._driver.glass(),
            message="\n".join(filter(None, messages)),
            keywords=words.HELP,
            findings=findings_in(listing, self._editor.refusal, with_warnings=not is_espina),
            marks=self._debugging.marks(),
            variables=self._debugging.variables(is_running=is_running),
            chart=espina.chart_of(self._driver.demonstrated) if is_espina else Chart(),
            has_own_printout=self._opener.is_own_work(printout),
            versions=self._versions(),
            proof=self._proof.view,
            stored=self._shelf.stored_files(),
            record=self._shelf.own,
        )

    def _reminder(self) -> str:
        if self._editor.refusal and self._is_on_the_keys:
            return "The listing is not in memory, so the keys work on the earlier programs."
        return ""

    def _versions(self) -> Versions:
        history = self._editor.history
        return Versions(
            can_undo=history.current.parent is not None,
            can_redo=history.current.redo is not None,
            abandoned=[
                AbandonedVersion(history.versions.index(version), title_of(version.document))
                for version in history.abandoned()
            ],
        )
