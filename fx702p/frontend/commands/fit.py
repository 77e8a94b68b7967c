"""`fx702p fit`: fits growth curves to one series, by every method."""

import json
import math
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from contextlib import suppress
from datetime import datetime
from functools import partial

import numpy as np

from fx702p.errors import FileError
from fx702p.frontend.arguments import number, whole
from fx702p.frontend.terminal.messages import say
from fx702p.reference import NotApplicable
from fx702p.reference.checks import equidistant
from fx702p.study.data import cells, dates
from fx702p.study.data.series import Series, When, read_series
from fx702p.study.dating import date_text
from fx702p.study.document import as_year, described, described_data, interpolated
from fx702p.study.fitting import fit
from fx702p.study.methods import METHODS
from fx702p.study.plot import check_plot, plot
from fx702p.study.report import report

_MAX_DEGREE = 30


def _when(text: str) -> When:
    """Read an option's time. Digits such as 20200301 stay a number until the data are known."""
    if dates.is_date(text):
        readings = {dates.read_date(text, order) for order in dates.ORDERS} - {None}
        if len(readings) > 1:
            raise ArgumentTypeError(f"{text} is ambiguous; write it as YYYY-MM-DD")
        if date := next(iter(readings), None) or dates.read_date(text, dates.WEEKS):
            return date.replace(tzinfo=None)
    hours = dates.read_hours(text)
    return number(text) if hours is None else hours


def _condition(text: str) -> tuple[str, str]:
    column, equals, value = text.partition("=")
    if not equals:
        raise ArgumentTypeError("needs COLUMN=VALUE")
    return column, value


def add_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add_time = partial(add, type=_when, metavar="TIME")
    add(
        "data",
        metavar="DATA",
        help="a CSV, TSV, .xlsx, .xls or .ods file, or chile, ecuador or medellin",
    )
    add("--method", action="append", choices=METHODS, metavar="NAME", help=", ".join(METHODS))
    add("--degree", type=whole(1, _MAX_DEGREE), default=2, metavar="N", help="of barral-souto")
    add_time("--origin", help="where t=0; by default the first observation")
    add_time("--predict", nargs="+", action="extend", default=[], help="give each curve's value")
    add_time("--points", nargs=3, metavar=("T0", "T1", "T2"), help="for three-point methods")
    add("--table", action="store_true", help="give observed, fitted and relative error")
    add("--interpolate", action="store_true", help="give a value for each year between the data")
    add("--plot", metavar="FILE", help="draw data, curves and residuals as .png or .svg")
    add("--json", action="store_true", help="print only the results, as JSON")
    add("--time", metavar="COLUMN", help="the column of times: its heading, or its number from 1")
    add("--value", metavar="COLUMN", help="the column of values, named in the same way")
    add(
        "--where",
        type=_condition,
        action="append",
        default=[],
        metavar="COLUMN=VALUE",
        help="take only the rows that have this value",
    )
    add_time("--from", dest="since", default=-math.inf, help="leave out earlier rows")
    add_time("--to", dest="until", default=math.inf, help="leave out later rows")
    add("--sheet", metavar="NAME", help="the sheet of a workbook: its name, or its number from 1")
    add("--decimal", choices=cells.DECIMAL_MARKS, help="the decimal mark, if DATA leaves it open")
    add(
        "--dates",
        choices=(*dates.ORDERS, *dates.PERIODS, dates.NONE),
        help="how dates are written, if DATA leaves it open: day or month first, "
        "202003 as a month or a week, or none if the times are plain numbers",
    )


@np.errstate(all="ignore")
def main(options: Namespace) -> int:
    if options.plot:
        check_plot(options.plot)
    series = _read(options)
    for note in series.notes:
        say(note)

    def as_meant(when: When) -> When:
        return _as_date(when, options.dates) if series.scale else when

    asked_origin = None if options.origin is None else as_meant(options.origin)
    origin = float(series.times[0]) if asked_origin is None else series.moment(asked_origin)
    points = options.points and _observed(list(map(as_meant, options.points)), series)
    predict = list(map(as_meant, options.predict))
    ahead = list(map(series.moment, predict))
    latest = max(ahead, default=-math.inf)

    fits, skipped = [], []
    for method in dict.fromkeys(options.method or METHODS):
        try:
            fits.append(fit(series, method, origin, options.degree, points, latest))
        except NotApplicable as reason:
            skipped.append({"method": method, "reason": str(reason)})
    document = {
        "origin": origin if asked_origin is None else as_year(asked_origin, series),
        "origin_date": date_text(origin, series),
        "points": len(series.times),
        "data": described_data(series, options.where),
        "fits": [described(found, series, origin, predict, options.table) for found in fits],
        "skipped": skipped,
    }
    if options.interpolate:
        document["interpolated"] = interpolated(series)
    if options.plot:
        for note in plot(options.plot, series, fits, origin, ahead):
            say(note)
    print(json.dumps(document, indent=2, allow_nan=False) if options.json else report(document))

    refused = skipped if options.method else []
    for refusal in refused:
        say(f"{refusal['method']} does not apply: {refusal['reason']}")
    return 1 if refused or not fits else 0


def _read(options: Namespace) -> Series:
    read = partial(
        read_series,
        *(options.data, options.time, options.value, options.decimal, options.dates),
        where=options.where,
        sheet=options.sheet,
    )
    since, until = (_as_date(when, options.dates) for when in (options.since, options.until))
    if (since, until) != (options.since, options.until):
        # Only the file can tell whether digits such as 20200301 are a date or a plain number.
        with suppress(FileError):
            if not (series := read(since=options.since, until=options.until)).scale:
                return series
    return read(since=since, until=until)


def _as_date(when: When, form: str | None) -> When:
    """Return the date that a number such as 20200301 or 202049 spells, or else the time itself."""
    if isinstance(when, datetime):
        return when
    if not when.is_integer():  # 2020.25 is a quarter of the way through, unless --dates says not
        return (form and dates.read_date(f"{when:.2f}", form)) or when
    return dates.read_date(f"{when:.12g}", form or dates.WEEKS) or when


def _observed(points: list[When], series: Series) -> list[float]:
    """Return the moments of --points, which must be three evenly spaced observations."""
    moments = list(map(series.moment, points))
    try:
        equidistant(series.times, moments)
    except NotApplicable as reason:
        raise FileError(f"{series.name}: --points: {reason}") from None
    return moments
