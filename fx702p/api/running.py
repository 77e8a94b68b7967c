"""`fx702p.run`: run a listing, give it answers, and look at what it did."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from fx702p.api.transcript import Status, transcribe
from fx702p.errors import CalculatorError, with_cause
from fx702p.language.cells import DOLLAR, NAMES, name_of
from fx702p.language.characters import to_machine
from fx702p.language.syntax import Value
from fx702p.machine.calculator import MAX_STATEMENTS, Machine
from fx702p.machine.memory import AREAS, MAX_DEFM
from fx702p.machine.memory.variables import Variables
from fx702p.media.contents import Contents, combine
from fx702p.media.files import AnyPath
from fx702p.media.listing.from_text import read_listing
from fx702p.media.loading import launch
from fx702p.media.reader import read_files
from fx702p.media.tape.folder import TapeFolder
from fx702p.number.arithmetic import ZERO


@dataclass(frozen=True)
class Result:
    """What a run showed and left behind."""

    output: list[str]  # the transcript, line for line as `fx702p run` prints it
    variables: Mapping[str, Decimal | str]  # by name: "A", "B3", "C$", "$"
    printed: list[str]  # what MODE 7 sent to the printer
    notes: list[str]  # the loader's mends, and other remarks
    status: int  # the exit code that `fx702p run` would give
    error: CalculatorError | None  # the error that ended the run


class RunError(Exception):
    """A program did not reach its end. `result` has what it did until then."""

    def __init__(self, message: str, result: Result) -> None:
        super().__init__(message, result)
        self.result = result

    def __str__(self) -> str:
        return str(self.args[0])


def run(
    *files: AnyPath,
    text: str | None = None,
    answers: Iterable[object] | str = (),
    keys: str = "",
    area: int | None = None,
    line: int | None = None,
    defm: int | None = None,
    seed: int | None = None,
    tape: AnyPath | None = None,
    max_statements: int | None = MAX_STATEMENTS,
    check: bool = True,
) -> Result:
    """Load `files` (paths or bundled names) and then the listing `text`, and run the program.

    INP takes the `answers` in turn (a single string is split at its spaces), and KEY takes
    the characters of `keys`. The other options are those of `fx702p run`.

    Raises FileError for a file that cannot be read. Unless `check` is false, raises RunError
    on a calculator error, when the answers run out, or at `max_statements`.
    """
    check_options(area, defm)
    contents = read(files, text)
    presses = iter(to_machine(keys))
    printed: list[str] = []
    machine = Machine(
        seed=seed,
        keys=lambda: next(presses, ""),
        printer=printed.append,
        recorder=None if tape is None else TapeFolder(tape),
    )
    record = _KeptTranscript(each_answer(answers))
    record.notes += map(str, contents.problems)
    try:
        launch(machine, contents, area, line, defm)
    except CalculatorError as refusal:
        record.show(str(refusal))
        record.explain(refusal)
        status = Status.FAILED
    else:
        status = transcribe(machine, record, max_statements)

    error = record.error if status is Status.FAILED else None
    variables = by_name(machine.memory.variables)
    result = Result(record.output, variables, printed, record.notes, int(status), error)
    if check and error:
        raise RunError(with_cause(error), result)
    if check and status:
        why = "INP has no more answers" if status is Status.NO_ANSWER else "max_statements reached"
        raise RunError(f"{why} in {machine.place}", result)
    return result


def check_options(area: int | None, defm: int | None) -> None:
    if area not in (None, *AREAS) or defm not in (None, *range(MAX_DEFM + 1)):
        raise ValueError(f"area goes from 0 to 9, and defm from 0 to {MAX_DEFM}")


def each_answer(answers: Iterable[object] | str) -> Iterator[str]:
    return map(str, answers.split() if isinstance(answers, str) else answers)


def read(files: Sequence[AnyPath], text: str | None, area: int = 0) -> Contents:
    """Read the files, and then the listing `text`, as one listing."""
    if not files and text is None:
        raise TypeError("a file or text= is needed")
    contents = read_files(files, area)
    if text is None:
        return contents
    return combine([contents, read_listing(text, "<text>", area).validate()])


def by_name(variables: Variables) -> dict[str, Value]:
    """Return each variable that a program could read. A cleared one is both 0 and ""."""
    held = variables.held()
    named: dict[str, Value] = {"$": held.pop(DOLLAR, "")}
    for cell in range(variables.size):
        if (value := held.get(cell)) is None:
            named[NAMES[cell]], named[NAMES[cell] + "$"] = ZERO, ""
        else:
            named[name_of(cell, isinstance(value, str))] = value
    return named


class _KeptTranscript:
    """Keeps the transcript of a run in lists, and gives it the answers in turn."""

    def __init__(self, answers: Iterator[str]) -> None:
        self.output: list[str] = []
        self.notes: list[str] = []
        self.error: CalculatorError | None = None
        self._answers = answers

    def show(self, line: str) -> None:
        self.output.append(line)

    def ask(self) -> str | None:
        if (answer := next(self._answers, None)) is not None:
            self.show(answer.rstrip())
        return answer

    def explain(self, error: CalculatorError) -> None:
        self.error = error

    def note(self, text: str) -> None:
        self.notes.append(text)

    def progress(self, done: float) -> None:
        pass

    def glance(self, unfinished: str) -> None:
        pass
