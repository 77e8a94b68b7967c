"""Compiles a stored line to actions, one for each statement."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

from fx702p.errors import CalculatorError
from fx702p.language import syntax
from fx702p.language.keywords import KEYWORD_CODES
from fx702p.language.parser import parse
from fx702p.machine import control, dialogue, effects, tape
from fx702p.machine.events import Event, Kind
from fx702p.machine.state import Action, Dialogue, State, Step


def _failing(node: syntax.Invalid) -> Action:
    def action(state: State, step: Step) -> None:
        raise CalculatorError(*node)

    return action


# By the type of the node, or by the keyword of a Command.
_COMPILERS: dict[type | str, Callable[[Any], Action]] = {
    syntax.Assign: effects.assign,
    syntax.Jump: control.jump,
    syntax.If: control.if_,
    syntax.For: control.for_,
    syntax.Input: dialogue.input_,
    syntax.Print: dialogue.print_,
    syntax.Invalid: _failing,
    "NEXT": control.next_,
    "RET": lambda node: control.return_,
    "STOP": lambda node: control.stop,
    "END": lambda node: control.end,
    "DMS": dialogue.sexagesimal,
    "SET": effects.set_format,
    "WAIT": effects.simple(effects.wait),
    "MODE": effects.simple(effects.mode),
    "VAC": effects.simple(effects.clear_variables),
    "SAC": effects.simple(effects.clear_statistics),
    "STAT": effects.simple(effects.add_datum),
    "DEL": effects.simple(effects.delete_datum),
    "RPC": effects.simple(effects.to_polar),
    "PRC": effects.simple(effects.to_rectangular),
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
    def scanning(state: State, step: Step) -> Dialogue:
        yield Event(Kind.SCANNING)
        state.keyboard.scan(step, state.statements)
        return (yield from completed(action(state, step)))

    return scanning


def completed(outcome: "Step | Dialogue | None") -> Dialogue:
    """See an action through, whether or not it has anything to report."""
    if outcome is None or isinstance(outcome, Step):
        return outcome
    return (yield from outcome)
