"""The typed commands: RUN, LIST, CLR, DEFM, PASS, MODE 0 to 3 and the tape's."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain

from fx702p.errors import CalculatorError, Err
from fx702p.language.syntax import Command
from fx702p.language.tokenizer import MAX_LINE_NUMBER
from fx702p.machine import listings, printer
from fx702p.machine.engine.expressions import argument_of
from fx702p.machine.engine.functions import whole
from fx702p.machine.engine.run import Run
from fx702p.machine.events import Event, Kind
from fx702p.machine.memory import AREAS, MAX_DEFM, MAX_NAME, Area
from fx702p.machine.state import State
from fx702p.machine.statements import modes, tape
from fx702p.machine.statements.flow import area_number
from fx702p.number.formats import show

_RUN_MODE, _WRT_MODE, _TRACE_ON, _TRACE_OFF = range(4)


def listed(state: State, lines: Iterable[str], paper: Iterable[str]) -> Iterator[Event]:
    """Show the `lines` of a listing one by one. Under MODE 7, print its `paper` first."""
    state.require_printer()
    if state.printing:
        for row in paper:
            state.print(row)
    yield from (Event(Kind.LISTED, line) for line in lines)


def _run(state: State, run: Run, node: Command) -> Iterable[Event]:
    run.start(state.area, argument_of(state, node))
    state.print("")
    return ()


def _list(state: State, run: Run, node: Command) -> Iterable[Event]:
    if node.form in ("V", "ALL"):
        return _list_memory(state, with_programs=node.form == "ALL")
    argument = argument_of(state, node)
    number, first = state.area, 0
    if argument is not None and node.form == "#":
        number = area_number(argument)
    elif argument is not None:
        first = whole(argument, 0, MAX_LINE_NUMBER, "a line number")
    area = state.memory.unlocked(number, node.name)
    if state.writing and argument is not None and not node.form:
        line = listings.line_to_edit(state, first)
        return [Event(Kind.EDITING, line)] if line else []
    return listed(state, listings.program(area, first), printer.program(area, first))


def _list_memory(state: State, with_programs: bool) -> Iterable[Event]:
    defm = state.variables.defm
    paper = printer.variables(state.variables.held(), defm, partial(show, setting=state.format))
    if not with_programs:
        return listed(state, listings.variables(state), paper)
    programs = printer.programs(dict(enumerate(state.memory.areas)), defm)
    return listed(state, listings.everything(state), chain(programs, paper))


def _clear(state: State, run: Run, node: Command) -> Iterable[Event]:
    if node.form != "ALL":
        state.memory.unlocked(state.area)
    run.cancel()
    state.memory.arrange(dict.fromkeys(AREAS if node.form == "ALL" else [state.area], Area()))
    return [state.shown(listings.ready(state))] if state.writing else []


def _defm(state: State, run: Run, node: Command) -> Iterable[Event]:
    if (argument := argument_of(state, node)) is not None:
        state.memory.arrange({}, whole(argument, 0, MAX_DEFM, "DEFM"))
        state.memory.defm_is_chosen = False
    return [state.shown(printer.capacity(state.variables.defm))]


def _password(state: State, run: Run, node: Command) -> Iterable[Event]:
    """Lock the area with a password or, given the same one again, unlock it."""
    if not node.name or len(node.name) > MAX_NAME:
        raise CalculatorError(Err.ARGUMENT, f"a password has 1 to {MAX_NAME} characters")
    area = state.memory.unlocked(state.area, node.name)
    state.memory.arrange({state.area: area._replace(password=None if area.password else node.name)})
    return ()


def _mode(state: State, run: Run, node: Command) -> Iterable[Event]:
    argument = argument_of(state, node)
    assert argument is not None
    number = modes.mode_number(argument)
    if number in (_RUN_MODE, _WRT_MODE):
        run.cancel()
        state.writing = number == _WRT_MODE
        return [state.shown(listings.ready(state))]
    if number in (_TRACE_ON, _TRACE_OFF):
        state.tracing = number == _TRACE_ON
    else:
        modes.mode(state, argument)
    return ()


def _load(state: State, run: Run, node: Command) -> Iterable[Event]:
    if node.form == "ALL":
        file = yield from tape.load_everything(state, node)
    else:
        file, state.area = yield from tape.load_program(state, node, state.area)
    run.cancel()
    yield tape.label(file)
    yield state.shown(listings.ready(state))


COMMANDS: dict[str, Callable[[State, Run, Command], Iterable[Event]]] = {
    "RUN": _run,
    "LIST": _list,
    "CLR": _clear,
    "DEFM": _defm,
    "PASS": _password,
    "MODE": _mode,
    "LOAD": _load,
    "SAVE": lambda state, run, node: tape.save(state, node),
    "VER": lambda state, run, node: tape.verify(state, node),
}
