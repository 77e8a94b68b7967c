"""Chooses a DEFM for programs that come without one."""

from collections.abc import Mapping

from fx702p.language.check.needs import variables_needed
from fx702p.machine.memory import Area, Memory, largest_defm


def fitting_defm(memory: Memory, changes: Mapping[int, Area]) -> int:
    """The present DEFM, moved only as far as the new areas need, and never dropping a value."""
    areas = dict(enumerate(memory.areas)) | dict(changes)
    largest = largest_defm(sum(area.steps for area in areas.values()))
    if largest < 0:
        return memory.variables.defm
    need = variables_needed(code for area in changes.values() for code in area.lines.values())
    wanted = largest if need.may_be_more else max(need.defm, memory.variables.defm)
    return max(min(wanted, largest), memory.variables.defm_in_use)
