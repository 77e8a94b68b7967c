"""A listing as its rows of text, and the changes that the search may make to them."""

from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass, field, replace

from fx702p.errors import Place
from fx702p.language.check.repairs import (
    LONGEST_LINE,
    USUAL,
    Breadth,
    applicable,
    has_damaged_number,
    is_valid,
    oddity,
    repairs,
    stored,
    with_single_signs,
)
from fx702p.language.check.slips import Cost, Slip, slips_at, wild_guesses_at
from fx702p.language.lister import list_line
from fx702p.media.contents import Contents, SourceRow
from fx702p.media.review import numbers_for
from fx702p.proofreading.report import Mend, MendedLine


@dataclass(frozen=True)
class RowChange:
    """A new text for one row. Two changes are equal if they store the same line."""

    row: int
    line: tuple[int | None, bytes]  # its number and its codes
    text: str = field(compare=False)
    cost: int = field(compare=False)  # of all the slips in the row
    earlier: "RowChange | None" = field(compare=False)  # the change to the row that it builds on
    is_repair: bool = field(default=False, compare=False)  # it makes a row parse that did not
    is_guess: bool = field(default=False, compare=False)  # a repair that needs an unlikely slip


Changes = frozenset[RowChange]  # at most one for each row


def cost_of(changes: Changes) -> int:
    return sum(change.cost for change in changes)


def with_change(changes: Changes, new: RowChange) -> Changes:
    return frozenset({*(change for change in changes if change.row != new.row), new})


def without_change(changes: Changes, old: RowChange) -> Changes:
    """Take back the last step that was made in one row."""
    return with_change(changes, old.earlier) if old.earlier else changes - {old}


class Draft:
    def __init__(self, contents: Contents) -> None:
        self._contents, self._rows = contents, contents.rows
        self._texts = list(map(_text_to_search, self._rows))
        refused = {error.where for error in contents.errors}
        self.refused_rows = [i for i, row in enumerate(self._rows) if row.origin.where in refused]
        damaged = (i for i, text in enumerate(self._texts) if has_damaged_number(text))
        self.unreadable_rows = sorted({*self.refused_rows, *damaged})
        self._numbers = numbers_for(self._rows)
        self.row_count = len(self._rows)

    def texts(self, changes: Changes) -> list[str]:
        texts = self._texts.copy()
        for change in changes:
            texts[change.row] = change.text
        return texts

    def contents(self, changes: Changes) -> Contents:
        contents = copy(self._contents)
        contents.lines = {area: {} for area in self._contents.lines}
        for row, text in zip(self._rows, self.texts(changes), strict=True):
            number, code, _ = stored(text)
            if number is not None:
                contents.lines.setdefault(row.area, {})[number] = code
        return contents

    def where(self, row: int) -> str:
        return self._rows[row].origin.where

    def rows_by_place(self, changes: Changes) -> dict[Place, int]:
        """Return the row that holds each line. Of a repeated number, that is the last."""
        numbers = (stored(text).number or 0 for text in self.texts(changes))
        return {Place(self._rows[row].area, number): row for row, number in enumerate(numbers)}

    def unparsed_rows(self, changes: Changes) -> list[int]:
        return [row for row, text in enumerate(self.texts(changes)) if not stored(text).parses]

    def misplaced_rows(self, changes: Changes) -> list[int]:
        """Return the rows whose number is damaged or out of order."""
        return [
            row
            for row, text in enumerate(self.texts(changes))
            if (stored(text).number or 0) not in self._numbers[row] or has_damaged_number(text)
        ]

    def repairs(self, changes: Changes, row: int, breadth: Breadth = USUAL) -> list[RowChange]:
        """Return the readings of a row that does not parse, the likeliest first."""
        earlier = _change_of(changes, row)
        if earlier and earlier.is_repair:  # these are its alternatives
            earlier = earlier.earlier
        text = earlier.text if earlier else self._texts[row]
        room = self._numbers[row]
        return [
            replace(
                _change(row, repair.text, repair.cost, earlier),
                is_repair=True,
                is_guess=bool(repair.unlikely_slips),
            )
            for repair in repairs(text, room, self._rows[row].doubts, breadth)
        ]

    def slips(
        self, changes: Changes, row: int, cost: Cost, *, has_run: bool
    ) -> Iterator[RowChange]:
        """Yield a row with one more slip undone. If it has not run, only its number can matter."""
        texts, earlier = self.texts(changes), _change_of(changes, row)
        text, before = texts[row], stored(texts[row])
        if len(text) > LONGEST_LINE:
            return
        last_column = len(text) if has_run else _number_length(text)
        slips = [slip for at in range(last_column + 1) for slip in slips_at(text, at, cost)]
        if cost is Cost.DOUBTED:
            slips += applicable(self._rows[row].doubts, text)
        room = self._numbers[row]
        for slip in slips:
            after = stored(changed := slip.undone_in(text))
            if after == before or after.number is None or (before.parses and not is_valid(changed)):
                continue
            if after.number == before.number or (
                after.number in room and after.code == before.code
            ):
                yield _change(row, changed, slip.cost + oddity(changed, text), earlier)

    def renumberings(self, changes: Changes, row: int) -> Iterator[RowChange]:
        """Yield a row that is out of order with each number that one slip would put in order."""
        texts, earlier = self.texts(changes), _change_of(changes, row)
        text, room = texts[row], self._numbers[row]
        if (before := stored(text)).number is None or before.number in room:
            return
        for slip in _slips_in_number(text):
            after = stored(changed := slip.undone_in(text))
            if after.number is not None and after.number in room and after.code == before.code:
                cost = Cost.COMMON if after.number % 10 == 0 else Cost.RARE
                yield _change(row, changed, min(cost, slip.cost), earlier)

    def mend(self, changes: Changes) -> Mend:
        """Return the lines to type after the listing, in order."""
        before, after = self._contents.lines, self.contents(changes).lines
        changed_rows = {
            (self._rows[change.row].area, change.line[0]): self._rows[change.row]
            for change in changes
        }
        mend = []
        for area in sorted(after):
            for number in sorted({*after[area], *before.get(area, ())}):
                code, row = after[area].get(number, b""), changed_rows.get((area, number))
                if row or code != before.get(area, {}).get(number, b""):
                    was = (row.origin.text or _text_to_search(row)) if row else ""
                    mend.append(MendedLine(area, number, list_line(number, code).strip(), was))
        return mend


def _text_to_search(row: SourceRow) -> str:
    """Return a row as it stands in its file, where a misread keyword is still in one piece."""
    text = with_single_signs(row.origin.text)
    number, code, _ = stored(text)
    if row.line is None or (number, code) == (row.line, row.code) or (text and number is None):
        return text
    return list_line(row.line, row.code)


def _change(row: int, text: str, cost: int, earlier: RowChange | None) -> RowChange:
    number, code, _ = stored(text)
    total = cost + earlier.cost if earlier else cost
    return RowChange(row, (number, code), text, total, earlier)


def _change_of(changes: Changes, row: int) -> RowChange | None:
    return next((change for change in changes if change.row == row), None)


def _number_length(text: str) -> int:
    return len(text) - len(text.lstrip("0123456789"))


def _slips_in_number(text: str) -> Iterator[Slip]:
    for cost in Cost:
        for column in range(_number_length(text) + 1):
            yield from slips_at(text, column, cost)
            yield from wild_guesses_at(text, column, cost)
