"""The listing beside the calculator. It and the programs in memory follow each other."""

from typing import Any

from fx702p.errors import CalculatorError, FileError, printable
from fx702p.frontend.session import Session
from fx702p.machine.memory import STEPS
from fx702p.media.contents import Contents, contents_of
from fx702p.media.listing.reader import read_listing
from fx702p.media.listing.rows import is_comment, is_header
from fx702p.media.listing.writer import own_form
from fx702p.media.loading import replace_programs
from fx702p.media.review import review

SOURCE = "listing"
# Characters: several times a full memory, and still read before the keys seem stuck.
LONGEST = 50_000
_MOST_FINDINGS = 50


def require_short(text: str, what: str) -> None:
    if len(text) > LONGEST:
        raise FileError(f"{what}: over {LONGEST:,} characters, far more than the calculator holds")


def read_text(text: str) -> Contents:
    require_short(text, SOURCE)
    if all(not row.strip() or is_comment(row) or is_header(row) for row in text.split("\n")):
        return Contents(SOURCE)
    return read_listing(text, SOURCE)


def filled(contents: Contents) -> dict[int, object]:
    """The programs, for comparison."""
    return {number: area for number, area in contents.areas().items() if area.steps}


class Editor:
    def __init__(self, session: Session) -> None:
        self.text = ""
        self.refusal = ""  # why the text is not in memory
        self._session, self._machine = session, session.machine
        self._shown: object = None  # the memory that the text stands for
        self._typing = False  # whether the latest edit of memory was made here

    @property
    def programs(self) -> Contents:
        """What memory holds, without the variables."""
        contents = contents_of(self._machine.memory, first_area=self._machine.area)
        contents.variables = {}
        return contents

    def listing(self) -> str:
        programs = self.programs
        return "".join(row + "\n" for row in own_form(programs)) if programs.steps else ""

    def follow_memory(self) -> bool:
        """Whether the text has changed, because memory had. One that memory lacks is kept."""
        if self.refusal or self._shown == self._memory():
            return False
        self._typing = False
        self.show(self.listing())
        return True

    def show(self, text: str, refusal: str = "") -> None:
        self.text, self.refusal, self._shown = text, refusal, self._memory()

    def keep_if_same(self, text: str) -> None:
        """A text that says what memory holds is better than its listing: it has its comments."""
        try:
            if filled(read_text(text).sound()) == filled(self.programs):
                self.show(text)
        except FileError:
            pass

    def edit(self, text: str) -> None:
        """Put it into memory if it can be. A run of typing is one edit, for undo."""
        machine, before = self._machine, self._memory()
        try:
            contents = read_text(text).sound()
            if self._typing:
                self._session.history.reopen()
            replace_programs(machine.memory, contents)
        except (FileError, CalculatorError) as error:
            self.show(text, error.cause if isinstance(error, CalculatorError) else str(error))
        else:
            self._typing |= self._memory() != before
            machine.select(machine.area if machine.area in contents.lines else contents.first_area)
            self.show(text)
        self._session.save()

    def end_typing(self) -> None:
        self._typing = False

    def findings(self) -> dict[str, Any]:
        try:
            problems, summary = review(read_text(self.text))
        except FileError as error:
            found, summary = [(0, True, str(error))], [f"0 of {STEPS} steps"]
        else:
            found = [(_row(p.where), p.is_error, p.message) for p in problems]
        items = [
            {"row": row, "isError": is_error, "text": printable(text)}
            for row, is_error, text in sorted(found)[:_MOST_FINDINGS]
        ]
        return {"items": items, "steps": " · ".join(summary), "inMemory": not self.refusal}

    def _memory(self) -> object:
        return self._machine.memory.areas, self._machine.memory.variables.defm


def _row(where: str) -> int:
    digits = where.rpartition(":")[2]
    return int(digits) if digits.isdecimal() else 0
