"""A progress bar on standard error, if that is a terminal."""

import sys

_WIDTH = 40


def progress_bar(done: float) -> None:
    if sys.stderr.isatty():
        bar = f"listening [{'#' * int(done * _WIDTH):{_WIDTH}}] {done:4.0%}"
        sys.stderr.write(f"\r{bar}" if done < 1 else f"\r{bar}\r{' ' * len(bar)}\r")
        sys.stderr.flush()
