"""The program areas, and the steps that they share with the variables."""

from collections.abc import Mapping
from typing import NamedTuple

from fx702p.language.cells import ROWS

AREAS = range(10)
STEPS = 1680
STEPS_PER_DEFM = 80
MAX_DEFM = ROWS
MAX_NAME = 8  # characters in a password, or in the name of a tape file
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
        """Return a copy with these lines added or replaced. An empty line deletes its number."""
        lines = sorted({**self.lines, **changes}.items())
        return Area({number: code for number, code in lines if code}, self.password)


def room(defm: int) -> int:
    """Return the steps that a DEFM leaves for programs."""
    return STEPS - STEPS_PER_DEFM * defm


def largest_defm(steps: int) -> int:
    """Return the largest DEFM that leaves room for so many steps. It is negative if none does."""
    return min(MAX_DEFM, (STEPS - steps) // STEPS_PER_DEFM)
