"""Chooses a DEFM for programs that come without one."""

from collections.abc import Mapping

from fx702p.language.check.needs import variables_needed
from fx702p.machine.memory import Area, Memory, largest_defm


def rearrange(memory: Memory, changes: Mapping[int, Area]) -> None:
    """Replace areas. DEFM moves to suit them, unless it was the user who set it."""
    defm = fitting_defm(memory, changes) if memory.defm_is_chosen else None
    memory.arrange(changes, defm)


def fitting_defm(memory: Memory, changes: Mapping[int, Area]) -> int:
    """Return the present DEFM, moved only as far as the changed areas need.

    It is never so low that a variable would lose its value.
    """
    areas = dict(enumerate(memory.areas)) | dict(changes)
    largest = largest_defm(sum(area.steps for area in areas.values()))
    if largest < 0:  # the programs do not fit under any DEFM
        return memory.variables.defm
    need = variables_needed(code for area in changes.values() for code in area.lines.values())
    wanted = largest if need.may_be_more else max(need.defm, memory.variables.defm)
    return max(min(wanted, largest), memory.variables.defm_in_use)
