"""The dots that the FP-10 prints for each character."""

from fx702p.language.glyphs import GLYPHS

# The printer has the display's shapes except for these four, which were read from real paper.
PRINTER_GLYPHS = GLYPHS | {
    "S": bytes.fromhex("0e11100e01110e"),
    "V": bytes.fromhex("1111110a0a0404"),
    "≤": bytes.fromhex("000204081f001f"),
    "≥": bytes.fromhex("000804021f001f"),
}


def dots_of(character: str) -> list[list[int]]:
    """Return seven rows of five numbers, with 1 for a dot and 0 for none."""
    return [[row >> bit & 1 for bit in (4, 3, 2, 1, 0)] for row in PRINTER_GLYPHS[character]]
