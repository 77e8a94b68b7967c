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
from fx702p.frontend.web.page import downloads, offers, requests
from fx702p.frontend.web.page.driver import Driver
from fx702p.frontend.web.page.listing.editor import ListingEditor
from fx702p.frontend.web.page.listing.findings import findings_in
from fx702p.frontend.web.page.listing.undo_tree import Document, Version
from fx702p.frontend.web.page.opening import Opener
from fx702p.frontend.web.page.proof import Proof
from fx702p.frontend.web.page.replies import AbandonedVersion, Attachment, Reply, Texts, Versions
from fx702p.frontend.web.page.storage.items import TAPE, Items
from fx702p.frontend.web.page.storage.keeper import Keeper
from fx702p.frontend.web.page.storage.record import title_of
from fx702p.frontend.web.page.storage.shelf import Shelf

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
        self._opener = Opener(self._driver, self._editor, self._proof)
        self._in_fields = Document()  # what the page's two fields hold
        self._is_on_the_keys = False  # whether the calculator was used since the listing was
        self._sent = Reply()  # the description of the page that the JavaScript has

    def handle(self, request: str) -> str:
        """Carry out a request and return the reply, both in JSON."""
        reply = Reply()
        try:
            reply = self._dispatch(requests.parse(request)) or reply
        except FileError as error:
            self._machine.remark(str(error))
        except CalculatorError as error:
            self._machine.remark(with_cause(error))
        delay = self._work()
        self._editor.follow_calculator()
        self._proof.drop_if_outdated()
        self._keeper.save(is_running=not math.isinf(delay))
        reply.delay = None if math.isinf(delay) else delay
        self._add_news(reply)
        return reply.to_json()

    def _dispatch(self, request: requests.Request) -> Reply | None:
        if isinstance(request, requests.Start):
            return self._start(request)
        if isinstance(request, requests.ToOpen):
            return Reply(question=self._opener.handle(request))
        if isinstance(request, requests.ToDeliver):
            return downloads.deliver(request, self._editor, self._machine)
        if isinstance(request, requests.ToStorage):
            return self._to_storage(request)
        if isinstance(request, requests.ToCalculator):
            self._to_calculator(request)
        elif isinstance(request, requests.ToListing):
            self._to_listing(request)
        elif isinstance(request, requests.ToProof):
            self._to_proof(request)
        return None

    def _start(self, request: requests.Start) -> Reply:
        self._in_fields = Document(request.listing, request.printout)
        self._machine.remark(self._keeper.start(request))
        return Reply(question=self._opener.start(request, self._items))

    def _to_calculator(self, request: requests.ToCalculator) -> None:
        self._is_on_the_keys = isinstance(
            request, requests.Press | requests.Release | requests.Paste
        )
        match request:
            case requests.Press(face, is_held):
                self._editor.pasted = ""
                self._driver.press(face, is_held=is_held)
            case requests.Release(face):
                self._driver.release(face)
            case requests.Paste(text):
                self._driver.paste(text)
                self._editor.pasted = "".join(row + "\n" for row in text.splitlines())
            case requests.SetPace(full_speed):
                self._driver.full_speed = full_speed
            case requests.SetPower(is_on):
                self._driver.set_power(is_on=is_on)
            case _:
                assert_never(request)

    def _to_listing(self, request: requests.ToListing) -> None:
        history = self._editor.history
        self._machine.remark("")
        self._is_on_the_keys = False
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
            case requests.Run():
                self._run()
            case _:
                assert_never(request)

    def _to_storage(self, request: requests.ToStorage) -> Reply | None:
        record = self._shelf.others().get(request.name)
        match request:
            case requests.ItemChanged(name, value):
                self._items.receive(name, value)
            case requests.OpenStored(name) if record:
                self._driver.abandon()
                self._keeper.switch_to(name)
                self._machine.remark("Opened. The listing that was here is under Stored files.")
            case requests.OpenStored(name):
                offer = offers.of_files([(name, self._items.read(name))])
                return Reply(question=self._opener.propose(offer))
            case requests.DownloadStored() if record:
                return Reply(download=downloads.listing_file(record.document.listing))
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

    def _run(self) -> None:
        if self._editor.refusal:
            raise FileError("The listing is not in memory. Put right the findings under it first.")
        if not self._machine.memory.used:
            raise FileError(downloads.NO_PROGRAM)
        self._driver.run()

    def _keep_copy(self, document: Document, memory_file: str) -> None:
        """Put a document that is being replaced on the shelf, if it is anyone's own work."""
        if any(map(offers.is_own_work, document)):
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
        present = self._describe()
        for name, part in vars(present).items():
            if part != getattr(self._sent, name):
                setattr(reply, name, part)
        self._sent = present

    def _describe(self) -> Reply:
        """Return the parts of a reply that say how the page is to look at present."""
        return Reply(
            glass=self._driver.glass(),
            message=self._driver.message() or self._reminder(),
            findings=findings_in(self._editor.document.listing, self._editor.refusal),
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
