"""Chains the stored lines into statements. A line is compiled when it is first reached."""

from itertools import pairwise

from fx702p.errors import Place
from fx702p.machine.engine.compiler import compile_line
from fx702p.machine.memory import Area
from fx702p.machine.state import Dialogue, State, Statement


def link(state: State) -> None:
    state.linked, state.program = state.memory.areas, None
    state.lines = [_entries(number, area) for number, area in enumerate(state.memory.areas)]


def relink(state: State, statement: Statement | None) -> Statement | None:
    """After a LOAD, carry a statement, the subroutines and the loops into the new program."""
    link(state)
    state.calls = [(call, _counterpart(state, back)) for call, back in state.calls]
    for loop in state.loops:
        loop.body = _counterpart(state, loop.body)
    return _counterpart(state, statement)


def _counterpart(state: State, old: Statement | None) -> Statement | None:
    """The same statement if its line is unchanged, and otherwise the first line from there on."""
    if old is None:
        return None
    entries = state.lines[old.place.area]
    statement = next((entry for line, entry in entries.items() if line >= old.place.line), None)
    if statement and (statement.place, statement.source) == (old.place, old.source):
        expand(statement)
        while statement and statement.at < old.at:
            statement = statement.following
    return statement


def _entries(number: int, area: Area) -> dict[int, Statement]:
    statements = [
        Statement(_first_visit, Place(number, line), code) for line, code in area.lines.items()
    ]
    for statement, successor in pairwise(statements):
        statement.following = statement.next_line = successor
    return {statement.place.line: statement for statement in statements}


def _first_visit(state: State, entry: Statement) -> Statement | Dialogue | None:
    expand(entry)
    return entry.action(state, entry)


def expand(entry: Statement) -> None:
    """Turn a line's entry into its first statement, and chain the others behind it."""
    if entry.action is not _first_visit:
        return
    first, *others = compile_line(entry.source) or [
        (0, lambda state, statement: statement.following)
    ]
    entry.action, last = first[1], entry
    for at, action in others:
        statement = Statement(action, entry.place, entry.source, at)
        statement.following = statement.next_line = entry.next_line
        last.following = last = statement


def lines_reached(state: State) -> list[Statement]:
    """The first statement of each line that has run, in order."""
    entries = (entry for area in state.lines for entry in area.values())
    return [entry for entry in entries if entry.action is not _first_visit]
