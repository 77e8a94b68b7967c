"""What a file holds, whatever its format, and how that gets into the calculator's memory."""

from collections.abc import Iterable
from typing import NamedTuple

from fx702p.errors import FileError, Place
from fx702p.language.cells import defm_for
from fx702p.language.check.rereading import has_damaged_number
from fx702p.language.check.slips import Slip
from fx702p.language.syntax import Value
from fx702p.machine.memory import AREAS, STEPS, Area, Memory, largest_defm, sizing
from fx702p.machine.memory.variables import Variables
from fx702p.media.listing.layout import Row

# Programs that are too large for the machine are still checked and converted, up to a point.
MOST_STEPS = 20 * STEPS
_MAX_LISTED_ERRORS = 10


class Problem(NamedTuple):
    where: str  # a file, with its line if it has lines
    message: str
    is_error: bool = False
    at: int | None = None  # the offset of the code at fault in its line
    alternatives: tuple[Slip, ...] | None = None  # which only the note on a doubt has

    @property
    def severity(self) -> str:
        return "error" if self.is_error else "warning"

    def __str__(self) -> str:
        return f"{self.where}: {self.message}"


class Origin(NamedTuple):
    where: str
    text: str = ""  # the line as it stands in a text file


class SourceRow(NamedTuple):
    """A row of a file that is, or may have been meant as, a line of the program."""

    area: int
    origin: Origin
    line: int | None = None
    code: bytes = b""
    doubts: tuple[Slip, ...] = ()  # other readings of a picture's characters, in `origin.text`

    @property
    def has_no_number(self) -> bool:
        """Whether not even a damaged line number stands at its start."""
        text = self.origin.text
        return self.line is None and not (text[:1].isdigit() or has_damaged_number(text))


class Contents:
    def __init__(self, source: str = "") -> None:
        self.source = source
        self.name = ""
        # By area, in the order that the file fills them. An empty line deletes its number.
        self.lines: dict[int, dict[int, bytes]] = {}
        self.origins: dict[Place, Origin] = {}
        self.rows: list[SourceRow] = []
        self.layout: list[Row] = []  # every row of the text, if this is one listing
        self.passwords: dict[int, str] = {}
        self.defm: int | None = None
        self.variables: dict[int, Value] = {}
        self.problems: list[Problem] = []
        self.replaced_rows: list[str] = []  # of an earlier file, which these errata stand in for
        self.is_tape = False
        self.blocks: list[bytes] | None = None  # the bytes of a tape, if it was read without damage

    @property
    def errors(self) -> list[Problem]:
        return [problem for problem in self.problems if problem.is_error]

    @property
    def first_area(self) -> int:
        return next(iter(self.lines), 0)

    @property
    def is_one_program(self) -> bool:
        """Whether a file that has no place for areas or settings would hold all of it."""
        return list(self.areas()) == [0] and self.defm is None and not self.variables

    @property
    def steps(self) -> int:
        return sum(area.steps for area in self.areas().values())

    @property
    def defm_in_use(self) -> int:
        """The least DEFM that has a cell for each of its variables."""
        return max(map(defm_for, self.variables), default=0)

    def add(self, place: Place, code: bytes, origin: Origin) -> None:
        self.lines.setdefault(place.area, {})[place.line] = code
        self.origins[place] = origin
        self.rows.append(SourceRow(place.area, origin, place.line, code))

    def areas(self, memory: Memory | None = None) -> dict[int, Area]:
        """Return the areas that this touches, as they would be if it were typed into `memory`."""
        areas = {}
        for number in [*self.lines, *self.passwords]:
            password = self.passwords.get(number)
            before = memory.unlocked(number, password) if memory else Area()
            areas[number] = before.edited(self.lines.get(number, {}))._replace(password=password)
        return areas

    def validate(self) -> "Contents":
        """Return these contents, or raise FileError if any of them could not be read."""
        errors = list(map(str, self.errors))
        if (unlisted := len(errors) - _MAX_LISTED_ERRORS) > 0:
            errors[_MAX_LISTED_ERRORS:] = [f"{self.source}: and {unlisted} more"]
        if errors and self.is_tape:
            errors.append("fx702p list and fx702p convert recover the lines that are intact")
        elif {row.origin.where for row in self.rows} & {error.where for error in self.errors}:
            errors.append(
                "fx702p check suggests likely readings, and fx702p verify --mend tests them"
            )
        if errors:
            raise FileError("\n".join(errors))
        return self


def combine(files: Iterable[Contents]) -> Contents:
    """Join several files as if typed in order: a later line replaces an earlier one."""
    whole = Contents()
    for contents in files:
        _forget_rows(whole, contents.replaced_rows)
        whole.is_tape |= contents.is_tape and bool(contents.errors)
        whole.source = whole.source or contents.source
        whole.name = whole.name or contents.name
        for area, lines in contents.lines.items():
            whole.lines.setdefault(area, {}).update(lines)
        whole.origins |= contents.origins
        whole.rows += contents.rows
        whole.passwords |= contents.passwords
        whole.defm = whole.defm if contents.defm is None else contents.defm
        whole.variables |= contents.variables
        whole.problems += contents.problems
    return whole


def _forget_rows(contents: Contents, texts: list[str]) -> None:
    """Drop the unreadable rows that have one of these texts, and the errors about them."""
    gone = {row.origin.where for row in contents.rows if row.origin.text in texts}
    gone &= {error.where for error in contents.errors}
    contents.rows = [row for row in contents.rows if row.origin.where not in gone]
    contents.problems = [problem for problem in contents.problems if problem.where not in gone]


def roomiest_defm(contents: Contents) -> int:
    """Return the file's own DEFM, or else the largest that its programs leave room for."""
    if contents.defm is not None:
        return contents.defm
    return max(largest_defm(contents.steps), contents.defm_in_use)


def fitting_defm(contents: Contents, memory: Memory) -> int:
    """Return the file's own DEFM, or else the present one, moved as far as the programs need."""
    if contents.defm is not None:
        return contents.defm
    fitting = sizing.fitting_defm(memory, contents.areas(memory))
    return max(fitting, contents.defm_in_use)


def contents_of(memory: Memory, first_area: int = 0) -> Contents:
    contents = Contents()
    for number in dict.fromkeys([first_area, *AREAS]):
        area = memory.areas[number]
        if area.lines:
            contents.lines[number] = dict(area.lines)
        if area.password is not None:
            contents.passwords[number] = area.password
    contents.defm = memory.variables.defm or None
    contents.variables = memory.variables.held()
    return contents


def install(contents: Contents, memory: Memory, defm: int) -> None:
    """Put the programs and settings into memory, or raise ERR-1, 6 or 8 and change nothing."""
    trial = Variables()
    trial.resize(defm)
    for cell in contents.variables:
        trial.reach(cell)
    memory.arrange(contents.areas(memory), defm)
    for cell, value in contents.variables.items():
        memory.variables.store(cell, value)
