"""How the variables are numbered: $, then A to Z, then A0 to T9, which are also the array."""

from string import ascii_uppercase

DOLLAR = -1
ARRAY_START = 26
ROWS, COLUMNS = 20, 10

NAMES = {DOLLAR: "$"} | dict(
    enumerate(
        [
            *ascii_uppercase,
            *(f"{row}{column}" for row in ascii_uppercase[:ROWS] for column in range(COLUMNS)),
        ]
    )
)
CELLS = {name: cell for cell, name in NAMES.items()}


def defm_for(cell: int) -> int:
    """The least DEFM under which a cell exists."""
    return max(0, (cell - ARRAY_START) // COLUMNS + 1)


def name_of(cell: int, is_text: bool) -> str:
    return NAMES[cell] + ("$" if is_text and cell != DOLLAR else "")


def array_cell(*subscripts: int) -> int | None:
    """The cell of A(i) or A(i,j), or None outside the array."""
    if len(subscripts) == 2:
        row, column = subscripts
        inside = 0 <= row < ROWS and 0 <= column < COLUMNS
        return ARRAY_START + row * COLUMNS + column if inside else None
    return ARRAY_START + subscripts[0] if 0 <= subscripts[0] < ROWS * COLUMNS else None
