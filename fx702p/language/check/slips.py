"""The ways in which print, typing and OCR get a listing's characters wrong, and how likely each is.

This is the one table behind the suggestions of `check` and the search of `verify --mend`. A slip
has a cost, which is higher the less likely it is, and the costs of several slips add up.

The look-alikes are those that typists confuse, and those that Tesseract confused in listings of
Casio's manual, whose zero is slashed. Tesseract also tends to write two characters for one,
as in `4Q@` or `X*`, so an added character is likely if it looks like its neighbour.
"""

import re
from collections.abc import Iterator
from enum import IntEnum
from functools import lru_cache
from string import ascii_uppercase, digits
from typing import NamedTuple

from fx702p.language.characters import CODES, upper
from fx702p.language.keywords import KEYWORD_CODES


class Cost(IntEnum):
    DOUBTED = 1  # the reader of a picture gave it as an alternative
    COMMON = 2
    OCCASIONAL = 3
    RARE = 5
    ADDED = 7  # a character that should not be there
    LOST = 8  # a digit or a small sign is missing
    UNLIKELY = 11  # any other character is missing, or stands for one that it does not resemble


# Each word is a character as it was read, and then the characters that it may stand for.
_LOOKALIKES = {
    Cost.COMMON: "@0 ®0 Ø0 ø0 ©0 O0 0O Q0 1I I1 !I |I lI1 T↑ t↑ C( X* x* ., ¥Y '\" 7/ H# 1↑ 4≠",
    Cost.OCCASIONAL: (
        "17 71 I7 7I 0DQ ODQ D0OQ QOD 5S S5 8B B8 2Z≥ Z2 6G0 G60 +* *+ -= =-≠ ;: :; ,. ≠= <≤ ≤< "
        ">≥; ≥> $S K* 4+* A4 EB 7; !1 |1 tI iI1 }I) {I( ]I) [I( §S5 £E €E «* '/ ~- _- %X* t+ !: k* "
        "s≤< +- -+"
    ),
    Cost.RARE: (
        "@QO 80369 908 068 385 536 658 4A T1I JI) (C )I BE EF FE PR RP MN NM HN UV VUY "
        'YV CG GC S$8 $5 :=. ;, ,; .: <( >) /7 *X #≠ S≤ ?2 &8 \\/ ↑T1 72 +↑ X< C< S; T+ °" A↑ 4↑#'
    ),
}
_OFTEN_LOST = digits + ',.;:-"()=$I'
_ANY = digits + ascii_uppercase + ',.;:+-*/↑=≠<≤>≥()"$#!π'
_LOST = {Cost.LOST: _OFTEN_LOST, Cost.UNLIKELY: [c for c in _ANY if c not in _OFTEN_LOST]}
_MISTYPED = {"+-*/↑": Cost.ADDED, "=≠<≤>≥": Cost.ADDED, digits: Cost.LOST}
_EMPTY_ASSIGNMENT = re.compile("= *(:|$)")
_ITEM_AFTER_A_STRING = re.compile(r'"[A-Z0-9(](?=[^"]*(?:"[^"]*"[^"]*)*$)')
_SPECKS = ".,'-_"  # what dirt on the page is taken for
_LONGEST_KEYWORD = max(map(len, KEYWORD_CODES))


class Slip(NamedTuple):
    """One slip in a text: the character at `column` was `read`, and `meant` was meant."""

    cost: int
    column: int
    read: str  # empty if a character was lost
    meant: str  # empty if one was added

    def undone_in(self, text: str) -> str:
        return text[: self.column] + self.meant + text[self.column + len(self.read) :]

    def __str__(self) -> str:
        if not self.read:
            return f"{self.meant} added"
        return (
            f"{self.meant} for {self.read}" if self.meant else f"no {self.read.strip() or 'space'}"
        )


def _table() -> dict[str, dict[str, Cost]]:
    table: dict[str, dict[str, Cost]] = {}
    for cost, words in _LOOKALIKES.items():
        for read, *meanings in map(list, words.split()):
            for meant in meanings:
                table.setdefault(read, {}).setdefault(meant, cost)
    return table


def _keyword_endings() -> dict[str, list[tuple[str, str]]]:
    """Return for each start of a keyword the letters that may follow it, each with the rest."""
    endings: dict[str, list[tuple[str, str]]] = {}
    for word in (word for word in KEYWORD_CODES if len(word) > 2):
        for at, letter in enumerate(word):
            endings.setdefault(word[:at], []).append((letter, word[at + 1 :]))
    return endings


_TABLE = _table()
_KEYWORD_ENDINGS = _keyword_endings()


@lru_cache(maxsize=512)
def lookalikes(read: str) -> dict[str, Cost]:
    """Return the characters that this one may stand for, with the cost of each."""
    return _TABLE.get(upper(read), {}) | _TABLE.get(read, {})


def slips_at(text: str, column: int, cost: Cost) -> Iterator[Slip]:
    """Yield the slips of one cost at a column. A lost character belongs before the one there."""
    for meant in _LOST.get(cost, ""):
        yield Slip(cost, column, "", meant)
    if cost is Cost.OCCASIONAL and _EMPTY_ASSIGNMENT.match(text, max(0, column - 1)):
        yield Slip(cost, column, "", "0")  # OCR often drops a slashed zero that stands alone
    if cost is Cost.RARE and column and _ITEM_AFTER_A_STRING.match(text, column - 1):
        yield Slip(cost, column, "", ";")
    if read := text[column : column + 1]:
        for meant, lookalike_cost in lookalikes(read).items():
            if lookalike_cost is cost:
                yield Slip(cost, column, read, meant)
        if cost_of_added(text, column) is cost:
            yield Slip(cost, column, read, "")


def mistypings_at(text: str, column: int, cost: Cost) -> Iterator[Slip]:
    """Yield any other digit for a digit, and any other sign of its kind for a sign."""
    read = text[column]
    for kind, cost_of_kind in _MISTYPED.items():
        if read in kind and cost is cost_of_kind:
            yield from (Slip(cost, column, read, meant) for meant in kind if meant != read)


def quote_slips_at(text: str, column: int, cost: Cost) -> Iterator[Slip]:
    """Yield those of the slips at a column that take a quote away or put one in."""
    read = text[column : column + 1]
    if cost is Cost.LOST:
        yield Slip(cost, column, "", '"')
    elif read == '"' or (read and '"' in lookalikes(read)):
        yield from (slip for slip in slips_at(text, column, cost) if '"' in (slip.read, slip.meant))


def replacements_at(text: str, column: int, cost: Cost) -> Iterator[Slip]:
    """Yield every replacement of one character. Only a syntax error can justify these."""
    read = text[column : column + 1].strip()
    # A small letter among capitals has surely been misread, just as a foreign character has.
    is_suspect = upper(read) not in CODES or (read.islower() and not text.islower())
    if read and cost is (Cost.ADDED if is_suspect else Cost.UNLIKELY):
        yield from (Slip(cost, column, read, meant) for meant in _ANY if meant != upper(read))


def keyword_slips_at(text: str, column: int, cost: Cost) -> Iterator[Slip]:
    """Yield each lost or misread letter that keeps a keyword from standing at a column."""
    if cost not in (Cost.COMMON, Cost.OCCASIONAL):
        return
    before = upper(text[max(0, column - _LONGEST_KEYWORD) : column])
    after = upper(text[column : column + _LONGEST_KEYWORD])
    for letter, is_lost in _keyword_letters(before, after):
        # OCR seldom gets the # of RAN# right, and any other reading would hide that it is random.
        if cost is (Cost.COMMON if letter == "#" else Cost.OCCASIONAL):
            yield Slip(cost, column, "" if is_lost else text[column], letter)


@lru_cache(maxsize=4096)
def _keyword_letters(before: str, after: str) -> list[tuple[str, bool]]:
    """Return each letter that would make a keyword between two texts, and whether it was lost.

    If it was not, it takes the place of the second text's first character.
    """
    letters = []
    for start in range(len(before) + 1):
        for letter, end in _KEYWORD_ENDINGS.get(before[start:], ()):
            if after.startswith(end) and not after.startswith(letter + end):
                letters.append((letter, True))
            if after[:1] not in ("", " ", letter) and after.startswith(end, 1):
                letters.append((letter, False))
    return letters


def cost_of_added(text: str, column: int) -> Cost:
    character = text[column]
    if character == " ":  # outside strings it can only have split a keyword or a line number
        return Cost.ADDED if text.count('"', 0, column) % 2 else Cost.COMMON
    neighbours = text[max(0, column - 1) : column] + text[column + 1 : column + 2]
    for cost in (Cost.COMMON, Cost.OCCASIONAL):
        meanings = _meanings(character, cost)
        if any(meanings & _meanings(other, cost) for other in neighbours if other != character):
            return Cost.OCCASIONAL if character.isdigit() else cost
    if (
        character in neighbours and character in CODES and not character.isdigit()
    ):  # a key that bounced
        return Cost.COMMON if character.isalpha() else Cost.OCCASIONAL
    is_foreign = upper(character) not in CODES or character.islower()
    return (
        Cost.RARE if is_foreign or character in neighbours or character in _SPECKS else Cost.ADDED
    )


@lru_cache(maxsize=512)
def _meanings(read: str, most: Cost) -> set[str]:
    """Return a character with those of its look-alikes that cost no more than `most`."""
    return {upper(read), *(meant for meant, cost in lookalikes(read).items() if cost <= most)}
