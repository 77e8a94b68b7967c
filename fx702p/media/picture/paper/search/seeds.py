"""Finds words on a page that look like the printer's, from which strips can be followed.

At each level of the pyramid, the ink is smeared along the lines and then across them, since the
page may lie on its side. The letters of a word run together into one blob, and the smallest
rectangle around it gives the word's place, slope and height. Each word is then matched against
the printer's characters, both ways up and at several column widths. Typeset words match badly:
their letters are wider, differently shaped, and not evenly spaced.
"""

import cmath
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from fx702p.media.picture.arrays import Floats, Pixels, Points
from fx702p.media.picture.paper.pyramid import Level, Pyramid
from fx702p.media.picture.paper.search.glimpse import glimpse, narrowed
from fx702p.media.picture.paper.search.grid import Grid
from fx702p.media.picture.paper.typeface import CELL_DOTS_ACROSS, CELL_WIDTH, DOWN, sample_positions

_LARGEST_LEVEL = 10_000_000  # pixels; on a larger level, a word of the right height is a speck
_WORD_HEIGHTS = (11.0, 17.5)  # pixels of a level; the ranges of neighbouring levels overlap
_LOWEST_WORD = 7.0  # on the largest level
_KNOWN_WORD_HEIGHTS = (6.0, 10.5)  # rows of dots, once widened, where the print's size is known
_STEEPEST_SLOPE = np.radians(30)
_FAINTEST_INK = 14  # of 255
_MOST_WORDS = 1500  # on one level and in one direction; the longest are tried

_LONGEST_LETTER, _LONG_WORD = 1.9, 3.5  # lengths of blobs, in their own heights
_LONG_WORDS_OF_PROSE = 30  # a page with fewer has no main direction
_DOMINANCE = 2  # the main direction has so many times more long words than the other

_GLYPH_DOTS_DOWN = 7.1  # the height of a word's blob
_ALONG_WORD = np.arange(-10, 10, 0.25)  # where a word's strokes are sampled, in rows of dots
_SLANTS = np.linspace(-0.16, 0.16, 5)  # across for each unit down
_MOST_INK_AROUND = 0.45  # as a share of the ink within a word
_COLUMN_WIDTHS = np.geomspace(0.37, 0.73, 11)  # as shares of a word's height
_HEAD_SPEEDS = np.geomspace(0.87, 1.15, 5)  # column widths, as shares of a known one
_FEED_SPEEDS = (0.89, 1.0, 1.12)  # the same for heights
_CELLS_TRIED = 5  # in the middle of a word
_FEWEST_CELLS = 1.7
_LEAST_LIKENESS = 0.68


@dataclass(frozen=True)
class Seed:
    """A few characters that may be the printer's. Places and vectors are x + yj on the page."""

    centre: complex  # of one of its cells
    across: complex  # from one column to the next
    down: complex  # from one row of dots to the next
    promise: float  # the higher, the likelier


@dataclass(frozen=True)
class _WordBlob:
    centre: complex
    direction: complex  # of length 1; the word may read either way
    length: float
    height: float

    @property
    def dot(self) -> float:
        """The distance between rows of dots, if the word is the printer's."""
        return self.height / _GLYPH_DOTS_DOWN


def find_seeds(pyramid: Pyramid) -> list[Seed]:
    """Return the seeds of a page, the most promising first."""
    levels = [level for level in pyramid.levels if level.grey.size <= _LARGEST_LEVEL]
    level_words: list[tuple[_WordBlob, Level]] = []
    sideways_words: list[tuple[_WordBlob, Level]] = []
    for level in levels:
        lowest = _LOWEST_WORD if level is levels[0] else _WORD_HEIGHTS[0]
        level_words += [(word, level) for word in _words(level, lowest, is_sideways=False)]
        sideways_words += [(word, level) for word in _words(level, lowest, is_sideways=True)]
    main, across = sorted((level_words, sideways_words), key=_count_long, reverse=True)
    if _count_long(main) >= max(_DOMINANCE * _count_long(across), _LONG_WORDS_OF_PROSE):
        # Each letter of prose looks like a short word that runs across the lines.
        across = [
            (word, level) for word, level in across if word.length >= _LONGEST_LETTER * word.height
        ]
    seeds = [seed for word, level in main + across for seed in _seeds_in(word, level)]
    return sorted(seeds, key=lambda seed: -seed.promise)


def _count_long(words: list[tuple[_WordBlob, Level]]) -> int:
    return sum(word.length >= _LONG_WORD * word.height for word, _ in words)


def seeds_sized_like(grid: Grid, pyramid: Pyramid) -> list[Seed]:
    """Return seeds with the size and the direction of a known row, even for single characters."""
    level = pyramid.softened().level_for(abs(grid.across))  # where words are 11 to 16 pixels high
    is_sideways = abs(grid.across.imag) > abs(grid.across.real)
    dot_across, widths = grid.across / CELL_DOTS_ACROSS, grid.across * _HEAD_SPEEDS
    seeds: list[Seed] = []
    ink = cv2.transpose(level.ink) if is_sideways else level.ink
    # A character by itself has no neighbours to run together with, so its strokes are widened.
    for outline in _outlines(cv2.dilate(ink, np.ones((3, 3), np.uint8))):
        xs, ys = outline[:, 0, ::-1].T if is_sideways else outline[:, 0].T
        places = np.array(list(map(level.to_page, xs, ys)))
        # These are the blob's edges in dots, along the row and down the paper.
        along = (places / grid.down).imag / (dot_across / grid.down).imag
        down = (places / dot_across).imag / (grid.down / dot_across).imag
        if _KNOWN_WORD_HEIGHTS[0] <= np.ptp(down) <= _KNOWN_WORD_HEIGHTS[1]:
            centre = _middle(along) * dot_across + _middle(down) * grid.down
            for feed in _FEED_SPEEDS:
                seeds += _best_seeds(centre, widths, feed * grid.down, level, fewest_cells=0)
    return [seed for seed in seeds if (seed.across / grid.across).real > 0]


def _middle(positions: Floats) -> float:
    return float(positions.min() + positions.max()) / 2


def _outlines(ink: Pixels) -> Sequence[Pixels]:
    """Return the outlines of the blobs in which the letters of each level word run together."""
    upright_rules = cv2.morphologyEx(ink, cv2.MORPH_OPEN, np.ones((25, 1), np.uint8))
    text = cv2.subtract(ink, cv2.dilate(upright_rules, np.ones((1, 3), np.uint8)))
    smeared = cv2.morphologyEx(text, cv2.MORPH_CLOSE, np.ones((1, 7), np.uint8))
    smeared = cv2.blur(smeared, (5, 1))
    darkest_nearby = cv2.dilate(smeared, np.ones((15, 15), np.uint8))
    threshold = np.maximum(darkest_nearby // 3, _FAINTEST_INK)
    mask = cv2.compare(smeared, threshold, cv2.CMP_GT)
    blobs = cv2.morphologyEx(mask, cv2.MORPH_OPEN, np.ones((1, 3), np.uint8))
    return cv2.findContours(blobs, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)[0]


def _words(level: Level, lowest: float, is_sideways: bool) -> list[_WordBlob]:
    """Return the blobs of a level that have the height and the shape of a word."""
    scale = abs(level.to_page(1, 0) - level.to_page(0, 0))
    words = []
    for outline in _outlines(cv2.transpose(level.ink) if is_sideways else level.ink):
        (x, y), (length, height), degrees = cv2.minAreaRect(outline)
        slope = np.radians((degrees + 45) % 90 - 45)
        if 45 <= degrees % 180 < 135:
            length, height = height, length
        length, height = length + 1, height + 1  # an outline runs through the middle of pixels
        is_word_sized = lowest <= height <= _WORD_HEIGHTS[1] and length >= height
        if is_word_sized and abs(slope) <= _STEEPEST_SLOPE:
            centre, direction = level.to_page(x, y), cmath.rect(1, slope)
            if is_sideways:
                centre, direction = level.to_page(y, x), 1j * direction.conjugate()
            words.append(_WordBlob(centre, direction, length * scale, height * scale))
    return sorted(words, key=lambda word: -word.length)[:_MOST_WORDS]


def _stands_clear(word: _WordBlob, level: Level) -> bool:
    """Tell whether a blob has paper above and below it, unlike a part of a texture or a photo."""
    points = word.centre + (_ALONG_WORD + 1j * DOWN[:, None]) * word.direction * word.dot
    ink = level.ink_at(points, is_rough=True)
    return bool(ink[[0, -1]].mean() < _MOST_INK_AROUND * ink[2:-2].mean())


def _down_vector(word: _WordBlob, level: Level) -> complex:
    """Return the step between a word's rows of dots, along strokes that perspective may slant."""
    downs = (1j + _SLANTS) * word.direction * word.dot
    along = word.centre + _ALONG_WORD * word.direction * word.dot
    points = along + DOWN[::2, None] * downs[:, None, None]
    ink = level.ink_at(points, is_rough=True)
    sharpness = np.square(np.diff(ink.sum(axis=1))).sum(axis=1)
    return complex(downs[sharpness.argmax()])


def _seeds_in(word: _WordBlob, level: Level) -> Iterator[Seed]:
    """Yield a seed for each way up in which a word looks like the printer's."""
    if _stands_clear(word, level):
        widths = _COLUMN_WIDTHS * word.height * word.direction
        yield from _best_seeds(word.centre, widths, _down_vector(word, level), level, _FEWEST_CELLS)


def _best_seeds(
    middle: complex, widths: Points, down: complex, level: Level, fewest_cells: float
) -> Iterator[Seed]:
    """Match the ink around a place both ways up. Each of `widths` is a step between columns."""
    # One band for each width, with a cell to spare so that every phase can be tried.
    along = np.outer(widths / CELL_DOTS_ACROSS, sample_positions((_CELLS_TRIED + 1) * CELL_WIDTH))
    points = middle + along[:, None, :] + DOWN[:, None] * down
    bands = narrowed(level.ink_at(points, is_rough=True))
    both_ways = glimpse(np.stack([bands, bands[:, ::-1, ::-1]]))
    for sign, likeness, ink in zip((1, -1), *both_ways, strict=True):
        shape = (len(widths), _CELLS_TRIED, CELL_DOTS_ACROSS)  # by width, cell and phase
        likeness, energy = likeness[:, 0, :-1].reshape(shape), ink[:, 0, :-1].reshape(shape) ** 2
        mean_likeness = (likeness * energy).sum(axis=1) / energy.sum(axis=1)
        width, phase = np.unravel_index(mean_likeness.argmax(), mean_likeness.shape)
        if (best := mean_likeness[width, phase]) >= _LEAST_LIKENESS:
            across = sign * widths[width]
            centre = middle + across * (phase / CELL_DOTS_ACROSS - _CELLS_TRIED / 2 % 1)
            energies = energy[width, :, phase]
            inked_cells = energies.sum() ** 2 / (energies**2).sum()  # the effective number
            promise = float((best - _LEAST_LIKENESS) * inked_cells**0.5)
            if inked_cells >= fewest_cells:
                yield Seed(complex(centre), complex(across), sign * down, promise)
