"""How the variables are numbered. A variable's number is called its cell.

$ is cell -1, A to Z are 0 to 25, and A0 to T9 are 26 to 225. Those last are also the array A( ).
"""

from string import ascii_uppercase

DOLLAR = -1
ARRAY_START = 26
ROWS, COLUMNS = 20, 10

_ARRAY_NAMES = [f"{row}{column}" for row in ascii_uppercase[:ROWS] for column in range(COLUMNS)]
NAMES = {DOLLAR: "$"} | dict(enumerate([*ascii_uppercase, *_ARRAY_NAMES]))
CELLS = {name: cell for cell, name in NAMES.items()}
ARRAY_CELLS = range(ARRAY_START, ARRAY_START + ROWS * COLUMNS)


def defm_for(cell: int) -> int:
    """Return the least DEFM under which a cell exists."""
    return max(0, (cell - ARRAY_START) // COLUMNS + 1)


def name_of(cell: int, is_text: bool) -> str:
    return NAMES[cell] + ("$" if is_text and cell != DOLLAR else "")


def array_cell(*subscripts: int) -> int | None:
    """Return the cell of A(i) or A(i,j), or None outside the array."""
    if len(subscripts) == 2:
        row, column = subscripts
        inside = 0 <= row < ROWS and 0 <= column < COLUMNS
        return ARRAY_START + row * COLUMNS + column if inside else None
    return ARRAY_START + subscripts[0] if 0 <= subscripts[0] < ROWS * COLUMNS else None
