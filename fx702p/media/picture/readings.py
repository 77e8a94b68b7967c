"""What has been read from a picture: rows of cells, each with its possible characters."""

from dataclasses import dataclass

from fx702p.media.picture.arrays import Pixels

PICTURE_MARGIN = 3  # columns on each side of the paper's, in the picture of a row of printer paper
SMALL_MARKS = ".,'_°!"  # the characters that a speck or a scratch is most often read as

_SPECK_COST = 0.5
_ALTERNATIVE_COST = 1.5
_MOST_ALTERNATIVES = 4


@dataclass(frozen=True)
class CellReading:
    """A character that a cell may hold."""

    character: str
    cost: float  # how much worse it fits than the best, in margins of safety

    @property
    def is_likely(self) -> bool:
        """Whether the ink leaves it open that this is the character."""
        return self.cost < 1


@dataclass(frozen=True)
class Cell:
    """One place for a character."""

    readings: tuple[CellReading, ...]  # the reading comes first, and then the others by likelihood
    is_doubtful: bool = False

    @property
    def character(self) -> str:
        """The character as it is read."""
        return self.readings[0].character

    def as_speck(self) -> "Cell":
        """Return the cell as doubtful, with a blank for its first alternative."""
        best, *others = self.readings
        inked = (reading for reading in others if reading.character != " ")
        return Cell((best, CellReading(" ", _SPECK_COST), *inked), is_doubtful=True)

    @property
    def alternatives(self) -> tuple[str, ...]:
        """The other characters that are worth trying, and always at least one."""
        others = self.readings[1:]
        limit = max(others[0].cost, _ALTERNATIVE_COST)
        return tuple(
            reading.character for reading in others[:_MOST_ALTERNATIVES] if reading.cost <= limit
        )


@dataclass(frozen=True)
class PaperRow:
    """One row of the paper. A blank or unreadable row has no cells."""

    cells: tuple[Cell, ...]
    picture: Pixels  # the row as it stands on the page, straightened
    warning: str = ""  # what may be missing from it

    @property
    def text(self) -> str:
        """The row as it is read."""
        return "".join(cell.character for cell in self.cells).rstrip()
