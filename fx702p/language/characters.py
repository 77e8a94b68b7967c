"""The character set. The codes are those that Marcus von Cube's casutil documents."""

import re
import unicodedata
from string import ascii_uppercase, digits

from fx702p.number.formats import EXPONENT_MARK

CHARACTERS = {
    0x0F: " ",
    **dict(enumerate("?°'\"#$;:,>≥=≤<≠+-*/↑", 0x11)),
    0x26: "!",
    0x28: ")",
    0x2C: "(",
    **dict(enumerate(digits + ".π", 0x30)),
    0x3F: EXPONENT_MARK,
    **dict(enumerate(ascii_uppercase, 0x40)),
    0x5E: "_",
}
CODES = {character: code for code, character in CHARACTERS.items()}

SPACE, QUOTE, SEMICOLON, POINT, EQUALS, EXPONENT = (CODES[c] for c in ' ";.=' + EXPONENT_MARK)
OTHER_SPACE = 0x10
SEPARATOR = 0xFE  # the colon between statements; one in a string is a character
END_OF_LINE = 0xFF
LETTERS = frozenset(CODES[c] for c in ascii_uppercase)
NUMERALS = frozenset(CODES[c] for c in digits + ".")

_TYPOGRAPHY = {
    '"': "“”„‟″«»",
    "'": "‘’‚′´`",
    " ": "\t\u00a0\u2002\u2003\u2007\u2009\u202f\u3000",
    "": "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff",
    "-": "−–—‐‑",
    "*": "×∗",
    "/": "÷∕",
    "°": "º˚",
    "↑": "^ˆ",
    "≤": "≦⩽",
    "≥": "≧⩾",
    "π": "Π",
    "...": "…",
}
_STRAIGHTEN = str.maketrans({odd: plain for plain, odds in _TYPOGRAPHY.items() for odd in odds})
_ODD_ASCII = re.compile(f"[{re.escape(''.join(c for c in map(chr, _STRAIGHTEN) if c.isascii()))}]")
_UPPER = str.maketrans(ascii_uppercase.lower(), ascii_uppercase)
_STAND_INS = dict(zip("[]{}\\|~¡·", "()()//-!.", strict=True))


def straighten(text: str) -> str:
    """Undo the typography of scans, web pages and word processors."""
    if text.isascii() and not _ODD_ASCII.search(text):
        return text
    return unicodedata.normalize("NFC", text).translate(_STRAIGHTEN)


def upper(text: str) -> str:
    """Capitalize only A to Z. `str.upper` would change π, and the length of the text."""
    return text.upper() if text.isascii() else text.translate(_UPPER)


def stand_in(character: str) -> str:
    """Return the nearest character that the machine has: N for Ñ, and ? if there is none."""
    base = upper(unicodedata.normalize("NFKD", character)[0])
    return base if base in CODES and base != '"' else _STAND_INS.get(character, "?")


def to_machine(text: str) -> str:
    """Return a text as nearly as the keyboard could type it."""
    return "".join(c if c in CODES else stand_in(c) for c in straighten(text))


def decode(codes: bytes) -> str:
    """Return the characters of some codes, with ? for a code that is no character."""
    return "".join(CHARACTERS.get(code, "?") for code in codes)


def encode(text: str) -> bytes:
    """Return the codes of a text that has only the machine's characters."""
    return bytes(CODES[character] for character in text)


def readable(shown: str) -> str:
    """Return a display as a line of plain text, with E for the exponent mark."""
    return shown.replace(EXPONENT_MARK, "E").rstrip()
