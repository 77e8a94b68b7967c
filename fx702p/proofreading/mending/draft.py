"""A listing as its rows of text, and the readings that the search may give them."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

from fx702p.errors import Place
from fx702p.language.check.flow import Flow, jump_of
from fx702p.language.check.needs import constant
from fx702p.language.check.rereading import (
    LONGEST_LINE,
    USUAL,
    Breadth,
    Reading,
    applicable,
    has_damaged_number,
    is_valid,
    oddity,
    readings_that_parse,
    stored,
    with_single_signs,
)
from fx702p.language.check.slips import Cost, Slip, mistypings_at, replacements_at, slips_at
from fx702p.language.lister import list_line
from fx702p.media.contents import Contents, SourceRow
from fx702p.media.review import numbers_for
from fx702p.proofreading.report import Mend, MendedLine
from fx702p.proofreading.setup import with_lines

_LONGEST_NUMBER = 5  # characters of a first word that may once have been a line number


@dataclass(frozen=True)
class RowReading:
    """A new text for one row. Two readings are equal if they store the same line."""

    row: int
    line: tuple[int | None, bytes]  # its number and its codes
    text: str = field(compare=False)
    cost: int = field(compare=False)  # of all the slips in the row
    earlier: "RowReading | None" = field(compare=False)  # the reading that this one goes on from
    restores_syntax: bool = field(default=False, compare=False)  # the earlier text did not parse
    is_far_fetched: bool = field(default=False, compare=False)  # and no look-alike explains that


ListingReading = frozenset[RowReading]  # at most one for each row; the other rows stay as given
AS_GIVEN: ListingReading = frozenset()


def cost_of(reading: ListingReading) -> int:
    return sum(row.cost for row in reading)


def with_row(reading: ListingReading, new: RowReading) -> ListingReading:
    return frozenset({*(old for old in reading if old.row != new.row), new})


def one_step_back(reading: ListingReading, old: RowReading) -> ListingReading:
    """Return the listing with the earlier reading of one row, or else with that row as given."""
    return with_row(reading, old.earlier) if old.earlier else reading - {old}


class Draft:
    def __init__(self, contents: Contents) -> None:
        numbered = zip(contents.rows, numbers_for(contents.rows), strict=True)
        kept = [(row, numbers) for row, numbers in numbered if not _is_corrected(row, contents)]
        self._contents = contents
        self._rows, self._numbers = [row for row, _ in kept], [numbers for _, numbers in kept]
        self._texts = list(map(_text_to_search, self._rows))
        refused = {error.where for error in contents.errors}
        self.refused_rows = [i for i, row in enumerate(self._rows) if row.origin.where in refused]
        damaged = (i for i, text in enumerate(self._texts) if has_damaged_number(text))
        self.unreadable_rows = sorted({*self.refused_rows, *damaged})
        self.row_count = len(self._rows)

    def texts(self, reading: ListingReading) -> list[str]:
        texts = self._texts.copy()
        for new in reading:
            texts[new.row] = new.text
        return texts

    def contents(self, reading: ListingReading) -> Contents:
        lines = zip(self._rows, map(stored, self.texts(reading)), strict=True)
        return with_lines(self._contents, ((row.area, *line[:2]) for row, line in lines))

    def where(self, row: int) -> str:
        return self._rows[row].origin.where

    def rows_by_place(self, reading: ListingReading) -> dict[Place, int]:
        """Return the row that holds each line. Of a repeated number, that is the last."""
        numbers = (stored(text).number or 0 for text in self.texts(reading))
        return {Place(self._rows[row].area, number): row for row, number in enumerate(numbers)}

    def unparsed_rows(self, reading: ListingReading) -> list[int]:
        return [row for row, text in enumerate(self.texts(reading)) if not stored(text).parses]

    def misplaced_rows(self, reading: ListingReading) -> list[int]:
        """Return the rows whose number is damaged or out of order."""
        return [
            row
            for row, text in enumerate(self.texts(reading))
            if (stored(text).number or 0) not in self._numbers[row] or has_damaged_number(text)
        ]

    def that_parse(
        self, reading: ListingReading, row: int, breadth: Breadth = USUAL
    ) -> list[RowReading]:
        """Return the ways to make a row parse, the likeliest first."""
        earlier = _reading_of(reading, row)
        if earlier and earlier.restores_syntax:  # the ways are then to take the place of that one
            earlier = earlier.earlier
        text = earlier.text if earlier else self._texts[row]
        found = readings_that_parse(text, self._numbers[row], self._rows[row].doubts, breadth)
        if stored(text).number is None and not has_damaged_number(text):
            found = sorted([*self._with_new_number(row, text), *found], key=lambda one: one.cost)
        ways = (
            replace(
                _row_reading(row, one.text, one.cost, earlier),
                restores_syntax=True,
                is_far_fetched=bool(one.unlikely_slips),
            )
            for one in found
        )
        return list(dict.fromkeys(ways))

    def _with_new_number(self, row: int, text: str) -> Iterator[Reading]:
        """Yield a row whose number is lost or beyond recognition with each number that suits it."""
        if text[:1].isdigit() and " " not in text[: _LONGEST_NUMBER + 1]:
            return
        first_word, _, rest = text.partition(" ")
        has_lost_number = is_valid(f"1 {text}") or len(first_word) > _LONGEST_NUMBER or not rest
        read, statements = ("", text) if has_lost_number else (first_word, rest)
        area, room = self._rows[row].area, self._numbers[row]
        wanted = [line for one, line in self._missing_lines if one == area and line in room]
        usual = [number for number in room[:10] if number % 10 == 0] or room[len(room) // 2 :][:1]
        for number in wanted or usual:
            slip = Slip(Cost.LOST, 0, read, str(number))
            for cost, numbered, slips in readings_that_parse(f"{number} {statements}", room):
                if stored(numbered).number == number and cost < Cost.ADDED:
                    yield Reading(slip.cost + cost, numbered, (slip, *slips))

    @cached_property
    def _missing_lines(self) -> list[Place]:
        """The lines to which the listing jumps, and which it lacks."""
        programs = self._contents.lines
        jumps = ((site.place, jump_of(entry)) for site, entry in Flow(programs).entries.items())
        targets = {
            Place(place.area, constant(jump.target) or 0)
            for place, jump in jumps
            if jump and not jump.to_area
        }
        return sorted(place for place in targets if place.line not in programs[place.area])

    def with_one_more_slip(
        self, reading: ListingReading, row: int, cost: Cost, *, has_run: bool, must_parse: bool
    ) -> Iterator[RowReading]:
        """Yield a row with one more slip undone. If it has not run, only its number can matter."""
        text, earlier = self.texts(reading)[row], _reading_of(reading, row)
        if len(text) > LONGEST_LINE:
            return
        last_column = len(text) if has_run else _number_length(text)
        slips = [slip for at in range(last_column + 1) for slip in slips_at(text, at, cost)]
        slips += (slip for at in range(last_column) for slip in mistypings_at(text, at, cost))
        if cost is Cost.DOUBTED:
            slips += applicable(self._rows[row].doubts, text)
        before, room = stored(text), self._numbers[row]
        for slip in slips:
            after = stored(new := slip.undone_in(text))
            if after == before or after.number is None:
                continue
            if (before.parses or must_parse) and not is_valid(new):
                continue
            is_renumbered_in_order = after.number in room and after.code == before.code
            if after.number == before.number or is_renumbered_in_order:
                yield _row_reading(row, new, slip.cost + oddity(new, text), earlier)

    def renumberings(self, reading: ListingReading, row: int) -> Iterator[RowReading]:
        """Yield a row that is out of order with each number that one slip would put in order."""
        text, room = self.texts(reading)[row], self._numbers[row]
        if (before := stored(text)).number is None or before.number in room:
            return
        for slip in _slips_in_number(text):
            after = stored(new := slip.undone_in(text))
            if after.number is not None and after.number in room and after.code == before.code:
                cost = Cost.COMMON if after.number % 10 == 0 else Cost.RARE
                yield _row_reading(row, new, min(cost, slip.cost), _reading_of(reading, row))

    def mend(self, reading: ListingReading) -> Mend:
        """Return the lines to type after the listing, in order."""
        before, after = self._contents.lines, self.contents(reading).lines
        old_rows = {(self._rows[new.row].area, new.line[0]): self._rows[new.row] for new in reading}
        mend = []
        for area in sorted(after):
            for number in sorted({*after[area], *before.get(area, ())}):
                code, row = after[area].get(number, b""), old_rows.get((area, number))
                if row or code != before.get(area, {}).get(number, b""):
                    was = (row.origin.text or _text_to_search(row)) if row else ""
                    mend.append(MendedLine(area, number, list_line(number, code).strip(), was))
        return mend


def _is_corrected(row: SourceRow, contents: Contents) -> bool:
    """Tell whether a later file has replaced a row. Within one file, that may be a slip's doing."""
    if row.line is None:
        return False
    latest = contents.origins[Place(row.area, row.line)]
    return latest.where.rpartition(":")[0] != row.origin.where.rpartition(":")[0]


def _text_to_search(row: SourceRow) -> str:
    """Return a row as it stands in its file, where a misread keyword is still in one piece."""
    text = with_single_signs(row.origin.text)
    number, code, _ = stored(text)
    if row.line is None or (number, code) == (row.line, row.code) or (text and number is None):
        return text
    return list_line(row.line, row.code)


def _row_reading(row: int, text: str, cost: int, earlier: RowReading | None) -> RowReading:
    number, code, _ = stored(text)
    total = cost + earlier.cost if earlier else cost
    return RowReading(row, (number, code), text, total, earlier)


def _reading_of(reading: ListingReading, row: int) -> RowReading | None:
    return next((new for new in reading if new.row == row), None)


def _number_length(text: str) -> int:
    return len(text) - len(text.lstrip("0123456789"))


def _slips_in_number(text: str) -> Iterator[Slip]:
    for cost in Cost:
        for column in range(_number_length(text) + 1):
            yield from slips_at(text, column, cost)
            yield from replacements_at(text, column, cost)
