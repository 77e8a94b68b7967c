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
from fx702p.media.bundled import locate
from fx702p.media.files import kept, write_keeping
from fx702p.media.printer_file import printer_to
from fx702p.media.reader import read_file
from fx702p.media.tape.folder import TapeFolder
from fx702p.proofreading.mending import SECONDS
from fx702p.proofreading.printout import SUFFIX, read_printout
from fx702p.proofreading.rehearsal import Rehearsal
from fx702p.proofreading.report import Report
from fx702p.proofreading.trial import Setup
from fx702p.proofreading.verification import errata, finished, readable_enough, verification


def add_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--printout", metavar="TEXT", help=f"its file; default: the first FILE's name with {SUFFIX}"
    )
    add("--exact", action="store_true", help="allow no uncertain digits")
    add("--mend", action="store_true", help="search for misread characters that make it agree")
    add("--write", metavar="FILE", help="search, and save the mend as an errata file")
    add(
        "--seconds",
        type=positive,
        default=SECONDS,
        metavar="N",
        help="to search; default: %(default)g",
    )
    add("--json", action="store_true", help="print only the results, as JSON")
    add_running(parser, answers_from="the printout")


def main(options: Namespace) -> int:
    mend = options.mend or bool(options.write)
    printout = options.printout or os.path.splitext(options.files[0])[0] + SUFFIX
    if options.write:
        _refuse_to_overwrite(options.write, [*options.files, printout])
    read = (read_file(file, progress=progress_bar) for file in options.files)
    setup = Setup(
        readable_enough(read, mend=mend),
        read_printout(printout),
        answers=options.input,
        area=options.area,
        line=options.line,
        defm=options.defm,
        seed=options.seed,
        trace=options.trace,
        tape=Rehearsal(TapeFolder(options.tape)) if options.tape else None,
        max_statements=Setup.max_statements
        if options.max_statements is None
        else options.max_statements,
        exact=options.exact,
    )
    for problem in setup.contents.problems:
        say(str(problem))
    printer = printer_to(options.printer) if options.printer else lambda row: None
    bar = ProgressBar("searching")
    try:
        work = verification(setup, options.seconds if mend else None, printer)
        report = finished(work, bar if mend else None)
    finally:
        bar.wipe()

    if options.json:
        print(json.dumps(report.document(), indent=2))
    else:
        print(report.text(colour=takes_escapes(sys.stdout) and not os.environ.get("NO_COLOR")))
    if options.write:
        _write(options.write, report, setup)
    return 0 if report.agrees or report.mends else 1


def _refuse_to_overwrite(path: str, inputs: list[str]) -> None:
    for name in inputs:
        given = locate(name, ".bas")
        if os.path.exists(path) and os.path.exists(given) and os.path.samefile(path, given):
            raise FileError(f"{path}: this is being verified; --write needs another file")


def _write(path: str, report: Report, setup: Setup) -> None:
    if not report.mends:
        say(f"{path} is not written, as there is no mend")
        return
    notes = kept(write_keeping(path, errata(report.mends, report.source).encode()))
    which = "the mend" if len(report.mends) == 1 else "the first mend, and the others as comments,"
    say("; ".join([f"saved {which} in {path}", *notes]))
    for error in setup.contents.errors:
        say(f"{error.where} needs its number in the listing itself, or that cannot be loaded")
