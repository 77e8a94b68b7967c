"""The cross-reference of programs: where each variable is set and read, and what jumps where."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from textwrap import wrap

from fx702p.errors import Place
from fx702p.language.check.flow import Flow, Programs, jump_of
from fx702p.language.check.needs import constant
from fx702p.language.check.variables import uses_of_variables
from fx702p.language.syntax import Invalid

_WIDTH = 79
_NAME_WIDTH = 10


def cross_reference(programs: Programs) -> list[str]:
    """Return the rows of both tables."""
    rows = ["Variables"]
    for name, uses in uses_of_variables(programs).items():
        rows += _entry(name.text, "set in", uses.set_in)
        rows += _entry("", "read in", uses.read_in)
    rows.append("Jumps")
    for target, places in _jumps(programs):
        rows += _entry(target, "from", places)
    return rows


def _jumps(programs: Programs) -> Iterator[tuple[str, list[Place]]]:
    """Yield each target with the lines that jump to it. What is calculated is written as ?."""
    to_lines: dict[Place, list[Place]] = defaultdict(list)
    calculated: dict[str, list[Place]] = defaultdict(list)
    flow = Flow(programs)
    for (place, _), entry in flow.entries.items():
        if jump := jump_of(entry.as_read if isinstance(entry, Invalid) else entry):
            target = constant(jump.target)
            if target is None:
                calculated["P?" if jump.to_area else f"P{place.area}-?"].append(place)
            elif jump.to_area:  # the first line of an area, or line 0 if it has none
                to_lines[flow.starts.get(target, Place(target, 0))].append(place)
            else:
                to_lines[Place(place.area, target)].append(place)
    yield from ((str(line).removesuffix("-0"), places) for line, places in sorted(to_lines.items()))
    yield from sorted(calculated.items())


def _entry(name: str, label: str, places: Iterable[Place]) -> list[str]:
    start = f"  {name:{_NAME_WIDTH - 1}} {label} "
    listed = " ".join(map(str, sorted(set(places)))) or "no line"
    return wrap(
        listed,
        _WIDTH,
        initial_indent=start,
        subsequent_indent=" " * len(start),
        break_on_hyphens=False,
    )
