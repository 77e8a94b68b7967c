"""Draws the data, the fitted curves, their residuals, logits and growth rates.

It needs matplotlib.
"""

import io
import os
import warnings
from collections.abc import Sequence
from importlib.util import find_spec
from typing import Any

import numpy as np

from fx702p.errors import FileError, printable
from fx702p.media.files import kept, write_keeping
from fx702p.reference.curves import Array
from fx702p.study import tables
from fx702p.study.data import dates
from fx702p.study.data.series import Series
from fx702p.study.extra import INSTALL_EXTRA
from fx702p.study.fitting import Fit

_MOST_POINTS = 2000
_HIGHEST_DRAWN = 5  # times the data; a higher K would flatten them, and is only in the legend
_DASHES = ("-", "--", "-.", ":")


def check_plot(path: str) -> str:
    """The format that a path asks for, if it can be drawn."""
    kind = os.path.splitext(path)[1].lower()[1:]
    if kind not in ("png", "svg"):
        raise FileError(f"{path}: a plot is a .png or an .svg file")
    if find_spec("matplotlib") is None:
        raise FileError(f"{path}: --plot needs {INSTALL_EXTRA}")
    return kind


@np.errstate(all="ignore")
def plot(
    path: str, series: Series, fits: Sequence[Fit], origin: float, also: list[float]
) -> list[str]:
    """The time axis reaches past the data, and to the times in `also`. Returns any remarks."""
    from matplotlib import rc_context
    from matplotlib.dates import ConciseDateFormatter
    from matplotlib.figure import Figure

    every = -(-len(series.times) // _MOST_POINTS)
    times, values = series.times[::every], series.values[::every]
    first, last = series.times[0], series.times[-1]
    grid = np.linspace(min([first, *also]), max([last + (last - first) / 4, *also]), 400)
    if not max(np.abs(grid).max(), series.values.max()) < 1e100:
        raise FileError(f"{path}: the numbers are too large to draw")
    size = 5 if len(times) < 100 else 1

    figure = Figure(figsize=(11, 7), layout="constrained")
    (curves, logits), (residuals, rates) = figure.subplots(2, 2, sharex=True, height_ratios=[3, 2])
    observed, along = _axis(times, series), _axis(grid, series)
    curves.plot(observed, values, "ko", markersize=size, label="data", zorder=3)
    for index, fit in enumerate(fits):
        # The dashes differ, so that curves that coincide both show.
        style: dict[str, Any] = {"color": f"C{index}", "linestyle": _DASHES[index % len(_DASHES)]}
        curve, k = fit.curve(grid - origin), fit.curve.K
        curves.plot(along, curve, label=f"{fit.method}, K = {tables.figure(k, 5)}", **style)
        if k < _HIGHEST_DRAWN * values.max():
            curves.axhline(k, linewidth=0.8, alpha=0.7, **style)
        errors = values - fit.curve(times - origin)
        residuals.plot(observed, errors, marker="o", markersize=size / 2, linewidth=1, **style)
        # Poveda and Manrique's test: with the right K, the data lie on the line.
        logits.plot(along, np.log(np.abs(k / curve - 1)), linewidth=1, **style)
        logits.plot(
            observed,
            np.log(np.abs(k / values - 1)),
            "o",
            markersize=size / 1.5,
            color=style["color"],
        )
        rates.plot(along, 100 * fit.curve.growth_rate(grid - origin), **style)
    residuals.axhline(0, color="black", linewidth=0.8)
    curves.legend(fontsize="small")

    used = series.provenance
    figure.suptitle(printable(os.path.basename(series.name)), parse_math=False)
    rate = "growth a year, %" if series.clock else f"growth rate, % per {used.time}"
    for axes, label in (
        (curves, used.value),
        (residuals, "data − curve"),
        (logits, "ln |K/y − 1|"),
        (rates, rate),
    ):
        axes.set_ylabel(printable(label, 50), parse_math=False)
        axes.grid(alpha=0.3)
        axes.ticklabel_format(
            axis="y" if along is not grid else "both", useOffset=False, scilimits=(-4, 9)
        )
    for axes in (residuals, rates):
        axes.set_xlabel(printable(used.time, 50), parse_math=False)
        if along is not grid:
            locator = axes.xaxis.get_major_locator()
            axes.xaxis.set_major_formatter(ConciseDateFormatter(locator))  # type: ignore[no-untyped-call]

    image, kind = io.BytesIO(), check_plot(path)
    # The same plot is the same file, and a heading in a script that the font lacks is no fault.
    with rc_context({"svg.hashsalt": ""}), warnings.catch_warnings(action="ignore"):
        figure.savefig(
            image, format=kind, dpi=100, metadata={"Date": None} if kind == "svg" else {}
        )
    return kept(write_keeping(path, image.getvalue()))


def _axis(moments: Array, series: Series) -> Any:
    """As dates, if the series has them."""
    if series.clock is None:
        return moments
    return [dates.date_of(min(max(moment, 500), 9000), series.clock) for moment in moments]
