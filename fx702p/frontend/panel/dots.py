"""Draws text in the display's 5×7 dots, four to a terminal cell."""

from functools import cache

from fx702p.language.glyphs import GLYPHS

ROWS, CELLS_PER_CHARACTER = 4, 3

_QUADRANTS = " ▗▖▄▝▐▞▟▘▚▌▙▀▜▛█"
_CURSOR = 0x1F


@cache
def _cells(character: str, underlined: bool) -> list[str]:
    # A sixth column is the gap to the next character, and an eighth row holds the cursor.
    rows = [row << 1 for row in (*GLYPHS.get(character, bytes(7)), _CURSOR * underlined)]
    return [
        "".join(_QUADRANTS[(upper >> shift & 3) << 2 | lower >> shift & 3] for shift in (4, 2, 0))
        for upper, lower in zip(rows[::2], rows[1::2], strict=True)
    ]


def draw(text: str, cursor: int | None = None) -> list[str]:
    glyphs = [_cells(character, column == cursor) for column, character in enumerate(text)]
    return ["".join(glyph[row] for glyph in glyphs) for row in range(ROWS)]
