"""`fx702p programs`: lists the programs that come with the package."""

from argparse import ArgumentParser, Namespace

from fx702p.media.bundled import catalogue
from fx702p.study.tables import table


def add_options(parser: ArgumentParser) -> None:
    """Add nothing, since this command has no options."""


def main(options: Namespace) -> int:
    print(table([[program.name, program.summary] for program in catalogue()]))
    return 0
