"""Everything that is fixed before a program is run along its printout."""

import math
import time
from dataclasses import dataclass, replace
from enum import Flag, auto

from fx702p.machine.calculator import MAX_STATEMENTS
from fx702p.media.contents import Contents
from fx702p.proofreading.printout import Printout
from fx702p.proofreading.rehearsal import Rehearsal


class Layout(Flag):
    """Ways to read a printout that its rows alone do not reveal."""

    USUAL = 0
    PRINTER_ONLY = auto()  # it has only what the program printed under MODE 7
    LONG_ANSWERS = auto()  # an answer that fills its row goes on in the next
    RUN_IS_NO_ANSWER = auto()  # RUN is a command, even where the program asks for a string
    RUN_IS_A_RESULT = auto()  # a first row such as RUN 1 is something that the program showed


@dataclass(frozen=True)
class Setup:
    """A program with the options of `fx702p run`, and its printout."""

    contents: Contents
    printout: Printout
    answers: list[str] | None = None
    keys: str = ""
    area: int | None = None
    line: int | None = None
    defm: int | None = None
    seed: int | None = None
    trace: bool = False
    tape: Rehearsal | None = None
    max_statements: int = MAX_STATEMENTS
    exact: bool = False
    layout: Layout = Layout.USUAL
    deadline: float = math.inf  # by `time.monotonic`

    @property
    def is_out_of_time(self) -> bool:
        return time.monotonic() >= self.deadline

    def with_share_of_time(self, share: float) -> "Setup":
        """Return this setup with only a share of the time that it has left."""
        now = time.monotonic()
        return replace(self, deadline=now + share * (self.deadline - now))
