"""The line being typed, edited as on pages 11 and 12 of the manual."""

_LONGEST = 200  # the machine refuses what is too long; this only bounds a held-down key


class Line:
    def __init__(self, text: str = "") -> None:
        self.text = text
        self.cursor = len(text)

    def type(self, text: str) -> None:
        """Typing overwrites. INS makes room."""
        if self.cursor + len(text) <= _LONGEST:
            self.text = self.text[: self.cursor] + text + self.text[self.cursor + len(text) :]
            self.cursor += len(text)

    def insert_space(self) -> None:
        if len(self.text) < _LONGEST:
            self.text = f"{self.text[: self.cursor]} {self.text[self.cursor :]}"

    def rub_out(self) -> None:
        if self.cursor:
            self.text = self.text[: self.cursor - 1] + self.text[self.cursor :]
            self.cursor -= 1

    def move(self, columns: int) -> None:
        self.cursor = max(0, min(len(self.text), self.cursor + columns))
