"""Fuses the statements from a busy step onwards into one function, which saves a call for each.

Assignments and `IF c;` are compiled in line. Any other statement is a call of its own action, and
the function ends when that leads elsewhere, unless it leads back to the start, as in a loop.
Statements are still counted one by one, so nothing can tell a fused step from a plain one.
"""

import ast

from fx702p.language.parser import parse
from fx702p.language.syntax import Assign, If, Jump
from fx702p.machine import expressions
from fx702p.machine.codegen import NOWHERE, Function
from fx702p.machine.compiler import reads_key
from fx702p.machine.linker import expand
from fx702p.machine.state import Step

_MOST_STATEMENTS = 24

_OPENING = """
left = state.budget + 1  # the executor has already counted the first statement
if left < {size}: return {plain}(state, step)
"""
_STATEMENT = "state.step = {step}; left -= 1"
_CALL = """
outcome = {action}(state, {step})
if outcome is not {following}:
    if outcome is step and left >= {size} and not state.stop_pressed: continue
    break
"""
_RUNNING_OFF = "outcome = {step}; break"
_CLOSING = "state.budget = left"


def fuse(first: Step) -> None:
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
        for steps in lines:
            _emit(code, steps, size)
        code.write(_RUNNING_OFF, step=lines[-1][-1].following)
    code.body.append(ast.While(ast.Constant(True, **NOWHERE), loop, [], **NOWHERE))
    code.write(_CLOSING)
    first.action = code.returning(ast.Name("outcome", ast.Load(), **NOWHERE))


def _lines(step: Step | None) -> list[list[Step]]:
    """The steps from this one on, by line, up to a line that always jumps away."""
    lines: list[list[Step]] = []
    while step and sum(map(len, lines)) < _MOST_STATEMENTS:
        expand(step)
        lines.append([step])
        while step.following and step.following is not step.next_line:
            lines[-1].append(step := step.following)
        entries = [entry for _, entry in parse(step.source)]
        if any(isinstance(e, Jump) for e in entries) and not any(
            isinstance(e, If) for e in entries
        ):
            break
        step = step.next_line
    return lines


def _emit(code: Function, steps: list[Step], size: int) -> None:
    for index, step in enumerate(steps):
        code.write(_STATEMENT, step=step)
        entry = next((entry for at, entry in parse(step.source) if at >= step.at), None)
        match None if reads_key(entry) else entry:
            case Assign(target, value) if not target.is_text:
                expressions.emit_assignment(code, target, value)
            case If(condition, None):
                holds = expressions.emit_value(code, condition, 0)
                with code.nested() as rest_of_line:
                    _emit(code, steps[index + 1 :], size)
                code.body.append(
                    ast.If(holds, rest_of_line or [ast.Pass(**NOWHERE)], [], **NOWHERE)
                )
                return
            case _:
                action = step.plain or step.action
                code.write(_CALL, action=action, step=step, following=step.following, size=size)
