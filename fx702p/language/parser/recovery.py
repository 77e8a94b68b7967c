"""Builds the tree of a statement that has an error, as far as the machine would read it.

The real machine interprets as it reads, so it only finds an error when it gets there. After
`IF 1=2 THEN` it never does, and `PRT "A",*` shows A first. To do the same, we let the syntax tree
end in a `Fault`, which raises the error when it is evaluated.

The method is yacc's error recovery. The grammar allows a FAULT wherever the machine has finished
one part of a statement and begins the next: after THEN, after a comma of PRT, and so on. The
parser is given the words before the error, and its stack is then popped until it can take a
FAULT. The values that are popped become the fault's operands, because the machine had worked them
out: `A=1/0+*` divides by zero before it comes to the `*`.
"""

from contextlib import suppress

from lark import UnexpectedToken

from fx702p.errors import CalculatorError
from fx702p.language.parser.grammar import Parser
from fx702p.language.parser.lexer import Word
from fx702p.language.syntax import Entry, Expression, Fault


def tree_ending_in(error: CalculatorError, words_before: list[Word]) -> Entry:
    """Return the tree of the words before an error, with the error as its last leaf."""
    at = error.offset or 0
    parser = Parser()
    for word in words_before:
        parser.feed(word)
    # No operator has a lower priority than +, so it completes every operation that can be.
    with suppress(UnexpectedToken):
        parser.feed(Word("+", "+", at))

    values: list[Expression] = []
    while not parser.accepts("FAULT"):
        popped = parser.pop()
        # A variable is not read where it is only named, as in `NEXT I`.
        is_value = parser.accepts("NUMBER") or parser.accepts("KEY")
        if is_value and isinstance(popped, Expression):
            values.insert(0, popped)
    return parser.finish_with(Fault(error.code, error.cause, at, tuple(values)))
