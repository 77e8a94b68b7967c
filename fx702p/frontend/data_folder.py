"""The user's data folder, and a session that uses it unless the options say otherwise."""

import sys
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path

from platformdirs import user_data_path

from fx702p.errors import FileError
from fx702p.frontend.session import Session
from fx702p.frontend.terminal.screen import progress_bar
from fx702p.frontend.terminal.streams import is_console
from fx702p.machine.devices import Printer
from fx702p.media.files import refusing
from fx702p.media.printer_file import cannot_print, printer_to
from fx702p.media.reader import read_files
from fx702p.media.tape.folder import TapeFolder


def data_folder() -> Path:
    return user_data_path("fx702p", appauthor=False)


def open_session(
    options: Namespace,
    keys: Callable[[], str] | None = None,
    note: Callable[[str], None] | None = None,
) -> Session:
    """Start a session. On a pipe, it has a memory file or a printer only if an option names it."""
    on_terminal = is_console(sys.stdin)
    contents = read_files(options.files, progress=progress_bar)
    recorder = TapeFolder(options.tape or data_folder() / "tape")
    printer = printer_to(options.printer) if options.printer else None
    memory = Path(options.memory or data_folder() / "memory.json")
    keeps_memory = bool(options.memory) or (on_terminal and not options.fresh)
    session = Session(memory if keeps_memory else None, recorder, printer, keys, note)
    session.saves_at_pauses = on_terminal
    if on_terminal and not printer:
        session.machine.attach_printer(_default_printer(session))
    if options.files:
        session.load_at_start(contents)
    return session


def _default_printer(session: Session) -> Printer:
    """Return a printer that makes its file, and names it to the user, when it first prints."""

    def print_first_line(line: str) -> None:
        path = data_folder() / "printer.txt"
        try:
            with refusing(path):
                path.parent.mkdir(parents=True, exist_ok=True)
            printer = printer_to(str(path))
        except FileError as error:
            raise cannot_print(error) from None
        session.note(f"printing to {path}; --printer FILE chooses another file")
        session.machine.attach_printer(printer)
        printer(line)

    return print_first_line
