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
from fx702p.language.lister import point_at
from fx702p.machine.memory import STEPS, Area, largest_defm, room
from fx702p.media.contents import MOST_STEPS, Contents, Problem, SourceRow

# The search for repairs is bounded for the whole file, by the readings that it may parse.
_MAX_READINGS = 4000
_MAX_WASTED_READINGS = 400  # on rows for which it finds nothing, so that nonsense ends it early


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
    for finding in check(programs, contents.variables):
        if finding.place not in guessed and contents.origins[finding.place].where not in refused:
            problems.append(adviser.problem_of(finding))
    if adviser.has_left_out_suggestions:
        message = "further suggestions are left out; correct these lines, and check again"
        problems.append(Problem(contents.source, message))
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
        self._readings = self._wasted_readings = 0
        self.has_left_out_suggestions = False

    @cached_property
    def _numbers(self) -> list[range]:
        return numbers_for(self._contents.rows)

    def guessed_lines(self) -> Iterator[tuple[Place, bytes]]:
        """Yield the likeliest line for each row whose number cannot be read."""
        for index, row in enumerate(self._contents.rows):
            if row.line is None and (found := self._repairs(index)):
                number, code, _ = stored(found[0].text)
                yield Place(row.area, number or 0), code

    def with_advice(self, problem: Problem) -> Problem:
        """Add to the error about a row that could not be read."""
        index = self._by_where.get(problem.where)
        if not problem.is_error or index is None or not 0 < len(self._texts[index]) <= LONGEST_LINE:
            return problem
        text = self._texts[index]
        caret = " " * (first_foreign(text) or 0) + "^"
        advice = f"\n  {text}\n  {caret}{self._suggestion(index)}"
        return problem._replace(message=problem.message + advice)

    def problem_of(self, finding: Finding) -> Problem:
        place, origin = finding.place, self._contents.origins[finding.place]
        message = f"{place}: {finding.message}"
        if finding.code:
            error = CalculatorError(finding.code, finding.message, finding.at)
            error.place, error.source = place, self._contents.lines[place.area][place.line]
            message = "\n  ".join([message, *point_at(error)])
            if finding.code is Err.SYNTAX and origin.text:  # a tape has no text to misread
                message += self._suggestion(self._by_where[origin.where])
        return Problem(origin.where, message, is_error=finding.code is not None, at=finding.at)

    def _suggestion(self, index: int) -> str:
        found = self._repairs(index)
        options = [f"{repair.text} ({', '.join(map(str, repair.slips))})" for repair in found]
        return printable(f"\n  did you mean {', or '.join(options)}?") if options else ""

    def _repairs(self, index: int) -> list[Repair]:
        """Return the repairs to suggest for a row, unless the work for this file is used up."""
        if index not in self._known:
            if self._readings >= _MAX_READINGS or self._wasted_readings >= _MAX_WASTED_READINGS:
                self.has_left_out_suggestions = True
                return []
            row = self._contents.rows[index]
            found, readings = suggestions(row.origin.text, self._numbers[index], row.doubts)
            self._known[index] = found
            self._readings += readings
            self._wasted_readings += 0 if found else readings
        return self._known[index]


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
