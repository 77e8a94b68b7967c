"""Shows the emulator's own messages, as distinct from the calculator's displays."""

import sys

from fx702p.errors import printable
from fx702p.frontend.terminal.screen import progress_bar


def say(text: str) -> None:
    """Write a line to standard error, made safe for a terminal."""
    progress_bar.wipe()
    sys.stdout.flush()  # so that the two streams keep their order when they are joined
    print(printable(text), file=sys.stderr, flush=True)
