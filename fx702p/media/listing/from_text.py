"""Reads a listing: this project's form, a `.702` file, the printer's paper, or scanned text.

The file's rows are first joined into whole lines, by `paper` where the printer broke them and by
`tails` where a narrow page did. Each is then read as a heading, a label, a setting or a numbered
line. What cannot be read becomes a problem of the result, so that all can be reported at once.
The result's `layout` says what each row was taken for.
"""

import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fx702p.errors import CalculatorError, Err, FileError, Place, printable
from fx702p.language.cells import CELLS
from fx702p.language.characters import QUOTE, decode, upper
from fx702p.language.check.rereading import first_foreign, has_damaged_number
from fx702p.language.check.slips import Slip
from fx702p.language.tokenizer import split_number, tokenize
from fx702p.machine.calculator import printer
from fx702p.machine.memory import AREAS, MAX_DEFM, MAX_NAME
from fx702p.machine.memory.settings import Settings
from fx702p.media.contents import Contents, Origin, Problem, SourceRow
from fx702p.media.listing import java
from fx702p.media.listing.dialect import (
    LABEL_OF_702,
    Dialect,
    array_of_the_siblings,
    dialect_of,
    words_of_other_basics,
)
from fx702p.media.listing.doubts import as_slips, column_in_line, in_words
from fx702p.media.listing.layout import Row, RowKind
from fx702p.media.listing.paper import unfold
from fx702p.media.listing.rows import (
    CAPACITY,
    DEFM,
    HEADER,
    REPLACEMENT_MARK,
    SECTION,
    TextRow,
    is_comment,
    is_header,
    is_heading,
    is_misnumbered_line,
    lead_of,
    rows_of,
    with_prefixes_apart,
)
from fx702p.media.listing.tails import join_tails
from fx702p.media.listing.titles import is_numbered_title, may_matter
from fx702p.media.listing.writer import DAMAGE_MARK
from fx702p.media.text import Doubt

FOR_ANOTHER_MACHINE = "this is not a listing for the FX-702P"

_MAX_ROWS = 10_000  # not counting comments and blank lines
_SETTING_LOOKAHEAD = 40  # characters, within which a setting has its equals sign

# These are matched against a line in capitals.
_BARE_LABEL = re.compile(r"(PROGRAM(?= *: *\S{1,8}$)|PASSWORD(?= *[:=\"])|PASS(?= *\"))[ :=]*(.+)")
_SETTING = re.compile(r"[A-Z$][0-9$ ]*(\(.*\) *)?=")

_STRING_SETTING = re.compile(r'([A-T][0-9]|[A-Z]?)\$ *= *"([^"]*)"', re.IGNORECASE | re.ASCII)
_QUOTE_CODE = f"\\{QUOTE:02X}"


class _StepCount(NamedTuple):
    """The steps that the paper gives for an area, which serve as a checksum of its lines."""

    area: int
    steps: int
    origin: Origin


def read_listing(text: str, source: str, area: int = 0, doubts: Sequence[Doubt] = ()) -> Contents:
    """Return what a listing holds, with its problems. Lines before any header go into `area`.

    `doubts` are the characters that may have been misread, if the text comes from a picture.
    """
    reader = _ListingReader(text, source, area, doubts)
    if reader.is_empty:
        raise FileError(f"{source}: the file is empty; there is no listing in it")
    contents = reader.read()
    if reader.refusal:
        raise FileError(str(reader.refusal))
    return contents


def read_draft(text: str, source: str, area: int = 0) -> Contents:
    """Read a text that is being edited, which may be empty, or no listing at all.

    It always has a layout, and whatever is wrong with it is among its problems.
    """
    reader = _ListingReader(text, source, area, doubts=())
    contents = reader.read()
    if reader.refusal:
        contents.problems = [reader.refusal]
    return contents


def _is_setting(line: str) -> bool:
    return bool(_SETTING.match(upper(line[:_SETTING_LOOKAHEAD])))


def _filled(rows: list[TextRow]) -> list[TextRow]:
    """Return the rows that are neither blank nor comments, without their indents."""
    stripped = (row._replace(text=row.text.strip()) for row in rows)
    return [row for row in stripped if row.text and not is_comment(row.text)]


class _ListingReader:
    def __init__(self, text: str, source: str, area: int, doubts: Sequence[Doubt]) -> None:
        rows = rows_of(text)
        is_own_form = "LIST #" in text
        if not is_own_form and (name := java.NAME_COMMENT.match(rows[0].text)):
            rows[0] = rows[0]._replace(text=name[1])
        self._contents = Contents(source)
        self._file_rows, self._doubts = text.split("\n"), doubts
        self._layout: dict[int, Row] = {}  # the rows that have been read, by their index
        self.refusal: Problem | None = None  # why the text as a whole is no listing
        dialect = dialect_of(rows, source, is_own_form=is_own_form)
        self._rows = self._whole_lines(rows, dialect)
        self._dialect = dialect.with_case_of(self._rows)
        self._has_headers = any(is_header(row.text) for row in self._rows)

        # What has been read so far, and where the reading is.
        self._settings = Settings()
        self._checksums: list[_StepCount] = []
        self._first_area = self._area = area
        self._origin = Origin(source)
        self._in_variables = False

    @property
    def is_empty(self) -> bool:
        return not (self._rows or self.refusal)

    def _whole_lines(self, rows: list[TextRow], dialect: Dialect) -> list[TextRow]:
        """Join the rows into lines, unless there are far too many."""
        filled = _filled(rows)
        if len(filled) > _MAX_ROWS:
            cause = f"over {_MAX_ROWS:,} lines, which is far more than the machine holds"
            self._refuse(filled[_MAX_ROWS], cause)
            return []
        closing = []
        if dialect.is_702 and len(filled) > 1:
            last = filled[-1].number - 1
            if rows[last].text.upper() == " END":  # it closes the file, and is no line's tail
                rows, closing = rows[:last], filled[-1:]
        return join_tails(with_prefixes_apart(_filled(unfold(rows)))) + closing

    def read(self) -> Contents:
        contents = self._contents
        self._read_marked_comments()
        self._notice_other_basics()
        for index, row in enumerate(self._rows):
            self._origin = Origin(self._where(row), row.text)
            for note in row.notes:
                self._note(note)
            lines_before = len(contents.rows)
            following = self._rows[index + 1].text if index + 1 < len(self._rows) else None
            try:
                kind = self._read_row(row.text, following)
            except CalculatorError as error:
                self._error(error.cause)
                kind = RowKind.LINE if len(contents.rows) > lines_before else RowKind.UNREADABLE
            self._lay_out(row, kind)
            self._note_doubts(index, is_line=kind is RowKind.LINE)
        self._compare_steps()
        contents.variables = self._settings.variables.held()
        has_settings = contents.variables or contents.defm is not None
        is_listing = contents.lines or has_settings or contents.errors or self._has_headers
        if self._rows and not is_listing:
            self._refuse(self._rows[0], "this is no listing: it has no numbered lines")
        contents.layout = list(self._all_rows())
        return contents

    def _lay_out(self, row: TextRow, kind: RowKind) -> None:
        """Record what a row that has just been read was taken for, with its tails."""
        text, tails = self._file_rows[row.number - 1], tuple(n - 1 for n in row.tails)
        line, lead = None, ""
        if kind is RowKind.LINE:
            line, lead = self._contents.rows[-1].line, lead_of(text)
        self._layout[row.number - 1] = Row(text, kind, self._area, line, lead, tails)
        for index in tails:
            self._layout[index] = Row(self._file_rows[index], RowKind.TAIL, self._area, line)

    def _all_rows(self) -> Iterator[Row]:
        """Yield the rows that were read, and between them those that were passed over."""
        area = self._first_area
        for index, text in enumerate(self._file_rows):
            if index in self._layout:
                area = self._layout[index].area
                yield self._layout[index]
            else:
                yield Row(text, RowKind.COMMENT if text.strip() else RowKind.BLANK, area)

    def _read_marked_comments(self) -> None:
        """Read the two kinds of comment that this project writes for itself."""
        contents = self._contents
        for number, row in enumerate(self._file_rows, 1):
            if row.startswith(DAMAGE_MARK):
                message = "this listing was recovered from a damaged tape"
                contents.problems.append(Problem(f"{contents.source}:{number}", message))
            elif row.startswith(REPLACEMENT_MARK):
                contents.replaced_rows.append(row.removeprefix(REPLACEMENT_MARK).strip())

    def _note_doubts(self, index: int, *, is_line: bool) -> None:
        """Name each doubtful character of a row, and keep its alternatives for a later search."""
        first = self._rows[index].number
        stop = self._rows[index + 1].number if index + 1 < len(self._rows) else math.inf
        rows, text = self._contents.rows, self._origin.text
        place = f"{Place(self._area, rows[-1].line)}: " if is_line and rows[-1].line else ""
        slips: list[Slip] = []
        for doubt in (doubt for doubt in self._doubts if first <= doubt.row < stop):
            column = column_in_line(doubt, self._file_rows, first, text)
            marked, alternatives = text, []
            if column is not None:
                marked = f"{text[:column]}[{doubt.character}]{text[column + 1 :]}"
                alternatives = as_slips(doubt, column, text) if is_line else []
            note = Problem(self._origin.where, f"{place}{in_words(doubt)}, in {printable(marked)}")
            self._contents.problems.append(note._replace(alternatives=tuple(alternatives)))
            slips += alternatives
        if is_line and slips:
            rows[-1] = rows[-1]._replace(doubts=tuple(slips))

    def _notice_other_basics(self) -> None:
        """Note each sign of another BASIC. It is an error if the file is plainly written in one."""
        problems = self._contents.problems
        signs = [
            Problem(self._where(row), f"{word} belongs to another BASIC")
            for row, word in words_of_other_basics(self._rows)
        ]
        if len(signs) > 1 and not (self._has_headers or self._dialect.is_702):
            # The error is the whole file's, so that no search tries to mend it as one row's.
            message = f"{FOR_ANOTHER_MACHINE} ({signs[0]})"
            problems.append(Problem(self._contents.source, message, is_error=True))
        problems += signs
        if array := array_of_the_siblings(self._rows):
            row, warning = array
            problems.append(Problem(self._where(row), warning))

    def _read_row(self, line: str, following: str | None) -> RowKind:
        """Take in a row, and return what it was."""
        capitals = upper(line)
        if is_heading(line):
            return self._read_heading(capitals)
        if labelled := LABEL_OF_702.match(capitals) or _BARE_LABEL.match(capitals):
            return self._read_label(labelled[1], line[labelled.start(2) :])
        if capitals == "PASS" and self._checksums:
            self._checksums.pop()
            self._note(f"P{self._area} was locked, so its lines are not on the paper")
            return RowKind.HEADING
        if self._in_variables and (kind := self._read_printed_variable(line)):
            return kind
        if self._has_unreadable_number(line):
            self._refuse_row(f"the line number {printable(line.split()[0])} is damaged")
            return RowKind.LINE
        if line[0] in "0123456789":
            if self._is_title(line, following):
                self._note("skipped this line as a title")
                return RowKind.TITLE
            self._read_program_line(line)
            return RowKind.LINE
        if capitals == "END" and following is None and (self._dialect.is_702 or self._has_headers):
            if not self._dialect.is_702:
                self._note("read this END as the end of the file")
            return RowKind.END
        if self._area not in self._contents.lines and (kind := self._read_setting(line)):
            return kind
        return self._read_stray(line)

    def _read_heading(self, capitals: str) -> RowKind:
        if header := HEADER.match(capitals):
            if (area := int(header["listed"] or header["area"])) not in AREAS:
                raise CalculatorError(Err.LINE, f"there is no area {area}; they go from 0 to 9")
            self._area, self._in_variables = area, False
            if header["steps"]:
                self._checksums.append(_StepCount(area, int(header["steps"]), self._origin))
            return RowKind.HEADER
        if capacity := CAPACITY.match(capitals):
            printed = f"VAR: {int(capacity[1])} PRG: {int(capacity[2])}"
            fitting = [n for n in range(MAX_DEFM + 1) if printer.capacity(n) == printed]
            if not fitting:
                raise CalculatorError(Err.ARGUMENT, f"no DEFM gives {printed}")
            self._contents.defm = fitting[0]
            return RowKind.DEFM
        if section := SECTION.match(capitals):
            self._in_variables = section[1] == "VAR"
        return RowKind.HEADING

    def _compare_steps(self) -> None:
        areas = self._contents.areas() if self._checksums else {}
        for area, printed, origin in self._checksums:
            counted = areas[area].steps if area in areas else 0
            if counted != printed:
                message = f"P{area} should have {printed} steps, and {counted} were counted"
                self._contents.problems.append(Problem(origin.where, message))

    def _read_printed_variable(self, line: str) -> RowKind | None:
        """Read a row of LIST V if it is one. A cleared variable is 0, and quotes may be missing."""
        if re.fullmatch("[A-Z][0-9]? *= *0", line):
            return RowKind.SETTING
        return self._read_setting(re.sub(r'^([A-Z0-9]*\$ *=) *([^"]*)$', r'\1"\2"', line))

    def _read_label(self, label: str, text: str) -> RowKind:
        """Read the program's name or an area's password."""
        word = self._string(re.sub('^"(.*)"$', r"\1", text))
        if not label.startswith("PASS"):
            self._contents.name = word.replace('"', "")[:MAX_NAME]
            if self._contents.name != word:
                self._note(f'a name has {MAX_NAME} characters; kept "{self._contents.name}"')
            return RowKind.NAME
        if 0 < len(word) <= MAX_NAME and '"' not in word:
            self._contents.passwords[self._area] = word
        else:
            self._error(f"a password has 1 to {MAX_NAME} characters")
        return RowKind.PASSWORD

    def _string(self, text: str) -> str:
        """Return the string that stood between two quotes. A quote in it is written as its code."""
        pieces = text.replace('"', _QUOTE_CODE).split(_QUOTE_CODE)
        return '"'.join(decode(self._tokenize(f'"{piece}"')[1:-1]) for piece in pieces)

    def _has_unreadable_number(self, line: str) -> bool:
        """Tell whether a line's number is so damaged that the line could not even be stored."""
        first_word = line.partition(" ")[0]
        if line[0] in "0123456789":
            return first_foreign(first_word) is not None and has_damaged_number(line)
        if self._area not in self._contents.lines and _is_setting(line):
            return False
        return is_misnumbered_line(line) or bool(self._contents.rows and has_damaged_number(line))

    def _refuse_row(self, cause: str) -> None:
        """Report a row that was meant as a line, and keep it for `check` and `--mend` to mend."""
        self._contents.rows.append(SourceRow(self._area, self._origin))
        self._error(cause)

    def _is_title(self, line: str, following: str | None) -> bool:
        is_first = not self._contents.lines and line == self._rows[0].text
        return is_first and following is not None and is_numbered_title(line, following)

    def _read_program_line(self, line: str) -> None:
        try:
            number, rest = split_number(line)
        except CalculatorError as error:
            self._refuse_row(error.cause)
            return
        assert number is not None
        place = Place(self._area, number)
        try:
            code = self._tokenize(rest, f"{place}: ")
        except CalculatorError as error:
            # The file will be refused, but `check` must not also report the line as missing.
            stand_in = tokenize(re.sub(r"[^ -Z↑≠≤≥π]|[%&@]", "?", upper(rest))).code
            self._contents.add(place, stand_in, self._origin)
            raise CalculatorError(error.code, f"{place}: {error.cause}") from None
        if not code:
            self._note(f"a number alone deletes line {number}; is it the tail of the line above?")
        elif earlier := self._contents.origins.get(place):
            self._note(f"{place}: repeated line number; this replaces {earlier.where}")
        elif number < next(reversed(self._contents.lines.get(self._area, {})), 0):
            self._note(f"{place}: out of order; is it the tail of the line above?")
        self._contents.add(place, code, self._origin)

    def _tokenize(self, text: str, prefix: str = "") -> bytes:
        code, notes = self._dialect.tokenize(text)
        for note in notes:
            self._note(prefix + note)
        return code

    def _read_setting(self, line: str) -> RowKind | None:
        """Carry out a row such as `DEFM 2` or `A=1`. Return None if it is no such row."""
        if defm := DEFM.match(upper(line)):
            if int(defm[1]) > MAX_DEFM:
                self._error(f"DEFM goes from 0 to {MAX_DEFM}")
            else:
                self._contents.defm = int(defm[1])
            return RowKind.DEFM
        if not _is_setting(line):
            return None
        if string := _STRING_SETTING.fullmatch(line):
            self._settings.variables.store(CELLS[upper(string[1]) or "$"], self._string(string[2]))
        else:
            self._settings.carry_out(self._tokenize(line))
        return RowKind.SETTING

    def _read_stray(self, line: str) -> RowKind:
        """Refuse a row with no number, unless it stands above the first line as a title."""
        if self._contents.rows:
            cause = "this line has no number; if it is the tail of the line above, join them"
            self._refuse_row(f"{cause}: {printable(line, 40)}")
            return RowKind.UNREADABLE
        if may_matter(line):
            self._note(f"skipped this line, which has no number, as a title: {printable(line, 40)}")
        return RowKind.TITLE

    def _where(self, row: TextRow) -> str:
        return f"{self._contents.source}:{row.number}"

    def _refuse(self, row: TextRow, cause: str) -> None:
        """Refuse the whole text, for the first cause that is found."""
        self.refusal = self.refusal or Problem(self._where(row), cause, is_error=True)

    def _note(self, message: str) -> None:
        self._contents.problems.append(Problem(self._origin.where, message))

    def _error(self, message: str) -> None:
        self._contents.problems.append(Problem(self._origin.where, message, is_error=True))
