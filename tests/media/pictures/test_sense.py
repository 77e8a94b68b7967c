"""What BASIC may and may not decide about a reading."""

import numpy as np
import pytest

from fx702p.media.picture.readings import Cell, CellReading, PaperRow
from fx702p.media.picture.sense import chosen_by_sense

NEAR, CLEAR = 0.5, 5
FAR = (CellReading("#", 9), CellReading("?", 9))


def row(text, column=None, other="", cost=NEAR):
    """Return a row that was read as `text`, where one column may also be `other`."""
    cells = [Cell((CellReading(character, 0), *FAR)) for character in text.ljust(20)]
    if column is not None:
        readings = (cells[column].readings[0], CellReading(other, cost), *FAR)
        cells[column] = Cell(readings, is_doubtful=cost < 1)
    return PaperRow(tuple(cells), np.zeros((1, 1)))


def outcome(*rows):
    chosen = chosen_by_sense(list(rows))
    doubts = [c.character + c.alternatives[0] for r in chosen for c in r.cells if c.is_doubtful]
    return [each.text for each in chosen], doubts


@pytest.mark.parametrize(
    ("read", "text", "doubts"),
    [
        (row("  10 G0TO 20", 6, "O"), "  10 GOTO 20", ["O0"]),
        (row("  1O END", 3, "0"), "  10 END", ["0O"]),
        (row("  10.END"), "  10 END", [" ."]),
        (row("YAR: 26 PRG: 1680", 0, "V"), "VAR: 26 PRG: 1680", ["VY"]),
        (row(" 1O0", 2, "0"), " 100", ["0O"]),
        # A rival that would not parse is not worth a note, and one that would is.
        (row("  10 GOTO 20", 6, "0"), "  10 GOTO 20", []),
        (row("  10 A=8", 7, "B"), "  10 A=8", ["8B"]),
        # Clear ink stays, though the line does not parse.
        (row("  10 G0TO 20", 6, "O", CLEAR), "  10 G0TO 20", []),
        (row(" 380 END."), " 380 END.", []),
        # One digit is never taken for another, even for a line's number that cannot be.
        (row("   0 END", 3, "8"), "   0 END", ["08"]),
        (row(" 108", 3, "O"), " 108", ["8O"]),
        # The tokenizer would read 15 where a point has faded away.
        (row("  10 A=1 5", 8, ".", CLEAR), "  10 A=1 5", [" ."]),
        (row('  10 PRT "1 5"'), '  10 PRT "1 5"', []),
    ],
)
def test_one_row(read, text, doubts):
    assert outcome(read) == ([text], doubts)


def test_a_keyword_is_followed_from_one_row_into_the_next():
    rows = row(' 500 IF A$="DONE" TH'), row("     EH 900", 6, "N")
    assert outcome(*rows) == ([' 500 IF A$="DONE" TH', "     EN 900"], ["NH"])
