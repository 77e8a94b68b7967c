"""Warns of print that the reading of a strip may have lost.

A program that lacks a few characters, or the tail of a line, is often still valid. So each way in
which print gets lost has a test here, and the row gets a warning that completes "row 7 ...".
"""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from fx702p.machine.calculator import printer
from fx702p.media.picture.arrays import Flags
from fx702p.media.picture.paper.search.grid import GRID_COLUMNS
from fx702p.media.picture.paper.search.margins import (
    count_outside,
    goes_on_with,
    line_number,
    own_text,
)
from fx702p.media.picture.paper.search.row_fitting import FoundRow
from fx702p.media.picture.paper.search.strip import Strip
from fx702p.media.picture.paper.search.tracking import ROW_STEP
from fx702p.media.picture.paper.typeface import Typeface
from fx702p.media.picture.readings import Cell

_CORNER_DOTS = (-2 - 3j, 2 + 3j)  # of a character, from its middle
_MAX_SHIFT = 4  # columns, which is the width of a line number
_LIKENESS_OF_FADED = 0.85  # print that shows through from the back is less like any character

# These are shares of the ink of an average character.
_FAINTEST, _FADED = 0.07, 0.5  # between these, print counts as faded
_LEAST_STRAY_INK = 0.4

_MOST_INK_AROUND_STRAY = 0.5  # as a share of the stray ink itself
_LEAST_EVENNESS = 0.25  # the ink in the barest third of its height, as a share of the darkest
_STRAY_REACH = 2  # columns from a character, which allows for a space
_TALL_BAND, _GAP_SAMPLES = 22, 4  # a row with the gaps to its neighbours, and each of those


@dataclass(frozen=True)
class Reading:
    """A row of a strip, with the cells that were read from it."""

    row: FoundRow
    columns: range  # those of the grid that are the paper
    cells: tuple[Cell, ...]  # one for each of these, or none if the row is not print

    @property
    def text(self) -> str:
        return "".join(cell.character for cell in self.cells).rstrip()

    @property
    def read_columns(self) -> list[int]:
        """The columns of the grid in which a character was read."""
        return [
            at for at, character in zip(self.columns, self.text, strict=False) if character != " "
        ]


def warnings_on(readings: list[Reading], strip: Strip, typeface: Typeface) -> list[str]:
    """Return a warning for each row of a strip, which is empty if nothing seems to be lost."""
    warnings = [[_warning(reading, strip, typeface)] for reading in readings]
    texts = [reading.text for reading in readings]
    for index in _gaps_in_listing(texts):
        if not any(warnings[index]):
            warnings[index].append("is blank inside a listing, so print may be lost, as to glare")
    if any(map(line_number, texts)):
        for index, way, side in ((0, -1, "above"), (-1, 1, "below")):
            if _has_unread_row_beside(readings[index], way, strip, typeface):
                warnings[index].append(f"has ink {side} it that could not be read, and is left out")
    for index, warning in strip.warnings:
        warnings[index].append(warning)
    return ["; it ".join(filter(None, each)) for each in warnings]


def _gaps_in_listing(texts: list[str]) -> list[int]:
    """Return the blank rows that have one area's listing on both sides. LIST prints none there."""
    inked = [index for index, text in enumerate(texts) if text]
    return [
        index
        for above, below in pairwise(inked)
        if below > above + 1 and goes_on_with(texts[:below], texts[below])
        for index in range(above + 1, below)
    ]


def _warning(reading: Reading, strip: Strip, typeface: Typeface) -> str:
    """Say what is missing from a row's reading, if anything is."""
    row, columns = reading.row, reading.columns
    if not row.is_print and row.is_inked[strip.columns].any():
        return "has ink that could not be read, and is left blank"
    if row.is_print and count_outside(own_text(row, strip.columns), columns) > 1:
        return f"goes on beyond the paper's {printer.COLUMNS} columns, and is cut short"
    inked = [column for column in row.reach(strip.columns, columns) if row.is_inked[column]]
    if not all(strip.pyramid.covers(row.grid.moved(dot).centres[inked]) for dot in _CORNER_DOTS):
        return "runs off the edge of the picture"
    next_to_ink = [column for column in columns if column - 1 in inked or column + 1 in inked]
    if not strip.pyramid.covers(row.grid.centres[next_to_ink]):
        return "ends at the edge of the picture, and may be cut short"
    if _has_faded_print(reading, strip, typeface):
        return "has print that is too faint to read, and is left out"
    if side := _side_with_stray_ink(reading, strip, typeface):
        return f"has ink to its {side} that could not be read, and is left out"
    return ""


def _has_faded_print(reading: Reading, strip: Strip, typeface: Typeface) -> bool:
    """Tell whether a place that was read as blank has a very faint, but well-formed, character."""
    # If the outer columns have faded, the paper may not lie quite where it seems to.
    columns, read = reading.columns, reading.read_columns
    near = range(max(0, columns.start - _MAX_SHIFT), min(GRID_COLUMNS, columns.stop + _MAX_SHIFT))
    ink = reading.row.grid.cells(strip.pyramid, near).astype(np.float32)
    amounts = np.linalg.norm(ink, axis=1)
    overlaps = typeface.projections(ink).max(axis=(1, 2))
    usual = strip.printed[0].look.contrast * typeface.usual_length
    return any(
        column not in read
        and _FAINTEST < amount / usual < _FADED
        and overlap > _LIKENESS_OF_FADED * amount
        for column, amount, overlap in zip(near, amounts, overlaps, strict=True)
    )


def _side_with_stray_ink(reading: Reading, strip: Strip, typeface: Typeface) -> str:
    """Return "left" or "right" if ink goes on from a row's print beyond the paper's columns."""
    if not (read := reading.read_columns):
        return ""
    left = range(read[0] - _STRAY_REACH, reading.columns.start)
    right = range(reading.columns.stop, read[-1] + _STRAY_REACH + 1)
    for side, columns in (("left", left), ("right", right)):
        if columns and _letter_like(reading.row, columns, strip, typeface).any():
            return side
    return ""


def _has_unread_row_beside(reading: Reading, way: int, strip: Strip, typeface: Typeface) -> bool:
    """Tell whether there is a row of ink above (`way` is -1) or below (1) the end of a listing.

    It starts where a line or its tail would. Prose and a tear also run on beyond the paper's edge.
    """
    grid = replace(reading.row.grid.advanced(way * ROW_STEP), is_struck=True)
    row, paper = replace(reading.row, grid=grid), reading.columns
    letters = np.flatnonzero(_letter_like(row, paper, strip, typeface))
    with_edges = _has_much_ink(row, range(paper.start - 1, paper.stop + 1), strip, typeface)
    is_placed = len(letters) > 1 and letters[0] <= printer.INDENT + 1
    return bool(is_placed and not with_edges[[0, -1]].any())


def _has_much_ink(row: FoundRow, columns: range, strip: Strip, typeface: Typeface) -> Flags:
    amounts = np.linalg.norm(row.grid.cells(strip.pyramid, columns), axis=1)
    return np.asarray(amounts > _LEAST_STRAY_INK * row.look.contrast * typeface.usual_length)


def _letter_like(row: FoundRow, columns: range, strip: Strip, typeface: Typeface) -> Flags:
    """Tell for each column whether it has a letter's amount of ink, and in a letter's place.

    A letter has paper above or below it, unlike a frame, and is taller than a speck or a crease.
    """
    band = row.grid.band(strip.pyramid, columns, _TALL_BAND)
    by_height = band.reshape(_TALL_BAND, len(columns), -1).mean(axis=2)
    above, within, below = np.split(by_height, [_GAP_SAMPLES, -_GAP_SAMPLES])
    around = np.minimum(above.min(axis=0), below.min(axis=0))
    stands_clear = around < _MOST_INK_AROUND_STRAY * within.mean(axis=0)
    thirds = np.array([part.mean(axis=0) for part in np.array_split(within, 3)])
    is_tall = thirds.min(axis=0) > _LEAST_EVENNESS * thirds.max(axis=0)
    return np.asarray(_has_much_ink(row, columns, strip, typeface) & stands_clear & is_tall)
