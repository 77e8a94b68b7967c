"""Parses a stored line, one statement at a time."""

from functools import lru_cache

from fx702p.language import cache
from fx702p.language.statements import spans
from fx702p.language.syntax import Parsed


@lru_cache(maxsize=2048)
def parse(code: bytes, *, typed: bool = False) -> tuple[Parsed, ...]:
    """The statements of a program line, or of a typed one. A bad statement is `Invalid`."""
    trees = {} if typed or cache.trees is None else cache.trees
    if code not in trees:
        from fx702p.language.grammar import parse_statement  # and with it, lark

        trees[code] = tuple(Parsed(a, parse_statement(code, a, b, typed)) for a, b in spans(code))
    return trees[code]
