"""Compiles a stored line to actions, one for each statement."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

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


def compile_statement(node: syntax.Entry) -> Action:
    return _COMPILERS[node.keyword if isinstance(node, syntax.Command) else type(node)](node)


@lru_cache(maxsize=2048)
def compile_line(code: bytes) -> tuple[tuple[int, Action], ...]:
    """Each statement's offset and action. Actions hold no state, so calculators share them."""
    compiled = []
    for at, node in parse(code):
        action = compile_statement(node)
        if KEYWORD_CODES["KEY"] in code and reads_key(node):
            action = _after_scanning(action)
        compiled.append((at, action))
    return tuple(compiled)


def reads_key(node: syntax.Entry | None) -> bool:
    return any(isinstance(n, syntax.Operation) and n.name == "KEY" for n in syntax.walk(node))


def _after_scanning(action: Action) -> Action:
    def scanning(state: State, statement: Statement) -> Dialogue:
        yield Event(Kind.SCANNING)
        state.scanner.scan(statement, state.statements)
        return (yield from completed(action(state, statement)))

    return scanning


def completed(outcome: "Statement | Dialogue | None") -> Dialogue:
    """See an action through, whether or not it has anything to report."""
    if outcome is None or isinstance(outcome, Statement):
        return outcome
    return (yield from outcome)
