"""The 20 characters in view of a line that may be longer, and scrolls."""

import math

from fx702p.machine.display import WIDTH

_SCROLL_TIME = 0.15  # seconds for each character; an assumption
_REST = 3 * _SCROLL_TIME  # before a new line starts to move


class Window:
    def __init__(self, text: str) -> None:
        self.show(text, 0)

    def show(self, text: str, now: float) -> None:
        self._text, self._unfinished = text.rstrip(), False
        self._first, self._moves_from = 0, now + _REST

    def write(self, text: str, now: float, *, unfinished: bool = False) -> None:
        """Show a line. One that `PRT ...;` began scrolls on from where it was (page 41)."""
        first, goes_on = self._overhang, self._unfinished
        self.show(text, now)
        if unfinished:
            self._text, self._unfinished = text, True
        if goes_on:
            self._first, self._moves_from = first, now

    def drop(self, characters: int) -> None:
        self._text = self._text[characters:]

    def scroll(self, columns: int, now: float) -> None:
        """By the cursor keys, after which it stays."""
        self._first = max(0, min(self._overhang, self._offset(now) + columns))
        self._moves_from = math.inf

    def text(self, now: float) -> str:
        return self._text[self._offset(now) :][:WIDTH]

    @property
    def still_from(self) -> float:
        """When the end of the line has come into view."""
        left = self._overhang - self._first
        return self._moves_from + left * _SCROLL_TIME if left > 0 else -math.inf

    def next_move(self, now: float) -> float:
        """In how many seconds."""
        offset = self._offset(now)
        if offset >= self._overhang:
            return math.inf
        return self._moves_from + (offset - self._first + 1) * _SCROLL_TIME - now

    @property
    def _overhang(self) -> int:
        return max(0, len(self._text) - WIDTH)

    def _offset(self, now: float) -> int:
        moved = int(max(0, now - self._moves_from) / _SCROLL_TIME + 1e-6)
        return min(self._overhang, self._first + moved)
