"""Tells the FP-10's print from other print that matches it by chance.

The style of the dots is fitted to a strip first. Then there must be many characters that match
fairly well, or a few that match very well, and they must have the printer's tall and narrow shape.
They must also match better than the same characters mirrored or upside down, which rules out
print that shows through from the other side.

A narrow typeface can match as well as poor paper does, but it fails in another way. Noise differs
from one 8 to the next, whereas a foreign 8 differs from the printer's in the same way every time.
"""

import math
from dataclasses import replace
from statistics import median

import numpy as np

from fx702p.media.picture.arrays import Floats
from fx702p.media.picture.paper.search.row_fitting import NEAR_SEED, FoundRow, likeness_of
from fx702p.media.picture.paper.search.strip import Strip
from fx702p.media.picture.paper.search.tracking import has_foreign_ink
from fx702p.media.picture.paper.typeface import (
    CELL_DOTS_ACROSS,
    CHARACTERS,
    DOT_ASPECT,
    DOTS,
    Typeface,
    fit_style,
    unit,
)

_LEAST_SEED_LIKENESS = 0.77
_LEAST_LIKENESS = 0.76  # of a long strip
_SHORTNESS_PENALTY = 0.27  # how much more a strip of one character would need
_ONE_ROW_PENALTY = 0.02  # a lone row may be a word in a sentence, and gets no leniency either
_MOST_RECURRING_MISFIT = 0.085  # real paper has about 0.03, and narrow typefaces 0.1 to 0.3
_UNMISTAKABLE_LIKENESS = 0.97  # which leaves too little ink unexplained for such a misfit
_LINE_STEP = 11  # dots; about how far apart the lines of a paragraph are
_ROWS_COMPARED = 40
_MOST_FOREIGN = 0.4  # other ink, as a share of the print
_ASPECT_RANGE = (0.72, 1.6)  # as shares of the usual, for a slow print head or a slanting camera

# Any typeface has strokes that look like the other characters, so only these are evidence.
_IS_TELLING = np.array([c in "023456789ABCDEFGHJKMNOPQRSUVWXYZ#$?*" for c in CHARACTERS])
_FEWEST_TELLING = 3  # different ones in a strip


def is_worth_following(seed_row: FoundRow, leniency: float) -> bool:
    """Tell whether the characters at a seed are like enough. `leniency` asks that much less."""
    is_like = likeness_of(seed_row, NEAR_SEED) >= _LEAST_SEED_LIKENESS - leniency
    return is_like and bool(telling_characters([seed_row], NEAR_SEED))


def judged(strip: Strip, leniency: float) -> Strip | None:
    """Return a strip with its style fitted, or None if it is not the printer's."""
    telling = telling_characters(strip.printed, strip.columns)
    foreign = sum(has_foreign_ink(row, strip.columns) for row in strip.rows if not row.is_print)
    if len(set(telling)) < _FEWEST_TELLING or foreign > _MOST_FOREIGN * len(strip.printed):
        return None
    if is_word_in_paragraph(strip) or not _has_printers_proportions(strip):
        return None
    strip = _restyled(strip)
    upright = likeness_of_strip(strip)
    evidence = math.sqrt(len(telling) * len(set(telling)))  # a repeated character counts for less
    needed = _LEAST_LIKENESS + _SHORTNESS_PENALTY / math.sqrt(evidence)
    needed += _ONE_ROW_PENALTY if len(strip.printed) == 1 else -leniency
    is_paper = upright >= needed and _is_upright(strip)
    if is_paper and upright < _UNMISTAKABLE_LIKENESS:
        is_paper = _recurring_misfit(strip) <= _MOST_RECURRING_MISFIT
    return strip if is_paper else None


def likeness_of_strip(strip: Strip) -> float:
    """Return how like the printer's characters the ink of a strip is, in the strip's style."""
    return _likeness(_cells(strip), Typeface(strip.style))


def _is_upright(strip: Strip) -> bool:
    """Tell whether a strip matches the characters better than it matches them reversed."""
    cells = _cells(strip)
    ways = (DOTS, DOTS[:, ::-1, ::-1], DOTS[:, :, ::-1], DOTS[:, ::-1, :])
    upright, *reversals = (_likeness(cells, Typeface(strip.style, dots=dots)) for dots in ways)
    return upright > max(reversals)


def _cells(strip: Strip) -> Floats:
    # A word that only happens to fit has others close beside it, which do not.
    columns = range(strip.columns.start - 1, strip.columns.stop + 1)
    rows = strip.printed[:_ROWS_COMPARED]
    return np.concatenate([row.grid.cells(strip.pyramid, columns) for row in rows])


def _likeness(cells: Floats, typeface: Typeface) -> float:
    matches = typeface.match(cells)
    return float(np.average(matches.likeness, weights=matches.ink**2 + 1e-9))


def telling_characters(rows: list[FoundRow], columns: range) -> list[int]:
    """Return the good characters that would be hard to mistake for another typeface's."""
    return [
        int(row.matches.character[column])
        for row in rows
        for column in columns
        if row.is_good[column] and _IS_TELLING[row.matches.character[column]]
    ]


def is_word_in_paragraph(strip: Strip) -> bool:
    """Tell whether a strip is one row, with nearly as much other ink just above or below it."""
    if len(strip.printed) > 1:
        return False
    grids = (strip.printed[0].grid.advanced(dots) for dots in (-_LINE_STEP, 0, _LINE_STEP))
    without_lines = (replace(grid, is_struck=True) for grid in grids)  # a frame is no paragraph
    above, own, below = (
        np.square(grid.cells(strip.pyramid, strip.columns)).sum() for grid in without_lines
    )
    return bool(max(above, below) > _MOST_FOREIGN * own)


def _has_printers_proportions(strip: Strip) -> bool:
    """Tell whether the characters are as tall and narrow as the FP-10's, unlike most others."""
    aspect = median(abs(row.grid.down / row.grid.across) for row in strip.printed)
    return _ASPECT_RANGE[0] <= aspect * CELL_DOTS_ACROSS / DOT_ASPECT <= _ASPECT_RANGE[1]


def _centred_cells(strip: Strip, row: FoundRow) -> Floats:
    """Return the cells of a row, each moved so that its character is in the middle."""
    return row.grid.moved(row.matches.shift).cells(strip.pyramid, strip.columns)


def _restyled(strip: Strip) -> Strip:
    """Fit a strip's style to its good characters."""
    cells = np.concatenate([_centred_cells(strip, row) for row in strip.printed])
    characters = np.concatenate([row.matches.character[strip.columns] for row in strip.printed])
    good = np.flatnonzero([row.is_good[strip.columns] for row in strip.printed])
    return replace(strip, style=fit_style(cells[good], characters[good], strip.style))


def _recurring_misfit(strip: Strip) -> float:
    """Return the share of a character's ink that is unexplained in the same way wherever it is."""
    rows = strip.printed[:_ROWS_COMPARED]
    inked = np.flatnonzero([row.is_inked[strip.columns] for row in rows])
    cells = unit(np.concatenate([_centred_cells(strip, row) for row in rows])[inked])
    matches = Typeface(strip.style, step=0.25).match(cells)
    left_over = cells - unit(matches.template) * matches.likeness[:, None]
    misfits = []
    for character in np.flatnonzero(_IS_TELLING):
        if len(same := left_over[matches.character == character]) > 1:
            misfits.append((same @ same.T)[np.triu_indices(len(same), 1)].mean())  # of all pairs
    return float(np.mean(misfits)) if misfits else 0.0
