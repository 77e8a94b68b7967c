"""What `fx702p check` finds in the listing, in words for an editor that numbers no rows."""

import re
from contextlib import suppress
from functools import lru_cache

from fx702p.errors import Place, printable
from fx702p.frontend.web.page.listing.text import SOURCE, read_text, row_number
from fx702p.frontend.web.page.listing.words import (
    span_of_codes,
    span_of_foreign_character,
    span_of_row,
)
from fx702p.frontend.web.page.replies import Finding, Findings
from fx702p.machine.memory import STEPS
from fx702p.media.contents import Contents, Problem
from fx702p.media.review import review

_MAX_FINDINGS = 50
_MAX_QUOTED_CHARACTERS = 40
_TRAILING_COMMENT = re.compile(r'\s*[0-9]([^"]|"[^"]*")*?(//|/\*)')  # outside any string
_NAMES_A_LINE = re.compile(r"P[0-9]-[0-9]")


@lru_cache(maxsize=1)  # It is asked after every request, and most leave the listing as it was.
def findings_in(listing: str, refusal: str, *, with_warnings: bool) -> Findings:
    """Check a listing. `refusal` says why memory did not take it, if it did not."""
    contents = read_text(listing)
    problems, summary = review(contents)
    if not contents.steps:
        summary = [f"0 of {STEPS} steps"]
    if refusal and not any(problem.is_error for problem in problems):
        problems.append(Problem(SOURCE, refusal, is_error=True))
    problems = [problem for problem in problems if with_warnings or problem.is_error]
    problems.sort(key=lambda problem: row_number(problem.where) or 0)
    items = [_finding(problem, contents, listing) for problem in problems[:_MAX_FINDINGS]]
    return Findings(items, " · ".join(summary), in_memory=not refusal)


def quoting_rows(message: str, source: str, text: str) -> str:
    """Replace each position in a message, such as "listing:12", by the text of that row."""
    rows = text.split("\n")

    def quote(position: re.Match[str]) -> str:
        with suppress(IndexError):
            return f"“{printable(rows[int(position[1]) - 1].strip(), _MAX_QUOTED_CHARACTERS)}”"
        return f"the {source}"

    return re.sub(rf"\b{source}:([0-9]{{1,9}})", quote, message)


def _finding(problem: Problem, contents: Contents, listing: str) -> Finding:
    row = row_number(problem.where)
    text = quoting_rows(problem.message, SOURCE, listing)
    if row is None:
        return Finding(0, 0, None, problem.is_error, printable(text))
    layout, index = contents.layout, row - 1
    if not _NAMES_A_LINE.match(text):
        text = _location(row, contents) + text
    if problem.is_error and _TRAILING_COMMENT.match(layout[index].text):
        text += "\nA comment needs a row of its own."
    span = span_of_foreign_character(layout, index) if problem.is_error else None
    if span is None and problem.at is not None:
        span = span_of_codes(layout, index, problem.at, problem.at + 1)
    last_row = max(layout[index].tails, default=index) + 1
    span = span or span_of_row(layout, index)
    return Finding(row, last_row, span, problem.is_error, printable(text))


def _location(row: int, contents: Contents) -> str:
    """Name the BASIC line at a row or the nearest above it, as the start of a message."""
    location = ""
    for each in contents.rows:
        start = row_number(each.origin.where) or 0
        if each.line is not None and start <= row:
            place = Place(each.area, each.line)
            location = f"{place}: " if start == row else f"below {place}: "
    return location
