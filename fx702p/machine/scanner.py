"""Turns key presses into the "key now down" that KEY reads.

A terminal reports presses and never releases, so the scanner has to decide how long a key is
down. It looks at the keyboard once, and gives that result to every statement that reads KEY
until one of them reads it a second time. A row of `IF KEY=...` therefore all see the same thing,
and a loop sees each press exactly once, at any speed.
"""

from collections.abc import Callable

_HELD_FOR_STATEMENTS = 12  # about half a second at the real machine's pace


class Scanner:
    def __init__(self) -> None:
        self.source: Callable[[], str] = lambda: ""  # gives the next press, or ""
        self.down = ""
        self.idle_scans = 0  # how many looks in a row have found no key
        self._readers: set[object] = set()  # the statements that were given `down`
        self._looked_at = 0

    def scan(self, reader: object, statement_count: int) -> None:
        """Set `down` for a statement that is about to read KEY."""
        is_stale = statement_count - self._looked_at > _HELD_FOR_STATEMENTS
        # "No key" is kept too. A press that was taken halfway down a row of IFs would be lost
        # if the IF that wants it had already run.
        if not self._readers or reader in self._readers or is_stale:
            self.down, self._readers, self._looked_at = self.source(), set(), statement_count
            self.idle_scans = 0 if self.down else self.idle_scans + 1
        self._readers.add(reader)

    def release(self) -> None:
        """Let go of the key, as happens whenever the program pauses."""
        self.down, self.idle_scans, self._readers = "", 0, set()
