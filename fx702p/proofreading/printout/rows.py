"""The rows of a printout, and those among them that are no output of the program."""

import re
from enum import Enum, auto
from typing import NamedTuple

CUT_MARK = "..."

# These three are matched against a row in capitals.
RUN = re.compile(r" *RUN *(?P<line>[0-9]{1,4})? *$")
READY = re.compile(r" *READY *P(?P<area>[0-9]) *$")
BARE_READY = re.compile(r" *READY *$")  # which a program may show as well

_DOTS = r"(?:\. *\. *\.|[⋮⋯︙⁝])"
_GAP = re.compile(rf"[\[(]?{_DOTS}[\])]?(?: +{_DOTS}){{0,2}}")  # a table has dots in each column


class Side(Enum):
    """The column of a table of keys and displays in which a row stood."""

    UNKNOWN = auto()  # the printer's paper does not tell what was typed from what was shown
    KEYS = auto()
    DISPLAY = auto()


class PrintedRow(NamedTuple):
    """A row of a printout that is neither blank nor a comment."""

    number: int  # of its line in the file
    text: str
    side: Side = Side.UNKNOWN


def is_gap(text: str) -> bool:
    """Tell whether a text is the row of dots that stands for rows which are left out."""
    return bool(_GAP.fullmatch(text.strip()))
