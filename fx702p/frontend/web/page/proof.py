"""A verification that is advanced a little at a time, and its report for the page."""

from collections.abc import Generator, Iterator
from typing import Any

from fx702p.errors import printable
from fx702p.media.contents import Contents
from fx702p.proofreading.mending import SECONDS
from fx702p.proofreading.printout import parse_printout
from fx702p.proofreading.report import Mend, Report
from fx702p.proofreading.trial import Setup
from fx702p.proofreading.verification import readable_enough, verification

_MOST_LINES = 2000  # that are shown
_SLOWER = 3  # times, that Python is in a browser


class Proof:
    def __init__(self, contents: Contents, printout: str, area: int, *, mend: bool) -> None:
        listing = readable_enough([contents], mend=mend)
        start = area if area in listing.lines else None
        parsed = parse_printout(printout, "printout")
        setup = Setup(listing, parsed, area=start if parsed.area is None else None)
        self._work: Generator[float, None, Report] | None
        self._work = verification(setup, _SLOWER * SECONDS if mend else None)
        self.mends: list[Mend] = []

    def advance(self) -> dict[str, Any] | None:
        """Its progress, then its report, and after that None."""
        if self._work is None:
            return None
        try:
            return {"progress": round(next(self._work), 2)}
        except StopIteration as end:
            self._work, self.mends = None, end.value.mends
            return _described(end.value)


def _described(report: Report) -> dict[str, Any]:
    return {
        "agrees": report.agrees,
        "summary": "\n".join([*report.summary(), *report.mending()]),
        "legend": "\n".join(report.legend()),
        "mends": min(len(report.mends), 10),
        "lines": [
            {
                "printout": printable(line.printout or ""),
                "mark": line.mark,
                "emulator": printable(line.marked),
                "verdict": line.verdict.value,
            }
            for line in report.lines[:_MOST_LINES]
        ],
    }


def performance(printout: str) -> Iterator[str]:
    """What to type to run a program as in its printout, on paper, up to its last line."""
    rows = [row.text for row in parse_printout(printout, "printout").rows]
    yield from ("MODE 7", "RUN")
    remaining = iter(rows[:-1])
    for row in remaining:
        yield next(remaining) if row.endswith("?") else "CONT"
