"""What a statement must meet beyond the grammar: where it may stand, and the stack limits."""

from fx702p.errors import CalculatorError, Err
from fx702p.language.keywords import KEYWORD_CODES, KEYWORDS, Role
from fx702p.language.parser.lexer import Word
from fx702p.language.syntax import Element, Entry, Expression, Operation

MAX_PENDING_VALUES = 10
MAX_PENDING_OPERATORS = 20
MAX_DEPTH = 100  # of operations on operations: more than can be typed, and safe to recurse on

_TYPED_ONLY = {"RUN", "LIST", "CLR", "DEFM", "PASS", "SAVE", "VER"}
_PROGRAM_ONLY = {"GOTO", "GSB", "RET", "IF", "FOR", "NEXT", "INP", "END", "STOP"}


def check_latest_word(read: list[Word], typed: bool) -> None:
    """Refuse a keyword that works only in a program, or only at the keyboard."""
    first, word = read[0], read[-1]
    if typed:
        if first.kind in _PROGRAM_ONLY:
            cause = f"{first.kind} works only in a program; give the line a number"
            raise CalculatorError(Err.SYNTAX, cause, first.at)
    elif first.kind in _TYPED_ONLY or (first.kind, word.kind) == ("LOAD", "ALL"):
        name = "LOAD ALL" if first.kind == "LOAD" else first.kind
        cause = f"{name} can be typed, but not used in a program"
        raise CalculatorError(Err.SYNTAX, cause, first.at)
    elif word.text == "ANS":
        raise CalculatorError(Err.SYNTAX, "ANS is a key, and not part of a program", word.at)


def check_statement(entry: Entry, typed: bool) -> None:
    if not typed and isinstance(entry, Expression):
        raise CalculatorError(Err.SYNTAX, "a value alone is not a statement; assign it or PRT it")
    check_stack_limits(entry)


def starts_with_keyword(words: list[Word]) -> bool:
    code = KEYWORD_CODES.get(words[0].kind)
    return code is not None and KEYWORDS[code].role is Role.STATEMENT


def check_stack_limits(node: object, values: int = 1, operators: int = 0, depth: int = 0) -> None:
    """Raise ERR-1 if the machine would have too much pending at once (manual, page 83).

    `values` and `operators` count what is pending while this node is worked out, and the node's
    own value is one of the values.
    """
    if not isinstance(node, Operation | Element):
        for child in node if isinstance(node, tuple) else ():
            check_stack_limits(child, values, operators)
        return
    if depth == MAX_DEPTH:
        raise CalculatorError(Err.MEMORY, "the expression is too long; split it", node.at)
    operands = node.subscripts if isinstance(node, Element) else node.operands
    for position, operand in enumerate(operands):
        # The 2 of 2*3 is worked out before the * is read, but the 2 of SIN 2 after the SIN.
        is_before_operator = position == 0 and _follows_its_first_operand(node)
        pending = operators if is_before_operator else operators + 1
        if values + position > MAX_PENDING_VALUES or pending > MAX_PENDING_OPERATORS:
            cause = (
                f"more than {MAX_PENDING_VALUES} values or {MAX_PENDING_OPERATORS} operators "
                "are pending; split the expression"
            )
            raise CalculatorError(Err.MEMORY, cause, node.at)
        check_stack_limits(operand, values + position, pending, depth + 1)


def _follows_its_first_operand(node: Operation | Element) -> bool:
    if isinstance(node, Element) or node.name.endswith("("):
        return False
    return node.name == "!" or len(node.operands) == 2
