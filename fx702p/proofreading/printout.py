"""Reads a printout: the printer's paper, a transcript, or text as typeset and scanned."""

import re
import shlex
from dataclasses import dataclass, replace
from typing import NamedTuple

from fx702p.errors import FileError
from fx702p.language.characters import straighten, upper
from fx702p.media.files import Progress
from fx702p.media.text import Doubt, read_text

SUFFIX = ".printout"
CUT_MARK = "..."

# These two are matched against a row in capitals.
RUN = re.compile(r" *RUN *(?P<line>[0-9]{1,4})? *$")
READY = re.compile(r" *READY *P(?P<area>[0-9]) *$")

_IGNORED = re.compile(r" *($|// |//$|('{3}|~~~)[\w'~ ]*$)")  # blank, a comment or a Markdown fence
_DIRECTIVE = re.compile(r" *// *(?P<name>input|keys):(?P<values>.*)", re.IGNORECASE)
_MAX_ROWS = 100_000


class PrintedRow(NamedTuple):
    """A row of a printout that is neither blank nor a comment."""

    number: int  # of its line in the file
    text: str


@dataclass(frozen=True)
class Printout:
    """The rows to compare, and what the file says about the run that printed them."""

    source: str
    rows: list[PrintedRow]
    area: int | None = None  # from a first row such as READY P3
    answers: list[str] | None = None  # from comments such as `// input: 1 2`
    keys: str = ""  # from comments such as `// keys: YN`
    is_cut: bool = False  # its last row is `...`, so the run went on
    doubts: tuple[Doubt, ...] = ()  # if it was read from a picture
    notes: tuple[str, ...] = ()  # about such a picture


def read_printout(name: str, progress: Progress | None = None) -> Printout:
    """Read a text file, a picture of the printer's paper, or a bundled printout."""
    read = read_text(name, SUFFIX, progress)
    return replace(parse_printout(read.text, name), doubts=read.doubts, notes=read.notes)


def parse_printout(text: str, source: str) -> Printout:
    """Split a printout into its rows, or raise FileError if there is nothing to compare."""
    rows: list[PrintedRow] = []
    given: dict[str, list[str]] = {}
    for number, line in enumerate(text.splitlines(), 1):
        if directive := _DIRECTIVE.match(line):
            values = _split(directive["values"], f"{source}:{number}")
            given.setdefault(directive["name"].lower(), []).extend(values)
        elif not _IGNORED.match(plain := straighten(line).rstrip()):
            rows.append(PrintedRow(number, plain))
    if len(rows) > _MAX_ROWS:
        raise FileError(
            f"{source}: a printout may have {_MAX_ROWS:,} lines at most; "
            f"shorten it, and end it with a row of {CUT_MARK}"
        )

    area = None
    while rows and (ready := READY.match(upper(rows[0].text))):
        area = int(ready["area"])
        del rows[0]
    while rows and READY.match(upper(rows[-1].text)):
        del rows[-1]
    is_cut = bool(rows) and rows[-1].text.replace(" ", "") == CUT_MARK
    if is_cut:
        del rows[-1]
    if all(RUN.match(upper(row.text)) for row in rows):
        raise FileError(f"{source}: the printout is empty, so there is nothing to compare")
    return Printout(source, rows, area, given.get("input"), "".join(given.get("keys", [])), is_cut)


def _split(values: str, where: str) -> list[str]:
    try:
        return shlex.split(values)
    except ValueError as error:
        raise FileError(f"{where}: {str(error).lower()}; write the values as in a shell") from None
