"""A second search, for the strips that are too short to prove that they are the printer's.

The last column of a listing may have only a row or two, or one character. Once a strip has been
found, the size and the look of this page's print are known, so less evidence will do: the ink
need only match about as well as that strip's own. What matches nearly as well is a near miss,
which is not read, but which the user is told of.
"""

from dataclasses import replace
from statistics import median

from fx702p.media.picture.paper.search.grid import Grid
from fx702p.media.picture.paper.search.judging import (
    is_word_in_paragraph,
    likeness_of_strip,
    telling_characters,
)
from fx702p.media.picture.paper.search.row_fitting import NEAR_SEED, RowFitter, likeness_of
from fx702p.media.picture.paper.search.seeds import Seed, seeds_sized_like
from fx702p.media.picture.paper.search.strip import Strip, is_mostly_within, is_within
from fx702p.media.picture.paper.search.tracking import Tracker
from fx702p.media.picture.paper.typeface import Typeface

# These are how far a likeness may fall short of the known strip's.
_SHORTFALL_TO_READ = 0.04
_SHORTFALL_TO_NOTE = 0.09
_SHORTFALL_TO_FOLLOW = 0.14  # of a seed, whose first fit is rough

_CONTRAST_RANGE = (0.45, 1.7)  # as shares of the known strip's; what shows through is fainter
_MOST_SEEDS, _MOST_FOLLOWED = 60, 10  # the most promising, which bounds the work


def find_short_strips(known: list[Strip], seeds: list[Seed]) -> list[Strip]:
    """Return the short strips and the near misses that look like the best of the known strips."""
    model = max(known, key=lambda strip: len(telling_characters(strip.printed, strip.columns)))
    usual_likeness = likeness_of_strip(model)
    usual_contrast = median(row.look.contrast for row in model.printed)
    fitter = RowFitter(model.pyramid, Typeface(model.style))
    found: list[Strip] = []
    followed: list[Strip] = []

    def follow(grid: Grid, is_trial: bool) -> Strip:
        tracker = Tracker(fitter, lambda place: is_within(place, known + found))
        return _trimmed(replace(model, rows=tracker.follow(grid, is_trial)))

    for seed in _seeds_like(model, seeds, known)[:_MOST_SEEDS]:
        if len(followed) == _MOST_FOLLOWED or is_within(seed.centre, followed):
            continue
        first = fitter.fit_seed(Grid.straight(seed.centre, seed.across, seed.down), NEAR_SEED)
        is_like = usual_likeness - likeness_of(first, NEAR_SEED) <= _SHORTFALL_TO_FOLLOW
        is_as_dark = _CONTRAST_RANGE[0] < first.look.contrast / usual_contrast < _CONTRAST_RANGE[1]
        if is_like and is_as_dark and first.is_solid.any():
            followed.append(strip := follow(first.grid, is_trial=True))
            if is_mostly_within(strip, known + found):
                continue
            shortfall = usual_likeness - likeness_of_strip(strip)
            if shortfall <= _SHORTFALL_TO_READ and _is_enough_to_read(strip):
                found.append(follow(first.grid, is_trial=False))
            elif _is_near_miss(strip, shortfall):
                found.append(replace(strip, is_near_miss=True))
    return found


def _seeds_like(model: Strip, seeds: list[Seed], known: list[Strip]) -> list[Seed]:
    """Return the seeds of a strip's size outside the known strips, the most promising first."""
    middle_row = model.printed[len(model.printed) // 2]
    like = [*filter(model.is_sized_like, seeds), *seeds_sized_like(middle_row.grid, model.pyramid)]
    free = [seed for seed in like if not is_within(seed.centre, known)]
    return sorted(free, key=lambda seed: -seed.promise)


def _trimmed(strip: Strip) -> Strip:
    """Drop end rows with no character in the strip's columns, such as the corner of a frame."""
    rows = enumerate(strip.rows)
    filled = [index for index, row in rows if row.is_print and row.is_good[strip.columns].any()]
    return replace(strip, rows=strip.rows[filled[0] : filled[-1] + 1]) if filled else strip


def _solid_count(strip: Strip) -> int:
    return sum(int(row.is_solid[strip.columns].sum()) for row in strip.printed)


def _is_enough_to_read(strip: Strip) -> bool:
    """Tell whether a strip has more than one character, or strokes such as any typeface has."""
    telling = len(telling_characters(strip.printed, strip.columns))
    needed = 2 if telling else 4
    return _solid_count(strip) >= needed and (telling > 1 or not is_word_in_paragraph(strip))


def _is_near_miss(strip: Strip, shortfall: float) -> bool:
    most = _SHORTFALL_TO_NOTE if _solid_count(strip) > 1 else _SHORTFALL_TO_READ
    return shortfall <= most and _solid_count(strip) > 0 and not is_word_in_paragraph(strip)
