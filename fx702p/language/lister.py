r"""Turns stored bytes back into text that reads as the same bytes.

The usual spelling nearly always does. But the three letters S, I and N, say, would read back as the
keyword SIN. So the text is tokenized again, and the first code that comes back wrong gets a space
after it or, failing that, is written as a raw code such as \52. This repeats until all is right.
"""

from fx702p.errors import CalculatorError, Err
from fx702p.language.characters import CHARACTERS, EXPONENT, QUOTE, SEPARATOR, encode
from fx702p.language.keywords import KEYWORDS, Role
from fx702p.language.tokenizer import tokenize

MAX_TYPED = 62  # characters on a line (manual, page 29)
_MAX_RESPELT_CODES = 200  # correcting one code at a time takes quadratic time

_ASCII = {"↑": "^", "≠": "<>", "≤": "<=", "≥": ">=", "π": "PI", "°": r"\DG"}
_ASCII_IN_STRINGS = _ASCII | {sign: "\\" + _ASCII[sign] for sign in "≠≤≥π"}
_TITLES = {
    Err.MEMORY: "memory or stack full",
    Err.SYNTAX: "syntax error",
    Err.MATHEMATICS: "mathematical error",
    Err.LINE: "no such line",
    Err.ARGUMENT: "argument out of range",
    Err.VARIABLE: "variable error",
    Err.NESTING: "nesting error",
    Err.PASSWORD: "password",
    Err.OPTION: "printer or tape",
}


def list_line(number: int, code: bytes, *, ascii_only: bool = False) -> str:
    return f"{number} {spell(code, ascii_only=ascii_only)}"


def spell(code: bytes, *, ascii_only: bool = False) -> str:
    """Return the text of a line without its number."""
    pieces = _pieces(code, ascii_only)
    while (read_back := tokenize("".join(pieces)).code) != code:
        if len(code) > _MAX_RESPELT_CODES:
            return "".join(map(_raw, code))
        wrong = _first_difference(code, read_back)
        spaced = [*pieces[:wrong], pieces[wrong] + " ", *pieces[wrong + 1 :]]
        if tokenize("".join(spaced)).code[: wrong + 2] == code[: wrong + 2]:
            pieces = spaced
        elif pieces[wrong] != _raw(code[wrong]):
            pieces[wrong] = _raw(code[wrong])
        else:
            return "".join(map(_raw, code))
    return "".join(pieces)


def _first_difference(code: bytes, read_back: bytes) -> int:
    """Return the offset of the first code that was misread, or -1 if only more were added."""
    for offset in range(len(code)):
        if code[offset : offset + 1] != read_back[offset : offset + 1]:
            return offset
    return -1


def quoted(text: str, ascii_only: bool = False) -> str:
    """Write a string in quotes. A quote within it, which only INP can give, becomes a raw code."""
    pieces = (spell(encode(f'"{piece}"'), ascii_only=ascii_only)[1:-1] for piece in text.split('"'))
    return '"' + f"\\{QUOTE:02X}".join(pieces) + '"'


def typed_length(number: int, code: bytes) -> int:
    """Count the characters of a line without its optional spaces."""
    return len(str(number)) + sum(len(KEYWORDS[c].name) if c in KEYWORDS else 1 for c in code)


def explanation(error: CalculatorError) -> str:
    """Describe an error in plain words, with its line and a caret."""
    where = f" in {error.place}" if error.place else ""
    heading = f"{_TITLES[error.code]}{where}: {error.cause}"
    return "\n  ".join([heading, *point_at(error)])


def point_at(error: CalculatorError) -> list[str]:
    """Return the line at fault, and a second line with a caret under the error."""
    if not error.source:
        return []
    number = f"{error.place.line} " if error.place else ""
    pieces = _pieces(error.source, ascii_only=False)
    text = number + "".join(pieces)
    offset = error.offset or 0
    column = len(number + "".join(pieces[:offset]))
    if text[column:].startswith(" "):  # the space before THEN, TO or STEP
        column += 1
    start = max(0, column - MAX_TYPED)
    return [text[start : column + MAX_TYPED], " " * (column - start) + "^"]


def _raw(code: int) -> str:
    digits = f"{code:02X}"
    prefix = "\\x" if digits.startswith("E") else "\\"  # \E would be the exponent mark
    return prefix + digits


def _pieces(code: bytes, ascii_only: bool) -> list[str]:
    """Return one piece of text for each code."""
    pieces: list[str] = []
    in_string = False
    for offset, current in enumerate(code):
        character = CHARACTERS.get(current)
        if current in KEYWORDS and not in_string:
            piece = _keyword(current, ends_line=offset + 1 == len(code))
        elif current == SEPARATOR and not in_string:
            piece = ":"
        elif current == EXPONENT:
            piece = _raw(current) if in_string else "E"
        elif character is None:
            piece = _raw(current)
        elif ascii_only:
            piece = (_ASCII_IN_STRINGS if in_string else _ASCII).get(character, character)
        else:
            piece = character
        pieces.append(piece)
        if current == QUOTE:
            in_string = not in_string
    return pieces


def _keyword(code: int, ends_line: bool) -> str:
    """Spell a keyword. Its space stays even before a colon: Casio's factory check has `VAC :`."""
    keyword = KEYWORDS[code]
    before = " " if keyword.role is Role.JOINER else ""
    after = "" if ends_line or keyword.role in (Role.READING, Role.CALL) else " "
    return before + keyword.name + after
