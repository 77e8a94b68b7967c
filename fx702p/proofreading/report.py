"""The outcome of a comparison, as data, as text and as JSON."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple

from fx702p.errors import Place, printable
from fx702p.proofreading.typography import NUMBER
from fx702p.proofreading.uncertainty import FEWEST_CERTAIN, RERUNS


class Verdict(StrEnum):
    SAME = "same"
    TYPOGRAPHY = "typography"
    UNCERTAIN = "within spread"
    WIDE = "wide spread"
    DIFFERS = "differs"
    MISSING = "missing"
    EXTRA = "extra"


# The mark between the columns, its colour, and what it means.
_MARKS = {
    Verdict.SAME: (" ", 0, ""),
    Verdict.TYPOGRAPHY: ("~", 36, "differs only in typography"),
    Verdict.UNCERTAIN: ("≈", 32, "lies within the spread, or a quarter of its width beyond"),
    Verdict.WIDE: (
        "?",
        33,
        f"lies within a spread that leaves under {FEWEST_CERTAIN} digits, and proves little",
    ),
    Verdict.DIFFERS: ("≠", 31, "differs"),
    Verdict.MISSING: (">", 31, "is missing from the printout"),
    Verdict.EXTRA: ("<", 31, "is only in the printout"),
}
_SPREAD = (
    f"[ ] uncertain: moved in {RERUNS} reruns with functions off by up to 1 in the tenth digit"
)

_WIDEST = 38  # columns for the printout
_MOST_LISTED = 10  # mends


class Line(NamedTuple):
    printout: str | None
    emulator: str | None
    verdict: Verdict
    row: int | None = None  # in the printout's file
    place: Place | None = None  # of the BASIC line that showed it
    certain_digits: tuple[int | None, ...] = ()  # of each number; None if it never moved

    @property
    def fails(self) -> bool:
        return self.verdict in (Verdict.DIFFERS, Verdict.MISSING, Verdict.EXTRA)

    @property
    def mark(self) -> str:
        return _MARKS[self.verdict][0]

    @property
    def marked(self) -> str:
        """The emulator's line, with the uncertain digits in brackets."""
        counts = iter(self.certain_digits)
        return NUMBER.sub(
            lambda number: _marked(number[0], next(counts, None)), self.emulator or ""
        )


def _marked(number: str, certain: int | None) -> str:
    doubtful = re.match(rf"[-0. ]*(?:\.?[0-9]){{{certain or 0}}}\.?([0-9][0-9.]*)", number)
    if certain is None or not doubtful:
        return number
    return f"{number[: doubtful.start(1)]}[{doubtful[1]}]{number[doubtful.end() :]}"


class MendedLine(NamedTuple):
    area: int
    line: int
    text: str  # a number alone deletes its line
    was: str


Mend = list[MendedLine]


@dataclass(frozen=True)
class Report:
    """`str()` gives it as `fx702p verify` prints it."""

    source: str
    lines: list[Line]
    cause: str  # of the first disagreement
    remarks: list[str]
    unreadable: str = ""  # why the listing itself would be refused
    mends: list[Mend] = field(default_factory=list)
    closest: Mend = field(default_factory=list)  # if no mend was found
    search: str = ""  # what the search for mends came to

    @property
    def agrees(self) -> bool:
        return not self.unreadable and not any(line.fails for line in self.lines)

    @property
    def wide(self) -> int:
        """How many lines agree only within a spread that proves little."""
        return sum(line.verdict is Verdict.WIDE for line in self.lines)

    def __str__(self) -> str:
        return self.text()

    def text(self, *, colour: bool = False) -> str:
        parts = [self._columns(colour), self.legend(), self.summary(), self.mending()]
        return "\n\n".join(filter(None, map("\n".join, parts)))

    def document(self) -> dict[str, Any]:
        lines = [
            {
                "printout": line.printout,
                "emulator": line.emulator,
                "verdict": line.verdict.value,
                "place": line.place and line.place._asdict(),
                "certain_digits": list(line.certain_digits),
            }
            for line in self.lines
        ]
        mends = [[{"area": a, "line": n, "text": text} for a, n, text, _ in m] for m in self.mends]
        return {"agrees": self.agrees, "lines": lines, "mends": mends}

    def summary(self) -> Iterator[str]:
        yield from map(printable, self.remarks)
        failing = [line for line in self.lines if line.fails]
        if failing:
            row = f", first at {self.source}:{failing[0].row}" if failing[0].row else ""
            lines = _count(len(self.lines), "line")
            yield printable(f"They disagree in {len(failing)} of {lines}{row}:")
            yield printable(f"  {self.cause}")
        elif self.unreadable:
            yield printable(f"The output agrees, but {self.unreadable}.")
        else:
            wide = self.wide
            doubt = f", but in {wide} the spread is so wide that this proves little" * bool(wide)
            yield f"The printout agrees in all {_count(len(self.lines), 'line')}{doubt}."

    def mending(self) -> Iterator[str]:
        if self.search:
            yield self.search
        for number, mend in enumerate((self.mends or [self.closest])[:_MOST_LISTED]):
            yield from ["or"] * bool(number)
            for area, _, text, was in mend:
                yield printable(f"  P{area}-{text}" + f"    in place of    {was}" * bool(was))
        if len(self.mends) > _MOST_LISTED:
            yield f"or one of {len(self.mends) - _MOST_LISTED} more, which --json lists"

    def _columns(self, colour: bool) -> Iterator[str]:
        printed = [printable(line.printout or "") for line in self.lines]
        width = min(_WIDEST, max(map(len, ["printout", *printed])))
        yield f"{'printout':{width}}     emulator"
        for left, line in zip(printed, self.lines, strict=True):
            mark, tint, _ = _MARKS[line.verdict]
            row = f"{left:{width}}  {mark}  {printable(line.marked)}".rstrip()
            yield f"\x1b[{tint}m{row}\x1b[0m" if colour and tint else row

    def legend(self) -> Iterator[str]:
        used = {line.verdict for line in self.lines} - {Verdict.SAME}
        yield from (f" {mark}  {meaning}" for v, (mark, _, meaning) in _MARKS.items() if v in used)
        if any(line.marked != (line.emulator or "") for line in self.lines):
            yield _SPREAD


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"
