"""Takes the print of a page from a PDF's own text, which needs no reading and has no doubts."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from fx702p.language.characters import straighten
from fx702p.media.picture.arrays import Pixels
from fx702p.media.picture.pages import Word
from fx702p.media.picture.readings import Cell, CellReading
from fx702p.media.picture.typeset.runs import Box, Mark, Run, TypesetPage, cut_out, resized

# These are shares of a word's height.
_WIDEST_SPACE = 0.9
_MOST_DRIFT = 0.4
_TOUCHING = 0.1  # a word may come in pieces, as where a sign is from another font


def page_of_words(picture: Pixels, words: Sequence[Word]) -> TypesetPage:
    """Return the page that has these words."""
    rows: list[list[Word]] = []
    for word in sorted(words, key=lambda word: word.left):
        if word.right > word.left and word.bottom > word.top:
            row = next((row for row in reversed(rows) if _follows(row[-1], word)), None)
            if row is None:
                rows.append(row := [])
            row.append(word)
    return TypesetPage([_run(picture, row) for row in rows])


def _middle(word: Word) -> float:
    return (word.top + word.bottom) / 2


def _follows(before: Word, word: Word) -> bool:
    height = before.bottom - before.top
    is_level = abs(_middle(word) - _middle(before)) < _MOST_DRIFT * height
    return is_level and word.left - before.right < _WIDEST_SPACE * height


def _run(picture: Pixels, row: list[Word]) -> Run:
    first, height = row[0], max(word.bottom - word.top for word in row)
    marks = _marks(straighten(first.text), first.left, first.right)
    for before, word in pairwise(row):
        if word.left - before.right > _TOUCHING * height:
            marks += _marks(" ", before.right, word.left)
        marks += _marks(straighten(word.text), word.left, word.right)
    right = max(word.right for word in row)
    box = Box(complex(first.left, _middle(first)), complex(right, _middle(first)), height)
    return Run(box, marks, resized(cut_out(picture, box)))


def _marks(text: str, left: float, right: float) -> list[Mark]:
    edges = pairwise(np.linspace(left, right, len(text) + 1))
    return [Mark(Cell((CellReading(c, 0),)), *edge) for c, edge in zip(text, edges, strict=True)]
