"""Finds the boxes of print on a page, and turns the page so that they are level and read rightly.

Places and directions are complex numbers, x + yj. Dividing by a direction turns it to the right.
"""

import cmath
import math

import cv2
import numpy as np

from fx702p.media.picture.arrays import Floats, Pixels
from fx702p.media.picture.typeset import ocr
from fx702p.media.picture.typeset.runs import WHITE, Box, Turn, cut_out, resized

# These are lengths of a box, in heights.
LONG_BOX = 3  # it shows the direction of its row
GLANCE = 6  # enough to tell which way up a row is, or whether it is prose

_MOST_PIXELS = 12_000_000  # a larger page is shrunk, since its print is far larger than is read
_TRIAL_BOXES = 8  # at most so many are read both ways
_DECISIVE_BALANCE = 12  # characters
_SEVERITY = 8  # the power of its probability for which a character counts


def upright_page(picture: Pixels) -> tuple[Pixels, list[Box], Turn] | None:
    """Return a page as dark print in level rows, with its boxes, or None if it has no print."""
    shrinking = max(math.sqrt(picture.size / _MOST_PIXELS), 1)
    if shrinking > 1:
        scale = 1 / shrinking
        picture = cv2.resize(picture, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    corners = ocr.find_boxes(picture)
    if not len(corners):
        return None
    direction = _direction_of_rows(corners)
    boxes = [_box(each, direction) for each in corners]
    if _is_negative(picture, boxes):
        picture = WHITE - picture
    if _is_upside_down(picture, boxes):
        direction, boxes = -direction, [Box(box.end, box.start, box.height) for box in boxes]
    page, origin = _turned(picture, direction)
    boxes = [Box(b.start / direction - origin, b.end / direction - origin, b.height) for b in boxes]
    return page, boxes, Turn(direction * shrinking, origin)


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
    direction = own if is_along_rows and abs(longer) > LONG_BOX * abs(shorter) else turn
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
        row = resized(cut_out(page, box.shortened(GLANCE)))
        balance += _confidence(row[::-1, ::-1]) - _confidence(row)
        if abs(balance) > _DECISIVE_BALANCE:
            break
    return balance > 0


def _confidence(row: Pixels) -> float:
    """Return how many characters are read in a row, counting the unsure ones for little."""
    return float((ocr.probabilities(row)[:, 1:].max(axis=1) ** _SEVERITY).sum())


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
