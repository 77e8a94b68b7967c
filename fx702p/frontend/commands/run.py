"""`fx702p run`: a program's transcript on standard output."""

import sys
from argparse import ArgumentParser, Namespace

from fx702p.api.transcript import Status, transcribe
from fx702p.errors import CalculatorError, printable
from fx702p.frontend.arguments import add_running
from fx702p.frontend.terminal.keys import LiveKeys
from fx702p.frontend.terminal.messages import say
from fx702p.frontend.terminal.screen import Screen, progress_bar, read_line
from fx702p.frontend.terminal.streams import is_console
from fx702p.language.lister import explanation
from fx702p.machine.calculator import Machine
from fx702p.machine.devices import Recorder
from fx702p.media.loading import launch
from fx702p.media.printer_file import printer_to
from fx702p.media.reader import read_files


class _Console(Screen):
    """Shows a run on the terminal, and answers INP from --input or else from standard input."""

    def __init__(self, answers: list[str] | None) -> None:
        super().__init__()
        self.keys = LiveKeys()
        self._answers = None if answers is None else iter(answers)

    def ask(self) -> str | None:
        self.keys.release()
        answer = read_line() if self._answers is None else next(self._answers, None)
        terminal_echoed_it = self._answers is None and is_console(sys.stdin)
        if answer is not None and not terminal_echoed_it:
            self.show(printable(answer.replace("\n", " ")).rstrip())
        return answer

    def explain(self, error: CalculatorError) -> None:
        say(explanation(error))

    def note(self, text: str) -> None:
        say(text)


def add_options(parser: ArgumentParser) -> None:
    add_running(parser)


def _tape(folder: str) -> Recorder:
    from fx702p.media.tape.folder import TapeFolder  # most runs start without it

    return TapeFolder(folder)


def main(options: Namespace) -> int:
    contents = read_files(options.files, progress=progress_bar)
    for problem in contents.problems:
        say(str(problem))
    console = _Console(options.input)
    machine = Machine(
        seed=options.seed,
        keys=console.keys.next_press if is_console(sys.stdin) else str,
        printer=printer_to(options.printer) if options.printer else None,
        recorder=_tape(options.tape) if options.tape else None,
    )
    try:
        launch(machine, contents, options.area, options.line, options.defm, tracing=options.trace)
        status = transcribe(machine, console, options.max_statements)
    except CalculatorError as error:
        console.show(str(error))
        console.explain(error)
        return Status.FAILED
    except KeyboardInterrupt:
        for unfinished in machine.flush():
            console.show(unfinished)
        say(f"interrupted in {machine.place}" if machine.place else "interrupted")
        raise
    finally:
        console.keys.release()
    if status is Status.NO_ANSWER:
        say(f"INP in {machine.place} has no more answers; use --input, or pipe them")
    elif status is Status.STATEMENT_LIMIT:
        noun = "statement" if options.max_statements == 1 else "statements"
        say(f"stopped in {machine.place} after {options.max_statements} {noun}")
    return status
