"""The statements and commands that use the tape: SAVE, LOAD, VER, PUT and GET."""

from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager

from fx702p.errors import CalculatorError, Err, FileError, Place
from fx702p.language.cells import DOLLAR
from fx702p.language.syntax import Cell, Command
from fx702p.machine.devices import FileKind, Played, Recorder, TapeFile
from fx702p.machine.engine.expressions import argument_of, locator
from fx702p.machine.events import Event, Kind
from fx702p.machine.memory import AREAS, MAX_NAME, Area
from fx702p.machine.memory.sizing import fitting_defm, rearrange
from fx702p.machine.state import Action, Dialogue, State, Statement
from fx702p.machine.statements.flow import area_number


@contextmanager
def _recorder(state: State, node: Command) -> Iterator[Recorder]:
    """Give the recorder to a block of code, and turn its failures into ERR-9."""
    if state.recorder is None:
        cause = f"{node.keyword} needs a tape, and none is attached; use --tape DIR"
        raise CalculatorError(Err.OPTION, cause)
    if len(node.name or "") > MAX_NAME:
        raise CalculatorError(Err.ARGUMENT, f"a file name has {MAX_NAME} characters at most")
    try:
        yield state.recorder
    except FileError as error:
        raise CalculatorError(Err.OPTION, str(error)) from None


def _play(state: State, node: Command, kind: FileKind | None) -> Generator[Event, str, TapeFile]:
    """Find the file that a command names, and show its label while it loads."""
    with _recorder(state, node) as recorder:
        while True:
            played = yield from _search(state, recorder.play(kind, node.name or ""))
            if played:
                break
            yield from state.stop("stopped the tape; CONT starts it again")
    file, remarks = played
    yield from (Event(Kind.NOTED, remark) for remark in remarks)
    yield Event(Kind.LOADING, label(file).text)
    yield Event(Kind.CLEARED)
    return file


def _search(
    state: State, search: Generator[float, None, Played]
) -> Generator[Event, str, Played | None]:
    """Report the progress of a search. Return its file, or None if STOP was pressed."""
    with closing(search):
        while True:
            try:
                yield Event(Kind.SEARCHING, progress=next(search))
            except StopIteration as end:
                played: Played = end.value
                return played
            if state.stop_pressed:
                return None


def _record(state: State, node: Command, file: TapeFile) -> Iterator[Event]:
    with _recorder(state, node) as recorder:
        remarks = recorder.record(file._replace(name=node.name or ""))
    yield from (Event(Kind.NOTED, remark) for remark in remarks)


def label(file: TapeFile) -> Event:
    """Return the display that names a file, such as `PF:GAME`."""
    return Event(Kind.SHOWN, f"{file.kind.value}:{file.name}")


def _area(state: State, node: Command, default: int) -> int:
    given = argument_of(state, node)
    return default if given is None else area_number(given)


def _file_of_variables(state: State, kind: FileKind, cells: range, with_dollar: bool) -> TapeFile:
    dollar = state.variables.text(DOLLAR) if with_dollar else None
    return TapeFile(kind, dollar=dollar, values=tuple(map(state.variables.peek, cells)))


def _restore(state: State, file: TapeFile, cells: range, with_dollar: bool) -> None:
    if with_dollar and file.dollar is not None:
        state.variables.store(DOLLAR, file.dollar)
    for cell, value in zip(cells, file.values, strict=False):
        if value is None:
            state.variables.erase(cell)
        else:
            state.variables.store(cell, value)


def save(state: State, node: Command) -> Iterator[Event]:
    if node.form == "ALL":
        file = _file_of_variables(
            state, FileKind.EVERYTHING, range(state.variables.size), with_dollar=True
        )
        file = file._replace(areas=state.memory.areas)
    else:
        area = state.memory.areas[_area(state, node, state.area)]
        file = TapeFile(FileKind.PROGRAM, areas=(area,))
    return _record(state, node, file)


def verify(state: State, node: Command) -> Iterator[Event]:
    file = yield from _play(state, node, None)
    yield label(file)
    if not all(area in state.memory.areas for area in file.areas):
        yield Event(
            Kind.NOTED, "the file reads without error, but it is not the program now in memory"
        )


def load_everything(state: State, node: Command) -> Generator[Event, str, TapeFile]:
    file = yield from _play(state, node, FileKind.EVERYTHING)
    memory, areas = state.memory, dict(zip(AREAS, file.areas, strict=True))
    for number, area in areas.items():
        memory.unlocked(number, area.password)
    memory.arrange(areas, fitting_defm(memory, areas) if file.defm is None else file.defm)
    _restore(state, file, range(len(file.values)), with_dollar=True)
    return file


def load_program(
    state: State, node: Command, default_area: int
) -> Generator[Event, str, tuple[TapeFile, int]]:
    """Load a program file, and return it with the number of its area.

    It takes the place of the area's lines from its own first line number on (manual, page 76).
    """
    number = _area(state, node, default_area)
    file = yield from _play(state, node, FileKind.PROGRAM)
    (loaded,) = file.areas
    before = state.memory.unlocked(number, loaded.password)
    first = min(loaded.lines, default=None)
    kept = {line: code for line, code in before.lines.items() if first is None or line < first}
    rearrange(state.memory, {number: Area(kept, loaded.password).edited(loaded.lines)})
    return file, number


def chain(node: Command) -> Action:
    """Return the action of LOAD in a program, which runs on in what it has loaded."""

    def action(state: State, statement: Statement) -> Dialogue:
        file, area = yield from load_program(state, node, statement.place.area)
        if not file.areas[0].lines:
            return statement.following
        # Only its place matters: the executor links the changed memory anew.
        return Statement(action, Place(area, min(file.areas[0].lines)), b"")

    return action


def transfer(node: Command) -> Action:
    """Return the action of PUT or GET."""
    locators = [locator(cell) for cell in node.arguments if isinstance(cell, Cell)]

    def action(state: State, statement: Statement) -> Dialogue:
        with _recorder(state, node):
            cells, with_dollar = _range([locate(state) for locate in locators])
        if node.keyword == "PUT":
            yield from _record(
                state, node, _file_of_variables(state, FileKind.VARIABLES, cells, with_dollar)
            )
            return statement.following
        file = yield from _play(state, node, FileKind.VARIABLES)
        if len(file.values) < len(cells) or (with_dollar and file.dollar is None):
            held = f"{len(file.values)} variables"
            if file.dollar is not None:
                held = f"$ and {held}"
            raise CalculatorError(Err.OPTION, f"GET asks for more than the file's {held}")
        _restore(state, file, cells, with_dollar)
        return statement.following

    return action


def _range(named: list[int]) -> tuple[range, bool]:
    """Return the range of cells that PUT or GET names, and whether it names $ before them."""
    with_dollar = named[0] == DOLLAR
    ends = named[1:] if with_dollar else named
    if len(ends) > 2 or DOLLAR in ends:
        raise CalculatorError(Err.SYNTAX, "name $ first, then the first and the last variable")
    if ends and ends[0] > ends[-1]:
        raise CalculatorError(Err.ARGUMENT, "the variables go upwards: A to Z, then A0 to T9")
    return range(ends[0], ends[-1] + 1) if ends else range(0), with_dollar
