"""The demonstration behind the button Run Espina, and the chart that it ends with."""

import csv
import math
import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from pathlib import Path

from fx702p.frontend.web.page.offers import ERRATA, ESPINA, of_bundled
from fx702p.frontend.web.page.replies import Chart
from fx702p.media.bundled import bundled
from fx702p.proofreading.printout import parse_printout

_NAME = "Espina's program"
AS_PRINTED = of_bundled(ESPINA)._replace(name=_NAME)
CORRECTED = of_bundled(ESPINA + ERRATA)._replace(name=_NAME)

_RESULT = re.compile(r"([ABK]) *= *([-0-9.E]+)")
_YEARS_DRAWN = range(0, 161, 4)  # after the first figure; by then the curves have levelled off


def lines_to_enter() -> Iterator[str]:
    """Yield what to type to run the program as in its printout, on paper, up to its last line."""
    yield "MODE 7"
    yield "RUN"
    remaining = iter(_published_rows()[:-1])
    for row in remaining:
        is_question = row.endswith("?")
        yield next(remaining) if is_question else "CONT"


@lru_cache(maxsize=1)  # It is asked for after every request.
def chart_of(displays: tuple[str, ...]) -> Chart:
    """Chart what a run has shown: A, B and K of a first approximation, and then of the fit.

    The chart is empty if the run did not get that far.
    """
    results = _results_in(displays)
    if [name for name, _ in results] != list("ABKABK"):
        return Chart()
    first, fitted = ([float(value) for _, value in part] for part in (results[:3], results[3:]))
    figures = _figures()
    published = dict(_results_in(_published_rows()))  # The later of each name counts.
    return Chart(
        figures=figures,
        first_curve=_curve(figures[0][0], *first),
        fitted_curve=_curve(figures[0][0], *fitted),
        ceiling=fitted[-1],
        results=[(name, published[name], value) for name, value in results[3:]],
    )


def _published_rows() -> list[str]:
    return [row.text for row in parse_printout(CORRECTED.printout, "printout").rows]


def _results_in(rows: Iterable[str]) -> list[tuple[str, str]]:
    matches = (_RESULT.fullmatch(row.strip()) for row in rows)
    return [(match[1], match[2]) for match in matches if match]


def _figures() -> list[tuple[float, float]]:
    """Return the years and populations that Espina fitted."""
    rows = csv.reader(Path(bundled(".csv")["chile"]).read_text(encoding="utf-8").splitlines())
    return [(float(row[0]), float(row[1])) for row in rows if row and row[0].isdecimal()]


def _curve(first_year: float, a: float, b: float, k: float) -> list[tuple[float, float]]:
    return [(first_year + t, round(k / (1 + b * math.exp(-a * t)))) for t in _YEARS_DRAWN]
