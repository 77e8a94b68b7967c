"""Reads and writes lines on the standard streams, and draws a progress bar."""

import sys

from fx702p.frontend.terminal.streams import is_console, takes_escapes

_BAR = 40  # columns
_MAX_UNFINISHED = 60  # columns
_MAX_READS_OF_A_LINE = 100


class Screen:
    """Standard output, where a terminal also gets to see a line that is still being built."""

    def __init__(self) -> None:
        self._is_terminal = takes_escapes(sys.stdout)
        self._unfinished = ""

    def show(self, line: str) -> None:
        """Write a finished line."""
        progress_bar.wipe()
        if self._unfinished:
            self.glance("")
        sys.stdout.write(line + "\n")

    def glance(self, unfinished: str) -> None:
        """Show the line that a program is still building, in place of its last state."""
        if self._is_terminal and unfinished != self._unfinished:
            self._unfinished = unfinished
            sys.stdout.write(f"\r\x1b[K{unfinished[-_MAX_UNFINISHED:]}")
        sys.stdout.flush()

    def progress(self, done: float) -> None:
        progress_bar(done)


def read_line(limit: int = 1_000_000) -> str | None:
    """Return the next line of standard input, cut to `limit`, or None at the end."""
    sys.stdout.flush()
    line = rest = sys.stdin.readline(limit)
    for _ in range(_MAX_READS_OF_A_LINE):
        if len(rest) < limit or rest.endswith("\n"):
            break
        rest = sys.stdin.readline(limit)
    else:
        return None  # an endless line, such as /dev/zero
    return line.lstrip("\ufeff").rstrip("\r\n") if line else None


class ProgressBar:
    """A bar on standard error, if that is a terminal. It is wiped when all is done."""

    def __init__(self, label: str) -> None:
        self._label = label
        self._drawn = ""

    def __call__(self, done: float) -> None:
        bar = f"{self._label} [{'#' * int(done * _BAR):{_BAR}}] {done:4.0%}" if done < 1 else ""
        if bar != self._drawn and is_console(sys.stderr):
            sys.stderr.write(f"\r{bar or ' ' * len(self._drawn)}\r")
            sys.stderr.flush()
        self._drawn = bar

    def wipe(self) -> None:
        if self._drawn:
            self(1)


progress_bar = ProgressBar("reading")
