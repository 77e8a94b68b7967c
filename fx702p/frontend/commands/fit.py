"""`fx702p fit`: every method on one series."""

import json
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from datetime import datetime

import numpy as np

from fx702p.errors import FileError
from fx702p.frontend.arguments import number, whole
from fx702p.frontend.terminal.messages import say
from fx702p.reference import NotApplicable
from fx702p.reference.checks import equidistant
from fx702p.study.data import dates, numbers
from fx702p.study.data.series import Series, When, read_series
from fx702p.study.document import as_year, described, described_data, interpolated
from fx702p.study.fitting import fit
from fx702p.study.methods import METHODS
from fx702p.study.plot import check_plot, plot
from fx702p.study.report import report

_MAX_DEGREE = 30


def _when(text: str) -> float | datetime:
    readings = {dates.read_date(text, order) for order in dates.ORDERS} - {None}
    if len(readings) > 1:
        raise ArgumentTypeError(f"{text} is ambiguous; write it as YYYY-MM-DD")
    return next(iter(readings), None) or dates.read_hours(text) or number(text)


def _condition(text: str) -> tuple[str, str]:
    column, equals, value = text.partition("=")
    if not equals:
        raise ArgumentTypeError("needs COLUMN=VALUE")
    return column, value


def add_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "data",
        metavar="DATA",
        help="a CSV, TSV, .xlsx, .xls or .ods file, or chile, ecuador or medellin",
    )
    add("--method", action="append", choices=METHODS, metavar="NAME", help=", ".join(METHODS))
    add("--degree", type=whole(1, _MAX_DEGREE), default=2, metavar="N", help="of barral-souto")
    add("--origin", type=_when, metavar="YEAR", help="t=0; default: the first observation")
    add(
        "--predict",
        type=_when,
        nargs="+",
        action="extend",
        default=[],
        metavar="YEAR",
        help="project",
    )
    add("--points", type=_when, nargs=3, metavar=("T0", "T1", "T2"), help="for three-point methods")
    add("--table", action="store_true", help="give observed, fitted and relative error")
    add("--interpolate", action="store_true", help="give a value for each year between the data")
    add("--plot", metavar="FILE", help="draw data, curves and residuals as .png or .svg")
    add("--json", action="store_true", help="print only the results, as JSON")
    add("--time", metavar="COLUMN", help="its heading, or its number from 1")
    add("--value", metavar="COLUMN", help="likewise")
    add(
        "--where",
        type=_condition,
        action="append",
        default=[],
        metavar="COLUMN=VALUE",
        help="take only such rows",
    )
    add("--from", type=_when, dest="since", metavar="TIME", help="leave out earlier rows")
    add("--to", type=_when, dest="until", metavar="TIME", help="leave out later rows")
    add("--sheet", metavar="NAME", help="of a workbook; or its number from 1")
    add(
        "--decimal", choices=numbers.CONVENTIONS, help="the decimal mark, where DATA leaves it open"
    )
    add("--dates", choices=dates.ORDERS, help="the order of day and month, likewise")


@np.errstate(all="ignore")
def main(options: Namespace) -> int:
    if options.plot:
        check_plot(options.plot)
    series = read_series(
        *(options.data, options.time, options.value, options.decimal, options.dates),
        where=options.where,
        sheet=options.sheet,
        since=options.since,
        until=options.until,
    )
    for note in series.notes:
        say(note)
    origin = float(series.times[0]) if options.origin is None else series.moment(options.origin)
    points = options.points and _observed(options.points, series)

    fits, skipped = [], []
    for method in dict.fromkeys(options.method or METHODS):
        try:
            fits.append(fit(series, method, origin, options.degree, points))
        except NotApplicable as reason:
            skipped.append({"method": method, "reason": str(reason)})
    document = {
        "origin": origin if options.origin is None else as_year(options.origin, series),
        "origin_date": series.date(origin),
        "points": len(series.times),
        "data": described_data(series, options.where),
        "fits": [described(f, series, origin, options.predict, options.table) for f in fits],
        "skipped": skipped,
    }
    if options.interpolate:
        document["interpolated"] = interpolated(series)
    if options.plot:
        for note in plot(
            options.plot, series, fits, origin, list(map(series.moment, options.predict))
        ):
            say(note)
    print(json.dumps(document, indent=2, allow_nan=False) if options.json else report(document))

    if options.method:
        for refusal in skipped:
            say(f"{refusal['method']} does not apply: {refusal['reason']}")
    return int(not fits or bool(options.method and skipped))


def _observed(points: list[When], series: Series) -> list[float]:
    moments = list(map(series.moment, points))
    try:
        equidistant(series.times, moments)
    except NotApplicable as reason:
        raise FileError(f"{series.name}: --points: {reason}") from None
    return moments
