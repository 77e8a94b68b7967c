"""Puts what files hold into a calculator."""

from fx702p.machine.calculator import Machine
from fx702p.machine.memory import AREAS, Area, Memory, largest_defm, sizing
from fx702p.media.contents import Contents, fitting_defm, install, roomiest_defm


def launch(
    machine: Machine,
    contents: Contents,
    area: int | None = None,
    line: int | None = None,
    defm: int | None = None,
    *,
    tracing: bool = False,
) -> None:
    """Fill an empty calculator and start it, or raise its error."""
    install(contents, machine.memory, roomiest_defm(contents) if defm is None else defm)
    machine.memory.defm_is_chosen = defm is None and contents.defm is None
    machine.start(contents.first_area if area is None else area, line, tracing=tracing)


def load(machine: Machine, contents: Contents) -> list[str]:
    """Add to memory as if typed, and select the first area. Return the notes for the user."""
    memory = machine.memory
    before = memory.areas
    defm = memory.variables.defm
    install(contents, memory, fitting_defm(contents, memory))
    machine.select(contents.first_area if contents.lines else machine.area)
    notes = list(map(str, contents.problems))
    for area, lines in contents.lines.items():
        kept = len(before[area].lines.keys() - lines.keys())
        replaced = sum(before[area].lines.get(n, code) != code for n, code in lines.items())
        merged = f" ({replaced} earlier replaced, {kept} kept)" if kept or replaced else ""
        noun = "line" if len(lines) == 1 else "lines"
        notes.append(f"P{area}: {len(lines)} {noun} loaded{merged}")
    if memory.variables.defm != defm:
        notes.append(f"DEFM is now {memory.variables.defm}")
    return notes


def replace_programs(memory: Memory, contents: Contents) -> None:
    """Make these the only programs, or raise ERR-1 or ERR-6. Variables stay if there is room."""
    areas = dict.fromkeys(AREAS, Area()) | contents.areas()
    defm = contents.defm
    if defm is None:
        fitting = min(sizing.fitting_defm(memory, areas), largest_defm(contents.steps))
        defm = max(fitting, contents.defm_in_use)
    install(contents, Memory(), defm)  # a trial, so that a refusal changes nothing
    memory.arrange(dict.fromkeys(AREAS, Area()))
    install(contents, memory, defm)
