"""Finds the listings and the results on typeset pages, and gives them as rows of cells.

The finder of listings works on plain phrases. Each character of a phrase carries a key, by which
its mark is found again, with its alternatives and its ink.
"""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from statistics import median

import numpy as np

from fx702p.language.characters import CODES
from fx702p.media.document.listings import Listing, find_listings
from fx702p.media.document.phrases import NO_KEY, Phrase
from fx702p.media.document.recognizing import is_prose, parses
from fx702p.media.document.results import all_rows, find_results
from fx702p.media.document.settling import DOES_NOT_PARSE
from fx702p.media.listing.rows import in_string, is_heading
from fx702p.media.picture.arrays import Pixels
from fx702p.media.picture.readings import Cell, PaperRow
from fx702p.media.picture.sense import is_heading_or_result
from fx702p.media.picture.typeset import lines
from fx702p.media.picture.typeset.runs import Mark, Run, TypesetPage, TypesetRow, space, text_of

_MAY_START_A_ROW = re.compile(r"[0-9]|[IO][0-9O]|P[0-9OI]\b|LIST")
_WIDE_GAP = 0.95  # of a row's height; what follows may be a remark, or another column
_MOST_UNSURE = 0.2  # of the characters, in print that is taken for a printout unasked
_FEW_LINES = 2
_LONGEST_RESULT = 30  # characters
_PICTURE_MARGIN, _OUTLINE_MARGIN = 0.4, 0.7  # of a row's height


@dataclass(frozen=True)
class TypesetPart:
    """A listing or a printout."""

    is_listing: bool
    rows: list[PaperRow]
    notes: list[str]
    outlines: list[tuple[int, list[complex]]]  # each with the index of its page
    loose_start: PaperRow | None = None  # as in `Listing`


class Print:
    """The print of some pages, with every mark under its key."""

    def __init__(self, pages: Sequence[TypesetPage]) -> None:
        self._pages = pages
        self._marks: list[Mark] = []
        self._runs: list[Run] = []  # of each mark
        self._phrases = [
            phrase
            for index, page in enumerate(pages)
            for run in page.runs
            for phrase in self._add(index, run)
        ]

    def has_listing(self) -> bool:
        """Tell whether there is any listing."""
        return bool(find_listings(self._phrases)[0])

    def parts(self, *, wants_results: bool, is_pointed_at: bool) -> list[TypesetPart]:
        """Return the listings, and then what looks like their results.

        Print without a listing is all one printout, if the user has pointed at it or it has no
        prose. `wants_results` is false where it merely stands around some printer paper.
        """
        listings, others = find_listings(self._phrases)
        is_printout = is_pointed_at or self._is_plain_and_legible()
        if self._phrases and wants_results and not listings and is_printout:
            return [self._results(all_rows(self._phrases))]
        results = find_results(others, listings) if wants_results else []
        return [*map(self._listing, listings), *map(self._results, results)]

    def _is_plain_and_legible(self) -> bool:
        """Tell whether the print has figures and no prose, and was read with few doubts."""
        cells = [mark.cell for mark in _doubted(self._marks) if mark.text.strip()]
        unsure = sum(cell.is_doubtful or cell.character not in CODES for cell in cells)
        has_figures = any(cell.character.isdigit() for cell in cells)
        has_prose = any(is_prose(phrase.text) for phrase in self._phrases)
        return has_figures and not has_prose and unsure < _MOST_UNSURE * len(cells)

    def _add(self, page: int, run: Run) -> list[Phrase]:
        """Give a run's marks their keys, and return its phrases, which wide gaps part."""
        pieces: list[list[int]] = [[]]
        reach = math.inf
        for key, mark in enumerate(run.marks, len(self._marks)):
            if mark.text != " ":
                if mark.left > reach:
                    pieces.append([])
                reach = mark.right + _WIDE_GAP * run.box.height
            if mark.text:
                pieces[-1].append(key)
        self._marks += run.marks
        self._runs += [run] * len(run.marks)
        phrases = (self._phrase(page, run, keys) for keys in pieces if keys)
        return [phrase for phrase in phrases if phrase.text]

    def _phrase(self, page: int, run: Run, keys: list[int]) -> Phrase:
        marks = [self._marks[key] for key in keys]
        text = "".join(mark.text for mark in marks)
        if _MAY_START_A_ROW.match(text.strip()) and not is_prose(text):
            text = _as_start_of_row(marks)
        edges = [*(mark.left for mark in marks), marks[-1].right]
        box = run.box
        middle = box.start.imag + (edges[0] - box.start.real) * box.direction.imag
        return Phrase(text, edges, middle, box.height, page, keys).cut(0)

    def _listing(self, listing: Listing) -> TypesetPart:
        laid_out = {row: self._laid_out(row.phrase) for row in listing.rows}
        height = median(row.phrase.height for row in listing.lines)
        settled = lines.settled([laid_out[row][0] for row in listing.lines], height)
        readings = dict(zip(listing.lines, settled, strict=True))
        # An author who leaves parentheses open, to save steps, does so in more than a line or two.
        unclosed = [row for row, marks in readings.items() if _has_open_parenthesis(marks)]
        rows: list[PaperRow] = []
        for row, (marks, picture) in laid_out.items():
            warning = "" if row.note == DOES_NOT_PARSE else row.note  # sense may yet mend it
            if row not in readings:
                marks = _doubted(lines.by_sense(marks, is_heading))
            elif not parses(text_of(marks := readings[row])):
                warning = DOES_NOT_PARSE
            elif row in unclosed and len(unclosed) <= _FEW_LINES:
                warning = warning or "leaves a parenthesis open; see whether the page closes it"
            rows.append(_row(marks, picture, warning))
        outlines = self._outlines([row.phrase for row in listing.rows])
        loose_start = None
        if listing.loose_start:
            marks, picture = self._laid_out(listing.loose_start.phrase)
            loose_start = _row(_doubted(marks), picture, "")
        return TypesetPart(True, rows, listing.notes, outlines, loose_start)

    def _results(self, phrases: list[Phrase]) -> TypesetPart:
        lefts = {p: min(o.left for o in column) for column in _columns(phrases) for p in column}
        width = median((phrase.right - phrase.left) / len(phrase.text) for phrase in phrases)
        rows: list[PaperRow] = []
        for phrase in phrases:
            marks, picture = self._laid_out(phrase)
            if len(marks) <= _LONGEST_RESULT:
                marks = lines.by_sense(marks, is_heading_or_result)
            indent = round((phrase.left - lefts[phrase]) / max(width, phrase.height / 2))
            rows.append(_row([space()] * indent + _doubted(marks), picture, ""))
        return TypesetPart(False, rows, [], self._outlines(phrases))

    def _laid_out(self, phrase: Phrase) -> tuple[list[Mark], Pixels]:
        """Return a phrase's marks, and the pictures of its pieces side by side."""
        marks: list[Mark] = []
        pictures, width = [], 0
        for run, group in groupby(phrase.keys, lambda k: None if k == NO_KEY else self._runs[k]):
            keys = list(group)
            if run is None:
                marks += [space()] * len(keys)
                continue
            own = self._marks[keys[0] : self._end_of_lost(keys[-1] + 1, run)]
            left, scale = run.box.start.real, run.picture.shape[1] / run.box.length
            margin = _PICTURE_MARGIN * run.box.height
            start = max(round((own[0].left - margin - left) * scale), 0)
            stop = max(round((own[-1].right + margin - left) * scale), start + 1)
            marks += [replace(m, place=width + (m.middle - left) * scale - start) for m in own]
            pictures.append(run.picture[:, start:stop])
            width += pictures[-1].shape[1]
        return marks, np.hstack(pictures)

    def _end_of_lost(self, key: int, run: Run) -> int:
        """Return the first key from this one on that is no lost character at a phrase's end."""
        reach = self._marks[key - 1].right + _WIDE_GAP * run.box.height
        while key < len(self._marks) and self._runs[key] is run:
            if self._marks[key].text or self._marks[key].left > reach:
                break
            key += 1
        return key

    def _outlines(self, phrases: list[Phrase]) -> list[tuple[int, list[complex]]]:
        """Return a rectangle around the rows in each column."""
        outlines = []
        for column in _columns(phrases):
            margin = _OUTLINE_MARGIN * column[0].height
            left = min(phrase.left for phrase in column) - margin
            right = max(max(phrase.edges) for phrase in column) + margin
            top, bottom = column[0].middle - margin, column[-1].middle + margin
            corners = [(left, top), (left, bottom), (right, bottom), (right, top)]
            turn = self._pages[column[0].page].turn
            outlines.append((column[0].page, [turn.undone(complex(*corner)) for corner in corners]))
        return outlines


def _columns(phrases: list[Phrase]) -> list[list[Phrase]]:
    """Part some rows wherever they go on in another column."""
    columns: list[list[Phrase]] = []
    for phrase in phrases:
        last = columns[-1][-1] if columns else None
        if last and last.page == phrase.page and last.middle < phrase.middle:
            columns[-1].append(phrase)
        else:
            columns.append([phrase])
    return columns


def _as_start_of_row(marks: list[Mark]) -> str:
    """Return the text with which a row would be a line, a line's number or a heading.

    This only helps to find the listing. The row may yet turn out to have a tail, so it must not be
    forced to parse: no character is added or dropped, and only likely alternatives are tried.
    """

    def exchanges(cell: Cell) -> Cell:
        if cell.character == " ":
            return cell
        twins = next((pair for pair in lines.TWINS if cell.character in pair), "")
        likely = (each for each in cell.readings if each.is_likely or each.character in twins)
        return Cell(tuple(each for each in likely if each.character))

    def makes_sense(text: str) -> bool:
        return text.strip().isdigit() or lines.is_plausible(text.strip()) or is_heading(text)

    read = [replace(mark, cell=exchanges(mark.cell)) for mark in marks]
    return "".join(mark.cell.character or " " for mark in lines.by_sense(read, makes_sense))


def _has_open_parenthesis(marks: list[Mark]) -> bool:
    outside_strings = "".join(text_of(marks).split('"')[::2])
    return outside_strings.count("(") > outside_strings.count(")")


def _doubted(marks: list[Mark]) -> list[Mark]:
    """Mark as doubtful each character that has a likely alternative."""

    def doubted(cell: Cell) -> Cell:
        is_open = any(reading.is_likely for reading in cell.readings[1:])
        return replace(cell, is_doubtful=is_open and cell.character != " ")

    return [replace(mark, cell=doubted(mark.cell)) for mark in marks]


def _row(marks: list[Mark], picture: Pixels, warning: str) -> TypesetRow:
    """Return the row that some marks make. A character that may be lost shows as a blank."""
    cells: list[Cell] = []
    places = []
    for mark in marks:
        cell = mark.cell
        if cell.character or cell.is_doubtful:
            if not cell.character and in_string("".join(each.character for each in cells)):
                warning = warning or f"may have lost a {cell.alternatives[0]} in its string"
                continue
            readings = (
                replace(reading, character=reading.character or " ") for reading in cell.readings
            )
            cells.append(replace(cell, readings=tuple(readings)))
            places.append(mark.place)
    return TypesetRow(tuple(cells), picture, warning, places=tuple(places))
