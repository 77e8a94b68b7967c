"""Keeps the calculator's memory in step with the listing's text.

Every change, whether it is typed, opened, undone or made on the calculator's keys, first becomes a
version of the text. Memory is then made to hold what the text says. If the text has an error or
does not fit, memory keeps what it had.

A text says little of the variables. So when a change may cost some of them, the whole memory is
attached to the version that is being left, and a return to that version restores it. A setting
such as A=1 is carried out when its listing is opened, and after that only when it changes.

Typing passes through texts that nobody means, such as DEFM 1 on the way to DEFM 10, or an empty
listing between a cut and a paste. So until the calculator is next used, each typed text starts
again from the variables as they were before the typing.
"""

from collections.abc import Callable
from contextlib import suppress
from copy import copy
from string import digits
from typing import NamedTuple

from fx702p.errors import CalculatorError, FileError
from fx702p.frontend.web.page.listing import rewriting
from fx702p.frontend.web.page.listing.rewriting import Programs
from fx702p.frontend.web.page.listing.text import programs_in, read_text
from fx702p.frontend.web.page.listing.undo_tree import Document, UndoTree, Version
from fx702p.language.cells import NAMES
from fx702p.language.syntax import Value
from fx702p.machine.calculator import Machine
from fx702p.machine.memory import Memory, largest_defm, sizing
from fx702p.media.contents import Contents, fitting_defm
from fx702p.media.loading import replace_programs
from fx702p.media.memory import snapshot

NO_PROGRAM = "There is no program yet. Type one into the listing, or choose one under Programs."

_UNDO_HINT = " Undo takes that back."
_LATER_HINT = " Since then they have only added to the listing."
_MAX_VERSIONS_SEARCHED = 20  # for the last one that was in memory


class _Settings(NamedTuple):
    """What a listing states besides its lines."""

    defm: int | None
    variables: dict[int, Value]


class _BeforeTyping(NamedTuple):
    """The variables as they were before some typing."""

    values: dict[int, Value]
    settings: dict[int, Value]  # those carried out by then, which have had no other value since


class ListingEditor:
    """The document of one tab, with its history and the calculator that follows it."""

    def __init__(self, machine: Machine, keep_copy: Callable[[Document, str], None]) -> None:
        """`keep_copy` is given each document that is replaced as a whole, and its memory file."""
        self.history = UndoTree(Document())
        self.refusal = ""  # why the listing is not in memory, if it is not
        self.pasted = ""  # a text that is being pasted into the calculator
        self.notice = ""  # a message that outlasts keys, such as which rows they have replaced
        self._machine, self._memory = machine, machine.memory
        self._keep_copy = keep_copy
        self._settings = _Settings(None, {})  # those that memory has been given
        self._before_typing: _BeforeTyping | None = None
        self._seen = snapshot.take(self._memory)  # memory as it was after the last request
        self._programs = self._programs_in_memory()

    @property
    def document(self) -> Document:
        return self.history.current.document

    def require_program(self) -> None:
        """Raise FileError unless the listing has a program, and that is in memory."""
        if self.refusal:
            raise FileError("The listing is not in memory. Put right the findings under it first.")
        if not self._memory.used:
            raise FileError(NO_PROGRAM)

    def resume(self, history: UndoTree, memory_file: str) -> None:
        """Take up a stored listing with its memory. Raise ValueError if that is damaged."""
        self._restore_memory(memory_file)
        self.history = history
        self._settings = _last_valid_settings(history.current)
        self._update_memory(is_restored=True)
        self._select_first_area()
        self._take_note_of_memory()

    def type(self, document: Document) -> None:
        """Take the texts as they stand in the page's two fields."""
        before = self._before_typing or _BeforeTyping(
            self._memory.variables.held(), dict(self._settings.variables)
        )
        self._add(document, is_typed=True, is_replaced=_replaces_most(self.document, document))
        self._before_typing = before
        if not self.refusal:
            self._start_again_from(before)

    def end_typing(self) -> None:
        """Note that the calculator is being used, so the variables are meant as they now are."""
        self._before_typing = None

    def reword(self, document: Document) -> None:
        """Take another wording of the restored programs, which leaves their variables alone."""
        if document != self.document:
            self.history.add(document)
            self._update_memory(is_restored=True)
            self._take_note_of_memory()

    def amend(self, listing: str) -> None:
        """Change the listing in one step of its own."""
        self._add(self.document._replace(listing=listing))

    def replace(self, document: Document, memory_file: str = "") -> None:
        """Put another program in place of this one, with all of its memory if that is given."""
        if document != self.document:
            self._settings = _Settings(None, {})  # so that all of its own are carried out
        self._add(document, is_replaced=True, memory_file=memory_file)
        self._select_first_area()

    def go_to(self, version: Version) -> None:
        """Bring back another version, with any variables that were lost on leaving it."""
        left = self.history.current
        self.history.go_to(version)
        memory_file, version.memory = version.memory, ""
        self._follow_text(left, _replaces_most(left.document, version.document), memory_file)

    def follow_calculator(self) -> None:
        """Write into the listing any change that the calculator has made to its programs."""
        if self._programs_in_memory() != self._programs:
            self._add_change_from_calculator()
        seen = self._seen
        self._take_note_of_memory()
        if self._seen != seen:
            self.end_typing()

    def _start_again_from(self, before: _BeforeTyping) -> None:
        """Give the variables their earlier values, but for new settings. Say if any has no room."""
        variables, wanted = self._memory.variables, dict(before.values)
        for cell, value in self._settings.variables.items():
            if before.settings.get(cell) != value:
                before.settings.pop(cell, None)
                wanted[cell] = value
        variables.clear()
        for cell, value in wanted.items():
            if cell < variables.size:
                variables.store(cell, value)
        self._take_note_of_memory()
        if lost := [cell for cell, value in wanted.items() if value and cell >= variables.size]:
            more = f" and {len(lost) - 1} more" if len(lost) > 1 else ""
            self.notice = (
                f"DEFM is now {variables.defm}, which has cleared {NAMES[min(lost)]}{more}. "
                "Undo brings the values back."
            )

    def _add_change_from_calculator(self) -> None:
        document = self.document._replace(listing=self._listing_after_calculator())
        left, self.pasted = self.history.current, ""
        if self.refusal:  # The text cannot bring these programs back, since it never had them.
            self._attach_memory(left)
        if _replaces_most(left.document, document):
            self._keep_copy(left.document, self._earlier_memory_file())
        loss = rewriting.notice_of_loss(left.document.listing, document.listing)
        self.notice = loss + _UNDO_HINT if loss else self.notice.replace(_UNDO_HINT, _LATER_HINT)
        if document != left.document or self.refusal:
            self.history.add(document)
        self._update_memory(is_restored=True)
        # With no program left, a DEFM that was chosen for the last one has no purpose.
        if not self._memory.used and self._settings.defm is None and not self.refusal:
            self._memory.arrange({}, defm=0)
        if left is not self.history.current:
            self._keep_lost_values(left)

    def _add(
        self,
        document: Document,
        *,
        is_typed: bool = False,
        is_replaced: bool = False,
        memory_file: str = "",
    ) -> None:
        """Make a document the current version, and have memory follow it."""
        if document == self.document and not memory_file:
            return
        if is_replaced:
            self._keep_copy(self.document, self._earlier_memory_file())
        left = self.history.add(document, is_typed=is_typed)
        self._follow_text(left, is_replaced, memory_file)

    def _follow_text(self, left: Version, is_replaced: bool, memory_file: str) -> None:
        """Bring memory up to the current version, from a memory file first if there is one."""
        self.end_typing()
        # Another program may overwrite the variables, and another memory replaces everything.
        if memory_file or (is_replaced and self._memory.variables.held()):
            self._attach_memory(left)
        is_restored = False
        if memory_file:
            with suppress(ValueError):  # The text is worth having even without its variables.
                self._restore_memory(memory_file)
                is_restored = True
        self._update_memory(is_restored=is_restored, is_replaced=is_replaced and not is_restored)
        self._keep_lost_values(left)
        self._take_note_of_memory()

    def _update_memory(self, *, is_restored: bool, is_replaced: bool = False) -> None:
        """Make memory hold the listing. Restored memory has had the listing's settings already."""
        try:
            contents = read_text(self.document.listing).validate()
            settings = _Settings(contents.defm, contents.variables)
            carried_out = contents.variables if is_restored else self._settings.variables
            if is_restored:
                has_settings = contents.defm in (None, self._memory.variables.defm)
            else:
                has_settings = settings == self._settings
            has_programs = programs_in(contents) == programs_in(self._memory)
            if is_replaced or not (has_settings and has_programs):
                self._install(contents, carried_out, keeps_array=not is_replaced)
        except FileError as error:
            self.refusal = str(error)
        except CalculatorError as error:
            self.refusal = error.cause
        else:
            self.refusal, self._settings = "", settings

    def _install(
        self, contents: Contents, carried_out: dict[int, Value], *, keeps_array: bool
    ) -> None:
        """Load the programs, and those of their settings that have not been carried out.

        Without a DEFM of their own they get the one that they need.
        """
        contents = copy(contents)
        is_chosen = contents.defm is None
        if is_chosen:
            contents.defm = fitting_defm(contents, Memory())
            if keeps_array:  # A line that is half typed must not cost the array's values.
                in_use = min(self._memory.variables.defm_in_use, largest_defm(contents.steps))
                contents.defm = max(contents.defm, in_use)
        contents.variables = dict(contents.variables.items() - carried_out.items())
        replace_programs(self._memory, contents)
        self._memory.defm_is_chosen = is_chosen and self._memory.variables.defm > 0
        area = self._machine.area
        self._machine.select(area if area in contents.lines else contents.first_area)

    def _listing_after_calculator(self) -> str:
        before, after = self._programs, self._programs_in_memory()
        listing = self.document.listing
        # A DEFM is written into the listing when it was asked for, or is there already.
        if self._settings.defm is None and not self._was_defm_asked_for(before, after):
            after = after._replace(defm=None)
        before = before._replace(defm=self._settings.defm)
        if comments := rewriting.comments_in(self.pasted):
            above = listing if listing.endswith("\n") or not listing else listing + "\n"
            if rewriting.says(above + self.pasted, after._replace(defm=None)):
                return above + self.pasted
            listing = above + comments
        return rewriting.with_programs(listing, before, after)

    def _was_defm_asked_for(self, before: Programs, after: Programs) -> bool:
        """Tell a DEFM that was typed or loaded from one that the emulator chose for new lines."""
        if after.defm == before.defm or self._memory.defm_is_chosen:
            return False
        return after.areas == before.areas or after.defm != sizing.fitting_defm(
            Memory(), after.areas
        )

    def _select_first_area(self) -> None:
        if not self.refusal:
            self._machine.select(read_text(self.document.listing).first_area)

    def _restore_memory(self, memory_file: str) -> None:
        stored = snapshot.from_json(memory_file)
        self._memory.clear()
        snapshot.restore(stored, self._memory)
        self._machine.select(self._machine.area)

    def _keep_lost_values(self, left: Version) -> None:
        """Attach the earlier memory to the version just left, if the change has cost any value."""
        earlier = snapshot.restore(self._seen, Memory())
        held = self._memory.variables.held()
        has_all = all(held.get(cell) == value for cell, value in earlier.variables.held().items())
        if not (has_all and earlier.sums == self._memory.sums):
            self._attach_memory(left)

    def _attach_memory(self, left: Version) -> None:
        """Have a return to a version restore memory as it was before the present change."""
        left.memory = left.memory or self._earlier_memory_file()

    def _earlier_memory_file(self) -> str:
        return snapshot.to_json(snapshot.restore(self._seen, Memory())).decode()

    def _take_note_of_memory(self) -> None:
        self._seen, self._programs = snapshot.take(self._memory), self._programs_in_memory()

    def _programs_in_memory(self) -> Programs:
        return Programs(programs_in(self._memory), self._memory.variables.defm)


def _last_valid_settings(version: Version | None) -> _Settings:
    """Return the settings of a version, or of the nearest before it that has no errors."""
    settings: list[_Settings] = []
    while version and len(settings) < _MAX_VERSIONS_SEARCHED:
        contents = read_text(version.document.listing)
        settings.append(_Settings(contents.defm, contents.variables))
        if not contents.errors:
            return settings[-1]
        version = version.parent
    return settings[0]


def _replaces_most(old: Document, new: Document) -> bool:
    """Tell whether a change takes away several rows, and most of all that the listing had.

    A row that only has another line number is still there.
    """
    rows = [row.lstrip(digits) for row in old.listing.split("\n") if row.strip()]
    remaining = {row.lstrip(digits) for row in new.listing.split("\n")}
    lost = [row for row in rows if row not in remaining]
    return len(lost) >= 2 and len(lost) > len(rows) / 2
