"""The options of `fit` and `rate`, which are loaded only for those commands."""

import math
from argparse import ArgumentParser, ArgumentTypeError
from datetime import datetime

from fx702p.frontend.options import whole
from fx702p.study.data import dates, numbers
from fx702p.study.methods import METHODS

_MAX_DEGREE = 30


def _number(text: str) -> float:
    try:
        if math.isfinite(number := float(text)):
            return number
    except ValueError:
        pass
    raise ArgumentTypeError(f"{text!r} is not a number")


def _positive(text: str) -> float:
    if (number := _number(text)) <= 0:
        raise ArgumentTypeError("must be above 0")
    return number


def _when(text: str) -> float | datetime:
    readings = {dates.read_date(text, order) for order in dates.ORDERS} - {None}
    if len(readings) > 1:
        raise ArgumentTypeError(f"{text} is ambiguous; write it as YYYY-MM-DD")
    return next(iter(readings), None) or _number(text)


def fit(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("data", metavar="DATA", help="a CSV or TSV file, or chile, ecuador or medellin")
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
    add("--interpolate", action="store_true", help="give a value for each year between the data")
    add("--plot", metavar="FILE", help="draw data, curves and residuals as .png or .svg")
    add("--json", action="store_true", help="print only the results, as JSON")
    add("--time", metavar="COLUMN", help="its heading, or its number from 1")
    add("--value", metavar="COLUMN", help="likewise")
    add(
        "--decimal", choices=numbers.CONVENTIONS, help="the decimal mark, where DATA leaves it open"
    )
    add("--dates", choices=dates.ORDERS, help="the order of day and month, likewise")


def rate(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("first", type=_positive, metavar="P0", help="the earlier size")
    add("last", type=_positive, metavar="PT", help="the later size")
    add("years", type=_positive, metavar="YEARS", help="the time between them")
    add("--project", type=_number, metavar="YEARS", help="the size so many years after PT")
    add("--reach", type=_positive, metavar="SIZE", help="the years from PT to this size")
    add("--json", action="store_true", help="print only the results, as JSON")
