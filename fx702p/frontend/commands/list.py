"""`fx702p list`: the programs as the machine holds them."""

from argparse import ArgumentParser, Namespace

from fx702p.frontend.arguments import add_files
from fx702p.frontend.commands.convert import note_locked, note_start, salvage
from fx702p.media.listing.writer import losses, own_form, paper_form


def add_options(parser: ArgumentParser) -> None:
    add_files(parser)
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--ascii", action="store_true", help="write ^ <> <= >= PI")
    form.add_argument("--paper", action="store_true", help="as LIST ALL prints on the FP-10")


def main(options: Namespace) -> int:
    contents, status = salvage(options.files)
    note_start(contents)
    contents.lines = dict(sorted(contents.lines.items()))
    rows = paper_form(contents) if options.paper else own_form(contents, ascii_only=options.ascii)
    print("\n".join([*rows, *losses(contents)]))
    if options.paper:
        note_locked(contents)
    return status
