"""Reads a printout: the printer's paper, a transcript, or text as typeset and scanned."""

import re
import shlex
from typing import NamedTuple

from fx702p.errors import FileError
from fx702p.language.characters import straighten, upper
from fx702p.media.bundled import locate
from fx702p.media.files import decode_text
from fx702p.media.signatures import read_limited

SUFFIX = ".printout"
RUN = re.compile(r" *RUN *([0-9]{1,4})? *$")

_SKIPPED = re.compile(r" *($|// |//$|('{3}|~~~)[\w'~ ]*$)")  # with Markdown's fences
_READY = re.compile(r" *READY *P([0-9]) *$")
_INPUT = re.compile(r" *// *input:(.*)", re.IGNORECASE)
_MOST_ROWS = 100_000


class Row(NamedTuple):
    number: int  # in the file
    text: str


class Printout(NamedTuple):
    source: str
    rows: list[Row]  # none is blank
    area: int | None  # if it begins with READY
    answers: list[str] | None  # from a comment `// input: 1 2`


def read_printout(name: str) -> Printout:
    return parse_printout(decode_text(read_limited(locate(name, SUFFIX)), name), name)


def parse_printout(text: str, source: str) -> Printout:
    rows: list[Row] = []
    area = answers = None
    for number, line in enumerate(text.splitlines(), 1):
        if given := _INPUT.match(line):
            try:
                answers = [*(answers or ()), *shlex.split(given[1])]
            except ValueError as error:
                raise FileError(f"{source}:{number}: {str(error).lower()}") from None
        elif not rows and (ready := _READY.match(upper(line))):
            area = int(ready[1])
        elif not _SKIPPED.match(line := straighten(line).rstrip()):
            rows.append(Row(number, line))
    if all(RUN.match(upper(row.text)) for row in rows):
        raise FileError(f"{source}: the printout is empty, so there is nothing to compare")
    if len(rows) > _MOST_ROWS:
        raise FileError(f"{source}: over {_MOST_ROWS:,} lines, which is the limit for a printout")
    return Printout(source, rows, area, answers)
