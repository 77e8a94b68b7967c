"""What is read from a typeset page: runs of print, each with its box and its characters."""

from dataclasses import dataclass, replace

import cv2
import numpy as np

from fx702p.media.picture.arrays import Pixels
from fx702p.media.picture.readings import Cell, CellReading, PaperRow

WHITE = 255

_COST_OF_NO_SPACE = 0.4
_ROW_HEIGHT = 48  # pixels
_STEP, _FEWEST_STEPS = 8, 3  # the model reads once in so many pixels


@dataclass(frozen=True)
class Box:
    """A run of print. Its ends are the middles of its left and right sides, as x + yj."""

    start: complex
    end: complex
    height: float

    @property
    def length(self) -> float:
        """The distance from end to end."""
        return abs(self.end - self.start)

    @property
    def direction(self) -> complex:
        """The step of one pixel along the run."""
        return (self.end - self.start) / self.length

    def shortened(self, heights: float) -> "Box":
        """Return the start of the run, at most so many heights long."""
        length = min(self.length, heights * self.height)
        return replace(self, end=self.start + length * self.direction)

    def widened(self, before: float, after: float) -> "Box":
        """Return the box with so many more pixels at each end."""
        step = self.direction
        return Box(self.start - before * step, self.end + after * step, self.height)


@dataclass(frozen=True)
class Mark:
    """A character of a row. It may read as "", where there may be one that was not read."""

    cell: Cell
    left: float  # on the upright page
    right: float
    as_printed: str = ""  # if it was read as a small letter, by which prose is known
    ink: Pixels | None = None  # how dark each pixel is, if the character stands free of others
    place: float = 0  # of its middle, in the picture that the proof shows of its row

    @property
    def middle(self) -> float:
        """Where the mark is."""
        return (self.left + self.right) / 2

    @property
    def text(self) -> str:
        """The character as it stands on the page."""
        return self.as_printed or self.cell.character


Line = list[Mark]


def space(left: float = 0) -> Mark:
    """Return a space. The model is often wrong about one, so it may also read as nothing."""
    return Mark(Cell((CellReading(" ", 0), CellReading("", _COST_OF_NO_SPACE))), left, left)


def text_of(marks: Line) -> str:
    """Return some marks as they are read."""
    return "".join(mark.cell.character for mark in marks)


@dataclass(frozen=True, eq=False)
class Run:
    """The words that stand close together in a row."""

    box: Box
    marks: list[Mark]
    picture: Pixels


@dataclass(frozen=True)
class TypesetRow(PaperRow):
    """A row of a listing whose characters need not be equally wide."""

    places: tuple[float, ...] = ()  # of the middle of each cell, in pixels of the row's picture


@dataclass(frozen=True)
class Turn:
    """How a page was shrunk, turned and moved to make it upright."""

    factor: complex = 1
    origin: complex = 0

    def undone(self, place: complex) -> complex:
        """Return where a place of the upright page is in the picture."""
        return (place + self.origin) * self.factor


@dataclass(frozen=True)
class TypesetPage:
    """All the print of a page."""

    runs: list[Run]
    turn: Turn = Turn()


def cut_out(page: Pixels, box: Box) -> Pixels:
    """Return the picture of a box, turned level."""
    width, height = max(round(box.length), 1), max(round(box.height), 1)
    across, down = box.direction, box.direction * 1j
    corner = box.start - down * box.height / 2
    matrix = np.array(
        [[across.real, down.real, corner.real], [across.imag, down.imag, corner.imag]]
    )
    flags = cv2.INTER_CUBIC | cv2.WARP_INVERSE_MAP
    row = cv2.warpAffine(page, matrix, (width, height), flags=flags, borderValue=(WHITE,))
    return np.asarray(row, np.uint8)


def resized(row: Pixels, stretch: float = 1) -> Pixels:
    """Return a row at the height that the reading model takes, and so many times as wide."""
    height, width = row.shape
    steps = max(round(stretch * width * _ROW_HEIGHT / height / _STEP), _FEWEST_STEPS)
    method = cv2.INTER_AREA if height > _ROW_HEIGHT else cv2.INTER_CUBIC
    return np.asarray(cv2.resize(row, (steps * _STEP, _ROW_HEIGHT), interpolation=method), np.uint8)
