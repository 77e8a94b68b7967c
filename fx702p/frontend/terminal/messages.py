"""What the emulator says in its own voice. It all goes to standard error."""

import sys

from fx702p.errors import printable
from fx702p.frontend.terminal.screen import progress_bar


def say(text: str) -> None:
    progress_bar.wipe()
    sys.stdout.flush()  # so that the two streams keep their order when they are joined
    print(printable(text), file=sys.stderr, flush=True)
