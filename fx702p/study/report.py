"""Writes the tables of `fx702p fit`, from the same document as its JSON."""

from collections.abc import Iterator

from fx702p.errors import printable
from fx702p.study.document import Document
from fx702p.study.tables import figure, table


def report(document: Document) -> str:
    """Return the whole report, with a blank line between its parts."""
    fits, time = document["fits"], _time_heading(document["data"]["from"])
    parts = [f"{_formula(document)}\n{_data_used(document['data'])}"]
    if fits:
        parts += [_parameters(fits), _goodness(fits)]
    parts.append("\n".join(_remarks(document)))
    if fits and fits[0]["predictions"]:
        parts.append(_predictions(fits, time))
    parts += [_observed_and_fitted(fit, time) for fit in fits if "table" in fit]
    if "interpolated" in document:
        parts.append(_interpolated(document["interpolated"], time))
    return "\n\n".join(filter(None, parts))


def _time_heading(first: Document) -> str:
    """Name the times after the first of them."""
    if first["date"]:
        return "date"
    return "year" if 1000 <= first["year"] <= 3000 else "time"


def _time(at: Document) -> str:
    return at.get("date") or figure(at["year"])


def _percent(rate: float | None) -> str:
    return "-" if rate is None else f"{100 * rate:.2f}%"


def _formula(document: Document) -> str:
    origin = document["origin_date"] or figure(document["origin"])
    text = f"y = K / (1 + B*exp(-A*t)), with t = 0 at {origin}; {document['points']} points"
    return f"{text}; t is in years" if document["data"]["from"]["date"] else text


def _data_used(data: Document) -> str:
    first, last = data["rows"]
    span = f"from {_time(data['from'])} to {_time(data['to'])}"
    parts = [
        f"{data['value']} against {data['time']}, {span}",
        f"row {first}" if first == last else f"rows {first} to {last}",
    ]
    if data["sheet"]:
        parts.append(f"sheet {data['sheet']}")
    if data["where"]:
        parts.append(" ".join(data["where"]))
    if data["left_out"]:
        parts.append(f"{data['left_out']} left out")
    return printable("; ".join(parts).replace("\n", " "))


def _parameters(fits: list[Document]) -> str:
    rows = [["method", "K", "B", "A", "inflection", "RMS error", "digits"]]
    for fit in fits:
        inflection = "-" if fit["inflection"] is None else figure(round(fit["inflection"], 2))
        values = [figure(fit.get(name)) for name in "KBA"]
        errors = [figure(fit["rms"], 5), figure(fit["digits"])]
        rows.append([fit["method"], *values, fit["inflection_date"] or inflection, *errors])
        if published := fit["published"]:
            rows.append(["  published", *(figure(published[n], 11) for n in "KBA"), "", "", ""])
        if spread := fit.get("standard_errors"):
            rows.append(["  std. error", *(figure(spread[n], 4) for n in "KBA"), "", "", ""])
    return table(rows)


def _goodness(fits: list[Document]) -> str:
    rows = [["method", "Espina's r", "r²", "Poveda's r²", "points used"]]
    for fit in fits:
        measures = [figure(fit["r"], 8), figure(fit["r2"], 8), figure(fit["poveda_r2"])]
        rows.append([fit["method"], *measures, ", ".join(map(_time, fit["through"] or ()))])
    return table(rows)


def _remarks(document: Document) -> Iterator[str]:
    if any(fit["digits"] is not None for fit in document["fits"]):
        yield "digits: the number of digits to which the BASIC program on the emulator agrees"
    for fit in document["fits"]:
        if fit["warning"]:
            yield f"{fit['method']}: WARNING: {fit['warning']}"
        if fit.get("B", 1) < 0:
            yield f"{fit['method']}: B is negative: a decline toward K from above"
        if "coefficients" in fit:
            listed = ", ".join(map(figure, fit["coefficients"]))
            yield f"{fit['method']}: y = K / (1 + exp(c0 + c1*t + ...)), with c = {listed}"
        if fit["not_emulated"]:
            yield f"{fit['method']}: reference only: {fit['not_emulated']}"
    for skipped in document["skipped"]:
        yield f"{skipped['method']}: skipped: {skipped['reason']}"


def _predictions(fits: list[Document], time: str) -> str:
    rows = [["method", time, "prediction", "growth rate" if time == "time" else "growth a year"]]
    for fit in fits:
        for at in fit["predictions"]:
            value, growth = figure(at["value"], 7), _percent(at["growth_rate"])
            rows.append([fit["method"], _time(at), value, growth])
    return table(rows)


def _observed_and_fitted(fit: Document, time: str) -> str:
    rows = [[time, "observed", "fitted", "relative error"]]
    for at in fit["table"]:
        observed, fitted = figure(at["observed"]), figure(at["fitted"], 7)
        rows.append([_time(at), observed, fitted, _percent(at["relative_error"])])
    return f"{fit['method']}\n{table(rows)}"


def _interpolated(values: list[Document], time: str) -> str:
    if time == "date" and "date" not in values[0]:  # a long series of dates gets whole years
        time = "year"
    rows = [[_time(at), figure(at["value"], 7)] for at in values]
    return table([[time, "parabolic interpolation"], *rows])
