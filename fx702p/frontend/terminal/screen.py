"""Lines to and from the terminal, and a progress bar."""

import sys

_BAR = 40  # columns


class Screen:
    """Standard output, where a terminal also gets to see a line that is still being built."""

    def __init__(self) -> None:
        self._is_terminal = sys.stdout.isatty()
        self._unfinished = ""

    def show(self, line: str) -> None:
        if self._unfinished:
            self.glance("")
        sys.stdout.write(line + "\n")

    def glance(self, unfinished: str) -> None:
        if self._is_terminal and unfinished != self._unfinished:
            self._unfinished = unfinished
            sys.stdout.write(f"\r\x1b[K{unfinished[-60:]}")
        sys.stdout.flush()


def read_line(limit: int = 1_000_000) -> str | None:
    """The next line of standard input, or None at its end. What exceeds `limit` is dropped."""
    sys.stdout.flush()
    line = rest = sys.stdin.readline(limit)
    for _ in range(100):
        if len(rest) < limit or rest.endswith("\n"):
            break
        rest = sys.stdin.readline(limit)
    else:
        return None  # an endless line, such as /dev/zero
    return line.lstrip("\ufeff").rstrip("\r\n") if line else None


def progress_bar(done: float) -> None:
    """On standard error, if that is a terminal."""
    if sys.stderr.isatty():
        bar = f"listening [{'#' * int(done * _BAR):{_BAR}}] {done:4.0%}"
        sys.stderr.write(f"\r{bar}" if done < 1 else f"\r{bar}\r{' ' * len(bar)}\r")
        sys.stderr.flush()
