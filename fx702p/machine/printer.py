"""The FP-10's paper. Pages are those of Casio's FP-10 manual."""

from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal

from fx702p.language.cells import DOLLAR, name_of
from fx702p.language.characters import readable
from fx702p.language.lister import quoted, spell
from fx702p.language.syntax import Value
from fx702p.machine.memory import Area, room
from fx702p.machine.memory.variables import size_of

COLUMNS = 20
INDENT = 5  # a line's number and the space after it


def rows(text: str, width: int = COLUMNS) -> list[str]:
    """Break a line into rows of paper. It breaks anywhere, even inside a word or a number."""
    text = text.rstrip()
    return [readable(text[at : at + width]) for at in range(0, len(text) or 1, width)]


def capacity(defm: int) -> str:
    return f"VAR: {size_of(defm)} PRG: {room(defm)}"


def program(area: Area, first: int = 0) -> Iterator[str]:
    """Yield the rows of LIST, from the line numbered `first` on (page 52)."""
    for number, code in area.lines.items():
        if number >= first:
            first_row, *other_rows = rows(spell(code), COLUMNS - INDENT)
            yield f"{number:>4} {first_row}".rstrip()
            yield from ((" " * INDENT + row).rstrip() for row in other_rows)


def programs(areas: Mapping[int, Area], defm: int) -> Iterator[str]:
    """Yield the rows of the first half of LIST ALL (page 53)."""
    yield from ("", "*** PRG LIST", "", capacity(defm))
    for number, area in sorted(areas.items()):
        if area.steps:
            yield from ("", f"P{number}: {area.steps} STEPS")
            yield from program(area) if area.password is None else ["PASS"]


def variables(
    held: Mapping[int, Value], defm: int, show: Callable[[Decimal], str]
) -> Iterator[str]:
    """Yield the rows of LIST V (pages 50 and 51).

    No printout shows a string variable, so their form, and `$` at the end, are assumed.
    """
    yield from ("", "*** VAR LIST", "", capacity(defm), "")
    cells = list(range(size_of(defm)))
    if held.get(DOLLAR):
        cells.append(DOLLAR)
    for cell in cells:
        value = held.get(cell, Decimal(0))
        text = quoted(value) if isinstance(value, str) else show(value)
        yield from rows(f"{name_of(cell, isinstance(value, str)):3}={text}")
