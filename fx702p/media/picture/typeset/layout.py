"""Reads the runs of print on a page: the words that stand close together in a row.

The finding model gives a box for a word or for a whole row, as it pleases, and it can miss a thin
character between two boxes. So neighbouring boxes are joined into a run, which is read as a whole.
"""

import re
from dataclasses import replace

import cv2
import numpy as np

from fx702p.media.document.recognizing import is_prose
from fx702p.media.picture.arrays import Pixels
from fx702p.media.picture.typeset.decoding import read_marks
from fx702p.media.picture.typeset.runs import WHITE, Box, Run, TypesetPage, cut_out, resized
from fx702p.media.picture.typeset.upright import GLANCE, LONG_BOX, upright_page

_LIFTED_BLACK = 16  # of 255
_DARKEST_PAPER = 150  # once the light is evened out
_MOST_MISSED = 300  # more blots than this are the grain of a photograph
_WORTH_A_GLANCE = 11  # heights; of a longer box, the start is read first
_SIGN_OF_BASIC = re.compile(r'[="]|: *[0-9]')

# These are shares of the height of a box.
_WIDEST_SPACE = 0.8
_MOST_DRIFT = 0.35  # up or down, from one box to the next
_TALLEST_CHARACTER = 1.6
_CHARACTER_HEIGHTS = (0.4, 0.9)
_PADDING = 0.15  # that is read beyond each end


def read_page(picture: Pixels) -> TypesetPage:
    """Return all the print in the picture of a page."""
    if not (found := upright_page(picture)):
        return TypesetPage([])
    page, boxes, turn = found
    row_height = float(np.median([box.height for box in boxes]))
    page = _without_rules(page, row_height)
    boxes += _missed(page, boxes, row_height)
    return TypesetPage(_runs(page, boxes), turn)


def _runs(page: Pixels, boxes: list[Box]) -> list[Run]:
    """Read the boxes. Most of a page is prose, and the start of a row is enough to show that."""
    runs, rest = [], []
    for box in boxes:
        if box.length > _WORTH_A_GLANCE * box.height:
            marks = read_marks(page, box.shortened(GLANCE), is_a_glance=True)
            text = "".join(mark.text for mark in marks)
            if is_prose(text) and text[:1].isalpha() and not _SIGN_OF_BASIC.search(text):
                marks[-1] = replace(marks[-1], right=box.end.real)
                runs.append(Run(box, marks, resized(cut_out(page, box.shortened(GLANCE)))))
                continue
        rest.append(box)
    return runs + [
        Run(box, read_marks(page, box), resized(cut_out(page, box))) for box in _joined(rest)
    ]


def _without_rules(page: Pixels, row_height: float) -> Pixels:
    """Whiten all that is dark for longer than a character is high.

    That evens out the light, and removes the upright lines of tables and flowcharts, which would
    be read as I or 1.
    """
    upright_line = np.ones((round(_TALLEST_CHARACTER * row_height) | 1, 1), np.uint8)
    background = cv2.morphologyEx(page, cv2.MORPH_CLOSE, upright_line)
    # Black is lifted a little, or a black line on a black background would stay black.
    page, background = np.maximum(page, _LIFTED_BLACK), np.maximum(background, _LIFTED_BLACK)
    return np.asarray(cv2.divide(page, background, scale=WHITE), np.uint8)


def _missed(page: Pixels, boxes: list[Box], row_height: float) -> list[Box]:
    """Return a box for each blot that has the size of a character, and lies in no box."""
    is_ink = (page < _DARKEST_PAPER).astype(np.uint8)
    _, _, statistics, _ = cv2.connectedComponentsWithStats(is_ink)
    is_boxed = np.zeros(page.shape, np.uint8)
    for box in boxes:
        half = box.direction * 1j * box.height / 2
        corners = np.array([box.start - half, box.end - half, box.end + half, box.start + half])
        cv2.fillConvexPoly(is_boxed, np.array([corners.real, corners.imag], np.int32).T, (1,))
    lowest, highest = (share * row_height for share in _CHARACTER_HEIGHTS)
    missed = []
    for left, top, width, height, _ in statistics[1:]:
        y = top + height // 2
        is_character = lowest < height < highest and width < row_height
        if is_character and not is_boxed[y, left + width // 2]:
            margin = _PADDING * row_height
            missed.append(
                Box(complex(left - margin, y), complex(left + width + margin, y), row_height)
            )
    return missed if len(missed) <= _MOST_MISSED else []


def _joined(boxes: list[Box]) -> list[Box]:
    """Join each box to the one that it follows closely in a row."""
    runs: list[list[Box]] = []
    for box in sorted(boxes, key=lambda box: box.start.real):
        followed = [run for run in runs if _follows(run[-1], box)]
        if followed:
            min(followed, key=lambda run: abs((run[-1].end - box.start).imag)).append(box)
        else:
            runs.append([box])
    return [_around(run) for run in runs]


def _follows(before: Box, box: Box) -> bool:
    step, height = box.start - before.end, max(before.height, box.height)
    return step.real < _WIDEST_SPACE * height and abs(step.imag) < _MOST_DRIFT * height


def _around(run: list[Box]) -> Box:
    """Return one box for several, along the straight line that fits them best."""
    ends = np.array([point for box in run for point in (box.start, box.end)])
    weights = np.repeat([box.length for box in run], 2)
    height = float(np.average(np.repeat([box.height for box in run], 2), weights=weights))
    left, right = ends.real.min(), ends.real.max()
    is_long = right - left > LONG_BOX * height
    line = np.polyfit(ends.real, ends.imag, 1 if is_long else 0, w=np.sqrt(weights))
    start, end = (complex(x, np.polyval(line, x)) for x in (left, right))
    return Box(start, end, height).widened(_PADDING * height, _PADDING * height)
