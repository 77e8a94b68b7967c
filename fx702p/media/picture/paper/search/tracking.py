"""Follows a strip of paper up and down from a seed, one row at a time.

Each row is predicted from the one before. A coarse search finds how far it lies from there,
which copes with creases and with strips that were cut and pasted, and then the row is fitted.
A row whose ink does not look like the printer's is passed over, and the strip ends where several
in succession do not.

The columns are not known beforehand. They spread from the seed to wherever good characters are
seen, until they are as wide as the paper.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice, pairwise
from statistics import median

import numpy as np

from fx702p.machine.calculator import printer
from fx702p.media.picture.arrays import Flags
from fx702p.media.picture.paper.search.grid import GRID_COLUMNS, SEED_COLUMN, Grid
from fx702p.media.picture.paper.search.row_fitting import (
    ALL_COLUMNS,
    FoundRow,
    Look,
    RowFitter,
    likeness_of,
)
from fx702p.media.picture.paper.search.shifting import shifted_by_column, shifted_whole
from fx702p.media.picture.paper.typeface import IS_SOLID

Taken = Callable[[complex], bool]  # tells whether a place belongs to a strip that has been found
TRIAL_ROWS = 4  # on each side of a seed

_MOST_BLANK_ROWS = 12  # in succession, within a strip
_MOST_FOREIGN_ROWS, _MOST_FOREIGN_ROWS_IN_TRIAL = 3, 1
_EDGE = 6  # columns that are watched beyond the paper, in case a piece was pasted out of line
_STEPS_REMEMBERED = 9  # the step to the next row is the median of so many
_CHARACTERS_FOR_HALF_A_LOOK = 8  # a row with so many moves the strip's look half way to its own

# These are counts of a row's cells.
_LEAST_FOREIGN_CELLS = 2  # one may be a speck
_LEAST_LONE_MARKS = 3  # in a row of small marks at the end of a strip, after a blank one
_MOST_BAD_IN_SURE_ROW = 1  # no other way for the row to lie is tried then
_LEAST_SOLID_IF_UNEXPECTED = 2
_WIDEST_ROW = printer.COLUMNS + 1  # a speck may touch its end

# A row needs so many solid characters for each bad cell.
_SOLID_PER_BAD, _SOLID_PER_BAD_IF_UNEXPECTED = 0.5, 1.5

# These are rounds of fitting. The farther a grid was moved to meet its row, the more it needs.
_ROUNDS_IF_SHIFTED, _ROUNDS_IF_BENT, _ROUNDS_IF_STRUCK, _ROUNDS_AS_PREDICTED = 3, 2, 2, 1

# These are distances along the paper, in dots.
ROW_STEP = 9.3  # from one row to the next, until it has been measured
_LEAST_ROW_STEP = 7  # anything nearer is the same row again
_ON_STEP = 1.7  # a row that is no farther from its prediction is where it should be

# These are amounts of likeness.
_LEAST_ROW_LIKENESS = 0.66
_POOR_ROW_SHORTFALL = 0.2  # how far an expected row may fall below the strip's usual likeness
_WIDE_ROW_SHORTFALL = 0.07  # the same for a row that is wider than the paper
_PLAIN_GAIN = 0.02  # what bending a row must add to its likeness


def used_columns(rows: list[FoundRow]) -> range:
    """Return the columns around the seed that hold print, which are at most the paper's width.

    Another strip may stand beside this one, in step with its grid. So the columns with print are
    joined into runs, across the narrowest gaps first, as long as a run fits on the paper.
    """
    is_solid = np.array([row.is_solid for row in rows])
    is_good = np.array([row.is_good for row in rows])
    is_bad = np.array([row.is_bad for row in rows])
    # A speck has no character beside it, and a typeset letter that fits by chance has bad ones.
    counts = ((is_solid | is_good & _beside(is_solid)) & ~_beside(is_bad)).sum(axis=0)
    used = np.flatnonzero(counts).tolist() or [SEED_COLUMN]
    runs = {column: range(column, column + 1) for column in used}
    gaps = sorted(pairwise(used), key=lambda gap: (gap[1] - gap[0], -counts[list(gap)].min()))
    for left, right in gaps:
        if len(joined := range(runs[left].start, runs[right].stop)) <= printer.COLUMNS:
            runs |= dict.fromkeys(joined, joined)
    return runs[min(used, key=lambda column: abs(column - SEED_COLUMN))]


def _beside(flags: Flags) -> Flags:
    """Tell for each cell whether the one to its left or right is flagged."""
    return np.roll(flags, 1, axis=1) | np.roll(flags, -1, axis=1)


def has_foreign_ink(row: FoundRow, columns: range) -> bool:
    """Tell whether a row that is not print has more ink than a speck would leave."""
    return bool(row.is_inked[columns].sum() >= _LEAST_FOREIGN_CELLS)


def _without_loose_end(rows: list[FoundRow]) -> list[FoundRow]:
    """Drop what follows the last row of print, and any specks that lie apart from that."""
    end = 0
    for index, row in enumerate(rows):
        is_substantial = row.is_solid.any() or row.is_good.sum() >= _LEAST_LONE_MARKS
        if row.is_print and (is_substantial or index == end):
            end = index + 1
    return rows[:end]


class Tracker:
    """Follows one strip."""

    def __init__(self, fitter: RowFitter, is_taken: Taken) -> None:
        self._fitter, self._is_taken = fitter, is_taken
        self._printed: list[FoundRow] = []
        self._columns = range(SEED_COLUMN, SEED_COLUMN + 1)
        self._steps = [ROW_STEP]

    def follow(self, grid: Grid, is_trial: bool = False) -> list[FoundRow]:
        """Return the rows of print from the top, with the blank and foreign ones between.

        `grid` is that of a seed, and a trial goes only a few rows from it.
        """
        start = self._fitter.fit_seed(grid)
        self._columns = used_columns([start])
        start = self._accept(self._unslipped(start))
        most_rows = TRIAL_ROWS if is_trial else None
        most_foreign = _MOST_FOREIGN_ROWS_IN_TRIAL if is_trial else _MOST_FOREIGN_ROWS
        below, above = (
            _without_loose_end(list(islice(self._rows_after(start, way, most_foreign), most_rows)))
            for way in (1, -1)
        )
        return [*reversed(above), start, *below]

    def _possible_columns(self, edge: int = 0) -> range:
        """Return the columns that the paper may have, given those that it has for certain."""
        reach = printer.COLUMNS + edge
        first, stop = self._columns.stop - reach, self._columns.start + reach
        return range(max(first, 0), min(stop, GRID_COLUMNS))

    def _accept(self, row: FoundRow) -> FoundRow:
        """Let a row of print tell the strip's columns and look."""
        self._printed.append(row)
        if np.delete(row.is_good, self._columns).any():
            self._columns = used_columns(self._printed)
        solid = [column for column in self._columns if row.is_solid[column]]
        if not solid:
            return row
        is_first = len(self._printed) == 1
        share = 1.0 if is_first else len(solid) / (len(solid) + _CHARACTERS_FOR_HALF_A_LOOK)
        likeness = float(np.median(row.matches.likeness[solid])) - row.look.likeness
        contrast = float(np.median(row.matches.contrast[solid])) - row.look.contrast
        look = Look(row.look.likeness + share * likeness, row.look.contrast + share * contrast)
        return replace(row, look=look)

    def _rows_after(self, last: FoundRow, direction: int, most_foreign: int) -> Iterator[FoundRow]:
        """Yield the rows below a row, or above it if `direction` is -1."""
        predicted, blank, foreign = last.grid, 0, 0
        while blank <= _MOST_BLANK_ROWS and foreign <= most_foreign:
            step = median(self._steps[-_STEPS_REMEMBERED:])
            if not self._fitter.pyramid.is_on_page(predicted.centres).any():
                return
            predicted = predicted.advanced(direction * step)
            row = self._row_near(predicted, last, follows_foreign=foreign > 0)
            if self._is_taken(row.grid.centres[self._columns].mean()):
                return
            if row.is_print:
                if not (blank or foreign):
                    self._steps.append(self._distance(row.grid, last.grid))
                row = last = self._accept(row)
                predicted, blank, foreign = last.grid, 0, 0
            elif has_foreign_ink(row, self._columns):
                foreign += 1
            else:
                blank += 1
            yield row

    def _row_near(self, predicted: Grid, last: FoundRow, follows_foreign: bool) -> FoundRow:
        """Return the row of print near a prediction, or else whatever lies exactly there."""
        found = []
        for row in map(self._unslipped, self._candidates(predicted, last.look)):
            is_expected = self._distance(row.grid, predicted) <= _ON_STEP and not follows_foreign
            is_new = self._distance(row.grid, last.grid) >= _LEAST_ROW_STEP
            if is_new and self._is_print(row, is_expected):
                if row.is_bad[self._columns].sum() <= _MOST_BAD_IN_SURE_ROW:
                    return row
                found.append(row)
        if found:
            return max(found, key=lambda row: likeness_of(row, self._columns))
        return replace(self._fit(predicted, last.look, rounds=0), is_print=False)

    def _candidates(self, predicted: Grid, look: Look) -> Iterator[FoundRow]:
        """Yield the ways in which a row may lie, the likeliest first."""
        pyramid, columns = self._fitter.pyramid, self._columns
        yield self._fit(shifted_whole(predicted, pyramid, columns), look, _ROUNDS_IF_SHIFTED)
        yield (as_predicted := self._fit(predicted, look, _ROUNDS_AS_PREDICTED))
        if has_foreign_ink(as_predicted, columns):
            struck = replace(predicted, is_struck=True)
            yield self._fit(shifted_whole(struck, pyramid, columns), look, _ROUNDS_IF_STRUCK)

    def _unslipped(self, row: FoundRow) -> FoundRow:
        """Refit a row of which only a part fits, in case the rest is out of step with the grid."""
        columns = row.reach(self._columns, self._possible_columns())
        if not (row.is_solid[columns].any() and row.is_bad[columns].any()):
            return row
        anchor = columns[np.argmax(row.solid_likeness[columns])]
        bent = shifted_by_column(row.grid, self._fitter.pyramid, columns, anchor)
        refitted = self._fit(bent, row.look, _ROUNDS_IF_BENT)
        # A grid can be bent to suit any ink a little better, so the gain has to be plain.
        is_better = likeness_of(refitted, columns) > likeness_of(row, columns) + _PLAIN_GAIN
        has_more = refitted.is_solid[columns].sum() > row.is_solid[columns].sum()
        return refitted if is_better and has_more else row

    def _fit(self, grid: Grid, look: Look, rounds: int) -> FoundRow:
        return self._fitter.fit(grid, look, self._possible_columns(_EDGE), rounds)

    def _distance(self, one: Grid, other: Grid) -> float:
        """Return how many dots lie between two rows, along the paper."""
        between = (one.centres - other.centres)[self._columns].mean()
        return abs(float((between / other.down).real))

    def _is_print(self, row: FoundRow, is_expected: bool) -> bool:
        """Tell the printer's characters from other ink. More is asked of an unexpected row."""
        solid = row.is_solid[self._possible_columns()].sum()
        bad = row.is_bad[self._columns].sum()
        if self._is_tear(row):
            return False
        if not is_expected or row.grid.is_struck:
            return bool(
                solid >= max(_LEAST_SOLID_IF_UNEXPECTED, _SOLID_PER_BAD_IF_UNEXPECTED * bad)
            )
        if solid and solid >= _SOLID_PER_BAD * bad:
            return True
        return self._is_poor_print(row) if bad else self._is_punctuation(row)

    def _is_tear(self, row: FoundRow) -> bool:
        """Tell whether a row is the wavy line that ends a drawn strip, which can pass for πππ."""
        is_too_wide = len(row.reach(self._columns, ALL_COLUMNS)) > _WIDEST_ROW
        is_poor = likeness_of(row, self._columns) < row.look.likeness - _WIDE_ROW_SHORTFALL
        return is_too_wide and is_poor and not row.grid.is_struck

    def _is_poor_print(self, row: FoundRow) -> bool:
        """Tell whether a row with few good characters is still mostly letters and digits."""
        bad_columns = [column for column in self._columns if row.is_bad[column]]
        letters = IS_SOLID[row.matches.character[bad_columns]].sum()
        least = max(row.look.likeness - _POOR_ROW_SHORTFALL, _LEAST_ROW_LIKENESS)
        return bool(letters > len(bad_columns) / 2) and likeness_of(row, self._columns) >= least

    def _is_punctuation(self, row: FoundRow) -> bool:
        """Tell whether a row holds dashes, dots or the like, and not one line such as a frame's."""
        possible = self._possible_columns()
        if not (marks := row.is_good[possible].sum()):
            return False
        without_lines = self._fit(replace(row.grid, is_struck=True), row.look, rounds=0)
        return bool(without_lines.is_good[possible].sum() > marks / 2)
