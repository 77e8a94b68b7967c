"""What the listing reader made of each row of a text, for those who edit the text in place.

A *row* is a line of the text, and a *line* is a numbered line of BASIC, which may span several.
"""

from enum import Enum, auto
from typing import NamedTuple


class RowKind(Enum):
    """What a row of a listing is."""

    BLANK = auto()
    COMMENT = auto()
    TITLE = auto()  # prose above the first line, which is skipped
    NAME = auto()  # Program: "GAME"
    HEADER = auto()  # opens an area, as LIST #3 does
    HEADING = auto()  # another row that the printer puts around a listing, such as *** PRG LIST
    PASSWORD = auto()
    DEFM = auto()  # DEFM 2, or the printer's VAR: 46 PRG: 1520
    SETTING = auto()  # gives a variable its value, as A=1 does
    LINE = auto()  # the first row of a line, even if its number is damaged
    TAIL = auto()  # goes on from a line or a setting above it
    END = auto()  # the END that closes a file
    UNREADABLE = auto()


class Row(NamedTuple):
    """One row of a listing's text."""

    text: str  # exactly as it stands in the text
    kind: RowKind
    area: int  # the one that is open once this row has been read
    line: int | None = None  # the number of the line that it starts or continues, if that is known
    lead: str = ""  # what stands before a line's number: an indent, a /* comment */, or "P0:"
    tails: tuple[int, ...] = ()  # the indexes of the rows that continue this one
