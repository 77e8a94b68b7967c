"""What EXE does with a typed line.

A line is one of three things, which are tried in this order:

1. A numbered program line, which is stored.
2. A word that stands for a key with no character of its own, such as `P3`, `CONT` or `55 STAT`.
3. Statements, commands and calculations, which are carried out at once.

A few lines depend on the one before. A calculation may go on from the last result, STAT alone
repeats the last datum, and `LIST #n` may turn out to be the header of a listing.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal

from fx702p.errors import CalculatorError, Err, Place
from fx702p.language import syntax
from fx702p.language.characters import straighten, to_machine, upper
from fx702p.language.keywords import KEYWORDS, Role
from fx702p.language.lister import MAX_TYPED, list_line, typed_length
from fx702p.language.parser import errors_in, parse
from fx702p.language.tokenizer import split_number
from fx702p.machine import listings
from fx702p.machine.console.commands import COMMANDS, listed
from fx702p.machine.engine.compiler import as_dialogue, compile_statement
from fx702p.machine.engine.executor import report_failure
from fx702p.machine.engine.expressions import evaluator
from fx702p.machine.engine.run import Run
from fx702p.machine.events import Event, Job, Kind
from fx702p.machine.memory.sizing import rearrange
from fx702p.machine.state import State, Statement
from fx702p.machine.statements import assignment
from fx702p.machine.statements.input_output import typed_code
from fx702p.number.formats import Format, show

MODE_KEYS = re.compile(r" *MODE *[0-8] *", re.IGNORECASE)
_AREA_KEY = re.compile("P([0-9])")
_AREA_HEADER = re.compile("LIST#([0-9])")
_STATISTICS_KEY = re.compile("(?P<datum>[^:]*)(?P<key>STAT|DEL)")
_MAX_DATUM_LENGTH = 1000  # characters; a longer line is left to be refused as a statement
_NUMBER_THEN_WORD = re.compile(r" *[0-9]+(?P<gap> *)(?P<rest>[A-Z$].*)")
_EXPONENT = re.compile("E[-+ ]*[0-9][^=]*")
_MISSPELT_KEYWORD = re.compile("(?!PI|ANS)[A-Z][A-Z0-9]")
_DATUM_EFFECTS: dict[str, Callable[..., None]] = {
    "STAT": assignment.add_datum,
    "DEL": assignment.delete_datum,
}
_PART_OF_A_PROGRAM = re.compile(
    r"LIST *+(?P<first>[0-9]{0,5}) *+(-|,|TO|\.\.) *+(?P<last>[0-9]{0,5})"
)
_OPERATORS = set("+-*/↑!")
_TRACE_WORDS = {"TRACEON": True, "TRACEOFF": False}


def is_program_line(text: str) -> bool:
    """Tell whether RUN mode stores a line.

    It stores `10 PRT X`, `10X=1` and even `10 PRNT X`, but not `10+2`, `3X`, `10 E3` or `10 STAT`.
    """
    match = _NUMBER_THEN_WORD.match(upper(straighten(text)))
    if not match:
        return False
    rest = match["rest"]
    if rest.strip() in _DATUM_EFFECTS or _EXPONENT.fullmatch(rest):
        return False
    try:
        keyword = KEYWORDS.get(typed_code(rest).code[0])
    except CalculatorError:
        keyword = None
    if keyword:
        return keyword.role is Role.STATEMENT
    return "=" in rest or bool(match["gap"] and _MISSPELT_KEYWORD.match(rest))


class TypedLines:
    def __init__(self, state: State, run: Run) -> None:
        self.result = ""  # the number on display, which the next line may go on from
        self._state = state
        self._run = run
        self._area_just_listed: int | None = None
        self._last_datum: list[Decimal | None] = []  # x, y and the frequency
        # The line being carried out, and the offset of its present statement, for the caret.
        self._code = b""
        self._at = 0

    def job(self, text: str, typed: str, *, is_edited: bool = False) -> Job:
        """Interpret `text`, and yield what it shows. The printer gets what was `typed`.

        A line that `is_edited` is stored whenever it starts with a number, as in WRT mode.
        """
        self._code, self._at = b"", 0
        try:
            yield from self._interpret(straighten(text).strip(), typed, is_edited)
        except (CalculatorError, ArithmeticError) as fault:
            yield from report_failure(self._state, fault, self._code, self._at)

    def start_for(self, first: str) -> str:
        """Return what stands before a line that starts with this character (manual, page 10)."""
        if not self.result or first not in _OPERATORS or self._state.writing:
            return ""
        needs_parentheses = self.result.startswith("-") and first in "↑!"
        return f"({self.result})" if needs_parentheses else self.result

    def _interpret(self, text: str, typed: str, is_edited: bool = False) -> Iterable[Event]:
        state = self._state
        if not text:
            return self._interpret("CONT", typed) if self._run.stopped else ()
        start, self.result = self.start_for(text[0]), ""
        header, self._area_just_listed = self._area_just_listed, None

        if is_program_line(text) or ((state.writing or is_edited) and text[0] in "0123456789"):
            # `LIST #n` just before a numbered line is the header of a listing being typed in,
            # which gets the variables that it needs unless a DEFM was set.
            if header is not None:
                state.area = header
                if state.variables.defm == 0:
                    state.memory.defm_is_chosen = True
            state.print(to_machine(typed))
            return self._store(text)

        word = upper(text).replace(" ", "")
        if match := _AREA_HEADER.fullmatch(word):
            self._area_just_listed = int(match[1])
        if (events := self._press_key(word, text)) is not None:
            return events

        if not MODE_KEYS.fullmatch(text):
            state.print(to_machine(start + typed))
        # With no result on display, an operator goes on from ANS. A minus starts a new number.
        if not start and text[0] in _OPERATORS and text[0] != "-":
            start = "ANS"
        return self._carry_out(start + text)

    # 1. Program lines.

    def _store(self, text: str) -> Iterator[Event]:
        state = self._state
        number, rest = split_number(text)
        assert number is not None
        code, notes = typed_code(rest)
        if (length := typed_length(number, code)) > MAX_TYPED:
            cause = (
                f"not stored: {MAX_TYPED} characters fit on a line, and this has {length}; "
                "split it into two lines"
            )
            raise CalculatorError(Err.MEMORY, cause)
        area = state.memory.unlocked(state.area)
        defm_before = state.variables.defm
        rearrange(state.memory, {state.area: area.edited({number: code})})
        if state.variables.defm > defm_before:
            notes += (f"DEFM is now {state.variables.defm}, for this line's variables",)
        self._run.cancel()
        notes += tuple(
            f"stored, but it will give ERR-{error.code:d} if it is read that far: {error.cause}"
            for error in errors_in(code)
        )
        place = Place(state.area, number)
        yield from (Event(Kind.NOTED, f"{place}: {note}") for note in notes)
        yield Event(Kind.STORED, list_line(number, code) if code else "")

    # 2. Words that stand for keys.

    def _press_key(self, word: str, text: str) -> Iterable[Event] | None:
        """Do what the key that this word stands for does. Return None if it stands for none."""
        state = self._state
        if match := _AREA_KEY.fullmatch(word):
            return self._area_key(int(match[1]))
        if word == "CONT":
            return self._cont_key()
        if word == "STOP":
            if self._run.stopped and state.statement:
                return [Event(Kind.SHOWN, listings.line_of(state, state.statement))]
            return ()
        if word == "TRACE" or word in _TRACE_WORDS:
            state.tracing = _TRACE_WORDS.get(word, not state.tracing)
            return ()
        if word == "ASTAT":
            return listed(state, listings.sums(state), listings.sums(state))
        if word == "ANS":
            # It is rounded even under SET 0, as on page 13 of the manual.
            self.result = show(state.answer, state.format._replace(rounding=Format().rounding))
            return [state.shown(self.result)]
        if len(word) < _MAX_DATUM_LENGTH and (match := _STATISTICS_KEY.fullmatch(upper(text))):
            return self._statistics_key(match["key"], match["datum"].strip())
        return None

    def _area_key(self, area: int) -> Iterable[Event]:
        """Select an area, and in RUN mode start its program (manual, page 31)."""
        state = self._state
        if state.writing or not state.memory.areas[area].lines:
            state.area = area
            return [state.shown(listings.ready(state))]
        self._run.start(area)
        state.print("")
        return ()

    def _cont_key(self) -> Iterable[Event]:
        if not self._run.stopped:
            return [Event(Kind.NOTED, "no program is stopped, so there is none to continue")]
        self._state.debugger.statements_left = None
        self._run.cont()
        return ()

    def _statistics_key(self, key: str, datum: str) -> Iterator[Event]:
        """Enter the datum typed before STAT or DEL, or else the last one again (page 22)."""
        if datum or not self._last_datum:
            self._code = typed_code(f"{key} {datum}").code
            self._remember_datum(parse(self._code, typed=True)[0].entry)
        _DATUM_EFFECTS[key](self._state, *self._last_datum)
        shown = (
            mark + show(value, self._state.format)
            for mark, value in zip(("", ",", ";"), self._last_datum, strict=True)
            if value is not None
        )
        yield self._state.shown(f"{key} {''.join(shown)}")

    def _remember_datum(self, node: syntax.Entry) -> None:
        if isinstance(node, syntax.Invalid):
            assert isinstance(node.as_read, syntax.Fault)
            evaluator(node.as_read)(self._state)  # which raises its error
        assert isinstance(node, syntax.Command)
        self._last_datum = [
            None if part is None else evaluator(part)(self._state) for part in node.arguments
        ]

    # 3. Statements, commands and calculations.

    def _carry_out(self, text: str) -> Iterator[Event]:
        self._code, notes = typed_code(text)
        if part := _PART_OF_A_PROGRAM.fullmatch(upper(text)):
            first, last = part["first"], part["last"]
            notes += (f"LIST takes only its first line; at the prompt, type .list {first}-{last}",)
        yield from (Event(Kind.NOTED, note) for note in notes)
        for at, node in parse(self._code, typed=True):
            self._at, self.result = at, ""
            if isinstance(node, syntax.Expression):
                yield from self._run_statement(syntax.Print(items=((node, ""),)))
                if not syntax.is_text(node):
                    self.result = show(self._state.answer, self._state.format)
            elif isinstance(node, syntax.Command) and node.keyword in COMMANDS:
                yield from COMMANDS[node.keyword](self._state, self._run, node)
                if node.keyword == "CLR" and "NEW" in upper(text):
                    yield Event(Kind.NOTED, self._note_on_new(node))
            elif isinstance(node, syntax.Command) and node.keyword in _DATUM_EFFECTS:
                self._remember_datum(node)
                _DATUM_EFFECTS[node.keyword](self._state, *self._last_datum)
            else:
                yield from self._run_statement(node)
        yield from self._state.flush()

    def _note_on_new(self, node: syntax.Command) -> str:
        """Tell someone who typed another BASIC's NEW what it has done here."""
        erased = "all ten areas" if node.form == "ALL" else f"P{self._state.area}"
        return f"NEW is read as CLR, and has erased {erased}; at the prompt, .undo takes that back"

    def _run_statement(self, node: syntax.Entry) -> Iterator[Event]:
        """Carry out a statement that a program could also hold. Typed, it never pauses."""
        place = Place(self._state.area, 0)
        statement = Statement(compile_statement(node), place, self._code, self._at)
        for event in as_dialogue(statement.action(self._state, statement)):
            if event.kind is Kind.WAITING:
                self._state.print("")  # as after any other result
            if event.kind in (Kind.PAUSED, Kind.WAITING):
                yield event._replace(kind=Kind.SHOWN, ticks=0)
            else:
                yield event
