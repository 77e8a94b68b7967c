"""Tells a difference of typography from one of digits, signs or words."""

import re
from collections.abc import Sequence
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from fx702p.language.characters import stand_in, upper
from fx702p.machine.calculator import WIDTH
from fx702p.proofreading.printout import Row

_DIGITS = r"(?:[0-9]+(?:\.[0-9]+)?|(?<![A-Z.])\.[0-9]+)"
NUMBER = re.compile(rf"(?:- *)?{_DIGITS}(?: ?E[-+ ]?[0-9]{{1,2}}(?![0-9]))?")
_TOKEN = re.compile(rf"(?P<number>{NUMBER.pattern})|(?P<mark>[.,:;·•'\"?!()=_°])|\S")
_DECIMAL_COMMA = re.compile("(?<=[0-9])[,·](?=[0-9])")


class Likeness(IntEnum):
    NONE = 0
    LABELS = 1  # only numbers differ
    TYPOGRAPHY = 2
    SAME = 3


class Match(NamedTuple):
    likeness: Likeness
    numbers: tuple[str, ...] = ()  # the printed ones, where only they differ
    rows: int = 1


class Reading(NamedTuple):
    """A line without its spaces and punctuation."""

    text: str
    labels: str  # with ∅ for each number
    numbers: tuple[str, ...]
    gaps: frozenset[int]  # where in `text` two numbers meet
    marks: frozenset[int]  # those of them that punctuation makes


@lru_cache(maxsize=8192)
def reading(line: str) -> Reading:
    text = labels = ""
    numbers: list[str] = []
    gaps, marks = set(), set()
    for token in _TOKEN.finditer(upper(line)):
        after_number = labels.endswith("∅")
        if token["number"]:
            numbers.append(re.sub("[ +]", "", token[0]))
            gaps |= {len(text)} if after_number else set()
            text, labels = text + numbers[-1], labels + "∅"
        elif token["mark"]:
            marks |= {len(text)} if after_number else set()
        else:
            letter = stand_in(token[0]) if token[0].isalpha() else token[0]
            text, labels = text + letter, labels + letter
    return Reading(text, labels, tuple(numbers), frozenset(gaps), frozenset(marks & gaps))


@lru_cache(maxsize=8192)
def compare(printed: str, shown: str) -> Match:
    if printed == shown:
        return Match(Likeness.SAME)
    ours = reading(shown)
    # A comma between digits is a decimal mark, unless the program itself prints commas.
    texts = [_DECIMAL_COMMA.sub(".", printed), *[printed] * ("," in shown)]
    texts += [_DECIMAL_COMMA.sub(".", printed.replace(" ", ""))]
    readings = list(map(reading, texts))
    # Spaces may be lost or added, but "12 3" is not "1 23".
    moved = readings[0].gaps - ours.gaps and ours.gaps - readings[0].gaps
    if not moved and any(r.text == ours.text and r.marks <= ours.gaps for r in readings):
        return Match(Likeness.TYPOGRAPHY)
    alike = next((r for r in readings if r.labels == ours.labels), None)
    return Match(Likeness.LABELS, alike.numbers) if alike else Match(Likeness.NONE)


def match(rows: Sequence[Row], at: int, shown: str) -> Match:
    """The best match of a line with the rows from `at` on, over which it may be wrapped."""
    if at >= len(rows):
        return Match(Likeness.NONE, rows=0)
    best = compare(text := rows[at].text, shown)
    if best.likeness >= Likeness.TYPOGRAPHY or len(shown) <= WIDTH:
        return best
    wanted = len(reading(shown).text)
    needed = -(-len(shown) // WIDTH)
    for count, row in enumerate(rows[at + 1 : at + needed + 1], 2):
        text += row.text
        if len(text) >= wanted - WIDTH:
            found = compare(text, shown)._replace(rows=count)
            if (found.likeness, count == needed) > (best.likeness, False) and found.likeness:
                best = found._replace(likeness=min(found.likeness, Likeness.TYPOGRAPHY))
    return best


def begins(rows: Sequence[Row], shown: str) -> bool:
    """Whether the last rows of a printout are the start of a long line."""
    if len(shown) <= WIDTH or len(rows) > len(shown) // (WIDTH // 2):
        return False
    return reading(shown).text.startswith(reading("".join(row.text for row in rows)).text)
