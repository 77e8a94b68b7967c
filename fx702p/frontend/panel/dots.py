"""Draws text in the display's 5×7 dots.

Unicode's quadrant characters show 2×2 dots in one terminal cell, so a character with its gap and
its cursor row, 6×8 dots in all, takes three cells in each of four rows.
"""

from functools import cache

from fx702p.language.glyphs import GLYPHS

ROWS, CELLS_PER_CHARACTER = 4, 3

_QUADRANTS = " ▗▖▄▝▐▞▟▘▚▌▙▀▜▛█"
_CURSOR = 0b11111


@cache
def _cells(character: str, underlined: bool) -> list[str]:
    """Return the four rows of cells for one character."""
    # A sixth column is the gap to the next character, and an eighth row holds the cursor.
    cursor_row = _CURSOR if underlined else 0
    rows = [row << 1 for row in (*GLYPHS.get(character, bytes(7)), cursor_row)]
    return [
        "".join(_quadrants(upper >> shift, lower >> shift) for shift in (4, 2, 0))
        for upper, lower in zip(rows[::2], rows[1::2], strict=True)
    ]


def _quadrants(upper: int, lower: int) -> str:
    """Return the cell that shows the two lowest bits of two rows of dots."""
    return _QUADRANTS[(upper & 0b11) << 2 | lower & 0b11]


def draw(text: str, cursor: int | None = None) -> list[str]:
    """Return the four rows of cells for a text, with the cursor under one of its columns."""
    glyphs = [_cells(character, column == cursor) for column, character in enumerate(text)]
    return ["".join(glyph[row] for glyph in glyphs) for row in range(ROWS)]
