"""Draws the data, the fitted curves and their residuals. It needs matplotlib."""

import os
from collections.abc import Sequence
from importlib.util import find_spec

import numpy as np

from fx702p.errors import FileError, printable
from fx702p.media.files import replacing
from fx702p.study.data.series import Series
from fx702p.study.fitting import INSTALL_EXTRA, Fit

_MOST_POINTS = 2000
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
def plot(path: str, series: Series, fits: Sequence[Fit], origin: float, also: list[float]) -> None:
    """The time axis reaches past the data, and to the times in `also`."""
    from matplotlib.figure import Figure

    every = -(-len(series.times) // _MOST_POINTS)
    times, values = series.times[::every], series.values[::every]
    first, last = series.times[0], series.times[-1]
    grid = np.linspace(min([first, *also]), max([last + (last - first) / 4, *also]), 400)
    if not max(np.abs(grid).max(), series.values.max()) < 1e100:
        raise FileError(f"{path}: the numbers are too large to draw")
    size = 5 if len(times) < 100 else 1

    figure = Figure(figsize=(8, 6), layout="constrained")
    curves, residuals = figure.subplots(2, sharex=True, height_ratios=[2, 1])
    curves.plot(times, values, "ko", markersize=size, label="data", zorder=3)
    for index, fit in enumerate(fits):
        dashes = _DASHES[index % len(_DASHES)]  # so that curves that coincide both show
        curves.plot(grid, fit.curve(grid - origin), dashes, label=fit.method)
        errors = values - fit.curve(times - origin)
        residuals.plot(times, errors, dashes, marker="o", markersize=size / 2, linewidth=1)
    curves.set_title(printable(os.path.basename(series.name)), parse_math=False)
    curves.set_ylabel("value")
    curves.legend(fontsize="small")
    residuals.axhline(0, color="black", linewidth=0.8)
    residuals.set(xlabel="year", ylabel="data − curve")
    for axes in (curves, residuals):
        axes.grid(alpha=0.3)
        axes.ticklabel_format(useOffset=False, scilimits=(-4, 9))
    with replacing(path) as file:
        figure.savefig(file, format=check_plot(path), dpi=110)
