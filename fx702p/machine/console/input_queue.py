"""The key presses and pasted lines that wait until the machine can take them.

A key that is pressed while a program runs waits here. If the program reads KEY, it gets the
presses one by one, so none is lost however slowly it looks. If it does not, they are typed
when it next asks a question or ends.
"""

import math
from collections import deque
from collections.abc import Iterator
from itertools import chain

from fx702p.language.characters import CODES
from fx702p.machine.console.keypad import character_of

_MAX_WAITING_PRESSES = 5000
# A terminal repeats a key that is held down faster than a finger can, and never reports its
# release. Without a limit, a game would go on steering long after the key was let go.
_AUTO_REPEAT_SECONDS = 0.07
_MAX_WAITING_REPEATS = 4


class InputQueue:
    def __init__(self) -> None:
        self._presses: deque[str] = deque(maxlen=_MAX_WAITING_PRESSES)
        self._last_press_time = -math.inf
        self._held_down: list[str] = []
        self._program_reads_keys = False
        self._lines: Iterator[str] = iter(())

    def clear(self) -> None:
        """Forget the waiting presses and lines."""
        self._presses.clear()
        self._lines = iter(())

    # Keys.

    @property
    def has_presses(self) -> bool:
        return bool(self._presses)

    def add_press(self, face: str, now: float) -> None:
        is_rapid = now - self._last_press_time < _AUTO_REPEAT_SECONDS
        self._last_press_time = now
        if self._program_reads_keys and is_rapid and self._ends_in_repeats_of(face):
            return
        self._presses.append(face)

    def _ends_in_repeats_of(self, face: str) -> bool:
        latest = list(self._presses)[-_MAX_WAITING_REPEATS:]
        return latest.count(face) == _MAX_WAITING_REPEATS

    def take_press(self) -> str:
        return self._presses.popleft()

    def hold_down(self, face: str) -> None:
        if face not in self._held_down:
            self._held_down.append(face)

    def release(self, face: str) -> None:
        self._held_down = [other for other in self._held_down if other != face]

    def read_key(self) -> str:
        """Return what KEY finds: the oldest waiting press, or else a key that is held down."""
        self._program_reads_keys = True
        while self._presses:
            if (character := character_of(self.take_press())) in CODES:
                return character
        held = map(character_of, reversed(self._held_down))
        return next((character for character in held if character in CODES), "")

    def drop_presses_meant_for_key(self) -> None:
        """Keep the last presses of a game from being typed as a line once it is over."""
        if self._program_reads_keys:
            self._presses.clear()
            self._program_reads_keys = False

    # Whole lines, as from a paste.

    def add_lines(self, lines: Iterator[str]) -> None:
        self._lines = chain(self._lines, lines)

    def take_line(self) -> str | None:
        line = next(self._lines, None)
        if line is None:
            self._lines = iter(())  # so that the chain does not grow with every paste
        return line

    def has_line(self) -> bool:
        line = self.take_line()
        if line is not None:
            self._lines = chain([line], self._lines)
        return line is not None
