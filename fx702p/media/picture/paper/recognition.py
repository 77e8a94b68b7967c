"""Reads the cells of a strip that has been found, and says how sure each reading is.

Every character is scored against a cell by least squares: the ink that its template leaves
unexplained, plus penalties for being shifted or for being darker or fainter than its neighbours.
A blank is the template with no ink. The best score is the reading.

A cell is doubtful if another character fits almost as well. How close that is depends on the
noise, which is the ink that a character of this strip usually leaves unexplained. Where the best
fit itself leaves much more, as under a stain or a crease, a far wider margin is asked of it.
"""

import math
import re

import numpy as np

from fx702p.language.characters import readable
from fx702p.media.picture.arrays import Floats, Pixels
from fx702p.media.picture.paper.losses import Reading, warnings_on
from fx702p.media.picture.paper.pyramid import Pyramid
from fx702p.media.picture.paper.search.grid import GRID_COLUMNS
from fx702p.media.picture.paper.search.row_fitting import FoundRow
from fx702p.media.picture.paper.search.strip import Strip
from fx702p.media.picture.paper.typeface import CHARACTERS, Typeface
from fx702p.media.picture.readings import PICTURE_MARGIN, SMALL_MARKS, Cell, CellReading, PaperRow

_READINGS = [*map(readable, CHARACTERS), " "]  # the exponent mark is written E
_BLANK = len(CHARACTERS)
_IS_RARE = np.array([character in "_°'!" for character in _READINGS])
_LONE_MARK = re.compile(f"(?<![^ ])[{SMALL_MARKS}](?![^ ])")
# For a column of the paper that lies beyond the strip's print. Its ink was not looked at,
# so its only alternative, should the cell come to be doubted, is an unknown character.
_EMPTY = Cell((CellReading(" ", 0), CellReading("?", math.inf)))
_MOST_READINGS = 10
_PICTURE_HEIGHT = 20  # samples, which is a little more than the step from row to row

# These are shares of the energy of an average character.
_CONTRAST_PENALTY = 0.12  # for having no contrast, or twice the neighbours'
_SHIFT_PENALTY = 0.04  # for a shift of one dot
_LEAST_NOISE = 0.03  # however clean the picture
_MOST_NOISE_OF_BLANK = 0.1  # the noise of characters is mostly in their ink, which a blank lacks

# These are shares of the noise.
_RARITY_PENALTY = 0.1
_CLEAR_MARGIN = 0.23  # a character that fits worse by this much is ruled out
_SMUDGE = 2.0  # a cell with this much unexplained ink needs a wider margin
_MARGIN_UNDER_SMUDGE = 3  # times as wide


def read_strip(strip: Strip) -> list[PaperRow]:
    """Return a strip's rows, from its first that has print to its last."""
    typeface, pyramid = Typeface(strip.style, step=0.25), strip.pyramid
    papers = strip.papers
    costs = [
        _costs(row, columns, typeface, pyramid)
        for row, columns in zip(strip.printed, papers, strict=True)
    ]
    every = np.concatenate(costs)
    characters = every[every.argmin(axis=1) != _BLANK].min(axis=1)
    noise = max(float(np.median(characters)), _LEAST_NOISE) if len(characters) else _LEAST_NOISE
    printed = zip(papers, costs, strict=True)
    readings, columns = [], papers[0]
    for row in strip.rows:
        cells: tuple[Cell, ...] = ()
        if row.is_print:
            columns, row_costs = next(printed)
            own = row.reach(strip.columns, columns)
            cells = tuple(
                _cell(cell_costs, noise) if column in own else _EMPTY
                for column, cell_costs in zip(columns, row_costs, strict=True)
            )
        readings.append(Reading(row, columns, cells))
    warnings = warnings_on(readings, strip, typeface)
    return [
        PaperRow(_with_specks_doubted(reading.cells), _picture(reading, pyramid), warning)
        for reading, warning in zip(readings, warnings, strict=True)
    ]


def _picture(reading: Reading, pyramid: Pyramid) -> Pixels:
    """Return a row as it stands on the page, with a margin in which lost ink would show."""
    grid, columns = reading.row.grid, reading.columns
    shown = range(columns.start - PICTURE_MARGIN, columns.stop + PICTURE_MARGIN)
    return pyramid.level_for(abs(grid.across)).grey_at(grid.points(shown, _PICTURE_HEIGHT))


def _neighbours_contrast(row: FoundRow, columns: range) -> Floats:
    """Return how dark a character should be in each column, to judge by those near it."""
    distances = np.subtract.outer(columns, np.arange(GRID_COLUMNS))
    weights = np.where(row.is_solid, np.exp(-0.5 * (distances / 3) ** 2), 0)
    usual_weight = 0.5
    total = weights @ row.matches.contrast + usual_weight * row.look.contrast
    return np.asarray(total / (weights.sum(axis=1) + usual_weight))


def _costs(row: FoundRow, columns: range, typeface: Typeface, pyramid: Pyramid) -> Floats:
    """Return how badly each character, and last a blank, fits each cell of a row."""
    scale = _neighbours_contrast(row, columns) * typeface.usual_length
    cells = np.divide(row.grid.cells(pyramid, columns), scale[:, None], dtype=np.float32)
    energy = (cells**2).sum(axis=1)
    lengths = typeface.lengths / typeface.usual_length
    # The least of |cell - a·template|² + penalty·(a - 1)² over the contrast a.
    overlap = np.maximum(typeface.projections(cells) * lengths + _CONTRAST_PENALTY, 0)
    gains = overlap**2 / (lengths**2 + _CONTRAST_PENALTY) - _CONTRAST_PENALTY
    gains -= _SHIFT_PENALTY * abs(typeface.shifts[:, None]) ** 2
    gains[1:, typeface.is_narrow] = -np.inf
    return np.column_stack([energy[:, None] - gains.max(axis=1), energy])


def _cell(costs: Floats, noise: float) -> Cell:
    """Rank the characters for one cell, with costs that are measured against the noise."""
    unexplained = float(costs.min())
    widening = _MARGIN_UNDER_SMUDGE if unexplained > _SMUDGE * noise else 1
    if costs.argmin() == _BLANK:
        noise = min(noise, _MOST_NOISE_OF_BLANK)
    costs = costs + np.where(_IS_RARE, _RARITY_PENALTY * noise, 0)
    margins = (costs - costs.min()) / (widening * _CLEAR_MARGIN * max(noise, unexplained))
    readings: dict[str, CellReading] = {}
    for index in [*np.argsort(margins)[:_MOST_READINGS], _BLANK]:
        readings.setdefault(_READINGS[index], CellReading(_READINGS[index], float(margins[index])))
    ranked = tuple(readings.values())
    return Cell(ranked, is_doubtful=ranked[1].is_likely)


def _with_specks_doubted(cells: tuple[Cell, ...]) -> tuple[Cell, ...]:
    """Doubt a small mark that stands alone, however well it fits, since dirt may fit too."""
    text = "".join(cell.character for cell in cells)
    specks = {mark.start() for mark in _LONE_MARK.finditer(text)}
    return tuple(cell.as_speck() if at in specks else cell for at, cell in enumerate(cells))
