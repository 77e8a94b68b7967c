"""What the machine shows of its own contents: LIST, ASTAT, READY and the line of a statement."""

from collections.abc import Iterator

from fx702p.language.cells import NAMES, name_of
from fx702p.language.lister import list_line
from fx702p.machine.memory import Area
from fx702p.machine.memory.variables import describe
from fx702p.machine.state import State, Statement
from fx702p.number.formats import show


def ready(state: State) -> str:
    if not state.writing:
        return f"READY P{state.area}"
    areas = ("_" if area.steps else str(n) for n, area in enumerate(state.memory.areas))
    return f"READY P{state.area}: {''.join(areas)}"


def program(area: Area, first: int = 0) -> Iterator[str]:
    return (list_line(number, code) for number, code in area.lines.items() if number >= first)


def call_up(state: State, first: int | None = None) -> str:
    """A line to edit: the first from a number on, or else the one after the last called up."""
    lines = state.memory.areas[state.area].lines
    first = state.called_up + 1 if first is None else first
    state.called_up = next((number for number in lines if number >= first), 0)
    return list_line(state.called_up, lines[state.called_up]) if state.called_up else ""


def variables(state: State) -> Iterator[str]:
    for cell, value in state.variables.held().items():
        text = value if isinstance(value, str) else show(value, state.format)
        yield f"{name_of(cell, isinstance(value, str))}={text}"


def everything(state: State) -> Iterator[str]:
    for number, area in enumerate(state.memory.areas):
        if area.steps:
            yield f"P{number}"
            yield from program(area) if area.password is None else ["PASS"]
    yield from variables(state)


def sums(state: State) -> Iterator[str]:
    return (f"{name}={show(value, state.format)}" for name, value in state.memory.sums.items())


def visible_source(state: State, statement: Statement) -> bytes:
    """The lines of a locked area stay secret."""
    return statement.source if state.memory.areas[statement.place.area].password is None else b""


def line_of(state: State, statement: Statement) -> str:
    """Such as `P0-10 Y=0`."""
    area, line = statement.place
    return f"P{area}-{list_line(line, visible_source(state, statement))}".rstrip()


def stack(state: State) -> Iterator[str]:
    if state.statement:
        yield f"at {line_of(state, state.statement)}"
    for call, _ in reversed(state.calls):
        yield f"called from {line_of(state, call)}"
    for loop in reversed(state.loops):
        now = f"{NAMES[loop.cell]}={describe(state.variables.peek(loop.cell))}"
        yield f"FOR {now} TO {loop.limit} STEP {loop.increment}"
