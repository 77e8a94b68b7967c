"""What a pass has not proved, and so is left to check by eye."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any, NamedTuple

from fx702p.errors import Place, printable

_MAX_NAMED_PLACES = 3


class LineRange(NamedTuple):
    """Lines that follow one another in a program area."""

    area: int
    first: int
    last: int


@dataclass(frozen=True)
class LeftToCheck:
    """The parts of a listing that its printouts say nothing about."""

    places: Sequence[Place]  # of all the lines that the listing has, in order
    places_run: Collection[Place]  # for any of the printouts
    unset_variables: dict[str, list[Place]]  # with the lines that read each
    lines_left_out: int = 0  # of the runs, where a printout has a row of dots
    doubts: Sequence[str] = ()  # of a picture's reader, which the printouts do not settle
    settled_doubts: int = 0

    @classmethod
    def joined(cls, passes: Sequence[dict[str, Any]]) -> "LeftToCheck":
        """Put together several passes of one listing, whose fields have come through JSON."""
        first = passes[0]
        return cls(
            places=[Place(*place) for place in first["places"]],
            places_run={Place(*place) for one in passes for place in one["places_run"]},
            unset_variables={
                name: [Place(*place) for place in places]
                for name, places in first["unset_variables"].items()
            },
            lines_left_out=sum(one["lines_left_out"] for one in passes),
        )

    @property
    def lines(self) -> int:
        return len(self.places)

    @property
    def lines_run(self) -> int:
        return len(self.places_run)

    @property
    def not_run(self) -> list[LineRange]:
        ranges = []
        runs = groupby(self.places, lambda place: (place.area, place in self.places_run))
        for (area, has_run), places in runs:
            numbers = [place.line for place in places]
            if not has_run:
                ranges.append(LineRange(area, numbers[0], numbers[-1]))
        return ranges

    def sentences(self) -> Iterator[str]:
        """Yield the lines with which a pass ends."""
        if not self.not_run:
            every = "The one line" if self.lines == 1 else f"All {self.lines} lines"
            yield f"{every} of the listing ran."
        if self.settled_doubts:
            total = self.settled_doubts + len(self.doubts)
            yield f"The printout settles {self.settled_doubts} of {counted(total, 'doubt')}."
        if items := list(self.items()):
            yield "Left to check by eye:"
            yield from (printable(f"  {item}") for item in items)

    def items(self) -> Iterator[str]:
        """Yield a sentence for each thing that is left."""
        if not_run := self.not_run:
            share = f"{self.lines_run} of {self.lines} lines"
            yield f"{share} of the listing ran. These did not: {_in_words(not_run)}."
        for name, places in self.unset_variables.items():
            more = ", ..." if len(places) > _MAX_NAMED_PLACES else ""
            named = ", ".join(map(str, places[:_MAX_NAMED_PLACES]))
            yield f"The variable {name} is read in {named}{more}, but is set nowhere."
        if self.lines_left_out:
            lines = counted(self.lines_left_out, "line")
            yield f"Rows of dots stand for {lines} of the run, which went unchecked."
        yield from self.doubts

    def document(self) -> dict[str, Any]:
        """Return this as `--json` prints it."""
        return {
            "lines": self.lines,
            "lines_run": self.lines_run,
            "not_run": [lines._asdict() for lines in self.not_run],
            "unset_variables": {
                name: [place._asdict() for place in places]
                for name, places in self.unset_variables.items()
            },
            "lines_left_out": self.lines_left_out,
            "doubts": list(self.doubts),
            "settled_doubts": self.settled_doubts,
        }


def counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def _in_words(ranges: list[LineRange]) -> str:
    return ", ".join(
        f"{Place(area, first)}" + ("" if last == first else f" to {last}")
        for area, first, last in ranges
    )
