"""Finds the strips of printer paper on a page, and puts them in reading order.

The seeds are tried in order of promise. A few rows are followed from each, the style of the
print is fitted to them, and they are judged: there must be many characters that match fairly
well, or a few that match very well. They must also match better than the same characters
mirrored or upside down, which rules out print that shows through from the other side. A strip
that passes is followed to both its ends, and the seeds inside it are dropped. A little
less is asked of print that has the size of a strip already found.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from statistics import median

import cv2
import numpy as np

from fx702p.machine.calculator import printer
from fx702p.media.picture.arrays import Floats, Points
from fx702p.media.picture.pyramid import Pyramid
from fx702p.media.picture.search.fitting import NEAR_SEED, FoundRow, RowFitter, likeness_of
from fx702p.media.picture.search.grid import GRID_COLUMNS, Grid
from fx702p.media.picture.search.margins import paper_columns
from fx702p.media.picture.search.seeds import Seed, find_seeds
from fx702p.media.picture.search.tracking import Taken, Tracker, has_foreign_ink, used_columns
from fx702p.media.picture.typeface import (
    CELL_DOTS_ACROSS,
    CELL_DOTS_DOWN,
    CHARACTERS,
    DOT_ASPECT,
    DOTS,
    Style,
    Typeface,
    fit_style,
    ordinary_typeface,
)

_MOST_FAILED_SEEDS = 90
_SAME_SIZE = 0.12  # the most by which two sizes may differ, as a share
_TRIAL_ROWS = 4  # on each side of a seed
_WORD_WEIGHTS = (1, 2, 3, 2, 1)  # of the cells around the middle of a word
_LEAST_SEED_LIKENESS = 0.77
_LEAST_LIKENESS = 0.76  # of a long strip; a short one needs more
_SHORTNESS_PENALTY = 0.27
_LENIENCY = 0.05  # less likeness is asked where a strip is likely
_ASPECT_RANGE = (0.72, 1.6)  # as shares of the usual, for a slow print head or a slanting camera
_MOST_FOREIGN = 0.4  # rows of other ink, for each row of print
_FEWEST_TELLING = 3  # different characters
# Any typeface has strokes that look like the other characters, so only these are evidence.
_IS_TELLING = np.array([c in "023456789ABCDEFGHJKMNOPQRSUVWXYZ#$?*" for c in CHARACTERS])


@dataclass(frozen=True)
class Strip:
    """A run of rows that belong to one piece of paper."""

    rows: list[FoundRow]  # from the top, with those between that are not print
    style: Style

    @cached_property
    def printed(self) -> list[FoundRow]:
        """The rows that hold the printer's characters."""
        return [row for row in self.rows if row.is_print]

    @cached_property
    def columns(self) -> range:
        """The columns of the grid in which characters were found."""
        return used_columns(self.printed)

    @cached_property
    def papers(self) -> list[range]:
        """The paper's 20 columns in each row of print."""
        return paper_columns(self.printed, self.columns)

    @cached_property
    def outline(self) -> Points:
        """The corners of a polygon around the print: down its left side, and up its right."""
        left, right = [], []
        for row, paper in zip(self.printed, self.papers, strict=True):
            grid, last = row.grid, row.reach(self.columns, paper)[-1]
            for edge in (-CELL_DOTS_DOWN / 2 * grid.down, CELL_DOTS_DOWN / 2 * grid.down):
                left.append(grid.centres[paper.start] - grid.across + edge)
                right.append(grid.centres[last] + grid.across + edge)
        return np.array(left + right[::-1], np.complex64)

    def is_sized_like(self, seed: Seed) -> bool:
        """Tell whether a seed has the size and the direction of this strip's characters."""
        grid = self.printed[0].grid
        return max(abs(seed.across / grid.across - 1), abs(seed.down / grid.down - 1)) < _SAME_SIZE

    def contains(self, place: complex) -> bool:
        """Tell whether a place on the page lies among the strip's print."""
        corners = self.outline.view(np.float32).reshape(-1, 2)
        return cv2.pointPolygonTest(corners, (place.real, place.imag), measureDist=False) >= 0


def find_strips(pyramid: Pyramid, is_likely: bool = False) -> list[Strip]:
    """Return a page's strips in reading order. `is_likely` says that the user expects one here."""
    strips: list[Strip] = []

    def is_taken(place: complex) -> bool:
        return any(strip.contains(place) for strip in strips)

    failures = 0
    for seed in find_seeds(pyramid):
        if is_taken(seed.centre):
            continue
        is_familiar = any(strip.is_sized_like(seed) for strip in strips)
        if strip := _grown(seed, pyramid, is_taken, is_likely or is_familiar):
            strips.append(strip)
        elif (failures := failures + 1) >= _MOST_FAILED_SEEDS:
            break
    return _in_reading_order(strips)


def _grown(seed: Seed, pyramid: Pyramid, is_taken: Taken, is_likely: bool) -> Strip | None:
    """Return the strip that a seed belongs to, or None if it is not printer paper."""
    leniency = _LENIENCY if is_likely else 0
    fitter = RowFitter(pyramid, ordinary_typeface())
    grid = Grid.straight(seed.centre, seed.across, seed.down)
    first = fitter.fit_seed(grid, NEAR_SEED)
    is_promising = likeness_of(first, NEAR_SEED) >= _LEAST_SEED_LIKENESS - leniency
    if not (is_promising and _telling_characters([first], NEAR_SEED)):
        return None
    rows = Tracker(fitter, is_taken).follow(first.grid, _TRIAL_ROWS)
    if _overlaps(Strip(rows, Style()), is_taken):
        return None
    if not (trial := _judged(Strip(rows, Style()), pyramid, leniency)):
        return None
    rows = Tracker(RowFitter(pyramid, Typeface(trial.style)), is_taken).follow(_fresh_start(trial))
    return _judged(Strip(rows, trial.style), pyramid, leniency)


def _fresh_start(strip: Strip) -> Grid:
    """Return a straight grid at the strip's best word, free of any slip in its first fit."""
    scores = np.full((len(strip.printed), GRID_COLUMNS), -np.inf)
    for index, row in enumerate(strip.printed):
        merit = row.matches.likeness * row.is_solid - row.is_bad
        scores[index, strip.columns] = np.convolve(merit, _WORD_WEIGHTS, "same")[strip.columns]
    best_row, column = divmod(int(scores.argmax()), GRID_COLUMNS)
    grid = strip.printed[best_row].grid
    return Grid.straight(grid.centres[column], np.gradient(grid.centres)[column], grid.down)


def _overlaps(strip: Strip, is_taken: Taken) -> bool:
    """Tell whether most of a strip has been found before, as part of another."""
    places = [row.grid.centres[strip.columns][row.is_good[strip.columns]] for row in strip.printed]
    return 2 * sum(map(is_taken, np.concatenate(places))) > sum(map(len, places))


def _restyled(strip: Strip, pyramid: Pyramid) -> Strip:
    """Fit a strip's style to its good characters."""
    cells, characters = [], []
    for row in strip.printed:
        is_good = row.is_good[strip.columns]
        cells.append(row.grid.moved(row.matches.shift).cells(pyramid, strip.columns)[is_good])
        characters.append(row.matches.character[strip.columns][is_good])
    style = fit_style(np.concatenate(cells), np.concatenate(characters), strip.style)
    return Strip(strip.rows, style)


def _telling_characters(rows: list[FoundRow], columns: range) -> list[int]:
    """Return the good characters that would be hard to mistake for another typeface's."""
    return [
        int(row.matches.character[column])
        for row in rows
        for column in columns
        if row.is_good[column] and _IS_TELLING[row.matches.character[column]]
    ]


def _judged(strip: Strip, pyramid: Pyramid, leniency: float) -> Strip | None:
    """Return a strip with its style fitted, or None if it is not the printer's."""
    telling = _telling_characters(strip.printed, strip.columns)
    if len(set(telling)) < _FEWEST_TELLING:
        return None
    foreign = sum(has_foreign_ink(row, strip.columns) for row in strip.rows if not row.is_print)
    if foreign > _MOST_FOREIGN * len(strip.printed) or not _has_printers_proportions(strip):
        return None
    strip = _restyled(strip, pyramid)
    # A word that only happens to fit has others close beside it, which do not.
    columns = range(strip.columns.start - 1, strip.columns.stop + 1)
    cells = np.concatenate([row.grid.cells(pyramid, columns) for row in strip.printed[:40]])

    def likeness(dots: Floats) -> float:
        matches = Typeface(strip.style, dots=dots).match(cells)
        return float(np.average(matches.likeness, weights=matches.ink**2))

    upright = likeness(DOTS)
    evidence = math.sqrt(len(telling) * len(set(telling)))
    needed = _LEAST_LIKENESS + _SHORTNESS_PENALTY / math.sqrt(evidence) - leniency
    reversals = (DOTS[:, ::-1, ::-1], DOTS[:, :, ::-1], DOTS[:, ::-1, :])
    is_paper = upright >= needed and all(upright > likeness(dots) for dots in reversals)
    return strip if is_paper else None


def _has_printers_proportions(strip: Strip) -> bool:
    """Tell whether the characters are as tall and narrow as the FP-10's, unlike most others."""
    aspect = median(abs(row.grid.down / row.grid.across) for row in strip.printed)
    return _ASPECT_RANGE[0] <= aspect * CELL_DOTS_ACROSS / DOT_ASPECT <= _ASPECT_RANGE[1]


def _in_reading_order(strips: list[Strip]) -> list[Strip]:
    """Go down each column of strips, and take the columns from left to right."""
    if not strips:
        return []
    # The page is turned so that its print is upright.
    down = sum(row.grid.down for strip in strips for row in strip.printed)
    turn = 1j * abs(down) / down

    def left_edge(strip: Strip) -> float:
        return float(np.median((strip.outline[: len(strip.outline) // 2] * turn).real))

    columns: list[list[Strip]] = []
    for strip in sorted(strips, key=left_edge):
        half_width = printer.COLUMNS / 2 * abs(strip.printed[0].grid.across)
        if columns and left_edge(strip) - left_edge(columns[-1][0]) < half_width:
            columns[-1].append(strip)
        else:
            columns.append([strip])
    return [
        strip
        for column in columns
        for strip in sorted(column, key=lambda strip: (strip.outline[0] * turn).imag)
    ]
