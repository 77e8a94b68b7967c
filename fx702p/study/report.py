"""The tables of `fx702p fit`, made from the same document as its JSON."""

from collections.abc import Iterator

from fx702p.errors import printable
from fx702p.study.document import Document
from fx702p.study.tables import figure, table


def report(document: Document) -> str:
    fits, data = document["fits"], document["data"]
    origin = document["origin_date"] or figure(document["origin"])
    curve = f"y = K / (1 + B*exp(-A*t)), with t = 0 at {origin}; {document['points']} points"
    in_years = data["from"]["date"] or 1000 <= data["from"]["year"] <= 3000
    time = "date" if data["from"]["date"] else "year" if in_years else "time"
    parts = [f"{curve}{'; t is in years' * (time == 'date')}\n{_used(data)}"]
    if fits:
        heading = ["method", "K", "B", "A", "inflection", "RMS error", "digits"]
        parts.append(table([heading, *(row for fit in fits for row in _rows(fit))]))
        rows = [
            [
                fit["method"],
                figure(fit["r"], 8),
                figure(fit["r2"], 8),
                figure(fit["poveda_r2"]),
                ", ".join(map(_time, fit["through"] or ())),
            ]
            for fit in fits
        ]
        parts.append(table([["method", "Espina's r", "r²", "Poveda's r²", "points used"], *rows]))
    parts.append("\n".join(_remarks(document)))
    if fits and fits[0]["predictions"]:
        rows = [
            [fit["method"], _time(at), figure(at["value"], 7), _percent(at["growth_rate"])]
            for fit in fits
            for at in fit["predictions"]
        ]
        growth = "growth a year" if in_years else "growth rate"
        parts.append(table([["method", time, "prediction", growth], *rows]))
    for fit in (fit for fit in fits if "table" in fit):
        rows = [
            [
                _time(at),
                figure(at["observed"]),
                figure(at["fitted"], 7),
                _percent(at["relative_error"]),
            ]
            for at in fit["table"]
        ]
        parts.append(
            f"{fit['method']}\n" + table([[time, "observed", "fitted", "relative error"], *rows])
        )
    if "interpolated" in document:
        rows = [[_time(at), figure(at["value"], 7)] for at in document["interpolated"]]
        time = "year" if in_years and "date" not in document["interpolated"][0] else time
        parts.append(table([[time, "parabolic interpolation"], *rows]))
    return "\n\n".join(filter(None, parts))


def _time(at: Document) -> str:
    return at.get("date") or figure(at["year"])


def _used(data: Document) -> str:
    first, last = data["rows"]
    span = f"from {_time(data['from'])} to {_time(data['to'])}"
    parts = [
        f"{data['value']} against {data['time']}, {span}",
        f"row {first}" if first == last else f"rows {first} to {last}",
        data["sheet"] and f"sheet {data['sheet']}",
        " ".join(data["where"]),
        data["left_out"] and f"{data['left_out']} left out",
    ]
    return printable("; ".join(filter(None, parts)).replace("\n", " "))


def _percent(rate: float | None) -> str:
    return "-" if rate is None else f"{100 * rate:.2f}%"


def _rows(fit: Document) -> Iterator[list[str]]:
    inflection = "-" if fit["inflection"] is None else figure(round(fit["inflection"], 2))
    measures = [fit["inflection_date"] or inflection, figure(fit["rms"], 5), figure(fit["digits"])]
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
        if fit["warning"]:
            advice = "; --points chooses others" * bool(fit["through"])
            yield f"{fit['method']}: WARNING: it misses the data badly: {fit['warning']}{advice}"
        if fit.get("B", 1) < 0:
            yield f"{fit['method']}: B is negative: a decline toward K from above"
        if "coefficients" in fit:
            listed = ", ".join(map(figure, fit["coefficients"]))
            yield f"{fit['method']}: y = K / (1 + exp(c0 + c1*t + ...)), with c = {listed}"
        if fit["not_emulated"]:
            yield f"{fit['method']}: reference only: {fit['not_emulated']}"
    for skipped in document["skipped"]:
        yield f"{skipped['method']}: skipped: {skipped['reason']}"
