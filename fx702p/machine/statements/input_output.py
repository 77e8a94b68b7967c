"""The statements that talk to the user: PRT, DMS and INP."""

import re
from collections.abc import Callable, Generator

from fx702p.errors import CalculatorError, Err, printable
from fx702p.language.characters import to_machine
from fx702p.language.parser import parse
from fx702p.language.syntax import (
    Command,
    Expression,
    Fault,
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
    """Compile a PRT. A `;` joins two items, and a `,` or the statement's end pauses."""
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
    return _in_turn(parts)


def sexagesimal(node: Command) -> Action:
    """Compile a DMS."""
    (argument,) = node.arguments
    assert argument is not None
    angle = evaluator(argument)

    def write(state: State) -> None:
        state.display.write(show_sexagesimal(angle(state), state.format), is_number=True)

    return _in_turn([write, _pause])


def _in_turn(parts: list[_Part]) -> Action:
    def action(state: State, statement: Statement) -> Dialogue:
        state.require_printer()
        for part in parts:
            if event := part(state):
                yield event
        if state.display.text:
            yield Event(Kind.UNFINISHED, state.display.text, numbers=state.display.numbers)
        return statement.following

    return action


def _write(item: Expression, mask: str) -> _Part:
    evaluate = evaluator(item)

    def part(state: State) -> Event | None:
        value = evaluate(state)
        if isinstance(value, str):
            state.display.write(value)
        else:
            state.answer = value
            digits = show_masked(value, mask) if mask else show(value, state.format)
            state.display.write(digits, is_number=True)
        if paper := state.display.spill_paper():
            state.print(paper)
        text, numbers = state.display.spill_text()
        return Event(Kind.SPILLED, text, numbers=numbers) if text else None

    return part


def _move(column: Expression) -> _Part:
    evaluate = evaluator(column)
    return lambda state: state.display.move(whole(evaluate(state), 0, WIDTH - 1, "CSR"))


def _pause(state: State) -> Event:
    """Finish the line, and hold it for the time that WAIT has set or else until CONT."""
    state.scanner.release()
    if not state.display.paper:
        state.print("")
    numbers = state.display.numbers
    text = state.finish_line()
    if state.wait is not None:
        return Event(Kind.WAITING, text, state.wait, numbers=numbers)
    state.print("")
    return Event(Kind.PAUSED, text, numbers=numbers)


def _pause_if_shown(state: State) -> Event | None:
    return _pause(state) if state.display.text else None


def _show_pending(state: State) -> Event | None:
    return next(state.flush(), None)


def _clear(state: State) -> Event:
    return Event(Kind.CLEARED)


def input_(node: Input) -> Action:
    """Compile an INP, which repeats each question until it has a usable answer."""
    questions = [(prompt, locator(cell), cell.is_text) for prompt, cell in node.questions]

    def action(state: State, statement: Statement) -> Dialogue:
        for index, (prompt, locate, wants_text) in enumerate(questions):
            cell = locate(state)
            state.display.write(prompt + "?")
            numbers = state.display.numbers
            question = Event(Kind.ASKING, state.finish_line(), numbers=numbers, question=index)
            while not (yield from _ask(state, statement, question, cell, wants_text)):
                state.print(question.text)
        state.scanner.release()
        return statement.following

    return action


def _ask(
    state: State, statement: Statement, question: Event, cell: int, wants_text: bool
) -> Generator[Event, str, bool]:
    """Ask once, and return whether the answer was stored."""
    state.asks_for_text = wants_text
    answer = yield question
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
    """Tokenize something typed, or raise ERR-1 if it is longer than the whole memory."""
    if len(text) - text.count(" ") > 4 * STEPS:
        raise CalculatorError(Err.MEMORY, "the line is longer than the whole memory")
    return tokenize(text)


def _number(state: State, answer: str) -> Value:
    """Return the value of an answer, which may be a calculation."""
    if plain := _PLAIN_NUMBER.fullmatch(answer):  # the usual answer needs no parser
        return literal(plain[1], int(plain[2] or 0))
    match [entry for _, entry in parse(typed_code(answer)[0], typed=True)]:
        case [Invalid() as invalid] if invalid.code != Err.SYNTAX:
            raise CalculatorError(invalid.code, invalid.cause)
        case [Invalid(as_read=Fault() as fault)]:
            for operand in fault.operands:  # an error further left comes first, as in a program
                evaluator(operand)(state)
        case [entry] if isinstance(entry, Expression) and not is_text(entry):
            value: Value = evaluator(entry)(state)
            return value
    raise CalculatorError(Err.SYNTAX, "a number or a calculation is needed")
