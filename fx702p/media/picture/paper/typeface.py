"""The printer's characters as they look in a picture, and how well a cell matches each of them.

A character is 5×7 dots. Its cell is 7 dots wide, and is taken to be 9 high. Lengths within a
cell are measured in dots, and a cell is sampled twice to a dot in each direction. A template
is a character drawn as soft spots that run into each other, and then blurred. How much they
run and blur is the `Style`, which is fitted to each strip.

Cells and templates are whitened before they are compared. That plays down what is broad and
smooth, such as shadows and print that shows through, and the cell's edges, where neighbours
intrude. Least squares on the result is the matched filter for that kind of noise.
"""

from dataclasses import dataclass, replace
from functools import cache
from itertools import product

import numpy as np

from fx702p.media.picture.arrays import Floats, Integers, Points
from fx702p.media.picture.paper.printer_glyphs import PRINTER_GLYPHS, dots_of

CHARACTERS = "".join(PRINTER_GLYPHS)
DOTS = np.array([dots_of(character) for character in CHARACTERS], np.float32)
DOT_COUNTS = DOTS.sum(axis=(1, 2))
# A character with fewer dots, such as a comma, is easily faked by a speck or a line.
IS_SOLID = DOT_COUNTS >= 9

CELL_DOTS_ACROSS, CELL_DOTS_DOWN = 7, 9
SAMPLES_PER_DOT = 2
CELL_WIDTH, CELL_HEIGHT = CELL_DOTS_ACROSS * SAMPLES_PER_DOT, CELL_DOTS_DOWN * SAMPLES_PER_DOT
DOT_ASPECT = 1.87  # dots are this much farther apart down the paper than across it


def sample_positions(count: int) -> Floats:
    """Return where `count` samples lie, in dots from their middle."""
    return (np.arange(count, dtype=np.float32) - (count - 1) / 2) / SAMPLES_PER_DOT


ACROSS, DOWN = sample_positions(CELL_WIDTH), sample_positions(CELL_HEIGHT)


@dataclass(frozen=True)
class Style:
    """How the dots came out on one strip. The defaults suit an ordinary scan."""

    spacing: float = 1.0  # between the dots of a character, in sevenths of a column
    dot_width: float = 0.45  # the standard deviation of a spot
    dot_height: float = 0.33
    saturation: float = 1.2  # how soon overlapping spots stop getting darker
    blur: float = 0.4

    def in_first_column(self) -> "Style":
        """Return the style at the left edge, where real paper has narrower characters."""
        return replace(self, spacing=self.spacing * 0.85)


_LEAST = Style(spacing=0.85, dot_width=0.25, dot_height=0.15, saturation=0.2, blur=0.15)
_MOST = Style(spacing=1.25, dot_width=0.8, dot_height=0.5, saturation=8.0, blur=1.2)


def _bell(first: Floats, second: Floats, deviation: float) -> Floats:
    """Return a Gaussian of the distance between each of `first` and each of `second`."""
    return np.exp(-0.5 * (np.subtract.outer(first, second) / deviation) ** 2, dtype=np.float32)


def draw(style: Style, shift: complex = 0, dots: Floats = DOTS) -> Floats:
    """Return a template for each character, moved right and down by `shift` dots."""
    across = _bell(ACROSS - shift.real, np.arange(-2, 3) * style.spacing, style.dot_width)
    down = _bell(DOWN - shift.imag, np.arange(-3.0, 4.0), style.dot_height)
    ink = 1 - np.exp(-style.saturation * (down @ dots @ across.T))
    blur_across = _bell(ACROSS, ACROSS, style.blur)
    blur_down = _bell(DOWN, DOWN, style.blur / DOT_ASPECT)
    blurred = blur_down @ ink @ blur_across
    return np.asarray(blurred / blurred.max())


@cache
def _whitening() -> Floats:
    """Return the inverse square root of the covariance that the noise in a cell is given."""
    shading = np.kron(_bell(DOWN, DOWN, 1.6), _bell(ACROSS, ACROSS, 3.0))
    at_edge = np.add.outer(abs(DOWN) > 4, abs(ACROSS) > 3).ravel()
    covariance = np.diag(np.where(at_edge, 3.0, 1.0)) + 0.15 * shading + 1.0
    values, vectors = np.linalg.eigh(covariance)
    return np.asarray((vectors / np.sqrt(values)) @ vectors.T, np.float32)


def whiten(cells: Floats) -> Floats:
    """Turn pictures of cells into vectors whose plain distances measure likeness."""
    return cells.reshape(-1, CELL_HEIGHT * CELL_WIDTH) @ _whitening()


def unit(vectors: Floats) -> Floats:
    """Scale each vector to a length of 1."""
    return np.asarray(vectors / (np.linalg.norm(vectors, axis=-1, keepdims=True) + 1e-6))


@dataclass(frozen=True)
class Matches:
    """The template that is most like each of some cells."""

    character: Integers  # an index into CHARACTERS
    shift: Points  # where it lies in its cell, in dots, as a complex number
    likeness: Floats  # the correlation, which is 1 for a perfect match
    contrast: Floats  # how dark the ink is, from 0 to about 1
    ink: Floats  # the length of the whitened cell
    template: Floats  # whitened


class Typeface:
    """All the templates of one style, in several variants: shifted a little, or narrower."""

    def __init__(self, style: Style, step: float = 0.5, dots: Floats = DOTS) -> None:
        across, down = np.arange(-1, 1.01, step), np.arange(-0.5, 0.51, step)
        variants = [(style, complex(x, y)) for x, y in product(across, down)]
        variants += [(style.in_first_column(), complex(x)) for x in across]
        self.shifts = np.array([shift for _, shift in variants])
        self.is_narrow = np.array([variant is not style for variant, _ in variants])
        templates = whiten(np.array([draw(variant, shift, dots) for variant, shift in variants]))
        self._units = unit(templates)
        self.lengths = np.linalg.norm(templates, axis=1).reshape(len(self.shifts), -1)
        self.usual_length = float(np.median(self.lengths))

    def projections(self, cells: Floats) -> Floats:
        """Return the length of whitened cells along each template, by cell, variant, character."""
        return (cells @ self._units.T).reshape(len(cells), *self.lengths.shape)

    def match(self, cells: Floats, least_ink: float = 0) -> Matches:
        """Find the best template for each whitened cell. One with too little ink matches none."""
        ink = np.linalg.norm(cells, axis=1)
        projections = np.zeros((len(cells), self.lengths.size), np.float32)
        projections[ink > least_ink] = cells[ink > least_ink] @ self._units.T
        best = projections.argmax(axis=1)
        along = projections[np.arange(len(cells)), best]
        variant, character = np.unravel_index(best, self.lengths.shape)
        length = self.lengths[variant, character]
        template = self._units[best] * length[:, None]
        return Matches(
            character, self.shifts[variant], along / (ink + 1e-6), along / length, ink, template
        )


@cache
def ordinary_typeface() -> Typeface:
    """Return the typeface to use until a strip's own style is known."""
    return Typeface(Style())


def fit_style(cells: Floats, characters: Integers, style: Style) -> Style:
    """Find the style that best matches centred, whitened cells, by coordinate descent."""
    sums = np.zeros((len(CHARACTERS), cells.shape[1]), np.float32)
    np.add.at(sums, characters, unit(cells))

    def likeness(style: Style) -> float:
        return float((sums * unit(whiten(draw(style)))).sum())

    best = likeness(style)
    for stride, (name, least) in product((0.3, 0.15, 0.15, 0.07, 0.03), vars(_LEAST).items()):
        most = getattr(_MOST, name)
        for exponent in (stride, -stride):
            value = getattr(style, name) * (most / least) ** exponent
            trial = replace(style, **{name: min(max(value, least), most)})
            if (score := likeness(trial)) > best:
                style, best = trial, score
                break
    return style
