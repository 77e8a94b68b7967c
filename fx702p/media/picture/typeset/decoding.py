"""Reads a run of print into marks: its characters, each with its alternatives, place and ink.

The reading model gives a probability for each of some 18,000 characters at even steps along a row.
Those that the machine would take for one character are added together, such as x, X and the
full-width X. The row is then decoded as usual for such a model (CTC): a character is read wherever
it becomes the likeliest. Its runners-up are its alternatives.

The row's ink is then shared out among the characters. Ink that none accounts for may be a
character that was lost, so it becomes a mark that reads as nothing and has alternatives.
"""

import math
import unicodedata
from dataclasses import replace
from functools import cache
from itertools import groupby

import cv2
import numpy as np

from fx702p.language.characters import CODES, straighten, upper
from fx702p.media.picture.arrays import Floats, Integers, Pixels
from fx702p.media.picture.readings import Cell, CellReading
from fx702p.media.picture.typeset import ocr
from fx702p.media.picture.typeset.runs import Box, Mark, cut_out, resized, space
from fx702p.media.picture.typeset.shapes import with_lookalikes

# An alternative costs 1, which is the limit for a doubt, if it is so many times less likely.
ODDS_OF_A_DOUBT = 8

_CLASSES = ["", " ", *sorted(c for c in CODES if c not in " ᴇ"), "\N{REPLACEMENT CHARACTER}"]
_NOTHING, _SPACE, _FIRST_INKED, _FOREIGN = 0, 1, 2, len(_CLASSES) - 1
_OTHER_FORMS = {
    **dict.fromkeys("∅Øø⌀θの", "0"),  # a slashed zero
    **dict.fromkeys("l|", "I"),
    "。": ".",
    "、": ",",
    "≈": "≠",
    "[": "(",
    "]": ")",
    "∗": "*",
    "★": "*",
    "△": "↑",
}
_MOST_ALTERNATIVES = 4
_LEAST_STRETCH, _MOST_STRETCH = 0.8, 1.35  # a narrower row is read more quickly
_LEAST_PROBABILITY = 0.004
_LEAST_OF_LOST = 0.05  # a character that was not read is considered from this probability on
_COST_OF_LOST_INK = 0.6

# These are shares of a row's height.
_LEAST_STEP = 0.32  # from one character to the next
_SMALLEST_DOT = 0.07
_OWN_INK = 0.33  # ink that is further than this from every character belongs to none
_EDGE = 0.17  # ink whose middle is this near the top or the foot belongs to another row


def cost_of(odds: float) -> float:
    """Return the cost of an alternative that is so many times less likely than the reading."""
    return math.log(max(odds, 1)) / math.log(ODDS_OF_A_DOUBT)


def read_marks(page: Pixels, box: Box, *, is_a_glance: bool = False) -> list[Mark]:
    """Return the marks of one run of print, from left to right."""
    row = cut_out(page, box)
    darkness = _own_ink(row)
    raw = ocr.probabilities(resized(row, 1 if is_a_glance else _stretch(darkness)))
    probabilities = _by_class(raw)
    places = np.linspace(box.start.real, box.end.real, 2 * len(raw) + 1)[1::2]
    marks = []
    for best, steps in groupby(range(len(raw)), key=lambda step: probabilities[step].argmax()):
        run = list(steps)
        if best == _SPACE:
            marks.append(space(places[run].mean()))
        elif best != _NOTHING:
            peak = max(run, key=lambda step: probabilities[step, best])
            as_read = ocr.alphabet()[raw[peak, 1:].argmax() + 1]
            cell = _cell(probabilities[peak], probabilities[run, _NOTHING].prod(), as_read)
            small = (
                as_read
                if len(as_read) == 1 and as_read.islower() and cell.character.isalpha()
                else ""
            )
            marks.append(Mark(with_lookalikes(cell), places[run].mean(), places[run].mean(), small))
    marks, stray_ink = _with_ink(marks, darkness, box)
    for lost in _lost(probabilities, places, marks, stray_ink, box.height):
        marks.insert(sum(mark.middle < lost.middle for mark in marks), lost)
    return marks


@cache
def _members() -> tuple[Integers, Floats]:
    """Return the model's characters that the machine has, and a matrix that gives their classes."""
    pairs = []
    for index, character in enumerate(ocr.alphabet()):
        plain = _OTHER_FORMS.get(character) or straighten(character)
        if upper(plain) not in _CLASSES:
            plain = straighten(unicodedata.normalize("NFKC", character))
        if upper(plain) in _CLASSES[:_FOREIGN] and (plain or index == 0):
            pairs.append((index, _CLASSES.index(upper(plain))))
    members, classes = np.array(pairs).T
    return members, np.eye(len(_CLASSES), dtype=np.float32)[classes]


def _by_class(raw: Floats) -> Floats:
    """Add up the probabilities of the characters that are one to the machine."""
    members, matrix = _members()
    probabilities = raw[:, members] @ matrix
    # Many unlikely foreign characters must not outvote a likely one of the machine's.
    foreign = raw.copy()
    foreign[:, members] = 0
    probabilities[:, _FOREIGN] = foreign.max(axis=1)
    return probabilities


def _likeliest(probabilities: Floats) -> list[tuple[str, float]]:
    """Return the machine's likeliest characters at one step, with their probabilities."""
    order = np.argsort(-probabilities[_FIRST_INKED:_FOREIGN])[: _MOST_ALTERNATIVES + 1]
    return [(_CLASSES[i], float(probabilities[i])) for i in order + _FIRST_INKED]


def _cell(probabilities: Floats, of_nothing: float, as_read: str) -> Cell:
    options = [*_likeliest(probabilities), ("", of_nothing)]
    if probabilities.argmax() == _FOREIGN:
        options.append((as_read, float(probabilities[_FOREIGN])))
    options.sort(key=lambda option: -option[1])
    best = options[0][1]
    return Cell(
        tuple(
            CellReading(c, cost_of(best / p))
            for c, p in options
            if p >= _LEAST_PROBABILITY or p == best
        )
    )


def _lost(
    probabilities: Floats, places: Floats, marks: list[Mark], stray_ink: list[float], height: float
) -> list[Mark]:
    """Return a mark wherever there is stray ink, or the model nearly read another character."""
    inked = [mark for mark in marks if mark.cell.character != " "]
    lost: list[Mark] = []
    for place in stray_ink:
        near = probabilities[
            np.abs(places - place) <= max(_OWN_INK * height, np.abs(places - place).min())
        ].max(axis=0)
        options = _likeliest(near)
        readings = (
            CellReading(c, _COST_OF_LOST_INK + cost_of(options[0][1] / max(p, 1e-9)))
            for c, p in options
        )
        lost.append(Mark(Cell((CellReading("", 0), *readings)), place, place))
    for step in np.flatnonzero(probabilities.argmax(axis=1) < _FIRST_INKED):
        (character, probability), place = _likeliest(probabilities[step])[0], places[step]
        beside = [mark for mark in inked + lost if abs(mark.middle - place) < _OWN_INK * height]
        is_new = all(
            character != reading.character for mark in beside for reading in mark.cell.readings
        )
        if probability >= _LEAST_OF_LOST and is_new:
            reading = CellReading(character, cost_of((1 - probability) / probability))
            lost.append(Mark(Cell((CellReading("", 0), reading)), place, place))
    return lost


def _blots(darkness: Pixels) -> Integers:
    """Return where each run of columns that have ink starts and stops."""
    edges = np.flatnonzero(np.diff(darkness.any(axis=0), prepend=False, append=False))
    return edges.reshape(-1, 2)


def _stretch(darkness: Pixels) -> float:
    """Return how much to widen a row, so that the model can tell its narrowest characters apart."""
    steps = np.diff(_blots(darkness).mean(axis=1)) / len(darkness)
    return (
        float(np.clip(_LEAST_STEP / steps.min(), _LEAST_STRETCH, _MOST_STRETCH))
        if len(steps)
        else 1
    )


def _with_ink(marks: list[Mark], darkness: Pixels, box: Box) -> tuple[list[Mark], list[float]]:
    """Give each character its ink and its true edges. Also return the places of stray ink.

    A blot belongs to the nearest character. Characters that
    touch share a blot, and then keep only the places where they were read.
    """
    inked = [index for index, mark in enumerate(marks) if mark.cell.character != " "]
    blots = _blots(darkness)
    if not (inked and len(blots)):
        return marks, []
    origin, middles = box.start.real, blots.mean(axis=1)
    places = np.array([marks[index].middle for index in inked]) - origin
    # The model tends to read a character a little before or after its middle.
    shift = np.median([middles[np.abs(middles - place).argmin()] - place for place in places])
    places += shift
    marks = [replace(mark, left=mark.left + shift, right=mark.right + shift) for mark in marks]
    distances = np.abs(middles[:, np.newaxis] - places)
    reach = _OWN_INK * box.height
    is_one_to_one = len(blots) == len(places) and distances.diagonal().max() < reach
    owners = np.arange(len(places)) if is_one_to_one else distances.argmin(axis=1)
    without_ink = np.delete(places, owners)
    stray: list[float] = []
    for order in np.unique(owners):
        own = np.flatnonzero(owners == order)
        nearest = own[distances[own, order].argmin()]
        is_near = np.abs(middles[own] - middles[nearest]) < reach
        left, right = blots[own[is_near]].min(), blots[own[is_near]].max()
        if not ((left - reach / 2 < without_ink) & (without_ink < right + reach / 2)).any():
            mark, ink = marks[inked[order]], darkness[:, left:right]
            marks[inked[order]] = replace(mark, left=origin + left, right=origin + right, ink=ink)
        far = middles[own[~is_near]]
        stray += [origin + at for at in far if not (np.abs(without_ink - at) < reach).any()]
    return marks, stray


def _own_ink(row: Pixels) -> Pixels:
    """Return how dark a row's print is, without specks or the edges of the rows around it."""
    _, is_dark = cv2.threshold(row, 0, 1, cv2.THRESH_BINARY_INV | cv2.THRESH_OTSU)
    _, labels, statistics, middles = cv2.connectedComponentsWithStats(is_dark)
    height = len(row)
    is_own = np.abs(middles[:, 1] / height - 0.5) < 0.5 - _EDGE
    is_own &= statistics[:, cv2.CC_STAT_AREA] >= (_SMALLEST_DOT * height) ** 2
    is_own[0] = False  # the paper
    return np.where(is_own[np.asarray(labels, np.intp)], 255 - row, 0).astype(np.uint8)
