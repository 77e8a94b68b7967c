"""Draws the plots of `fit` and `espina`.

It needs matplotlib, which is imported only when a plot is drawn.
"""

import io
import math
import os
import warnings
from collections.abc import Sequence
from importlib import import_module
from typing import Any

import numpy as np

from fx702p.errors import FileError, printable
from fx702p.media.extras import needing_extra
from fx702p.media.files import kept, write_keeping
from fx702p.reference.curves import Array
from fx702p.study import espina, tables
from fx702p.study.data.series import Series
from fx702p.study.fitting import Fit

_MAX_POINTS = 2000
_HIGHEST_DRAWN = 5  # times the data; a higher K would flatten them, and is only in the legend
_DASHES = ("-", "--", "-.", ":")  # they differ, so that curves that coincide both show
_ESPINA_PANELS = (("The years of his figures", 1958, 1982), ("Toward the ceiling K", 1900, 2150))


def check_plot(path: str) -> str:
    """Return the format that a path asks for, or raise FileError if it cannot be drawn."""
    kind = os.path.splitext(path)[1].lower()[1:]
    if kind not in ("png", "svg"):
        raise FileError(f"{path}: a plot is a .png or an .svg file")
    with needing_extra("fit", f"{path}: --plot needs"):
        import_module("matplotlib.figure")
    return kind


@np.errstate(all="ignore")
def plot(
    path: str, series: Series, fits: Sequence[Fit], origin: float, also: list[float]
) -> list[str]:
    """Write the plot, and return notes for the user. The time axis takes in the times in `also`."""
    first, last = series.times[0], series.times[-1]
    grid = np.linspace(min([first, *also]), max([last + (last - first) / 4, *also]), 400)
    if not max(np.abs(grid).max(), series.values.max()) < 1e100:
        raise FileError(f"{path}: the numbers are too large to draw")
    return _save(Chart(series, origin, grid).draw(fits), path)


def plot_espina(path: str, study: espina.Study, as_printed: bool) -> list[str]:
    """Draw Espina's five figures with the emulator's two curves, and return notes for the user.

    The curves are hard to tell apart among the figures, so a second panel follows them to K.
    """
    from matplotlib.figure import Figure

    figure = Figure(figsize=(11, 4.5), layout="constrained")
    listing = "his listing with its misprint" if as_printed else "the corrected listing"
    figure.suptitle(f"Espina's curves for Chile, as the emulator calculates them from {listing}")
    times, values = map(np.array, espina.observations())
    panels = figure.subplots(1, 2)
    for panel, (title, first, last) in zip(panels, _ESPINA_PANELS, strict=True):
        panel.plot(espina.FIRST_YEAR + times, values, "ko", label="his five figures", zorder=3)
        years = np.linspace(first, last, 200)
        for stage, dashes in zip(espina.STAGES, _DASHES, strict=False):
            curve = study.curve(stage)
            label = f"{stage} approximation, K = {curve.K:.0f}"
            panel.plot(years, curve(years - espina.FIRST_YEAR), dashes, label=label)
        panel.set(title=title, xlabel="year", ylabel="population in thousands")
        panel.grid(alpha=0.3)
    panels[0].set_xticks(espina.FIRST_YEAR + times)
    panels[0].legend()
    return _save(figure, path)


def _save(figure: Any, path: str) -> list[str]:
    from matplotlib import rc_context

    image, kind = io.BytesIO(), check_plot(path)
    # The same plot is the same file, and a heading in a script that the font lacks is no fault.
    metadata = {"Date": None} if kind == "svg" else {}
    with rc_context({"svg.hashsalt": ""}), warnings.catch_warnings(action="ignore"):
        figure.savefig(image, format=kind, dpi=100, metadata=metadata)
    return kept(write_keeping(path, image.getvalue()))


class Chart:
    """Four panels on one time axis, along which the curves are drawn at the times of `grid`."""

    def __init__(self, series: Series, origin: float, grid: Array) -> None:
        from matplotlib.figure import Figure

        self._series = series
        self._origin = origin
        self._grid = grid
        every = math.ceil(len(series.times) / _MAX_POINTS)
        self._times = series.times[::every]
        self._values = series.values[::every]
        self._marker_size = 5 if len(self._times) < 100 else 1
        self._figure = Figure(figsize=(11, 7), layout="constrained")
        panels = self._figure.subplots(2, 2, sharex=True, height_ratios=[3, 2])
        (self._curves, self._logits), (self._residuals, self._rates) = panels

    def draw(self, fits: Sequence[Fit]) -> Any:
        """Return the figure. Its scales are set before the fits that have a warning are drawn."""
        observed, size = self._on_axis(self._times), self._marker_size
        self._curves.plot(observed, self._values, "ko", markersize=size, label="data", zorder=3)
        self._residuals.axhline(0, color="black", linewidth=0.8)
        trusted = [fit for fit in fits if not fit.warnings]
        for number, fit in enumerate(trusted):
            self._draw_fit(fit, number)
        for panel in self._figure.axes if trusted else [self._curves]:
            panel.set_ylim(panel.get_ylim())
        for number, fit in enumerate((fit for fit in fits if fit.warnings), len(trusted)):
            self._draw_fit(fit, number)
        self._label()
        return self._figure

    def _draw_fit(self, fit: Fit, number: int) -> None:
        observed, along = self._on_axis(self._times), self._on_axis(self._grid)
        t, k, size = self._grid - self._origin, fit.curve.K, self._marker_size
        color = f"C{number}"
        style = {"color": color, "linestyle": _DASHES[number % len(_DASHES)]}
        label = f"{fit.method}, K = {tables.figure(k, 5)}"
        if fit.warnings:
            label += " (see the warning)"
        self._curves.plot(along, fit.curve(t), label=label, **style)
        if k < _HIGHEST_DRAWN * self._values.max():
            self._curves.axhline(k, linewidth=0.8, alpha=0.7, **style)
        errors = self._values - fit.curve(self._times - self._origin)
        self._residuals.plot(observed, errors, marker="o", ms=size / 2, linewidth=1, **style)
        # This is Poveda and Manrique's test: with the right K, the data lie on the line.
        self._logits.plot(along, _logit(k, fit.curve(t)), linewidth=1, **style)
        self._logits.plot(observed, _logit(k, self._values), "o", ms=size / 1.5, color=color)
        self._rates.plot(along, 100 * fit.curve.growth_rate(t), **style)

    def _label(self) -> None:
        from matplotlib.dates import ConciseDateFormatter

        has_dates = self._series.scale is not None
        time, value = self._series.headings
        self._curves.legend(fontsize="small")
        self._figure.suptitle(printable(os.path.basename(self._series.name)), parse_math=False)
        for panel, label in (
            (self._curves, value),
            (self._residuals, "data − curve"),
            (self._logits, "ln |K/y − 1|"),
            (self._rates, "growth a year, %" if has_dates else f"growth rate, % per {time}"),
        ):
            panel.set_ylabel(printable(label, 50), parse_math=False)
            panel.grid(alpha=0.3)
            numeric = "y" if has_dates else "both"
            panel.ticklabel_format(axis=numeric, useOffset=False, scilimits=(-4, 9))
        for panel in (self._residuals, self._rates):
            panel.set_xlabel(printable(time, 50), parse_math=False)
            if has_dates:
                locator = panel.xaxis.get_major_locator()
                panel.xaxis.set_major_formatter(ConciseDateFormatter(locator))  # type: ignore[no-untyped-call]

    def _on_axis(self, moments: Array) -> Any:
        """Return the moments as dates, if the series has dates."""
        if (scale := self._series.scale) is None:
            return moments
        return [scale.date(moment) for moment in np.clip(moments, 500, 9000)]


def _logit(k: float, y: Array) -> Array:
    return np.asarray(np.log(np.abs(k / y - 1)))
