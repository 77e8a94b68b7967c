"""Where the statements of a stored line begin and end."""

from collections.abc import Iterator

from fx702p.language.characters import QUOTE, SEMICOLON, SEPARATOR
from fx702p.language.keywords import KEYWORD_CODES

IF = KEYWORD_CODES["IF"]


def unquoted(code: bytes | bytearray) -> Iterator[int]:
    """Yield the offsets of the codes that stand outside strings."""
    quoted = False
    for offset, byte in enumerate(code):
        if byte == QUOTE:
            quoted = not quoted
        elif not quoted:
            yield offset


def spans(code: bytes | bytearray) -> Iterator[tuple[int, int]]:
    """Yield the start and end of each statement. `IF c;` counts as one, with its semicolon."""
    start = 0
    for offset in unquoted(code):
        if code[offset] == SEPARATOR:
            if start < offset:
                yield start, offset
            start = offset + 1
        elif code[offset] == SEMICOLON and code[start] == IF:
            yield start, offset + 1
            start = offset + 1
    if start < len(code):
        yield start, len(code)
