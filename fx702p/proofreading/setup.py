"""Everything that is fixed before a program is run along its printout."""

import math
import time
from collections.abc import Generator, Iterable, Mapping
from copy import copy
from dataclasses import dataclass, field, replace
from enum import Flag, auto
from typing import TypeVar

from fx702p.machine.calculator import MAX_STATEMENTS
from fx702p.machine.devices import FileKind, Played, Recorder, TapeFile
from fx702p.media.contents import Contents
from fx702p.proofreading.printout import Printout
from fx702p.proofreading.printout.numerals import Comma, likelier_comma

T = TypeVar("T")


class Rehearsal:
    """A recorder that lets a program be run many times without changing any file."""

    def __init__(self, tape: Recorder) -> None:
        self._tape = tape
        self._heard: dict[tuple[FileKind | None, str], Played] = {}
        self._recorded: list[TapeFile] = []

    def rewound(self) -> "Rehearsal":
        """Forget what earlier runs recorded, and return this tape."""
        self._recorded = []
        return self

    def record(self, file: TapeFile) -> list[str]:
        others = (old for old in self._recorded if (old.kind, old.name) != (file.kind, file.name))
        self._recorded = [file, *others]
        return []

    def play(self, kind: FileKind | None, name: str) -> Generator[float, None, Played]:
        for file in self._recorded:
            if kind in (None, file.kind) and name in ("", file.name):
                return file, []
        if (kind, name) not in self._heard:
            self._heard[kind, name] = yield from self._tape.play(kind, name)
        return self._heard[kind, name]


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
    rounded: bool = False
    layout: Layout = Layout.USUAL
    comma: Comma = Comma.DECIMAL  # how to type an answer such as 1,000
    gap_lengths: Mapping[int, int] = field(default_factory=dict)  # in lines, by the index of a row
    extra_steps: int = 0  # of memory, for a listing that its slips have made too long
    deadline: float = math.inf  # by `time.monotonic`

    @property
    def is_out_of_time(self) -> bool:
        return time.monotonic() >= self.deadline

    def for_printout(self, printout: Printout) -> "Setup":
        """Return the setup for a printout, which supplies each option that was not given."""
        area = printout.stated_area
        if area is not None and area not in self.contents.lines:
            note = f"area {area} was not taken, as the listing has no P{area}"
            area, printout = None, replace(printout, notes=(*printout.notes, note))
        return replace(
            self,
            printout=printout,
            answers=_first_given(self.answers, printout.answers),
            keys=self.keys or printout.keys,
            area=_first_given(self.area, printout.area, area),
            defm=_first_given(self.defm, printout.defm),
            seed=_first_given(self.seed, printout.seed),
            rounded=self.rounded or printout.is_rounded,
            comma=likelier_comma([row.text for row in printout.rows]),
        )

    def with_share_of_time(self, share: float) -> "Setup":
        """Return this setup with only a share of the time that it has left."""
        now = time.monotonic()
        return replace(self, deadline=now + share * (self.deadline - now))


def with_lines(contents: Contents, lines: Iterable[tuple[int, int | None, bytes]]) -> Contents:
    """Return a listing with other lines, each as its area, its number or None, and its code."""
    other = copy(contents)
    other.lines = {area: {} for area in contents.lines}
    for area, number, code in lines:
        if number is not None:
            other.lines.setdefault(area, {})[number] = code
    return other


def _first_given(*values: T | None) -> T | None:
    return next((value for value in values if value is not None), None)
