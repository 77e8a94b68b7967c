"""Finds the likeliest readings of a line that does not parse.

It is a beam search. Starting from the line as it was read, it undoes one slip at a time near the
first syntax error, and always goes on from the reading that has cost least. A reading is dropped
once another has got past the same error much more cheaply, which keeps the search short even in a
line with half a dozen slips.

Where any letter may be missing, the grammar cannot tell one from another. So the search goes on
with just one character of each kind, and puts the others in only once a reading parses.
"""

import heapq
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import chain, islice, product
from string import ascii_uppercase, digits
from typing import NamedTuple

from fx702p.errors import CalculatorError
from fx702p.language.characters import CODES, SPACE, straighten, upper
from fx702p.language.check.first_error import first_error
from fx702p.language.check.slips import (
    Cost,
    Slip,
    keyword_slips_at,
    lookalikes,
    quote_slips_at,
    replacements_at,
    slips_at,
)
from fx702p.language.keywords import KEYWORDS
from fx702p.language.tokenizer import MAX_LINE_NUMBER, split_number, tokenize

ANY_NUMBER = range(1, MAX_LINE_NUMBER + 1)
LONGEST_LINE = 120  # characters; a longer row is no line of a real listing

_LONGEST_NUMBER = len(str(MAX_LINE_NUMBER))
_PARSES = -1  # in place of the characters that are left after the error
_REACH = 4  # characters on either side of an error, in which its cause is sought
_WIDEST_CHOICE = 9  # how much more a reading that is returned may cost than the best
_MAX_COST = 28  # a dearer reading has more of the search in it than of the row
_COST_OF_DISORDER = 12  # of a new line number that does not lie between its neighbours
_COST_OF_ODD_NUMBER = 3  # of a new line number that is no multiple of 10
_COST_OF_ODD_SIGN = 3

_ODD_SIGNS = re.compile(r"[-+*/↑=(,] *\+|[-+] *-")  # a plus with nothing to add to, or two signs
_SIGNS = {"<>": "≠", "><": "≠", "<=": "≤", "=<": "≤", ">=": "≥", "=>": "≥"}
_DIGRAPH = re.compile(r'"[^"]*"|\\.|' + "|".join(_SIGNS))
_STATEMENTS = re.compile(r'(?:"[^"]*"?|[^":])+')
_KINDS = {c: kind for kind in (digits, ascii_uppercase + "π", "+-", "*/↑", "≠<≤>≥") for c in kind}
_FIRST_WORD = re.compile(r"(\S{1,5}) +\S")


class Breadth(NamedTuple):
    """How widely to search."""

    max_readings: int
    max_variants: int  # of those that parse, with other characters of the same kinds
    beam: int  # how much more a reading may cost than one that has come further
    tries_everything: bool  # or else no arbitrary character, and a lost one only at the error


QUICK = Breadth(max_readings=120, max_variants=10, beam=1, tries_everything=False)
USUAL = Breadth(max_readings=1000, max_variants=100, beam=3, tries_everything=True)
THOROUGH = Breadth(max_readings=1000, max_variants=300, beam=Cost.UNLIKELY, tries_everything=True)


class StoredLine(NamedTuple):
    """What a row of text would put into memory."""

    number: int | None  # None if the row would be refused
    code: bytes = b""
    parses: bool = False


class Reading(NamedTuple):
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
    return StoredLine(number, code, first_error(code) is None)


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
    found: list[Reading]
    work: int  # the readings that were parsed


def readings_that_parse(
    text: str, between: range = ANY_NUMBER, doubts: tuple[Slip, ...] = (), breadth: Breadth = USUAL
) -> list[Reading]:
    """Return the readings of a row that parse, the likeliest first.

    A new line number should lie in the range `between`. `doubts` are slips that are suspected
    already.
    """
    return search_readings(text, between, doubts, breadth).found


@lru_cache(maxsize=1024)
def search_readings(
    text: str, between: range, doubts: tuple[Slip, ...], breadth: Breadth
) -> SearchResult:
    """Do the work of `readings_that_parse`, and say how much work it was."""
    if len(text) > LONGEST_LINE:
        return SearchResult([], 0)
    search = _BeamSearch(text, between, doubts, breadth)
    # Of two readings that cost the same, the shorter is the likelier: OCR adds more than it loses.
    found = search.run()
    found.sort(key=lambda reading: (reading.cost, len(reading.text)))
    distinct: dict[StoredLine, Reading] = {}
    for reading in found:
        if reading.cost <= found[0].cost + _WIDEST_CHOICE:
            distinct.setdefault(stored(reading.text), reading)
    return SearchResult(list(distinct.values()), len(search.seen))


class _Step(NamedTuple):
    """The slips of one cost that are still to be tried at the error of a reading."""

    total_cost: int  # of the readings that they give
    left: int  # the characters from the error to the row's end; fewer means further on
    reading: Reading
    slip_cost: Cost
    beam: int


class _BeamSearch:
    def __init__(self, text: str, between: range, doubts: Sequence[Slip], breadth: Breadth) -> None:
        self._breadth = breadth
        self._text, self._between, self._doubts = text, between, doubts
        number = re.match("[0-9]{1,4}", text)
        self._old_number = int(number[0]) if number and not has_damaged_number(text) else None
        self._steps: list[_Step] = []  # a heap
        self._least_cost: dict[int, int] = {}  # of the readings, by the characters left
        self.seen: set[str] = set()
        self._found: list[Reading] = []
        self._alike: dict[Slip, list[Slip]] = {}  # all that each slip which was tried stands for

    def run(self) -> list[Reading]:
        self._visit(Reading(0, self._text), len(self._text) + 1)
        dropped = self._follow_steps()
        # A cheap slip may get past an error only to lead into a dead end, or a dear way out of it.
        # So steps that were dropped on the way to the best reading are taken if they may beat it.
        for step in dropped if self._breadth.tries_everything else ():
            best = min(self._found, default=None)
            # A step with no beam follows a slip that has not helped yet, so that one is left out.
            slips = step.reading.slips if step.beam else step.reading.slips[:-1]
            if best is None or (step.total_cost < best.cost and best.slips[: len(slips)] == slips):
                self._take(step)
                self._follow_steps()
        variants = islice(self._variants(), self._breadth.max_variants)
        return self._found + [
            reading._replace(cost=self._full_cost(reading))
            for reading in variants
            if is_valid(reading.text)
        ]

    def _full_cost(self, reading: Reading) -> int:
        return reading.cost + self._cost_of_number(reading.text) + oddity(reading.text, self._text)

    def _follow_steps(self) -> list[_Step]:
        """Take the queued steps, the cheapest first, and return those that fell out of the beam."""
        dropped = []
        while self._steps:
            step = heapq.heappop(self._steps)
            further = (cost for left, cost in self._least_cost.items() if left < step.left)
            is_in_beam = step.total_cost <= min(further, default=step.total_cost) + step.beam
            if is_in_beam or self._is_always_taken(step):
                self._take(step)
            else:
                dropped.append(step)
        return dropped

    def _is_always_taken(self, step: _Step) -> bool:
        """Tell whether a step has first slips, which are few, and which a full search all tries."""
        return self._breadth.tries_everything and not step.reading.slips

    def _take(self, step: _Step) -> None:
        best = self._least_cost.get(_PARSES, _MAX_COST)
        is_too_dear = step.total_cost > min(best + _WIDEST_CHOICE, _MAX_COST)
        has_work_left = len(self.seen) < self._breadth.max_readings
        if (has_work_left or self._is_always_taken(step)) and not is_too_dear:
            cost, text, slips = step.reading
            for slip in self._slips_near(text, len(text) - step.left, step.slip_cost):
                if not (slips and _rewrites(slip, slips[-1])):
                    new = Reading(cost + slip.cost, slip.undone_in(text), (*slips, slip))
                    self._visit(new, step.left)

    def _visit(self, reading: Reading, left_before: int) -> None:
        """Keep a reading that parses, or else queue the slips that may get it past its error."""
        if reading.text in self.seen:
            return
        self.seen.add(reading.text)
        cost = self._full_cost(reading)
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

    def _queue(self, reading: Reading, cost: int, left: int, beam: int) -> None:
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
        found = re.match("[0-9]{1,4}(?![0-9])", text)
        if not found or int(found[0]) == self._old_number or has_damaged_number(text):
            return 0
        number = int(found[0])
        cost = 0 if number in self._between else _COST_OF_DISORDER
        is_usual = number % 10 == 0 and text.startswith(" ", found.end())
        return cost if is_usual else cost + _COST_OF_ODD_NUMBER

    def _one_of_each_kind(self, slips: Iterator[Slip]) -> Iterator[Slip]:
        """Yield the first of the slips that put one kind of character into one place."""
        kinds: dict[tuple[str, str], list[Slip]] = {}
        for slip in slips:
            kinds.setdefault((slip.read, _KINDS.get(slip.meant, slip.meant)), []).append(slip)
        for alike in kinds.values():
            self._alike[alike[0]] = alike
            yield alike[0]

    def _variants(self) -> Iterator[Reading]:
        """Yield the readings that were found with other characters of the same kinds."""
        for reading in sorted(self._found):
            choices = product(*(self._alike.get(slip, [slip]) for slip in reading.slips))
            for slips in islice(choices, 1, None):
                text = self._text
                for slip in slips:
                    text = slip.undone_in(text)
                yield Reading(sum(slip.cost for slip in slips), text, slips)

    def _slips_near(self, text: str, error: int, cost: Cost) -> Iterator[Slip]:
        if cost is Cost.DOUBTED:
            yield from applicable(self._doubts, text)
        near = _columns_near(text, error)
        if cost is Cost.LOST and not self._breadth.tries_everything:
            near = range(error, error + 1)
        for column in near:
            if cost < Cost.ADDED:
                yield from slips_at(text, column, cost)
                yield from keyword_slips_at(text, column, cost)
            elif column <= error + 1:  # only a keyword can be spoilt by what comes later
                slips = slips_at(text, column, cost)
                if self._breadth.tries_everything:
                    slips = chain(slips, replacements_at(text, column, cost))
                is_in_number = " " not in text[:column] and column <= _LONGEST_NUMBER
                yield from slips if is_in_number else self._one_of_each_kind(slips)
        if text.count('"') % 2 or "'" in text:  # a wrong quote shows as an error far away
            far = (column for column in range(len(text) + 1) if column not in near)
            yield from (slip for column in far for slip in quote_slips_at(text, column, cost))


def _rewrites(slip: Slip, earlier: Slip) -> bool:
    """Tell whether a slip takes away the very character that an earlier one has put in."""
    return bool(slip.read and earlier.meant) and slip.column == earlier.column


@lru_cache(maxsize=256)
def _columns_near(text: str, error: int) -> range:
    inked = [column for column, character in enumerate(text) if character != " "]
    before = [column for column in inked if column < error][-_REACH:]
    after = [column for column in [*inked, len(text)] if column >= error][: _REACH + 1]
    return range(min(before + after), max(before + after) + 1)


def oddity(new: str, text: str) -> int:
    """Return an extra cost if a new text has what is valid, but what no programmer would write."""
    added = len(_ODD_SIGNS.findall(new)) - len(_ODD_SIGNS.findall(text))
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
    # Readings of one row share most of their statements, so each is looked at by itself first.
    for statement in _STATEMENTS.finditer(text):
        number = "1 " if statement.start() else ""  # only the first has its own
        column = _first_bad_column(number + statement[0])
        may_go_on = not statement[0].strip(" 0123456789") or statement[0].rstrip().endswith(";")
        if column is not None and not may_go_on:
            return statement.start() + max(0, column - len(number))
    return _first_bad_column(text)


@lru_cache(maxsize=1 << 14)
def _first_bad_column(text: str) -> int | None:
    if is_valid(text):
        return None
    foreign = first_foreign(text)
    readable = text if foreign is None else text[:foreign] + "?"  # which is never valid there
    number, code, _ = stored(readable)
    if number is None:
        return 0
    before = code[: first_error(code)]
    # Count the characters other than spaces that stand before the error, and find the next.
    count = len(readable) - len(readable.lstrip("0123456789"))
    count += sum(len(KEYWORDS[c].name) if c in KEYWORDS else 1 for c in before if c != SPACE)
    inked = [column for column, character in enumerate(text) if character != " "]
    return inked[count] if count < len(inked) else len(text)
