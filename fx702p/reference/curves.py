"""The fitted curves."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Legendre, Polynomial
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]

_LARGEST_LOGARITHM = 700


class NotApplicable(ValueError):
    """A method cannot be used on these data. The message says why."""


@dataclass(frozen=True)
class Logistic:
    """The curve y = K / (1 + B·exp(-A·t)). With B below 0, it declines toward K from above."""

    K: float
    B: float
    A: float

    def __call__(self, t: ArrayLike) -> Array:
        exponent = math.log(abs(self.B)) - self.A * np.asarray(t, dtype=float)
        if self.B > 0:
            return self.K * share(exponent)
        # It comes from infinity, and before then has no value.
        return np.asarray(self.K / -np.expm1(np.where(exponent < 0, exponent, np.nan)))

    @property
    def inflection(self) -> float:
        """The time of the fastest change, at which y is K/2. NaN for a decline from above."""
        return math.log(self.B) / self.A if self.B > 0 else math.nan

    def growth_rate(self, t: ArrayLike) -> Array:
        """Return the relative rate y'/y (Poveda and Manrique, equation 13)."""
        return self.A * (1 - self(t) / self.K)

    def shifted(self, origin: float) -> "Logistic":
        """Return the same curve with t counted from `origin`."""
        log_b = math.log(abs(self.B)) - self.A * origin
        if abs(log_b) > _LARGEST_LOGARITHM:
            raise NotApplicable("B is out of range with t=0 so far from the data")
        return Logistic(
            self.K, math.copysign(math.exp(log_b), self.B) if origin else self.B, self.A
        )


class TurningPoint(NamedTuple):
    """A time at which a curve stops rising and falls (a peak), or the reverse."""

    time: float
    is_peak: bool


@dataclass(frozen=True)
class Generalized:
    """The generalized logistic curve y = K / (1 + exp(p(t))), with p a polynomial."""

    K: float
    p: Legendre  # over the span of the data, where that basis is well conditioned

    def __call__(self, t: ArrayLike) -> Array:
        return self.K * share(self.p(np.asarray(t, dtype=float)))

    @property
    def coefficients(self) -> tuple[float, ...]:
        """The coefficients of 1, t, t² and so on in p."""
        found = np.real(self.p.convert(kind=Polynomial).coef).astype(float).tolist()
        return (*found, *[0.0] * (len(self.p.coef) - len(found)))

    @property
    def inflection(self) -> float | None:
        """The time of the steepest inflection at which the curve runs the way that the data do.

        One among the data comes first. Failing that, it is sought for one span on either side.
        """
        slope, bend = self.p.deriv(), self.p.deriv(2)

        def curvature(t: Array) -> Array:
            return np.asarray(slope(t) ** 2 * (1 - 2 * share(self.p(t))) - bend(t))

        first, last = self.p.domain
        grid = np.linspace(2 * first - last, 2 * last - first, 3001)
        direction = 1 if self(last) >= self(first) else -1
        steepness = direction * self(grid) * self.growth_rate(grid)
        (crossings,) = np.nonzero(np.diff(curvature(grid) > 0))
        candidates = [i for i in crossings if steepness[i] > 0]
        among_data = [i for i in candidates if grid[i + 1] >= first and grid[i] <= last]
        if not candidates:
            return None
        best = max(among_data or candidates, key=lambda i: steepness[i])
        return bisect(lambda t: float(curvature(np.asarray(t))), grid[best], grid[best + 1])

    @property
    def turning_points(self) -> list[TurningPoint]:
        """The peaks and troughs, in order of time. The curve is highest where p is lowest."""
        roots = np.asarray(self.p.deriv().trim().roots(), dtype=complex)
        times = np.sort(roots[roots.imag == 0].real)
        return [TurningPoint(float(t), bool(self.p.deriv(2)(t) > 0)) for t in times]

    def growth_rate(self, t: ArrayLike) -> Array:
        return np.asarray(-self.p.deriv()(np.asarray(t, dtype=float)) * (1 - self(t) / self.K))


def share(exponent: ArrayLike) -> Array:
    """Return 1 / (1 + exp(exponent)), without overflow."""
    return np.asarray(np.exp(-np.logaddexp(0, exponent)))


def bisect(function: Callable[[float], float], one: float, other: float) -> float:
    """Return the root between two points at which a function has opposite signs."""
    positive_at_one = function(one) > 0
    for _ in range(60):
        middle = (one + other) / 2
        one, other = (middle, other) if (function(middle) > 0) == positive_at_one else (one, middle)
    return float(one)
