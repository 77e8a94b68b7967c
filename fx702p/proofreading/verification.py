"""The whole of it: compare, and search for mends if that is wanted and needed."""

from collections.abc import Callable, Generator, Iterable, Iterator
from dataclasses import replace
from itertools import groupby
from typing import TypeVar

from fx702p.machine.devices import Printer
from fx702p.media.contents import MOST_STEPS, Contents, combine
from fx702p.proofreading.comparison import compare, settled
from fx702p.proofreading.mending import Search
from fx702p.proofreading.report import Mend, Report
from fx702p.proofreading.trial import Setup

T = TypeVar("T")


def readable_enough(files: Iterable[Contents], *, mend: bool) -> Contents:
    """A search may start from a listing whose only fault is rows without a line number."""
    files = list(files)
    for contents in files:
        unnumbered = {row.origin.where for row in contents.rows if row.line is None and mend}
        if any(error.where not in unnumbered for error in contents.errors):
            contents.sound()
    return combine(files)


def verification(
    setup: Setup, seconds: float | None = None, printer: Printer = lambda row: None
) -> Generator[float, None, Report]:
    """It searches for so many `seconds`, if any, and yields the share of them that is used."""
    if setup.answers is None:
        setup = replace(setup, answers=setup.printout.answers)
    setup = yield from settled(setup)
    report = yield from compare(setup, printer)
    if errors := setup.contents.errors:
        report = replace(report, unreadable=f"{errors[0].where} has no line number")
    if seconds is None or (report.agrees and not report.wide) or setup.contents.steps > MOST_STEPS:
        return report
    return (yield from Search(setup, seconds).run(report))


def finished(work: Generator[float, None, T], progress: Callable[[float], None] | None = None) -> T:
    while True:
        try:
            done = next(work)
        except StopIteration as end:
            result: T = end.value
            return result
        if progress:
            progress(done)


def errata(mends: list[Mend], source: str) -> str:
    """The first mend as a listing, and any others as comments."""
    rows = [f"// Errata, found by comparison with {source!r}. Load them after the listing."]
    rows += _listed(mends[0])
    for other in mends[1:]:
        rows += ["// The printout agrees as well with:", *(f"// {row}" for row in _listed(other))]
    return "".join(row + "\n" for row in rows)


def _listed(mend: Mend) -> Iterator[str]:
    for area, lines in groupby(mend, lambda line: line.area):
        yield f"LIST # {area}"
        yield from (line.text for line in lines)
