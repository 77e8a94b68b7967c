"""A strip of paper as it has been found on a page."""

from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np

from fx702p.media.picture.arrays import Points
from fx702p.media.picture.pyramid import Pyramid
from fx702p.media.picture.search.margins import paper_columns
from fx702p.media.picture.search.row_fitting import FoundRow
from fx702p.media.picture.search.seeds import Seed
from fx702p.media.picture.search.tracking import used_columns
from fx702p.media.picture.typeface import CELL_DOTS_DOWN, Style

_SAME_SIZE = 0.12  # the most by which two sizes may differ, as a share


@dataclass(frozen=True)
class Strip:
    """A run of rows that belong to one piece of paper."""

    rows: list[FoundRow]  # from the top, with those between that are not print
    style: Style
    pyramid: Pyramid  # the view of the page in which it was found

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
