"""Finds where a stored line stops parsing, many times faster than the parser does.

A search for slips asks this of thousands of lines, nearly all of which fail, and which differ from
each other in one statement. So each statement is remembered by itself, and is merely walked through
the grammar's LALR table, with no tree and no diagnosis. Only one that passes goes to the parser.
"""

from collections.abc import Mapping
from functools import cache, lru_cache
from typing import Any

from lark.parsers.lalr_analysis import Shift

from fx702p.errors import CalculatorError
from fx702p.language.characters import SEMICOLON
from fx702p.language.parser import errors_in
from fx702p.language.parser.grammar import load_grammar
from fx702p.language.parser.lexer import words
from fx702p.language.spans import IF, spans

_END = "$END"


def first_error(code: bytes) -> int | None:
    """Return the offset of a line's first syntax error, or None if it has none."""
    for start, end in spans(code):
        statement = code[start:end]
        if (at := _error_in(statement)) is not None:
            # By itself, `IF c;` lacks the statement that follows it in the line.
            is_followed = code[start] == IF and code[end - 1] == SEMICOLON and end < len(code)
            if not (is_followed and at == len(statement) and _refused_at(statement) is None):
                return start + at
    return None


@lru_cache(maxsize=1 << 15)
def _error_in(statement: bytes) -> int | None:
    at = _refused_at(statement)
    return next((error.at for error in errors_in(statement)), None) if at is None else at


def _refused_at(statement: bytes) -> int | None:
    """Return the offset of the first word that the grammar cannot take."""
    states, start, names = _table()
    stack = [start]
    try:
        for word in words(statement, 0, len(statement)):
            if not _shift(states, stack, names.get(word.kind, word.kind)):
                return word.at
    except CalculatorError as error:
        return error.offset
    return None if _shift(states, stack, _END) else len(statement)


def _shift(states: Mapping[int, dict[str, Any]], stack: list[int], terminal: str) -> bool:
    """Give one terminal to the LALR automaton, and return whether it could take it."""
    while entry := states[stack[-1]].get(terminal):
        action, argument = entry
        if action is Shift:
            stack.append(argument)
            return True
        if terminal == _END and argument.origin.name == "start":
            return True
        del stack[len(stack) - len(argument.expansion) :]
        stack.append(states[stack[-1]][argument.origin.name][1])
    return False


@cache
def _table() -> tuple[Mapping[int, dict[str, Any]], int, dict[str, str]]:
    """Return the automaton's actions by state, its first state, and lark's names for the words."""
    lark, names = load_grammar()
    table = lark.parse_interactive().parser_state.parse_conf
    return table.states, table.start_state, names
