"""The entry point: picks the command, and turns whatever ends it into an exit code."""

import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from fx702p.errors import FileError, printable
from fx702p.frontend.options import COMMANDS, parse_options

_UNREADABLE = 2
_INTERRUPTED = 130


def program() -> int:
    """`main`, for a process of its own."""
    # Start-up makes many objects and little garbage, and nothing is worth collecting at exit.
    gc.set_threshold(50_000)
    status = main()
    gc.freeze()
    return status


def main(arguments: Sequence[str] | None = None) -> int:
    _prepare_streams()
    try:
        options = parse_options(sys.argv[1:] if arguments is None else arguments)
        # Imported only now, so that no command pays for the libraries of another.
        command = import_module(f"fx702p.frontend.{COMMANDS[options.command][2]}")
        status = int(command.main(options))
        sys.stdout.flush()
    except FileError as error:
        print(printable(str(error)), file=sys.stderr)
        return _UNREADABLE
    except KeyboardInterrupt:
        return _INTERRUPTED
    except OSError as error:
        # Python flushes once more as it exits, and would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return 0
        print(f"fx702p: {printable(str(error))}", file=sys.stderr)
        return _UNREADABLE
    return status


def _prepare_streams() -> None:
    """Make the standard streams exist and speak UTF-8, whatever the locale says."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, open(os.devnull, mode, encoding="utf-8"))  # noqa: SIM115
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
