"""Turns the rules of the grammar into syntax nodes.

Lark calls the method that is named after a rule in grammar.lark, with the rule's children. Those
are the nodes that were built already, and the words (as lark's `Token`, a kind of string).
"""

from typing import Any

from lark import Token, Transformer

from fx702p.errors import CalculatorError, Err
from fx702p.language import syntax
from fx702p.language.cells import CELLS
from fx702p.language.syntax import Command, Constant, Expression, Jump, Operation, Variable
from fx702p.number.arithmetic import literal
from fx702p.number.formats import EXPONENT_MARK

Children = list[Any]


def _at(token: Token) -> int:
    return token.start_pos or 0


def _nodes(children: Children) -> tuple[Any, ...]:
    """Return the children that are nodes, or None for a part left out, and drop the words."""
    return tuple(child for child in children if not isinstance(child, str))


class Builder(Transformer[Token, syntax.Entry]):
    def assign(self, children: Children) -> syntax.Assign:
        return syntax.Assign(*children)

    def if_(self, children: Children) -> syntax.If:
        condition, *jump = children
        return syntax.If(condition, jump[0] if jump else None)

    def if_then_fault(self, children: Children) -> syntax.If:
        condition, fault = children
        return syntax.If(condition, Jump(fault, to_area=False))

    def fault(self, children: list[Token]) -> syntax.Fault:
        fault: syntax.Fault = children[0].value
        return fault

    def line(self, children: Children) -> Jump:
        return Jump(children[0], to_area=False)

    def area(self, children: Children) -> Jump:
        return Jump(children[0], to_area=True)

    def gosub(self, children: list[Jump]) -> Jump:
        return children[0]._replace(returns=True)

    def for_(self, children: Children) -> syntax.For:
        return syntax.For(*children)

    def input(self, children: Children) -> syntax.Input:
        return syntax.Input(tuple(children))

    def question(self, children: Children) -> tuple[str, syntax.Cell]:
        prompt, cell = children
        return prompt[1:-1] if prompt else "", cell

    def faulty_question(self, children: list[syntax.Fault]) -> tuple[str, syntax.Cell]:
        """INP finds its variable before it asks, so a fault in the subscript stops it in time."""
        (fault,) = children
        return "", syntax.Element((fault,), is_text=False, at=fault.at)

    def print(self, children: Children) -> syntax.Print:
        # The children are items and separators in turn. The last item is None if it is left out.
        parts = [str(child) if isinstance(child, Token) else child for child in children]
        pairs = zip(parts[::2], [*parts[1::2], ""], strict=True)
        return syntax.Print(tuple(pair for pair in pairs if pair[0] is not None))

    def set(self, children: list[Token]) -> Command:
        (word,) = children
        if word not in ("N", "0", "5") and not (len(word) == 2 and word[0] in "EF"):
            code = Err.ARGUMENT if word.type == "NUMBER" else Err.SYNTAX
            raise CalculatorError(code, "SET takes F0 to F9, E0 to E9, N, 0 or 5", _at(word))
        return Command("SET", form=str(word))

    def name(self, children: list[Token]) -> str:
        return children[0] if children else ""

    def command(self, children: Children) -> Command:
        keyword, *words = (str(child) for child in children if isinstance(child, str))
        form = next((word for word in words if word in ("#", "ALL")), "")
        name = next((word[1:-1] for word in words if word.startswith('"')), None)
        arguments = _nodes(children)
        match keyword, form, arguments:  # the V of LIST V has been parsed as a variable
            case "LIST", "", (Variable(cell, _, _),) if cell == CELLS["V"]:
                form, arguments = "V", ()
        return Command(keyword, arguments, form, name)

    def infix(self, children: Children) -> Operation:
        left, operator, right = children
        return Operation(str(operator), (left, right), _at(operator))

    def join(self, children: Children) -> Operation:
        return self.infix(children)._replace(name="join")

    def call(self, children: Children) -> Operation:
        return Operation(str(children[0]), _nodes(children), _at(children[0]))

    prefix = call

    def postfix(self, children: Children) -> Operation:
        return self.call(children[::-1])

    def sign(self, children: Children) -> Expression:
        operand: Expression = children[1]
        return self.call(children)._replace(name="negate") if children[0] == "-" else operand

    def variable(self, children: list[Token]) -> Variable:
        (word,) = children
        return Variable(CELLS[word.rstrip("$") or "$"], word.endswith("$"), _at(word))

    def element(self, children: Children) -> syntax.Element:
        return syntax.Element(_nodes(children), "$" in children[0], _at(children[0]))

    def constant(self, children: list[Token]) -> Constant:
        (word,) = children
        if word.type == "STRING":
            return Constant(word[1:-1])
        mantissa, mark, exponent = word.partition(EXPONENT_MARK)
        if mark and not exponent.lstrip("+-"):
            raise CalculatorError(Err.SYNTAX, "the exponent has no digits", _at(word))
        # Six digits are far out of range either way, and longer ones would cost time.
        size = int(exponent.lstrip("+-0")[:6] or 0)
        power_of_ten = -size if "-" in exponent else size
        try:
            return Constant(literal(mantissa or "1", power_of_ten))
        except CalculatorError as error:
            raise CalculatorError(error.code, "a number must be below 1E100", _at(word)) from None
