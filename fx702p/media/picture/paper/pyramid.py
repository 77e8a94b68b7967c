"""A page at a series of sizes, each √2 smaller than the one before.

Print of any size is then handled at the level where it has a convenient number of pixels. Each
level also has a map of its ink: how much darker a pixel is than the paper around it. The paper
is found by a morphological closing, which fills in whatever is dark and narrow, so uneven light
and a dark table count as paper.
"""

import copy
import math

import cv2
import numpy as np

from fx702p.media.picture.arrays import Flags, Floats, Pixels, Points

_WIDEST_INK = 15  # pixels of a level; anything wider is background
_DARKEST_PAPER = 40  # of 255; dividing by less would turn a dark table's noise into ink
_SMALLEST_SIDE = 24  # pixels
_PIXELS_PER_COLUMN = 12  # a row is sampled from the smallest level that has this many
_TOO_LONG_TO_SAMPLE = 32_767  # pixels; OpenCV is given only a part of such a picture
_PIXELS_FOR_POLARITY = 1_000_000
_CONTRAST_OF_PRINT = 20  # of 255
_LEAST_LIGHT_PRINT = 0.4  # as a share of the dark; the gaps in bold print give a little


class Level:
    """The page at one size."""

    def __init__(self, grey: Pixels, page_shape: tuple[int, ...]) -> None:
        self.grey = grey
        self._scale_y, self._scale_x = np.divide(page_shape, grey.shape)
        self._ink: Pixels | None = None

    @property
    def ink(self) -> Pixels:
        """The darkness of each pixel, from 0 for bare paper to 255 for black."""
        if self._ink is None:
            window = np.ones((_WIDEST_INK, _WIDEST_INK), np.uint8)
            paper = cv2.morphologyEx(cv2.blur(self.grey, (3, 3)), cv2.MORPH_CLOSE, window)
            darkness = cv2.subtract(paper, self.grey)
            self._ink = cv2.divide(darkness, np.maximum(paper, _DARKEST_PAPER), scale=255)
        return self._ink

    def to_page(self, x: float, y: float) -> complex:
        """Return the place on the full-sized page of a place on this level."""
        return complex((x + 0.5) * self._scale_x - 0.5, (y + 0.5) * self._scale_y - 0.5)

    def ink_at(self, points: Points, is_rough: bool = False) -> Floats:
        """Return the ink, from 0 to 1, at an array of places on the page. Rough is faster."""
        method = cv2.INTER_LINEAR if is_rough else cv2.INTER_CUBIC
        rows = points.reshape(-1, points.shape[-1])
        ink = self._sample(self.ink, rows, method, cv2.BORDER_CONSTANT)
        return ink.reshape(points.shape) / np.float32(255)

    def grey_at(self, points: Points) -> Pixels:
        """Return the page's own pixels at a two-dimensional array of places on it."""
        return self._sample(self.grey, points, cv2.INTER_CUBIC, cv2.BORDER_REPLICATE)

    def _sample(self, pixels: Pixels, points: Points, method: int, border: int) -> Pixels:
        x = ((points.real + 0.5) / self._scale_x - 0.5).astype(np.float32)
        y = ((points.imag + 0.5) / self._scale_y - 0.5).astype(np.float32)
        if max(pixels.shape) >= _TOO_LONG_TO_SAMPLE:
            rows, columns = _span(y, pixels.shape[0]), _span(x, pixels.shape[1])
            pixels, x, y = pixels[rows, columns], x - columns.start, y - rows.start
        return cv2.remap(pixels, x, y, method, borderMode=border)


def _span(positions: Floats, size: int) -> slice:
    """Return the pixels that interpolation at these positions needs, and at least one."""
    start = min(max(int(positions.min()) - 2, 0), size - 1)
    return slice(start, max(int(positions.max()) + 4, start + 1))


class Pyramid:
    """All the levels of a page, the largest first."""

    def __init__(self, grey: Pixels) -> None:
        self._pixels_per_column = _PIXELS_PER_COLUMN
        self.levels = [Level(grey, grey.shape)]
        while True:
            height, width = (round(n / math.sqrt(2) ** len(self.levels)) for n in grey.shape)
            if min(height, width) < _SMALLEST_SIDE:
                break
            # Halving the last level but one blurs less than shrinking the last one would.
            source = self.levels[max(len(self.levels) - 2, 0)].grey
            smaller = cv2.resize(source, (width, height), interpolation=cv2.INTER_AREA)
            self.levels.append(Level(smaller, grey.shape))

    def softened(self) -> "Pyramid":
        """Return a view of the page that samples print at half the resolution."""
        view = copy.copy(self)
        view._pixels_per_column = _PIXELS_PER_COLUMN // 2
        return view

    def may_be_negative(self) -> bool:
        """Tell whether the page has much light print on a dark ground, as microfilm may."""
        small = (level for level in self.levels if level.grey.size <= _PIXELS_FOR_POLARITY)
        grey = next(small, self.levels[-1]).grey
        ground = cv2.medianBlur(grey, _WIDEST_INK)
        light = np.count_nonzero(cv2.subtract(grey, ground) > _CONTRAST_OF_PRINT)
        dark = np.count_nonzero(cv2.subtract(ground, grey) > _CONTRAST_OF_PRINT)
        return bool(light > _LEAST_LIGHT_PRINT * dark)

    def negative(self) -> "Pyramid":
        return Pyramid(255 - self.levels[0].grey)

    def covers(self, points: Points) -> bool:
        """Tell whether all these places are on the page."""
        return bool(self.is_on_page(points).all())

    def is_on_page(self, points: Points) -> Flags:
        height, width = self.levels[0].grey.shape
        x, y = points.real, points.imag
        return np.asarray((x >= 0) & (x < width) & (y >= 0) & (y < height))

    def level_for(self, column_width: float) -> Level:
        """Return the level from which to sample print whose columns are this many pixels wide."""
        index = int(2 * math.log2(max(column_width / self._pixels_per_column, 1)))
        return self.levels[min(index, len(self.levels) - 1)]
