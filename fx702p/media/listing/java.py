"""The dialect of Pascal Meheut's Java emulator, whose files end in .702.

Its strings have plain characters for three of the calculator's signs, and its parser lacks a few
forms that are valid BASIC. It refuses a whole file for one line that it cannot parse.
"""

import re

from fx702p.language.check.rereading import is_valid
from fx702p.media.listing.rows import STRING

# The emulator refuses a bare `Program: "X"`, so the name of a single program is a comment.
NAME_COMMENT = re.compile(r'// *(Program: *".*")$')

_SIGNS = str.maketrans("{}", "≤≥")
# A p is π unless it is part of a lower-case word or of the escape \p.
_PI = re.compile(r"(?<![a-z\\])p+(?![a-z])")
_SPELLINGS = {r"\<=": "{", r"\>=": "}", r"\PI": "p"}

# The valid forms that its parser is known to refuse, as they are spelled in ASCII.
_LACKING = {
    "a sign straight after ↑": re.compile(r"\^[-+]"),
    "the function DEG(": re.compile(r"DEG\("),
    "a number that ends in a point": re.compile(r"[0-9]\.(?![0-9])"),
    "a + in an exponent": re.compile(r"[0-9.]E\+[0-9]"),
    "SAVE with an area": re.compile(r"SAVE *#"),
    "PUT with $ before a range": re.compile(r'PUT *("")? *\$,'),
}


def read_strings(text: str, *, p_is_pi: bool) -> str:
    """Return a line with the calculator's own signs in its strings."""

    def with_signs(string: re.Match[str]) -> str:
        signs = string[0].translate(_SIGNS)
        return _PI.sub(lambda run: "π" * len(run[0]), signs) if p_is_pi else signs

    return STRING.sub(with_signs, text)


def write_strings(text: str) -> str:
    """Return a line in ASCII with the emulator's characters in place of backslash escapes."""
    for escape, character in _SPELLINGS.items():
        text = text.replace(escape, character)
    return text


def obstacles(row: str) -> list[str]:
    """Name whatever the emulator would refuse in a row of a .702 file."""
    found = []
    if row[0].isdigit():
        outside_strings = STRING.sub('""', row)
        found = [what for what, form in _LACKING.items() if form.search(outside_strings)]
        if not found and not is_valid(read_strings(row, p_is_pi=True)):
            found = ["a line with a syntax error"]
    if "\\" in row and not NAME_COMMENT.match(row):
        found.append("a character written with a backslash")
    return found
