"""`fx702p fit`: every method on one series."""

import json
import math
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from datetime import datetime
from typing import Any

import numpy as np

from fx702p import reference
from fx702p.errors import FileError
from fx702p.frontend.arguments import number, whole
from fx702p.frontend.terminal.messages import say
from fx702p.reference import Estimate, NotApplicable
from fx702p.study.data import dates, numbers
from fx702p.study.data.series import Series, read_series
from fx702p.study.fitting import Fit, Parameters, fit, parameters
from fx702p.study.methods import METHODS
from fx702p.study.plot import check_plot, plot
from fx702p.study.report import report

_MAX_DEGREE = 30
_MOST_YEARS = 100_000


@np.errstate(all="ignore")
def _when(text: str) -> float | datetime:
    readings = {dates.read_date(text, order) for order in dates.ORDERS} - {None}
    if len(readings) > 1:
        raise ArgumentTypeError(f"{text} is ambiguous; write it as YYYY-MM-DD")
    return next(iter(readings), None) or number(text)


def add_options(parser: ArgumentParser) -> None:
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


def main(options: Namespace) -> int:
    if options.plot:
        check_plot(options.plot)
    series = read_series(options.data, options.time, options.value, options.decimal, options.dates)
    for note in series.notes:
        say(note)
    origin = float(series.times[0]) if options.origin is None else series.moment(options.origin)
    predicted = [(_as_year(when, series), series.moment(when)) for when in options.predict]

    fits, skipped = [], []
    for method in dict.fromkeys(options.method or METHODS):
        try:
            fits.append(fit(series, method, origin, options.degree))
        except NotApplicable as reason:
            skipped.append({"method": method, "reason": str(reason)})
    document = {
        "origin": origin if options.origin is None else _as_year(options.origin, series),
        "points": len(series.times),
        "fits": [_described(found, origin, predicted) for found in fits],
        "skipped": skipped,
    }
    if options.interpolate:
        document["interpolated"] = _interpolated(series)
    if options.plot:
        plot(options.plot, series, fits, origin, [moment for _, moment in predicted])
    print(json.dumps(document, indent=2, allow_nan=False) if options.json else report(document))

    if options.method:
        for refusal in skipped:
            say(f"{refusal['method']} does not apply: {refusal['reason']}")
    return int(not fits or bool(options.method and skipped))


def _as_year(when: Any, series: Series) -> float:
    return when if isinstance(when, float) else series.moment(when)


def _finite(number: Any) -> float | None:
    return float(number) if number is not None and math.isfinite(number) else None


def _named(found: Parameters | None) -> dict[str, Any] | None:
    if found is None or "B" in found:
        return found
    return {"K": found["K"], "coefficients": [x for name, x in found.items() if name != "K"]}


def _described(found: Fit, origin: float, predicted: list[tuple[float, float]]) -> dict[str, Any]:
    curve = found.curve
    inflection = curve.inflection
    described = {
        "method": found.method,
        **(_named(parameters(curve)) or {}),
        "inflection": None if inflection is None else _finite(origin + inflection),
        "rms": found.rms,
        "emulator": _named(found.emulator),
        "digits": found.digits,
        "not_emulated": found.why_not_emulated or None,
        "published": found.published,
        "predictions": [
            {
                "year": year,
                "value": _finite(curve(moment - origin)),
                "growth_rate": _finite(curve.growth_rate(moment - origin)),
            }
            for year, moment in predicted
        ],
    }
    if isinstance(curve, Estimate):
        errors = curve.standard_errors
        described["standard_errors"] = errors and dict(zip("KBA", errors, strict=True))
    return described


def _interpolated(series: Series) -> list[dict[str, float | None]]:
    first, last = map(float, series.times[[0, -1]])
    if len(series.times) < 3 or not last - first <= _MOST_YEARS:
        limits = f"at least 3 points, over {_MOST_YEARS:,} years at most"
        raise FileError(f"{series.name}: --interpolate needs {limits}")
    candidates = map(float, range(math.floor(first), math.ceil(last) + 1))
    years = [year for year in candidates if first <= series.moment(year) <= last]
    moments = list(map(series.moment, years))
    values = reference.parabolic_interpolation(series.times, series.values, moments)
    return [
        {"year": year, "value": _finite(value)} for year, value in zip(years, values, strict=True)
    ]
