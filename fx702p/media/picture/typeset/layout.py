"""Turns a page upright, and finds its runs of print: the words that stand close together in a row.

The finding model gives a box for a word or for a whole row, as it pleases, and it can miss a thin
character between two boxes. So neighbouring boxes are joined into a run, which is read as a whole.
"""

import cmath
import math
import re
from dataclasses import replace

import cv2
import numpy as np

from fx702p.media.document.recognizing import is_prose
from fx702p.media.picture.arrays import Floats, Pixels
from fx702p.media.picture.typeset import ocr
from fx702p.media.picture.typeset.decoding import read_marks
from fx702p.media.picture.typeset.runs import WHITE, Box, Run, Turn, TypesetPage, cut_out, resized

_MOST_PIXELS = 12_000_000  # a larger page is shrunk, since its print is far larger than is read
_LIFTED_BLACK = 16
_DARKEST_PAPER = 150  # once the light is evened out
_MOST_MISSED = 300  # more blots than this are the grain of a photograph
_LONG = 3  # a box of so many heights shows the direction of its row
_TRIAL_BOXES = 8  # at most so many are read both ways, to tell which way is up
_DECISIVE_BALANCE = 12  # characters
_GLANCE, _WORTH_A_GLANCE = 6, 11  # heights that are read of a row, if it is longer than that
_SIGN_OF_BASIC = re.compile(r'[="]|: *[0-9]')

# These are shares of the height of a box.
_WIDEST_SPACE = 0.8
_MOST_DRIFT = 0.35  # up or down, from one box to the next
_TALLEST_CHARACTER = 1.6
_CHARACTER_HEIGHTS = (0.4, 0.9)
_PADDING = 0.15  # that is read beyond each end


def read_page(picture: Pixels) -> TypesetPage:
    """Return all the print in the picture of a page."""
    shrinking = max(math.sqrt(picture.size / _MOST_PIXELS), 1)
    if shrinking > 1:
        scale = 1 / shrinking
        picture = cv2.resize(picture, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    corners = ocr.find_boxes(picture)
    if not len(corners):
        return TypesetPage([])
    direction = _direction_of_rows(corners)
    boxes = [_box(each, direction) for each in corners]
    if _is_negative(picture, boxes):
        picture = WHITE - picture
    if _is_upside_down(picture, boxes):
        direction, boxes = -direction, [Box(box.end, box.start, box.height) for box in boxes]
    page, origin = _turned(picture, direction)
    boxes = [Box(b.start / direction - origin, b.end / direction - origin, b.height) for b in boxes]
    row_height = float(np.median([box.height for box in boxes]))
    page = _without_rules(page, row_height)
    boxes += _missed(page, boxes, row_height)
    return TypesetPage(_runs(page, boxes), Turn(direction * shrinking, origin))


def _runs(page: Pixels, boxes: list[Box]) -> list[Run]:
    """Read the boxes. Most of a page is prose, and the start of a row is enough to show that."""
    runs, rest = [], []
    for box in boxes:
        if box.length > _WORTH_A_GLANCE * box.height:
            marks = read_marks(page, box.shortened(_GLANCE), is_a_glance=True)
            text = "".join(mark.text for mark in marks)
            if is_prose(text) and text[:1].isalpha() and not _SIGN_OF_BASIC.search(text):
                marks[-1] = replace(marks[-1], right=box.end.real)
                runs.append(Run(box, marks, resized(cut_out(page, box.shortened(_GLANCE)))))
                continue
        rest.append(box)
    return runs + [
        Run(box, read_marks(page, box), resized(cut_out(page, box))) for box in _joined(rest)
    ]


def _sides(corners: Floats) -> tuple[complex, complex]:
    """Return the longer and the shorter side of a box."""
    first, second, third, _ = (complex(*corner) for corner in corners)
    shorter, longer = sorted((second - first, third - second), key=abs)
    return longer, shorter


def _direction_of_rows(boxes: Floats) -> complex:
    """Return the direction in which most of the print runs, or its opposite."""
    longer = np.array([_sides(corners)[0] for corners in boxes])
    # Squaring makes opposite directions one, and gives the long rows most weight.
    roughly = cmath.sqrt((longer**2).sum()) or 1
    angles = np.angle((longer / roughly) ** 2) / 2
    order = angles.argsort()
    weights = np.cumsum(np.abs(longer[order]) ** 2)
    median = angles[order][np.searchsorted(weights, weights[-1] / 2)]
    return cmath.rect(1, cmath.phase(roughly) + median)


def _box(corners: Floats, turn: complex) -> Box:
    """Return the box with these corners. Only a long one is trusted for a direction of its own."""
    longer, shorter = _sides(corners)
    own = longer / abs(longer) if (longer / turn).real > 0 else -longer / abs(longer)
    is_along_rows = abs(cmath.phase(own / turn)) < math.pi / 8
    direction = own if is_along_rows and abs(longer) > _LONG * abs(shorter) else turn
    points = np.array([complex(*corner) for corner in corners]) / direction
    # The corners are averaged in pairs, since a box may have been cut by the edge of the page.
    left, right = np.sort(points.real).reshape(2, 2).mean(axis=1)
    top, bottom = np.sort(points.imag).reshape(2, 2).mean(axis=1)
    middle = (top + bottom) / 2
    start, end = complex(left, middle), complex(max(right, left + 1), middle)
    return Box(start * direction, end * direction, max(bottom - top, 1))


def _is_negative(page: Pixels, boxes: list[Box]) -> bool:
    """Tell whether the print is lighter than its paper, which is what most of a box is."""
    longest = sorted(boxes, key=lambda box: -box.length)[:_TRIAL_BOXES]
    rows = [cut_out(page, box) for box in longest]
    return bool(sum(row.mean() - np.median(row) for row in rows) > 0)


def _is_upside_down(page: Pixels, boxes: list[Box]) -> bool:
    """Tell whether the longest boxes are read with more confidence from their other ends."""
    balance = 0.0
    for box in sorted(boxes, key=lambda box: -box.length)[:_TRIAL_BOXES]:
        row = resized(cut_out(page, box.shortened(_GLANCE)))
        balance += _confidence(row[::-1, ::-1]) - _confidence(row)
        if abs(balance) > _DECISIVE_BALANCE:
            break
    return balance > 0


def _confidence(row: Pixels) -> float:
    """Return how many characters are read in a row, counting the unsure ones for little."""
    return float((ocr.probabilities(row)[:, 1:].max(axis=1) ** 8).sum())


def _turned(page: Pixels, turn: complex) -> tuple[Pixels, complex]:
    """Turn a page so that the direction `turn` points right. Also return its new top left."""
    height, width = page.shape
    corners = np.array([0, width, 1j * height, width + 1j * height]) / turn
    origin = complex(corners.real.min(), corners.imag.min())
    size = (round(np.ptp(corners.real)), round(np.ptp(corners.imag)))
    matrix = np.array([[turn.real, turn.imag, -origin.real], [-turn.imag, turn.real, -origin.imag]])
    paper = float(np.median(page[::8, ::8]))
    level = cv2.warpAffine(page, matrix, size, flags=cv2.INTER_CUBIC, borderValue=(paper,))
    return np.asarray(level, np.uint8), origin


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
    is_long = right - left > _LONG * height
    line = np.polyfit(ends.real, ends.imag, 1 if is_long else 0, w=np.sqrt(weights))
    start, end = (complex(x, np.polyval(line, x)) for x in (left, right))
    return Box(start, end, height).widened(_PADDING * height, _PADDING * height)
