"""Meneses, Notas sobre el ajuste de una tendencia logística: four methods."""

import numpy as np
from numpy.typing import ArrayLike

from fx702p.reference.checks import (
    equidistant,
    logistic,
    require_ceiling,
    require_trend,
    series,
    spacing,
)
from fx702p.reference.curves import Array, Logistic, NotApplicable


@np.errstate(all="ignore")
def three_points(t: ArrayLike, y: ArrayLike, points: ArrayLike | None = None) -> Logistic:
    """Method I fits three evenly spaced times: `points`, or the widest from the first."""
    t, y = series(t, y, 3)
    chosen = equidistant(t, points)
    p0, p1, p2 = y[chosen] / y[0]
    interval = t[chosen[1]] - t[chosen[0]]
    decay = p0 * (p2 - p1) / (p2 * (p1 - p0))
    require_trend(decay)
    k = p1 * (p1 * p2 - 2 * p0 * p2 + p0 * p1) / (p1**2 - p0 * p2)
    b = p2 * (p1 - p0) ** 2 / (p0 * (p1**2 - p0 * p2))
    return logistic(k * y[0], b, -np.log(decay) / interval, t, y, chosen[0])


@np.errstate(all="ignore")
def three_sums(t: ArrayLike, y: ArrayLike) -> Logistic:
    """Method II sums 1/y over three equal groups. One or two last values may be left over."""
    t, y = series(t, y, 3)
    interval, h = spacing(t), len(y) // 3
    s1, s2, s3 = (1 / y[: 3 * h]).reshape(3, h).sum(axis=1)
    decay = (s2 - s3) / (s1 - s2)
    require_trend(decay)
    log_c = np.log(decay) / h
    excess = (s1 - s2) * -np.expm1(log_c) / (1 - decay) ** 2
    level = (s1 - (s1 - s2) / (1 - decay)) / h
    return logistic(1 / level, excess / level, -log_c / interval, t, y)


@np.errstate(all="ignore")
def hotelling(t: ArrayLike, y: ArrayLike) -> Logistic:
    """Method III regresses the growth in each interval on the size at its start."""
    t, y = series(t, y, 3)
    interval = spacing(t)
    u, v = _line(y[:-1] / y[0], np.diff(y) / y[:-1])
    k = -u / v * y[0]
    return logistic(k, _through_the_mean(k, u, y[:-1]), u / interval, t, y)


@np.errstate(all="ignore")
def autoregressive(t: ArrayLike, y: ArrayLike) -> Logistic:
    """Method IV regresses each 1/y on the one before."""
    t, y = series(t, y, 3)
    interval, z = spacing(t), y[0] / y
    constant, decay = _line(z[:-1], z[1:])
    require_trend(decay)
    k, rate = (1 - decay) / constant * y[0], -np.log(decay)
    return logistic(k, _through_the_mean(k, rate, y), rate / interval, t, y)


def _line(x: Array, y: Array) -> tuple[np.float64, np.float64]:
    """Return the intercept and the slope of the least-squares line."""
    slope = (x - x.mean()) @ (y - y.mean()) / np.sum((x - x.mean()) ** 2)
    return y.mean() - slope * x.mean(), slope


def _through_the_mean(k: float, rate: float, y: Array) -> float:
    """Return B. The sum is added, since the minus in the paper's section III is a misprint."""
    require_ceiling(k, y)
    if k <= y.max():
        raise NotApplicable("its ceiling K is below an observation, which leaves B undefined")
    return float(np.exp((len(y) - 1) / 2 * rate + np.log(k / y - 1).mean()))
