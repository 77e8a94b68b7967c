"""Finds where programs set and read each variable, as far as that shows without running them."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from fx702p.errors import Place
from fx702p.language.cells import ARRAY_CELLS, CELLS, COLUMNS, DOLLAR, array_cell, name_of
from fx702p.language.check.flow import Programs
from fx702p.language.check.needs import constant
from fx702p.language.parser import parse
from fx702p.language.syntax import (
    Assign,
    Cell,
    Command,
    Element,
    Entry,
    For,
    Input,
    Invalid,
    Operation,
    Variable,
    walk,
)


@dataclass(frozen=True)
class Name:
    """A variable as a program names it. A calculated subscript may mean any of several cells."""

    text: str  # such as "A", "B$" or "A( )"
    cells: range
    is_text: bool | None  # None for a range that GET fills, which may bring either type


@dataclass
class Uses:
    """The lines that set a variable, and those that read it, in order."""

    set_in: list[Place] = field(default_factory=list)
    read_in: list[Place] = field(default_factory=list)


def uses_of_variables(programs: Programs) -> dict[Name, Uses]:
    """Return the uses of every variable that the programs name, in the order of the cells."""
    uses: dict[Name, Uses] = defaultdict(Uses)
    for place, entry in _statements(programs):
        for name in _names_set(entry):
            uses[name].set_in.append(place)
        for name in _names_read(entry):
            uses[name].read_in.append(place)
    return dict(sorted(uses.items(), key=lambda item: (item[0].cells.start, item[0].text)))


def read_but_never_set(programs: Programs, given: Collection[int] = ()) -> dict[str, list[Place]]:
    """Return the variables that no statement of any area sets, with the lines that read them.

    `given` are the cells that have a value already. VAC sets none: it makes every variable 0, so
    one that is only ever cleared is as likely to be misspelt as any other.
    """
    uses = uses_of_variables(programs)
    numbers, strings = set(given), set(given)  # the cells that are set to each type
    for name, use in uses.items():
        if use.set_in and name.is_text in (False, None):
            numbers.update(name.cells)
        if use.set_in and name.is_text in (True, None):
            strings.update(name.cells)
    return {
        name.text: list(dict.fromkeys(use.read_in))
        for name, use in uses.items()
        if use.read_in and (strings if name.is_text else numbers).isdisjoint(name.cells)
    }


def _statements(programs: Programs) -> Iterator[tuple[Place, Entry]]:
    """Yield each statement. Of one that has an error, that is the part before the error."""
    for area, lines in sorted(programs.items()):
        for number, code in sorted(lines.items()):
            for _, entry in parse(code):
                yield Place(area, number), entry.as_read if isinstance(entry, Invalid) else entry


def _targets(entry: Entry) -> list[Cell]:
    """Return the variables that a statement names in order to give them a value."""
    match entry:
        case Assign(target) | For(target):
            return [target]
        case Input(questions):
            return [cell for _, cell in questions]
        case Command("GET", arguments):
            return [argument for argument in arguments if isinstance(argument, Cell)]
    return []


def _names_set(entry: Entry) -> list[Name]:
    names = [_name(target) for target in _targets(entry)]
    match entry:
        case Command("RPC" | "PRC"):
            return [_plain_name(CELLS["X"]), _plain_name(CELLS["Y"])]
        case Command("GET") if len(ends := [n for n in names if DOLLAR not in n.cells]) == 2:
            first, last = ends
            between = range(first.cells.start, last.cells.stop)
            dollar = [name for name in names if name not in ends]
            return [*dollar, Name(f"{first.text} to {last.text}", between, is_text=None)]
    return names


def _names_read(entry: Entry) -> Iterator[Name]:
    if isinstance(entry, Command) and entry.keyword == "NEXT":
        return  # it belongs to its FOR, and is checked with that
    targets = _targets(entry)
    for node in walk(entry):
        if isinstance(node, Cell) and node not in targets:
            yield _name(node)
        elif isinstance(node, Operation) and node.name == "MID(":
            yield _plain_name(DOLLAR, is_text=True)


def _name(node: Variable | Element) -> Name:
    if isinstance(node, Variable):
        return _plain_name(node.cell, node.is_text)
    known = [constant(subscript) for subscript in node.subscripts]
    first = array_cell(*(part or 0 for part in known))
    letter = "A$" if node.is_text else "A"
    if first is None or known[0] is None:
        return Name(f"{letter}( )", ARRAY_CELLS, node.is_text)
    if None in known:
        return Name(f"{letter}({known[0]}, )", range(first, first + COLUMNS), node.is_text)
    return _plain_name(first, node.is_text)


def _plain_name(cell: int, is_text: bool = False) -> Name:
    return Name(name_of(cell, is_text), range(cell, cell + 1), is_text)
