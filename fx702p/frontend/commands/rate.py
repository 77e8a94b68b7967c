"""`fx702p rate`: the rate of growth between two sizes, exactly and by Bocaz's approximations."""

import json
from argparse import ArgumentParser, Namespace

from fx702p.frontend.arguments import number, positive
from fx702p.study.rates import TwoWayFigures, growth_factors, projections, rates, years_to_reach
from fx702p.study.tables import figure, table


def add_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("first", type=positive, metavar="P0", help="the earlier size")
    add("last", type=positive, metavar="PT", help="the later size")
    add("years", type=positive, metavar="YEARS", help="the time between them")
    add("--project", type=number, metavar="YEARS", help="the size so many years after PT")
    add("--reach", type=positive, metavar="SIZE", help="the years from PT to this size")
    add("--json", action="store_true", help="print only the results, as JSON")


def main(options: Namespace) -> int:
    yearly, continuous = rates(options.first, options.last, options.years)
    percent = yearly["exact"].reference
    parts: dict[str, tuple[str, TwoWayFigures | None]] = {
        "rates": ("yearly rate, %", yearly),
        "continuous": ("continuous rate, %", continuous),
        "factor": ("factor, e^rate", growth_factors(continuous["exact"].reference)),
        "doubling": ("doubling time, years", years_to_reach(1, 2, percent)),
    }
    if options.reach is not None:
        heading = f"years from PT to {figure(options.reach)}"
        parts["reach"] = heading, years_to_reach(options.last, options.reach, percent)
    if options.project is not None:
        heading = f"size {figure(options.project)} years after PT"
        parts["projection"] = heading, projections(options.last, percent, options.project)

    if options.json:
        document = {
            key: {name: pair._asdict() for name, pair in pairs.items()} if pairs else None
            for key, (_, pairs) in parts.items()
        }
        print(json.dumps(document, indent=2, allow_nan=False))
        return 0
    rows = []
    for heading, pairs in parts.values():
        rows.append(["", "", ""])
        rows.append([heading, "reference", "emulator"] if pairs else [heading, "never", ""])
        rows += [[f"  {name}", *map(figure, pair)] for name, pair in (pairs or {}).items()]
    print(table(rows[1:]))
    return 0
