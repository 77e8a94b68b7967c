"""The entry point: picks the command, and turns whatever ends it into an exit code."""

import gc
import glob
import os
import signal
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Sequence
from contextlib import suppress
from importlib import import_module

from fx702p import __version__
from fx702p.errors import FileError, printable
from fx702p.frontend.terminal.streams import is_closed_pipe, on_windows, prepare_streams
from fx702p.media.bundled import bundled

_UNREADABLE = 2
_INTERRUPTED = 130

# Each is the name of a module in `commands`.
COMMANDS = {
    "repl": "calculate and write programs, a line at a time (the default)",
    "panel": "the calculator full screen, with its display and keyboard",
    "web": "the calculator in a browser, here or on any static host",
    "run": "run a program and print its transcript",
    "verify": "test a listing against its printout, and find its misprints",
    "espina": "run Espina's 1984 listing against its printout",
    "check": "report a listing's problems without running it",
    "list": "print programs as the machine holds them",
    "convert": "convert between listing, .702, tape image, audio and picture",
    "scan": "read a picture of the printer's paper, and draw a proof of the reading",
    "renumber": "renumber a listing, and keep its comments and layout",
    "fit": "fit growth curves to a series by each paper's method",
    "rate": "the rate of growth between two sizes, after Bocaz",
    "programs": "list the bundled programs",
}


def program() -> int:
    """Run `main` as a whole process, which also looks after signals and garbage collection."""
    # Start-up makes many objects and little garbage, and nothing is worth collecting at exit.
    gc.set_threshold(50_000)
    signal.signal(signal.SIGTERM, _unwind)
    try:
        status = main()
    except _Terminated:
        # The terminal is restored and memory saved, so the signal can now have its way.
        signal.raise_signal(signal.SIGTERM)
        raise
    gc.freeze()
    return status


class _Terminated(SystemExit):
    """SIGTERM raises this, so that the clean-up code of a command still runs."""


def _unwind(*_: object) -> None:
    """Handle SIGTERM."""
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    if asyncio := sys.modules.get("asyncio"):
        # An exception in the middle of one of prompt_toolkit's tasks would print a traceback.
        with suppress(RuntimeError):  # which means that no event loop is running
            asyncio.get_running_loop().call_soon_threadsafe(_terminate)
            return
    _terminate()


def _terminate() -> None:
    raise _Terminated


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command line, and return its exit code."""
    prepare_streams()
    try:
        options = parse_options(sys.argv[1:] if arguments is None else arguments)
        status = int(options.main(options))
        sys.stdout.flush()
    except FileError as error:
        print(printable(str(error)), file=sys.stderr)
        return _UNREADABLE
    except KeyboardInterrupt:
        return _INTERRUPTED
    except ImportError as error:
        cause = f"a library will not load, so install it again: {error}"
        print(f"fx702p: {printable(cause)}", file=sys.stderr)
        return _UNREADABLE
    except OSError as error:
        is_closed = is_closed_pipe(error)
        # Python flushes once more as it exits, and would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if is_closed:
            return 0
        print(f"fx702p: {printable(str(error))}", file=sys.stderr)
        return _UNREADABLE
    return status


def parse_options(arguments: Sequence[str]) -> Namespace:
    arguments = _with_command(arguments)
    if arguments[0] in COMMANDS:
        # Imported only now, so that no command pays for the libraries of another.
        command = import_module(f"fx702p.frontend.commands.{arguments[0]}")
        summary = COMMANDS[arguments[0]]
        parser = ArgumentParser(f"fx702p {arguments[0]}", description=summary, allow_abbrev=False)
        command.add_options(parser)
        parser.set_defaults(command=arguments[0], main=command.main)
        words = _joined(arguments[1:])
        if on_windows():  # whose shells leave wildcards to the program
            words = [name for word in words for name in _expanded(word)]
        options, left_over = parser.parse_known_args(words)
        # Files may also come after an option, which takes a slower parse.
        return parser.parse_intermixed_args(words) if left_over else options
    parser = ArgumentParser("fx702p", description="A Casio FX-702P BASIC emulator.")
    parser.add_argument("--version", action="version", version=f"fx702p {__version__}")
    commands = parser.add_subparsers(metavar="COMMAND")
    for name, summary in COMMANDS.items():
        commands.add_parser(name, help=summary)
    return parser.parse_args(arguments[:1])


def _with_command(arguments: Sequence[str]) -> Sequence[str]:
    """Return the arguments with a command first, or else an option such as --help."""
    first, *rest = arguments or ["repl"]
    if first in (*COMMANDS, "-h", "--help", "--version"):
        return [first, *rest]
    if first == "/?" or (first.lower() == "help" and not os.path.isfile(first)):
        if rest and rest[0] not in COMMANDS:
            raise FileError(f"fx702p: {rest[0]} is not a command; {_advice(rest[0], COMMANDS)}")
        return [*rest[:1], "--help"]
    # A file is told from a mistyped command by its suffix or its folder, or by being there.
    is_word = first[:1].isalpha() and first.replace("-", "").isalnum()
    if is_word and not os.path.exists(first) and first not in bundled(".bas"):
        known = [*COMMANDS, "help", "--version", *bundled(".bas"), *glob.glob(f"{first}.bas")]
        cause = f"{first} is not a command, a file or a bundled program"
        raise FileError(f"fx702p: {cause}; {_advice(first, known)}")
    return ["repl", *arguments]


def _advice(word: str, known: Iterable[str]) -> str:
    from difflib import get_close_matches

    close = get_close_matches(word.lower(), known)
    return f"did you mean {close[0]}?" if close else "fx702p --help lists the commands"


def _expanded(word: str) -> list[str]:
    """Return the files that a word with * or ? matches, or else the word itself."""
    if word.startswith("-") or not {"*", "?"} & set(word):
        return [word]
    # A bracket is an ordinary character in a Windows name.
    return sorted(glob.glob(word.replace("[", "[[]")), key=str.casefold) or [word]


def _joined(arguments: Sequence[str]) -> list[str]:
    """Tie --input to its value, which argparse would take for an option if it were "-1E3"."""
    words = []
    remaining = iter(arguments)
    for word in remaining:
        value = next(remaining, None) if word == "--input" else None
        words.append(word if value is None else f"{word}={value}")
    return words
