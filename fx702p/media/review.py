"""Every problem of a listing at once, and what it needs of the machine."""

from collections.abc import Iterator

from fx702p.errors import CalculatorError, Err
from fx702p.language.check.findings import Finding, check
from fx702p.language.check.lookalikes import suggestion
from fx702p.language.check.needs import variables_needed
from fx702p.language.lister import list_line, point_at
from fx702p.machine.memory import STEPS, Area, largest_defm, room
from fx702p.media.contents import MOST_STEPS, Contents, Problem


def review(contents: Contents) -> tuple[list[Problem], list[str]]:
    """The problems, and some lines on the steps."""
    areas, steps = contents.areas(), contents.steps
    programs = {number: area.lines for number, area in areas.items()}
    if steps > MOST_STEPS:
        programs = {}
    need = variables_needed(code for lines in programs.values() for code in lines.values())
    defm = max(need.defm, contents.defm_in_use)

    refused = {error.where for error in contents.errors}
    findings = (_problem(contents, finding) for finding in check(programs))
    problems = [*contents.problems, *(p for p in findings if p.where not in refused)]
    problems += _room_problems(contents, steps, defm)
    more = ", or more for calculated subscripts" if need.may_be_more else ""
    summary = [f"P{number}: {area.steps} steps" for number, area in sorted(areas.items())]
    return problems, [*summary, f"{steps} of {STEPS} steps; needs DEFM {defm}{more}"]


def _problem(contents: Contents, finding: Finding) -> Problem:
    place, origin = finding.place, contents.origins[finding.place]
    message = f"{place}: {finding.message}"
    if finding.code:
        error = CalculatorError(finding.code, finding.message, finding.at)
        error.place, error.source = place, contents.lines[place.area][place.line]
        message = "\n  ".join([message, *point_at(error)])
        if finding.code is Err.SYNTAX:
            message += suggestion(origin.text or list_line(place.line, error.source))
    return Problem(origin.where, message, is_error=finding.code is not None)


def _room_problems(contents: Contents, steps: int, needed: int) -> Iterator[Problem]:
    """Reported at the first line that finds no room."""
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
