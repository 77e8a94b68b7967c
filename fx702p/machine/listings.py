"""What the machine shows of its own contents: LIST, ASTAT, READY and the line of a step."""

from collections.abc import Iterator

from fx702p.language.cells import name_of
from fx702p.language.lister import list_line
from fx702p.machine.memory import Area
from fx702p.machine.state import State, Step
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


def visible_source(state: State, step: Step) -> bytes:
    """The lines of a locked area stay secret."""
    return step.source if state.memory.areas[step.place.area].password is None else b""


def line_of(state: State, step: Step) -> str:
    """Such as `P0-10 Y=0`."""
    return f"P{step.place.area}-{list_line(step.place.line, visible_source(state, step))}".rstrip()
