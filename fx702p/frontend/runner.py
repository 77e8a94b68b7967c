"""`fx702p run`: a program's transcript on standard output."""

import sys
from argparse import Namespace

from fx702p.errors import CalculatorError, printable
from fx702p.frontend.messages import explanation, say
from fx702p.frontend.printer import printer_to
from fx702p.frontend.progress import progress_bar
from fx702p.frontend.terminal import LiveKeys, Screen, read_line
from fx702p.language.characters import readable
from fx702p.machine.calculator import Calculator
from fx702p.machine.transcript import Status, transcribe
from fx702p.media.launch import launch
from fx702p.media.reader import read_files


class _Console(Screen):
    def __init__(self, answers: list[str] | None) -> None:
        super().__init__()
        self.keys = LiveKeys()
        self._answers = None if answers is None else iter(answers)

    def ask(self) -> str | None:
        self.keys.release()
        answer = read_line() if self._answers is None else next(self._answers, None)
        if answer is not None and not (self._answers is None and sys.stdin.isatty()):
            self.show(printable(answer.replace("\n", " ")).rstrip())
        return answer

    def explain(self, error: CalculatorError) -> None:
        say(explanation(error))

    def note(self, text: str) -> None:
        say(text)


def main(options: Namespace) -> int:
    contents = read_files(options.files, progress=progress_bar)
    for problem in contents.problems:
        say(str(problem))
    console = _Console(options.input)
    calculator = Calculator(console.keys.next_press if sys.stdin.isatty() else str, options.seed)
    calculator.state.tracing = options.trace
    if options.printer:
        calculator.state.printer = printer_to(options.printer)
    if options.tape:
        from fx702p.media.tape.folder import TapeFolder  # most runs start without it

        calculator.state.recorder = TapeFolder(options.tape, progress_bar)
    try:
        launch(calculator, contents, options.area, options.line, options.defm)
        status = transcribe(calculator, console, options.max_statements)
    except CalculatorError as error:
        console.show(str(error))
        console.explain(error)
        return Status.FAILED
    except KeyboardInterrupt:
        for unfinished in calculator.state.flush():
            console.show(readable(unfinished.text))
        say(f"interrupted in {calculator.run.place}" if calculator.run.place else "interrupted")
        raise
    finally:
        console.keys.release()
    if status is Status.NO_ANSWER:
        say(f"INP in {calculator.run.place} has no more answers; use --input, or pipe them")
    elif status is Status.STATEMENT_LIMIT:
        say(f"stopped in {calculator.run.place} after {options.max_statements} statements")
    return status
