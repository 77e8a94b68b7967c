"""Chains the stored lines into steps. A line is compiled when it is first reached."""

from itertools import pairwise

from fx702p.errors import Place
from fx702p.machine.compiler import compile_line
from fx702p.machine.memory import Area
from fx702p.machine.state import Dialogue, State, Step


def link(state: State) -> None:
    state.entries = [_entries(number, area) for number, area in enumerate(state.memory.areas)]


def _entries(number: int, area: Area) -> dict[int, Step]:
    steps = [Step(_first_visit, Place(number, line), code) for line, code in area.lines.items()]
    for step, successor in pairwise(steps):
        step.following = step.next_line = successor
    return {step.place.line: step for step in steps}


def _first_visit(state: State, entry: Step) -> Step | Dialogue | None:
    _expand(entry)
    return entry.action(state, entry)


def _expand(entry: Step) -> None:
    """Turn a line's entry into its first statement, and chain the others behind it."""
    first, *others = compile_line(entry.source) or [(0, lambda state, step: step.following)]
    entry.action, last = first[1], entry
    for at, action in others:
        step = Step(action, entry.place, entry.source, at)
        step.following = step.next_line = entry.next_line
        last.following = last = step
