"""Draws text in the display's 5×7 dots, four to a terminal cell."""

from functools import cache

ROWS, CELLS_PER_CHARACTER = 4, 3

# Each character, then its seven rows in hexadecimal. The shapes are the machine's, as
# Marcus von Cube's casutil records them.
_SHAPES = """
?0e110102040004  °0c12120c000000  '0c040800000000  "1b091200000000  #0a0a1f0a1f0a0a
$040f140e051e04  ;000c0c000c0408  :000c0c000c0c00  ,000000000c0408  >08040201020408
≥100804021f001f  =00001f001f0000  ≤010204081f001f  <02040810080402  ≠00081f041f0200
+0004041f040400  -0000001f000000  *0004150e150400  /00010204081000  ↑040e1504040404
!04040404040004  )08040202020408  (02040808080402  00e11131519110e  1040c040404040e
20e11010204081f  31f02040201110e  402060a121f0202  51f101e0101110e  60608101e11110e
71f010204040404  80e11110e11110e  90e11110f01020c  .00000000000c0c  π00001f0a0a0a13
ᴇ00001e101c101e  A0e11111f111111  B1e11111e11111e  C0e11101010110e  D1c12111111121c
E1f10101e10101f  F1f10101e101010  G0e11101711110f  H1111111f111111  I0e04040404040e
J0702020202120c  K11121418141211  L1010101010101f  M111b1515111111  N11111915131111
O0e11111111110e  P1e11111e101010  Q0e11111115120d  R1e11111e141211  S0f10100e01011e
T1f040404040404  U1111111111110e  V11111111110a04  W11111115151b11  X11110a040a1111
Y11110a04040404  Z1f01020408101f  _0000000000001f
"""
_GLYPHS = {entry[0]: bytes.fromhex(entry[1:]) for entry in _SHAPES.split()}
_QUADRANTS = " ▗▖▄▝▐▞▟▘▚▌▙▀▜▛█"
_CURSOR = 0x1F


@cache
def _cells(character: str, underlined: bool) -> list[str]:
    # A sixth column is the gap to the next character, and an eighth row holds the cursor.
    rows = [row << 1 for row in (*_GLYPHS.get(character, bytes(7)), _CURSOR * underlined)]
    return [
        "".join(_QUADRANTS[(upper >> shift & 3) << 2 | lower >> shift & 3] for shift in (4, 2, 0))
        for upper, lower in zip(rows[::2], rows[1::2], strict=True)
    ]


def draw(text: str, cursor: int | None = None) -> list[str]:
    glyphs = [_cells(character, column == cursor) for column, character in enumerate(text)]
    return ["".join(glyph[row] for glyph in glyphs) for row in range(ROWS)]
