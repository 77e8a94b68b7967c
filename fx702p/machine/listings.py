"""What the machine shows of its own contents: LIST, ASTAT, READY and the line of a statement."""

from collections.abc import Iterator

from fx702p.language.cells import NAMES, name_of
from fx702p.language.lister import list_line
from fx702p.machine.memory import Area
from fx702p.machine.memory.variables import describe
from fx702p.machine.state import State, Statement
from fx702p.number.formats import show


def ready(state: State) -> str:
    """Return the READY display. In WRT mode it lists the areas, with _ for each one in use."""
    if not state.writing:
        return f"READY P{state.area}"
    areas = ("_" if area.steps else str(n) for n, area in enumerate(state.memory.areas))
    return f"READY P{state.area}: {''.join(areas)}"


def program(area: Area, first: int = 0) -> Iterator[str]:
    return (list_line(number, code) for number, code in area.lines.items() if number >= first)


def line_to_edit(state: State, first: int | None = None) -> str:
    """Return the first line from a number on, or else the one after the line last edited."""
    lines = state.memory.areas[state.area].lines
    first = state.edited_line + 1 if first is None else first
    state.edited_line = next((number for number in lines if number >= first), 0)
    return list_line(state.edited_line, lines[state.edited_line]) if state.edited_line else ""


def variables(state: State) -> Iterator[str]:
    for cell, value in state.variables.held().items():
        text = value if isinstance(value, str) else show(value, state.format)
        yield f"{name_of(cell, isinstance(value, str))}={text}"


def everything(state: State) -> Iterator[str]:
    """Yield what LIST ALL shows."""
    for number, area in enumerate(state.memory.areas):
        if area.steps:
            yield f"P{number}"
            yield from program(area) if area.password is None else ["PASS"]
    yield from variables(state)


def sums(state: State) -> Iterator[str]:
    return (f"{name}={show(value, state.format)}" for name, value in state.memory.sums.items())


def visible_source(state: State, statement: Statement) -> bytes:
    """Return the codes of a statement's line, or none if its area has a password."""
    return statement.source if state.memory.areas[statement.place.area].password is None else b""


def line_of(state: State, statement: Statement) -> str:
    """Return a statement's line with its area, such as `P0-10 Y=0`."""
    area, line = statement.place
    return f"P{area}-{list_line(line, visible_source(state, statement))}".rstrip()


def stack(state: State) -> Iterator[str]:
    """Yield where the program is, and the subroutines and loops under way, innermost first."""
    if state.statement:
        yield f"at {line_of(state, state.statement)}"
    for call in reversed(state.calls):
        yield f"called from {line_of(state, call.gsb)}"
    for loop in reversed(state.loops):
        now = f"{NAMES[loop.cell]}={describe(state.variables.peek(loop.cell))}"
        yield f"FOR {now} TO {loop.limit} STEP {loop.increment}"
