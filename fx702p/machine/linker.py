"""Chains the stored lines into steps. A line is compiled when it is first reached."""

from itertools import pairwise

from fx702p.errors import Place
from fx702p.machine.compiler import compile_line
from fx702p.machine.memory import Area
from fx702p.machine.state import Dialogue, State, Step


def link(state: State) -> None:
    state.linked = state.memory.areas
    state.entries = [_entries(number, area) for number, area in enumerate(state.memory.areas)]


def relink(state: State, step: Step | None) -> Step | None:
    """After a LOAD, carry a step and the subroutines and loops under way into the new program."""
    link(state)
    state.calls = [(call, _counterpart(state, back)) for call, back in state.calls]
    for loop in state.loops:
        loop.body = _counterpart(state, loop.body)
    return _counterpart(state, step)


def _counterpart(state: State, old: Step | None) -> Step | None:
    """The same statement if its line is unchanged, and otherwise the first line from there on."""
    if old is None:
        return None
    entries = state.entries[old.place.area]
    step = next((entry for line, entry in entries.items() if line >= old.place.line), None)
    if step and (step.place, step.source) == (old.place, old.source):
        expand(step)
        while step and step.at < old.at:
            step = step.following
    return step


def _entries(number: int, area: Area) -> dict[int, Step]:
    steps = [Step(_first_visit, Place(number, line), code) for line, code in area.lines.items()]
    for step, successor in pairwise(steps):
        step.following = step.next_line = successor
    return {step.place.line: step for step in steps}


def _first_visit(state: State, entry: Step) -> Step | Dialogue | None:
    expand(entry)
    return entry.action(state, entry)


def expand(entry: Step) -> None:
    """Turn a line's entry into its first statement, and chain the others behind it."""
    if entry.action is not _first_visit:
        return
    first, *others = compile_line(entry.source) or [(0, lambda state, step: step.following)]
    entry.action, last = first[1], entry
    for at, action in others:
        step = Step(action, entry.place, entry.source, at)
        step.following = step.next_line = entry.next_line
        last.following = last = step
