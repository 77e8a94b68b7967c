"""Checks what the methods require of their data and of their results."""

import math

import numpy as np
from numpy.typing import ArrayLike

from fx702p.reference.curves import Array, Logistic, NotApplicable

_EVEN_WITHIN = 1e-9  # of the whole span
_FARTHEST_CEILING = 1e6  # times the largest value; beyond that, K is only rounding
NO_SATURATION = "no saturation: the data give no positive, finite ceiling K"


def series(
    t: ArrayLike, y: ArrayLike, least: int, *, replicates: bool = False
) -> tuple[Array, Array]:
    """Return the observations in order of time, provided that there are `least` valid ones."""
    times, values = np.asarray(t, dtype=float), np.asarray(y, dtype=float)
    if times.ndim != 1 or times.shape != values.shape:
        raise ValueError("t and y must be two sequences of one length")
    if len(times) < least:
        raise NotApplicable(f"too few points: it needs {least}, and the series has {len(times)}")
    order = np.argsort(times)
    times, values = times[order], values[order]
    finite = math.isfinite(float(times[-1]) - float(times[0])) and np.isfinite(values).all()
    if not (finite and (values > 0).all()):
        raise NotApplicable("the times must be finite, and the values finite and positive")
    distinct = 1 + int((np.diff(times) > 0).sum())
    if distinct < len(times) and not replicates:
        raise NotApplicable("a time is repeated, and it needs one value for each")
    if distinct < least:
        raise NotApplicable(f"too few times: it needs {least}, and the series has {distinct}")
    return times, values


def spacing(t: Array) -> float:
    """Return the interval of an evenly spaced series, or raise NotApplicable."""
    if np.abs(t - np.linspace(t[0], t[-1], len(t))).max() > _EVEN_WITHIN * (t[-1] - t[0]):
        raise NotApplicable("uneven spacing: it needs equal intervals of time")
    return float(t[-1] - t[0]) / (len(t) - 1)


def equidistant(t: Array, points: ArrayLike | None = None) -> list[int]:
    """Return the indices of three evenly spaced observations.

    They are those at the times in `points`. By default they are the first observation, and the
    widest pair that is evenly spaced with it.
    """
    offsets = t - t[0]
    tolerance = _EVEN_WITHIN * offsets[-1]
    if points is not None:
        wanted = np.sort(np.asarray(points, dtype=float))
        chosen = [int(np.abs(t - time).argmin()) for time in wanted]
        are_three = len(set(chosen)) == len(chosen) == 3
        if not (are_three and np.abs(t[chosen] - wanted).max() <= tolerance):
            raise NotApplicable("the points must be three of the times observed")
        if abs(np.diff(t[chosen], 2)[0]) > 2 * tolerance:
            raise NotApplicable("uneven spacing: the three points must be evenly spaced")
        return chosen
    # For each observation as the last of the three, see whether another lies halfway to it.
    middles = np.searchsorted(offsets, offsets / 2 - tolerance)
    halfway = np.abs(offsets[middles] - offsets / 2) <= tolerance
    (ends,) = np.nonzero(halfway & (middles > 0) & (middles < np.arange(len(t))))
    if not len(ends):
        raise NotApplicable("uneven spacing: no two points are evenly spaced with the first")
    return [0, int(middles[ends[-1]]), int(ends[-1])]


def require_trend(ratio: float) -> None:
    """Refuse a `ratio`, a method's value for exp(-A·h), that no logistic curve has."""
    if not (math.isfinite(ratio) and ratio > 0):
        raise NotApplicable("the data do not rise or fall steadily")


def require_ceiling(k: float, y: Array) -> None:
    """Refuse a K that is not positive, or so high that it is only rounding."""
    if not 0 < k / y.max() < _FARTHEST_CEILING:
        raise NotApplicable(NO_SATURATION)


def logistic(k: float, b: float, a: float, t: Array, y: Array, first: int = 0) -> Logistic:
    """Return the curve that a method found with t=0 at t[first], if it is a logistic at all."""
    require_ceiling(k, y)
    if not (math.isfinite(b) and b > 0):
        raise NotApplicable("B is not positive, so the curve is not S-shaped")
    if not (math.isfinite(a) and abs(a) * (t[-1] - t[0]) > 1e-12):
        raise NotApplicable("the data give no rate of growth")
    return Logistic(float(k), float(b), float(a)).shifted(-t[first])
