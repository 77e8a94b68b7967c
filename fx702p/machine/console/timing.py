"""How long the real machine takes over a statement.

The one measurement is Casio's: its factory check runs 1,085 statements in about 48 seconds.
How that time divides between statements and functions is an estimate, from a benchmark of the
sibling fx-720P.
"""

from functools import lru_cache

from fx702p.language.parser import parse
from fx702p.language.syntax import Command, Operation, walk

_STATEMENT_SECONDS = 1 / 25
_FUNCTION_SECONDS = 0.1

# Every other operation, ↑ and ! among them, counts as a function.
_PLAIN_OPERATIONS = {*"+-*/(=≠<>≤≥π", "negate", "join", "CSR", "KEY"}
_STATEMENTS_THAT_ARE_FUNCTIONS = {"RPC", "PRC"}


@lru_cache(maxsize=2048)
def seconds_for(line: bytes, offset: int) -> float:
    """Return the time of the statement that starts at this offset of a stored line."""
    statement = dict(parse(line)).get(offset)
    functions = [node for node in walk(statement) if _is_function(node)]
    return _STATEMENT_SECONDS + _FUNCTION_SECONDS * len(functions)


def _is_function(node: object) -> bool:
    if isinstance(node, Operation):
        return node.name not in _PLAIN_OPERATIONS
    return isinstance(node, Command) and node.keyword in _STATEMENTS_THAT_ARE_FUNCTIONS
