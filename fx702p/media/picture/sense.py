"""Lets BASIC choose among the readings that the ink leaves open.

The rows are grouped into what the printer printed at one time: a listed line with the rows that
continue it, or a single row. If a group makes no sense as it was read, the near alternatives of its
cells are tried, the cheapest combinations first, until it does. Clear ink is never overruled, so a
line that was mistyped in 1982 stays as it is. A cell that sense has chosen for stays doubtful. No
digit is ever exchanged for another, since both would make the same sense.

Sense also removes doubts: when a listed line parses, an alternative with which it would not is no
longer worth a note.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from string import ascii_uppercase

from fx702p.errors import CalculatorError
from fx702p.language.check.rereading import is_valid
from fx702p.language.lister import spell
from fx702p.language.tokenizer import tokenize
from fx702p.machine.calculator import printer
from fx702p.media.picture.readings import SMALL_MARKS, Cell, CellReading, PaperRow

_NEAR = 2.0  # a reading that costs more than this goes against clear ink
_BREADTHS = (14, 14, 14)  # so many of the cheapest are tried singly, in pairs and in threes

_LINE_NUMBER = re.compile(r" *[1-9][0-9]* ")
_HEADING = re.compile(
    r"\*\*\* (PRG|VAR) LIST|VAR: [0-9]+ PRG: [0-9]+|P[0-9]: [0-9]+ STEPS"
    r"|LIST ?(ALL|V|#[0-9])?|READY P[0-9]|RUN"
)
_NUMBER = r"[- ]?[0-9]+(\.[0-9]+)?(E[- ]?[0-9]{2})?"
_RESULT = re.compile(rf"([A-Z][A-Z0-9 ]*= *| *(?=.{{3}})){_NUMBER}")

_Choice = tuple[int, CellReading]  # the index of a cell in its group, and what to read there


def chosen_by_sense(rows: list[PaperRow]) -> list[PaperRow]:
    """Return the rows with their near readings chosen, and their doubts removed, by sense."""
    sensible = []
    for group in _groups(rows):
        cells = [cell for row in group for cell in row.cells]
        if _starts_line(group[0]):
            cells = _without_senseless_alternatives(chosen(cells, _is_line), _is_line)
            cells = _with_gaps_doubted(cells)
        else:
            cells = _without_senseless_alternatives(
                chosen(cells, is_heading_or_result), _is_heading
            )
        for index, row in enumerate(group):
            own = cells[index * printer.COLUMNS : (index + 1) * printer.COLUMNS]
            sensible.append(replace(row, cells=tuple(own)))
    return sensible


def _may_be(cell: Cell, characters: str) -> bool:
    return any(
        reading.character in characters and reading.cost <= _NEAR for reading in cell.readings
    )


def _with_margin_specks(row: PaperRow) -> PaperRow:
    """Let any small mark in the columns of a line's number be dirt."""
    margin = [
        c.as_speck() if c.character in SMALL_MARKS else c for c in row.cells[: printer.INDENT]
    ]
    return replace(row, cells=(*margin, *row.cells[printer.INDENT :]))


def _starts_line(row: PaperRow) -> bool:
    """Tell whether a row may begin with a line's number, which ends in the fourth column."""
    if len(row.text) <= printer.INDENT:
        return False
    *leading, last_digit, gap = row.cells[: printer.INDENT]
    return (
        all(_may_be(cell, " 0123456789") for cell in leading)
        and _may_be(last_digit, "0123456789")
        and _may_be(gap, " ")
        and _may_be(row.cells[printer.INDENT], ascii_uppercase + "$")
    )


def _groups(rows: list[PaperRow]) -> list[list[PaperRow]]:
    groups: list[list[PaperRow]] = []
    for row in rows:
        listed = _with_margin_specks(row)
        is_indented = row.text and all(_may_be(c, " ") for c in listed.cells[: printer.INDENT])
        if is_indented and groups and _starts_line(groups[-1][0]):
            groups[-1].append(listed)
        else:
            groups.append([listed if _starts_line(listed) else row])
    return groups


def _body(text: str) -> str:
    """Return the statements in the rows of a listed line, which are given end to end."""
    starts = range(0, len(text), printer.COLUMNS)
    return "".join(text[at + printer.INDENT : at + printer.COLUMNS] for at in starts).rstrip()


def _is_line(text: str) -> bool:
    """Tell whether rows are a line that parses, laid out and spaced as LIST would print it."""
    starts = range(0, len(text), printer.COLUMNS)
    number, *indents = (text[at : at + printer.INDENT] for at in starts)
    if not _LINE_NUMBER.fullmatch(number) or "".join(indents).strip():
        return False
    body = _body(text)
    try:
        return spell(tokenize(body).code).rstrip() == body and is_valid(number + body)
    except CalculatorError:
        return False


def _is_heading(text: str) -> bool:
    return bool(_HEADING.fullmatch(text.rstrip()))


def is_heading_or_result(text: str) -> bool:
    return not text.strip() or _is_heading(text) or bool(_RESULT.fullmatch(text.rstrip()))


def _text(cells: list[Cell], *choices: _Choice) -> str:
    characters = [cell.character for cell in cells]
    for index, reading in choices:
        characters[index] = reading.character
    return "".join(characters)


def _combinations(cells: list[Cell], breadths: Sequence[int]) -> Iterator[tuple[_Choice, ...]]:
    """Yield each way to choose near alternatives for a few cells."""
    near = [
        (index, reading)
        for index, cell in enumerate(cells)
        for reading in cell.readings[1:]
        if reading.cost <= _NEAR and not (cell.character.isdigit() and reading.character.isdigit())
    ]
    near = sorted(near, key=lambda choice: choice[1].cost)
    for count, breadth in enumerate(breadths, 1):
        for choices in combinations(near[:breadth], count):
            if len({index for index, _ in choices}) == count:
                yield choices


def chosen(
    cells: list[Cell], makes_sense: Callable[[str], bool], breadths: Sequence[int] = _BREADTHS
) -> list[Cell]:
    """Choose the cheapest alternatives with which the cells make sense, if they need any."""
    if makes_sense(_text(cells)):
        return cells
    by_cost = sorted(
        _combinations(cells, breadths), key=lambda choices: sum(g.cost for _, g in choices)
    )
    choices = next((each for each in by_cost if makes_sense(_text(cells, *each))), ())
    cells = list(cells)
    for index, reading in choices:
        others = (other for other in cells[index].readings if other is not reading)
        cells[index] = replace(cells[index], readings=(reading, *others), is_doubtful=True)
    return cells


def _without_senseless_alternatives(
    cells: list[Cell], makes_sense: Callable[[str], bool]
) -> list[Cell]:
    """Drop the alternatives that would spoil the sense, and the doubts that they raised."""
    if not makes_sense(_text(cells)):
        return cells
    narrowed = list(cells)
    for index, cell in enumerate(cells):
        best, *others = cell.readings
        is_inks_choice = best.cost == 0
        # Where nearly every alternative is likely, the true character may not be among them.
        is_illegible = sum(not reading.is_likely for reading in others) <= 1
        if cell.is_doubtful and is_inks_choice and not is_illegible:
            sensible = [
                reading for reading in others if makes_sense(_text(cells, (index, reading)))
            ]
            is_doubtful = any(reading.is_likely for reading in sensible)
            narrowed[index] = Cell((best, *(sensible or others)), is_doubtful)
    return narrowed


def _with_gaps_doubted(cells: list[Cell]) -> list[Cell]:
    """Doubt a blank between two digits of a statement, where a point or a sign must have faded.

    LIST prints no such blank, but the tokenizer would skip it and read one number.
    """
    places = [at for at in range(len(cells)) if at % printer.COLUMNS >= printer.INDENT]
    body = _body(_text(cells))
    doubted = list(cells)
    for gap in re.finditer(r"(?<=[0-9]) +(?=[0-9])", body):
        if body.count('"', 0, gap.start()) % 2 == 0:
            index = places[gap.start()]
            doubted[index] = replace(cells[index], is_doubtful=True)
    return doubted
