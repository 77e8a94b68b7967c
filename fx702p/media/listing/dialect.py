"""Works out from a whole listing how its lines are to be read.

A few things mean one thing in a `.702` file and another in a listing that someone has typed: a
lone `p` or `e`, and some characters in strings. No single line says which kind of file it is in.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from fx702p.language.characters import decode, upper
from fx702p.language.keywords import SIBLINGS
from fx702p.language.tokenizer import Tokenized, tokenize, tokens
from fx702p.media.listing import java
from fx702p.media.listing.rows import STRING, TextRow

# These are matched against a row in capitals.
LABEL_OF_702 = re.compile(r"(PROGRAM|ALL PROGRAMS|PASSWORD) *: *(\".*\")$")
_BARE_AREA = re.compile("P[0-9]$")
_WORD_OF_ANOTHER_BASIC = re.compile(
    r"(?<![A-Z])(REM|DIM|LET|ELSE|WHILE|WEND|CLS|DATA|READ|RESTORE|POKE|PEEK|LOCATE|BEEP|AND|OR"
    r"|RANDOMIZE|SCREEN|COLOR|DEF|CHR\$|STR\$|LEFT\$|RIGHT\$)(?![A-Z])"
)
_WORD_OF_THE_SIBLINGS = re.compile("PRINT|INPUT|GOSUB|RETURN")
_ARRAY = re.compile(r"(?<![A-Z])[A-Z]\$?\(")
_LONE_P = re.compile(r"(?<![a-z])p(?![a-z])")
_LONGEST_LABEL = 200  # characters


@dataclass(frozen=True)
class Dialect:
    """The conventions that one listing follows."""

    is_702: bool
    has_java_strings: bool
    is_in_capitals: bool = False  # if it is in lower case, p and e are just variables

    def tokenize(self, text: str) -> Tokenized:
        """Return the codes of a line without its number, and the notes on them."""
        if self.has_java_strings:
            text = java.read_strings(text, p_is_pi=self.is_in_capitals)
        code, notes = tokenize(text, lone_letters=self.is_702 and self.is_in_capitals)
        if self.is_in_capitals and not self.is_702 and _LONE_P.search(STRING.sub("", text)):
            notes += ("read p as the variable P; if it means π, write PI",)
        return Tokenized(code, notes)

    def with_case_of(self, rows: list[TextRow]) -> "Dialect":
        """Return this dialect with the case in which most of the program's letters are."""
        code = "".join(STRING.sub("", row.text) for row in rows if row.text[0].isdigit())
        small, capital = len(re.findall("[a-df-oq-z]", code)), len(re.findall("[A-Z]", code))
        is_in_capitals = capital > small or (self.is_702 and capital == small)
        return Dialect(self.is_702, self.has_java_strings, is_in_capitals)


def dialect_of(rows: list[TextRow], source: str, *, is_own_form: bool) -> Dialect:
    """Tell a `.702` file by its name or its labels. The project's own form has `LIST #`."""
    short_rows = [upper(row.text.strip()) for row in rows if len(row.text) < _LONGEST_LABEL]
    is_named_702 = source.lower().endswith(".702")
    has_label = any(map(LABEL_OF_702.match, short_rows))
    # A bare P0 also heads listings that people type, whose strings mean what they say.
    return Dialect(
        is_702=is_named_702 or has_label or any(map(_BARE_AREA.match, short_rows)),
        has_java_strings=is_named_702 or (has_label and not is_own_form),
    )


def array_of_the_siblings(rows: list[TextRow]) -> tuple[TextRow, str] | None:
    """Return the first row with an array, and a warning, if the keywords are the siblings'."""
    lines = _without_strings(rows)
    word = _WORD_OF_THE_SIBLINGS.search("\n".join(text for _, text in lines))
    if word is None:
        return None
    warning = (
        f"{word[0]} and an array suggest a program for {SIBLINGS}, where A(0) is A and A(1) is B; "
        "on the FX-702P they are A0 and A1, so the results may differ"
    )
    return next(((row, warning) for row, text in lines if _has_array(text)), None)


def _has_array(text: str) -> bool:
    """Tell whether a line has a variable before a parenthesis, which the N of SIN( is not."""
    if "(" not in text:
        return False
    codes = bytes(token.code or 0 for token in tokens(text))
    return bool(_ARRAY.search(decode(codes)))


def words_of_other_basics(rows: list[TextRow]) -> Iterator[tuple[TextRow, str]]:
    """Yield each numbered row that has a keyword which the FX-702P lacks, with that keyword."""
    for row, text in _without_strings(rows):
        if word := _WORD_OF_ANOTHER_BASIC.search(text):
            yield row, word[1]


def _without_strings(rows: list[TextRow]) -> list[tuple[TextRow, str]]:
    """Return each numbered row with its text in capitals, and its strings emptied."""
    return [(row, STRING.sub('""', upper(row.text))) for row in rows if row.text[0].isdigit()]
