"""Changes single lines of a listing's text, and leaves every other row as it was typed.

A *row* is a line of the text, and a *line* is a numbered line of BASIC. The reader says what each
row is, and which rows each line spans. A changed line takes the place of its rows, a deleted line
takes them with it, and a new line goes next to its neighbour by number. Since a listing can have
many layouts, the result is read again. If it does not say what was intended, the programs are
listed afresh below the comments.
"""

import re
from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from fx702p.errors import FileError, Place, printable
from fx702p.frontend.web.page.listing.text import plain_text, programs_in, read_text
from fx702p.language.characters import straighten
from fx702p.language.lister import list_line, quoted
from fx702p.language.tokenizer import split_number, tokenize
from fx702p.machine.memory import AREAS, Area
from fx702p.media.contents import Contents, combine
from fx702p.media.listing.layout import RowKind
from fx702p.proofreading.report import Mend

_MAX_QUOTED_CHARACTERS = 70
_COMMENT_IN_LEAD = re.compile(r"/\*.*\*/")


class Programs(NamedTuple):
    """What an edit on the calculator can change in a listing."""

    areas: Mapping[int, Area]  # those that are not empty
    defm: int | None  # None if the listing need not state it


@dataclass(eq=False)
class _ListingRow:
    """A row as the reader has laid it out, in a form that can be changed and moved."""

    text: str
    kind: RowKind
    area: int = 0
    line: int | None = None
    lead: str = ""
    tails: list["_ListingRow"] = field(default_factory=list)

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


def notice_of_loss(old: str, new: str) -> str:
    """Say which rows an edit on the keys has taken out of the listing, or return ""."""
    before, after = read_text(old), read_text(new)
    gone = Counter((row.area, row.text) for row in before.layout if row.text.strip())
    gone -= Counter((row.area, row.text) for row in after.layout)
    lost = [row for row in before.layout if (row.area, row.text) in gone]
    if not lost:
        return ""
    first = lost[0]
    quoted = f"“{printable(first.text.strip(), _MAX_QUOTED_CHARACTERS)}”"
    if gone.total() > 1 + len(first.tails):
        what = f"replaced or deleted {gone.total()} rows of the listing, from {quoted} on"
    elif first.line is None:
        what = f"replaced or deleted the row {quoted}"
    else:
        verb = "replaced" if first.line in after.lines.get(first.area, {}) else "deleted"
        what = f"{verb} {Place(first.area, first.line)}, which was {quoted}"
    return f"The calculator's keys {what}."


def comments_in(text: str) -> str:
    """Return the comments of a text, each as a row."""
    comments = []
    for row in read_text(text).layout:
        if in_front := _COMMENT_IN_LEAD.search(row.lead):
            comments.append(in_front[0])
        elif row.kind is RowKind.COMMENT:
            comments.append(row.text)
    return "".join(comment + "\n" for comment in comments)


def says(text: str, programs: Programs) -> bool:
    """Tell whether a text reads, without an error, as these programs."""
    with suppress(FileError):
        contents = read_text(text).validate()
        return programs_in(contents) == programs.areas and programs.defm in (None, contents.defm)
    return False


def _programs_after(text: str, mend: Mend) -> Programs:
    """Return the programs of a listing after the lines of a mend have been typed in."""
    contents = combine([read_text(text)])  # a copy
    for mended in mend:
        _, statements = split_number(mended.text)
        contents.lines.setdefault(mended.area, {})[mended.line] = tokenize(statements).code
    return Programs(programs_in(contents), contents.defm)


def _listed_afresh(text: str, programs: Programs) -> str:
    """Return a plain listing of the programs, below the titles and comments of a text."""
    old, new = read_text(text), Contents()
    new.name, new.variables = old.name, old.variables
    new.defm = old.defm if programs.defm is None else programs.defm
    for number, area in programs.areas.items():
        new.lines[number] = dict(area.lines)
        if area.password is not None:
            new.passwords[number] = area.password
    titles = "".join(f"// {row.text}\n" for row in old.layout if row.kind is RowKind.TITLE)
    return titles + comments_in(text) + plain_text(new)


class _EditableText:
    """The rows of a listing, each with what it means, while they are being changed."""

    def __init__(self, text: str) -> None:
        self._contents = read_text(text)
        layout = self._contents.layout
        rows = [_ListingRow(row.text, row.kind, row.area, row.line, row.lead) for row in layout]
        for row, laid_out in zip(rows, layout, strict=True):
            row.tails = [rows[index] for index in laid_out.tails]
        self._ending = "" if rows[-1].text else "\n"
        self._rows = rows[:-1] if self._ending else rows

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
            self._remove(row.tails)
            row.tails = []
        else:
            position = self._position_for(area, line)
            self._rows.insert(position, _ListingRow(text, RowKind.LINE, area, line))

    def delete_line(self, area: int, line: int) -> None:
        for row in self._rows_of(area, line):
            self._remove(row.tails)
            if row.lead.strip():
                row.text, row.kind, row.line = row.lead.rstrip(), RowKind.HEADING, None
            else:
                self._remove([row])

    def renumber(self, area: int, text: str, line: int) -> None:
        """Count the last row that has this text as the given line, whatever its number says."""
        rows = [row for row in self._rows if text and row.area == area and row.holds(text)]
        if rows:
            rows[-1].kind, rows[-1].line = RowKind.LINE, line

    def set_password(self, area: int, password: str | None) -> None:
        self._remove(self._find(RowKind.PASSWORD, area))
        if password is not None:
            position = self._position_for(area, line=0)
            row = _ListingRow(f"Password: {quoted(password)}", RowKind.PASSWORD, area)
            self._rows.insert(position, row)

    def set_defm(self, defm: int) -> None:
        if rows := [row for row in self._rows if row.kind is RowKind.DEFM]:
            rows[-1].text = f"DEFM {defm}"
        else:
            opening = (RowKind.COMMENT, RowKind.NAME)
            others = (i for i, row in enumerate(self._rows) if row.kind not in opening)
            row = _ListingRow(f"DEFM {defm}", RowKind.DEFM)
            self._rows.insert(next(others, len(self._rows)), row)

    def _position_for(self, area: int, line: int) -> int:
        """Return where a new line belongs, after adding a header if its area needs one."""
        numbered = [row for row in self._find(RowKind.LINE, area) if row.line is not None]
        if lower := [row for row in numbered if (row.line or 0) < line]:
            above = max(lower, key=lambda row: row.line or 0)
            return self._rows.index([above, *above.tails][-1]) + 1
        if numbered:
            return self._rows.index(numbered[0])
        if opening := self._find(RowKind.PASSWORD, area) or self._find(RowKind.HEADER, area):
            return self._rows.index(opening[-1]) + 1
        closings = (i for i, row in enumerate(self._rows) if row.kind is RowKind.END)
        end = next(closings, len(self._rows))
        last_area = self._rows[end - 1].area if end else 0
        if area == last_area:
            return end
        self._rows.insert(end, _ListingRow(f"LIST # {area}", RowKind.HEADER, area))
        return end + 1

    def _find(self, kind: RowKind, area: int) -> list[_ListingRow]:
        return [row for row in self._rows if (row.kind, row.area) == (kind, area)]

    def _rows_of(self, area: int, line: int) -> list[_ListingRow]:
        return [row for row in self._find(RowKind.LINE, area) if row.line == line]

    def _remove(self, rows: list[_ListingRow]) -> None:
        self._rows = [row for row in self._rows if row not in rows]
