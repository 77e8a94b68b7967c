"""Espina (1984), El modelo logístico: Annexes III and V."""

import numpy as np
from numpy.typing import ArrayLike

from fx702p.reference.checks import equidistant, logistic, require_trend, series
from fx702p.reference.curves import Logistic, NotApplicable


@np.errstate(all="ignore")
def espina_first(t: ArrayLike, y: ArrayLike, points: ArrayLike | None = None) -> Logistic:
    """Fit the curve through three evenly spaced times: `points`, or the widest from the first."""
    t, y = series(t, y, 3)
    first, middle, last = equidistant(t, points)
    y0, y1, y2 = y[[first, middle, last]]
    decay = y0 * (y2 - y1) / (y2 * (y1 - y0))  # equation 21
    require_trend(decay)
    k = (decay - 1) * y0 * y1 / (y1 * decay - y0)  # equation 22
    return logistic(k, k / y0 - 1, -np.log(decay) / (t[middle] - t[first]), t, y, first)


@np.errstate(all="ignore")
def espina_second(t: ArrayLike, y: ArrayLike, points: ArrayLike | None = None) -> Logistic:
    """Correct the first approximation once, by linearized least squares over all the points.

    The correction is not the same for every origin of t. As in the paper, it is made with
    t=0 at the first of the three points.
    """
    t, y = series(t, y, 3)
    chosen = equidistant(t, points)
    since = t - t[chosen[0]]
    start = espina_first(since, y, since[chosen])
    u = y * np.exp(-start.A * since)
    v = since * start.B * u
    w = start.K - (start.B * u + y)
    # Equations 12 are the normal equations of w = b·u - a·v - k. Solving that directly
    # does not square its condition number.
    design = np.column_stack([u, -v, -np.ones_like(u)])
    scale = np.abs(design).max(axis=0)
    if not (np.isfinite(design / scale).all() and np.isfinite(w).all()):
        raise NotApplicable("the numbers are too large for the normal equations")
    solution, _, rank, _ = np.linalg.lstsq(design / scale, w, rcond=None)
    if rank < 3:
        raise NotApplicable("the normal equations are singular")
    b, a, k = solution / scale
    return logistic(start.K + k, start.B + b, start.A + a, t, y, chosen[0])
