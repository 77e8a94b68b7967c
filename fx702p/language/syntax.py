"""The nodes of the syntax tree, one tree to a statement.

A field named `at` is always an offset into the codes of the line, which places an error's caret.
"""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from fx702p.errors import Err

Value = Decimal | str


class Constant(NamedTuple):
    value: Value


class Variable(NamedTuple):
    cell: int
    is_text: bool
    at: int


class Element(NamedTuple):
    """An element of the array: A(i), A(i,j) or A$(i)."""

    subscripts: "tuple[Expression, ...]"
    is_text: bool
    at: int


class Operation(NamedTuple):
    """An operator, a function or a comparison, named as it is written.

    There are three more names: "negate" for a minus sign, "join" for the + of strings, and "(" for
    parentheses, which are kept because they take room on the machine's stack.
    """

    name: str
    operands: "tuple[Expression, ...]"
    at: int


class Fault(NamedTuple):
    """The place where a statement stops making sense. Evaluating it raises the error.

    Its operands are evaluated first. They are the values that stood complete before the error.
    """

    code: Err
    cause: str
    at: int
    operands: "tuple[Expression, ...]" = ()


Cell = Variable | Element
Expression = Constant | Cell | Operation | Fault


class Assign(NamedTuple):
    target: Cell
    value: Expression


class Jump(NamedTuple):
    """GOTO, GSB, or the target after THEN."""

    target: Expression
    to_area: bool  # whether the target is written with #
    returns: bool = False  # true of GSB


class If(NamedTuple):
    condition: Expression
    jump: Jump | None  # None for `IF c;`, which goes on with the next statement


class For(NamedTuple):
    variable: Variable
    first: Expression
    limit: Expression
    increment: Expression | None = None


class Input(NamedTuple):
    questions: tuple[tuple[str, Cell], ...]  # each a prompt and its variable


class Print(NamedTuple):
    """PRT. Each item is an expression, a CSR or a mask, with the ";", "," or "" after it."""

    items: tuple[tuple[Expression | str, str], ...]


class Command(NamedTuple):
    """Any other statement: a keyword, its arguments (None where left out), and its form.

    The form is "#", "ALL" or "V" where those are written, and SET's letter.
    """

    keyword: str
    arguments: tuple[Expression | None, ...] = ()
    form: str = ""
    name: str | None = None  # of a tape file, or a password


class Invalid(NamedTuple):
    """A statement that has an error. It is stored all the same, and runs as far as the error."""

    code: Err
    cause: str
    at: int
    as_read: "Entry"  # the tree of what stands before the error, which ends in a Fault


# A statement, or the bare calculation that the keyboard also takes.
Entry = Assign | Jump | If | For | Input | Print | Command | Invalid | Expression


class Parsed(NamedTuple):
    at: int
    entry: Entry


def walk(node: object) -> Iterator[object]:
    """Yield a node and everything below it."""
    pending = [node]
    while pending:
        yield (node := pending.pop())
        if isinstance(node, tuple):
            pending += node


def is_text(expression: Expression) -> bool:
    """Tell whether an expression gives a string, and not a number."""
    match expression:
        case Constant(value):
            return isinstance(value, str)
        case Operation(name):
            return name in ("join", "MID(", "KEY")
        case Fault():
            return False
    return expression.is_text
