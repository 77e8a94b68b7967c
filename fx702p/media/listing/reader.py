"""Reads listings: this project's form, .702 files, the printer's paper, and scanned text."""

import math
import re
from collections.abc import Sequence

from fx702p.errors import CalculatorError, Err, FileError, Place, printable
from fx702p.language.cells import CELLS
from fx702p.language.characters import QUOTE, decode, upper
from fx702p.language.check.repairs import first_foreign, has_damaged_number, is_valid
from fx702p.language.check.slips import Slip
from fx702p.language.tokenizer import split_number, tokenize
from fx702p.machine.calculator import printer
from fx702p.machine.memory import AREAS, MAX_DEFM, MAX_NAME
from fx702p.machine.memory.settings import Settings
from fx702p.media.contents import Contents, Origin, Problem, SourceRow
from fx702p.media.listing import java
from fx702p.media.listing.doubts import as_slips, column_in_line, in_words
from fx702p.media.listing.paper import unfold
from fx702p.media.listing.rows import (
    CAPACITY,
    HEADER,
    REPLACEMENT_MARK,
    SECTION,
    Row,
    is_comment,
    is_header,
    is_heading,
    is_misnumbered_line,
    looks_like_statement,
    rows_of,
    with_prefixes_apart,
)
from fx702p.media.listing.tails import join_tails
from fx702p.media.listing.writer import DAMAGE_MARK
from fx702p.media.text import Doubt

_MOST_ROWS = 10_000  # not counting comments and blank lines

# These are matched against a line in capitals.
_LABELLED = re.compile(r"(PROGRAM|ALL PROGRAMS|PASSWORD) *: *(\".*\")$")
_MARK_OF_702 = re.compile(_LABELLED.pattern + "|P[0-9]$")
_BARE_LABEL = re.compile(r"(PROGRAM(?= *: *\S{1,8}$)|PASSWORD(?= *[:=\"])|PASS(?= *\"))[ :=]*(.+)")
# What a title would not have: a figure other than a year, or a sign or word of the machine.
_TELLING = re.compile(
    r"\b(?!(?:19|20)[0-9]{2}\b)[0-9]|\b[A-T][0-9]\b|[=$↑≠≤≥]"
    r"|\b(DEFM|MODE|PASS|PASSWORD|DEG|RAD|GRA|VAC|PRT|INP|GOTO|GSB)\b"
)
_DEFM = re.compile(r"DEFM *([0-9]{1,4})$")
_FOREIGN = re.compile(
    r"(?<![A-Z])(REM|DIM|LET|ELSE|WHILE|WEND|CLS|DATA|READ|RESTORE|POKE|PEEK|LOCATE|BEEP|AND|OR"
    r"|RANDOMIZE|SCREEN|COLOR|DEF|CHR\$|STR\$|LEFT\$|RIGHT\$)(?![A-Z])"
)
_SETTING = re.compile(r"[A-Z$][0-9$ ]*(\(.*\) *)?=")
_STRING_SETTING = re.compile(r'([A-T][0-9]|[A-Z]?)\$ *= *"([^"]*)"', re.IGNORECASE | re.ASCII)
_QUOTE_CODE = f"\\{QUOTE:02X}"
_STRINGS = re.compile(r'"[^"]*"?')
_LONE_P = re.compile(r"(?<![a-z])p(?![a-z])")


def read_listing(text: str, source: str, area: int = 0, doubts: Sequence[Doubt] = ()) -> Contents:
    """Return what a listing holds, with its problems. Lines before any header go into `area`.

    `doubts` are the characters that may have been misread, if the text comes from a picture.
    """
    return _Reader(text, source, area, doubts).read()


class _Reader:
    def __init__(self, text: str, source: str, area: int, doubts: Sequence[Doubt]) -> None:
        self._file_rows, self._doubts = text.split("\n"), doubts
        self._contents = Contents(source)
        self._area = area
        self._origin = Origin(source)
        self._settings = Settings()
        self._checksums: list[tuple[int, int, Origin]] = []
        self._in_variables = False
        rows = rows_of(text)
        is_own_form = "LIST #" in text
        if not is_own_form and (name := java.NAME_COMMENT.match(rows[0].text)):
            rows[0] = rows[0]._replace(text=name[1])
        short_rows = [upper(row.text.strip()) for row in rows if len(row.text) < 200]
        is_named_702 = source.lower().endswith(".702")
        self._is_702 = is_named_702 or any(map(_MARK_OF_702.match, short_rows))
        # A bare P0 also heads listings that people type, whose strings mean what they say.
        has_label = any(map(_LABELLED.match, short_rows))
        self._has_java_strings = is_named_702 or (has_label and not is_own_form)
        self._rows = self._logical_rows(rows)

        self._contents.problems += [
            Problem(f"{source}:{row}", "this listing was recovered from a damaged tape")
            for row, line in enumerate(text.split("\n"), 1)
            if line.startswith(DAMAGE_MARK)
        ]
        self._contents.replaced_rows = [
            line.removeprefix(REPLACEMENT_MARK).strip()
            for line in self._file_rows
            if line.startswith(REPLACEMENT_MARK)
        ]
        lines = [row.text for row in self._rows]
        self._has_headers = any(map(is_header, lines))
        # In a listing that is all in lower case, p and e are just variables.
        code = "".join(_STRINGS.sub("", line) for line in lines if line[0].isdigit())
        small, capital = len(re.findall("[a-df-oq-z]", code)), len(re.findall("[A-Z]", code))
        self._in_capitals = capital > small or (self._is_702 and capital == small)

    def _logical_rows(self, rows: list[Row]) -> list[Row]:
        def telling(rows: list[Row]) -> list[Row]:
            stripped = (row._replace(text=row.text.strip()) for row in rows)
            return [row for row in stripped if row.text and not is_comment(row.text)]

        source = self._contents.source
        if not (filled := telling(rows)):
            raise FileError(f"{source}: the file is empty; there is no listing in it")
        if len(filled) > _MOST_ROWS:
            cause = f"over {_MOST_ROWS:,} lines, which is far more than the machine holds"
            raise FileError(f"{source}:{filled[_MOST_ROWS].number}: {cause}")
        if self._is_702 and len(filled) > 1 and rows[filled[-1].number - 1].text.upper() == " END":
            rows = rows[: filled[-1].number - 1]  # it closes the file, and is no line's tail
        return join_tails(with_prefixes_apart(telling(unfold(rows))))

    def read(self) -> Contents:
        source = self._contents.source
        self._notice_other_basics()
        for index, (row, line, notes) in enumerate(self._rows):
            self._origin = Origin(f"{source}:{row}", line)
            for note in notes:
                self._note(note)
            known = len(self._contents.rows)
            following = self._rows[index + 1].text if index + 1 < len(self._rows) else None
            try:
                self._read_row(line, following)
            except CalculatorError as error:
                self._error(error.cause)
            self._note_doubts(index, is_line=len(self._contents.rows) > known)
        self._compare_steps()
        contents = self._contents
        contents.variables = self._settings.variables.held()
        has_settings = contents.variables or contents.defm is not None
        if not (contents.lines or has_settings or contents.errors or self._has_headers):
            where = f"{source}:{self._rows[0][0]}"
            raise FileError(f"{where}: this is no listing: it has no numbered lines")
        return contents

    def _note_doubts(self, index: int, *, is_line: bool) -> None:
        """Name each doubtful character of a row, and keep its alternatives for a later search."""
        first = self._rows[index].number
        stop = self._rows[index + 1].number if index + 1 < len(self._rows) else math.inf
        rows, text = self._contents.rows, self._origin.text
        place = f"{Place(self._area, rows[-1].line)}: " if is_line and rows[-1].line else ""
        slips: list[Slip] = []
        for doubt in (doubt for doubt in self._doubts if first <= doubt.row < stop):
            column = column_in_line(doubt, self._file_rows, first, text)
            if column is None:
                self._note(f"{place}{in_words(doubt)}, in {printable(text)}")
            else:
                marked = f"{text[:column]}[{doubt.character}]{text[column + 1 :]}"
                self._note(f"{place}{in_words(doubt)}, in {printable(marked)}")
                slips += as_slips(doubt, column, text)
        if is_line and slips:
            rows[-1] = rows[-1]._replace(doubts=tuple(slips))

    def _notice_other_basics(self) -> None:
        found = [
            Problem(f"{self._contents.source}:{row}", f"{word[1]} belongs to another BASIC")
            for row, line, _ in self._rows
            if line[0].isdigit() and (word := _FOREIGN.search(_STRINGS.sub('""', upper(line))))
        ]
        if len(found) > 1 and not (self._has_headers or self._is_702):
            raise FileError(f"{found[0]}; this is not a listing for the FX-702P")
        self._contents.problems += found

    def _read_row(self, line: str, following: str | None) -> None:
        capitals = upper(line)
        if is_heading(line):
            self._read_heading(capitals)
        elif labelled := _LABELLED.match(capitals) or _BARE_LABEL.match(capitals):
            self._read_label(labelled[1], line[labelled.start(2) :])
        elif capitals == "PASS" and self._checksums:
            self._checksums.pop()
            self._note(f"P{self._area} was locked, so its lines are not on the paper")
        elif self._in_variables and self._read_printed_variable(line):
            pass
        elif self._has_unreadable_number(line):
            self._refuse_row(f"the line number {printable(line.split()[0])} is damaged")
        elif line[0] in "0123456789":
            if self._is_title(line, following):
                self._note("skipped this line as a title")
            else:
                self._read_program_line(line)
        elif capitals == "END" and following is None and (self._is_702 or self._has_headers):
            if not self._is_702:
                self._note("read this END as the end of the file")
        elif self._area in self._contents.lines or not self._read_setting(line):
            self._read_stray(line)

    def _read_heading(self, capitals: str) -> None:
        if header := HEADER.match(capitals):
            if (area := int(header["listed"] or header["area"])) not in AREAS:
                raise CalculatorError(Err.LINE, f"there is no area {area}; they go from 0 to 9")
            self._area, self._in_variables = area, False
            if header["steps"]:
                self._checksums.append((area, int(header["steps"]), self._origin))
        elif section := SECTION.match(capitals):
            self._in_variables = section[1] == "VAR"
        elif capacity := CAPACITY.match(capitals):
            printed = f"VAR: {int(capacity[1])} PRG: {int(capacity[2])}"
            fitting = [n for n in range(MAX_DEFM + 1) if printer.capacity(n) == printed]
            if not fitting:
                raise CalculatorError(Err.ARGUMENT, f"no DEFM gives {printed}")
            self._contents.defm = fitting[0]

    def _compare_steps(self) -> None:
        areas = self._contents.areas() if self._checksums else {}
        for area, printed, self._origin in self._checksums:  # noqa: B020
            if (counted := areas[area].steps if area in areas else 0) != printed:
                self._note(f"P{area} should have {printed} steps, and {counted} were counted")

    def _read_printed_variable(self, line: str) -> bool:
        """LIST V prints a cleared variable as 0, and a string may have no quotes."""
        if re.fullmatch("[A-Z][0-9]? *= *0", line):
            return True
        return self._read_setting(re.sub(r'^([A-Z0-9]*\$ *=) *([^"]*)$', r'\1"\2"', line))

    def _read_label(self, label: str, text: str) -> None:
        word = self._string(re.sub('^"(.*)"$', r"\1", text))
        if not label.startswith("PASS"):
            self._contents.name = word.replace('"', "")[:MAX_NAME]
            if self._contents.name != word:
                self._note(f'a name has {MAX_NAME} characters; kept "{self._contents.name}"')
        elif 0 < len(word) <= MAX_NAME and '"' not in word:
            self._contents.passwords[self._area] = word
        else:
            self._error(f"a password has 1 to {MAX_NAME} characters")

    def _string(self, text: str) -> str:
        """What stands between a pair of quotes, where a quote is written as its code."""
        pieces = text.replace('"', _QUOTE_CODE).split(_QUOTE_CODE)
        return '"'.join(decode(self._tokenize(f'"{piece}"')[1:-1]) for piece in pieces)

    def _has_unreadable_number(self, line: str) -> bool:
        """Whether a line's number is so damaged that the line could not even be stored."""
        first_word = line.partition(" ")[0]
        if line[0] in "0123456789":
            return first_foreign(first_word) is not None and has_damaged_number(line)
        if self._area not in self._contents.lines and _SETTING.match(upper(line[:40])):
            return False
        return is_misnumbered_line(line) or bool(self._contents.rows and has_damaged_number(line))

    def _refuse_row(self, cause: str) -> None:
        """Report a row that was meant as a line, and keep it for `check` and `--mend` to repair."""
        self._contents.rows.append(SourceRow(self._area, self._origin))
        self._error(cause)

    def _is_title(self, line: str, following: str | None) -> bool:
        """Such as "1984 Logistic growth": no statement, and out of order before all the rest."""
        if self._contents.lines or not following or self._origin.text != self._rows[0][1]:
            return False
        if looks_like_statement(line) or is_misnumbered_line(line):
            return False
        first, second = (re.match("[0-9]{0,9}", text) for text in (line, following))
        out_of_order = (
            not has_damaged_number(following)
            and first
            and second
            and second[0]
            and int(first[0]) > int(second[0])
        )
        opens_listing = is_header(following) or _DEFM.match(upper(following))
        return bool(out_of_order or opens_listing) and not is_valid(line)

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
            # The file will be refused, but `check` should not take the line for missing too.
            stand_in = tokenize(re.sub(r"[^ -Z↑≠≤≥π]|[%&@]", "?", upper(rest))).code
            self._contents.add(place, stand_in, self._origin)
            raise CalculatorError(error.code, f"{place}: {error.cause}") from None
        if not code:
            self._note(f"a number alone deletes line {number}; is it the tail of the line above?")
        elif earlier := self._contents.origins.get(place):
            self._note(f"{place}: repeated line number; this replaces {earlier.where}")
        elif number < next(reversed(self._contents.lines.get(self._area, {0: b""}))):
            self._note(f"{place}: out of order; is it the tail of the line above?")
        self._contents.add(place, code, self._origin)

    def _tokenize(self, text: str, prefix: str = "") -> bytes:
        if self._has_java_strings:
            text = java.read_strings(text, p_is_pi=self._in_capitals)
        code, notes = tokenize(text, lone_letters=self._is_702 and self._in_capitals)
        if self._in_capitals and not self._is_702 and _LONE_P.search(_STRINGS.sub("", text)):
            notes += ("read p as the variable P; if it means π, write PI",)
        for note in notes:
            self._note(prefix + note)
        return code

    def _read_setting(self, line: str) -> bool:
        if defm := _DEFM.match(upper(line)):
            if int(defm[1]) > MAX_DEFM:
                self._error(f"DEFM goes from 0 to {MAX_DEFM}")
            else:
                self._contents.defm = int(defm[1])
            return True
        if not _SETTING.match(upper(line[:40])):
            return False
        if string := _STRING_SETTING.fullmatch(line):
            self._settings.variables.store(CELLS[upper(string[1]) or "$"], self._string(string[2]))
        else:
            self._settings.carry_out(self._tokenize(line))
        return True

    def _read_stray(self, line: str) -> None:
        if self._contents.rows:
            cause = "this line has no number; if it is the tail of the line above, join them"
            self._error(f"{cause}: {printable(line, 40)}")
        elif _TELLING.search(upper(line)) or is_valid("1 " + line):
            self._note(f"skipped this line, which has no number, as a title: {printable(line, 40)}")

    def _note(self, message: str) -> None:
        self._contents.problems.append(Problem(self._origin.where, message))

    def _error(self, message: str) -> None:
        self._contents.problems.append(Problem(self._origin.where, message, is_error=True))
