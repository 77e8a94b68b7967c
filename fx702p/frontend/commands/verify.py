"""`fx702p verify`: a listing against its printout."""

import json
import os
import sys
from argparse import ArgumentParser, Namespace

from fx702p.errors import FileError
from fx702p.frontend.arguments import add_running, positive
from fx702p.frontend.terminal.messages import say
from fx702p.frontend.terminal.screen import ProgressBar, progress_bar
from fx702p.frontend.terminal.streams import takes_escapes
from fx702p.machine.calculator import MAX_STATEMENTS
from fx702p.media.files import kept, write_keeping
from fx702p.media.printer_file import printer_to
from fx702p.media.reader import read_file
from fx702p.media.tape.folder import TapeFolder
from fx702p.media.text import split_choice
from fx702p.proofreading.mending import SECONDS
from fx702p.proofreading.printout import SUFFIX, read_printout
from fx702p.proofreading.rehearsal import Rehearsal
from fx702p.proofreading.report import Report
from fx702p.proofreading.setup import Setup
from fx702p.proofreading.verification import errata, finished, readable_enough, verification


def add_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--printout",
        metavar="FILE",
        help=f"text or a picture; default: the listing's name with {SUFFIX}",
    )
    add("--exact", action="store_true", help="allow no uncertain digits")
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
    printout = options.printout or _printout_beside(options.files[0])
    if options.write:
        _refuse_to_overwrite(options.write, [*options.files, printout])
    setup = _setup(options, printout, mend)
    # The report shows the lines that cannot be read, each with its repair.
    for problem in setup.contents.problems:
        if not problem.is_error:
            say(str(problem))
    printer = printer_to(options.printer) if options.printer else None
    seconds = options.seconds or (SECONDS if mend else None)
    bar = ProgressBar("searching")
    try:
        report = finished(verification(setup, seconds, printer, mend=mend), bar if mend else None)
    finally:
        bar.wipe()

    if options.json:
        print(json.dumps(report.document(), indent=2))
    else:
        print(report.text(colour=takes_escapes(sys.stdout) and not os.environ.get("NO_COLOR")))
    if options.write:
        _write_errata(options.write, report)
    return 0 if report.agrees or report.mends else 1


def _printout_beside(listing: str) -> str:
    stem = os.path.splitext(listing)[0]
    in_capitals = stem + SUFFIX.upper()
    is_only_one = os.path.isfile(in_capitals) and not os.path.isfile(stem + SUFFIX)
    return in_capitals if is_only_one else stem + SUFFIX


def _setup(options: Namespace, printout: str, mend: bool) -> Setup:
    files = (read_file(file, progress=progress_bar) for file in options.files)
    limit = options.max_statements
    return Setup(
        readable_enough(files, mend=mend),
        read_printout(printout, progress_bar),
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
    warnings = [f"The printout may be at fault instead: {slip}" for slip in report.printout_slips]
    text = errata(report.mends, report.source, [*warnings, *report.caveats])
    notes = kept(write_keeping(path, text.encode()))
    which = "the mend" if len(report.mends) == 1 else "the first mend, and the others as comments,"
    say("; ".join([f"saved {which} in {path}", *notes]))
