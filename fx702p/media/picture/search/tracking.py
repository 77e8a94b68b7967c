"""Follows a strip of paper up and down from a seed, one row at a time.

Each row is predicted from the one before. A coarse search finds how far it lies from there,
which copes with creases and with strips that were cut and pasted. Then its cells are matched
and its grid is corrected, in turn, a few times. A row whose ink does not look like the
printer's is passed over, and the strip ends where several in succession do not.

The columns are not known beforehand. They spread from the seed to wherever good characters are
seen, until they are as wide as the paper.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import islice, pairwise

import numpy as np

from fx702p.machine.calculator import printer
from fx702p.media.picture.arrays import Flags, Floats
from fx702p.media.picture.pyramid import Pyramid
from fx702p.media.picture.search.glimpse import glimpse, narrowed
from fx702p.media.picture.search.grid import GRID_COLUMNS, SEED_COLUMN, Grid
from fx702p.media.picture.typeface import (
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
Taken = Callable[[complex], bool]  # tells whether a place belongs to a strip that has been found

_ROW_STEP = 9.3  # dots from one row to the next, until it has been measured
_SEARCH_DOTS = 5  # above and below the prediction
_ON_STEP = 1.5  # dots; a row that is no farther from its prediction is where it should be
_MOST_BLANK_ROWS = 12
_MOST_FOREIGN_ROWS = 3

_POSSIBLE_LIKENESS = 0.62  # of a character that may correct the grid
_LEAST_LIKENESS = 0.7  # of a good character
_LIKENESS_SPREAD = 0.12  # how far a good character may fall below its strip's usual likeness
_CONTRAST_RANGE = (0.4, 2.5)  # of a good character, as shares of the usual contrast
_MOST_ERROR = 1.2  # dots; a column whose place is less certain is not matched yet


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


def seed_row(pyramid: Pyramid, grid: Grid, typeface: Typeface) -> FoundRow:
    """Fit the row that a seed lies in."""
    near = range(SEED_COLUMN - 3, SEED_COLUMN + 3)
    matches = typeface.match(grid.cells(pyramid, near))
    contrast = np.average(matches.contrast, weights=matches.ink**2 + 1e-9)
    look = Look(_LEAST_LIKENESS, float(contrast))
    return fit_row(pyramid, grid, typeface, look, rounds=4)


def fit_row(pyramid: Pyramid, grid: Grid, typeface: Typeface, look: Look, rounds: int) -> FoundRow:
    """Match the cells of a row and correct its grid, in turn."""
    for remaining in reversed(range(rounds + 1)):
        cells = grid.cells(pyramid, ALL_COLUMNS)
        matches = typeface.match(cells)
        strength = matches.contrast / max(look.contrast, 1e-3)
        is_possible = (
            (matches.likeness >= _POSSIBLE_LIKENESS)
            & (strength >= _CONTRAST_RANGE[0])
            & (strength <= _CONTRAST_RANGE[1])
            & (grid.error <= _MOST_ERROR)
        )
        if not (remaining and is_possible.any()):
            break
        grid = _corrected(grid, cells, matches, is_possible)
    least = max(look.likeness - _LIKENESS_SPREAD, _LEAST_LIKENESS)
    is_good = is_possible & (matches.likeness >= least)
    is_inked = matches.ink > 0.5 * look.contrast * typeface.usual_length
    return FoundRow(grid, matches, is_good, is_inked, look)


def _corrected(grid: Grid, cells: Floats, matches: Matches, is_usable: Flags) -> Grid:
    """Move a grid to the characters that are usable, and take their height and slant.

    What a template leaves unexplained is compared with how the template would change if it
    were moved, stretched or slanted a little. This is one step of the Lucas-Kanade method.
    """
    shape = (-1, CELL_HEIGHT, CELL_WIDTH)
    templates = matches.template.reshape(shape)
    left_over = cells.reshape(shape) / np.maximum(matches.contrast, 1e-3)[:, None, None] - templates
    slopes = np.array(np.gradient(templates, 1 / SAMPLES_PER_DOT, axis=(1, 2)))
    slope_down, slope_across = slopes

    def amount(change: Floats) -> Floats:
        return np.asarray(-(left_over * change).sum(axis=(1, 2)) / (change**2).sum(axis=(1, 2)))

    quality = np.clip((matches.likeness - 0.55) / 0.35, 0, 1) ** 2
    weights = np.where(is_usable, quality * np.minimum(DOT_COUNTS[matches.character] / 12, 1), 0)
    shifts = matches.shift + amount(slope_across) + 1j * amount(slope_down)
    grid = grid.corrected(grid.moved(shifts).centres, weights)

    share = weights / (weights.sum() + 3)  # so that a few characters change little
    stretch = float(share @ amount(slope_down * DOWN[:, None]))
    slant = float(share @ amount(slope_across * DOWN[:, None]))
    return replace(grid, down=grid.down * (1 + stretch) + slant * grid.across / CELL_DOTS_ACROSS)


def used_columns(rows: list[FoundRow]) -> range:
    """Return the columns around the seed that hold print, which are at most the paper's width.

    Another strip may stand beside this one, in step with its grid. So the columns with print are
    joined into runs, across the narrowest gaps first, as long as a run fits on the paper.
    """
    is_solid = np.array([row.is_solid for row in rows])
    beside_solid = np.roll(is_solid, 1, axis=1) | np.roll(is_solid, -1, axis=1)
    is_good = np.array([row.is_good for row in rows])
    counts = (is_solid | is_good & beside_solid).sum(axis=0)
    used = np.flatnonzero(counts).tolist() or [SEED_COLUMN]
    runs = {column: range(column, column + 1) for column in used}
    gaps = sorted(pairwise(used), key=lambda gap: (gap[1] - gap[0], -counts[list(gap)].min()))
    for left, right in gaps:
        if len(joined := range(runs[left].start, runs[right].stop)) <= printer.COLUMNS:
            runs |= dict.fromkeys(joined, joined)
    return runs[min(used, key=lambda column: abs(column - SEED_COLUMN))]


def likeness_of(rows: list[FoundRow], columns: range) -> float:
    """Return how like the printer's the ink of some rows is. More ink counts for more."""
    likeness = np.array([row.matches.likeness[columns] for row in rows])
    energy = np.array([row.matches.ink[columns] for row in rows]) ** 2
    return float(np.average(likeness, weights=energy + 1e-9))


class Tracker:
    """Follows one strip."""

    def __init__(self, pyramid: Pyramid, typeface: Typeface, is_taken: Taken) -> None:
        self._pyramid, self._typeface, self._is_taken = pyramid, typeface, is_taken
        self._printed: list[FoundRow] = []
        self._columns = range(SEED_COLUMN, SEED_COLUMN + 1)
        self._steps = [_ROW_STEP]

    def follow(self, grid: Grid, most_rows: int | None = None) -> list[FoundRow]:
        """Return the rows from the top, with the blank and foreign ones between and beyond.

        `grid` is that of a seed, and `most_rows` limits how far to go on each side of it.
        """
        start = self._accept(seed_row(self._pyramid, grid, self._typeface))
        below = list(islice(self._rows_after(start, 1), most_rows))
        above = list(islice(self._rows_after(start, -1), most_rows))
        return [*reversed(above), start, *below]

    def _accept(self, row: FoundRow) -> FoundRow:
        """Let a row of print tell the strip's columns and look."""
        self._printed.append(row)
        if np.delete(row.is_good, self._columns).any():
            self._columns = used_columns(self._printed)
        solid = [column for column in self._columns if row.is_solid[column]]
        if not solid:
            return row
        share = 1.0 if len(self._printed) == 1 else len(solid) / (len(solid) + 8)
        likeness = float(np.median(row.matches.likeness[solid])) - row.look.likeness
        contrast = float(np.median(row.matches.contrast[solid])) - row.look.contrast
        look = Look(row.look.likeness + share * likeness, row.look.contrast + share * contrast)
        return replace(row, look=look)

    def _rows_after(self, last: FoundRow, direction: int) -> Iterator[FoundRow]:
        predicted, blank, foreign = last.grid, 0, 0
        while blank <= _MOST_BLANK_ROWS and foreign <= _MOST_FOREIGN_ROWS:
            step = float(np.median(self._steps[-9:]))
            predicted = predicted.advanced(direction * step)
            if self._is_taken(predicted.centres[self._columns].mean()):
                return
            for row in self._candidates(predicted, last.look):
                moved = (row.grid.centres - predicted.centres)[self._columns].mean()
                drop = float((moved / predicted.down).real)
                if self._is_print(row, is_expected=abs(drop) <= _ON_STEP and not foreign):
                    if not (blank or foreign):
                        self._steps.append(step + direction * drop)
                    last = self._accept(row)
                    predicted, blank, foreign = last.grid, 0, 0
                    yield last
                    break
            else:
                row = self._fit(predicted, last.look, rounds=0)
                if row.is_inked[self._columns].sum() >= 2:
                    foreign += 1
                else:
                    blank += 1
                yield replace(row, is_print=False)

    def _candidates(self, predicted: Grid, look: Look) -> Iterator[FoundRow]:
        """Yield the ways in which the next row may lie, the likeliest first."""
        yield self._fit(self._searched(predicted), look, rounds=2)
        yield (as_predicted := self._fit(predicted, look, rounds=1))
        if as_predicted.is_inked[self._columns].sum() >= 2:
            yield self._fit(self._searched(replace(predicted, is_struck=True)), look, rounds=2)

    def _fit(self, grid: Grid, look: Look, rounds: int) -> FoundRow:
        return fit_row(self._pyramid, grid, self._typeface, look, rounds)

    def _searched(self, predicted: Grid) -> Grid:
        """Move a prediction to where the most characters stand in its columns."""
        columns = range(max(self._columns.start - 2, 0), min(self._columns.stop + 2, GRID_COLUMNS))
        height = CELL_HEIGHT + 2 * _SEARCH_DOTS * SAMPLES_PER_DOT
        likeness, ink = glimpse(narrowed(predicted.band(self._pyramid, columns, height)))
        worth = np.maximum(likeness - 0.5, 0) ** 2 * ink
        # The positions within half a cell of each column are added up over the columns.
        half = CELL_DOTS_ACROSS // 2
        by_column = worth[:, half + 1 : -half - 1].reshape(len(worth), -1, CELL_DOTS_ACROSS)
        drops = np.linspace(-_SEARCH_DOTS, _SEARCH_DOTS, len(worth))
        shifts = np.arange(-half, half + 1) + 1j * drops[:, None]
        scores = by_column.sum(axis=1) / (1 + (abs(shifts) / 4) ** 2)
        return predicted.moved(complex(shifts.flat[scores.argmax()]))

    def _is_print(self, row: FoundRow, is_expected: bool) -> bool:
        """Tell the printer's characters from other ink. More is asked of an unexpected row."""
        first, stop = self._columns.start, self._columns.stop
        # A row may use columns that no other has, as far as the paper's width allows.
        possible = slice(max(stop - printer.COLUMNS, 0), first + printer.COLUMNS)
        good, solid = row.is_good[possible].sum(), row.is_solid[possible].sum()
        bad = (row.is_inked & ~row.is_good)[first:stop].sum()
        if is_expected and not row.grid.is_struck:
            return bool(good >= 1 and (bad == 0 or solid >= bad / 2))
        return bool(solid >= 2 and solid >= 1.5 * bad)
