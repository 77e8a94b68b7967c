"""Tells what a row of a listing is: a comment, a heading, or a numbered line."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from fx702p.language.characters import straighten, upper
from fx702p.language.check.rereading import has_damaged_number
from fx702p.language.keywords import KEYWORDS, Role

# In a file of errata, this comes before the text of an unreadable row that the next line replaces.
REPLACEMENT_MARK = "// in place of: "

# All are matched against a stripped row in capitals.
_COMMENT = re.compile(  # with Markdown's fences, and the Java emulator's debugger state
    r"//|/\*|\\\*|\*/$|('{3}|~~~)[\w'~ ]*$|(SIGNATURE|BREAKPOINT|WATCH|WATCHPOINT|STATWATCHPOINT)\b"
)
HEADER = re.compile(
    r"[#* ]{0,9}(?:LIST *# *(?P<listed>[0-9]{1,4})|(?:READY *|\[ *)?P(?P<area>[0-9])(?: *\])? *:?)"
    r"(?: *(?P<steps>[0-9]{1,5}) *STEPS?| *(?<=:) [0-9_]{10}|(?<=\]) +[^ 0-9].*)?[* ]*$"
)
# The manual's way of writing an area before its first line (pages 65 and 76).
AREA_PREFIX = re.compile(r"(?:\[?P|LIST *# *)([0-9])(?:\]? *[:-] *|\] *| +)(?=[0-9])")
CAPACITY = re.compile(r"VAR *: *([0-9]{1,4}) *PRG *: *([0-9]{1,4})$")
DEFM = re.compile(r"DEFM *([0-9]{1,4})$")
SECTION = re.compile(r"\*+ *(PRG|VAR) *LIST$")
_LIST_COMMAND = re.compile(r"LIST *(V|ALL|[0-9]{1,4})?$")
_HEADING = re.compile("|".join(f.pattern for f in (HEADER, CAPACITY, SECTION, _LIST_COMMAND)))
_CLOSED_COMMENT = re.compile(r"^( *)/\*.*?\*/ *(?=\S)")
_LEAD = re.compile(rf"(\s*/\*.*?\*/)?[\s\u200b\ufeff]*({AREA_PREFIX.pattern})?", re.IGNORECASE)
STRING = re.compile(r'"[^"]*"?')  # its closing quote may be missing
STATEMENT_WORDS = "|".join(k.name for k in KEYWORDS.values() if k.role is Role.STATEMENT)
_STATEMENT_START = re.compile(rf"[^ =]{{1,8}} *=|({STATEMENT_WORDS}|\S{{1,2}}(NP|F))(?![A-Z])")


class TextRow(NamedTuple):
    """A row of a file, or several that have been joined into one line."""

    number: int  # of its first row in the file
    text: str
    notes: tuple[str, ...] = ()  # on how it was joined
    tails: tuple[int, ...] = ()  # the numbers of its other rows

    def joined(self, others: Iterable["TextRow"], text: str) -> "TextRow":
        """Return this row and the others as one, which has the given text."""
        numbers = (number for other in others for number in (other.number, *other.tails))
        return self._replace(text=text, tails=(*self.tails, *numbers))


def rows_of(text: str) -> list[TextRow]:
    """Split a text into rows. They keep their indents, and blank rows are kept too."""
    lines = (_CLOSED_COMMENT.sub(r"\1", straighten(line).rstrip()) for line in text.split("\n"))
    return [TextRow(number, line) for number, line in enumerate(lines, 1)]


def lead_of(text: str) -> str:
    """Return what stands before a line's number in its row: an indent, a comment, and "P0:"."""
    match = _LEAD.match(text)
    return match[0] if match else ""


def is_comment(text: str) -> bool:
    return bool(_COMMENT.match(upper(straighten(text).strip())))


def is_header(text: str) -> bool:
    """Tell whether a row opens a program area, as `LIST #3`, `[P3]` and `P3: 60 STEPS` do."""
    return bool(HEADER.match(upper(straighten(text).strip())))


def is_heading(text: str) -> bool:
    """Tell whether a row is a header, or another row that the printer puts around its listings."""
    capitals = upper(straighten(text).strip())
    return bool(_HEADING.match(capitals))


def looks_like_statement(row: str) -> bool:
    """Tell whether what follows a row's first word begins like a statement, however misread."""
    return bool(_STATEMENT_START.match(upper(row.partition(" ")[2].lstrip())))


def is_misnumbered_line(row: str) -> bool:
    """Tell whether a row is a line of the program whose number was misread, such as `2@ END`."""
    first_word = row.partition(" ")[0]
    if first_word.isalpha() and len(first_word) == 1:
        return False  # the article of a title
    has_foreign_zero = first_word[0].isdigit() and not set(first_word).isdisjoint("@®Øø©")
    return (has_foreign_zero or looks_like_statement(row)) and has_damaged_number(row)


def with_prefixes_apart(rows: list[TextRow]) -> list[TextRow]:
    """Split each row such as `P0: 10 INP A` into a header and a line."""
    apart = []
    for row in rows:
        text = row.text.strip()
        if (prefix := AREA_PREFIX.match(upper(text))) and not is_header(text):
            apart += [
                TextRow(row.number, f"LIST #{prefix[1]}"),
                row._replace(text=text[prefix.end() :]),
            ]
        else:
            apart.append(row)
    return apart


def in_string(text: str) -> bool:
    """Tell whether a text ends inside a string."""
    return text.count('"') % 2 == 1
