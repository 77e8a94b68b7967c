"""Compiles a stored line to actions, one for each statement.

An action is a Python function that does the statement's work: see `state.Action`. The modules in
`statements` make them from syntax trees, and the table here says which makes which.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

from fx702p.language import syntax
from fx702p.language.keywords import KEYWORD_CODES
from fx702p.language.parser import parse
from fx702p.machine.engine.expressions import calling, failing
from fx702p.machine.events import Event, Kind
from fx702p.machine.state import Action, Dialogue, State, Statement
from fx702p.machine.statements import assignment, flow, input_output, modes, tape

# By the type of the node, or by the keyword of a Command.
_COMPILERS: dict[type | str, Callable[[Any], Action]] = {
    syntax.Assign: assignment.assign,
    syntax.Jump: flow.jump,
    syntax.If: flow.if_,
    syntax.For: flow.for_,
    syntax.Input: input_output.input_,
    syntax.Print: input_output.print_,
    syntax.Invalid: lambda node: compile_statement(node.as_read),
    syntax.Fault: failing,
    "NEXT": flow.next_,
    "RET": lambda node: flow.return_,
    "STOP": lambda node: flow.stop,
    "END": lambda node: flow.end,
    "DMS": input_output.sexagesimal,
    "SET": modes.set_format,
    "WAIT": calling(modes.wait),
    "MODE": calling(modes.mode),
    "VAC": calling(assignment.clear_variables),
    "SAC": calling(assignment.clear_statistics),
    "STAT": calling(assignment.add_datum),
    "DEL": calling(assignment.delete_datum),
    "RPC": calling(assignment.to_polar),
    "PRC": calling(assignment.to_rectangular),
    "LOAD": tape.chain,
    "PUT": tape.transfer,
    "GET": tape.transfer,
}


class Compiled(NamedTuple):
    at: int  # the statement's offset in its line
    action: Action


def compile_statement(node: syntax.Entry) -> Action:
    kind = node.keyword if isinstance(node, syntax.Command) else type(node)
    return _COMPILERS[kind](node)


@lru_cache(maxsize=2048)
def compile_line(code: bytes) -> tuple[Compiled, ...]:
    """Compile each statement of a line. Actions hold no state, so calculators can share them."""
    compiled = []
    for at, node in parse(code):
        action = compile_statement(node)
        if KEYWORD_CODES["KEY"] in code and reads_key(node):
            action = _after_scanning(action)
        compiled.append(Compiled(at, action))
    return tuple(compiled)


def reads_key(node: syntax.Entry | None) -> bool:
    return any(isinstance(n, syntax.Operation) and n.name == "KEY" for n in syntax.walk(node))


def _after_scanning(action: Action) -> Action:
    """Wrap an action so that the keyboard is looked at first."""

    def scanning(state: State, statement: Statement) -> Dialogue:
        yield Event(Kind.SCANNING)
        state.scanner.scan(statement, state.statements)
        return (yield from as_dialogue(action(state, statement)))

    return scanning


def as_dialogue(outcome: "Statement | Dialogue | None") -> Dialogue:
    """Treat what an action returned as a dialogue, even if it had nothing to report."""
    if outcome is None or isinstance(outcome, Statement):
        return outcome
    return (yield from outcome)
