"""Turns key presses into the "key now down" that KEY reads."""

from collections.abc import Callable

_HELD_FOR_STATEMENTS = 12  # a short press, at the original's pace


class Scanner:
    """A terminal reports presses and never releases.

    So a key counts as down from its first reading until the same statement looks again.
    A row of `IF KEY=...` all see it, and a loop sees it once, at any speed.
    """

    def __init__(self) -> None:
        self.source: Callable[[], str] = str  # gives the next press, or ""
        self.down = ""
        self.idle_scans = 0
        self._readers: set[object] = set()
        self._since = 0

    def scan(self, reader: object, now: int) -> None:
        if not self.down or reader in self._readers or now - self._since > _HELD_FOR_STATEMENTS:
            self.down, self._readers, self._since = self.source(), set(), now
            self.idle_scans = 0 if self.down else self.idle_scans + 1
        self._readers.add(reader)

    def release(self) -> None:
        self.down, self.idle_scans = "", 0
