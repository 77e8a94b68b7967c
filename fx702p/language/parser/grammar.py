"""Lark's LALR parser for grammar.lark, which is fed one word at a time."""

import os
import sys
from functools import cache

from lark import Lark, Token

from fx702p.language.parser.builder import Builder
from fx702p.language.parser.lexer import Word
from fx702p.language.syntax import Entry, Fault

_WRITABLE_BY_OTHERS = 0o022


class Parser:
    """The parse of one statement. A word that cannot come next raises lark's UnexpectedToken."""

    def __init__(self) -> None:
        lark, self._terminal_names = load_grammar()
        self._parser = lark.parse_interactive()

    def feed(self, word: Word) -> None:
        terminal = self._terminal_names.get(word.kind, word.kind)
        self._parser.feed_token(Token(terminal, word.text, word.at))

    def finish(self, end: int) -> Entry:
        """Return the statement's tree. `end` is the offset at which the statement ends."""
        entry: Entry = self._parser.feed_token(Token("$END", "", end))
        return entry

    # The rest is for recovery from an error.

    def accepts(self, terminal: str) -> bool:
        return terminal in self._parser.choices()  # type: ignore[no-untyped-call]

    def pop(self) -> object:
        """Remove the latest word or subtree from the parser's stack, and return it."""
        state = self._parser.parser_state
        state.state_stack.pop()
        return state.value_stack.pop()

    def finish_with(self, fault: Fault) -> Entry:
        self._parser.feed_token(Token("FAULT", fault))
        return self.finish(fault.at)


@cache
def load_grammar() -> tuple[Lark, dict[str, str]]:
    """Return the parser, and the names that lark gave to the grammar's quoted words."""
    with open(os.path.join(os.path.dirname(__file__), "grammar.lark"), encoding="utf-8") as file:
        grammar = file.read()
    lark = Lark(
        grammar, parser="lalr", lexer="basic", transformer=Builder(), cache=_tables_file() or False
    )
    return lark, {terminal.pattern.value: terminal.name for terminal in lark.terminals}


def _tables_file() -> str | None:
    """Return where lark keeps its tables, which are slow to build, or None if nowhere is safe."""
    if sys.platform == "emscripten":  # in a browser they come with the package
        return os.path.join(os.path.dirname(__file__), "tables")
    from platformdirs import user_cache_dir

    folder = user_cache_dir("fx702p", appauthor=False)
    try:
        os.makedirs(folder, mode=0o700, exist_ok=True)
        status = os.stat(folder)
    except OSError:
        return None
    # The tables are a pickle, so whoever can write them can run code as this user.
    if os.name == "posix" and (
        status.st_uid != os.getuid() or status.st_mode & _WRITABLE_BY_OTHERS
    ):
        return None
    return os.path.join(folder, f"tables.{sys.implementation.cache_tag}")
