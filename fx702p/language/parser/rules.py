"""What a statement must meet beyond the grammar: where it may stand, and the stack limits."""

from fx702p.errors import CalculatorError, Err
from fx702p.language.syntax import (
    Command,
    Element,
    Entry,
    Expression,
    For,
    If,
    Input,
    Jump,
    Operation,
)

MAX_PENDING_VALUES = 10
MAX_PENDING_OPERATORS = 20
MAX_DEPTH = 100  # of operations on operations: more than can be typed, and safe to recurse on

_TYPED_ONLY = {"RUN", "LIST", "CLR", "DEFM", "PASS", "SAVE", "VER"}
_PROGRAM_ONLY = {"RET", "NEXT", "END", "STOP"}


def enforce(entry: Entry, typed: bool) -> None:
    keyword = entry.keyword if isinstance(entry, Command) else ""
    if typed:
        if isinstance(entry, Jump | If | For | Input) or keyword in _PROGRAM_ONLY:
            cause = "this works only in a program; give the line a number"
            raise CalculatorError(Err.SYNTAX, cause)
    elif isinstance(entry, Expression):
        raise CalculatorError(Err.SYNTAX, "a value alone is no statement; assign it or PRT it")
    elif isinstance(entry, Command) and (keyword in _TYPED_ONLY or entry.form == "ALL"):
        name = "LOAD ALL" if keyword == "LOAD" else keyword
        raise CalculatorError(Err.SYNTAX, f"{name} can be typed, but not used in a program")
    _descend(entry, typed, values=1, operators=0)


def _descend(node: object, typed: bool, values: int, operators: int, depth: int = 0) -> None:
    """Count what is pending while each operand is worked out, from left to right."""
    if isinstance(node, Operation | Element):
        if isinstance(node, Operation) and node.name == "ANS" and not typed:
            raise CalculatorError(Err.SYNTAX, "ANS is a key, and not part of a program", node.at)
        if depth == MAX_DEPTH:
            raise CalculatorError(Err.MEMORY, "the expression is too long; split it", node.at)
        name, operands = ("(", node.subscripts) if isinstance(node, Element) else node[:2]
        for position, operand in enumerate(operands):
            follows_operand = name == "!" or (len(operands) == 2 and not name.endswith("("))
            pending = operators + (position > 0 or not follows_operand)
            if values + position > MAX_PENDING_VALUES or pending > MAX_PENDING_OPERATORS:
                cause = (
                    f"more than {MAX_PENDING_VALUES} values or {MAX_PENDING_OPERATORS} operators "
                    "are pending; split the expression"
                )
                raise CalculatorError(Err.MEMORY, cause, node.at)
            _descend(operand, typed, values + position, pending, depth + 1)
    elif isinstance(node, tuple):
        for child in node:
            _descend(child, typed, values, operators)
