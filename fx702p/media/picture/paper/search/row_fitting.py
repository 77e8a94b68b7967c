"""Fits the grid of one row to its ink.

The cells are matched and the grid is corrected, in turn, a few times. Only columns whose place is
known well enough are matched, so a fit that starts from one word spreads outwards from it. Only
the better matches correct the grid, since a cell that is out of step still matches something.
"""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from fx702p.media.picture.arrays import Flags, Floats
from fx702p.media.picture.paper.pyramid import Pyramid
from fx702p.media.picture.paper.search.grid import GRID_COLUMNS, SEED_COLUMN, Grid
from fx702p.media.picture.paper.typeface import (
    CELL_DOTS_ACROSS,
    CELL_HEIGHT,
    CELL_WIDTH,
    DOT_COUNTS,
    DOWN,
    IS_SOLID,
    SAMPLES_PER_DOT,
    Matches,
    Typeface,
)

ALL_COLUMNS = range(GRID_COLUMNS)
NEAR_SEED = range(SEED_COLUMN - 3, SEED_COLUMN + 3)

_POSSIBLE_LIKENESS = 0.62  # of a character that may correct the grid
_LEAST_LIKENESS = 0.7  # of a good character
_LIKENESS_SPREAD = 0.12  # how far a good character may fall below the usual likeness
_CONTRAST_RANGE = (0.3, 2.5)  # of a good character, as shares of the usual contrast
_MOST_ERROR = 1.0  # dots; a column whose place is less certain is not matched yet
_CLOSE_ENOUGH = 0.2  # dots; a smaller correction ends the fit

# These are shares of the ink of an average character.
_TRACE_OF_INK = 0.15
_PLAIN_INK = 0.4


@dataclass(frozen=True)
class Look:
    """How a strip's good characters have lately looked."""

    likeness: float
    contrast: float


@dataclass(frozen=True)
class FoundRow:
    """A row of the grid, with the best match in each column."""

    grid: Grid
    matches: Matches
    is_good: Flags  # for each column, whether it plainly holds one of the printer's characters
    is_inked: Flags  # for each column, whether it holds about as much ink as a letter
    look: Look  # of the strip near this row
    is_print: bool = True  # if not, the row is blank or holds something else

    @property
    def is_solid(self) -> Flags:
        """For each column, whether it holds a good character that no speck could fake."""
        return np.asarray(self.is_good & IS_SOLID[self.matches.character])

    @property
    def solid_likeness(self) -> Floats:
        """For each column, the likeness of its solid character, or 0 if it has none."""
        return np.where(self.is_solid, self.matches.likeness, 0)

    @property
    def is_bad(self) -> Flags:
        """For each column, whether it holds ink that is not plainly a character."""
        return self.is_inked & ~self.is_good

    def reach(self, columns: range, limits: range) -> range:
        """Widen `columns`, within `limits`, over the ink that goes on from them in this row."""
        marked = np.flatnonzero(self.is_inked | self.is_good).tolist()
        first, last = columns[0], columns[-1]
        for left, right in pairwise(marked):  # a gap of one column is a space within the text
            if left <= last < right < limits.stop and right - left <= 2:
                last = right
        for right, left in pairwise(reversed(marked)):
            if limits.start <= left < first <= right and right - left <= 2:
                first = left
        return range(first, last + 1)


@dataclass(frozen=True)
class RowFitter:
    """Fits rows of one page with one typeface."""

    pyramid: Pyramid
    typeface: Typeface

    def fit_seed(self, grid: Grid, columns: range = ALL_COLUMNS) -> FoundRow:
        """Fit the row that a seed lies in, taking the contrast from the seed itself."""
        matches = self.typeface.match(grid.cells(self.pyramid, NEAR_SEED))
        contrast = float(np.average(matches.contrast, weights=matches.ink**2 + 1e-9))
        return self.fit(grid, Look(_LEAST_LIKENESS, max(contrast, 1e-3)), columns, rounds=6)

    def fit(self, grid: Grid, look: Look, columns: range, rounds: int) -> FoundRow:
        """Fit a row in at most so many rounds. The columns outside `columns` count as blank."""
        usual_ink = look.contrast * self.typeface.usual_length
        cells = np.zeros((GRID_COLUMNS, CELL_HEIGHT * CELL_WIDTH), np.float32)
        for remaining in reversed(range(rounds + 1)):
            cells[columns] = grid.cells(self.pyramid, columns)
            matches = self.typeface.match(cells, _TRACE_OF_INK * usual_ink)
            is_possible = (
                (matches.likeness >= _POSSIBLE_LIKENESS)
                & (matches.contrast >= _CONTRAST_RANGE[0] * look.contrast)
                & (matches.contrast <= _CONTRAST_RANGE[1] * look.contrast)
                & (grid.error <= _MOST_ERROR)
            )
            if not (remaining and is_possible.any()):
                break
            before, grid = grid, _corrected(grid, cells, matches, is_possible)
            is_near = grid.error <= _MOST_ERROR
            has_ink = matches.ink > _TRACE_OF_INK * usual_ink
            moved = abs(grid.centres - before.centres) / abs(grid.across) * CELL_DOTS_ACROSS
            has_changed = (moved > _CLOSE_ENOUGH) | (before.error > _MOST_ERROR)
            if not (has_changed & is_near & has_ink).any():
                break
        least = max(look.likeness - _LIKENESS_SPREAD, _LEAST_LIKENESS)
        is_good = is_possible & (matches.likeness >= least)
        return FoundRow(grid, matches, is_good, matches.ink > _PLAIN_INK * usual_ink, look)


def _corrected(grid: Grid, cells: Floats, matches: Matches, is_possible: Flags) -> Grid:
    """Move a grid to its better characters, and take their height and slant.

    What a template leaves unexplained is compared with how the template would change if it
    were moved, stretched or slanted a little. This is one step of the Lucas-Kanade method.
    """
    among_best = np.quantile(matches.likeness[is_possible], 0.75, method="lower")
    seen = np.flatnonzero(is_possible & (matches.likeness >= among_best - _LIKENESS_SPREAD))
    shape = (-1, CELL_HEIGHT, CELL_WIDTH)
    templates = matches.template[seen].reshape(shape)
    left_over = (cells[seen] / matches.contrast[seen, None]).reshape(shape) - templates
    slope_down, slope_across = np.array(np.gradient(templates, 1 / SAMPLES_PER_DOT, axis=(1, 2)))

    def amount(change: Floats) -> Floats:
        return np.asarray(-(left_over * change).sum(axis=(1, 2)) / (change**2).sum(axis=(1, 2)))

    quality = np.minimum((matches.likeness[seen] - 0.55) / 0.35, 1) ** 2
    weights = quality * np.minimum(DOT_COUNTS[matches.character[seen]] / 12, 1)
    shifts = matches.shift[seen] + amount(slope_across) + 1j * amount(slope_down)
    grid = grid.corrected(seen, shifts, weights)

    shares = weights / (weights.sum() + 2)  # so that a few characters change little
    stretch = float(shares @ amount(slope_down * DOWN[:, None]))
    slant = float(shares @ amount(slope_across * DOWN[:, None]))
    return replace(grid, down=grid.down * (1 + stretch) + slant * grid.across / CELL_DOTS_ACROSS)


def likeness_of(row: FoundRow, columns: range) -> float:
    """Return how like the printer's the ink of a row is. More ink counts for more."""
    weights = row.matches.ink[columns] ** 2 + 1e-9
    return float(np.average(row.matches.likeness[columns], weights=weights))
