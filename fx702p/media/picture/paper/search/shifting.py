"""Two coarse searches that bring a predicted row close enough to its ink to be fitted.

Both rest on a glimpse of how much each position in a band looks like a character.
"""

import numpy as np

from fx702p.media.picture.arrays import Floats, Points
from fx702p.media.picture.paper.pyramid import Pyramid
from fx702p.media.picture.paper.search.glimpse import glimpse, narrowed
from fx702p.media.picture.paper.search.grid import Grid
from fx702p.media.picture.paper.typeface import CELL_DOTS_ACROSS, CELL_HEIGHT, SAMPLES_PER_DOT

_CHANCE_LIKENESS = 0.5  # any ink matches some character this well
_CLEAR_LIKENESS = 0.7
_USUAL_SHIFT = 4  # dots; a whole row this far from its prediction needs twice the evidence
_STEP_PENALTY = 0.15  # for moving a dot against the next column, as a share of a character's worth


def _glimpses(
    grid: Grid, pyramid: Pyramid, columns: range, across: int, down: int
) -> tuple[Floats, Floats, Points]:
    """Glimpse each column at every shift up to so many dots each way.

    Returns the likeness and the worth by column, shift down and shift across, and the shifts.
    """
    height = CELL_HEIGHT + 2 * down * SAMPLES_PER_DOT
    band = grid.band(pyramid, range(columns.start - 1, columns.stop + 1), height)
    likeness, ink = glimpse(narrowed(band))
    rights = np.arange(-across, across + 1)
    positions = np.add.outer(np.arange(1, len(columns) + 1) * CELL_DOTS_ACROSS, rights)
    likeness, ink = (values[:, positions].transpose(1, 0, 2) for values in (likeness, ink))
    worth = np.maximum(likeness - _CHANCE_LIKENESS, 0) ** 2 * ink
    return likeness, worth, rights + 1j * np.linspace(-down, down, likeness.shape[1])[:, None]


def shifted_whole(grid: Grid, pyramid: Pyramid, columns: range) -> Grid:
    """Move a row, by up to half a cell each way, to where most characters stand in its columns."""
    _, worth, shifts = _glimpses(grid, pyramid, columns, across=3, down=5)
    scores = worth.sum(axis=0) / (1 + (abs(shifts) / _USUAL_SHIFT) ** 2)
    return grid.moved(complex(shifts.flat[scores.argmax()]))


def shifted_by_column(grid: Grid, pyramid: Pyramid, columns: range, anchor: int) -> Grid:
    """Bend a row through its characters, while the column `anchor` stays about where it is.

    This is the Viterbi algorithm. Each column takes a shift that is next to its neighbour's, so
    that the characters which they meet are worth the most in all.
    """
    likeness, worth, shifts = _glimpses(grid, pyramid, columns, across=6, down=3)
    worth /= worth.max() + 1e-9
    worth[anchor - columns.start, abs(shifts) > 1] = -len(columns)
    distances = abs(np.subtract.outer(shifts.ravel(), shifts.ravel()))
    penalties = np.where(distances < 1.5, _STEP_PENALTY * distances, np.inf)
    totals = [worth[0].ravel()]
    for column_worth in worth[1:]:
        totals.append(column_worth.ravel() + (totals[-1] - penalties).max(axis=1))
    path = [totals.pop().argmax()]
    for total in reversed(totals):
        path.insert(0, (total - penalties[path[0]]).argmax())
    is_seen = likeness.reshape(len(columns), -1)[range(len(columns)), path] >= _CLEAR_LIKENESS
    seen = np.array(columns)[is_seen]
    return grid.loosened().corrected(seen, shifts.flat[path][is_seen], np.full(len(seen), 0.5))
