"""`fx702p verify`: a listing against its printout."""

import json
import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from fx702p.errors import FileError
from fx702p.frontend.arguments import add_running, positive
from fx702p.frontend.terminal.messages import say
from fx702p.frontend.terminal.screen import ProgressBar, progress_bar
from fx702p.frontend.terminal.streams import takes_escapes
from fx702p.machine.calculator import MAX_STATEMENTS
from fx702p.media.contents import Contents
from fx702p.media.files import kept, write_keeping
from fx702p.media.printer_file import printer_to
from fx702p.media.reader import read_each
from fx702p.media.tape.folder import TapeFolder
from fx702p.media.text import split_choice
from fx702p.proofreading.cases import on_errata, printouts_for
from fx702p.proofreading.doubts import is_doubt
from fx702p.proofreading.mending import SECONDS
from fx702p.proofreading.mending.errata import errata
from fx702p.proofreading.printout import SUFFIX, Printout, read_printout
from fx702p.proofreading.report import Report
from fx702p.proofreading.setup import Rehearsal, Setup
from fx702p.proofreading.verification import finished, readable_enough, verification


def add_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--printout",
        action="append",
        metavar="FILE",
        help=f"text or a picture, and may be repeated; default: the listing's name with {SUFFIX}",
    )
    add("--exact", action="store_true", help="allow no uncertain digits")
    add("--rounded", action="store_true", help="accept results that are rounded or cut")
    add("--mend", action="store_true", help="search for misread characters that make it agree")
    add("--write", metavar="FILE", help="search, and save the mend as an errata file")
    add(
        "--seconds",
        type=positive,
        metavar="N",
        help=f"stop after so long; default with --mend: {SECONDS:g}",
    )
    add("--keys", default="", metavar="CHARACTERS", help="the presses that KEY reads, in turn")
    add("--json", action="store_true", help="print only the results, as JSON")
    add_running(parser, answers_from="the printout")


def main(options: Namespace) -> int:
    mend = options.mend or bool(options.write)
    names = options.printout or [_printout_beside(options.files[0])]
    if options.write:
        _refuse_to_overwrite(options.write, [*options.files, *names])
    contents = readable_enough(read_each(options.files, progress=progress_bar), mend=mend)
    first, *more = (read_printout(name, progress_bar) for name in names)
    # The report shows the rows that cannot be read, and after a pass the doubts that are left.
    for problem in contents.problems:
        if not (problem.is_error or is_doubt(problem)):
            say(str(problem))
    printer = printer_to(options.printer) if options.printer else None
    seconds = options.seconds or (SECONDS if mend else None)
    work = verification(_setup(options, contents, first), seconds, printer, mend=mend, more=more)
    bar = ProgressBar("searching")
    try:
        report = finished(work, bar if mend else None)
    finally:
        bar.wipe()
    if not report.agrees:
        for problem in filter(is_doubt, contents.problems):
            say(str(problem))
    untested = [] if options.printout else _on_other_printouts(options.files[0], names[0])
    report = replace(report, remarks=[*on_errata(options.files), *untested, *report.remarks])

    if options.json:
        print(json.dumps(report.document(), indent=2))
    else:
        print(report.text(colour=takes_escapes(sys.stdout) and not os.environ.get("NO_COLOR")))
    if options.write:
        _write_errata(options.write, report)
    return 0 if report.agrees or (report.mends and not report.suspects_printout) else 1


def _printout_beside(listing: str) -> str:
    stem = os.path.splitext(listing)[0]
    in_capitals = stem + SUFFIX.upper()
    is_only_one = os.path.isfile(in_capitals) and not os.path.isfile(stem + SUFFIX)
    return in_capitals if is_only_one else stem + SUFFIX


def _on_other_printouts(listing: str, tested: str) -> Iterator[str]:
    for other in printouts_for(Path(listing)) if os.path.isfile(listing) else ():
        if other.name.lower() != Path(tested).name.lower():
            yield f"{other} was not tested, though pytest tests it; name each with --printout."


def _setup(options: Namespace, contents: Contents, printout: Printout) -> Setup:
    limit = options.max_statements
    return Setup(
        contents,
        printout,
        answers=options.input,
        keys=options.keys,
        area=options.area,
        line=options.line,
        defm=options.defm,
        seed=options.seed,
        trace=options.trace,
        tape=Rehearsal(TapeFolder(options.tape)) if options.tape else None,
        max_statements=MAX_STATEMENTS if limit is None else limit,
        exact=options.exact,
        rounded=options.rounded,
    )


def _refuse_to_overwrite(path: str, inputs: list[str]) -> None:
    for name in inputs:
        given, _ = split_choice(name, ".bas")
        if os.path.exists(path) and os.path.exists(given) and os.path.samefile(path, given):
            raise FileError(f"{path}: this is being verified; --write needs another file")


def _write_errata(path: str, report: Report) -> None:
    if not report.mends:
        say(f"{path} is not written, as there is no mend")
        return
    if report.suspects_printout:
        say(f"{path} is not written, as a slip in the printout is likelier than the mend")
        return
    warnings = [f"The printout may be at fault instead: {slip}" for slip in report.printout_slips]
    text = errata(report.mends, report.source, [*warnings, *report.caveats])
    notes = kept(write_keeping(path, text.encode()))
    which = "the mend" if len(report.mends) == 1 else "the first mend, and the others as comments,"
    say("; ".join([f"saved {which} in {path}", *notes]))
