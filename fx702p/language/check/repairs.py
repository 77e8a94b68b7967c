"""Finds the likeliest readings of a line that does not parse.

It is a beam search. Starting from the line as it was read, it undoes one slip at a time near the
first syntax error, and always goes on from the reading that has cost least. A reading is dropped
once another has got past the same error much more cheaply, which keeps the search short even in a
line with half a dozen slips.
"""

import heapq
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from fx702p.errors import CalculatorError
from fx702p.language.characters import CODES, SPACE, straighten, upper
from fx702p.language.check.slips import (
    Cost,
    Slip,
    keyword_slips_at,
    lookalikes,
    slips_at,
    wild_guesses_at,
)
from fx702p.language.keywords import KEYWORDS
from fx702p.language.parser import errors_in
from fx702p.language.tokenizer import MAX_LINE_NUMBER, split_number, tokenize

ANY_NUMBER = range(1, MAX_LINE_NUMBER + 1)
LONGEST_LINE = 120  # characters; a longer row is no line of a real listing

_PARSES = -1  # in place of the characters that are left after the error
_REACH = 4  # characters on either side of an error, in which its cause is sought
_WIDEST_CHOICE = 9  # how much more a reading that is returned may cost than the best
_MAX_SUGGESTIONS = 3
_COST_OF_DISORDER = 12  # of a new line number that does not lie between its neighbours
_COST_OF_ODD_NUMBER = 3  # of a new line number that is no multiple of 10
_COST_OF_ODD_SIGN = 3

_ODD_SIGNS = re.compile(r"[-+*/↑=(,] *\+|[-+] *-")  # a plus with nothing to add to, or two signs
_SIGNS = {"<>": "≠", "><": "≠", "<=": "≤", "=<": "≤", ">=": "≥", "=>": "≥"}
_DIGRAPH = re.compile(r'"[^"]*"|\\.|' + "|".join(_SIGNS))
_FIRST_WORD = re.compile(r"(\S{1,5}) +\S")


class Breadth(NamedTuple):
    """How widely to search."""

    max_readings: int
    beam: int  # how much more a reading may cost than one that has come further
    tries_everything: bool  # or else no wild guess, and a lost character only at the error itself


QUICK = Breadth(max_readings=120, beam=1, tries_everything=False)
USUAL = Breadth(max_readings=3000, beam=3, tries_everything=True)
THOROUGH = Breadth(max_readings=3000, beam=Cost.UNLIKELY, tries_everything=True)


class StoredLine(NamedTuple):
    """What a row of text would put into memory."""

    number: int | None  # None if the row would be refused
    code: bytes = b""
    parses: bool = False


class Repair(NamedTuple):
    """A reading of a row, and the slips that lead to it."""

    cost: int
    text: str
    slips: tuple[Slip, ...] = ()

    @property
    def unlikely_slips(self) -> list[Slip]:
        return [slip for slip in self.slips if slip.cost >= Cost.ADDED]


@lru_cache(maxsize=1 << 15)
def stored(text: str) -> StoredLine:
    try:
        number, rest = split_number(text)
        code = tokenize(rest).code
    except CalculatorError:
        return StoredLine(None)
    if number is None:
        return StoredLine(None)
    return StoredLine(number, code, not errors_in(code))


def is_valid(line: str) -> bool:
    """Tell whether a text is a numbered line of a likely length whose statements all parse."""
    return len(line) <= LONGEST_LINE and stored(line).parses and bool(stored(line).code)


@lru_cache(maxsize=4096)
def has_damaged_number(row: str) -> bool:
    """Tell whether a row starts with what OCR makes of a line number, such as `2@` or `AQ`."""
    word = _FIRST_WORD.match(row)
    if not word or word[1].isdigit() or is_valid(row):
        return False
    unlike_digits = [c for c in word[1] if not any(map(str.isdigit, [c, *lookalikes(c)]))]
    has_digit = any(map(str.isdigit, word[1]))
    return not unlike_digits or (has_digit and not any(upper(c) in CODES for c in unlike_digits))


def with_single_signs(text: str) -> str:
    """Write `<>` as `≠` and so on, so that a slip in such a sign is a slip in one character."""
    return _DIGRAPH.sub(lambda found: _SIGNS.get(found[0], found[0]), straighten(text))


class SearchResult(NamedTuple):
    repairs: list[Repair]
    readings: int  # that were parsed, which measures the work


def repairs(
    text: str, between: range = ANY_NUMBER, doubts: tuple[Slip, ...] = (), breadth: Breadth = USUAL
) -> list[Repair]:
    """Return the readings of a row that parse, the likeliest first.

    A new line number should lie in the range `between`. `doubts` are slips that are suspected
    already.
    """
    return _search(text, between, doubts, breadth).repairs


@lru_cache(maxsize=1024)
def _search(text: str, between: range, doubts: tuple[Slip, ...], breadth: Breadth) -> SearchResult:
    if len(text) > LONGEST_LINE:
        return SearchResult([], 0)
    search = _BeamSearch(text, between, doubts, breadth)
    # Of two readings that cost the same, the shorter is the likelier: OCR adds more than it loses.
    found = search.run()
    found.sort(key=lambda repair: (repair.cost, len(repair.text)))
    distinct: dict[StoredLine, Repair] = {}
    for repair in found:
        if repair.cost <= found[0].cost + _WIDEST_CHOICE:
            distinct.setdefault(stored(repair.text), repair)
    return SearchResult(list(distinct.values()), len(search.seen))


class _Step(NamedTuple):
    """The slips of one cost that are still to be tried at the error of a reading."""

    total_cost: int  # of the readings that they give
    left: int  # the characters from the error to the row's end; fewer means further on
    reading: Repair
    slip_cost: Cost
    beam: int


class _BeamSearch:
    def __init__(self, text: str, between: range, doubts: Sequence[Slip], breadth: Breadth) -> None:
        self._breadth = breadth
        self._text, self._between, self._doubts = text, between, doubts
        digits = re.match("[0-9]{1,4}", text)
        self._old_number = int(digits[0]) if digits and not has_damaged_number(text) else None
        self._steps: list[_Step] = []  # a heap
        self._least_cost: dict[int, int] = {}  # of the readings, by the characters left
        self.seen: set[str] = set()
        self._found: list[Repair] = []

    def run(self) -> list[Repair]:
        self._visit(Repair(0, self._text), len(self._text) + 1)
        dropped = self._follow_steps()
        # A cheap slip may get past an error only to lead into a dead end, or a dear way out of it.
        # So steps that were dropped on the way to the best reading are taken if they may beat it.
        for step in dropped if self._breadth.tries_everything else ():
            best = min(self._found, default=None)
            # Without a beam, a reading's last slip has not helped yet, and may be off that way.
            slips = step.reading.slips if step.beam else step.reading.slips[:-1]
            if best is None or (step.total_cost < best.cost and best.slips[: len(slips)] == slips):
                self._take(step)
                self._follow_steps()
        return self._found

    def _follow_steps(self) -> list[_Step]:
        """Take the queued steps, the cheapest first, and return those that fell out of the beam."""
        dropped = []
        while self._steps:
            step = heapq.heappop(self._steps)
            further = (cost for left, cost in self._least_cost.items() if left < step.left)
            if step.total_cost <= min(further, default=step.total_cost) + step.beam:
                self._take(step)
            else:
                dropped.append(step)
        return dropped

    def _take(self, step: _Step) -> None:
        if len(self.seen) < self._breadth.max_readings:
            cost, text, slips = step.reading
            for slip in self._slips_near(text, len(text) - step.left, step.slip_cost):
                changed = Repair(cost + slip.cost, slip.undone_in(text), (*slips, slip))
                self._visit(changed, step.left)

    def _visit(self, reading: Repair, left_before: int) -> None:
        """Keep a reading that parses, or else queue the slips that may get it past its error."""
        if reading.text in self.seen:
            return
        self.seen.add(reading.text)
        cost = reading.cost + self._cost_of_number(reading.text) + oddity(reading.text, self._text)
        column = _error_column(reading.text)
        if column is None:
            self._least_cost[_PARSES] = min(cost, self._least_cost.get(_PARSES, cost))
            self._found.append(reading._replace(cost=cost))
            return
        left = len(reading.text) - column
        if left < left_before:
            self._least_cost[left] = min(cost, self._least_cost.get(left, cost))
            self._queue(reading, cost, left, self._breadth.beam)
        elif left <= left_before + _REACH and self._may_be_half_of_a_pair(reading.slips[-1]):
            self._queue(reading, cost + Cost.COMMON, left, beam=0)

    def _queue(self, reading: Repair, cost: int, left: int, beam: int) -> None:
        dearest = Cost.UNLIKELY
        if not self._breadth.tries_everything:
            dearest = Cost.LOST if beam else Cost.COMMON
        for slip_cost in (slip_cost for slip_cost in Cost if slip_cost <= dearest):
            heapq.heappush(self._steps, _Step(cost + slip_cost, left, reading, slip_cost, beam))

    def _may_be_half_of_a_pair(self, slip: Slip) -> bool:
        """Tell whether a slip that did not help is likely enough to try a second, as in `G0T0`."""
        dearest = Cost.OCCASIONAL if self._breadth.tries_everything else Cost.COMMON
        return slip.cost <= dearest and slip.read != " "

    def _cost_of_number(self, text: str) -> int:
        digits = re.match("[0-9]{1,4}(?![0-9])", text)
        if not digits or int(digits[0]) == self._old_number or has_damaged_number(text):
            return 0
        number = int(digits[0])
        cost = 0 if number in self._between else _COST_OF_DISORDER
        is_usual = number % 10 == 0 and text.startswith(" ", digits.end())
        return cost if is_usual else cost + _COST_OF_ODD_NUMBER

    def _slips_near(self, text: str, error: int, cost: Cost) -> Iterator[Slip]:
        if cost is Cost.DOUBTED:
            yield from applicable(self._doubts, text)
        inked = [column for column, character in enumerate(text) if character != " "]
        before = [column for column in inked if column < error][-_REACH:]
        after = [column for column in [*inked, len(text)] if column >= error][: _REACH + 1]
        near = range(min(before + after), max(before + after) + 1)
        if cost is Cost.LOST and not self._breadth.tries_everything:
            yield from slips_at(text, error, cost)
            return
        for column in near:
            yield from slips_at(text, column, cost)
            yield from keyword_slips_at(text, column, cost)
            if self._breadth.tries_everything:
                yield from wild_guesses_at(text, column, cost)
        if text.count('"') % 2 or "'" in text:  # a wrong quote shows as an error far away
            far = (column for column in range(len(text) + 1) if column not in near)
            slips = (slip for column in far for slip in slips_at(text, column, cost))
            yield from (slip for slip in slips if '"' in (slip.read, slip.meant))


def oddity(changed: str, text: str) -> int:
    """Return an extra cost if a change writes what is valid, but what no programmer would write."""
    added = len(_ODD_SIGNS.findall(changed)) - len(_ODD_SIGNS.findall(text))
    return _COST_OF_ODD_SIGN * max(0, added)


def applicable(doubts: Sequence[Slip], text: str) -> Iterator[Slip]:
    """Yield the doubts whose character still stands at its column."""
    return (doubt for doubt in doubts if text.startswith(doubt.read, doubt.column))


def first_foreign(text: str) -> int | None:
    """Return the column of the first character outside strings that the machine lacks."""
    for found in re.finditer(r'"[^"]*"?|\\.|(?P<single>.)', upper(text)):
        if found["single"] and found["single"] not in CODES:
            return found.start()
    return None


def _error_column(text: str) -> int | None:
    """Return the column at which a row stops making sense, or None if it is a valid line."""
    if is_valid(text):
        return None
    foreign = first_foreign(text)
    readable = text if foreign is None else text[:foreign] + "?"  # which is never valid there
    number, code, _ = stored(readable)
    if number is None:
        return 0
    errors = (error.at for error in errors_in(code))
    before = code[: next(errors, len(code))]
    # Count the characters other than spaces that stand before the error, and find the next.
    count = len(readable) - len(readable.lstrip("0123456789"))
    count += sum(len(KEYWORDS[c].name) if c in KEYWORDS else 1 for c in before if c != SPACE)
    inked = [column for column, character in enumerate(text) if character != " "]
    return inked[count] if count < len(inked) else len(text)


def suggestions(row: str, between: range, doubts: tuple[Slip, ...]) -> SearchResult:
    """Find the few repairs of a row that are worth showing with no printout to test them."""
    found, readings = _search(with_single_signs(row), between, doubts, QUICK)
    best = [repair for repair in found if repair.slips and repair.cost <= found[0].cost + 1]
    # With more than one unlikely slip, anything can be made to parse.
    plausible = [repair for repair in best if len(repair.unlikely_slips) <= 1]
    return SearchResult(plausible[:_MAX_SUGGESTIONS], readings)
