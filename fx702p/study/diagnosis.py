"""Finds the reasons, if any, to distrust a fitted curve."""

import numpy as np

from fx702p.reference import Generalized
from fx702p.reference.curves import Array
from fx702p.study.data.series import Series
from fx702p.study.dating import date_text
from fx702p.study.methods import Curve
from fx702p.study.tables import figure

_BAD_MISS = 0.1  # the RMS error, as a share of the range of the data
_BARELY_ABOVE = 0.005  # how far K is above the largest value, as a share of that


def bad_miss(curve: Curve, t: Array, y: Array) -> str | None:
    """Warn of a curve that is far from the data."""
    # Replicates count by their mean, since no curve can follow their scatter.
    times, group = np.unique(t, return_inverse=True)
    means = np.bincount(group, y / y.max()) / np.bincount(group)
    share = np.sqrt(np.mean((curve(times) / y.max() - means) ** 2)) / np.ptp(means)
    if not share > _BAD_MISS:  # NaN gives no warning either
        return None
    warning = f"it misses the data badly: its error is {min(share, 9.99):.0%} of their range"
    is_under = y.max() > curve.K and curve(times).max() <= curve.K
    return f"{warning}, and K is below them" if is_under else warning


def forced_ceiling(curve: Curve, y: Array, rms: float) -> str | None:
    """Warn of a K that a method has put just above the data because it cannot go lower.

    On data that have truly levelled off, K is near the largest value too. There the curve fits
    more closely than that distance.
    """
    if curve.K - y.max() >= min(_BARELY_ABOVE * y.max(), rms):
        return None
    which = "last" if y[-1] == y.max() else "largest"
    return f"K is merely the {which} observation, as this method cannot put it lower"


def turning_back(curve: Curve, series: Series, origin: float, latest: float) -> str | None:
    """Warn of a curve that turns within the data, one span after them, or before `latest`."""
    if not isinstance(curve, Generalized):
        return None
    first, last = series.times[0], series.times[-1]
    for turn in curve.turning_points:
        moment = origin + turn.time
        if first < moment < max(2 * last - first, latest):
            direction = "down" if turn.is_peak else "up"
            when = date_text(moment, series) or figure(moment, 6)
            return f"the curve turns {direction} at {when}, so it is no guide after that"
    return None
