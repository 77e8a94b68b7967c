"""Sets up the standard streams, whatever the locale and the system."""

import io
import os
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


def takes_escapes(stream: TextIO) -> bool:
    """Tell whether a stream is a terminal that obeys escapes. On Windows, turn them on."""
    if not (stream.isatty() and on_windows()):
        return stream.isatty()
    ctypes, msvcrt = import_module("ctypes"), import_module("msvcrt")
    console, mode = ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno())), ctypes.c_ulong()
    kernel = ctypes.windll.kernel32
    return bool(
        kernel.GetConsoleMode(console, ctypes.byref(mode))
        and kernel.SetConsoleMode(console, mode.value | _VIRTUAL_TERMINAL)
    )
