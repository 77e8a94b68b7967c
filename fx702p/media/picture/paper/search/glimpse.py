"""A quick, coarse match of the printer's characters at every position of a band of ink.

It has one sample to a dot across, and an ordinary style. That is enough to tell where
characters stand, though not always which they are.
"""

from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from fx702p.media.picture.arrays import Floats
from fx702p.media.picture.paper.typeface import (
    CELL_DOTS_ACROSS,
    CELL_HEIGHT,
    CHARACTERS,
    Style,
    draw,
    unit,
)

# A dash would match any line, and the edge of the next row.
_TRIED = [index for index, character in enumerate(CHARACTERS) if character not in "-_"]


def narrowed(ink: Floats) -> Floats:
    """Average neighbouring samples, which leaves one to a dot across."""
    return (ink[..., 0::2] + ink[..., 1::2]) / 2


@cache
def _templates() -> Floats:
    templates = narrowed(draw(Style(blur=0.5))[_TRIED]).reshape(-1, CELL_HEIGHT * CELL_DOTS_ACROSS)
    return unit(templates - templates.mean(axis=1, keepdims=True))


def glimpse(band: Floats) -> tuple[Floats, Floats]:
    """Return the best likeness and the amount of ink for each position of a cell in the band.

    The band is narrowed already, and its last two axes are down and across.
    """
    windows = sliding_window_view(band, (CELL_HEIGHT, CELL_DOTS_ACROSS), axis=(-2, -1))
    cells = windows.reshape(-1, CELL_HEIGHT * CELL_DOTS_ACROSS)
    sums = cells @ np.ones(cells.shape[1], np.float32)
    variation = np.einsum("ij,ij->i", cells, cells) - sums**2 / cells.shape[1]
    ink = np.sqrt(np.maximum(variation, 1e-6))
    likeness = np.maximum((_templates() @ cells.T).max(axis=0), 0) / ink
    return likeness.reshape(windows.shape[:-2]), ink.reshape(windows.shape[:-2])
