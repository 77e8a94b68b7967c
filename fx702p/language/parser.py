"""Parses a stored line, one statement at a time, with lark."""

import os
from functools import cache, lru_cache
from typing import NamedTuple

from lark import Lark, Token, UnexpectedToken
from platformdirs import user_cache_dir

from fx702p.errors import CalculatorError, Err
from fx702p.language import rules
from fx702p.language.builder import Builder
from fx702p.language.hints import diagnose
from fx702p.language.lexer import words
from fx702p.language.statements import spans
from fx702p.language.syntax import Entry, If, Invalid


class Parsed(NamedTuple):
    at: int
    entry: Entry


@lru_cache(maxsize=2048)
def parse(code: bytes, *, typed: bool = False) -> tuple[Parsed, ...]:
    """The statements of a program line, or of a typed one. A bad statement is `Invalid`."""
    parsed = []
    for start, end in spans(code):
        entry: Entry
        try:
            entry = _parse_statement(code, start, end)
            rules.enforce(entry, typed)
            if isinstance(entry, If) and not entry.jump and end == len(code):
                raise CalculatorError(Err.SYNTAX, "a statement must follow the ; of IF", end)
        except CalculatorError as error:
            entry = Invalid(error.code, error.cause, error.offset or start)
        parsed.append(Parsed(start, entry))
    return tuple(parsed)


def _parse_statement(code: bytes, start: int, end: int) -> Entry:
    found = list(words(code, start, end))
    rules.limit_length(found)
    lark, terminals = _lark()
    parser = lark.parse_interactive()
    try:
        for word in found:
            parser.feed_token(Token(terminals.get(word.kind, word.kind), word.text, word.at))
        entry: Entry = parser.feed_token(Token("$END", "", end))
    except UnexpectedToken as error:
        at = error.token.start_pos or 0
        raise CalculatorError(Err.SYNTAX, diagnose(found, at, end), at) from None
    return entry


@cache
def _lark() -> tuple[Lark, dict[str, str]]:
    """The parser, and the names that lark gave to the grammar's quoted words."""
    with open(os.path.join(os.path.dirname(__file__), "grammar.lark"), encoding="utf-8") as file:
        grammar = file.read()
    lark = Lark(grammar, parser="lalr", lexer="basic", transformer=Builder(), cache=_table_file())
    return lark, {terminal.pattern.value: terminal.name for terminal in lark.terminals}


def _table_file() -> str | bool:
    """Lark's tables are a pickle, so they are kept only where no one else can write."""
    folder = user_cache_dir("fx702p")
    try:
        os.makedirs(folder, mode=0o700, exist_ok=True)
        status = os.stat(folder)
    except OSError:
        return False
    if os.name == "posix" and (status.st_uid != os.getuid() or status.st_mode & 0o022):
        return False
    return os.path.join(folder, "grammar.tables")
