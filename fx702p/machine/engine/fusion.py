"""Fuses a run of busy statements into one function, which saves a call for each.

Assignments and `IF c;` are compiled in line. Any other statement is a call of its own action, and
the function ends when that leads elsewhere, unless it leads back to the start, as in a loop.
Statements are still counted one by one, so nothing can tell a fused statement from a plain one.
"""

import ast

from fx702p.language.parser import parse
from fx702p.language.syntax import Assign, If, Jump
from fx702p.machine.engine import expressions
from fx702p.machine.engine.codegen import NOWHERE, Function
from fx702p.machine.engine.compiler import reads_key
from fx702p.machine.engine.linker import expand
from fx702p.machine.state import Statement

_MOST_STATEMENTS = 24

_OPENING = """
left = state.budget + 1  # the executor has already counted the first statement
if left < {size}: return {plain}(state, statement)
"""
_STATEMENT = "state.statement = {statement}; left -= 1"
_CALL = """
outcome = {action}(state, {statement})
if outcome is not {following}:
    if outcome is statement and left >= {size} and not state.stop_pressed: continue
    break
"""
_RUNNING_OFF = "outcome = {statement}; break"
_CLOSING = "state.budget = left"


def fuse(first: Statement) -> None:
    if first.plain is not None:
        return
    lines = _lines(first)
    size = sum(map(len, lines))
    first.plain = first.action
    if not 1 < size <= 2 * _MOST_STATEMENTS:
        return
    code = Function()
    code.write(_OPENING, size=size, plain=first.plain)
    with code.nested() as loop:
        for statements in lines:
            _emit(code, statements, size)
        code.write(_RUNNING_OFF, statement=lines[-1][-1].following)
    code.body.append(ast.While(ast.Constant(True, **NOWHERE), loop, [], **NOWHERE))
    code.write(_CLOSING)
    first.action = code.returning(ast.Name("outcome", ast.Load(), **NOWHERE))


def _lines(statement: Statement | None) -> list[list[Statement]]:
    """The statements from this one on, by line, up to a line that always jumps away."""
    lines: list[list[Statement]] = []
    while statement and sum(map(len, lines)) < _MOST_STATEMENTS:
        expand(statement)
        lines.append([statement])
        while statement.following and statement.following is not statement.next_line:
            lines[-1].append(statement := statement.following)
        entries = [entry for _, entry in parse(statement.source)]
        if any(isinstance(e, Jump) for e in entries) and not any(
            isinstance(e, If) for e in entries
        ):
            break
        statement = statement.next_line
    return lines


def _emit(code: Function, statements: list[Statement], size: int) -> None:
    for index, statement in enumerate(statements):
        code.write(_STATEMENT, statement=statement)
        entry = next((entry for at, entry in parse(statement.source) if at >= statement.at), None)
        match None if reads_key(entry) else entry:
            case Assign(target, value) if not target.is_text:
                expressions.emit_assignment(code, target, value)
            case If(condition, None):
                holds = expressions.emit_value(code, condition, 0)
                with code.nested() as rest_of_line:
                    _emit(code, statements[index + 1 :], size)
                code.body.append(
                    ast.If(holds, rest_of_line or [ast.Pass(**NOWHERE)], [], **NOWHERE)
                )
                return
            case _:
                action = statement.plain or statement.action
                code.write(
                    _CALL,
                    action=action,
                    statement=statement,
                    following=statement.following,
                    size=size,
                )
