"""Finds what is wrong with programs without running them."""

from collections.abc import Collection, Iterator
from decimal import Decimal
from typing import NamedTuple

from fx702p.errors import Err, Place
from fx702p.language.cells import ARRAY_CELLS, CELLS, NAMES, array_cell
from fx702p.language.characters import decode
from fx702p.language.check.flow import Flow, Programs, Site, is_command, jump_of
from fx702p.language.check.needs import constant
from fx702p.language.check.variables import read_but_never_set
from fx702p.language.lister import MAX_TYPED, typed_length
from fx702p.language.spans import spans
from fx702p.language.syntax import Command, Element, For, Invalid, Variable, walk


class Finding(NamedTuple):
    """An error or a warning about one line."""

    place: Place
    message: str
    code: Err | None = None  # the error that it would give; None for a warning
    at: int | None = None  # the offset of the code to point at


def check(programs: Programs, given: Collection[int] = ()) -> list[Finding]:
    """Return everything that is wrong with these programs, in the order of their lines.

    `given` are the cells of the variables that come with a value.
    """
    flow = Flow(programs)
    findings = [
        *_statements(flow),
        *_jumps(flow, programs),
        *_loops(flow),
        *_lines(flow, programs),
    ]
    faulty = {finding.place for finding in findings if finding.code}
    findings += _unset_variables(flow, programs, given, faulty)
    return sorted(findings, key=lambda finding: (finding.place, finding.at or 0))


def _statements(flow: Flow) -> Iterator[Finding]:
    """Yield the statements that do not parse, and the subscripts that cannot be right."""
    for (place, _), entry in flow.entries.items():
        if isinstance(entry, Invalid):
            kind = "syntax error: " if entry.code is Err.SYNTAX else ""
            yield Finding(place, kind + entry.cause, entry.code, entry.at)
        for node in walk(entry):
            if isinstance(node, Element):
                known = (constant(subscript) or 0 for subscript in node.subscripts)
                if array_cell(*known) is None:
                    yield Finding(place, "a subscript is outside the array", Err.ARGUMENT, node.at)


def _jumps(flow: Flow, programs: Programs) -> Iterator[Finding]:
    """Yield the jumps to a line or an area that is not there."""
    loads_more = any(is_command(entry, "LOAD") for entry in flow.entries.values())
    for (place, at), entry in flow.entries.items():
        jump = jump_of(entry)
        if jump is None or (target := constant(jump.target)) is None:
            continue
        if jump.to_area and target not in flow.starts:
            message = f"jump to area #{Decimal(target):.12g}, which is not there"
        elif not jump.to_area and target not in programs[place.area]:
            message = f"jump to line {Decimal(target):.12g}, which is not there"
        else:
            continue
        if loads_more:
            yield Finding(place, message + " unless LOAD brings it")
        else:
            yield Finding(place, message, Err.LINE, at)


def _loops(flow: Flow) -> Iterator[Finding]:
    """Yield each NEXT to which no path leads from a FOR of its variable."""
    openings: dict[int, list[Site]] = {}
    closings: dict[int, list[Site]] = {}
    for site, entry in flow.entries.items():
        match entry:
            case For(variable):
                openings.setdefault(variable.cell, []).append(site)
            case Command("NEXT", (Variable(cell),)):
                closings.setdefault(cell, []).append(site)
    for cell, sites in closings.items():
        in_loop = flow.reached_from(openings.get(cell, []) + flow.garbled_loops)
        for site in sites:
            if site not in in_loop:
                message = f"NEXT {NAMES[cell]} without FOR {NAMES[cell]}"
                yield Finding(site.place, message, Err.NESTING, site.at)


def _unset_variables(
    flow: Flow, programs: Programs, given: Collection[int], faulty: set[Place]
) -> Iterator[Finding]:
    """Yield each variable that is read and never set, at the first sound line that reads it."""
    if any(is_command(entry, "LOAD") for entry in flow.entries.values()):
        return  # what it loads may set any variable
    for name, places in read_but_never_set(programs, {*given, *_garbled(flow, programs)}).items():
        if sound := [place for place in places if place not in faulty]:
            yield Finding(sound[0], f"{name} is read, but nothing sets it")


def _garbled(flow: Flow, programs: Programs) -> Iterator[int]:
    """Yield each variable that a statement which does not parse may have been meant to set."""
    for (place, at), entry in flow.entries.items():
        if isinstance(entry, Invalid):
            code = programs[place.area][place.line]
            end = dict(spans(code))[at]
            text = decode(code[at:end])
            yield from (cell for name, cell in CELLS.items() if name in text)
            if "A(" in text or "A$(" in text:
                yield from ARRAY_CELLS


def _lines(flow: Flow, programs: Programs) -> Iterator[Finding]:
    """Yield the lines that can never run, and those that could not be typed in."""
    reached = flow.reached_from(flow.starts.values())
    for area, lines in programs.items():
        for number, code in lines.items():
            place = Place(area, number)
            if place not in reached:
                yield Finding(place, "unreachable: no path leads to this line")
            if (length := typed_length(number, code)) > MAX_TYPED:
                yield Finding(place, f"too long to type: {length} characters, and {MAX_TYPED} fit")
