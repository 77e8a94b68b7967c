"""Parses a stored line, one statement at a time."""

from functools import lru_cache

from fx702p.language.parser.grammar import parse_statement
from fx702p.language.spans import spans
from fx702p.language.syntax import Parsed


@lru_cache(maxsize=2048)
def parse(code: bytes, *, typed: bool = False) -> tuple[Parsed, ...]:
    """The statements of a program line, or of a typed one. A bad statement is `Invalid`."""
    return tuple(Parsed(at, parse_statement(code, at, end, typed)) for at, end in spans(code))
