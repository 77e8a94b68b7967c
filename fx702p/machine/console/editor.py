"""The line being typed, which is edited as on pages 11 and 12 of the manual."""

from fx702p.language.lister import MAX_TYPED
from fx702p.machine.display import WIDTH


class Editor:
    """A line takes 62 characters. One that LIST put up may have more, but it cannot grow."""

    def __init__(self) -> None:
        self.is_open = False  # whether the display shows this line
        self.text = ""
        # After LIST in WRT mode, each EXE stores the line and puts up the program's next one.
        self.walks_program = False
        self._cursor = 0

    def open(self, text: str) -> None:
        self.is_open, self.text, self._cursor = True, text, len(text)

    def close(self) -> None:
        self.is_open, self.text, self._cursor = False, "", 0

    def type(self, text: str) -> bool:
        """Overwrite at the cursor, and return whether there was room."""
        end = self._cursor + len(text)
        if end > max(MAX_TYPED, len(self.text)):
            return False
        self.text = self.text[: self._cursor] + text + self.text[end:]
        self._cursor = end
        return True

    def insert_space(self) -> bool:
        """Open a gap at the cursor, and return whether there was room."""
        if len(self.text) >= MAX_TYPED:
            return False
        self.text = f"{self.text[: self._cursor]} {self.text[self._cursor :]}"
        return True

    def rub_out(self) -> None:
        """Delete the character before the cursor."""
        if self._cursor:
            self.text = self.text[: self._cursor - 1] + self.text[self._cursor :]
            self._cursor -= 1

    def move_cursor(self, columns: int) -> None:
        self._cursor = max(0, min(len(self.text), self._cursor + columns))

    def in_view(self) -> tuple[str, int]:
        """Return the part of the line that the display has room for, and the cursor's column."""
        start = max(0, self._cursor - WIDTH + 1)
        return self.text[start : start + WIDTH], self._cursor - start
