"""The fitted curves, and the checks that every method makes of its data and its result."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]

_EVEN_WITHIN = 1e-9
_LARGEST_LOGARITHM = 700


class NotApplicable(ValueError):
    """A method cannot be used on these data. The message says why."""


@dataclass(frozen=True)
class Logistic:
    """y = K / (1 + B·exp(-A·t))"""

    K: float
    B: float
    A: float

    def __call__(self, t: ArrayLike) -> Array:
        return self.K * share(math.log(self.B) - self.A * np.asarray(t, dtype=float))

    @property
    def inflection(self) -> float:
        """The time of the fastest growth, at which y is K/2."""
        return math.log(self.B) / self.A

    def growth_rate(self, t: ArrayLike) -> Array:
        """The relative rate y'/y (Poveda and Manrique, equation 13)."""
        return self.A * (1 - self(t) / self.K)

    def shifted(self, origin: float) -> "Logistic":
        """The same curve with t counted from `origin`."""
        log_b = math.log(self.B) - self.A * origin
        if abs(log_b) > _LARGEST_LOGARITHM:
            raise NotApplicable("B is out of range with t=0 so far from the data")
        return Logistic(self.K, math.exp(log_b) if origin else self.B, self.A)


def share(exponent: Array) -> Array:
    """1 / (1 + exp(exponent)), without overflow."""
    return np.asarray(np.exp(-np.logaddexp(0, exponent)))


def logistic(k: float, b: float, a: float) -> Logistic:
    """A method's result, if it is a logistic curve at all."""
    if not (math.isfinite(k) and k > 0):
        raise NotApplicable("no saturation: the data give no positive ceiling K")
    if not (math.isfinite(b) and b > 0):
        raise NotApplicable("B is not positive, so the curve is not S-shaped")
    if not (math.isfinite(a) and a != 0):
        raise NotApplicable("the data give no rate of growth")
    return Logistic(float(k), float(b), float(a))


def series(t: ArrayLike, y: ArrayLike, least: int) -> tuple[Array, Array]:
    """The observations in order of time, once checked."""
    times, values = np.asarray(t, dtype=float), np.asarray(y, dtype=float)
    if times.ndim != 1 or times.shape != values.shape:
        raise ValueError("t and y must be two sequences of one length")
    if len(times) < least:
        raise NotApplicable(f"too few points: it needs {least}, and there are {len(times)}")
    if not (np.isfinite(times).all() and np.isfinite(values).all() and (values > 0).all()):
        raise NotApplicable("the times must be finite, and the values finite and positive")
    order = np.argsort(times)
    if not (np.diff(times[order]) > 0).all():
        raise NotApplicable("a time is repeated")
    return times[order], values[order]


def equidistant(t: Array) -> tuple[int, int, int]:
    """The first point, and the farthest later one that has a point halfway to it."""
    offsets = t - t[0]
    tolerance = _EVEN_WITHIN * offsets[-1]
    middles = np.searchsorted(offsets, offsets / 2 - tolerance)
    halfway = np.abs(offsets[middles] - offsets / 2) <= tolerance
    (ends,) = np.nonzero(halfway & (middles > 0) & (middles < np.arange(len(t))))
    if not len(ends):
        raise NotApplicable("uneven spacing: no two points are equidistant from the first")
    return 0, int(middles[ends[-1]]), int(ends[-1])


def require_slowing(ratio: float) -> None:
    """`ratio` is what a method finds for exp(-A·h)."""
    if not (math.isfinite(ratio) and ratio > 0 and ratio != 1):
        raise NotApplicable("the data do not rise or fall steadily")
