"""The line being typed, edited as on pages 11 and 12 of the manual."""

from fx702p.language.lister import MAX_TYPED


class EditedLine:
    """It takes 62 characters. One that LIST put up may have more, and cannot grow."""

    def __init__(self, text: str = "") -> None:
        self.text = text
        self.cursor = len(text)

    def type(self, text: str) -> bool:
        """Typing overwrites. Returns whether there was room."""
        end = self.cursor + len(text)
        if fits := end <= max(MAX_TYPED, len(self.text)):
            self.text, self.cursor = self.text[: self.cursor] + text + self.text[end:], end
        return fits

    def insert_space(self) -> bool:
        if fits := len(self.text) < MAX_TYPED:
            self.text = f"{self.text[: self.cursor]} {self.text[self.cursor :]}"
        return fits

    def rub_out(self) -> None:
        if self.cursor:
            self.text = self.text[: self.cursor - 1] + self.text[self.cursor :]
            self.cursor -= 1

    def move(self, columns: int) -> None:
        self.cursor = max(0, min(len(self.text), self.cursor + columns))
