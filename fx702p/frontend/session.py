"""A calculator with its saved memory and devices, as the REPL and the panel both use it."""

import re
import sys
import time
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path

from platformdirs import user_data_path

from fx702p.errors import CalculatorError, FileError
from fx702p.frontend.terminal.screen import progress_bar
from fx702p.machine.calculator import Calculator
from fx702p.machine.console.typed_lines import is_program_line
from fx702p.machine.events import Event, Kind
from fx702p.media.contents import Contents, fitting_defm, install
from fx702p.media.files import refusing
from fx702p.media.listing.reader import is_comment, is_header, read_listing
from fx702p.media.memory.saved import SavedMemory
from fx702p.media.printer_file import cannot_print, printer_to
from fx702p.media.reader import read_files
from fx702p.media.tape.folder import TapeFolder

_SAVE_WHILE_RUNNING = 0.5  # seconds apart
_AT_REST = (Kind.READY, Kind.ASKING, Kind.STOPPED, Kind.FAILED, Kind.STORED)
_COMMAND = re.compile(r"\s*(CLR|MODE|RUN|PASS\b|LOAD|SAVE|VAC|\.[A-Z])", re.IGNORECASE)


def data_folder() -> Path:
    return user_data_path("fx702p", appauthor=False)


class Session:
    def __init__(
        self, options: Namespace, next_press: Callable[[], str], note: Callable[[str], None]
    ) -> None:
        self.calculator = Calculator(next_press)
        self.note = note
        self.warnings: list[str] = []  # about the saved memory
        self._interactive = sys.stdin.isatty()
        self._saved: SavedMemory | None = None
        self._saved_at = 0.0
        contents = read_files(options.files, progress=progress_bar)
        # The panel owns the screen while a tape plays, so only the REPL shows progress then.
        progress = progress_bar if options.command == "repl" else None
        tape = options.tape or data_folder() / "tape"
        self.calculator.state.recorder = TapeFolder(tape, progress)
        if options.printer:
            self.calculator.state.printer = printer_to(options.printer)
        elif self._interactive:
            self.calculator.state.printer = self._start_default_printer
        if options.memory or (self._interactive and not options.fresh):
            path = Path(options.memory or data_folder() / "memory.json")
            self._saved = SavedMemory(path, self.calculator.memory, self._warn)
            self._saved.open()
        if options.files:
            self._load_at_start(contents)

    def advance(self, statements: int) -> Event:
        """The next event. Memory is saved before the user can see that something is done."""
        event = self.calculator.advance(statements)
        at_rest = event.kind in _AT_REST or (event.kind is Kind.PAUSED and self._interactive)
        if at_rest or time.monotonic() - self._saved_at > _SAVE_WHILE_RUNNING:
            self.save()
        return event

    def save(self) -> None:
        if self._saved:
            self._saved.save()
        self._saved_at = time.monotonic()

    def load(self, contents: Contents) -> None:
        """Put a file into memory as if it were typed, and select its first area."""
        state, memory = self.calculator.state, self.calculator.memory
        before = memory.areas
        defm = memory.variables.defm
        install(contents, memory, fitting_defm(contents, memory))
        self.calculator.run.cancel()
        state.area = contents.first_area if contents.lines else state.area
        self.save()
        for problem in contents.problems:
            self.note(str(problem))
        for area, lines in contents.lines.items():
            kept = len(before[area].lines.keys() - lines.keys())
            replaced = sum(before[area].lines.get(n, code) != code for n, code in lines.items())
            merged = f" ({replaced} earlier replaced, {kept} kept)" if kept or replaced else ""
            self.note(f"P{area}: {len(lines)} line{'s' * (len(lines) != 1)} loaded{merged}")
        if memory.variables.defm != defm:
            self.note(f"DEFM is now {memory.variables.defm}")

    def paste(self, text: str) -> list[str]:
        """Load a pasted listing whole. Anything else is returned as lines to be typed."""
        lines = text.splitlines()
        if self.calculator.question is not None or any(map(_COMMAND.match, lines)):
            return lines
        filled = [line for line in lines if line.strip() and not is_comment(line)]
        if any(map(is_program_line, filled)) and (
            any(map(is_header, filled)) or all(map(is_program_line, filled))
        ):
            self.load(read_listing("\n".join(lines), "paste", self.calculator.state.area).sound())
            return []
        return lines

    def _warn(self, text: str) -> None:
        self.warnings.append(text)
        self.note(text)

    def _load_at_start(self, contents: Contents) -> None:
        memory = self.calculator.memory
        clash = self._clash(contents)
        if clash:
            memory.clear()
        saved, self._saved = self._saved, None
        try:
            self.load(contents)
        except CalculatorError as error:
            raise FileError(f"{contents.source}: {error}: {error.cause}") from None
        self._saved = saved
        if saved and clash:
            saved.step_aside(f"{contents.source} is loaded by itself: in saved memory, {clash}")
        self.save()

    def _clash(self, contents: Contents) -> str:
        """What loading the files over the saved memory would cost."""
        memory = self.calculator.memory
        for number, area in contents.areas().items():
            if memory.areas[number].steps and memory.areas[number] != area:
                return f"P{number} holds another program"
        try:
            defm = fitting_defm(contents, memory)
            memory.require_room(contents.areas(memory), defm)
        except CalculatorError:
            return "there is no room for it"
        return "its DEFM would drop variables" if defm < memory.variables.defm_in_use else ""

    def _start_default_printer(self, line: str) -> None:
        path = data_folder() / "printer.txt"
        try:
            with refusing(path):
                path.parent.mkdir(parents=True, exist_ok=True)
            printer = printer_to(str(path))
        except FileError as error:
            raise cannot_print(error) from None
        self.note(f"printing to {path}; --printer FILE chooses another file")
        self.calculator.state.printer = printer
        printer(line)
