"""`fx702p programs`: what is bundled."""

from argparse import ArgumentParser, Namespace

from fx702p.media.bundled import bundled, summary
from fx702p.study.tables import table


def add_options(parser: ArgumentParser) -> None:
    """It has none."""


def main(options: Namespace) -> int:
    print(table([[name, summary(name)] for name in bundled(".bas")]))
    return 0
