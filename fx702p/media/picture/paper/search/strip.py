"""A strip of paper as it has been found on a page."""

from dataclasses import dataclass, replace
from functools import cached_property

import cv2
import numpy as np

from fx702p.machine.calculator import printer
from fx702p.media.picture.arrays import Points
from fx702p.media.picture.paper.pyramid import Pyramid
from fx702p.media.picture.paper.search.margins import own_text, paper_columns
from fx702p.media.picture.paper.search.row_fitting import FoundRow
from fx702p.media.picture.paper.search.seeds import Seed
from fx702p.media.picture.paper.search.tracking import used_columns
from fx702p.media.picture.paper.typeface import CELL_DOTS_DOWN, Style

_SAME_SIZE = 0.12  # the most by which two sizes may differ, as a share


@dataclass(frozen=True)
class Strip:
    """A run of rows that belong to one piece of paper."""

    rows: list[FoundRow]  # from the top, with those between that are not print
    style: Style
    pyramid: Pyramid  # the view of the page in which it was found
    is_near_miss: bool = False  # it may be print, but there is too little evidence to read it
    is_tail: bool = False  # all its rows go on with a line of the strip before
    warnings: tuple[tuple[int, str], ...] = ()  # each with an index into `rows`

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
        if self.is_tail:
            margin = max(self.columns.start - printer.INDENT, 0)
            return [range(margin, margin + printer.COLUMNS)] * len(self.printed)
        return paper_columns(self.printed, self.columns)

    @cached_property
    def texts(self) -> list[str]:
        """A first, rough reading of each row of print, from the paper's left edge."""
        rows = zip(self.printed, self.papers, strict=True)
        return [
            own_text(row, self.columns)[paper.start : paper.stop].rstrip() for row, paper in rows
        ]

    def with_warning(self, row: int, warning: str) -> "Strip":
        """Return the strip with a warning about one of its rows, of which -1 is the last."""
        return replace(self, warnings=(*self.warnings, (row % len(self.rows), warning)))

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


def is_within(place: complex, strips: list[Strip]) -> bool:
    return any(strip.contains(place) for strip in strips)


def is_mostly_within(strip: Strip, others: list[Strip]) -> bool:
    """Tell whether most of a strip has been found before, as part of another."""
    columns = strip.columns
    places = [at for row in strip.printed for at in row.grid.centres[columns][row.is_good[columns]]]
    return 2 * sum(is_within(place, others) for place in places) > len(places)
