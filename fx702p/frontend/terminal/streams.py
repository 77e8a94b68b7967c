"""Sets up the standard streams, whatever the locale and the system."""

import errno
import io
import os
import stat
import sys
from importlib import import_module
from typing import TextIO

_VIRTUAL_TERMINAL = 0x0004  # Windows' ENABLE_VIRTUAL_TERMINAL_PROCESSING


def prepare_streams() -> None:
    """Make the streams exist and speak UTF-8, and let a line of input end in CR too."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, open(os.devnull, mode, encoding="utf-8"))  # noqa: SIM115
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace", newline=None)


def on_windows() -> bool:
    return sys.platform == "win32"


def is_closed_pipe(error: OSError) -> bool:
    """Tell whether an error means that whatever read our output has stopped, as `head` does."""
    if on_windows() and error.errno == errno.EINVAL and error.filename is None:
        return stat.S_ISFIFO(os.fstat(sys.stdout.fileno()).st_mode)
    return isinstance(error, BrokenPipeError)


def is_console(stream: TextIO) -> bool:
    """Tell whether a stream is a real terminal. On Windows, `isatty` is also true of NUL."""
    return stream.isatty() and (not on_windows() or _console_mode(stream) is not None)


def takes_escapes(stream: TextIO) -> bool:
    """Tell whether a stream is a terminal that obeys escapes. On Windows, turn them on."""
    if not (stream.isatty() and on_windows()):
        return stream.isatty()
    mode = _console_mode(stream)
    return mode is not None and _call_windows("SetConsoleMode", stream, mode | _VIRTUAL_TERMINAL)


def _console_mode(stream: TextIO) -> int | None:
    """Return the mode of Windows' console, or None if the stream is something else."""
    import ctypes

    mode = ctypes.c_ulong()
    return mode.value if _call_windows("GetConsoleMode", stream, ctypes.byref(mode)) else None


def _call_windows(function: str, stream: TextIO, argument: object) -> bool:
    """Call one of Windows' console functions on a stream, and tell whether it succeeded."""
    ctypes, msvcrt = import_module("ctypes"), import_module("msvcrt")
    handle = ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno()))
    return bool(getattr(ctypes.windll.kernel32, function)(handle, argument))
