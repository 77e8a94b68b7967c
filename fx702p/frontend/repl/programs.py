"""`.renum` and `.check`, which work on the programs in memory."""

from collections.abc import Iterator, Sequence

from fx702p.errors import Place
from fx702p.frontend.session import Session
from fx702p.language.check.xref import cross_reference
from fx702p.language.lister import list_line
from fx702p.language.renumbering import renumber
from fx702p.machine.calculator import Machine
from fx702p.machine.memory import STEPS, Area, Memory
from fx702p.media.contents import Contents, Origin
from fx702p.media.review import review


def renumber_area(session: Session, number: int, start: int, step: int, *, force: bool) -> None:
    """Renumber an area, or say what stands in the way."""
    machine, area = session.machine, session.machine.memory.areas[number]
    if area.password is not None:
        session.note(f"P{number} is not renumbered, because it has a password")
        return
    plan = renumber(area.lines, start, step, machine.memory.free)
    for obstacle in plan.obstacles:
        session.note(f"{Place(number, obstacle.line)}: {obstacle.message}")
    renumbered = area._replace(lines=plan.lines)
    fits = renumbered.steps - area.steps <= machine.memory.free
    if not (fits and plan.is_allowed(force=force)):
        can_be_forced = fits and plan.is_allowed(force=True)
        advice = "; --force renumbers it all the same" if can_be_forced else ""
        session.note(f"P{number} is not renumbered{advice}")
        return

    machine.memory.arrange({number: renumbered})
    machine.select(machine.area)  # a stopped program cannot go on after an edit
    session.sources.follow(number, area.lines, plan)
    session.note(f"P{number} is renumbered, from {start} to {max(plan.lines)}")


def move_breakpoints(machine: Machine, before: Sequence[Area]) -> None:
    """Keep breakpoints on their lines where areas were only renumbered, or that was undone."""
    breakpoints = machine.debugger.breakpoints
    for number in {place.area for place in breakpoints}:
        old, new = before[number].lines, machine.memory.areas[number].lines
        # Two programs differ only in their numbers if numbering both from 1 makes them equal.
        if renumber(old, 1, 1, STEPS).lines == renumber(new, 1, 1, STEPS).lines:
            places = {Place(number, a): Place(number, b) for a, b in zip(old, new, strict=True)}
            breakpoints = {places.get(place, place) for place in breakpoints}
    machine.debugger.breakpoints = breakpoints


def check_memory(memory: Memory, *, with_xref: bool) -> Iterator[str]:
    """Yield what `fx702p check` would say of the programs, but nothing of a locked one's lines.

    The variables' present values are left out of account, since they come from earlier runs.
    """
    contents = Contents("memory")
    contents.defm = memory.variables.defm
    for number, area in enumerate(memory.areas):
        for line, code in area.lines.items():
            origin = Origin(f"P{number}:{line}", list_line(line, code))
            contents.add(Place(number, line), code, origin)
        if area.password is not None:
            contents.passwords[number] = area.password
            yield f"P{number} is not checked, because it has a password"

    problems, summary = review(contents)
    hidden = {row.origin.where for row in contents.rows if row.area in contents.passwords}
    shown = [problem for problem in problems if problem.where not in hidden]
    yield from (f"{problem.severity}: {problem.message}" for problem in shown)
    if not shown:
        yield "no problems found"
    if with_xref:
        unlocked = {n: lines for n, lines in contents.lines.items() if n not in contents.passwords}
        yield from cross_reference(unlocked)
    yield from summary
