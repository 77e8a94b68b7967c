"""The 20 characters that are in view of a line that may be longer.

A long line scrolls by itself, one character at a time, until its end is in view. Nothing runs
to make it move: the position is worked out from the time at which the line was shown.
"""

import math

from fx702p.machine.display import WIDTH

_SCROLL_SECONDS = 0.15  # for each character; an assumption
_SECONDS_BEFORE_SCROLLING = 3 * _SCROLL_SECONDS
_ROUNDING_ALLOWANCE = 1e-6  # so that a move that is due exactly now has happened


class Window:
    def __init__(self, text: str) -> None:
        self.show(text, 0)

    def show(self, text: str, now: float) -> None:
        """Show a new line from its start."""
        self._text = text.rstrip()
        self._is_unfinished = False
        self._start_offset = 0
        self._scrolling_starts = now + _SECONDS_BEFORE_SCROLLING

    def write(self, text: str, now: float, *, unfinished: bool = False) -> None:
        """Show a line of PRT. One that `PRT ...;` began scrolls on from where it was (page 41)."""
        offset, continues_line = self._last_offset, self._is_unfinished
        self.show(text, now)
        if unfinished:
            self._text, self._is_unfinished = text, True
        if continues_line:
            self._start_offset, self._scrolling_starts = offset, now

    def drop_start(self, characters: int) -> None:
        self._text = self._text[characters:]

    def scroll(self, columns: int, now: float) -> None:
        """Move the line as the cursor keys do. It then stays where it is."""
        self._start_offset = max(0, min(self._last_offset, self._offset(now) + columns))
        self._scrolling_starts = math.inf

    def text(self, now: float) -> str:
        return self._text[self._offset(now) :][:WIDTH]

    @property
    def scrolling_ends(self) -> float:
        """The time at which the end of the line is in view."""
        moves = self._last_offset - self._start_offset
        return self._scrolling_starts + moves * _SCROLL_SECONDS if moves > 0 else -math.inf

    def seconds_to_next_move(self, now: float) -> float:
        offset = self._offset(now)
        if offset >= self._last_offset:
            return math.inf
        return self._scrolling_starts + (offset - self._start_offset + 1) * _SCROLL_SECONDS - now

    @property
    def _last_offset(self) -> int:
        """The offset of the first character in view when the last one is in view too."""
        return max(0, len(self._text) - WIDTH)

    def _offset(self, now: float) -> int:
        """Return the offset of the first character in view."""
        moves = int(max(0, now - self._scrolling_starts) / _SCROLL_SECONDS + _ROUNDING_ALLOWANCE)
        return min(self._last_offset, self._start_offset + moves)
