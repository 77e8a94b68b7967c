"""Fits the logistic by nonlinear least squares, as the modern yardstick. It needs scipy.

Times and values are scaled to about 1, and the curve is written as y = 1/(c ± exp(b - a·x)). Growth
without a ceiling is then the bound c = 0, which the optimizer can reach, and not K = ∞. The search
starts from the best of several straight-line fits, each for another guess at K. Falling data are
also tried with the minus sign, which is a decline toward K from above.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fx702p.reference.checks import NO_SATURATION, logistic, series
from fx702p.reference.curves import Array, Logistic, NotApplicable

_FIRST_LEVELS = (1.001, 1.05, 1.3, 2, 5, 50)  # of K: so many times beyond the data
_TOLERANCE = 1e-15


@dataclass(frozen=True)
class Estimate(Logistic):
    """A curve with the standard errors of K, B and A, which three points do not give."""

    standard_errors: tuple[float, float, float] | None = None


@np.errstate(all="ignore")
def least_squares(t: ArrayLike, y: ArrayLike) -> Estimate:
    """Fit the curve with the least sum of squared errors in y."""
    t, y = series(t, y, 3, replicates=True)
    span, top = t[-1] - t[0], y.max()
    x, scaled = (t - t[0]) / span, y / top
    if not 0 < scaled.min() < 1:
        raise NotApplicable("the data give no rate of growth")
    sign, found = 1, _minimize(x, scaled, 1)
    if np.cov(x, scaled)[0, 1] < 0 and scaled.min() > 1e-50:
        above = _minimize(x, scaled, -1)
        # Where an exponential decline fits best, both come to that limit from either side.
        if above.cost < found.cost * (1 - 1e-6) and above.x[2] > 0:
            sign, found = -1, above
    c, b, a = found.x
    if found.active_mask[0]:
        raise NotApplicable(NO_SATURATION)
    curve = logistic(top / c, np.exp(b) / c, a / span, t, y)
    if not found.success or np.linalg.cond(found.jac) > 1e10:
        raise NotApplicable("the data do not determine one curve")
    curve = Logistic(curve.K, sign * curve.B, curve.A)
    return Estimate(curve.K, curve.B, curve.A, _standard_errors(curve, t, y))


def _minimize(x: Array, y: Array, sign: int) -> Any:
    """Return scipy's result for the parameters c, b and a, with this sign in the formula."""
    from scipy import optimize

    def decay(p: Array) -> Array:
        return np.asarray(sign * np.exp(np.clip(p[1] - p[2] * x, -200, 200)))

    def divisor(p: Array) -> Array:
        return np.asarray(np.maximum(p[0] + decay(p), 1e-100))

    def residuals(p: Array) -> Array:
        return 1 / divisor(p) - y

    def jacobian(p: Array) -> Array:
        e = decay(p)
        return np.column_stack([term / divisor(p) ** 2 for term in (-1, -e, x * e)])

    def start(beyond: float) -> Array:
        level = beyond if sign > 0 else y.min() / beyond
        slope, intercept = np.polyfit(x, np.log(sign * (1 - y / level)) - np.log(y), 1)
        return np.array([1 / level, intercept, -slope])

    first = min(map(start, _FIRST_LEVELS), key=lambda p: float(np.sum(residuals(p) ** 2)))
    return optimize.least_squares(
        residuals,
        first,
        jacobian,
        bounds=([0, -np.inf, -np.inf], np.inf),
        x_scale="jac",
        ftol=_TOLERANCE,
        xtol=_TOLERANCE,
        gtol=_TOLERANCE,
        max_nfev=200,
    )


def _standard_errors(curve: Logistic, t: Array, y: Array) -> tuple[float, float, float] | None:
    """Return the standard errors of K, B and A, from the Jacobian at the solution."""
    if len(t) == 3:
        return None
    fitted, top = curve(t) / y.max(), y.max()
    pull = fitted * (1 - fitted * top / curve.K)
    relative = np.column_stack([fitted, -pull, pull * t * curve.A])  # to ln K, ln B and ln A
    variance = np.sum((fitted - y / top) ** 2) / (len(t) - 3)
    spread = np.sqrt(variance * np.sum(np.linalg.pinv(relative) ** 2, axis=1))
    k, b, a = (spread * np.abs([curve.K, curve.B, curve.A])).tolist()
    return (k, b, a) if np.isfinite([k, b, a]).all() else None
