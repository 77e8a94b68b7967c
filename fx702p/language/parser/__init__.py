"""Parses a stored line, one statement at a time.

The `lexer` groups a statement's codes into words, the LALR parser in `grammar` gives them to the
`builder` of the syntax tree, and `rules` adds what a grammar cannot say. A statement that fails
any of those is `Invalid`, with a cause from `hints` and a tree from `recovery`.
"""

from functools import lru_cache

from lark import UnexpectedToken

from fx702p.errors import CalculatorError, Err
from fx702p.language.parser import rules
from fx702p.language.parser.grammar import Parser
from fx702p.language.parser.hints import diagnose
from fx702p.language.parser.lexer import Word, words
from fx702p.language.parser.recovery import tree_ending_in
from fx702p.language.spans import spans
from fx702p.language.syntax import Entry, Fault, If, Invalid, Parsed

# A statement of more words than this could never be typed, and recovery would be slow on it.
_MAX_RECOVERED_WORDS = 200


@lru_cache(maxsize=2048)
def parse(code: bytes, *, typed: bool = False) -> tuple[Parsed, ...]:
    """Return the statements of a program line, or of a `typed` line that has no number."""
    return tuple(Parsed(at, _statement(code, at, end, typed)) for at, end in spans(code))


def errors_in(code: bytes) -> list[Invalid]:
    """Return the statements of a program line that do not parse."""
    return [entry for _, entry in parse(code) if isinstance(entry, Invalid)]


def _statement(code: bytes, start: int, end: int, typed: bool) -> Entry:
    read: list[Word] = []
    parser = Parser()
    try:
        for word in words(code, start, end):
            read.append(word)
            rules.check_latest_word(read, typed)
            parser.feed(word)
        entry = parser.finish(end)
        rules.check_statement(entry, typed)
        if isinstance(entry, If) and not entry.jump and end == len(code):
            raise CalculatorError(Err.SYNTAX, "a statement must follow the ; of IF", end)
    except UnexpectedToken as unexpected:
        at = unexpected.token.start_pos or 0
        return _invalid(
            CalculatorError(Err.SYNTAX, diagnose(code[:end], read, at), at), read, typed
        )
    except CalculatorError as error:
        error.offset = error.offset or start
        return _invalid(error, read, typed)
    return entry


def _invalid(error: CalculatorError, read: list[Word], typed: bool) -> Invalid:
    """Return the statement that ends in this error, or in an earlier one if it has another."""
    at = error.offset or 0
    before = [word for word in read if word.at < at]
    as_read: Entry = Fault(error.code, error.cause, at)
    if before and len(before) <= _MAX_RECOVERED_WORDS:
        try:
            tree = tree_ending_in(error, before)
            rules.check_stack_limits(tree)
        except CalculatorError as earlier:
            return _invalid(earlier, before, typed)
        # A program line that starts like a calculation is refused before any of it is worked out.
        is_calculation = isinstance(tree, Fault) and not rules.starts_with_keyword(before)
        if typed or not is_calculation:
            as_read = tree
    return Invalid(error.code, error.cause, at, as_read)
