"""Reads the cells of a strip that has been found, and says how sure each reading is.

Every character is scored against a cell by least squares: the ink that its template leaves
unexplained, plus penalties for being shifted or for being darker or fainter than its neighbours.
A blank is the template with no ink. The best score is the reading.

There are two grounds for doubt, and both are measured against the strip's own noise. Another
character may fit almost as well. Or the best may itself leave much ink unexplained, as under a
stain or a crease, and then it is little comfort that the others fit worse.
"""

import numpy as np

from fx702p.language.characters import readable
from fx702p.machine.calculator import printer
from fx702p.media.picture.arrays import Floats
from fx702p.media.picture.paper import Cell, Guess, PaperRow
from fx702p.media.picture.pyramid import Pyramid
from fx702p.media.picture.search.fitting import FoundRow
from fx702p.media.picture.search.grid import GRID_COLUMNS
from fx702p.media.picture.search.strips import Strip
from fx702p.media.picture.search.tracking import has_foreign_ink
from fx702p.media.picture.typeface import CHARACTERS, Typeface

_READINGS = [*map(readable, CHARACTERS), " "]  # the exponent mark is written E
_BLANK = len(CHARACTERS)
_IS_RARE = np.array([character in "_°'!" for character in _READINGS])
_IS_DIGIT = np.array([character.isdigit() for character in CHARACTERS])
_MOST_GUESSES = 6
_PICTURE_HEIGHT = 20  # samples, which is a little more than the step from row to row

# These three are shares of the energy of an average character.
_CONTRAST_PENALTY = 0.12  # for having no contrast, or twice the neighbours'
_SHIFT_PENALTY = 0.04  # for a shift of one dot
_LEAST_NOISE = 0.03  # however clean the picture

# These are shares of the noise, which is the ink that a character usually leaves unexplained.
_RARITY_PENALTY = 0.1
_CLEAR_MARGIN = 0.2  # a character that fits worse by this much is ruled out
_SMUDGE = 2.6  # a cell with this much unexplained ink is doubtful


def read_strip(strip: Strip, pyramid: Pyramid) -> list[PaperRow]:
    """Return a strip's rows, from its first that has print to its last."""
    typeface = Typeface(strip.style, step=0.25)
    columns = _paper_columns(strip)
    printed = [index for index, row in enumerate(strip.rows) if row.is_print]
    costs = {index: _costs(strip.rows[index], columns, typeface, pyramid) for index in printed}
    every = np.concatenate(list(costs.values()))
    inked = every[every.argmin(axis=1) != _BLANK]
    noise = max(float(np.median(inked.min(axis=1))), _LEAST_NOISE)
    rows = []
    for index in range(printed[0], printed[-1] + 1):
        row = strip.rows[index]
        level = pyramid.level_for(abs(row.grid.across))
        picture = level.grey_at(row.grid.points(columns, _PICTURE_HEIGHT))
        if row.is_print:
            cells = [_cell(cell_costs, noise) for cell_costs in costs[index]]
            rows.append(PaperRow(tuple(cells), picture))
        elif has_foreign_ink(row, strip.columns):
            rows.append(PaperRow((), picture, "has ink that could not be read, and is left blank"))
        else:
            rows.append(PaperRow((), picture))
    return rows


def _paper_columns(strip: Strip) -> range:
    """Return the paper's 20 columns, whose first is the leftmost with print unless it is a listing.

    A listed line has its number in the first four columns, and leaves the fifth blank.
    """
    used = strip.columns
    is_good = np.array([row.is_good for row in strip.printed])
    is_digit = is_good & np.array([_IS_DIGIT[row.matches.character] for row in strip.printed])
    first = used.start
    for start in range(max(used.start - 3, 0), used.start + 1):
        gap = start + printer.INDENT - 1
        if gap + 1 < used.stop <= start + printer.COLUMNS:
            is_numbered = is_digit[:, gap - 1] & ~is_good[:, gap] & is_good[:, gap + 1]
            is_numbered &= (is_digit | ~is_good)[:, start:gap].all(axis=1)
            is_tail = ~is_good[:, used.start : gap + 1].any(axis=1)
            if is_numbered.sum() >= 2 and (is_numbered | is_tail).mean() > 0.6:
                first = start
    first = min(first, GRID_COLUMNS - printer.COLUMNS)
    return range(first, first + printer.COLUMNS)


def _neighbours_contrast(row: FoundRow, columns: range) -> Floats:
    """Return how dark a character should be in each column, to judge by those near it."""
    distances = np.subtract.outer(columns, np.arange(GRID_COLUMNS))
    weights = np.exp(-0.5 * (distances / 3) ** 2) * row.is_solid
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
    unexplained = float(costs.min())
    costs = costs + _IS_RARE * _RARITY_PENALTY * noise
    margins = (costs - costs.min()) / (_CLEAR_MARGIN * max(noise, unexplained))
    guesses: dict[str, Guess] = {}
    for index in np.argsort(margins)[:_MOST_GUESSES]:
        guesses.setdefault(_READINGS[index], Guess(_READINGS[index], float(margins[index])))
    ranked = tuple(guesses.values())
    is_smudged = unexplained > _SMUDGE * noise
    return Cell(ranked, is_smudged or ranked[1].cost < 1, is_smudged)
