"""`fx702p programs`: what is bundled."""

from argparse import Namespace

from fx702p.frontend.tables import table
from fx702p.media.bundled import bundled


def main(options: Namespace) -> int:
    rows = []
    for name, path in bundled(".bas").items():
        with open(path, encoding="utf-8") as file:
            rows.append([name, file.readline().removeprefix("//").strip()])
    print(table(rows))
    return 0
