"""Feeds the words of a statement to lark's LALR parser for grammar.lark."""

import fnmatch
import os
import sys
from functools import cache

from lark import Lark, Token, UnexpectedToken

from fx702p.errors import CalculatorError, Err
from fx702p.language.parser import rules
from fx702p.language.parser.builder import Builder
from fx702p.language.parser.hints import diagnose
from fx702p.language.parser.lexer import words
from fx702p.language.syntax import Entry, If, Invalid


def parse_statement(code: bytes, start: int, end: int, typed: bool) -> Entry:
    try:
        entry = _parse(code, start, end)
        rules.enforce(entry, typed)
        if isinstance(entry, If) and not entry.jump and end == len(code):
            raise CalculatorError(Err.SYNTAX, "a statement must follow the ; of IF", end)
    except CalculatorError as error:
        return Invalid(error.code, error.cause, error.offset or start)
    return entry


def _parse(code: bytes, start: int, end: int) -> Entry:
    found = list(words(code, start, end))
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
    tables = _tables_file() or False
    lark = Lark(grammar, parser="lalr", lexer="basic", transformer=Builder(), cache=tables)
    return lark, {terminal.pattern.value: terminal.name for terminal in lark.terminals}


def _tables_file() -> str | None:
    """Where lark may keep its tables. They are a pickle, so no one else may write there."""
    if sys.platform == "emscripten":  # in a browser they come with the package
        return os.path.join(os.path.dirname(__file__), "tables")
    from platformdirs import user_cache_dir

    folder = user_cache_dir("fx702p", appauthor=False)
    try:
        os.makedirs(folder, mode=0o700, exist_ok=True)
        status = os.stat(folder)
        # Release 1.0 kept the lines of programs here, locked ones too.
        for name in fnmatch.filter(os.listdir(folder), "trees.*"):
            os.remove(os.path.join(folder, name))
    except OSError:
        return None
    if os.name == "posix" and (status.st_uid != os.getuid() or status.st_mode & 0o022):
        return None
    return os.path.join(folder, f"tables.{sys.implementation.cache_tag}")
