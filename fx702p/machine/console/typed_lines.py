"""What EXE does with a typed line: press a key, store the line, or carry it out."""

import re
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal

from fx702p.errors import CalculatorError, Err, Place
from fx702p.language import syntax
from fx702p.language.characters import straighten, to_machine, upper
from fx702p.language.keywords import KEYWORDS, Role
from fx702p.language.lister import MAX_TYPED, list_line, typed_length
from fx702p.language.parser import parse
from fx702p.language.tokenizer import split_number
from fx702p.machine import listings
from fx702p.machine.console.commands import COMMANDS, listed
from fx702p.machine.engine.compiler import compile_statement, completed
from fx702p.machine.engine.executor import failure
from fx702p.machine.engine.expressions import evaluator
from fx702p.machine.engine.run import Run
from fx702p.machine.events import Event, Job, Kind
from fx702p.machine.memory.sizing import fitting_defm
from fx702p.machine.state import State, Statement
from fx702p.machine.statements import assignment
from fx702p.machine.statements.input_output import typed_code
from fx702p.number.formats import Format, show

MODE_KEYS = re.compile(r" *MODE *[0-8] *", re.IGNORECASE)
_AREA_KEY = re.compile("P([0-9])")
_AREA_HEADER = re.compile("LIST#([0-9])")
_STATISTICS_KEY = re.compile("([^:]*)(STAT|DEL)")
_MISSPELT_KEYWORD = re.compile("(?!PI|ANS)[A-Z][A-Z0-9]")
_DATUM_EFFECTS: dict[str, Callable[..., None]] = {
    "STAT": assignment.add_datum,
    "DEL": assignment.delete_datum,
}
_OPERATORS = set("+-*/↑!")
_TRACE_WORDS = {"TRACEON": True, "TRACEOFF": False}


def is_program_line(text: str) -> bool:
    """Whether RUN mode stores a line: `10 PRT X` and `10X=1`, but not `10+2`, `3X` or `10 E3`."""
    if not (match := re.match(r" *[0-9]+( *)([A-Z$].*)", upper(straighten(text)))):
        return False
    if re.fullmatch("STAT|DEL", match[2].strip()) or re.fullmatch("E[-+ ]*[0-9][^=]*", match[2]):
        return False
    try:
        keyword = KEYWORDS.get(typed_code(match[2])[0][0])
    except CalculatorError:
        keyword = None
    if keyword:
        return keyword.role is Role.STATEMENT
    return "=" in match[2] or bool(match[1] and _MISSPELT_KEYWORD.match(match[2]))


class TypedLines:
    """Interprets typed lines, some of which depend on the one before."""

    def __init__(self, state: State, run: Run) -> None:
        self.result = ""  # the number on display, which the next line may go on from
        self._state, self._run = state, run
        self._header: int | None = None
        self._datum: list[Decimal | None] = []
        self._code, self._at = b"", 0

    def job(self, text: str, typed: str) -> Job:
        self._code, self._at = b"", 0
        try:
            yield from self._interpret(straighten(text).strip(), typed)
        except (CalculatorError, ArithmeticError) as fault:
            yield from failure(self._state, fault, self._code, self._at)

    def start_for(self, first: str) -> str:
        """What stands before a line that starts with this character (manual, page 10)."""
        if not self.result or first not in _OPERATORS or self._state.writing:
            return ""
        return f"({self.result})" if self.result[0] == "-" and first in "↑!" else self.result

    def _interpret(self, text: str, typed: str) -> Iterable[Event]:
        state = self._state
        word = upper(text).replace(" ", "")
        if not text:
            return self._interpret("CONT", typed) if self._run.stopped else ()
        start, self.result = self.start_for(text[0]), ""
        header, self._header = self._header, None
        if is_program_line(text) or (state.writing and text[0] in "0123456789"):
            # `LIST #n` just before a numbered line is the header of a listing being typed in,
            # which gets the variables that it needs unless a DEFM was set.
            if header is not None:
                state.area = header
                state.memory.defm_is_chosen |= not state.variables.defm
            state.print(to_machine(typed))
            return self._store(text)
        if match := _AREA_HEADER.fullmatch(word):
            self._header = int(match[1])
        if (events := self._key(word, text)) is not None:
            return events
        if not MODE_KEYS.fullmatch(text):
            state.print(to_machine(start + typed))
        # A minus could also start a new calculation, so it needs the result still on display.
        return self._carry_out((start or "ANS" * (text[0] in _OPERATORS - {"-"})) + text)

    def _key(self, word: str, text: str) -> Iterable[Event] | None:
        """The words that stand for keys. None if it is no such word."""
        state, run = self._state, self._run
        if match := _AREA_KEY.fullmatch(word):
            area = int(match[1])
            if state.writing or not state.memory.areas[area].lines:
                state.area = area
                return [state.shown(listings.ready(state))]
            run.start(area)
            state.print("")
        elif word == "CONT":
            if not run.stopped:
                return [Event(Kind.NOTED, "no program is stopped, so there is none to continue")]
            state.debugger.statements_left = None
            run.cont()
        elif word == "STOP":
            if run.stopped and state.statement:
                return [Event(Kind.SHOWN, listings.line_of(state, state.statement))]
        elif word == "TRACE" or word in _TRACE_WORDS:
            state.tracing = _TRACE_WORDS.get(word, not state.tracing)
        elif word == "ASTAT":
            return listed(state, listings.sums(state), listings.sums(state))
        elif word == "ANS":
            # Rounded even under SET 0, as on page 13 of the manual.
            self.result = show(state.answer, state.format._replace(rounding=Format().rounding))
            return [state.shown(self.result)]
        elif len(word) < 1000 and (match := _STATISTICS_KEY.fullmatch(upper(text))):
            return self._statistics_key(match[2], match[1].strip())
        else:
            return None
        return ()

    def _statistics_key(self, key: str, datum: str) -> Iterator[Event]:
        """The key comes after its datum, and by itself takes the last one again (page 22)."""
        if datum or not self._datum:
            self._code = typed_code(f"{key} {datum}")[0]
            self._remember_datum(parse(self._code, typed=True)[0].entry)
        _DATUM_EFFECTS[key](self._state, *self._datum)
        shown = (
            mark + show(value, self._state.format)
            for mark, value in zip(("", ",", ";"), self._datum, strict=True)
            if value is not None
        )
        yield self._state.shown(f"{key} {''.join(shown)}")

    def _remember_datum(self, node: syntax.Entry) -> None:
        if isinstance(node, syntax.Invalid):
            assert isinstance(node.as_read, syntax.Fault)
            evaluator(node.as_read)(self._state)  # which raises its error
        assert isinstance(node, syntax.Command)
        self._datum = [part and evaluator(part)(self._state) for part in node.arguments]

    def _store(self, text: str) -> Iterator[Event]:
        state = self._state
        number, rest = split_number(text)
        assert number is not None
        code, notes = typed_code(rest)
        if (length := typed_length(number, code)) > MAX_TYPED:
            cause = f"not stored: {MAX_TYPED} characters fit on a line, and this has {length}"
            raise CalculatorError(Err.MEMORY, cause)
        area = state.memory.unlocked(state.area)
        change, defm = {state.area: area.edited({number: code})}, state.variables.defm
        state.memory.arrange(
            change, fitting_defm(state.memory, change) if state.memory.defm_is_chosen else None
        )
        if state.variables.defm > defm:
            notes += (f"DEFM is now {state.variables.defm}, for this line's variables",)
        self._run.cancel()
        place = Place(state.area, number)
        notes += tuple(
            f"stored, but it will give ERR-{entry.code:d} if it is read that far: {entry.cause}"
            for _, entry in parse(code)
            if isinstance(entry, syntax.Invalid)
        )
        yield from (Event(Kind.NOTED, f"{place}: {note}") for note in notes)
        yield Event(Kind.STORED, list_line(number, code) if code else "")

    def _carry_out(self, text: str) -> Iterator[Event]:
        self._code, notes = typed_code(text)
        yield from (Event(Kind.NOTED, note) for note in notes)
        for self._at, node in parse(self._code, typed=True):  # noqa: B020
            self.result = ""
            if isinstance(node, syntax.Expression):
                yield from self._statement(syntax.Print(((node, ""),)))
                if not syntax.is_text(node):
                    self.result = show(self._state.answer, self._state.format)
            elif isinstance(node, syntax.Command) and node.keyword in COMMANDS:
                yield from COMMANDS[node.keyword](self._state, self._run, node)
            elif isinstance(node, syntax.Command) and node.keyword in _DATUM_EFFECTS:
                self._remember_datum(node)
                _DATUM_EFFECTS[node.keyword](self._state, *self._datum)
            else:
                yield from self._statement(node)
        yield from self._state.flush()

    def _statement(self, node: syntax.Entry) -> Iterator[Event]:
        """Carry out a statement that a program could also hold. Typed, nothing waits for CONT."""
        statement = Statement(
            compile_statement(node), Place(self._state.area, 0), self._code, self._at
        )
        for event in completed(statement.action(self._state, statement)):
            if event.kind is Kind.WAITING:
                self._state.print("")  # as after any other result
            pauses = event.kind in (Kind.PAUSED, Kind.WAITING)
            yield Event(Kind.SHOWN, event.text) if pauses else event
