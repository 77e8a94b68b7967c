"""Chains the stored lines into statements that point at one another.

Linking is lazy. At first each line is a single placeholder statement. When that is first run, it
compiles the line, becomes the line's first statement, and chains the others behind itself. A jump
can therefore point at a line that has not been compiled yet.
"""

from itertools import pairwise

from fx702p.errors import Place
from fx702p.machine.engine.compiler import compile_line
from fx702p.machine.memory import Area
from fx702p.machine.state import Call, Dialogue, State, Statement


def link(state: State) -> None:
    state.linked_areas, state.program = state.memory.areas, None
    state.lines = [_placeholders(number, area) for number, area in enumerate(state.memory.areas)]


def relink(state: State, statement: Statement | None) -> Statement | None:
    """After a LOAD, carry a statement, the subroutines and the loops into the new program."""
    link(state)
    state.calls = [Call(call.gsb, _counterpart(state, call.returns_to)) for call in state.calls]
    for loop in state.loops:
        loop.body = _counterpart(state, loop.body)
    return _counterpart(state, statement)


def _counterpart(state: State, old: Statement | None) -> Statement | None:
    """Return the same statement if its line is unchanged, or else the first line from there on."""
    if old is None:
        return None
    lines = state.lines[old.place.area]
    statement = next((lines[number] for number in lines if number >= old.place.line), None)
    if statement and (statement.place, statement.source) == (old.place, old.source):
        _compile_placeholder(statement)
        while statement and statement.at < old.at:
            statement = statement.following
    return statement


def _placeholders(number: int, area: Area) -> dict[int, Statement]:
    statements = [
        Statement(_first_visit, Place(number, line), code) for line, code in area.lines.items()
    ]
    for statement, successor in pairwise(statements):
        statement.following = statement.next_line = successor
    return {statement.place.line: statement for statement in statements}


def _first_visit(state: State, line: Statement) -> Statement | Dialogue | None:
    _compile_placeholder(line)
    return line.action(state, line)


def _do_nothing(state: State, statement: Statement) -> Statement | None:
    return statement.following


def _compile_placeholder(line: Statement) -> None:
    """Turn a line's placeholder into its first statement, and chain the others behind it."""
    if line.action is not _first_visit:
        return
    compiled = compile_line(line.source)
    line.action = compiled[0].action if compiled else _do_nothing  # a line may be only colons
    last = line
    for at, action in compiled[1:]:
        statement = Statement(action, line.place, line.source, at)
        statement.following = statement.next_line = line.next_line
        last.following = statement
        last = statement


def lines_reached(state: State) -> list[Statement]:
    """Return the first statement of each line that has run, in order."""
    lines = (line for area in state.lines for line in area.values())
    return [line for line in lines if line.action is not _first_visit]
