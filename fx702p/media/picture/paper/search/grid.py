"""Where the cells of one row of paper lie on the page, and how that is learnt from its ink.

Real paper is not a rigid grid. The print head changes speed, the paper curls, and a camera adds
perspective. So the place of every column is kept, with a covariance that says how the columns
may be wrong together: all shifted, all stretched or turned, or gently bent. This is the state
of a Kalman filter. Moving to the next row adds to the uncertainty, and each character that is
recognised corrects its own column and, through the covariance, the blank ones around it.

Places and vectors on the page are complex numbers, x + yj.
"""

from dataclasses import dataclass, replace

import cv2
import numpy as np

from fx702p.media.picture.arrays import Floats, Integers, Points
from fx702p.media.picture.paper.pyramid import Pyramid
from fx702p.media.picture.paper.typeface import (
    CELL_DOTS_ACROSS,
    CELL_HEIGHT,
    CELL_WIDTH,
    SAMPLES_PER_DOT,
    sample_positions,
    whiten,
)

# A seed may be anywhere in its strip, so a grid has a strip's width and more on both sides.
SEED_COLUMN = 22
GRID_COLUMNS = 2 * SEED_COLUMN + 1

_COLUMNS = np.arange(GRID_COLUMNS)
_MEASUREMENT_ERROR = 0.3  # dots, for a character that matches well
_RULE_HEIGHT = 11 * SAMPLES_PER_DOT + 1  # an upright line this long is a frame, not a character
_STROKE_LENGTH = CELL_WIDTH + 5


def _covariance(shift: float, stretch: float, bend: float) -> Floats:
    """Return the covariance of the columns, in dots, for errors of these three usual sizes."""
    offsets = _COLUMNS - SEED_COLUMN
    nearness = np.exp(-0.5 * (np.subtract.outer(offsets, offsets) / 6) ** 2)
    stretching = np.outer(offsets, offsets) * (stretch * CELL_DOTS_ACROSS) ** 2
    return np.asarray(shift**2 + stretching + bend**2 * nearness)


_AT_SEED = _covariance(shift=0.4, stretch=0.03, bend=0.5)
_AFTER_SLIP = _covariance(shift=0.5, stretch=0.02, bend=1.5)
_PER_ROW = _covariance(shift=0.35, stretch=0.004, bend=0.12)


def _long_strokes(ink: Floats) -> Floats:
    """Return the ink of nearly level lines that are longer than a character."""
    strokes = np.zeros_like(ink)
    for rise in range(-3, 4):
        line = np.zeros((7, _STROKE_LENGTH), np.uint8)
        cv2.line(line, (0, 3 - rise), (_STROKE_LENGTH - 1, 3 + rise), (1,))
        strokes = np.maximum(strokes, cv2.morphologyEx(ink, cv2.MORPH_OPEN, line))
    return strokes


@dataclass(frozen=True)
class Grid:
    """The cells of one row."""

    centres: Points  # one for each column
    down: complex  # from one row of dots to the next
    covariance: Floats
    is_struck: bool = False  # whether a line runs along the row, and has to be taken out

    @staticmethod
    def straight(centre: complex, across: complex, down: complex) -> "Grid":
        """Return an even row whose place is known only around the seed, which is at `centre`."""
        return Grid(centre + (_COLUMNS - SEED_COLUMN) * across, down, _AT_SEED)

    @property
    def across(self) -> complex:
        """The vector from one column to the next, near the seed."""
        return complex(self.centres[SEED_COLUMN + 2] - self.centres[SEED_COLUMN - 2]) / 4

    @property
    def error(self) -> Floats:
        """How far each column may be from its place, in dots."""
        return np.sqrt(np.diag(self.covariance))

    def moved(self, shift: complex | Points) -> "Grid":
        """Move all the cells, or each by itself, by so many dots right and down."""
        right = np.gradient(self.centres) / CELL_DOTS_ACROSS
        return replace(self, centres=self.centres + shift.real * right + shift.imag * self.down)

    def advanced(self, dots: float) -> "Grid":
        """Predict the row that lies so many dots farther down the paper."""
        return Grid(self.centres + dots * self.down, self.down, self.covariance + _PER_ROW)

    def loosened(self) -> "Grid":
        """Trust the row's shape much less, because some of its ink is out of step with it."""
        return replace(self, covariance=self.covariance + _AFTER_SLIP)

    def corrected(self, seen: Integers, shifts: Points, weights: Floats) -> "Grid":
        """Take in that characters were seen in some columns, so many dots from their places.

        A weight is at most 1, which is for a character that matches well.
        """
        right = np.gradient(self.centres)[seen] / CELL_DOTS_ACROSS
        surprise = shifts.real * right + shifts.imag * self.down
        noise = np.diag(_MEASUREMENT_ERROR**2 / weights)
        gain = np.linalg.solve(self.covariance[np.ix_(seen, seen)] + noise, self.covariance[seen]).T
        return replace(
            self,
            centres=self.centres + gain @ surprise,
            covariance=self.covariance - gain @ self.covariance[seen],
        )

    def points(self, columns: range, height: int) -> Points:
        """Return the places of the samples in a band over these columns, `height` samples high."""
        samples = np.arange(len(columns) * CELL_WIDTH)
        positions = columns.start - 0.5 + (samples + 0.5) / CELL_WIDTH
        beyond = positions - positions.clip(0, GRID_COLUMNS - 1)  # the grid goes on straight there
        line = np.interp(positions, _COLUMNS, self.centres) + beyond * self.across
        return np.asarray(line + sample_positions(height)[:, None] * self.down)

    def band(self, pyramid: Pyramid, columns: range, height: int) -> Floats:
        """Return the ink along the row, straightened, and without the sides of any frame."""
        spare = _RULE_HEIGHT // 2
        level = pyramid.level_for(abs(self.across))
        ink = level.ink_at(self.points(columns, height + 2 * spare))
        ink = ink - cv2.morphologyEx(ink, cv2.MORPH_OPEN, np.ones((_RULE_HEIGHT, 1), np.uint8))
        if self.is_struck:
            ink = ink - _long_strokes(ink)
        return ink[spare:-spare]

    def cells(self, pyramid: Pyramid, columns: range) -> Floats:
        """Return the whitened ink of each of these columns."""
        band = self.band(pyramid, columns, CELL_HEIGHT)
        return whiten(band.reshape(CELL_HEIGHT, len(columns), CELL_WIDTH).transpose(1, 0, 2))
