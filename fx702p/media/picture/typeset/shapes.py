"""Tells look-alikes apart by comparing them with sure characters of the same page.

The reading model knows no typeface well enough to tell I from 1 in `A(I)`. But the page shows what
its own look like: the I of `INP` can be nothing else, and nor can the 1 of a line number. Such
characters are *samples*. An unsure character is compared with the samples of each of its readings,
and a reading becomes likelier the more closely its best sample matches (nearest neighbour).
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

import cv2
import numpy as np

from fx702p.media.picture.arrays import Floats, Pixels
from fx702p.media.picture.readings import Cell, CellReading
from fx702p.media.picture.typeset.runs import Mark

# Within each group, the model can take one character for another and be sure of it.
LOOKALIKES = (
    "1I",
    "0O",
    ";:",
    ",.",
    "=≠",
    "↑1",
    "+↑",
    "T↑",
    "X*",
    ":=",
    "(C",
    "(<",
    ")>",
    "5S",
    "8B",
    "2Z",
    "<≤",
    ">≥",
)
COST_OF_LOOKALIKE = 1.8  # at most, however sure the model is

_SIZE = 32  # pixels, to which a row's height is scaled
_CAPITAL, _TALL = 0.62, 0.45  # shares of that height
_BLUR = 0.8  # pixels, so that a shift by part of a pixel matters little
_TOP_HEAVY = 0.43  # of a sign's height, down to where most of its ink is
_SEVERAL = 4  # samples

# The distance between two shapes is 1 less their correlation.
_LEAST_SPREAD = 0.002  # between two prints of one character, however clean the page
_STRANGER, _SPREADS_OF_A_STRANGER = 0.035, 5  # at least, for a character that has no sample
_FARTHEST = 1.6  # times a stranger's. A blot is far from every sample, which says nothing more
_WEIGHT = 1.6  # a sample that is e times nearer takes so much from the cost


def with_lookalikes(cell: Cell) -> Cell:
    """Return a cell that has each of its look-alikes among its alternatives."""
    costs = {reading.character: reading.cost for reading in cell.readings}
    for group in LOOKALIKES:
        if cell.character and cell.character in group:
            for other in group:
                costs[other] = min(costs.get(other, COST_OF_LOOKALIKE), COST_OF_LOOKALIKE)
    return cheapest_first(costs)


def cheapest_first(costs: dict[str, float]) -> Cell:
    """Return the cell whose possible characters have these costs."""
    least = min(costs.values())
    ordered = sorted(costs.items(), key=lambda item: item[1])
    return Cell(tuple(CellReading(character, cost - least) for character, cost in ordered))


class Samples:
    """The shapes of a page's sure characters."""

    def __init__(self, marks: Iterable[Mark], row_height: float) -> None:
        self._scale = _SIZE / row_height
        shapes = defaultdict(list)
        for mark in marks:
            if mark.ink is not None:
                shapes[mark.cell.character].append(self._shape(mark.ink))
        self._shapes = {character: np.array(each) for character, each in shapes.items()}
        nearest = [
            np.sort(1 - each @ each.T)[:, 1] for each in self._shapes.values() if len(each) > 1
        ]
        self._spread = max(np.median(np.concatenate(nearest)) if nearest else 0, _LEAST_SPREAD)
        self._stranger = max(_STRANGER, _SPREADS_OF_A_STRANGER * self._spread)

    def weighed(self, mark: Mark) -> Mark:
        """Return a mark whose readings cost more or less, by how like their samples it is."""
        readings = mark.cell.readings
        if mark.ink is None or len(readings) < 2:
            return mark
        shape = self._shape(mark.ink)
        costs = {
            reading.character: reading.cost
            + _WEIGHT * np.log(self._distance(shape, reading.character))
            for reading in readings
        }
        if "+" in costs and "↑" in costs and self._is_top_heavy(mark.ink):
            costs["↑"] = min(costs["↑"], costs["+"] - 1)
        return replace(mark, cell=cheapest_first(costs))

    @staticmethod
    def _is_top_heavy(ink: Pixels) -> bool:
        """Tell ↑ from + by its head. Neither has samples, since a line parses with either."""
        rows = ink.sum(axis=1, dtype=float)
        rows = np.trim_zeros(rows)
        height_of_weight = np.average(np.arange(len(rows)) + 0.5, weights=rows**2) / len(rows)
        return bool(height_of_weight < _TOP_HEAVY)

    def _distance(self, shape: Floats, character: str) -> float:
        """Return the distance to a character's nearest sample."""
        if character not in self._shapes:
            return float(self._stranger)
        distances = np.sort(1 - self._shapes[character] @ shape)
        # Among several samples one may be wrong, so the nearest is passed over.
        distance = distances[1 if len(distances) >= _SEVERAL else 0]
        return float(np.clip(distance, self._spread, _FARTHEST * self._stranger))

    def _scale_for(self, ink: Pixels) -> float:
        """Scale a tall character by its own height, since print shrinks across a photograph."""
        height = np.ptp(np.flatnonzero(ink.any(axis=1))) + 1
        is_tall = height * self._scale > _TALL * _SIZE
        return float(_CAPITAL * _SIZE / height) if is_tall else self._scale

    def _shape(self, ink: Pixels) -> Floats:
        """Return the ink of a character, centred and scaled, as a vector of length 1."""
        moments = cv2.moments(ink)
        x, y = moments["m10"] / moments["m00"], moments["m01"] / moments["m00"]
        # It is drawn at twice the size and then shrunk, which keeps thin strokes.
        scale = 2 * self._scale_for(ink)
        matrix = np.array([[scale, 0, _SIZE - scale * x], [0, scale, _SIZE - scale * y]])
        large = cv2.warpAffine(ink.astype(np.float32), matrix, (2 * _SIZE, 2 * _SIZE))
        shape = cv2.GaussianBlur(large, (0, 0), 2 * _BLUR)[::2, ::2].ravel()
        return np.asarray(shape / (np.linalg.norm(shape) or 1), np.float32)
