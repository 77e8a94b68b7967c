"""`fx702p list`: the programs as the machine holds them."""

import os
import re
from argparse import ArgumentParser, Namespace

from fx702p.errors import printable
from fx702p.frontend.arguments import add_files
from fx702p.frontend.commands.convert import note_locked, note_start, salvage
from fx702p.frontend.terminal.messages import say
from fx702p.media.files import kept, write_keeping
from fx702p.media.listing.writer import losses, own_form, paper_form

_CONTROL = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f]")  # all but the tab and the newline


def add_options(parser: ArgumentParser) -> None:
    add_files(parser)
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--ascii", action="store_true", help="write ^ <> <= >= PI")
    form.add_argument("--paper", action="store_true", help="as LIST ALL prints on the FP-10")
    add_output(parser)


def add_output(parser: ArgumentParser) -> None:
    parser.add_argument("--output", metavar="FILE", help="write to this file, in UTF-8")


def deliver(text: str, output: str | None, line_end: str = "\n") -> None:
    """Print a listing, or write it to the file that --output names and keep any earlier one."""
    if output is None:
        print(_CONTROL.sub(lambda found: printable(found[0]), text))  # a comment may hold any
        return
    target = os.path.realpath(output) if os.path.islink(output) else output
    for note in kept(write_keeping(target, (text + "\n").replace("\n", line_end).encode())):
        say(note)


def main(options: Namespace) -> int:
    contents, status = salvage(options.files)
    note_start(contents)
    contents.lines = dict(sorted(contents.lines.items()))
    rows = paper_form(contents) if options.paper else own_form(contents, ascii_only=options.ascii)
    deliver("\n".join([*rows, *losses(contents)]), options.output)
    if options.paper:
        note_locked(contents)
    return status
