"""The tables of `fx702p fit`, made from the same document as its JSON."""

from collections.abc import Iterator
from typing import Any

from fx702p.study.tables import figure, table

Document = dict[str, Any]


def report(document: Document) -> str:
    fits = document["fits"]
    origin = figure(document["origin"])
    parts = [f"y = K / (1 + B*exp(-A*t)), with t = 0 at {origin}; {document['points']} points"]
    if fits:
        heading = ["method", "K", "B", "A", "inflection", "RMS error", "digits"]
        parts.append(table([heading, *(row for fit in fits for row in _rows(fit))]))
    parts.append("\n".join(_remarks(document)))
    if fits and fits[0]["predictions"]:
        rows = [
            [fit["method"], figure(at["year"]), figure(at["value"], 7), _percent(at["growth_rate"])]
            for fit in fits
            for at in fit["predictions"]
        ]
        parts.append(table([["method", "year", "prediction", "growth a year"], *rows]))
    if "interpolated" in document:
        rows = [[figure(at["year"]), figure(at["value"], 7)] for at in document["interpolated"]]
        parts.append(table([["year", "parabolic interpolation"], *rows]))
    return "\n\n".join(filter(None, parts))


def _percent(rate: float | None) -> str:
    return "-" if rate is None else f"{100 * rate:.2f}%"


def _rows(fit: Document) -> Iterator[list[str]]:
    inflection = "-" if fit["inflection"] is None else figure(round(fit["inflection"], 2))
    measures = [inflection, figure(fit["rms"], 5), figure(fit["digits"])]
    yield [fit["method"], *(figure(fit.get(name)) for name in "KBA"), *measures]
    for key, label, digits in (
        ("published", "published", 11),
        ("standard_errors", "std. error", 4),
    ):
        if fit.get(key):
            yield [f"  {label}", *(figure(fit[key][name], digits) for name in "KBA"), "", "", ""]


def _remarks(document: Document) -> Iterator[str]:
    if any(fit["digits"] is not None for fit in document["fits"]):
        yield "digits: to which the BASIC program on the emulator agrees"
    for fit in document["fits"]:
        if "coefficients" in fit:
            listed = ", ".join(map(figure, fit["coefficients"]))
            yield f"{fit['method']}: y = K / (1 + exp(c0 + c1*t + ...)), with c = {listed}"
        if fit["not_emulated"]:
            yield f"{fit['method']}: reference only: {fit['not_emulated']}"
    for skipped in document["skipped"]:
        yield f"{skipped['method']}: skipped: {skipped['reason']}"
