"""What survives power-off: ten program areas, the variables and the statistics."""

from collections.abc import Mapping
from typing import NamedTuple

from fx702p.errors import CalculatorError, Err
from fx702p.language.cells import ROWS
from fx702p.machine import statistics
from fx702p.machine.variables import Variables

AREAS = range(10)
STEPS = 1680
STEPS_PER_DEFM = 80
MAX_DEFM = ROWS
MAX_NAME = 8  # of a password or a tape file
_LINE_OVERHEAD = 3  # two steps for the number and one for the end
_PASSWORD_STEPS = 6


class Area(NamedTuple):
    """A program. It is never changed in place: an edit makes a new one."""

    lines: Mapping[int, bytes] = {}
    password: str | None = None

    @property
    def steps(self) -> int:
        code = sum(map(len, self.lines.values())) + _LINE_OVERHEAD * len(self.lines)
        return code + (0 if self.password is None else _PASSWORD_STEPS)

    def edited(self, changes: Mapping[int, bytes]) -> "Area":
        """With lines added or replaced. An empty one is deleted."""
        lines = sorted({**self.lines, **changes}.items())
        return Area({number: code for number, code in lines if code}, self.password)


def room(defm: int) -> int:
    return STEPS - STEPS_PER_DEFM * defm


def largest_defm(steps: int) -> int:
    """The largest DEFM that leaves room for so many steps; negative if none does."""
    return min(MAX_DEFM, (STEPS - steps) // STEPS_PER_DEFM)


class Memory:
    def __init__(self) -> None:
        self.variables = Variables()
        self.clear()

    def clear(self) -> None:
        self.areas = tuple(Area() for _ in AREAS)
        self.variables.clear()
        self.variables.resize(0)
        self.sums = statistics.cleared()

    @property
    def used(self) -> int:
        return sum(area.steps for area in self.areas)

    @property
    def free(self) -> int:
        return room(self.variables.defm) - self.used

    def arrange(self, changes: Mapping[int, Area], defm: int | None = None) -> None:
        """Replace areas and set DEFM, either wholly or not at all."""
        defm = self.variables.defm if defm is None else defm
        self.areas = self.require_room(changes, defm)
        if defm != self.variables.defm:
            self.variables.resize(defm)

    def require_room(self, changes: Mapping[int, Area], defm: int) -> tuple[Area, ...]:
        """The areas as they would be, or ERR-1."""
        areas = tuple(changes.get(number, area) for number, area in enumerate(self.areas))
        steps = sum(area.steps for area in areas)
        if steps > room(defm):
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
        area = self.areas[number]
        if area.password not in (None, password):
            cause = f'P{number} has a password; PASS "word" with the right word lifts it'
            raise CalculatorError(Err.PASSWORD, cause)
        return area
