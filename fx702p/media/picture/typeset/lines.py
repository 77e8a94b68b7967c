"""Settles the characters of a typeset listing, and keeps a doubt for each that stays unsure.

BASIC first chooses among near readings, as it does for the printer's paper. That yields sure
characters, with whose shapes all the others are compared, and then BASIC chooses once more. A doubt
is left only where another reading would do as well: it parses, it means something else, and it has
no variable that the rest of the program lacks.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from fx702p.language.characters import LETTERS, encode, upper
from fx702p.language.keywords import KEYWORD_CODES
from fx702p.language.lister import spell
from fx702p.language.spans import unquoted
from fx702p.language.tokenizer import split_number, tokenize
from fx702p.media.document.recognizing import parses, without_area
from fx702p.media.listing.rows import in_string
from fx702p.media.picture.readings import Cell, CellReading
from fx702p.media.picture.sense import chosen
from fx702p.media.picture.typeset.runs import Line, Mark, text_of
from fx702p.media.picture.typeset.shapes import LOOKALIKES, Samples, cheapest_first
from fx702p.media.picture.typeset.spacing import spaced_like, with_spaces_counted

_AS_LETTERS = str.maketrans("01", "OI")
# INP and the like are left out, since their I may be the last digit of a line's number.
_KEYWORD = re.compile(
    "|".join(k for k in KEYWORD_CODES if k.isalpha() and len(k) > 2 and k[0] != "I")
)
# A loop that starts from itself, and a subscript with a fraction.
_SENSELESS = re.compile(r"FOR *([A-Z]) *= *\1 *TO|(?<![A-Z])A *\( *[0-9]+\.[0-9]+ *\)")
_LIKE_A_NUMBER = re.compile(b"[%s][%s]" % (encode("IO"), encode("0123456789")))
# So many alternatives are tried singly, in pairs and in threes. Most signs and digits have one.
_NARROW_SEARCH, _WIDE_SEARCH = (40, 8, 5), (80, 20, 10)
_IDLE_NUMBER = re.compile(r"([*/↑]1|[-+*/↑]0)(?![0-9.E])")
_ENOUGH_SAMPLES, _STRIDE = 16, 5
_COST_ONCE_HINTED = 0.5
_COST_IN_A_WORD = 1.2  # of a digit
TWINS = ("1I", "0O")  # so alike that grammar may choose between them without a note


def by_sense(
    line: Line, makes_sense: Callable[[str], bool], breadths: Sequence[int] = _NARROW_SEARCH
) -> Line:
    """Return a line with the cheapest near readings with which it makes sense."""
    cells = chosen([mark.cell for mark in line], makes_sense, breadths)
    return [replace(mark, cell=cell) for mark, cell in zip(line, cells, strict=True)]


def is_plausible(text: str) -> bool:
    """Tell whether a line parses, and has nothing like `FOR I=I`, `A(1.2)` or `O1`."""
    if (meaning := _meaning(text)) is None or _SENSELESS.search(text):
        return False
    _, code = meaning
    return not any(_LIKE_A_NUMBER.match(code, offset) for offset in unquoted(code))


def _by_grammar(line: Line, breadths: Sequence[int]) -> Line:
    if not is_plausible(text_of(line)):
        line = _with_keywords(line)
    plausible = by_sense(line, is_plausible, breadths)
    return plausible if is_plausible(text_of(plausible)) else by_sense(line, parses)


def _with_keywords(line: Line) -> Line:
    """Read as letters the digits that stand in a keyword, as in G0T0, where they may be."""
    indexes = [index for index, mark in enumerate(line) if mark.cell.character]
    text, spelled = text_of(line), list(line)
    for keyword in _KEYWORD.finditer(text.translate(_AS_LETTERS)):
        for at, letter in enumerate(keyword[0], keyword.start()):
            mark = line[indexes[at]]
            costs = {reading.character: reading.cost for reading in mark.cell.readings}
            if letter != text[at] and letter in costs and not in_string(text[:at]):
                spelled[indexes[at]] = replace(mark, cell=cheapest_first(costs | {letter: -1}))
    return spelled


def settled(lines: list[Line], row_height: float) -> list[Line]:
    """Return the lines of a listing as they are finally read, with their doubts."""
    lines = with_spaces_counted(lines)
    first_readings = [_by_grammar(line, _NARROW_SEARCH) for line in lines]
    samples = Samples(_sure(first_readings), row_height)
    weighed = [
        [samples.weighed(mark) for mark in _with_likely_slips(line, first)]
        for line, first in zip(lines, first_readings, strict=True)
    ]
    lines = [_by_grammar(_with_words_of_letters(line), _WIDE_SEARCH) for line in weighed]
    variables = set().union(*(_variables(text_of(line)) for line in lines))
    return [_as_listed(_with_doubts(line, variables)) for line in lines]


def _other_readings(
    line: Line, index: int, readings: list[CellReading]
) -> Iterator[tuple[CellReading, str]]:
    """Yield each of some alternatives of a mark, with the text that the line would then have."""
    before, after = text_of(line[:index]), text_of(line[index + 1 :])
    return ((reading, before + reading.character + after) for reading in readings)


def _sure(lines: list[Line]) -> Iterator[Mark]:
    """Yield the marks that can be nothing else, but only so many of each character."""
    counts: Counter[str] = Counter()
    # The lines are taken from all over the listing, since print changes across a photograph.
    for line in (line for start in range(_STRIDE) for line in lines[start::_STRIDE]):
        for index, mark in enumerate(line if parses(text_of(line)) else ()):
            character = mark.cell.character
            if mark.ink is None or counts[character] >= _ENOUGH_SAMPLES:
                continue
            twins = set("".join(group for group in LOOKALIKES if character in group))
            near = [r for r in mark.cell.readings[1:] if r.is_likely or r.character in twins]
            if not any(is_plausible(text) for _, text in _other_readings(line, index, near)):
                counts[character] += 1
                yield mark


def _with_likely_slips(line: Line, sensible: Line) -> Line:
    """Make likelier the slips that the line itself hints at.

    One that the grammar has proved may well be there twice, as in `1=1+1`. And a number that does
    nothing, as in `M=A*1`, may well be a variable.
    """
    proved = {
        (mark.cell.character, other.cell.character)
        for mark, other in zip(line, sensible, strict=True)
        if mark.cell.character != other.cell.character
    }
    hinted = []
    for index, mark in enumerate(line):
        before = text_of(line[:index]).rstrip()[-1:]
        is_idle = _IDLE_NUMBER.match(before + text_of(line[index:]).replace(" ", ""))
        costs = {reading.character: reading.cost for reading in mark.cell.readings}
        for other in costs:
            if (mark.cell.character, other) in proved or (is_idle and other in ("I", "O")):
                costs[other] = min(costs[other], _COST_ONCE_HINTED)
        hinted.append(replace(mark, cell=cheapest_first(costs)))
    return hinted


def _with_words_of_letters(line: Line) -> Line:
    """Make a digit less likely between two letters of a string, where grammar cannot help."""
    worded = list(line)
    for index in range(1, len(line) - 1):
        before, after = text_of(line[:index]), text_of(line[index + 1 :])
        if in_string(before) and before[-1:].isalpha() and after[:1].isalpha():
            costs = {
                reading.character: reading.cost
                + (_COST_IN_A_WORD if reading.character.isdigit() else 0)
                for reading in line[index].cell.readings
            }
            worded[index] = replace(line[index], cell=cheapest_first(costs))
    return worded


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
        best, *others = mark.cell.readings
        near = [reading for reading in others if reading.is_likely and best.character != " "]
        sensible = [g for g, text in _other_readings(line, index, near) if is_sensible(text)]
        if mark.cell.is_doubtful and best.character != " ":  # the grammar chose it
            overruled = min(others, key=lambda reading: reading.cost)
            pair = {best.character, overruled.character}
            is_settled = best.is_likely or pair in map(set, TWINS) or pair == {"", " "}
            sensible = sensible or ([] if is_settled else [overruled])
        doubted.append(replace(mark, cell=Cell((best, *(sensible or others)), bool(sensible))))
    return doubted


def _as_listed(line: Line) -> Line:
    """Space a line that parses as LIST would, since the gaps in print say little."""
    text = text_of(line)
    if (meaning := _meaning(text)) is None:
        return line
    number, code = meaning
    area = text.removesuffix(without_area(text))
    listed = f"{area}{number} {spell(code)}".rstrip()
    has_other_spelling = listed.replace(" ", "") != upper(text).replace(" ", "")  # as <> for ≠
    return line if has_other_spelling else spaced_like(line, listed)
