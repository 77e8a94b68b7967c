"""Reads single key presses from the terminal, for a running program's KEY."""

import codecs
import os
import re
import select
import signal
import sys
import time
from collections import deque
from contextlib import suppress
from importlib import import_module
from typing import Any

from fx702p.frontend.terminal.streams import on_windows
from fx702p.language.characters import CODES, upper

_CONTROL_SEQUENCE = re.compile(r"\x1b(\[[0-?]*[ -/]*[@-~]|O.)?")
_MAX_WAITING = 16


class LiveKeys:
    """The keys that are pressed. From the first KEY until `release`, line mode is off."""

    def __init__(self) -> None:
        self._presses: deque[str] = deque(maxlen=_MAX_WAITING)
        self._decoder = codecs.getincrementaldecoder("utf-8")("ignore")
        self._line_mode: Any = None
        self._idle = False

    def next_press(self) -> str:
        """Return the next key that the calculator has, or an empty text if none was pressed."""
        # A program that keeps finding no key is waiting for one, and need not spin.
        if not self._presses:
            typed = _CONTROL_SEQUENCE.sub("", self._read(0.005 if self._idle else 0))
            self._presses += (c for c in upper(typed).replace("^", "↑") if c in CODES)
        self._idle = not self._presses
        return self._presses.popleft() if self._presses else ""

    def forget(self) -> None:
        self._presses.clear()

    def engage(self) -> None:
        """Take the terminal out of line mode, so that keys arrive without Enter."""
        if self._line_mode is None and not on_windows():
            import termios
            import tty

            self._line_mode = termios.tcgetattr(sys.stdin)
            signal.signal(signal.SIGTSTP, self._suspend)
            tty.setcbreak(sys.stdin, termios.TCSANOW)

    def release(self) -> None:
        """Give the terminal its line mode back."""
        self.forget()
        if self._line_mode is not None:
            _set_mode(self._line_mode)
            signal.signal(signal.SIGTSTP, signal.SIG_DFL)
            self._line_mode = None

    def _suspend(self, *_: object) -> None:
        """Handle Ctrl-Z. The shell gets its line mode back, and `fg` brings ours back."""
        import termios

        ours = termios.tcgetattr(sys.stdin)
        _set_mode(self._line_mode)
        signal.signal(signal.SIGTSTP, signal.SIG_DFL)
        signal.raise_signal(signal.SIGTSTP)
        signal.signal(signal.SIGTSTP, self._suspend)
        _set_mode(ours)

    def _read(self, timeout: float) -> str:
        if on_windows():
            return _read_console(timeout)
        self.engage()
        if not select.select([sys.stdin], [], [], timeout)[0]:
            return ""
        return self._decoder.decode(os.read(sys.stdin.fileno(), 256))


def _set_mode(mode: Any) -> None:
    import termios

    with suppress(termios.error):  # the terminal may have gone away
        termios.tcsetattr(sys.stdin, termios.TCSANOW, mode)


def _read_console(timeout: float) -> str:
    msvcrt = import_module("msvcrt")
    time.sleep(timeout)
    character = msvcrt.getwch() if msvcrt.kbhit() else ""
    if character in ("\0", "\xe0"):  # an arrow or a function key, whose code follows as a letter
        msvcrt.getwch()
        return ""
    return str(character)
