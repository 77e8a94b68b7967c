"""`fx702p programs`: what is bundled."""

from argparse import ArgumentParser, Namespace

from fx702p.media.bundled import bundled
from fx702p.study.tables import table


def add_options(parser: ArgumentParser) -> None:
    """It has none."""


def main(options: Namespace) -> int:
    rows = []
    for name, path in bundled(".bas").items():
        with open(path, encoding="utf-8") as file:
            rows.append([name, file.readline().removeprefix("//").strip()])
    print(table(rows))
    return 0
