"""The way in to this package: compare a listing with its printout, and mend it if that is wanted.

The work is done by generators, which yield often so that a caller can stay responsive.
"""

import time
from collections.abc import Callable, Generator, Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

from fx702p.errors import FileError, Place
from fx702p.language.check.variables import read_but_never_set
from fx702p.machine.devices import Printer
from fx702p.media.contents import MOST_STEPS, Contents, combine
from fx702p.proofreading.comparison import compare
from fx702p.proofreading.doubts import Agreement, sift_doubts
from fx702p.proofreading.fitting import best_trial
from fx702p.proofreading.left_to_check import LeftToCheck
from fx702p.proofreading.mending.outcome import with_mends
from fx702p.proofreading.printout import Printout
from fx702p.proofreading.report import Report
from fx702p.proofreading.setup import Setup
from fx702p.proofreading.trial import Stop

T = TypeVar("T")

_SHARE_FOR_FIRST_RUN = 0.5  # of the time; a slip may make it hang, and must still be sought


def readable_enough(files: Iterable[Contents], *, mend: bool) -> Contents:
    """Combine the files, or raise FileError. A search can start from lines that are unreadable."""
    contents = combine(files)
    if not mend:
        return contents.validate()
    searchable = {row.origin.where for row in contents.rows if row.origin.text}
    if hopeless := [error for error in contents.errors if error.where not in searchable]:
        # Without the rows, the message does not recommend the search that has just been refused.
        contents.problems, contents.rows = hopeless, []
        contents.validate()
    return contents


def verification(
    setup: Setup,
    seconds: float | None = None,
    printer: Printer | None = None,
    *,
    mend: bool = True,
    more: Sequence[Printout] = (),
) -> Generator[float, None, Report]:
    """Compare with the setup's printout and any `more`, yield the share of time used, and report.

    `seconds` bounds all of the work. If they are given, and unless `mend` is false, the time that
    the comparison leaves is spent on a search for mends. Raises FileError for a printout that
    would agree without showing any result.
    """
    started = time.monotonic()
    if seconds is not None:
        setup = replace(setup, deadline=started + seconds)
    setups = [setup.for_printout(printout) for printout in (setup.printout, *more)]
    work = _verify(setups, printer, seconds if mend else None)
    while True:
        try:
            next(work)
        except StopIteration as end:
            report: Report = end.value
            return report
        yield min(1, (time.monotonic() - started) / seconds) if seconds else 0


def _verify(
    setups: list[Setup], printer: Printer | None, search_seconds: float | None
) -> Generator[None, None, Report]:
    contents, deadline = setups[0].contents, setups[0].deadline
    if errors := contents.errors:
        # Its run would only show that lines are missing.
        report = Report(setups[0].printout.source, [], "", [], unreadable=errors[0].where)
    else:
        first_deadline = setups[0].with_share_of_time(_SHARE_FOR_FIRST_RUN).deadline
        trials, parts = [], []
        for setup in setups:
            first = replace(setup, deadline=first_deadline) if search_seconds else setup
            trials.append((yield from best_trial(first, printer)))
            parts.append(_with_a_result((yield from compare(trials[-1]))))
        report = Report.joined(parts)
        setups = [replace(trial.setup, deadline=deadline) for trial in trials]
        if report.agrees:
            agreements = list(map(Agreement, trials, parts))
            left = yield from _left_to_check(contents, report, agreements)
            report = replace(report, left_to_check=left)
        elif search_seconds and any(
            trial.stop is Stop.WAITS_FOR_KEY and not part.agrees
            for trial, part in zip(trials, parts, strict=True)
        ):
            # Any reading that broke the wait would pass for a mend.
            return replace(report, search="No mend was sought, since the program waits for a key.")
    needs_no_mend = report.agrees and not report.wide
    if search_seconds is None or needs_no_mend or contents.steps > MOST_STEPS:
        return report
    return (yield from with_mends(setups, report, search_seconds))


def _with_a_result(report: Report) -> Report:
    if report.agrees and not report.has_result:
        raise FileError(
            f"{report.source}: the printout has only questions and answers, so it would prove "
            "nothing; add the results that the program showed"
        )
    return report


def _left_to_check(
    contents: Contents, report: Report, agreements: list[Agreement]
) -> Generator[None, None, LeftToCheck]:
    programs = {number: area.lines for number, area in sorted(contents.areas().items())}
    doubts, settled = yield from sift_doubts(contents, agreements)
    return LeftToCheck(
        places=[Place(area, line) for area, lines in programs.items() for line in lines],
        places_run=sorted(report.lines_run),
        unset_variables=read_but_never_set(programs, contents.variables),
        lines_left_out=sum(line.left_out for line in report.lines),
        doubts=doubts,
        settled_doubts=settled,
    )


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
