"""The ways in which print and scans misread a listing, and the listing with some of them undone."""

import re
from collections.abc import Iterator
from copy import copy
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

from fx702p.errors import CalculatorError, Place
from fx702p.language.lister import list_line
from fx702p.language.parser import parse
from fx702p.language.syntax import Invalid
from fx702p.language.tokenizer import split_number, tokenize
from fx702p.media.contents import Contents, SourceRow
from fx702p.proofreading.report import Mend, MendedLine

CONFUSIONS = ("1I7", "0ODQ", "5S", "8B", "2Z", "6G", "+*", "-=", ";:", ",.", "=≠", "<≤", ">≥")

_SIGNS = {"<>": "≠", "><": "≠", "!=": "≠", "<=": "≤", "=<": "≤", ">=": "≥", "=>": "≥"}
_DIGRAPH = re.compile(r'"[^"]*"|\\.|' + "|".join(_SIGNS))
_LONGEST = 120  # characters of a row that is searched


class Slip(NamedTuple):
    row: int
    column: int
    meant: str


Slips = frozenset[Slip]


class Stored(NamedTuple):
    """What a row's text puts into memory."""

    line: int | None
    code: bytes
    faults: int  # statements that do not parse


def lookalikes(character: str) -> str:
    if character == "l":
        return "1I"
    capital = character.upper()
    return "".join(group.replace(capital, "") for group in CONFUSIONS if capital in group)


@lru_cache(maxsize=1 << 16)
def stored(text: str) -> Stored:
    try:
        number, rest = split_number(text)
        code = tokenize(rest).code
    except CalculatorError:
        return Stored(None, b"", 1)
    if number is None:
        return Stored(None, b"", 1)
    return Stored(number, code, sum(isinstance(p.entry, Invalid) for p in parse(code)))


def _text(row: SourceRow) -> str:
    """As it stands in the file, where a misread keyword is still in one piece."""
    text = _DIGRAPH.sub(lambda found: _SIGNS.get(found[0], found[0]), row.origin.text)
    if row.line is None or stored(text)[:2] == (row.line, row.code):
        return text
    return list_line(row.line, row.code)


class Listing:
    def __init__(self, contents: Contents) -> None:
        self._contents = contents
        self._areas = [row.area for row in contents.rows]
        self._texts = list(map(_text, contents.rows))
        refused = {error.where for error in contents.errors}
        self._refused = {i for i, row in enumerate(contents.rows) if row.origin.where in refused}

    def texts(self, slips: Slips) -> list[str]:
        texts = self._texts.copy()
        for row, column, meant in slips:
            texts[row] = texts[row][:column] + meant + texts[row][column + 1 :]
        return texts

    def contents(self, slips: Slips) -> Contents:
        contents = copy(self._contents)
        contents.lines = {area: {} for area in self._contents.lines}
        for area, text in zip(self._areas, self.texts(slips), strict=True):
            line, code, _ = stored(text)
            if line is not None:
                contents.lines.setdefault(area, {})[line] = code
        return contents

    def faults(self, slips: Slips) -> int:
        return sum(stored(text).faults for text in self.texts(slips))

    def unreadable(self, slips: Slips) -> list[int]:
        """The rows for which the file would be refused."""
        texts = self.texts(slips)
        return [row for row in sorted(self._refused) if stored(texts[row]).line is None]

    def rows_at(self, slips: Slips, places: set[Place]) -> list[int]:
        """Those that hold these lines: of a repeated number, the last."""
        lines = (stored(text).line or 0 for text in self.texts(slips))
        rows = {place: row for row, place in enumerate(map(Place, self._areas, lines))}
        return sorted(rows[place] for place in places if place in rows)

    def swaps(self, slips: Slips, row: int) -> Iterator[Slips]:
        """One more slip in a row, that leaves it no worse."""
        faults = stored(self.texts(slips)[row]).faults
        for slip in self._slips_in(row):
            changed = _with(slips, slip)
            if changed != slips and self._is_plausible(changed, row, faults):
                yield changed

    def repairs(self, slips: Slips, row: int) -> list[Slips]:
        """The one slip, or failing that the two, that make more of a row parse."""
        faults = stored(self.texts(slips)[row]).faults
        for count in (1, 2):
            groups = combinations(self._slips_in(row), count)
            tried = (_with(slips, *group) for group in groups)
            if found := [more for more in tried if self._is_plausible(more, row, faults - 1)]:
                return found
        return []

    def renumberings(self, slips: Slips) -> Iterator[Slips]:
        """A slip in the number of any row, whether or not it ran."""
        for row, text in enumerate(self.texts(slips)):
            for slip in self._slips_in(row, len(text.partition(" ")[0][:4])):
                changed = _with(slips, slip)
                if changed != slips and self._is_plausible(changed, row, stored(text).faults):
                    yield changed

    def mend(self, slips: Slips) -> Mend:
        """The lines to type after the listing, in order."""
        before, after = (self.contents(s).lines for s in (frozenset(), slips))
        read_as = {
            (self._areas[row], stored(text).line): self._texts[row]
            for row, text in enumerate(self.texts(slips))
            if text != self._texts[row]
        }
        return [
            MendedLine(area, line, list_line(line, code).strip(), read_as.get((area, line), ""))
            for area in sorted(after)
            for line in sorted({*after[area], *before.get(area, ())})
            if (code := after[area].get(line, b"")) != before.get(area, {}).get(line, b"")
        ]

    def _slips_in(self, row: int, columns: int = _LONGEST) -> list[Slip]:
        text = self._texts[row][:columns]
        return [Slip(row, at, meant) for at, read in enumerate(text) for meant in lookalikes(read)]

    def _is_plausible(self, slips: Slips, row: int, most_faults: int) -> bool:
        """A line that gets another number must come into order by it."""
        texts = self.texts(slips)
        line, _, faults = stored(texts[row])
        if line is None or faults > most_faults:
            return False
        if line == stored(self._texts[row]).line:
            return True
        above, below = (
            stored(texts[other]).line
            if self._areas[other:][:1] == [self._areas[row]] and other >= 0
            else None
            for other in (row - 1, row + 1)
        )
        return (above or 0) < line < (below or line + 1)


def _with(slips: Slips, *more: Slip) -> Slips:
    """A later slip takes the place of an earlier one at the same character."""
    return frozenset({slip[:2]: slip for slip in (*slips, *more)}.values())
