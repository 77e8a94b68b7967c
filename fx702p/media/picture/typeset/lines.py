"""Settles the characters of a typeset listing, and keeps a doubt for each that stays unsure.

BASIC first chooses among near readings, as it does for the printer's paper. That yields sure
characters, with whose shapes all the others are compared, and then BASIC chooses once more. A doubt
is left only where another reading would do as well: it parses, it means something else, and it has
no variable that the rest of the program lacks.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import pairwise
from statistics import median

from fx702p.language.characters import LETTERS, encode, upper
from fx702p.language.lister import spell
from fx702p.language.spans import unquoted
from fx702p.language.tokenizer import split_number, tokenize
from fx702p.media.document.lines import parses, without_area
from fx702p.media.listing.rows import in_string
from fx702p.media.picture.readings import Cell, Guess
from fx702p.media.picture.sense import chosen
from fx702p.media.picture.typeset.runs import Mark
from fx702p.media.picture.typeset.shapes import LOOKALIKES, Samples

Line = list[Mark]

_LIKE_A_NUMBER = re.compile(b"[%s][%s]" % (encode("IO"), encode("0123456789")))
_BREADTHS = (80, 24, 12)  # every digit and sign has look-alikes, so many must be tried
_COST_ONCE_PROVED = 0.5  # of a slip that the grammar has found elsewhere in the same line
_SETTLED_BY_GRAMMAR = ("1I", "0O")  # if only one of a pair parses, it needs no note

_OFF_PITCH = 0.22  # of a column, by which a character of a typewriter face may be out of place
_SHARE_ON_PITCH = 0.88


def text_of(line: Line) -> str:
    """Return a line as it is read."""
    return "".join(mark.cell.character for mark in line)


def by_sense(line: Line, makes_sense: Callable[[str], bool]) -> Line:
    """Return a line with the cheapest near readings with which it makes sense."""
    cells = chosen([mark.cell for mark in line], makes_sense, _BREADTHS)
    return [replace(mark, cell=cell) for mark, cell in zip(line, cells, strict=True)]


def is_plausible(text: str) -> bool:
    """Tell whether a line parses without a variable such as O1 or I0, which is mostly a number."""
    if (meaning := _meaning(text)) is None:
        return False
    _, code = meaning
    return not any(_LIKE_A_NUMBER.match(code, offset) for offset in unquoted(code))


def _by_grammar(line: Line) -> Line:
    plausible = by_sense(line, is_plausible)
    return plausible if is_plausible(text_of(plausible)) else by_sense(line, parses)


def settled(lines: list[Line], row_height: float) -> list[Line]:
    """Return the lines of a listing as they are finally read, with their doubts."""
    lines = _with_spaces_counted(lines)
    first_readings = [_by_grammar(line) for line in lines]
    samples = Samples((mark for line in first_readings for mark in _sure(line)), row_height)
    lines = [
        _by_grammar([samples.weighed(mark) for mark in _with_proved_slips(line, first)])
        for line, first in zip(lines, first_readings, strict=True)
    ]
    variables = set().union(*(_variables(text_of(line)) for line in lines))
    return [_as_listed(_with_doubts(line, variables)) for line in lines]


def _other_readings(line: Line, index: int, guesses: list[Guess]) -> Iterator[tuple[Guess, str]]:
    """Yield each of some alternatives of a mark, with the text that the line would then have."""
    before, after = text_of(line[:index]), text_of(line[index + 1 :])
    return ((guess, before + guess.character + after) for guess in guesses)


def _sure(line: Line) -> Iterator[Mark]:
    """Yield the marks of a line that can be nothing else, if the line parses."""
    if parses(text_of(line)):
        for index, mark in enumerate(line):
            twins = "".join(group for group in LOOKALIKES if mark.cell.character in group)
            near = [g for g in mark.cell.guesses[1:] if g.is_rival or g.character in set(twins)]
            if not any(is_plausible(text) for _, text in _other_readings(line, index, near)):
                yield mark


def _with_proved_slips(line: Line, sensible: Line) -> Line:
    """Make likelier each slip that the grammar has proved once in a line, as in `1=1+1`."""
    proved = {
        (mark.cell.character, other.cell.character)
        for mark, other in zip(line, sensible, strict=True)
        if mark.cell.character != other.cell.character
    }

    def cheapened(cell: Cell) -> Cell:
        reading, *others = cell.guesses
        others = [
            replace(other, cost=min(other.cost, _COST_ONCE_PROVED))
            if (reading.character, other.character) in proved
            else other
            for other in others
        ]
        return Cell((reading, *sorted(others, key=lambda guess: guess.cost)))

    return [replace(mark, cell=cheapened(mark.cell)) for mark in line]


def _meaning(text: str) -> tuple[int | None, bytes] | None:
    """Return a line's number and its codes, or None if it does not parse."""
    if not parses(text):
        return None
    number, statements = split_number(without_area(text))
    return number, tokenize(statements).code


def _variables(text: str) -> set[int]:
    _, code = _meaning(text) or (None, b"")
    return {code[offset] for offset in unquoted(code) if code[offset] in LETTERS}


def _with_doubts(line: Line, variables: set[int]) -> Line:
    """Mark as doubtful the characters whose alternatives would make another sensible line."""
    meaning = _meaning(text_of(line))

    def is_sensible(text: str) -> bool:
        is_other = is_plausible(text) and _meaning(text) != meaning
        return meaning is None or (is_other and _variables(text) <= variables)

    doubted = []
    for index, mark in enumerate(line):
        reading, *others = mark.cell.guesses
        near = [guess for guess in others if guess.is_rival and reading.character != " "]
        sensible = [g for g, text in _other_readings(line, index, near) if is_sensible(text)]
        if mark.cell.is_doubtful and reading.character != " ":  # the grammar chose it
            overruled = min(others, key=lambda guess: guess.cost)
            pair = {reading.character, overruled.character}
            is_settled = (
                reading.is_rival or pair in map(set, _SETTLED_BY_GRAMMAR) or pair == {"", " "}
            )
            sensible = sensible or ([] if is_settled else [overruled])
        doubted.append(replace(mark, cell=Cell((reading, *(sensible or others)), bool(sensible))))
    return doubted


def _as_listed(line: Line) -> Line:
    """Space a line that parses as LIST would, since the gaps in print say little."""
    text = text_of(line)
    meaning = _meaning(text)
    listed = (
        f"{text.removesuffix(without_area(text))}{meaning[0]} {spell(meaning[1])}".rstrip()
        if meaning
        else text
    )
    if listed.replace(" ", "") != upper(text).replace(" ", ""):
        return line  # it has another spelling, such as <> for ≠
    spaces = iter(len(gap) for gap in _gaps(listed))
    spaced: Line = []
    for mark in line:
        if mark.cell.character.strip():
            spaced += [_space(mark.left)] * next(spaces)
        if mark.cell.character != " ":
            spaced.append(mark)
    return spaced


def _gaps(text: str) -> list[str]:
    """Return the spaces before each other character."""
    gaps = [""]
    for character in text:
        gaps[-1:] = [gaps[-1] + " "] if character == " " else [gaps[-1], ""]
    return gaps


def _space(place: float) -> Mark:
    return Mark(Cell((Guess(" ", 0), Guess("", 2))), place, place)


def _with_spaces_counted(lines: list[Line]) -> list[Line]:
    """In a typewriter face, count the spaces of strings by their width.

    The reading model gives one space for any gap, and sometimes one where there is none.
    """
    inked = [[mark for mark in line if mark.cell.character.strip()] for line in lines]
    steps = [b.middle - a.middle for line in inked for a, b in pairwise(line)]
    steps = [step for step in steps if step > 0]
    if not steps:
        return lines
    pitch = median(step for step in steps if step < 1.5 * median(steps))
    on_pitch = sum(abs(step / pitch - round(step / pitch)) < _OFF_PITCH for step in steps)
    if on_pitch < _SHARE_ON_PITCH * len(steps):
        return lines
    return [_spaced_by(line, pitch) for line in lines]


def _spaced_by(line: Line, pitch: float) -> Line:
    spaced: Line = []
    last = None  # the index in `spaced` of the latest character
    for mark in line:
        if mark.cell.character.strip():
            if last is not None and in_string(text_of(spaced)) and mark.left > spaced[last].left:
                count = round((mark.middle - spaced[last].middle) / pitch) - 1
                between = [each for each in spaced[last + 1 :] if each.cell.character != " "]
                spaced[last + 1 :] = [*between, *[_space(mark.left)] * count]
            last = len(spaced)
        spaced.append(mark)
    return spaced
