"""Key presses, as a running program reads them."""

import codecs
import os
import re
import select
import sys
from collections import deque
from contextlib import suppress
from typing import Any

from fx702p.language.characters import CODES, upper

_CONTROL_SEQUENCE = re.compile(r"\x1b(\[[0-?]*[ -/]*[@-~]|O.)?")
_MOST_WAITING = 16


class LiveKeys:
    """Takes the terminal out of line mode at the first KEY, and until `release`."""

    def __init__(self) -> None:
        self._presses: deque[str] = deque(maxlen=_MOST_WAITING)
        self._decoder = codecs.getincrementaldecoder("utf-8")("ignore")
        self._line_mode: Any = None
        self._idle = False

    def next_press(self) -> str:
        # A program that keeps finding no key is waiting for one, and need not spin.
        if not self._presses:
            typed = _CONTROL_SEQUENCE.sub("", self._read(0.005 if self._idle else 0))
            self._presses += (c for c in upper(typed).replace("^", "↑") if c in CODES)
        self._idle = not self._presses
        return self._presses.popleft() if self._presses else ""

    def forget(self) -> None:
        self._presses.clear()

    if sys.platform == "win32":

        def engage(self) -> None:
            pass

        def _read(self, patience: float) -> str:
            import msvcrt
            import time

            time.sleep(patience)
            return msvcrt.getwch() if msvcrt.kbhit() else ""

        def release(self) -> None:
            self.forget()

    else:

        def engage(self) -> None:
            if self._line_mode is None:
                import termios
                import tty

                self._line_mode = termios.tcgetattr(sys.stdin)
                tty.setcbreak(sys.stdin, termios.TCSANOW)

        def _read(self, patience: float) -> str:
            self.engage()
            if not select.select([sys.stdin], [], [], patience)[0]:
                return ""
            return self._decoder.decode(os.read(sys.stdin.fileno(), 256))

        def release(self) -> None:
            self.forget()
            if self._line_mode is not None:
                import termios

                with suppress(termios.error):  # the terminal may have gone away
                    termios.tcsetattr(sys.stdin, termios.TCSANOW, self._line_mode)
                self._line_mode = None
