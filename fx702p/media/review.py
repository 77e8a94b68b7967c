"""Finds every problem of a listing at once, suggests repairs, and says what memory it needs."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import groupby

from fx702p.errors import CalculatorError, Err, Place, printable
from fx702p.language.check.findings import Finding, check
from fx702p.language.check.needs import variables_needed
from fx702p.language.check.numbering import possible_numbers
from fx702p.language.check.repairs import (
    LONGEST_LINE,
    Repair,
    first_foreign,
    stored,
    suggestions,
)
from fx702p.language.lister import list_line, point_at
from fx702p.machine.memory import STEPS, Area, largest_defm, room
from fx702p.media.contents import MOST_STEPS, Contents, Problem, SourceRow

_MAX_SEARCHES = 300  # for repairs; the machine holds hardly more lines than that
_MAX_FRUITLESS_SEARCHES = 10  # which are also the slow ones


def review(contents: Contents) -> tuple[list[Problem], list[str]]:
    """Return the problems of a listing, and some lines that sum up its size."""
    areas, steps = contents.areas(), contents.steps
    adviser = _Adviser(contents)
    programs = {number: dict(area.lines) for number, area in areas.items()}
    # A jump to a line whose number is damaged should not be reported as a second fault.
    guessed = {
        place: code for place, code in adviser.guessed_lines() if place not in contents.origins
    }
    for place, code in guessed.items():
        programs.setdefault(place.area, {})[place.line] = code
    if steps > MOST_STEPS:
        programs = {}
    need = variables_needed(code for lines in programs.values() for code in lines.values())
    defm = max(need.defm, contents.defm_in_use)

    problems = list(map(adviser.with_advice, contents.problems))
    refused = {error.where for error in contents.errors}
    for finding in check(programs):
        if finding.place not in guessed and contents.origins[finding.place].where not in refused:
            problems.append(adviser.problem_of(finding))
    problems += _room_problems(contents, steps, defm)
    more = ", or more for calculated subscripts" if need.may_be_more else ""
    summary = [f"P{number}: {area.steps} steps" for number, area in sorted(areas.items())]
    return problems, [*summary, f"{steps} of {STEPS} steps; needs DEFM {defm}{more}"]


def numbers_for(rows: Sequence[SourceRow]) -> list[range]:
    """Return the line numbers that would put each row in order within its file and area."""
    groups = groupby(rows, lambda row: (row.origin.where.rpartition(":")[0], row.area))
    texts = ([row.origin.text or str(row.line) for row in group] for _, group in groups)
    return [numbers for group in texts for numbers in possible_numbers(group)]


class _Adviser:
    """Adds the source line, a caret and the likeliest repairs to the messages about a listing."""

    def __init__(self, contents: Contents) -> None:
        self._contents = contents
        self._texts = [row.origin.text for row in contents.rows]
        self._by_where = {row.origin.where: index for index, row in enumerate(contents.rows)}
        self._known: dict[int, list[Repair]] = {}  # by the index of the row
        self._searches = self._fruitless_searches = 0

    @cached_property
    def _numbers(self) -> list[range]:
        return numbers_for(self._contents.rows)

    def guessed_lines(self) -> Iterator[tuple[Place, bytes]]:
        """Yield the likeliest line for each row whose number cannot be read."""
        for index, row in enumerate(self._contents.rows):
            if row.line is None and (found := self._repairs(index, row.origin.text)):
                number, code, _ = stored(found[0].text)
                yield Place(row.area, number or 0), code

    def with_advice(self, problem: Problem) -> Problem:
        """Add to the error about a row that could not be read."""
        index = self._by_where.get(problem.where)
        if not problem.is_error or index is None or not 0 < len(self._texts[index]) <= LONGEST_LINE:
            return problem
        text = self._texts[index]
        caret = " " * (first_foreign(text) or 0) + "^"
        advice = f"\n  {text}\n  {caret}{self._suggestion(index, text)}"
        return problem._replace(message=problem.message + advice)

    def problem_of(self, finding: Finding) -> Problem:
        place, origin = finding.place, self._contents.origins[finding.place]
        message = f"{place}: {finding.message}"
        if finding.code:
            error = CalculatorError(finding.code, finding.message, finding.at)
            error.place, error.source = place, self._contents.lines[place.area][place.line]
            message = "\n  ".join([message, *point_at(error)])
            if finding.code is Err.SYNTAX:
                index = self._by_where.get(origin.where) if origin.text else None
                message += self._suggestion(
                    index, origin.text or list_line(place.line, error.source)
                )
        return Problem(origin.where, message, is_error=finding.code is not None)

    def _suggestion(self, index: int | None, text: str) -> str:
        found = self._repairs(index, text)
        options = [f"{repair.text} ({', '.join(map(str, repair.slips))})" for repair in found]
        return printable(f"\n  did you mean {', or '.join(options)}?") if options else ""

    def _repairs(self, index: int | None, text: str) -> list[Repair]:
        """Return the repairs to suggest for a row. A file of nonsense soon gets no more."""
        if index is not None and index in self._known:
            return self._known[index]
        if self._searches >= _MAX_SEARCHES or self._fruitless_searches >= _MAX_FRUITLESS_SEARCHES:
            return []
        if index is None:
            found = suggestions(text)
        else:
            doubts = self._contents.rows[index].doubts
            found = self._known[index] = suggestions(text, self._numbers[index], doubts)
        self._searches += 1
        self._fruitless_searches += 0 if found else 1
        return found


def _room_problems(contents: Contents, steps: int, needed: int) -> Iterator[Problem]:
    """Yield what does not fit in memory, at the first line that finds no room."""
    if contents.defm is not None and contents.defm < needed:
        yield Problem(contents.source, f"DEFM {contents.defm} is set, and {needed} is needed", True)
    defm = max(needed, contents.defm or 0)
    if largest_defm(steps) < defm:
        where, used = contents.source, 0
        for place, origin in contents.origins.items():
            used += Area().edited({place.line: contents.lines[place.area][place.line]}).steps
            if used > room(defm):
                where = origin.where
                break
        message = f"too many steps: {steps}, and DEFM {defm} leaves {room(defm)}"
        yield Problem(where, message, is_error=True)
