"""Breakpoints, watchpoints and single steps. The executor consults them only while one is set."""

from fx702p.errors import Place
from fx702p.language.cells import NAMES
from fx702p.machine.memory.variables import Variables, describe


class Debugger:
    def __init__(self, variables: Variables) -> None:
        self.breakpoints: set[Place] = set()
        self.watched: set[int] = set()  # the cells of variables
        self.statements_left: int | None = None  # of a `.step`, or None if there is none
        self._variables = variables

    @property
    def active(self) -> bool:
        return bool(self.breakpoints or self.watched) or self.statements_left is not None

    def reason_to_stop(self, place: Place, starts_line: bool) -> str:
        """Return the start of the message for a stop before this statement, or "" for none."""
        if starts_line and place in self.breakpoints:
            return "break at"
        return "step to" if self.statements_left == 0 else ""

    def count_statement(self) -> None:
        self.statements_left = self.statements_left - 1 if self.statements_left else None

    def watched_values(self) -> dict[int, str]:
        return {cell: describe(self._variables.peek(cell)) for cell in sorted(self.watched)}

    def changes_since(self, before: dict[int, str]) -> str:
        """Describe how the watched variables have changed, or return "" if they have not."""
        return ", ".join(
            f"{NAMES[cell]}: {before[cell]} -> {now}"
            for cell, now in self.watched_values().items()
            if before.get(cell, now) != now
        )
