"""`fx702p.verify`: test a listing against its printout."""

import os
import re
import warnings
from collections.abc import Iterable
from dataclasses import replace

from fx702p.api.running import check_options, each_answer
from fx702p.machine.calculator import MAX_STATEMENTS
from fx702p.media.bundled import locate
from fx702p.media.files import AnyPath
from fx702p.media.listing.from_text import read_listing
from fx702p.media.reader import read_each
from fx702p.media.tape.folder import TapeFolder
from fx702p.proofreading.cases import on_errata
from fx702p.proofreading.mending import SECONDS
from fx702p.proofreading.printout import SUFFIX, Printout, parse_printout, read_printout
from fx702p.proofreading.report import Report
from fx702p.proofreading.setup import Rehearsal, Setup
from fx702p.proofreading.verification import finished, readable_enough, verification

__all__ = ["Report", "verify"]

_FILE_NAME = re.compile(r"[^\n]*[\w-]\.([a-z]{2,}|PRINTOUT|TXT|PDF|PNG|JPG)(#[-0-9,#]+)?")


def verify(
    *files: AnyPath,
    printout: AnyPath | Iterable[AnyPath],
    text: str | None = None,
    answers: Iterable[object] | str | None = None,
    keys: str = "",
    area: int | None = None,
    line: int | None = None,
    defm: int | None = None,
    seed: int | None = None,
    tape: AnyPath | None = None,
    max_statements: int = MAX_STATEMENTS,
    exact: bool = False,
    rounded: bool = False,
    mend: bool = False,
    seconds: float | None = None,
    check: bool = True,
) -> Report:
    """Run a program as `fx702p.run` does, and compare it with a printout: a file, or its text.

    Given a list of printouts, it tests each. The answers come from the printout unless `answers`
    gives them. With `mend`, it searches for misprints. `seconds` bounds the whole of the work, and
    is 30 by default if it searches.

    Raises FileError for a file that cannot be read, or a printout with no result. Unless `check`
    is false, raises AssertionError, with the report, if the listing as it stands disagrees, and
    warns if the agreement is weaker than it looks.
    """
    __tracebackhide__ = True  # pytest then points at the caller
    if not files and text is None:
        raise TypeError("a file or text= is needed")
    check_options(area, defm)
    given = [printout] if isinstance(printout, str | os.PathLike) else list(printout)
    if not given:
        raise TypeError("a printout is needed")
    read = [*read_each(files), *([] if text is None else [read_listing(text, "<text>")])]
    contents = readable_enough(read, mend=mend)
    first, *more = map(_printout, given)
    setup = Setup(
        contents,
        first,
        answers=None if answers is None else list(each_answer(answers)),
        keys=keys,
        area=area,
        line=line,
        defm=defm,
        seed=seed,
        tape=None if tape is None else Rehearsal(TapeFolder(tape)),
        max_statements=max_statements,
        exact=exact,
        rounded=rounded,
    )
    if seconds is None and mend:
        seconds = SECONDS
    report = finished(verification(setup, seconds, mend=mend, more=more))
    report = replace(report, remarks=[*on_errata(files), *report.remarks])
    if check and not report.agrees:
        raise AssertionError(
            f"the listing and its printout disagree: {report.first_difference}\n{report}"
        )
    if check:
        warn_of_weak_agreement(report)
    return report


def warn_of_weak_agreement(report: Report) -> None:
    """Give a warning, which pytest shows, for each way in which an agreement is weak."""
    for part in report.printouts:
        wide = f"In {part.wide} of its lines the spread is so wide that it proves little."
        for reason in [*part.warnings, *([wide] if part.wide else [])]:
            warnings.warn(f"{part.source}: {reason}", stacklevel=3)


def _printout(given: AnyPath) -> Printout:
    """Read a printout that is given as a path, as a bundled name, or as its own text."""
    name = os.fspath(given)
    may_be_text = isinstance(given, str) and not _FILE_NAME.fullmatch(name)
    if may_be_text and not os.path.isfile(locate(name, SUFFIX)):
        return parse_printout(name, "<printout>")
    return read_printout(name)
