"""The variables. A cell holds a number, or a string, or is cleared and reads as either."""

from decimal import Decimal
from functools import cache

from fx702p.errors import CalculatorError, Err
from fx702p.language.cells import (
    ARRAY_START,
    COLUMNS,
    DOLLAR,
    NAMES,
    array_cell,
    defm_for,
    name_of,
)
from fx702p.language.syntax import Value
from fx702p.number.arithmetic import Number, plain
from fx702p.number.shortcuts import compact

MAX_TEXT, MAX_DOLLAR_TEXT = 7, 30


def size_of(defm: int) -> int:
    """Return how many variables there are under a DEFM, not counting $."""
    return ARRAY_START + COLUMNS * defm


def describe(value: Value | None) -> str:
    """Return a value as text, with all of its 12 digits."""
    return f'"{value}"' if isinstance(value, str) else str(value or 0)


@cache
def _array(defm: int) -> tuple[dict[int, int], dict[int, dict[int, int]]]:
    """Return the cells of A(i) and of A(i,j) that exist under a DEFM, by their subscripts."""
    elements = dict(enumerate(range(ARRAY_START, size_of(defm))))
    rows = {row: {j: elements[row * COLUMNS + j] for j in range(COLUMNS)} for row in range(defm)}
    return elements, rows


class Variables:
    def __init__(self) -> None:
        self.defm = 0
        # Compiled code uses `numbers` directly. A number hides any string in the same cell,
        # so that storing one is a single write.
        self.numbers: dict[int, Number] = {}
        self._texts: dict[int, str] = {}
        # It also looks up the cells of A(i) and A(i,j) here, as far as DEFM has made them.
        self.elements, self.rows = _array(0)

    @property
    def size(self) -> int:
        return size_of(self.defm)

    @property
    def defm_in_use(self) -> int:
        """The least DEFM that would keep every value."""
        return max((defm_for(cell) for cell, value in self.held().items() if value), default=0)

    def reach(self, cell: int, written: str = "") -> int:
        """Return the cell, or raise ERR-6 if DEFM has not made it. `written` is its name."""
        if cell >= self.size:
            cause = f"{written or NAMES[cell]} needs DEFM {defm_for(cell)}, and it is {self.defm}"
            raise CalculatorError(Err.VARIABLE, cause)
        return cell

    def element(self, *subscripts: Number) -> int:
        """Return the cell of A(i) or A(i,j), or raise ERR-5 or ERR-6."""
        cell = array_cell(*map(int, subscripts))
        if cell is not None and cell < self.size:
            return cell
        written = f"A({','.join(str(plain(Decimal(subscript))) for subscript in subscripts)})"
        if cell is None:
            cause = f"{written} is outside the array: A(0) to A(199), or A(0,0) to A(19,9)"
            raise CalculatorError(Err.ARGUMENT, cause)
        return self.reach(cell, written)

    def number(self, cell: int) -> Number:
        if self.reach(cell) in self._texts and cell not in self.numbers:
            name = NAMES[cell]
            raise CalculatorError(Err.VARIABLE, f"{name} holds a string; read it as {name}$")
        return self.numbers.get(cell, 0)

    def text(self, cell: int) -> str:
        if self.reach(cell) in self.numbers:
            name = NAMES[cell]
            raise CalculatorError(Err.VARIABLE, f"{name} holds a number; assign {name}$ or use VAC")
        return self._texts.get(cell, "")

    def store(self, cell: int, value: Value) -> None:
        self.reach(cell)
        if isinstance(value, Decimal):
            self.numbers[cell] = compact(value)
            return
        room = MAX_DOLLAR_TEXT if cell == DOLLAR else MAX_TEXT
        if len(value) > room:
            cause = (
                f"{name_of(cell, is_text=True)} holds {room} characters, and this has {len(value)}"
            )
            raise CalculatorError(Err.VARIABLE, cause)
        self.numbers.pop(cell, None)
        self._texts[cell] = value

    def peek(self, cell: int) -> Value | None:
        """Return whatever a cell holds, or None if it is cleared."""
        return plain(Decimal(self.numbers[cell])) if cell in self.numbers else self._texts.get(cell)

    def held(self) -> dict[int, Value]:
        """Return the values of all the cells that are not cleared, in order."""
        cells = sorted({*self.numbers, *self._texts})
        return {cell: value for cell in cells if (value := self.peek(cell)) is not None}

    def erase(self, cell: int) -> None:
        self.numbers.pop(cell, None)
        self._texts.pop(cell, None)

    def clear(self) -> None:
        self.numbers.clear()
        self._texts.clear()

    def resize(self, defm: int) -> None:
        """Set DEFM, and erase the variables that it has no room for."""
        self.defm = defm
        self.elements, self.rows = _array(defm)
        for cell in self.held():
            if cell >= self.size:
                self.erase(cell)
