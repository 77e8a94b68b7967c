"""What survives power-off: ten program areas, the variables and the statistics."""

from collections.abc import Callable, Mapping

from fx702p.errors import CalculatorError, Err
from fx702p.machine.memory import statistics
from fx702p.machine.memory.areas import AREAS, MAX_DEFM, MAX_NAME, STEPS, Area, largest_defm, room
from fx702p.machine.memory.variables import Variables

__all__ = ["AREAS", "MAX_DEFM", "MAX_NAME", "STEPS", "Area", "Memory", "largest_defm", "room"]


class Memory:
    def __init__(self) -> None:
        self.variables = Variables()
        # A driver may set this. It is called just before the programs or DEFM change.
        self.before_edit: Callable[[], None] = lambda: None
        # A search for slips may set this, so as to run a listing that they have made too long.
        self.extra_steps = 0
        self.clear()

    def clear(self) -> None:
        self.before_edit()
        self.areas = tuple(Area() for _ in AREAS)
        self.variables.clear()
        self.variables.resize(0)
        self.sums = statistics.cleared()
        # Whether the emulator chose DEFM, and not the user. If so, it may move as programs need.
        self.defm_is_chosen = False

    @property
    def used(self) -> int:
        return sum(area.steps for area in self.areas)

    @property
    def free(self) -> int:
        return room(self.variables.defm) - self.used

    def arrange(self, changes: Mapping[int, Area], defm: int | None = None) -> None:
        """Replace areas and set DEFM, either wholly or not at all."""
        defm = self.variables.defm if defm is None else defm
        areas = self.require_room(changes, defm)
        self.before_edit()
        self.areas = areas
        if defm != self.variables.defm:
            self.variables.resize(defm)

    def require_room(self, changes: Mapping[int, Area], defm: int) -> tuple[Area, ...]:
        """Return the areas as they would be after the changes, or raise ERR-1."""
        areas = tuple(changes.get(number, area) for number, area in enumerate(self.areas))
        steps = sum(area.steps for area in areas)
        if steps > room(defm) + self.extra_steps:
            fitting = largest_defm(steps)
            if fitting < 0:
                cause = f"the programs take {steps} steps, and the machine has {STEPS}"
            else:
                cause = (
                    f"the programs take {steps} steps, and DEFM {defm} leaves {room(defm)}; "
                    f"DEFM {fitting} is the most that fits"
                )
            raise CalculatorError(Err.MEMORY, cause)
        return areas

    def unlocked(self, number: int, password: str | None = None) -> Area:
        """Return an area, or raise ERR-8 if it has a password other than this one."""
        area = self.areas[number]
        if area.password not in (None, password):
            cause = f'P{number} has a password; PASS "word" with the right word lifts it'
            raise CalculatorError(Err.PASSWORD, cause)
        return area
