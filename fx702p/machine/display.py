"""The line that PRT builds, on the display and on the printer."""

WIDTH = 20
_LONGEST_LINE = 2000


class Display:
    def __init__(self) -> None:
        self.text = ""
        self.paper = ""  # the print head cannot move back, so CSR only ever pads this
        self._column = 0

    def write(self, text: str) -> None:
        end = self._column + len(text)
        self.text = self.text[: self._column].ljust(self._column) + text + self.text[end:]
        self.paper += text
        self._column = end

    def move(self, column: int) -> None:
        """CSR counts from the left edge of what is in view."""
        self._column = max(0, len(self.text) - WIDTH) + column
        self.paper = self.paper.ljust(column)

    def take(self) -> tuple[str, str]:
        """The finished line as shown and as printed. The next one starts empty."""
        finished = self.text, self.paper
        self.text, self.paper, self._column = "", "", 0
        return finished

    def spill(self) -> tuple[str, str]:
        """Give up the start of a very long line, so that an endless one needs no more memory.

        With it come the rows of paper that are full.
        """
        text = ""
        if len(self.text) >= _LONGEST_LINE + WIDTH:
            text, self.text = self.text[:-WIDTH], self.text[-WIDTH:]
            self._column = max(0, self._column - len(text))
        full = max(0, len(self.paper) - 1) // WIDTH * WIDTH
        paper, self.paper = self.paper[:full], self.paper[full:]
        return text, paper
