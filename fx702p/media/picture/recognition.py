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
from fx702p.machine.calculator import printer
from fx702p.media.picture.arrays import Floats
from fx702p.media.picture.pyramid import Pyramid
from fx702p.media.picture.readings import SMALL_MARKS, Cell, Guess, PaperRow
from fx702p.media.picture.search.grid import GRID_COLUMNS
from fx702p.media.picture.search.margins import count_outside, own_text
from fx702p.media.picture.search.row_fitting import FoundRow
from fx702p.media.picture.search.strip import Strip
from fx702p.media.picture.typeface import CHARACTERS, Typeface

_READINGS = [*map(readable, CHARACTERS), " "]  # the exponent mark is written E
_BLANK = len(CHARACTERS)
_IS_RARE = np.array([character in "_°'!" for character in _READINGS])
_LONE_MARK = re.compile(f"(?<![^ ])[{SMALL_MARKS}](?![^ ])")
# For a column of the paper that lies beyond the strip's print. Its ink was not looked at,
# so its only alternative, should the cell come to be doubted, is an unknown character.
_EMPTY = Cell((Guess(" ", 0), Guess("?", math.inf)))
_MOST_GUESSES = 10
_CORNER_DOTS = (-2 - 3j, 2 + 3j)  # of a character, from its middle
_PICTURE_HEIGHT = 20  # samples, which is a little more than the step from row to row

# These are shares of the energy of an average character.
_CONTRAST_PENALTY = 0.12  # for having no contrast, or twice the neighbours'
_SHIFT_PENALTY = 0.04  # for a shift of one dot
_LEAST_NOISE = 0.03  # however clean the picture
_MOST_NOISE_OF_BLANK = 0.1  # the noise of characters is mostly in their ink, which a blank lacks

_MAX_SHIFT = 4  # columns, which is the width of a line number
_FAINTEST, _FADED = 0.07, 0.5  # shares of the usual contrast, between which print counts as faded
_LIKENESS_OF_FADED = 0.85  # print that shows through from the back is less like any character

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
    rows, columns = [], papers[0]
    for row in strip.rows:
        cells: tuple[Cell, ...] = ()
        if row.is_print:
            columns, row_costs = next(printed)
            own = row.reach(strip.columns, columns)
            cells = tuple(
                _cell(cell_costs, noise) if column in own else _EMPTY
                for column, cell_costs in zip(columns, row_costs, strict=True)
            )
        level = pyramid.level_for(abs(row.grid.across))
        picture = level.grey_at(row.grid.points(columns, _PICTURE_HEIGHT))
        warning = _warning(row, strip, columns)
        if not warning and _has_faded_print(row, cells, columns, strip, typeface):
            warning = "has print that is too faint to read, and is left out"
        rows.append(PaperRow(_with_specks_doubted(cells), picture, warning))
    return rows


def _warning(row: FoundRow, strip: Strip, columns: range) -> str:
    """Say what is missing from a row's reading, if anything is."""
    if not row.is_print and row.is_inked[strip.columns].any():
        return "has ink that could not be read, and is left blank"
    if row.is_print and count_outside(own_text(row, strip.columns), columns) > 1:
        return f"goes on beyond the paper's {printer.COLUMNS} columns, and is cut short"
    inked = [column for column in row.reach(strip.columns, columns) if row.is_inked[column]]
    if not all(strip.pyramid.covers(row.grid.moved(dot).centres[inked]) for dot in _CORNER_DOTS):
        return "runs off the edge of the picture"
    next_to_ink = [column for column in columns if column - 1 in inked or column + 1 in inked]
    if not strip.pyramid.covers(row.grid.centres[next_to_ink]):
        return "ends at the edge of the picture, and may be cut short"
    return ""


def _has_faded_print(
    row: FoundRow, cells: tuple[Cell, ...], columns: range, strip: Strip, typeface: Typeface
) -> bool:
    """Tell whether a place that was read as blank has a very faint, but well-formed, character."""
    # If the outer columns have faded, the paper may not lie quite where it seems to.
    near = range(max(0, columns.start - _MAX_SHIFT), min(GRID_COLUMNS, columns.stop + _MAX_SHIFT))
    ink = row.grid.cells(strip.pyramid, near).astype(np.float32)
    amounts = np.linalg.norm(ink, axis=1)
    overlaps = typeface.projections(ink).max(axis=(1, 2))
    usual = strip.printed[0].look.contrast * typeface.usual_length
    read = {column for column, cell in zip(columns, cells, strict=False) if cell.character != " "}
    return any(
        column not in read
        and _FAINTEST < amount / usual < _FADED
        and overlap > _LIKENESS_OF_FADED * amount
        for column, amount, overlap in zip(near, amounts, overlaps, strict=True)
    )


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
    guesses: dict[str, Guess] = {}
    for index in [*np.argsort(margins)[:_MOST_GUESSES], _BLANK]:
        guesses.setdefault(_READINGS[index], Guess(_READINGS[index], float(margins[index])))
    ranked = tuple(guesses.values())
    return Cell(ranked, is_doubtful=ranked[1].is_rival)


def _with_specks_doubted(cells: tuple[Cell, ...]) -> tuple[Cell, ...]:
    """Doubt a small mark that stands alone, however well it fits, since dirt may fit too."""
    text = "".join(cell.character for cell in cells)
    specks = {mark.start() for mark in _LONE_MARK.finditer(text)}
    return tuple(cell.as_speck() if at in specks else cell for at, cell in enumerate(cells))
