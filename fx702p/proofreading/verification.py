"""The way in to this package: compare a listing with its printout, and mend it if that is wanted.

The work is done by generators, which yield often so that a caller can stay responsive.
"""

import time
from collections.abc import Callable, Generator, Iterable
from dataclasses import replace
from typing import TypeVar

from fx702p.errors import FileError
from fx702p.machine.devices import Printer
from fx702p.media.contents import MOST_STEPS, Contents, combine
from fx702p.proofreading.comparison import best_trial, compare
from fx702p.proofreading.mending.errata import errata
from fx702p.proofreading.mending.outcome import with_mends
from fx702p.proofreading.report import Report
from fx702p.proofreading.setup import Setup
from fx702p.proofreading.trial import Stop

__all__ = ["errata", "finished", "readable_enough", "verification"]

T = TypeVar("T")

_SHARE_FOR_FIRST_RUN = 0.5  # of the time; a slip may make it hang, and must still be sought


def readable_enough(files: Iterable[Contents], *, mend: bool) -> Contents:
    """Combine the files, or raise FileError. A search can start from lines that are unreadable."""
    contents = combine(files)
    searchable = {row.origin.where for row in contents.rows if row.origin.text} if mend else set()
    if any(error.where not in searchable for error in contents.errors):
        contents.validate()
    return contents


def verification(
    setup: Setup, seconds: float | None = None, printer: Printer | None = None, *, mend: bool = True
) -> Generator[float, None, Report]:
    """Compare, yield the share of the time that is used, and return the report.

    `seconds` bounds all of the work. If they are given, and unless `mend` is false, the time that
    the comparison leaves is spent on a search for mends. Raises FileError for a printout that
    would agree without showing any result.
    """
    started = time.monotonic()
    printout = setup.printout
    answers = printout.answers if setup.answers is None else setup.answers
    setup = replace(setup, answers=answers, keys=setup.keys or printout.keys)
    if seconds is not None:
        setup = replace(setup, deadline=started + seconds)
    work = _verify(setup, printer, seconds if mend else None)
    while True:
        try:
            next(work)
        except StopIteration as end:
            report: Report = end.value
            return report
        yield min(1, (time.monotonic() - started) / seconds) if seconds else 0


def _verify(
    setup: Setup, printer: Printer | None, search_seconds: float | None
) -> Generator[None, None, Report]:
    first = setup.with_share_of_time(_SHARE_FOR_FIRST_RUN) if search_seconds else setup
    if errors := setup.contents.errors:
        # Its run would only show that lines are missing.
        report = Report(setup.printout.source, [], "", [], unreadable=errors[0].where)
    else:
        trial = yield from best_trial(first, printer)
        report = yield from compare(trial)
        setup = replace(setup, layout=trial.setup.layout)
        if search_seconds and not report.agrees and trial.stop is Stop.WAITS_FOR_KEY:
            # Any change that broke the wait would pass for a mend.
            return replace(report, search="No mend was sought, since the program waits for a key.")
    if report.agrees and not report.has_result:
        raise FileError(
            f"{report.source}: the printout has only questions and answers, so it would prove "
            "nothing; add the results that the program showed"
        )
    needs_no_mend = report.agrees and not report.wide
    if search_seconds is None or needs_no_mend or setup.contents.steps > MOST_STEPS:
        return report
    return (yield from with_mends(setup, report, search_seconds))


def finished(work: Generator[float, None, T], progress: Callable[[float], None] | None = None) -> T:
    """Do all of a generator's work, pass its progress on, and return its result."""
    while True:
        try:
            done = next(work)
        except StopIteration as end:
            result: T = end.value
            return result
        if progress:
            progress(done)
