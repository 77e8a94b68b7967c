"""Reads a printout: the printer's paper, a transcript, or text as typeset and scanned."""

import re
import shlex
from dataclasses import dataclass, replace

from fx702p.errors import FileError
from fx702p.language.characters import straighten, upper
from fx702p.machine.memory import AREAS, MAX_DEFM
from fx702p.media.files import Progress
from fx702p.media.text import Doubt, read_text
from fx702p.proofreading.printout.key_table import is_key_table, read_key_table
from fx702p.proofreading.printout.numerals import with_plain_zeros
from fx702p.proofreading.printout.rows import CUT_MARK, READY, RUN, PrintedRow, is_gap

SUFFIX = ".printout"

_IGNORED = re.compile(r" *($|// |//$|('{3}|~~~)[\w'~ ]*$)")  # blank, a comment or a Markdown fence
_LIST = re.compile(r" *// *(?P<name>input|keys):(?P<values>.*)", re.IGNORECASE)
# With anything but a number after its colon, such a row is an ordinary comment.
_SETTING = re.compile(
    r" *// *(?P<name>seed|area|defm) *: *(?:P(?=[0-9]$))?(?P<value>[-+]?[0-9]{1,98})", re.IGNORECASE
)
_ROUNDED = re.compile(r" *// *rounded(?: *: *(?:yes|true)?)?", re.IGNORECASE)
_VALID = {"area": AREAS, "defm": range(MAX_DEFM + 1)}
_MAX_ROWS = 100_000


@dataclass(frozen=True)
class Printout:
    """The rows to compare, and what the file says about the run that printed them."""

    source: str
    rows: list[PrintedRow]
    area: int | None = None  # from a first row such as READY P3
    answers: list[str] | None = None  # from comments such as `// input: 1 2`
    keys: str = ""  # from comments such as `// keys: YN`
    stated_area: int | None = None  # this and the next two are from comments such as `// area: 3`
    defm: int | None = None
    seed: int | None = None
    is_rounded: bool = False  # it has the comment `// rounded`
    is_cut: bool = False  # its last row is `...`, so the run went on
    closing_area: int | None = None  # from a last row such as READY P3
    doubts: tuple[Doubt, ...] = ()  # if it was read from a picture
    notes: tuple[str, ...] = ()  # about such a picture, or about a comment that was not taken

    @property
    def shows_end(self) -> bool:
        """Whether a closing READY shows that the program ended."""
        return self.closing_area is not None


def read_printout(name: str, progress: Progress | None = None) -> Printout:
    """Read a text file, a picture of the printer's paper, or a bundled printout."""
    read = read_text(name, SUFFIX, progress)
    printout = parse_printout(read.text, name)
    return replace(printout, doubts=read.doubts, notes=read.notes + printout.notes)


def parse_printout(text: str, source: str) -> Printout:
    """Split a printout into its rows, or raise FileError if there is nothing to compare."""
    rows: list[PrintedRow] = []
    comments = _Comments()
    for number, line in enumerate(text.splitlines(), 1):
        plain = with_plain_zeros(straighten(line)).rstrip()
        if not (comments.take(line, plain, f"{source}:{number}") or _IGNORED.match(plain)):
            rows.append(PrintedRow(number, plain))
    if len(rows) > _MAX_ROWS:
        raise FileError(
            f"{source}: a printout may have {_MAX_ROWS:,} lines at most; "
            f"shorten it, and end it with a row of {CUT_MARK}"
        )
    if is_key_table(rows):
        rows, defm = read_key_table(rows)
        if defm is not None:
            comments.set("defm", int(defm))

    area, closing_area, is_cut = None, None, False
    while rows and (ready := READY.match(upper(rows[0].text))):
        area = int(ready["area"])
        del rows[0]
    while rows and (ready := READY.match(upper(rows[-1].text))):
        closing_area = int(ready["area"])
        del rows[-1]
    while rows and closing_area is None and is_gap(rows[-1].text):
        is_cut = True
        if "." in rows.pop().text:  # dots above these may be the program's own
            break
    if all(RUN.match(upper(row.text)) for row in rows):
        raise FileError(f"{source}: the printout is empty, so there is nothing to compare")
    return Printout(
        source,
        rows,
        area,
        answers=comments.lists.get("input"),
        keys="".join(comments.lists.get("keys", [])),
        stated_area=comments.settings.get("area"),
        defm=comments.settings.get("defm"),
        seed=comments.settings.get("seed"),
        is_rounded=comments.is_rounded,
        is_cut=is_cut,
        closing_area=closing_area,
        notes=tuple(comments.notes),
    )


class _Comments:
    """What a printout's comments say about its run."""

    def __init__(self) -> None:
        self.lists: dict[str, list[str]] = {}
        self.settings: dict[str, int] = {}
        self.is_rounded = False
        self.notes: list[str] = []

    def take(self, line: str, plain: str, where: str) -> bool:
        """Take note of a row if it is such a comment. `plain` is the row without its typography."""
        if found := _LIST.match(line):
            self.lists.setdefault(found["name"].lower(), []).extend(_split(found["values"], where))
        elif found := _SETTING.fullmatch(plain):
            self.set(found["name"].lower(), int(found["value"]))
        elif found := _ROUNDED.fullmatch(plain):
            self.is_rounded = True
        return found is not None

    def set(self, name: str, value: int) -> None:
        if name in _VALID and value not in _VALID[name]:
            self.notes.append(
                f"{name} {value} was not taken, as it goes from 0 to {_VALID[name][-1]}"
            )
        else:
            self.settings[name] = value


def _split(values: str, where: str) -> list[str]:
    try:
        return shlex.split(values)
    except ValueError as error:
        raise FileError(f"{where}: {str(error).lower()}; write the values as in a shell") from None
