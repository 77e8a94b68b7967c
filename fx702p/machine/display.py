"""The line that PRT builds, on the display and on the printer."""

from fx702p.machine.events import NumberColumns

WIDTH = 20
_LONGEST_LINE = 2000


class Display:
    def __init__(self) -> None:
        self.text = ""
        self.numbers: NumberColumns = ()
        self.paper = ""  # the print head cannot move back, so CSR only ever pads this
        self._column = 0

    def write(self, text: str, *, is_number: bool = False) -> None:
        """Put text at the cursor, over whatever stands there."""
        start, end = self._column, self._column + len(text)
        if text and start < len(self.text):
            self.numbers = _outside(self.numbers, range(start, end))
        if is_number:
            self.numbers += (range(start, end),)
        self.text = self.text[:start].ljust(start) + text + self.text[end:]
        self.paper += text
        self._column = end

    def move(self, column: int) -> None:
        """Move the cursor as CSR does, which counts from the left edge of what is in view."""
        self._column = max(0, len(self.text) - WIDTH) + column
        self.paper = self.paper.ljust(column)

    def take(self) -> tuple[str, str]:
        """Return the finished line as shown and as printed. The next one starts empty."""
        finished = self.text, self.paper
        self.text, self.numbers, self.paper, self._column = "", (), "", 0
        return finished

    def spill_text(self) -> tuple[str, NumberColumns]:
        """Remove and return the start of a very long line, and the numbers in it.

        A program that never finishes its line then needs no more memory as it goes on.
        """
        if len(self.text) < _LONGEST_LINE + WIDTH:
            return "", ()
        cut = len(self.text) - WIDTH
        spilled = self.text[:cut], _outside(self.numbers, range(cut, len(self.text)))
        kept = _outside(self.numbers, range(cut))
        self.numbers = tuple(range(columns.start - cut, columns.stop - cut) for columns in kept)
        self.text, self._column = self.text[cut:], max(0, self._column - cut)
        return spilled

    def spill_paper(self) -> str:
        """Remove and return the rows of paper that are full."""
        full = max(0, len(self.paper) - 1) // WIDTH * WIDTH
        paper, self.paper = self.paper[:full], self.paper[full:]
        return paper


def _outside(numbers: NumberColumns, covered: range) -> NumberColumns:
    """Return the parts of the numbers that lie to the left or right of the covered columns."""
    parts = []
    for columns in numbers:
        parts.append(range(columns.start, min(columns.stop, covered.start)))
        parts.append(range(max(columns.start, covered.stop), columns.stop))
    return tuple(part for part in parts if part)
