"""The statements that talk to the user: PRT, DMS and INP."""

import re
from collections.abc import Callable, Generator

from fx702p.errors import CalculatorError, Err, printable
from fx702p.language.characters import to_machine
from fx702p.language.parser import parse
from fx702p.language.syntax import (
    Command,
    Expression,
    Input,
    Invalid,
    Operation,
    Print,
    Value,
    is_text,
)
from fx702p.language.tokenizer import Tokenized, tokenize
from fx702p.machine.display import WIDTH
from fx702p.machine.engine.expressions import evaluator, locator
from fx702p.machine.engine.functions import whole
from fx702p.machine.events import Event, Kind
from fx702p.machine.memory import STEPS
from fx702p.machine.state import Action, Dialogue, State, Statement
from fx702p.number.arithmetic import literal, translate
from fx702p.number.formats import show, show_masked, show_sexagesimal

_PLAIN_NUMBER = re.compile(r"(-?[0-9]{1,20}(?:\.[0-9]{0,20})?)(?:[Ee]([-+]?[0-9]{1,2}))?")

# One thing that a PRT does, and the event that it ends in, if any.
_Part = Callable[[State], Event | None]


def print_(node: Print) -> Action:
    parts: list[_Part] = [] if node.items else [_show_pending, _clear]
    mask = ""
    for item, separator in node.items:
        if isinstance(item, str):
            mask = item
            parts += [] if separator == ";" else [_pause_if_shown]
        elif isinstance(item, Operation) and item.name == "CSR":
            # After a comma the column counts on the cleared display (manual, page 60).
            parts += [] if separator == ";" else [_pause_if_shown]
            parts.append(_move(item.operands[0]))
        else:
            parts.append(_write(item, mask))
            parts += [] if separator == ";" else [_pause]
    return _performing(parts)


def sexagesimal(node: Command) -> Action:
    (argument,) = node.arguments
    assert argument is not None
    angle = evaluator(argument)

    def write(state: State) -> None:
        state.display.write(show_sexagesimal(angle(state), state.format))

    return _performing([write, _pause])


def _performing(parts: list[_Part]) -> Action:
    def action(state: State, statement: Statement) -> Dialogue:
        state.require_printer()
        for part in parts:
            if event := part(state):
                yield event
        if state.display.text:
            yield Event(Kind.UNFINISHED, state.display.text)
        return statement.following

    return action


def _write(item: Expression, mask: str) -> _Part:
    evaluate = evaluator(item)

    def part(state: State) -> Event | None:
        value = evaluate(state)
        if not isinstance(value, str):
            state.answer = value
            value = show_masked(value, mask) if mask else show(value, state.format)
        state.display.write(value)
        text, paper = state.display.spill()
        if paper:
            state.print(paper)
        return Event(Kind.SPILLED, text) if text else None

    return part


def _move(column: Expression) -> _Part:
    evaluate = evaluator(column)
    return lambda state: state.display.move(whole(evaluate(state), 0, WIDTH - 1, "CSR"))


def _pause(state: State) -> Event:
    state.scanner.release()
    if not state.display.paper:
        state.print("")
    text = state.finish_line()
    if state.wait is not None:
        return Event(Kind.WAITING, text, state.wait)
    state.print("")
    return Event(Kind.PAUSED, text)


def _pause_if_shown(state: State) -> Event | None:
    return _pause(state) if state.display.text else None


def _show_pending(state: State) -> Event | None:
    return next(state.flush(), None)


def _clear(state: State) -> Event:
    return Event(Kind.CLEARED)


def input_(node: Input) -> Action:
    questions = [(prompt, locator(cell), cell.is_text) for prompt, cell in node.questions]

    def action(state: State, statement: Statement) -> Dialogue:
        for prompt, locate, wants_text in questions:
            cell = locate(state)
            state.display.write(prompt + "?")
            question = state.finish_line()
            while not (yield from _ask(state, statement, question, cell, wants_text)):
                state.print(question)
        state.scanner.release()
        return statement.following

    return action


def _ask(
    state: State, statement: Statement, question: str, cell: int, wants_text: bool
) -> Generator[Event, str, bool]:
    state.asks_for_text = wants_text
    answer = yield Event(Kind.ASKING, question)
    if state.printing:
        state.print(to_machine(answer))
    if not (answer if wants_text else answer.strip()):
        yield Event(Kind.STOPPED)
        return False
    try:
        state.variables.store(cell, to_machine(answer) if wants_text else _number(state, answer))
    except (CalculatorError, ArithmeticError) as fault:
        error = translate(fault)
        refusal = CalculatorError(error.code, f"the answer {printable(answer, 30)}: {error.cause}")
        refusal.place = statement.place
        state.print(str(refusal))
        yield Event(Kind.REFUSED, error=refusal)
        return False
    return True


def typed_code(text: str) -> Tokenized:
    """The codes of something typed, and the notes on it. No line can outgrow the memory."""
    if len(text) - text.count(" ") > 4 * STEPS:
        raise CalculatorError(Err.MEMORY, "the line is longer than the whole memory")
    return tokenize(text)


def _number(state: State, answer: str) -> Value:
    if plain := _PLAIN_NUMBER.fullmatch(answer):  # the usual answer needs no parser
        return literal(plain[1], int(plain[2] or 0))
    match [entry for _, entry in parse(typed_code(answer)[0], typed=True)]:
        case [Invalid(code, cause, _)] if code != Err.SYNTAX:
            raise CalculatorError(code, cause)
        case [entry] if isinstance(entry, Expression) and not is_text(entry):
            value: Value = evaluator(entry)(state)
            return value
    raise CalculatorError(Err.SYNTAX, "a number or a calculation is needed")
