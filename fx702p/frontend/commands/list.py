"""`fx702p list`: the programs as the machine holds them."""

from argparse import ArgumentParser, Namespace

from fx702p.frontend.arguments import add_files
from fx702p.frontend.commands.convert import note_start, salvage
from fx702p.media.listing.writer import losses, own_form


def add_options(parser: ArgumentParser) -> None:
    add_files(parser)
    parser.add_argument("--ascii", action="store_true", help="write ^ <> <= >= PI")


def main(options: Namespace) -> int:
    contents, status = salvage(options.files)
    note_start(contents)
    contents.lines = dict(sorted(contents.lines.items()))
    print("\n".join([*own_form(contents, ascii_only=options.ascii), *losses(contents)]))
    return status
