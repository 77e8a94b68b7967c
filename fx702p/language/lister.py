"""From stored bytes back to text that reads as the same bytes."""

from fx702p.errors import CalculatorError, Err
from fx702p.language.characters import CHARACTERS, EXPONENT, QUOTE, SEPARATOR, encode
from fx702p.language.keywords import KEYWORDS, Role
from fx702p.language.tokenizer import tokenize

MAX_TYPED = 62
_LONGEST_MENDED = 200  # codes; mending one spot at a time is quadratic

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
    """The usual spelling, with a space or a raw code wherever that would be misread."""
    pieces = _pieces(code, ascii_only)
    while (misread := tokenize("".join(pieces)).code) != code:
        if len(code) > _LONGEST_MENDED:
            return "".join(map(_raw, code))
        wrong = next((i for i, c in enumerate(code) if misread[i : i + 1] != bytes([c])), -1)
        apart = [*pieces[:wrong], pieces[wrong] + " ", *pieces[wrong + 1 :]]
        if tokenize("".join(apart)).code[: wrong + 2] == code[: wrong + 2]:
            pieces = apart
        elif pieces[wrong] != _raw(code[wrong]):
            pieces[wrong] = _raw(code[wrong])
        else:
            return "".join(map(_raw, code))
    return "".join(pieces)


def quoted(text: str, ascii_only: bool = False) -> str:
    """A quote within the text, which only INP can have put there, is written as its code."""
    pieces = (spell(encode(f'"{piece}"'), ascii_only=ascii_only)[1:-1] for piece in text.split('"'))
    return '"' + f"\\{QUOTE:02X}".join(pieces) + '"'


def typed_length(number: int, code: bytes) -> int:
    """The characters of a line without its optional spaces."""
    return len(str(number)) + sum(len(KEYWORDS[c].name) if c in KEYWORDS else 1 for c in code)


def explanation(error: CalculatorError) -> str:
    """An error in plain words, with its line and a caret."""
    where = f" in {error.place}" if error.place else ""
    heading = f"{_TITLES[error.code]}{where}: {error.cause}"
    return "\n  ".join([heading, *point_at(error)])


def point_at(error: CalculatorError) -> list[str]:
    """The line at fault and, under it, a caret."""
    if not error.source:
        return []
    number = f"{error.place.line} " if error.place else ""
    pieces = _pieces(error.source, ascii_only=False)
    text = number + "".join(pieces)
    offset = error.offset or 0
    column = len(number + "".join(pieces[:offset])) + "".join(pieces[offset:]).startswith(" ")
    start = max(0, column - MAX_TYPED)
    return [text[start : column + MAX_TYPED], " " * (column - start) + "^"]


def _raw(code: int) -> str:
    return f"\\x{code:02X}" if code >> 4 == 0xE else f"\\{code:02X}"  # \E is the exponent mark


def _pieces(code: bytes, ascii_only: bool) -> list[str]:
    """One piece of text for each code."""
    pieces: list[str] = []
    quoted = False
    for offset, current in enumerate(code):
        character = CHARACTERS.get(current)
        if current in KEYWORDS and not quoted:
            piece = _keyword(current, ends_line=offset + 1 == len(code))
        elif current == SEPARATOR and not quoted:
            piece = ":"
        elif current == EXPONENT:
            piece = _raw(current) if quoted else "E"
        elif character is None:
            piece = _raw(current)
        elif ascii_only:
            piece = (_ASCII_IN_STRINGS if quoted else _ASCII).get(character, character)
        else:
            piece = character
        pieces.append(piece)
        quoted ^= current == QUOTE
    return pieces


def _keyword(code: int, ends_line: bool) -> str:
    """Spell a keyword. Its space stays even before a colon: Casio's factory check has `VAC :`."""
    keyword = KEYWORDS[code]
    before = " " if keyword.role is Role.JOINER else ""
    after = "" if ends_line or keyword.role in (Role.READING, Role.CALL) else " "
    return before + keyword.name + after
