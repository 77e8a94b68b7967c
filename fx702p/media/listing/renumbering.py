"""Renumbers the text of a listing, and keeps its comments, spelling and layout.

Only the digits of line numbers and targets are replaced. The result is then read again, since a
text can be laid out in ways that this does not survive. In that case each line is listed afresh
in its own place, between the same comments.
"""

import re
from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

from fx702p.errors import FileError, Place
from fx702p.language.characters import CODES, straighten
from fx702p.language.check.needs import variables_needed
from fx702p.language.lister import list_line
from fx702p.language.renumbering import (
    DEFAULT_START,
    DEFAULT_STEP,
    Renumbering,
    new_targets,
    renumber,
)
from fx702p.language.tokenizer import tokens
from fx702p.machine.calculator import printer
from fx702p.machine.memory import Area, room
from fx702p.media.contents import Contents, Problem
from fx702p.media.listing.from_text import read_draft, read_listing
from fx702p.media.listing.layout import Row, RowKind

# A line's first row after its lead.
_NUMBERED = re.compile(r"(?P<number>[0-9]*)(?P<gap> *)(?P<body>.*)", re.DOTALL)
_STEP_COUNT = re.compile(r"[0-9]+(?= *STEP)", re.IGNORECASE)

# Takes the rows of one line, and returns the rows that it has after renumbering.
_Rewriter = Callable[[list[Row], Renumbering], list[str]]


class Renumbered(NamedTuple):
    text: str
    problems: list[Problem]  # an error means that its area was left as it was
    numbers: dict[int, dict[int, int]]  # for each renumbered area, the new number of each old one


def renumber_listing(
    text: str,
    source: str,
    start: int = DEFAULT_START,
    step: int = DEFAULT_STEP,
    *,
    areas: Collection[int] | None = None,
    force: bool = False,
) -> Renumbered:
    """Renumber the given areas of a listing, or all. Raise FileError if it cannot be read."""
    contents = read_listing(text, source).validate()
    plans: dict[int, Renumbering] = {}
    problems = []
    programs = contents.areas()
    free_steps = room(_least_defm(contents)) - contents.steps
    for number, area in programs.items():
        if area.lines and (areas is None or number in areas):
            plan = renumber(area.lines, start, step, free_steps)
            is_allowed = plan.is_allowed(force=force)
            for obstacle in plan.obstacles:
                place = Place(number, obstacle.line)
                message = f"{place}: {obstacle.message}"
                problems.append(Problem(contents.origins[place].where, message, not is_allowed))
            if is_allowed:
                plans[number] = plan
                programs[number] = area._replace(lines=plan.lines)
                free_steps -= programs[number].steps - area.steps
    numbers = {number: plan.numbers for number, plan in plans.items()}
    return Renumbered(_new_text(contents, plans, programs), problems, numbers)


def _least_defm(contents: Contents) -> int:
    if contents.defm is not None:
        return contents.defm
    codes = (code for lines in contents.lines.values() for code in lines.values())
    return max(variables_needed(codes).defm, contents.defm_in_use)


def _new_text(contents: Contents, plans: dict[int, Renumbering], programs: dict[int, Area]) -> str:
    """Return the text that is most like the old one, among those that read as the new programs."""
    layout = contents.layout
    rewriters: list[_Rewriter] = [_InPlace(layout).rewrite, _listed]
    if _is_paper(layout):
        rewriters.insert(0, _printed)
    for rewriter in rewriters:
        text = _rewritten(layout, plans, programs, rewriter)
        read = read_draft(text, contents.source)
        if not read.errors and read.areas() == programs:
            return text
    raise FileError(
        f"{contents.source}: its layout cannot be kept; renumber what fx702p list makes of it"
    )


def _rewritten(
    layout: list[Row], plans: dict[int, Renumbering], programs: dict[int, Area], rewriter: _Rewriter
) -> str:
    texts = [[row.text] for row in layout]  # the rows that take each old row's place
    for index, row in enumerate(layout):
        if (plan := plans.get(row.area)) is None:
            continue
        if row.kind is RowKind.HEADER:
            texts[index] = [_STEP_COUNT.sub(str(programs[row.area].steps), row.text)]
        elif row.kind is RowKind.LINE:
            indexes = [index, *row.tails]
            old = [layout[i] for i in indexes]
            new = rewriter(old, plan) if row.line in plan.numbers else _commented_out(old)
            # Each old row gets one new row while they last, and the last gets any that are left.
            for i in indexes:
                texts[i], new = new[:1], new[1:]
            texts[indexes[-1]] += new
    return "\n".join(text for rows in texts for text in rows)


def _commented_out(rows: list[Row]) -> list[str]:
    """Keep the rows of a line that the listing deletes, whose number may now be another's."""
    lead = rows[0].lead.rstrip()
    texts = [rows[0].text.removeprefix(lead), *(row.text for row in rows[1:])]
    return ([lead] if lead else []) + [f"// {text.strip()}" for text in texts]


def _listed(rows: list[Row], plan: Renumbering) -> list[str]:
    new = _new_number(rows, plan)
    return [rows[0].lead + list_line(new, plan.lines[new])]


def _printed(rows: list[Row], plan: Renumbering) -> list[str]:
    """Break a line into rows again, as the printer would, at the margin that it had."""
    new = _new_number(rows, plan)
    margin = " " * (_body_column(rows[0]) - printer.INDENT)
    return [margin + text for text in printer.program(Area({new: plan.lines[new]}))]


def _new_number(rows: list[Row], plan: Renumbering) -> int:
    return plan.numbers[rows[0].line or 0]


class _InPlace:
    """Replaces the digits in a line's rows, and keeps the statements in line if they were."""

    def __init__(self, layout: list[Row]) -> None:
        rows = [row for row in layout if row.kind is RowKind.LINE]
        numbers = [_parts(row)["number"] for row in rows]
        widths = {len(str(row.line)) for row in rows}
        in_one_column = len(set(map(_body_column, rows))) == 1
        self._is_aligned = in_one_column and len(widths) > 1
        self._is_right_aligned = len({len(row.lead) for row in rows}) > 1
        self._has_zeros = any(number.startswith("0") for number in numbers)

    def rewrite(self, rows: list[Row], plan: Renumbering) -> list[str]:
        lead, (old, gap, body) = rows[0].lead, _parts(rows[0]).groups()
        new = str(_new_number(rows, plan))
        if self._has_zeros:
            new = new.zfill(len(old))
        if self._is_aligned and self._is_right_aligned:
            new = new.rjust(len(lead) - len(lead.rstrip(" ")) + len(old))
            lead = lead.rstrip(" ")
        elif self._is_aligned:
            gap = " " * max(1, len(old) + len(gap) - len(new))
        statements = "\n".join([body, *(row.text for row in rows[1:])])
        return (lead + new + gap + _retargeted(statements, plan.numbers)).split("\n")


def _retargeted(text: str, numbers: Mapping[int, int]) -> str:
    """Replace the targets in the text of some statements."""
    # Each character is straightened by itself, so that the tokens' positions are the text's.
    plain = "".join(straighten(character).strip()[:1] or " " for character in text)
    found = list(tokens(plain))
    code = bytes(CODES["?"] if token.code is None else token.code for token in found)
    for start, end, digits in new_targets(code, numbers):
        text = text[: found[start].start] + digits + text[found[end - 1].end :]
    return text


def _is_paper(layout: list[Row]) -> bool:
    """Tell whether the lines stand as the printer sets them, and are broken or counted by it."""
    lines = [row for row in layout if row.kind is RowKind.LINE]
    headers = [row for row in layout if row.kind is RowKind.HEADER]
    has_its_shape = all(
        not row.lead.strip()
        and _body_column(row) >= printer.INDENT
        and len(_parts(row)["body"].rstrip()) <= printer.COLUMNS - printer.INDENT
        for row in lines
    )
    is_counted = any(_STEP_COUNT.search(row.text) for row in headers)
    return has_its_shape and (is_counted or any(row.tails for row in lines))


def _parts(row: Row) -> re.Match[str]:
    match = _NUMBERED.match(row.text, len(row.lead))
    assert match is not None  # every part of the pattern may be empty
    return match


def _body_column(row: Row) -> int:
    return _parts(row).start("body")
