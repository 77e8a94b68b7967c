"""Describes the results of `fx702p fit` as plain data, for its JSON and its tables."""

import math
from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import Any

import numpy as np

from fx702p import reference
from fx702p.errors import FileError
from fx702p.reference import Estimate, NotApplicable
from fx702p.study.data.selection import Where
from fx702p.study.data.series import Series, When
from fx702p.study.dating import date_text
from fx702p.study.fitting import Fit, Parameters, parameters

Document = dict[str, Any]

_MAX_YEARS = 100_000


def as_year(when: When, series: Series) -> float:
    """Return a year as the user gave it, or a date as a year on the series' scale."""
    return series.moment(when) if isinstance(when, datetime) else when


def _finite(number: Any) -> float | None:
    """Return None for what JSON has no number for."""
    return float(number) if number is not None and math.isfinite(number) else None


def _named(found: Parameters | None) -> dict[str, Any] | None:
    """Return K, B and A as they are, or K and a list of the coefficients."""
    if found is None or "B" in found:
        return found
    return {"K": found["K"], "coefficients": [x for name, x in found.items() if name != "K"]}


def _at(moment: float, series: Series) -> Document:
    return {"year": float(moment), "date": date_text(moment, series)}


def described_data(series: Series, where: Where) -> Document:
    """Say which part of which file was used."""
    time, value = series.headings
    return {
        "file": series.name,
        "sheet": series.sheet,
        "time": time,
        "value": value,
        "where": [f"{column}={text}" for column, text in where],
        "rows": list(series.lines),
        "left_out": series.left_out,
        "from": _at(series.times[0], series),
        "to": _at(series.times[-1], series),
    }


def described(
    found: Fit, series: Series, origin: float, predict: list[When], with_table: bool
) -> Document:
    """Describe one fit, with its predictions and, if it is wanted, its table."""
    curve, observed = found.curve, series.values
    fitted = curve(series.times - origin)
    turn = curve.inflection
    inflection = None if turn is None else _finite(origin + turn)
    moments = map(series.moment, predict)
    document = {
        "method": found.method,
        **(_named(parameters(curve)) or {}),
        "inflection": inflection,
        "inflection_date": date_text(inflection, series),
        "rms": found.rms,
        "r": _finite(r := reference.correlation(observed, fitted)),
        "r2": _finite(r * r),
        "poveda_r2": _finite(reference.conformity(observed, fitted)),
        "through": [_at(series.times[i], series) for i in found.points] or None,
        "warning": "; ".join(found.warnings) or None,
        "emulator": _named(found.emulator),
        "digits": found.digits,
        "not_emulated": found.why_not_emulated or None,
        "published": found.published,
        "predictions": [
            {
                "year": as_year(when, series),
                "date": _asked_date(when, series),
                "value": _finite(curve(moment - origin)),
                "growth_rate": _finite(curve.growth_rate(moment - origin)),
            }
            for when, moment in zip(predict, moments, strict=True)
        ],
    }
    if isinstance(curve, Estimate):
        errors = curve.standard_errors
        document["standard_errors"] = errors and dict(zip("KBA", errors, strict=True))
    if with_table:
        document["table"] = [
            _at(moment, series)
            | {"observed": float(y), "fitted": _finite(f), "relative_error": _finite(f / y - 1)}
            for moment, y, f in zip(series.times, observed, fitted, strict=True)
        ]
    return document


def _asked_date(when: When, series: Series) -> str | None:
    if isinstance(when, datetime):
        return when.isoformat(" ", "minutes").removesuffix(" 00:00")
    return date_text(series.moment(when), series)


def interpolated(series: Series) -> list[Document]:
    """Give a value for each whole year, or for each month or day of a shorter series of dates."""
    first, last = map(float, series.times[[0, -1]])
    if len(series.times) < 3 or not last - first <= _MAX_YEARS:
        limits = f"at least 3 points, over {_MAX_YEARS:,} years at most"
        raise FileError(f"{series.name}: --interpolate needs {limits}")

    def within(whens: Iterable[When]) -> list[When]:
        return [when for when in whens if first <= series.moment(when) <= last]

    whens = within(map(float, range(math.floor(first), math.ceil(last) + 1)))
    if len(whens) < 2 and (start := date_text(first, series)):
        midnight = datetime.fromisoformat(start[:10])
        days = [midnight + timedelta(n) for n in range(min(732, (datetime.max - midnight).days))]
        is_monthly = np.median(np.diff(series.times)) > 27 / 365
        whens = within(day for day in days if day.day == 1 or not is_monthly)
    if not whens:
        raise FileError(f"{series.name}: --interpolate finds no whole year or day within the data")
    try:
        moments = list(map(series.moment, whens))
        values = reference.parabolic_interpolation(series.times, series.values, moments)
    except NotApplicable as reason:
        raise FileError(f"{series.name}: --interpolate: {reason}") from None
    return [
        {"year": as_year(when, series), "value": _finite(value)}
        | ({"date": _asked_date(when, series)} if isinstance(when, datetime) else {})
        for when, value in zip(whens, values, strict=True)
    ]
