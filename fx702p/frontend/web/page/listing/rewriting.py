"""Changes single lines of a listing's text, and leaves every other row as it was typed.

A *row* is a line of the text, and a *line* is a numbered line of BASIC. The reader says at which
row each line starts. A changed line takes the place of its row, a deleted line takes its rows with
it, and a new line goes next to its neighbour by number. Since a listing can have many layouts, the
result is read again. If it does not say what was intended, the programs are listed afresh below
the comments.
"""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum, auto
from itertools import takewhile
from typing import NamedTuple

from fx702p.errors import FileError
from fx702p.frontend.web.page.listing.text import plain_text, programs_in, read_text, row_number
from fx702p.language.characters import straighten, upper
from fx702p.language.lister import list_line, quoted
from fx702p.language.tokenizer import split_number, tokenize
from fx702p.machine.memory import AREAS, Area
from fx702p.media.contents import Contents
from fx702p.media.listing.rows import AREA_PREFIX, HEADER, is_comment, is_heading
from fx702p.proofreading.report import Mend

_DEFM = re.compile(r"DEFM *[0-9]+$")
_SETTING = re.compile(r"\s*[A-Z$][0-9$ ]*(\(.*\) *)?=", re.IGNORECASE)
_PASSWORD = re.compile(r"PASS(WORD)? *[:=\"]")
_COMMENT_IN_FRONT = re.compile(r"\s*/\*.*?\*/\s*(?=\S)")
# This is what may stand before a line's number on its row: an indent, a comment, and "P0:".
_LEAD = re.compile(rf"({_COMMENT_IN_FRONT.pattern})?\s*({AREA_PREFIX.pattern})?", re.IGNORECASE)


class Programs(NamedTuple):
    """What an edit on the calculator can change in a listing."""

    areas: Mapping[int, Area]  # those that are not empty
    defm: int | None  # None if the listing need not state it


class _RowKind(Enum):
    """What a row of the text is."""

    LINE = auto()
    TAIL = auto()  # goes on from the line above
    HEADER = auto()
    PASSWORD = auto()
    DEFM = auto()
    COMMENT = auto()
    OTHER = auto()


@dataclass(eq=False)
class _ListingRow:
    """A row of the text, with the area and the line that it belongs to."""

    text: str
    kind: _RowKind
    area: int = 0
    line: int | None = None  # None if its number is damaged, or if it is no line

    @property
    def lead(self) -> str:
        """Return what stands before the line's number."""
        match = _LEAD.match(self.text)
        return match[0] if match else ""

    def holds(self, text: str) -> bool:
        """Tell whether the row has this text after its lead."""
        return straighten(self.text.removeprefix(self.lead)).strip() == text.strip()


def with_programs(text: str, before: Programs, after: Programs) -> str:
    """Return the text of a listing after the calculator has changed its programs."""
    sheet = _EditableText(text)
    was_in_memory = says(text, before)
    for number in AREAS:
        old, new = (programs.areas.get(number, Area()) for programs in (before, after))
        for line in sorted({*old.lines, *new.lines}):
            if line not in new.lines:
                # A row that memory never had is not the one that the calculator has deleted.
                if was_in_memory or sheet.code_of(number, line) == old.lines[line]:
                    sheet.delete_line(number, line)
            elif new.lines[line] != old.lines.get(line):
                sheet.set_line(number, line, list_line(line, new.lines[line]))
        if new.password != old.password:
            sheet.set_password(number, new.password)
    if after.defm is not None and after.defm != before.defm:
        sheet.set_defm(after.defm)
    # A text that was not in memory cannot be expected to agree with it afterwards.
    if says(sheet.text, after) or not was_in_memory:
        return sheet.text
    return _listed_afresh(text, after)


def with_mend(text: str, mend: Mend) -> str:
    """Return the text of a listing with the lines of a mend in place of the misread ones."""
    sheet = _EditableText(text)
    for mended in mend:
        sheet.renumber(mended.area, mended.was, mended.line)
    for mended in mend:
        if mended.text.isdecimal():
            sheet.delete_line(mended.area, mended.line)
        else:
            sheet.set_line(mended.area, mended.line, mended.text)
    intended = _programs_after(text, mend)
    return sheet.text if says(sheet.text, intended) else _listed_afresh(text, intended)


def comments_in(text: str) -> str:
    """Return the comments of a text, each as a row."""
    comments = []
    for row in text.split("\n"):
        if in_front := _COMMENT_IN_FRONT.match(row):
            comments.append(in_front[0].strip())
        elif is_comment(row):
            comments.append(row)
    return "".join(comment + "\n" for comment in comments)


def says(text: str, programs: Programs) -> bool:
    """Tell whether a text reads, without an error, as these programs."""
    with suppress(FileError):
        contents = read_text(text).validate()
        return programs_in(contents) == programs.areas and programs.defm in (None, contents.defm)
    return False


def _programs_after(text: str, mend: Mend) -> Programs:
    """Return the programs of a listing after the lines of a mend have been typed in."""
    contents = read_text(text)
    for mended in mend:
        _, statements = split_number(mended.text)
        contents.lines.setdefault(mended.area, {})[mended.line] = tokenize(statements).code
    return Programs(programs_in(contents), contents.defm)


def _listed_afresh(text: str, programs: Programs) -> str:
    """Return a plain listing of the programs, below the titles and comments of a text."""
    old, new = read_text(text), Contents()
    new.variables = old.variables
    new.defm = old.defm if programs.defm is None else programs.defm
    for number, area in programs.areas.items():
        new.lines[number] = dict(area.lines)
        if area.password is not None:
            new.passwords[number] = area.password
    titles = "".join(f"// {title}\n" for title in _titles_in(text))
    return titles + comments_in(text) + plain_text(new)


def _titles_in(text: str) -> list[str]:
    """Return the rows that the reader skips because they stand above the first line."""
    above = takewhile(lambda row: row.kind is not _RowKind.LINE, _classified(text, read_text(text)))
    others = [row.text for row in above if row.kind is _RowKind.OTHER and row.text.strip()]
    return [row for row in others if not is_heading(row) and not _SETTING.match(row)]


class _EditableText:
    """The rows of a listing, each with what it means, while they are being changed."""

    def __init__(self, text: str) -> None:
        self._contents = _read_or_empty(text)
        self._rows = list(_classified(text, self._contents))
        self._ending = "\n" if text.endswith("\n") or not text else ""

    @property
    def text(self) -> str:
        return "\n".join(row.text for row in self._rows) + self._ending if self._rows else ""

    def code_of(self, area: int, line: int) -> bytes | None:
        """Return the stored form that a line had before any change."""
        return self._contents.lines.get(area, {}).get(line)

    def set_line(self, area: int, line: int, text: str) -> None:
        if rows := self._rows_of(area, line):
            row = rows[-1]  # where a number is repeated, the last row counts
            row.text = row.lead + text
            self._remove(self._tails_of(row))
        else:
            position = self._position_for(area, line)
            self._rows.insert(position, _ListingRow(text, _RowKind.LINE, area, line))

    def delete_line(self, area: int, line: int) -> None:
        for row in self._rows_of(area, line):
            self._remove(self._tails_of(row))
            if row.lead.strip():
                row.text, row.kind, row.line = row.lead.rstrip(), _RowKind.OTHER, None
            else:
                self._remove([row])

    def renumber(self, area: int, text: str, line: int) -> None:
        """Count the last row that has this text as the given line, whatever its number says."""
        rows = [row for row in self._rows if text and row.area == area and row.holds(text)]
        if rows:
            rows[-1].kind, rows[-1].line = _RowKind.LINE, line

    def set_password(self, area: int, password: str | None) -> None:
        self._remove(self._find(_RowKind.PASSWORD, area))
        if password is not None:
            position = self._position_for(area, line=0)
            row = _ListingRow(f"Password: {quoted(password)}", _RowKind.PASSWORD, area)
            self._rows.insert(position, row)

    def set_defm(self, defm: int) -> None:
        if rows := [row for row in self._rows if row.kind is _RowKind.DEFM]:
            rows[-1].text = f"DEFM {defm}"
        else:
            others = (i for i, row in enumerate(self._rows) if row.kind is not _RowKind.COMMENT)
            self._rows.insert(
                next(others, len(self._rows)), _ListingRow(f"DEFM {defm}", _RowKind.DEFM)
            )

    def _position_for(self, area: int, line: int) -> int:
        """Return where a new line belongs, after adding a header if its area needs one."""
        numbered = [row for row in self._find(_RowKind.LINE, area) if row.line is not None]
        if lower := [row for row in numbered if (row.line or 0) < line]:
            above = max(lower, key=lambda row: row.line or 0)
            return self._rows.index([above, *self._tails_of(above)][-1]) + 1
        if numbered:
            return self._rows.index(numbered[0])
        if opening := self._find(_RowKind.PASSWORD, area) or self._find(_RowKind.HEADER, area):
            return self._rows.index(opening[-1]) + 1
        last_area = self._rows[-1].area if self._rows else 0
        if area != last_area:
            self._rows.append(_ListingRow(f"LIST # {area}", _RowKind.HEADER, area))
        return len(self._rows)

    def _find(self, kind: _RowKind, area: int) -> list[_ListingRow]:
        return [row for row in self._rows if (row.kind, row.area) == (kind, area)]

    def _rows_of(self, area: int, line: int) -> list[_ListingRow]:
        return [row for row in self._find(_RowKind.LINE, area) if row.line == line]

    def _tails_of(self, row: _ListingRow) -> list[_ListingRow]:
        below = self._rows[self._rows.index(row) + 1 :]
        return list(takewhile(lambda other: other.kind is _RowKind.TAIL, below))

    def _remove(self, rows: list[_ListingRow]) -> None:
        self._rows = [row for row in self._rows if row not in rows]


def _read_or_empty(text: str) -> Contents:
    try:
        return read_text(text)
    except FileError:
        return Contents()


def _classified(text: str, contents: Contents) -> Iterator[_ListingRow]:
    """Yield each row of a text with its meaning. `contents` is what the reader made of it."""
    lines = {row_number(row.origin.where): row for row in contents.rows}
    unfinished = {row_number(error.where) for error in contents.errors}
    area, kind = 0, _RowKind.OTHER
    for number, row in enumerate(text.removesuffix("\n").split("\n") if text else [], 1):
        capitals = upper(straighten(row).strip())
        line = None
        if number in lines:
            kind, area, line = _RowKind.LINE, lines[number].area, lines[number].line
        elif header := HEADER.match(capitals):
            kind, area = _RowKind.HEADER, int(header["listed"] or header["area"])
        elif is_comment(row):
            kind = _RowKind.COMMENT
        elif _PASSWORD.match(capitals):
            kind = _RowKind.PASSWORD
        elif _DEFM.match(capitals):
            kind = _RowKind.DEFM
        elif not capitals or number in unfinished or is_heading(row):
            kind = _RowKind.OTHER
        else:  # The reader found no fault with the row, so below a line it was joined to that.
            kind = _RowKind.TAIL if kind in (_RowKind.LINE, _RowKind.TAIL) else _RowKind.OTHER
        yield _ListingRow(row, kind, area, line)
