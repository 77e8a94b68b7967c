"""Reads listings: this project's form, .702 files, and text as it comes from scans."""

import re

from fx702p.errors import CalculatorError, FileError, Place, printable
from fx702p.language.cells import CELLS
from fx702p.language.characters import QUOTE, decode, straighten, upper
from fx702p.language.check.lookalikes import is_valid, suggestion
from fx702p.language.tokenizer import split_number, tokenize
from fx702p.machine.memory import AREAS, MAX_DEFM, MAX_NAME
from fx702p.machine.memory.settings import Settings
from fx702p.media.contents import Contents, Origin, Problem
from fx702p.media.listing.writer import DAMAGE_MARK

_MOST_ROWS = 10_000  # not counting comments and blank lines

# These four are matched against a line in capitals, and so is _FOREIGN.
_COMMENT = re.compile(  # with Markdown's fences, and the Java emulator's debugger state
    r"//|/\*|\\\*|\*/$|'''|~~~|(SIGNATURE|BREAKPOINT|WATCH|WATCHPOINT|STATWATCHPOINT)\b"
)
_HEADER = re.compile(r"[#* ]{0,9}(?:LIST *# *([0-9]{1,4})|P([0-9]):?)[* ]*$")
_LABELLED = re.compile(r"(PROGRAM|ALL PROGRAMS|PASSWORD) *: *(\".*\")$")
_DEFM = re.compile(r"DEFM *([0-9]{1,4})$")
_FOREIGN = re.compile(
    r"(?<![A-Z])(REM|DIM|LET|ELSE|WHILE|WEND|CLS|DATA|READ|RESTORE|POKE|PEEK|LOCATE|BEEP|AND|OR"
    r"|RANDOMIZE|SCREEN|COLOR|DEF|CHR\$|STR\$|LEFT\$|RIGHT\$)(?![A-Z])"
)
_STRING_SETTING = re.compile(r'([A-T][0-9]|[A-Z]?)\$ *= *"([^"]*)"', re.IGNORECASE | re.ASCII)
_QUOTE_CODE = f"\\{QUOTE:02X}"
_STRINGS = re.compile(r'"[^"]*"?')
_LONE_P = re.compile(r"(?<![a-z])p(?![a-z])")


def read_listing(text: str, source: str, area: int = 0) -> Contents:
    """What a listing holds, with its problems. Lines before any header go into `area`."""
    return _Reader(text, source, area).read()


def is_comment(text: str) -> bool:
    return bool(_COMMENT.match(upper(straighten(text).strip())))


def is_header(text: str) -> bool:
    return bool(_HEADER.match(upper(straighten(text).strip())))


class _Reader:
    def __init__(self, text: str, source: str, area: int) -> None:
        self._contents = Contents(source)
        self._area = area
        self._origin = Origin(source)
        self._settings = Settings()
        numbered = enumerate((straighten(line).strip() for line in text.split("\n")), 1)
        self._rows = [(row, line) for row, line in numbered if line and not is_comment(line)]

        self._contents.problems += [
            Problem(f"{source}:{row}", "this listing was recovered from a damaged tape")
            for row, line in enumerate(text.split("\n"), 1)
            if line.startswith(DAMAGE_MARK)
        ]
        lines = [line for _, line in self._rows]
        self._has_headers = any(map(is_header, lines))
        self._is_702 = source.lower().endswith(".702") or any(
            _LABELLED.match(upper(line)) or re.fullmatch("P[0-9]", line) for line in lines
        )
        # In a listing that is all in lower case, p and e are just variables.
        code = "".join(_STRINGS.sub("", line) for line in lines if line[0].isdigit())
        small, capital = len(re.findall("[a-df-oq-z]", code)), len(re.findall("[A-Z]", code))
        self._in_capitals = capital > small or (self._is_702 and not small)

    def read(self) -> Contents:
        source = self._contents.source
        if not self._rows:
            raise FileError(f"{source}: the file is empty; there is no listing in it")
        if len(self._rows) > _MOST_ROWS:
            cause = f"over {_MOST_ROWS:,} lines, which is far more than the machine holds"
            raise FileError(f"{source}:{self._rows[_MOST_ROWS][0]}: {cause}")
        self._notice_other_basics()
        for index, (row, line) in enumerate(self._rows):
            self._origin = Origin(f"{source}:{row}", line)
            following = self._rows[index + 1][1] if index + 1 < len(self._rows) else None
            try:
                self._read_row(line, following)
            except CalculatorError as error:
                self._error(error.cause + suggestion(line))
        contents = self._contents
        contents.variables = self._settings.variables.held()
        has_settings = contents.variables or contents.defm is not None
        if not (contents.lines or has_settings or contents.errors or self._has_headers):
            where = f"{source}:{self._rows[0][0]}"
            raise FileError(f"{where}: this is no listing: it has no numbered lines")
        return contents

    def _notice_other_basics(self) -> None:
        found = [
            Problem(f"{self._contents.source}:{row}", f"{word[1]} belongs to another BASIC")
            for row, line in self._rows
            if line[0].isdigit() and (word := _FOREIGN.search(_STRINGS.sub('""', upper(line))))
        ]
        if len(found) > 1 and not (self._has_headers or self._is_702):
            raise FileError(f"{found[0]}; this is not a listing for the FX-702P")
        self._contents.problems += found

    def _read_row(self, line: str, following: str | None) -> None:
        capitals = upper(line)
        if header := _HEADER.match(capitals):
            self._open_area(int(header[1] or header[2]))
        elif labelled := _LABELLED.match(capitals):
            self._read_label(labelled[1], line[labelled.start(2) :])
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

    def _open_area(self, area: int) -> None:
        if area in AREAS:
            self._area = area
        else:
            self._error(f"there is no area {area}; they go from 0 to 9")

    def _read_label(self, label: str, quoted: str) -> None:
        word = self._string(quoted[1:-1])
        if label != "PASSWORD":
            self._contents.name = word.replace('"', "")[:MAX_NAME]
        elif 0 < len(word) <= MAX_NAME and '"' not in word:
            self._contents.passwords[self._area] = word
        else:
            self._error(f"a password has 1 to {MAX_NAME} characters")

    def _string(self, text: str) -> str:
        """What stands between a pair of quotes, where a quote is written as its code."""
        pieces = text.replace('"', _QUOTE_CODE).split(_QUOTE_CODE)
        return '"'.join(decode(self._tokenize(f'"{piece}"')[1:-1]) for piece in pieces)

    def _is_title(self, line: str, following: str | None) -> bool:
        """Such as "1984 Logistic growth": no statement, and out of order before all the rest."""
        if self._contents.lines or not following or self._origin.text != self._rows[0][1]:
            return False
        first, second = (re.match("[0-9]{0,9}", text) for text in (line, following))
        out_of_order = first and second and second[0] and int(first[0]) > int(second[0])
        opens_listing = is_header(following) or _DEFM.match(upper(following))
        return bool(out_of_order or opens_listing) and not is_valid(line)

    def _read_program_line(self, line: str) -> None:
        number, rest = split_number(line)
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
        if not re.match(r"[A-Z$][0-9$ ]*(\(.*\) *)?=", upper(line[:40])):
            return False
        if string := _STRING_SETTING.fullmatch(line):
            self._settings.variables.store(CELLS[upper(string[1]) or "$"], self._string(string[2]))
        else:
            self._settings.carry_out(self._tokenize(line))
        return True

    def _read_stray(self, line: str) -> None:
        hint = suggestion(line)
        if self._contents.lines:
            cause = "this line has no number; if it is the tail of the line above, join them"
            self._error(f"{cause}: {printable(line, 40)}{hint}")
        elif hint or is_valid("1 " + line):
            self._note(f"skipped this line, which has no number, as a title{hint}")

    def _note(self, message: str) -> None:
        self._contents.problems.append(Problem(self._origin.where, message))

    def _error(self, message: str) -> None:
        self._contents.problems.append(Problem(self._origin.where, message, is_error=True))
