"""Finds every problem of a listing at once, with suggestions, and says what memory it needs."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import groupby

from fx702p.errors import CalculatorError, Err, Place, printable
from fx702p.language.check.findings import Finding, check
from fx702p.language.check.needs import variables_needed
from fx702p.language.check.numbering import possible_numbers
from fx702p.language.check.rereading import LONGEST_LINE, first_foreign, stored
from fx702p.language.check.suggestions import Advice, advice_for
from fx702p.language.lister import point_at
from fx702p.machine.memory import STEPS, Area, largest_defm, room
from fx702p.media.contents import MOST_STEPS, Contents, Problem, SourceRow
from fx702p.media.listing.dialect import words_of_other_basics
from fx702p.media.listing.rows import TextRow

# The search for suggestions is bounded for the whole file, by the readings that it may parse.
_MAX_READINGS = 4000
_MAX_WASTED_READINGS = 400  # on rows for which it finds nothing, so that nonsense ends it early
_NO_ADVICE = Advice(None, is_worth_showing=False, work=0)


def review(contents: Contents) -> tuple[list[Problem], list[str]]:
    """Return the problems of a listing, and some lines that sum up its size."""
    areas, steps = contents.areas(), contents.steps
    adviser = _Adviser(contents)
    programs = {number: dict(area.lines) for number, area in areas.items()}
    # A jump to a line whose number is damaged should not be reported as a second fault.
    likely = {
        place: code for place, code in adviser.likely_lines() if place not in contents.origins
    }
    for place, code in likely.items():
        programs.setdefault(place.area, {})[place.line] = code
    if steps > MOST_STEPS:
        programs = {}
    need = variables_needed(code for lines in programs.values() for code in lines.values())
    defm = max(need.defm, contents.defm_in_use)

    problems = list(map(adviser.with_advice, contents.problems))
    refused = {error.where for error in contents.errors}
    for finding in check(programs, contents.variables):
        if finding.place not in likely and contents.origins[finding.place].where not in refused:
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
    """Adds the source line, a caret and the likeliest reading to the messages about a listing."""

    def __init__(self, contents: Contents) -> None:
        self._contents = contents
        self._texts = [row.origin.text for row in contents.rows]
        self._by_where = {row.origin.where: index for index, row in enumerate(contents.rows)}
        self._known: dict[int, Advice] = {}  # by the index of the row
        self._readings = self._wasted_readings = 0
        self.has_left_out_suggestions = False

    @cached_property
    def _numbers(self) -> list[range]:
        return numbers_for(self._contents.rows)

    def likely_lines(self) -> Iterator[tuple[Place, bytes]]:
        """Yield the likeliest line for each row whose number cannot be read."""
        for index, row in enumerate(self._contents.rows):
            if row.line is None and (reading := self._advice(index).likeliest):
                number, code, _ = stored(reading.text)
                yield Place(row.area, number or 0), code

    def with_advice(self, problem: Problem) -> Problem:
        """Add to the error about a row that could not be read."""
        index = self._by_where.get(problem.where)
        if not problem.is_error or index is None or not 0 < len(self._texts[index]) <= LONGEST_LINE:
            return problem
        text = self._texts[index]
        if self._contents.rows[index].has_no_number:  # the message quotes it already
            return problem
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
        reading, is_worth_showing, _ = self._advice(index)
        if reading is None or not is_worth_showing:
            return ""
        return printable(f"\n  did you mean {reading.text} ({', '.join(map(str, reading.slips))})?")

    def _advice(self, index: int) -> Advice:
        """Search a row, unless its fault is named already or the work for this file is used up."""
        if index not in self._known:
            row = self._contents.rows[index]
            text = row.origin.text
            if row.has_no_number or any(words_of_other_basics([TextRow(index, text)])):
                return _NO_ADVICE
            if self._readings >= _MAX_READINGS or self._wasted_readings >= _MAX_WASTED_READINGS:
                self.has_left_out_suggestions = True
                return _NO_ADVICE
            self._known[index] = advice = advice_for(text, self._numbers[index], row.doubts)
            self._readings += advice.work
            self._wasted_readings += 0 if advice.likeliest else advice.work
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
