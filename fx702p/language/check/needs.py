"""Counts the variables that a program can be seen to need."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from fx702p.language.cells import ARRAY_START, array_cell, defm_for
from fx702p.language.parser import parse
from fx702p.language.syntax import Constant, Element, Variable, walk


class Need(NamedTuple):
    """The least DEFM that has a cell for every variable that a program names."""

    defm: int
    may_be_more: bool  # because a subscript is calculated


def variables_needed(lines: Iterable[bytes]) -> Need:
    highest, calculated = 0, False
    for node in walk(tuple(map(parse, lines))):
        if isinstance(node, Variable):
            highest = max(highest, node.cell)
        elif isinstance(node, Element):
            known = [constant(subscript) for subscript in node.subscripts]
            highest = max(highest, array_cell(*(part or 0 for part in known)) or ARRAY_START)
            calculated |= known[0] is None
    return Need(defm_for(highest), calculated)


def constant(node: object) -> int | None:
    """Return the whole part of a number that is written out, or None for anything else."""
    if isinstance(node, Constant) and isinstance(node.value, Decimal):
        return int(node.value)
    return None
