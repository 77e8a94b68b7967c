"""The page's one door. JavaScript sends requests as JSON, and draws what the replies hold."""

import base64
import json
import math
import time
from collections import deque
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from fx702p.errors import CalculatorError, FileError, printable, with_cause
from fx702p.frontend.session import Session
from fx702p.frontend.web.page import link, opening
from fx702p.frontend.web.page.editor import Editor, filled, read_text, require_short
from fx702p.frontend.web.page.opening import Offer
from fx702p.frontend.web.page.proof import Proof, performance
from fx702p.frontend.web.page.storage import Storage
from fx702p.language.characters import readable, straighten, upper
from fx702p.language.glyphs import GLYPHS
from fx702p.machine.calculator import WIDTH
from fx702p.machine.memory import STEPS
from fx702p.media.contents import combine
from fx702p.media.loading import replace_programs
from fx702p.media.memory import snapshot
from fx702p.media.memory.saved import HOW_TO_OPEN
from fx702p.media.tape.folder import TapeFolder
from fx702p.media.writer import FORMATS
from fx702p.proofreading.verification import errata

_MEMORY, _OPENED = "memory.json", "opened"
_TURN = 0.015  # seconds of work between two looks at the requests
_STATEMENTS = 1000  # between two looks at the clock
_MOST_PAPER = 2000  # rows in one reply


class Page:
    """Each method `on_NAME` is a request."""

    def __init__(self, folder: Path, items: dict[str, str]) -> None:
        self._reply: dict[str, Any] = {}
        self._sent: dict[str, Any] = {}
        self._paper: deque[str] = deque(maxlen=_MOST_PAPER)
        self._storage = Storage(folder, items)
        self._session = Session(folder / _MEMORY, TapeFolder(folder / "tape"), self._paper.append)
        self._machine = self._session.machine
        self._editor = Editor(self._session)
        self._editor.follow_memory()
        self._proof: Proof | None = None
        self._if_confirmed: Callable[[], None] | None = None

    def handle(self, request: str) -> str:
        """A request is a list of a name and its arguments."""
        name, *arguments = json.loads(request)
        if name not in ("edit", "tick", "stored"):
            self._editor.end_typing()
        try:
            getattr(self, f"on_{name}")(*arguments)
        except FileError as error:
            self._say(str(error))
        except CalculatorError as error:
            self._say(with_cause(error))
        delay = self._work()
        return json.dumps({**self._news(), "delay": None if math.isinf(delay) else delay})

    def _work(self) -> float:
        """Returns the seconds until there is more of it."""
        end = time.monotonic() + _TURN
        while True:
            delay = self._machine.tick(now := time.monotonic(), _STATEMENTS)
            if proof := self._proof and self._proof.advance():
                self._reply["proof"], delay = proof, 0
            if delay or now > end:
                return delay

    def _news(self) -> dict[str, Any]:
        if self._editor.follow_memory():
            self._show_listing()
        if changes := self._storage.changes():
            self._reply["store"] = changes
        reply, self._reply = self._reply, {}
        view = self._machine.view(time.monotonic())
        warning = self._session.warnings[-1] if self._session.warnings else ""
        standing = {
            "view": {
                "text": readable(view.text).ljust(WIDTH),
                "dots": [list(GLYPHS.get(character, b"")) for character in view.text],
                "cursor": view.cursor,
                "annunciators": sorted(view.annunciators),
                "counter": view.counter,
            },
            "message": self._in_words(view.message) if view.message != warning else "",
            "warning": self._in_words(warning),
            "stored": list(filter(self._is_for_the_user, self._storage.names())),
        }
        reply |= {key: value for key, value in standing.items() if self._sent.get(key) != value}
        self._sent = standing
        if self._paper:
            reply["paper"] = list(self._paper)
            self._paper.clear()
        return reply

    def _is_for_the_user(self, name: str) -> bool:
        if name == _MEMORY:
            return bool(self._session.warnings)  # when it is no longer what the calculator holds
        return name != _OPENED and not name.startswith(f"{_MEMORY}.undo")

    def _in_words(self, message: str) -> str:
        message = message.replace(HOW_TO_OPEN, ", under Stored files")
        return printable(message.replace(f"{self._storage.folder}/", ""), 1000)

    def _say(self, text: str) -> None:
        self._machine.remark(text)

    def _show_listing(self) -> None:
        self._reply |= {"listing": self._editor.text, "findings": self._editor.findings()}

    # Starting.

    def on_start(self, draft: str, is_unsaved: bool, fragment: str, files: str) -> None:
        """`draft` is this tab's listing from before a reload, and `files` is the site's own."""
        (self._editor.edit if is_unsaved else self._editor.keep_if_same)(draft)
        self._show_listing()
        opened = self._storage.folder / _OPENED
        if link.is_link(fragment):
            self.on_follow(fragment)
        elif files and not (
            opened.exists() and opened.read_text("utf-8") == files and self._machine.memory.used
        ):
            opened.write_text(files, "utf-8")  # so that a reload does not undo the visitor's edits
            self._offer(Offer("this site's listing", read_text(files), files))

    def on_tick(self) -> None:
        pass

    def on_stored(self, name: str, value: str | None) -> None:
        self._storage.take(name, value)

    # The keyboard.

    def on_press(self, face: str, is_held: bool) -> None:
        self._machine.press(
            upper(straighten(face)) if len(face) == 1 else face, time.monotonic(), held=is_held
        )

    def on_release(self, face: str) -> None:
        self._machine.release(upper(straighten(face)))

    def on_paste(self, text: str) -> None:
        require_short(text, "the paste")
        if "\n" in text or "\r" in text:
            whole = self._machine.take_typed_line() + text
            self._machine.type_lines(self._session.paster.lines(whole))
        else:
            for character in upper(straighten(text[:200])):
                self._machine.press(character, time.monotonic())

    def on_pace(self, full_speed: bool) -> None:
        self._machine.full_speed = full_speed

    # The listing.

    def on_edit(self, text: str) -> None:
        self._editor.edit(text)
        self._reply["findings"] = self._editor.findings()
        if not self._editor.refusal:
            self._reply["saved"] = text

    def on_run(self) -> None:
        self._require_listing()
        self._type_afresh(iter(["RUN"]))

    def on_undo(self) -> None:
        if self._editor.refusal:  # the last edit is the one that memory did not get
            self._editor.show(self._editor.listing())
            self._show_listing()
        else:
            self._session.undo()

    def _require_listing(self) -> None:
        if self._editor.refusal:
            raise FileError(f"The listing is not in memory: {self._editor.refusal}")
        if not self._machine.memory.used:
            raise FileError("There is no program yet. Type one, or choose one from the menu.")

    def _type_afresh(self, lines: Iterator[str]) -> None:
        self._machine.select(self._machine.area)
        self._machine.type_lines(lines)

    # Opening.

    def on_open(self, files: list[tuple[str, str]]) -> None:
        self._offer(opening.of_files([(name, base64.b64decode(data)) for name, data in files]))

    def on_open_stored(self, name: str) -> None:
        self._offer(opening.of_files([(name, self._storage.read(name))]))

    def on_choose(self, name: str) -> None:
        def show_printout() -> None:
            if printout := opening.printout_of(name):
                self._reply["printout"] = printout

        self._offer(opening.of_bundled(name), then=show_printout)

    def on_espina(self, as_printed: bool) -> None:
        def perform() -> None:
            self._reply["printout"] = printout = opening.printout_of(opening.ESPINA)
            self.on_verify(printout, as_printed)
            if not as_printed:
                self._type_afresh(performance(printout))

        self._offer(opening.of_bundled(opening.ESPINA + "-errata" * (not as_printed)), then=perform)

    def on_follow(self, fragment: str) -> None:
        if link.is_link(fragment):
            text = link.from_fragment(fragment)
            self._offer(Offer("the link's listing", read_text(text).sound(), text), is_link=True)

    def on_confirm(self, yes: bool) -> None:
        action, self._if_confirmed = self._if_confirmed, None
        if yes and action:
            action()

    def _offer(
        self, offer: Offer, then: Callable[[], None] = lambda: None, *, is_link: bool = False
    ) -> None:
        """Ask first, if it would cost a program."""

        def accept() -> None:
            self._accept(offer)
            then()

        programs = self._editor.programs
        differs = programs.steps and filled(programs) != filled(offer.contents)
        if self._editor.refusal or (differs and (is_link or not opening.is_bundled(programs))):
            self._if_confirmed = accept
            cost = "Undo brings them back."
            if self._editor.refusal:
                cost = "The listing is not in memory, so Undo cannot bring it back."
            self._reply["question"] = f"Replace your programs with {offer.name}? {cost}"
        else:
            accept()

    def _accept(self, offer: Offer) -> None:
        machine, editor = self._machine, self._editor
        self._proof, self._reply["proof"] = None, None
        if offer.text is not None and (offer.contents.errors or offer.contents.steps > STEPS):
            editor.edit(offer.text)  # where it can be put right
            self._show_listing()
            raise FileError(f"{offer.name} is not in memory: see the findings under the listing.")
        if offer.memory:
            machine.memory.clear()
            snapshot.restore(offer.memory, machine.memory)
        else:
            replace_programs(machine.memory, offer.contents)
        machine.select(offer.contents.first_area)
        self._session.save()
        editor.show(editor.listing())
        editor.keep_if_same(offer.text or "")
        self._show_listing()
        self._say(f"Opened {offer.name}. Run starts P{machine.area}.")

    # Taking away.

    def on_download(self, suffix: str) -> None:
        self._require_listing()
        self._give("download", f"programs{suffix}", FORMATS[suffix](self._editor.programs))

    def on_download_stored(self, name: str) -> None:
        self._give("download", name.removeprefix("tape/"), self._storage.read(name))

    def on_export(self) -> None:
        self._give("download", _MEMORY, snapshot.to_json(self._machine.memory))

    def on_cassette(self) -> None:
        self._require_listing()
        programs = self._editor.programs
        self._give("cassette", "programs.wav", FORMATS[".wav"](programs))
        self._reply["cassette"]["command"] = "LOAD" if programs.is_one_program else "LOAD ALL"

    def on_link(self) -> None:
        self._require_listing()
        self._reply["link"] = link.to_fragment(self._editor.listing())

    def _give(self, purpose: str, name: str, data: bytes) -> None:
        self._reply[purpose] = {"name": name, "data": base64.b64encode(data).decode()}

    # The printout.

    def on_verify(self, printout: str, mend: bool) -> None:
        self._proof, self._reply["proof"] = None, None
        try:
            self._proof = Proof(
                read_text(self._editor.text), printout, self._machine.area, mend=mend
            )
        except FileError as error:
            self._reply["proof"] = {"refusal": printable(str(error))}

    def on_cancel(self) -> None:
        self._proof, self._reply["proof"] = None, {"refusal": "Cancelled."}

    def on_apply(self, number: int) -> None:
        if self._proof and self._proof.mends:
            mend = read_text(errata([self._proof.mends[number]], "the printout"))
            contents = combine([read_text(self._editor.text), mend])
            self._accept(Offer("the mended listing", contents))
