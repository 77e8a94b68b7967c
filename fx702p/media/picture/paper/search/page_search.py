"""Finds the strips of printer paper on a page.

The seeds are tried in order of promise. A few rows are followed from each, and judged. If they
pass, the strip is followed to both its ends, and the seeds inside it are dropped. A little less
is asked of print that has the size of a strip already found.

A very promising seed that fails gets a second try at half the resolution. There, dots that stand
far apart run together, and a halftone screen or dithering becomes an even grey.
"""

import numpy as np

from fx702p.media.picture.paper.pyramid import Pyramid
from fx702p.media.picture.paper.search.grid import GRID_COLUMNS, Grid
from fx702p.media.picture.paper.search.judging import is_worth_following, judged
from fx702p.media.picture.paper.search.order import in_reading_order
from fx702p.media.picture.paper.search.row_fitting import NEAR_SEED, RowFitter
from fx702p.media.picture.paper.search.seeds import Seed, find_seeds
from fx702p.media.picture.paper.search.short_strips import find_short_strips
from fx702p.media.picture.paper.search.strip import Strip, is_mostly_within, is_within
from fx702p.media.picture.paper.search.tracking import TRIAL_ROWS, Tracker
from fx702p.media.picture.paper.typeface import Style, Typeface, ordinary_typeface

_LENIENCY = 0.05  # so much less likeness is asked where a strip is likely
_GREAT_PROMISE = 0.34
_WORD_WEIGHTS = (1, 2, 3, 2, 1)  # of the cells around the middle of a word

# The search ends when it has wasted this much work, which is counted in rows.
_MOST_WASTED_ROWS = 250
_MOST_WASTED_ON_A_BARE_PAGE = 40  # a strip has the best seeds, so it is found among the first
_ROWS_PER_SEED = 2


def find_strips(pyramid: Pyramid, is_likely: bool = False) -> list[Strip]:
    """Return a page's strips in reading order. `is_likely` says that the user expects one here."""
    strips = _StripSearch(pyramid, is_likely).run()
    if not strips and pyramid.may_be_negative():
        strips = _StripSearch(pyramid.negative(), is_likely).run()
    return in_reading_order(strips)


class _StripSearch:
    """The strips that have been found on a page so far, and the work spent in vain."""

    def __init__(self, pyramid: Pyramid, is_likely: bool) -> None:
        self._pyramid, self._is_likely = pyramid, is_likely
        self._strips: list[Strip] = []
        self._wasted_rows = 0

    def run(self) -> list[Strip]:
        seeds = find_seeds(self._pyramid)
        for seed in seeds:
            has_paper = self._strips or self._is_likely
            if self._wasted_rows > (
                _MOST_WASTED_ROWS if has_paper else _MOST_WASTED_ON_A_BARE_PAGE
            ):
                break
            if self._is_taken(seed.centre):
                continue
            strip = self._grown(seed, self._pyramid)
            if strip is None and seed.promise >= _GREAT_PROMISE:
                strip = self._grown(seed, self._pyramid.softened())
            if strip:
                self._strips.append(strip)
        return self._strips + find_short_strips(self._strips, seeds) if self._strips else []

    def _is_taken(self, place: complex) -> bool:
        return is_within(place, self._strips)

    def _grown(self, seed: Seed, pyramid: Pyramid) -> Strip | None:
        """Return the strip that a seed belongs to, or None if it is not printer paper."""
        is_familiar = any(strip.is_sized_like(seed) for strip in self._strips)
        leniency = _LENIENCY if self._is_likely or is_familiar else 0
        fitter = RowFitter(pyramid, ordinary_typeface())
        first = fitter.fit_seed(Grid.straight(seed.centre, seed.across, seed.down), NEAR_SEED)
        if not is_worth_following(first, leniency):
            self._wasted_rows += _ROWS_PER_SEED
            return None
        rows = Tracker(fitter, self._is_taken).follow(first.grid, is_trial=True)
        trial = Strip(rows, Style(), pyramid)
        if is_mostly_within(trial, self._strips) or not (passed := judged(trial, leniency)):
            self._wasted_rows += 2 * TRIAL_ROWS
            return None
        fitter = RowFitter(pyramid, Typeface(passed.style))
        rows = Tracker(fitter, self._is_taken).follow(_fresh_start(passed))
        if not (strip := judged(Strip(rows, passed.style, pyramid), leniency)):
            self._wasted_rows += len(rows)
        return strip


def _fresh_start(strip: Strip) -> Grid:
    """Return a straight grid at the strip's best word, free of any slip in its first fit."""
    scores = np.full((len(strip.printed), GRID_COLUMNS), -np.inf)
    for index, row in enumerate(strip.printed):
        merit = np.where(row.is_bad, -1, row.solid_likeness)
        scores[index, strip.columns] = np.convolve(merit, _WORD_WEIGHTS, "same")[strip.columns]
    best_row, column = divmod(int(scores.argmax()), GRID_COLUMNS)
    grid = strip.printed[best_row].grid
    return Grid.straight(grid.centres[column], np.gradient(grid.centres)[column], grid.down)
